"""Warnings about a user's potential."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..basis.quadrature import gauss_rule
from ..physics.tables import Tabulated
from ..settings import Problem
from ..settings.problem import MOST_BREAKPOINTS
from ..truth.breaks import undeclared
from ..truth.reference import TrueState, reference_levels

_FELT = 1e-8  # the relative shift of a level from which a rule beyond a table matters
_COARSE = 1e-5  # and from which the choice of spline does
_DIGITS = 1e-5  # a smaller relative change is the rounding of the table
_MOST_NAMED = 6


def undeclared_breaks(problem: Problem, levels: int) -> tuple[float, ...]:
    """Jumps and kinks that the true levels found, and the clouds know nothing of."""
    if not problem.functions:
        return ()
    return undeclared(problem, reference_levels(problem, levels).mesh.panels)


def with_found_breaks(problem: Problem, levels: int) -> Problem:
    """The problem with those declared too, unless they are too many to give each a node."""
    found = undeclared_breaks(problem, levels)
    if not found or len(found) + len(problem.breakpoints) > MOST_BREAKPOINTS:
        return problem
    return problem.replace(breakpoints=(*problem.breakpoints, *found))


def hidden_breaks(problem: Problem, levels: int) -> Iterator[str]:
    if found := undeclared_breaks(problem, levels):
        named = ", ".join(f"{r:.12g}" for r in found[:_MOST_NAMED])
        more = f" and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
        yield (
            f"The potential has a jump or a kink near r = {named}{more}, which costs accuracy. "
            "Give the exact radii as breakpoints, or use true_levels."
        )


def _beyond(table: Tabulated, top: TrueState) -> Iterator[str]:
    """A table that ends before r·V has settled leaves the levels that reach there to a guess."""
    end = table.r[-1]
    r, weights = (a.ravel() for a in gauss_rule(np.r_[end, top.edges[top.edges > end]], 6))
    F, G = top.wavefunction(r)
    # Were r·V to go on changing as over the last tenth of the table, it would differ by this.
    before, last = np.array([0.9, 1.0]) * end * table(np.array([0.9, 1.0]) * end)
    change = max(abs(last - before) - _DIGITS * abs(last), 0)
    doubt = min(10 * change, abs(last)) * (1 - end / r)
    shift = weights @ ((F**2 + G**2) * doubt / r)
    if shift > _FELT * abs(top.energy):
        yield (
            f"The table ends at r = {end:g}, before r·V has settled, and the highest level "
            f"reaches beyond it: the rule used there may shift it by {shift:.0e} hartree. "
            "Extend the table, or ask for fewer levels."
        )


def _between(table: Tabulated, states: Sequence[TrueState]) -> Iterator[str]:
    """Rows too far apart, as across a jump, leave the potential between them to a guess."""
    r, doubts = table.doubts()
    shifts = np.array(
        [np.square(s.outline(r)).sum(axis=0) * doubts / abs(s.energy) for s in states]
    )
    worst = shifts[shifts.sum(axis=1).argmax()]
    if worst.sum() > _COARSE:
        yield (
            f"The table's rows are too far apart near r = {r[worst.argmax()]:.4g}: the spline "
            f"between them may shift a level by {worst.sum():.0e} of its energy, or more. Add "
            "rows, or mark a jump or a kink there by giving its radius twice."
        )


def table_doubts(problem: Problem, states: Sequence[TrueState]) -> Iterator[str]:
    for table in problem.tables if states else ():
        yield from _between(table, states)
        yield from _beyond(table, states[-1])
