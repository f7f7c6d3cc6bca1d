"""A visitor's own potential, with the true levels in it."""

import numpy as np

from dirac_core import Problem
from dirac_core.names import state_name
from dirac_core.studies.own_potential import PotentialCurves

from ..chart import Axis, Chart, Dots, Line, Mark, Word
from ..model.palette import EXACT, SERIES
from ..model.quantities import BOHR, HARTREE, energy, with_unit

_BOTTOMLESS = 0.05
_NAME_ROOM = 0.035  # of the axis, on either side of a level that is named
_MOST_ROWS = 150  # more would hide the curve


def _energy_limits(curves: PotentialCurves) -> tuple[float, float]:
    """The whole well, if it has a bottom. A nucleus or a wall runs off the plot."""
    r, felt, (lowest, highest) = curves.r, curves.upper, curves.energies[[0, -1]]
    low = min(felt.min(), lowest)
    # It has none if it still falls by a good part of the well's depth as r is halved.
    fall = np.interp(2 * r[0], r, felt) - felt[0]
    if fall > _BOTTOMLESS * (highest - low):
        low = max(low, lowest - max(highest - lowest, abs(lowest)) / 2)
    high = np.clip(felt.max(), highest, max(highest, 0) + (highest - low) / 2)
    margin = 0.06 * (high - low)
    return float(low - margin), float(high + margin)


def _levels(curves: PotentialCurves, kappa: int, limits: tuple[float, float]) -> list[Mark]:
    names = [state_name(kappa, k) for k in range(curves.energies.size)]
    marks: list[Mark] = []
    gaps = np.diff(np.r_[-np.inf, curves.energies, np.inf])
    has_room = np.minimum(gaps[:-1], gaps[1:]) > _NAME_ROOM * (limits[1] - limits[0])
    for k, (level, span) in enumerate(zip(curves.energies, curves.spans, strict=True)):
        marks.append(Line(span, [level, level], EXACT, "true levels", width=1.2))
        if has_room[k] or k == 0:
            marks.append(Word(span[1], level, f"{names[k]} ", "right", lift=0.6))
    tips = [f"{name}: " + energy(e, ".9g") for name, e in zip(names, curves.energies, strict=True)]
    return [*marks, Dots(curves.spans[:, 1], curves.energies, EXACT, size=4, tips=tips)]


def _rows(problem: Problem, curves: PotentialCurves) -> list[Mark]:
    """Of a table that is all of the visitor's part, so that the curve can be held against them."""
    if len(problem.functions) > 1 or not problem.tables:
        return []
    table = problem.tables[0]
    is_seen = (table.r >= curves.r[0]) & (table.r <= curves.r[-1])
    if not 0 < is_seen.sum() <= _MOST_ROWS:
        return []
    return [Dots(table.r[is_seen], table.V[is_seen], SERIES[3], "table's rows", size=5)]


def potential_chart(problem: Problem, curves: PotentialCurves) -> Chart:
    has_scalar = not np.array_equal(curves.upper, curves.lower)
    felt, limits = "V + S" if has_scalar else "V", _energy_limits(curves)
    marks: list[Mark] = [Line(curves.r, curves.upper, SERIES[2], felt, width=2.5)]
    caption = f"Each level is drawn out to where {felt} rises above it."
    if has_scalar:
        marks.append(Line(curves.r, curves.lower, SERIES[5], "V − S", "dotted"))
        is_seen = limits[0] <= curves.lower.min() and curves.lower.max() <= limits[1]
        caption += " F feels V + S, and G feels V − S"
        caption += "." if is_seen else ", which runs off the plot."
    if problem.nuclear_charge or problem.model != "none":
        marks.append(Line(curves.r, curves.own, SERIES[3], "your part", "dashed"))
        also = "" if problem.model == "none" else ", and set Potential to none"
        caption += (
            " Your part is added to the built-in potential. To solve yours alone, let it replace "
            f"the nucleus{also}."
        )
    r_limits = (float(curves.r[0]) if curves.is_logarithmic else 0.0, float(curves.r[-1]))
    return Chart(
        "The potential and its levels",
        Axis(with_unit("r", BOHR), "log" if curves.is_logarithmic else "linear", r_limits),
        Axis(with_unit("Energy", HARTREE), limits=limits),
        [*marks, *_rows(problem, curves), *_levels(curves, problem.kappa, limits)],
        caption,
    )
