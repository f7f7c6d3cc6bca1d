"""An ion's shells, filled by the true levels and by the computed ones."""

from collections.abc import Sequence

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.studies.lessons.shells import (
    MOST_ELECTRONS,
    Subshell,
    overbinding,
    seated,
    subshells,
)
from dirac_core.studies.schemes import scheme_name

from ...plots.chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ...plots.charts.sums import how_bound
from ...plots.model.palette import EXACT, SPURIOUS, scheme_colour
from ...plots.model.quantities import count_of
from .figure import Figure, Picture, Position, knob
from .parts import beads, crosses

_SEAT = 0.19  # in columns


def _subshells(at: Position) -> tuple[Sequence[list[Subshell]], Floats]:
    return subshells(at.problem, at.method), overbinding(at.problem, at.method)


def _seats(taken: Sequence[Subshell], rows: Sequence[str], x: int, colour: str) -> list[Mark]:
    """Electrons on their levels, in the column at x."""
    marks: list[Mark] = []
    for level in dict.fromkeys(taken):
        places = x + _SEAT * (np.arange(taken.count(level)) - (level.seats - 1) / 2)
        heights = np.full(places.size, rows.index(level.name))
        shade, marker = (SPURIOUS, "x") if level.is_spurious else (colour, "circle")
        marks.append(Dots(places, heights, shade, "", marker, 12, [level.name] * places.size))
    return marks


def _levels(levels: Sequence[Subshell], rows: Sequence[str], x: int) -> list[Mark]:
    marks: list[Mark] = []
    for level in levels:
        half, y = _SEAT * level.seats / 2, rows.index(level.name)
        marks.append(Line([x - half, x + half], [y, y], SPURIOUS if level.is_spurious else EXACT))
        if level.is_spurious:
            marks += [
                Box((-0.5, 1.5), (y - 0.45, y + 0.45), SPURIOUS, 0.1),
                Word(0, y, "no such level"),
            ]
    return marks


def _draw(at: Position) -> Picture:
    electrons, colour = round(at.values["electrons"]), scheme_colour(at.method)
    ladders, excess = at.sweep("electrons")[0].once(_subshells)
    true, computed = (seated(levels, MOST_ELECTRONS) for levels in ladders)
    rows, name = (
        list(dict.fromkeys(each.name for each in (*computed, *true))),
        scheme_name(at.method),
    )
    filling = [
        *_levels(list(dict.fromkeys(true)), rows, 0),
        # Also those that stay empty: the method has not lost them.
        *_levels([level for level in ladders[1] if level.name in rows], rows, 1),
        *_seats(true[:electrons], rows, 0, EXACT),
        *_seats(computed[:electrons], rows, 1, colour),
    ]
    counts = np.arange(1, electrons + 1)
    true_depths, depths = (np.array([-each.energy for each in taken]) for taken in (true, computed))
    is_false = np.array([each.is_spurious for each in computed[:electrons]])
    binding: list[Mark] = [
        Line(counts, depths[:electrons], colour, name, width=5),
        Line(counts, true_depths[:electrons], EXACT, "true"),
        beads(counts, true_depths[:electrons], EXACT, size=7),
        crosses(counts[is_false], depths[:electrons][is_false], ""),
    ]
    even = {float(count): str(count) for count in range(2, MOST_ELECTRONS + 1, 2)}
    return Picture(
        [
            Chart(
                "Filling the levels",
                Axis(limits=(-0.5, 1.5), ticks={0.0: "true", 1.0: name}, grid=False),
                Axis(limits=(-0.6, len(rows) - 0.4), ticks=dict(enumerate(rows)), grid=False),
                filling,
            ),
            Chart(
                "The last electron's binding",
                Axis("Electrons", limits=(0.4, MOST_ELECTRONS + 0.6), ticks=even),
                Axis("Binding energy (hartree)", limits=(0, 1.08 * depths[0])),
                binding,
            ),
        ],
        f"On {at.method.n} cells, {name} binds {count_of(electrons, 'electron')} "
        f"{how_bound(excess[electrons - 1])}.",
        electrons,
    )


SHELLS = Figure(_draw, knobs=knob("electrons", "Electrons", 1, 1, MOST_ELECTRONS), dragged=(1,))
