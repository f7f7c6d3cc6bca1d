"""A column of levels for every cure."""

from collections.abc import Mapping

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.studies.cures import Score

from ..chart import Axis, Chart, Dots, Line, Mark
from ..energy_axis import EnergyAxis
from ..model.palette import EXACT, VERDICT_LOOKS, VERDICT_MARKERS, scheme_colour

_HALF = 0.36  # of a level's bar, in columns


def _column(x: int, score: Score, name: str, scale: EnergyAxis) -> list[Mark]:
    marks: list[Mark] = []
    for energy, verdict, state in zip(score.energies, score.verdicts, score.names, strict=True):
        y, ends = float(scale.height(energy)), [x - _HALF, x + _HALF]
        tip = [f"{name}: {state or ''} " + scale.text(energy, bare=False) + f", {verdict}"]
        if verdict == "genuine":
            colour = scheme_colour(score.point.method)
            marks += [Line(ends, [y, y], colour, width=2.5), Dots(x, y, colour, size=3, tips=tip)]
            continue
        shade, label = VERDICT_LOOKS[verdict]
        marks += [
            Line(ends, [y, y], shade, dash="dashed"),
            Dots(x, y, shade, label, VERDICT_MARKERS[verdict], size=12, tips=tip),
        ]
    return marks


def cure_columns(
    scores: Mapping[str, Score | None], reference: Floats, units: str = "hartree"
) -> Chart:
    """Draw a column of levels for each cure, over the true levels.

    Parameters
    ----------
    scores : mapping of str to Score or None
        By a short name for the column, at x = 1, 2, …. None leaves a column empty.
    reference : ndarray, shape (levels,)
        The true energies, in hartree.
    units : {"hartree", "Ry", "eV", "keV", "MeV"}, optional

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_clouds.plots.charts.cures import cure_columns
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import score
    >>> found = score(Problem(Z=50, kappa=1), Method(n=100), 3)
    >>> cure_columns({"hp-CPG": found}, found.reference).title
    "Every cure's levels"
    """
    scale, right = EnergyAxis(reference, units), len(scores) + 0.5
    marks: list[Mark] = [
        Line([0.5, right], [y, y], EXACT, "true levels", "dotted", 1)
        for y in scale.height(reference)
    ]
    names = [heading.replace("\n", " ") for heading in scores]
    for x, (name, score) in enumerate(zip(names, scores.values(), strict=True), start=1):
        marks += _column(x, score, name, scale) if score else []
    shown = np.concatenate([reference, *(score.energies for score in scores.values() if score)])
    headings = {float(x): heading for x, heading in enumerate(scores, start=1)}
    return Chart(
        "Every cure's levels",
        Axis(limits=(0.4, right + 0.1), ticks=headings, grid=False),
        scale.axis(shown),
        marks,
        "The axis is stretched so that the true levels are evenly spaced.",
    )
