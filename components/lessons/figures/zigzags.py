"""The slope that Galerkin gives a wave or a zigzag, and the levels that follow from it."""

import numpy as np

from dirac_core.studies.lessons.facts import copies
from dirac_core.studies.lessons.local_fit import cloud_bumps
from dirac_core.studies.lessons.schrodinger import bohr_levels, schrodinger_levels
from dirac_core.studies.lessons.waves import even_rows

from ...plots.chart import Axis, Chart, Line, Mark
from ...plots.charts.levels import HALF_BAR
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT
from ...plots.model.quantities import count_of, signed
from .costs import GALERKIN, both_equations
from .figure import Figure, Picture, Position, knob
from .ladders import ladder
from .parts import PLAIN, SECOND, WAVELENGTH, beads, computed_rungs, crosses, roomy, two_bands

_WAVE_CELLS, _ENVELOPE_CELLS = 11, 32
_WAVE_LINE, _WAVE_SIZE = 6.2, 1.6  # where the wave is drawn above its slopes, and how large
_ZIGZAG_LINE, _REACH = 2.7, 1.4  # likewise for a zigzag of height 1, and the room for its slopes


def _nodes_axis(cells: int, every: int) -> Axis:
    ticks = {float(x): str(x + 1) for x in range(0, cells + 1, every)}
    ends = np.array([-0.3, cells + 0.3])
    return Axis("Node", limits=(ends[0], ends[1]), ticks=ticks, grid=False, reads=(ends, ends + 1))


def _draw_wave(at: Position) -> Picture:
    rows, length = even_rows(at.method), at.values["wavelength"]
    phase = 2 * np.pi / length
    wave, share = rows.wave(phase, _WAVE_CELLS), abs(rows.wavenumber(phase)) / phase
    lifted, at_nodes = _WAVE_LINE + _WAVE_SIZE * wave.values, wave.at_nodes
    marks: list[Mark] = [
        Line(wave.x, lifted, PLAIN),
        beads(wave.x[at_nodes], lifted[at_nodes], PLAIN, size=7),
        Line(wave.x, wave.discrete_slopes, GALERKIN, "Galerkin's", width=3),
        Line(wave.x, wave.slopes, EXACT, "true", "dashed"),
    ]
    if at.method.basis == "clouds":
        clouds, middle = cloud_bumps(at.method.dilation), _WAVE_CELLS // 2
        bump = clouds.values[clouds.middle]
        marks += [Line(middle + clouds.x[bump != 0], 3 * bump[bump != 0], SECOND, "one cloud")]
    bands = two_bands("slope", "wave", _WAVE_LINE, _WAVE_SIZE)
    costs, in_words = both_equations(at.sweep("wavelength")[0].dispersion, phase)
    return Picture(
        [Chart("A wave, and its slope", _nodes_axis(_WAVE_CELLS, 1), bands, marks), costs],
        f"Galerkin finds {share:.0%} of the slope. The wave {in_words}.",
        2 / length,
    )


def _draw_schrodinger(at: Position) -> Picture:
    result = at.solve(stabilization="none")
    costs, in_words = both_equations(at.dispersion, np.pi)
    scale = EnergyAxis(bohr_levels(at.problem, at.levels))
    heights = scale.height(schrodinger_levels(at.problem, at.method, at.levels))
    rungs: list[Mark] = [Line([-HALF_BAR, HALF_BAR], [y, y], PLAIN, width=2.5) for y in heights]
    lowest = min(other.result.energies[0] for other in at.together)
    columns = Axis(limits=(-0.6, 1.6), ticks={0.0: "Schrödinger", 1.0: "Dirac"}, grid=False)
    rungs += computed_rungs(result, 1, scale)
    return Picture(
        [costs, Chart("Galerkin's levels", columns, roomy(scale.axis([lowest])), rungs)],
        f"A zigzag {in_words}, which has {count_of(result.spurious.size, 'spurious level')}.",
    )


def _draw_envelope(at: Position) -> Picture:
    swell, rows = at.values["swell"], even_rows(at.method)
    wave = rows.swelling_zigzag(swell, _ENVELOPE_CELLS)
    curves = wave.x, wave.curve, wave.slopes, wave.discrete_slopes
    nodes, envelope, true, discrete = (each[wave.at_nodes] for each in curves)
    marks = [
        Line(wave.x[::2], _ZIGZAG_LINE + wave.values[::2], PLAIN, width=1.5),
        Line(nodes, _ZIGZAG_LINE + envelope, SECOND, "envelope", width=2.5),
        Line(nodes, true, EXACT, "its true slope", "dashed", 2.5),
        Line(nodes, discrete, GALERKIN, "Galerkin's", width=3),
    ]
    bands = two_bands("slope", "wave", _ZIGZAG_LINE, 1, _REACH)
    chart = Chart("A zigzag times an envelope", _nodes_axis(_ENVELOPE_CELLS, 8), bands, marks)
    readout = "The envelope is flat, and Galerkin's slope is zero."
    if swell:
        readout = (
            f"Galerkin's slope is about {signed(-rows.zigzag_speed, '.0f')} times the true one."
        )
    return Picture([chart, ladder(at.result)], readout)


def _draw_blind_spots(at: Position) -> Picture:
    rows, x = even_rows(at.method), np.linspace(0, 1, 121)
    blind = rows.blind_spots / np.pi
    slopes = Axis("Steepest slope", limits=(-1.2, 3.4), ticks={float(y): str(y) for y in range(4)})
    marks: list[Mark] = [
        Line([0, 1], [0, np.pi], EXACT, "true", "dashed"),
        Line(x, rows.wavenumber(np.pi * x), GALERKIN, "Galerkin", width=3),
        crosses(blind, 0 * blind, "no slope"),
    ]
    return Picture(
        [Chart("How steep each wave is", WAVELENGTH, slopes, marks), ladder(at.result)],
        f"Galerkin's slope is zero at {count_of(blind.size, 'wavelength')}, and it puts "
        f"{count_of(copies(at.result), 'level')} on the missing rung.",
    )


WAVE = Figure(_draw_wave, knobs=knob("wavelength", "Wavelength", 12, 2, 100), dragged=(1,))
SCHRODINGER = Figure(_draw_schrodinger)
ENVELOPE = Figure(_draw_envelope, knobs=knob("swell", "Bend", 0, 0, 1))
BLIND_SPOTS = Figure(_draw_blind_spots)
