"""The τ dial, and what it does to the cost of a wave."""

from dataclasses import replace

import numpy as np

from dirac_core.studies.schemes import scheme_name
from dirac_core.studies.stability import dial

from ...plots.chart import Chart, Line, Mark
from ...plots.charts.dial import dial_chart, dial_position
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, scheme_colour
from ...plots.model.quantities import count_of
from .costs import cost_chart, cost_line, pull_in_words, true_cost_line, zigzag_marks
from .figure import Figure, Picture, Position
from .ladders import ladder, tally
from .parts import beads, crosses, needle


def _costs(at: Position) -> Chart:
    relation, cured = at.dispersion, at.method.replace(tau_scale=1)
    plain, colour = at.method.replace(stabilization="none"), scheme_colour(cured)
    marks: list[Mark] = [
        cost_line(relation, relation.galerkin, scheme_colour(plain), scheme_name(plain), width=2.5),
        true_cost_line(relation),
    ]
    if not at.method.is_galerkin:
        marks += [cost_line(relation, relation.stabilized, colour, scheme_name(cured), width=3.5)]
    return cost_chart(relation, [*marks, *zigzag_marks(relation, relation.stabilized[-1], colour)])


def _dial_frame(at: Position) -> dial.DialSpectrum:
    return dial.dial_frame(at.problem, at.method, at.levels, at.method.tau_scale)


def _draw_dial(at: Position) -> Picture:
    scales, sweep = sorted({0.0, 1.0, *at.stops("tau_scale")}), at.sweep("tau_scale")
    scale, cured = EnergyAxis(sweep[0].result.reference), at.method.replace(tau_scale=1)
    frames, frame = [other.once(_dial_frame) for other in sweep], at.once(_dial_frame)
    paths = dial.trace_paths(frames, -at.problem.rest_energy)
    chart = dial_chart(frames, paths, scales, scale, cured)
    assert chart.y.limits is not None
    x, heights = float(dial_position(frame.scale, scales)), scale.height(frame.energies)
    in_sight = heights < chart.y.limits[1]
    is_extra = np.array([owner is None for owner in frame.owners])
    marks: list[Mark] = [
        *(mark for mark in chart.marks if isinstance(mark, Line) and mark.dash != "dotted"),
        needle(x, *chart.y.limits),
        beads(x, heights[in_sight & ~is_extra], EXACT, size=8),
        crosses(x, heights[in_sight & is_extra]),
    ]
    energy = replace(chart.y, label="Energy (hartree), stretched")
    count = count_of(int(np.sum(in_sight & is_extra)), "spurious level")
    return Picture(
        [replace(chart, y=energy, marks=marks, caption=""), _costs(at)],
        f"{pull_in_words(at.dispersion)} {count.capitalize()} in sight.",
        x,
    )


def _draw_dispersion(at: Position) -> Picture:
    deepest = min((other.result for other in at.together), key=lambda result: result.energies[0])
    levels = replace(ladder(at.result), y=ladder(deepest).y)
    return Picture([levels, _costs(at)], tally(at.result))


DIAL = Figure(_draw_dial, dragged=(0,))
DISPERSION = Figure(_draw_dispersion)
