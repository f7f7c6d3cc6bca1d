"""The τ dial, and what it does to the cost of a wave."""

from dataclasses import replace

import numpy as np

from dirac_core.studies import dial
from dirac_core.studies.dispersion import Dispersion, dispersion
from dirac_core.studies.schemes import scheme_name

from ...plots.chart import Axis, Chart, Line, Mark, Word
from ...plots.dial import dial_chart, dial_position
from ...plots.energy_axis import EnergyAxis
from ...plots.palette import EXACT, SPURIOUS, scheme_colour
from ...plots.text import count_of
from .figure import Figure, Frame, Shot
from .ladders import ladder, tally
from .parts import WAVELENGTH, beads, crosses, needle

_BELOW_PULL = 300  # the axis ends this many times below the nucleus's pull


def _costs(shot: Shot, relation: Dispersion) -> Chart:
    # Denser toward both ends, where the curves plunge.
    picked = np.unique(np.sin(np.linspace(0, np.pi / 2, 90)) ** 2 * (relation.phase.size - 1) // 1)
    part, floor = picked.astype(int), relation.attraction / _BELOW_PULL
    x, pull = relation.phase[part] / np.pi, relation.attraction
    exact, galerkin, lifted = (
        np.maximum(energy[part], floor)
        for energy in (relation.exact, relation.galerkin, relation.stabilized)
    )
    plain, cured = shot.method.replace(stabilization="none"), shot.method.replace(tau_scale=1)
    marks: list[Mark] = [
        Line(x, galerkin, scheme_colour(plain), "Galerkin", width=2.5),
        Line(x, exact, EXACT, "true", "dashed"),
        Line([0, 1.1], [pull, pull], EXACT, dash="dotted"),
        Word(0.06, pull, "the nucleus's pull", "left", lift=0.8),
    ]
    if not cured.is_galerkin:
        marks.append(Line(x, lifted, scheme_colour(cured), scheme_name(cured), width=3.5))
    is_bound = lifted[-1] < pull
    marks.append(beads(1, lifted[-1], SPURIOUS if is_bound else scheme_colour(cured), size=13))
    marks.append(Word(0.95, lifted[-1], "a zigzag", "right", lift=0.6))
    ticks = {10.0**k: f"{10**k:,}" for k in range(12) if 2.5 * floor < 10**k < 3 * exact[-1]}
    limits = (floor / 1.5, 3 * float(exact[-1]))
    ticks[floor] = "≈ 0"
    energy = Axis("Kinetic energy (hartree)", "log", limits, ticks, reads=(limits, limits))
    return Chart("What a wave costs", WAVELENGTH, energy, marks)


def _dial_frame(shot: Shot) -> dial.Frame:
    return dial.dial_frame(shot.problem, shot.method, shot.levels, shot.method.tau_scale)


def _draw_dial(shot: Shot) -> Frame:
    scales, sweep = sorted({0.0, 1.0, *shot.stops("tau_scale")}), shot.sweep("tau_scale")
    scale, cured = EnergyAxis(sweep[0].result.reference), shot.method.replace(tau_scale=1)
    frames, frame = [other.once(_dial_frame) for other in sweep], shot.once(_dial_frame)
    paths = dial.trace_paths(frames, -shot.problem.rest_energy)
    chart = dial_chart(frames, paths, scales, scale, cured)
    assert chart.y.limits is not None
    x, heights = float(dial_position(frame.scale, scales)), scale.height(frame.energies)
    in_sight = heights < chart.y.limits[1]
    is_extra = np.array([owner is None for owner in frame.owners])
    marks: list[Mark] = [
        *(mark for mark in chart.marks if isinstance(mark, Line) and mark.dash != "dotted"),
        needle(x, *chart.y.limits),
        beads(x, heights[in_sight & ~is_extra], scheme_colour(cured), size=8),
        crosses(x, heights[in_sight & is_extra]),
    ]
    relation = dispersion(shot.problem, shot.method, shot.levels)
    energy = replace(chart.y, label="Energy (hartree), stretched")
    count = count_of(int(np.sum(in_sight & is_extra)), "spurious level")
    return Frame(
        [replace(chart, y=energy, marks=marks, caption=""), _costs(shot, relation)],
        f"At r = {relation.radius:.2g} a zigzag costs {relation.stabilized[-1]:.0f} hartree, "
        f"and Z/r is {relation.attraction:.0f}: {count} in sight.",
        x,
    )


def _draw_dispersion(shot: Shot) -> Frame:
    relation = dispersion(shot.problem, shot.method, shot.levels)
    return Frame([ladder(shot.result), _costs(shot, relation)], tally(shot.result))


DIAL = Figure(_draw_dial, dragged=(0,))
DISPERSION = Figure(_draw_dispersion)
