"""The slope that Galerkin gives a wave, a zigzag, and a zigzag with an envelope."""

import numpy as np

from dirac_core.studies.lessons.facts import copies
from dirac_core.studies.lessons.waves import even_rows

from ...plots.chart import Axis, Chart, Line, Mark
from ...plots.model.palette import EXACT, SERIES
from ...plots.model.quantities import count_of, signed
from .figure import Figure, Picture, Position, knob
from .ladders import ladder
from .parts import WAVELENGTH, beads, crosses, two_bands

_WAVE_CELLS, _ENVELOPE_CELLS = 11, 32
_WAVE, _GALERKIN = SERIES[0], SERIES[1]
_WAVE_LINE, _WAVE_SIZE = 6.2, 1.6  # where the wave is drawn above its slopes, and how large
_TWO_BANDS = two_bands("slope", "wave", _WAVE_LINE, _WAVE_SIZE)


def _nodes_axis(cells: int, every: int) -> Axis:
    ticks = {float(x): str(x + 1) for x in range(0, cells + 1, every)}
    ends = np.array([-0.3, cells + 0.3])
    return Axis("Node", limits=(ends[0], ends[1]), ticks=ticks, grid=False, reads=(ends, ends + 1))


def _steepness(at: Position, low: float, *marks: Mark) -> Chart:
    x = np.linspace(0, 1, 121)
    return Chart(
        "How steep each wave is",
        WAVELENGTH,
        Axis("Steepest slope", limits=(low, 3.4), ticks={float(y): str(y) for y in range(4)}),
        [
            Line([0, 1], [0, np.pi], EXACT, "true", "dashed"),
            Line(x, even_rows(at.method).wavenumber(np.pi * x), _GALERKIN, "Galerkin", width=3),
            *marks,
        ],
    )


def _draw_wave(at: Position) -> Picture:
    rows, length = even_rows(at.method), at.values["wavelength"]
    phase = 2 * np.pi / length
    wave, discrete = rows.wave(phase, _WAVE_CELLS), float(rows.wavenumber(phase))
    lifted, at_nodes = _WAVE_LINE + _WAVE_SIZE * wave.values, wave.at_nodes
    found = beads(2 / length, phase, EXACT), beads(2 / length, discrete, _GALERKIN, size=13)
    verdict = "In a zigzag," if length == 2 else f"In a wave {length:g} cells long,"
    return Picture(
        [
            Chart(
                "A wave, and its slope",
                _nodes_axis(_WAVE_CELLS, 1),
                _TWO_BANDS,
                [
                    Line(wave.x, lifted, _WAVE),
                    beads(wave.x[at_nodes], lifted[at_nodes], _WAVE, size=7),
                    Line(wave.x, wave.discrete_slopes, _GALERKIN, "Galerkin's slope", width=3),
                    Line(wave.x, wave.slopes, EXACT, "true slope", "dashed"),
                ],
            ),
            _steepness(at, -0.25, *found),
        ],
        f"{verdict} Galerkin finds {abs(discrete) / phase:.0%} of the true slope.",
        2 / length,
    )


def _draw_envelope(at: Position) -> Picture:
    swell = at.values["swell"]
    wave = even_rows(at.method).swelling_zigzag(swell, _ENVELOPE_CELLS)
    curves = wave.x, wave.curve, wave.slopes, wave.discrete_slopes
    nodes, envelope, true, discrete = (each[wave.at_nodes] for each in curves)
    axis, steepest = _nodes_axis(_ENVELOPE_CELLS, 8), np.abs(true).argmax()
    readout = "The envelope is flat, and Galerkin's slope is zero."
    if swell:
        ratio = signed(discrete[steepest] / true[steepest], ".1f")
        readout = f"Galerkin's slope is {ratio} times the envelope's: too steep, and the wrong way."
    return Picture(
        [
            Chart(
                "A zigzag times an envelope",
                axis,
                Axis("Value", limits=(-1.15, 1.15), ticks={-1.0: "−1", 0.0: "0", 1.0: "1"}),
                [
                    Line(wave.x[::2], wave.values[::2], _WAVE, "wave", width=1.5),
                    Line(nodes, envelope, EXACT, "envelope", "dashed", 2.5),
                ],
            ),
            Chart(
                "Slopes, less the zigzag's signs",
                axis,
                Axis("Slope"),
                [
                    Line(nodes, discrete, _GALERKIN, "Galerkin's", width=3),
                    Line(nodes, true, EXACT, "the envelope's true one", "dashed", 2.5),
                ],
            ),
        ],
        readout,
    )


def _draw_blind_spots(at: Position) -> Picture:
    blind = even_rows(at.method).blind_spots / np.pi
    zeros = crosses(blind, 0 * blind, "no slope")
    return Picture(
        [_steepness(at, -1.2, zeros), ladder(at.result)],
        f"Galerkin's slope is zero at {count_of(blind.size, 'wavelength')}, and it puts "
        f"{count_of(copies(at.result), 'level')} on the missing rung.",
    )


WAVE = Figure(_draw_wave, knobs=knob("wavelength", "Wavelength", 12, 2, 100), dragged=(1,))
ENVELOPE = Figure(_draw_envelope, "stack", knob("swell", "Bend the envelope", 0, 0, 1))
BLIND_SPOTS = Figure(_draw_blind_spots)
