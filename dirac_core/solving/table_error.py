"""The error that a problem's tables bring to its levels, and the warnings that name its causes.

To first order, an error δ(r) in V or in S shifts a level by at most ∫ (F² + G²)·δ dr.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..numerics.quadrature import subdivide
from ..potentials.tables import Tabulated
from ..potentials.tables.unit_warnings import SYMBOLS, called, tables_among, unit_warnings
from ..reference.true_states import TrueState
from ..settings import Problem

WARNED = 1e-5  # the relative shift of a level from which a table brings a warning
_CELLS = 300  # about as many radii sample a state where it lives
_FAINT = 1e-16  # a smaller share of a state counts as none
_SAFETY = 1.5  # for so coarse a quadrature
_MINOR = 30  # a cause this many times below the worst may be only an echo of it, and is not named
_OUTER_RULES = {"tail": "as a Coulomb tail", "decay": "to die away", "wall": "as a straight line"}


class _Cause(NamedTuple):
    integrals: Floats  # of the error over each cell, in hartree·bohr
    opening: str  # of the warning; {r} stands for the radius at which the shift is greatest
    cure: str


class TableErrors(NamedTuple):
    errors: Floats  # relative, of each state
    warnings: tuple[str, ...]


def _cells(tables: Sequence[Tabulated], top: TrueState) -> Floats:
    """Edges that follow the highest state, which varies fastest. Where it has died away they are
    coarser, but go on, since a lower state may lie in another well."""
    edges = top.edges
    middles = np.sqrt(edges[:-1] * edges[1:])
    is_reached = np.square(top.outline(middles)).sum(axis=0) * np.diff(edges) > _FAINT
    edges = subdivide(edges, np.where(is_reached, max(_CELLS / is_reached.sum(), 3), 1))
    rows = (table.r[np.linspace(0, table.r.size - 1, 50).astype(int)] for table in tables)
    return np.union1d(edges, np.maximum(np.concatenate(list(rows)), edges[0]))


def _causes(table: Tabulated, setting: str, edges: Floats) -> Iterator[_Cause]:
    r, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    name, symbol = called(setting), SYMBOLS[setting]
    rows, inner, outer = table.interpolation_error, table.inner, table.outer
    yield _Cause(
        rows.integrals(rows.spacing, edges),
        f"The rows of {name} are too far apart near r = {{r}} bohr: the curve between them",
        "Add rows, or mark a jump or a kink there by giving its radius twice.",
    )
    # The rules beyond the ends start from rounded values too.
    beyond = np.where(r > outer.radius, rows.rounding[-1] * outer.radius / r, 0.0)
    beyond += np.where(r < inner.radius, rows.rounding[0] * inner.radius / r, 0.0)
    yield _Cause(
        rows.integrals(rows.digits, edges) + beyond * widths,
        f"The numbers in {name} have too few digits, or scatter, most of all near "
        "r = {r} bohr: that",
        "Save both columns with more digits.",
    )
    rule = f"that of a charge of {inner.charge:.4g}" if inner.charge else "constant"
    yield _Cause(
        inner.error(r) * widths,
        f"The table starts at r = {inner.radius:.4g} bohr, and the levels reach inside its first "
        f"row. There {symbol} is taken to be {rule}, which",
        "Start the table closer to the origin.",
    )
    rule = _OUTER_RULES[outer.kind]
    yield _Cause(
        outer.error(r, rows.rounding[-1]) * widths,
        f"The table ends at r = {outer.radius:.4g} bohr, before {symbol} has settled, and the "
        f"levels reach beyond it. There {symbol} is taken {rule}, which",
        "Extend the table, or ask for fewer levels.",
    )


def _warning(cause: _Cause, shares: Floats, edges: Floats, table: Tabulated) -> str:
    """`shares` are the relative shifts by each cell: (states, cells)."""
    level = int(shares.sum(axis=1).argmax())
    cell, shift = int(shares[level].argmax()), shares[level].sum()
    r, errors = table.doubts()
    within = (edges[cell] <= r) & (r <= edges[cell + 1])
    where = r[within][errors[within].argmax()] if within.any() else edges[cell : cell + 2].mean()
    figure = np.format_float_scientific(shift, 0, trim="-", exp_digits=1)
    size = f"{figure} of its energy" if shift < 0.1 else "a large part of its energy, or more"
    opening = cause.opening.format(r=f"{where:.4g}")
    return f"{opening} may shift level {level + 1} by {size}. {cause.cure}"


def table_errors(problem: Problem, states: Sequence[TrueState]) -> TableErrors:
    """What the tables add to each state's error, and the warnings about them."""
    warnings = list(unit_warnings(problem.functions, problem.Z, problem.mass))
    errors = np.zeros(len(states))
    if not (problem.tables and states):
        return TableErrors(errors, tuple(warnings))
    edges = _cells(problem.tables, states[-1])
    # The larger density at a cell's two edges, since an error may sit anywhere in it.
    at_edges = np.array([np.square(s.outline(edges)).sum(axis=0) / abs(s.energy) for s in states])
    weights = _SAFETY * np.maximum(at_edges[:, :-1], at_edges[:, 1:])
    for setting, table in tables_among(problem.functions):
        causes = list(_causes(table, setting, edges))
        shifts = weights @ np.array([cause.integrals for cause in causes]).T
        errors += shifts.sum(axis=1)
        worst = shifts.max(axis=0)
        for k in np.argsort(-worst):
            if worst[k] > max(WARNED, worst.max() / _MINOR):
                warnings.append(_warning(causes[k], weights * causes[k].integrals, edges, table))
    return TableErrors(errors, tuple(warnings))
