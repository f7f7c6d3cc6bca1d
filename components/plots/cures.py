"""A column of levels for every cure."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS
from dirac_core.studies.cures import Score

from .chart import Axis, Chart, Dots, Line, Mark, Word
from .energy_axis import EnergyAxis
from .palette import EXACT, SPURIOUS, VERDICT_MARKERS, scheme_colour

_HALF = 0.36  # of a level's bar, in columns


def _column(x: int, score: Score, name: str, scale: EnergyAxis) -> list[Mark]:
    marks: list[Mark] = []
    for energy, verdict, state in zip(score.energies, score.verdicts, score.names, strict=True):
        y, ends = float(scale.height(energy)), [x - _HALF, x + _HALF]
        tip = [f"{name}: {state or ''} {scale.text(energy)} {scale.units}, {verdict}"]
        if verdict == "genuine":
            colour = scheme_colour(score.point.method)
            marks += [Line(ends, [y, y], colour, width=2.5), Dots(x, y, colour, size=3, tips=tip)]
            continue
        is_spurious = verdict in SPURIOUS_VERDICTS
        shade, label = (SPURIOUS, f"{verdict} (spurious)") if is_spurious else (EXACT, verdict)
        marks += [
            Line(ends, [y, y], shade, dash="dashed"),
            Dots(x, y, shade, label, VERDICT_MARKERS[verdict], size=12, tips=tip),
        ]
    return marks


def cure_columns(
    scores: Mapping[str, Score | None], reference: Floats, units: str = "hartree"
) -> Chart:
    """`scores` are by column heading, at x = 1, 2, …; None leaves a column empty."""
    scale, right = EnergyAxis(reference, units), len(scores) + 0.5
    marks: list[Mark] = [
        Line([0.5, right], [y, y], EXACT, "true levels", "dotted", 1)
        for y in scale.height(reference)
    ]
    for x, (heading, score) in enumerate(scores.items(), start=1):
        marks += _column(x, score, heading.replace("\n", " "), scale) if score else []
    ticks = {float(x): heading for x, heading in enumerate(scores, start=1)}
    shown = np.concatenate([reference, *(score.energies for score in scores.values() if score)])
    axis = scale.axis(shown)
    assert axis.limits is not None
    low, high = axis.limits
    # A narrow screen has no room for every heading, so the columns are numbered too.
    marks += [Word(x, high, f"{x:.0f}", lift=0.1) for x in ticks]
    return Chart(
        "Every cure's levels",
        Axis(limits=(0.5, right), ticks=ticks, grid=False),
        replace(axis, limits=(low, high + 0.04 * (high - low))),
        marks,
        "The axis is stretched so that the true levels are evenly spaced.",
    )
