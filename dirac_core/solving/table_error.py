"""The error that a problem's tables bring to its levels, and the warnings that name its causes.

To first order, an error δ(r) in V or in S shifts a level by at most ∫ (F² + G²)·δ dr. A sum over
the spectrum has another weight in place of F² + G².
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..numerics.quadrature import subdivide
from ..potentials.nuclei import NUCLEI
from ..potentials.tables import Tabulated
from ..potentials.tables.unit_warnings import SYMBOLS, called, tables_among, unit_warnings
from ..reference.true_states import TrueState
from ..settings import SETTINGS, Problem
from ..settings.problem import ProblemFields
from ..units import FM_PER_BOHR

WARNED = 1e-5  # the relative shift of a level from which a table brings a warning
_CELLS = 300  # about as many radii sample a state where it lives
_FAINT = 1e-16  # a smaller share of a state counts as none
_SAFETY = 1.5  # for so coarse a quadrature
_MINOR = 30  # a cause this many times below the worst may be only an echo of it, and is not named
_SMALLEST_NUCLEUS = 1 / FM_PER_BOHR  # rows that are a point charge's even here are meant to be
_LARGER_NUCLEUS = 2.0  # the deuteron's ⟨r²⟩ is about twice that of the usual formula
_STEADY_CHARGE = 0.1  # r·V is a point charge's if it changes more slowly than r to this power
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
    rows = [table.r[np.linspace(0, table.r.size - 1, 50).astype(int)] for table in tables]
    nuclei = [_hidden_nucleus(table) * np.geomspace(0.01, 1.3, 25) for table in tables]
    return np.union1d(edges, np.maximum(np.concatenate(rows + nuclei), edges[0]))


def _hidden_nucleus(table: Tabulated) -> float:
    """The rms radius of a usual nucleus that would not show in the rows; 0 if there can be none."""
    inner = table.inner
    if inner.charge <= 0 or inner.radius < _SMALLEST_NUCLEUS:
        return 0.0
    usual = ProblemFields(Z=min(inner.charge, SETTINGS["Z"].limits[1]), kappa=-1).rms_radius
    return min(usual, inner.radius / NUCLEI["uniform"].edge)


def _unresolved_nucleus(table: Tabulated, r: Floats) -> Floats:
    """Where V levels off in the first row, but is a point charge's a row or two on, it may lie
    anywhere between the curve and that charge's, whatever the curve's own estimate says."""
    rows, charges = table.r[:4], -table.r[:4] * table.V[:4]
    for k in np.flatnonzero(charges[1:3] > 2 * abs(charges[0])) + 1:
        slack = _STEADY_CHARGE * charges[k] * np.log(rows[k + 1] / rows[k])
        if abs(charges[k + 1] - charges[k]) < slack:
            return np.abs(table(r) + charges[k] / r) * (r < rows[k])
    return np.zeros(r.size)


def _causes(table: Tabulated, setting: str, edges: Floats) -> Iterator[_Cause]:
    r, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    name, symbol = called(setting), SYMBOLS[setting]
    rows, inner, outer = table.interpolation_error, table.inner, table.outer
    yield _Cause(
        rows.integrals(rows.spacing, edges) + _unresolved_nucleus(table, r) * widths,
        f"The rows of {name} are too far apart near r = {{r}} bohr: interpolating between them",
        "Add rows, or mark a jump or a kink there by giving its radius twice.",
    )
    # The rules beyond the ends start from rounded values too.
    beyond = np.where(r > outer.radius, rows.rounding[-1] * outer.radius / r, 0.0)
    beyond += np.where(r < inner.radius, rows.rounding[0] * inner.radius / r, 0.0)
    yield _Cause(
        rows.integrals(rows.digits, edges) + beyond * widths,
        f"The numbers in {name} have too few digits, or scatter, most of all near "
        "r = {r} bohr. This noise",
        "Save both columns with more digits.",
    )
    rule = f"that of a point charge of {inner.charge:.4g}" if inner.charge else "constant"
    error, cure = inner.error(r), "Start the table closer to the origin."
    if setting == "potential" and (rms := _hidden_nucleus(table)):
        error += _LARGER_NUCLEUS * inner.charge * (1 / r - NUCLEI["uniform"].potential(r, rms))
        rule = f"that of a point nucleus of charge {inner.charge:.4g}"
        cure = (
            "Start the table closer to the origin: rows from 1e-5 bohr are needed to show the "
            "size of a nucleus."
        )
    yield _Cause(
        error * widths,
        f"The table starts at r = {inner.radius:.4g} bohr, and the levels reach inside its first "
        f"row. There {symbol} is taken to be {rule}, which",
        cure,
    )
    rule = _OUTER_RULES[outer.kind]
    yield _Cause(
        outer.error(r, rows.rounding[-1]) * widths,
        f"The table ends at r = {outer.radius:.4g} bohr, before {symbol} has settled to its "
        f"long-range form, and the levels reach beyond it. There {symbol} is taken {rule}, which",
        "Extend the table, or ask for fewer levels.",
    )


def _warning(cause: _Cause, shares: Floats, edges: Floats, table: Tabulated, name: str) -> str:
    """`shares` are the relative shifts by each cell: (quantities, cells)."""
    level = int(shares.sum(axis=1).argmax())
    cell, shift = int(shares[level].argmax()), shares[level].sum()
    r, errors = table.doubts()
    within = (edges[cell] <= r) & (r <= edges[cell + 1])
    where = r[within][errors[within].argmax()] if within.any() else edges[cell : cell + 2].mean()
    figure = np.format_float_scientific(shift, 0, trim="-", exp_digits=1)
    subject, whole = (name, "its value") if name else (f"level {level + 1}", "its energy")
    size = f"{figure} of {whole}" if shift < 0.1 else f"a large part of {whole}, or more"
    opening = cause.opening.format(r=f"{where:.4g}")
    return f"{opening} may shift {subject} by {size}. {cause.cure}"


def weighed_errors(problem: Problem, r: Floats, weights: Floats, name: str = "") -> TableErrors:
    """∫ weights·δ dr over every table, and the warnings that name the causes.

    `weights` (quantities, radii) bound the relative change of each quantity with the potential at
    the ascending radii r. The quantities are the lowest levels, or the one that has a `name`.
    """
    warnings = list(unit_warnings(problem.functions, problem.nuclear_charge, problem.mass))
    errors = np.zeros(len(weights))
    # The larger weight at a cell's two edges, since an error may sit anywhere in it.
    weights = _SAFETY * np.maximum(weights[:, :-1], weights[:, 1:])
    for setting, table in tables_among(problem.functions):
        causes = list(_causes(table, setting, r))
        shifts = weights @ np.array([cause.integrals for cause in causes]).T
        errors += shifts.sum(axis=1)
        worst = shifts.max(axis=0)
        for k in np.argsort(-worst):
            if worst[k] > max(WARNED, worst.max() / _MINOR):
                warnings.append(_warning(causes[k], weights * causes[k].integrals, r, table, name))
    return TableErrors(errors, tuple(warnings))


def table_errors(problem: Problem, states: Sequence[TrueState]) -> TableErrors:
    """What the tables add to each state's error, and the warnings about them."""
    if not (problem.tables and states):
        warnings = unit_warnings(problem.functions, problem.nuclear_charge, problem.mass)
        return TableErrors(np.zeros(len(states)), tuple(warnings))
    edges = _cells(problem.tables, states[-1])
    densities = [np.square(s.outline(edges)).sum(axis=0) / abs(s.energy) for s in states]
    return weighed_errors(problem, edges, np.array(densities))
