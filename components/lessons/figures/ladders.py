"""Computed levels beside the true ones: as the clouds change, and as the nodes multiply."""

from dataclasses import replace

import numpy as np

from dirac_core import Result
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS
from dirac_core.studies.lessons.outlines import outline

from ...plots.chart import Axis, Chart, Line, Mark, Word
from ...plots.charts.levels import Column, level_diagram
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, SPURIOUS
from ...plots.model.quantities import count_of, signed
from .figure import Figure, Picture, Position
from .parts import (
    SCALED,
    beads,
    crosses,
    curve,
    first_spurious,
    needle,
    plain_log,
    radius_axis,
    roomy,
)

_MOST_NAMED = 10  # levels: between more, a phone has no room for words
_CLOSE_UP = 1.3  # it shows from the peak's radius over this, to that radius times this


def ladder(*results: Result) -> Chart:
    chart = level_diagram([Column(result, x) for result, x in zip(results, (-1, 1), strict=False)])
    is_roomy = results[0].levels <= _MOST_NAMED
    marks = [mark for mark in chart.marks if is_roomy or not isinstance(mark, Word)]
    return replace(chart, y=roomy(chart.y), marks=marks, caption="")


def percent(share: float) -> str:
    return f"{np.format_float_positional(100 * share, 2, fractional=False, trim='-')}%"


def tally(result: Result) -> str:
    worst = max(result.errors.values(), default=None)
    spurious = f"{count_of(result.spurious.size, 'spurious level').capitalize()} in sight."
    return f"{spurious} The worst true one is {percent(worst)} off." if worst else spurious


def _draw_levels(at: Position) -> Picture:
    result = at.result
    radius, impostor = radius_axis(result, 1, 400), first_spurious(result)
    true = int(next(iter(result.positions("genuine")), 0))
    state = outline(result, true)
    marks: list[Mark] = []
    if impostor is None:
        assert radius.limits is not None
        marks.append(Word(np.sqrt(np.prod(radius.limits)), -0.5, "no spurious level in sight"))
    else:
        zigzag = outline(result, impostor)
        marks.append(curve(radius, zigzag.r, zigzag.F, SPURIOUS, "lowest spurious", width=1))
    marks.append(curve(radius, state.r, state.F, EXACT, "lowest true", width=3))
    return Picture(
        [ladder(result), Chart("Two computed states", radius, SCALED, marks)], tally(result)
    )


def _draw_refining(at: Position) -> Picture:
    result, sweep, stops = at.result, at.sweep("n"), at.stops("n")
    n, scale = at.method.n, EnergyAxis(result.reference)
    energy = roomy(scale.axis(np.concatenate([other.result.energies for other in sweep])))
    assert energy.limits is not None
    cells, marks = [other.method.n for other in sweep], list[Mark]()
    for kind, shade in (("genuine", EXACT), ("spurious", SPURIOUS)):
        paths = zip(*(getattr(other.result, kind) for other in sweep), strict=False)
        marks += [Line(cells, scale.height(path), shade, width=1.5) for path in paths]
    marks += [
        needle(n, *energy.limits),
        beads(n, scale.height(result.genuine), EXACT, "true"),
        crosses(n, scale.height(result.spurious)),
    ]
    first = sweep[0].result
    for i in first.positions(*SPURIOUS_VERDICTS):
        y = float(scale.height(first.energies[i]))
        marks.append(Word(1.1 * stops[0], y, first.verdicts[i], "left", -0.8, SPURIOUS))
    peak = at.problem.kappa**2 * at.problem.bohr_radius
    window = Axis("r (bohr)", limits=(peak / _CLOSE_UP, peak * _CLOSE_UP))
    states = [outline(result, i) for i in result.positions(*SPURIOUS_VERDICTS)[:1]]
    listed = " and ".join(signed(value, ".1f") for value in result.spurious)
    return Picture(
        [
            Chart(
                "The levels, as cells are added",
                plain_log("Cells n", stops[0] / 1.15, stops[-1] * 1.15, (1, 3)),
                replace(energy, grid=False),
                marks,
            ),
            Chart(
                "The lowest spurious state, close up",
                window,
                SCALED,
                [curve(window, state.r, state.F, SPURIOUS, width=1.5) for state in states],
            ),
        ],
        tally(result).replace("in sight", f"at {listed} hartree" if listed else "in sight"),
        n,
    )


LEVELS = Figure(_draw_levels)
REFINING = Figure(_draw_refining, dragged=(0,))
