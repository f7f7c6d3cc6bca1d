"""A visitor's formula or table: made into a problem, and drawn with its levels."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..forms.discretisation import box_for, usual_eps
from ..potentials.functions import sample
from ..potentials.tables import Tabulated
from ..settings import Problem
from .cures import true_energies

_POINTS = 500  # for drawing only: so many even in r, and as many even in ln r
_BESIDE = np.array([1 - 1e-9, 1 + 1e-9])  # so that a jump is drawn upright
_DRAWN_E_FOLDS = 2.0  # of a level's decay: the solver's whole box would be mostly empty tail
_LINEAR_RANGE = 8  # a linear axis is at most this many times as long as the lowest level's span


def read_tables(
    data: bytes, names: tuple[str, ...], columns: str | None, *meaning: str | None
) -> dict[str, Tabulated]:
    """A table for each of `names`, which are settings of Problem. With two, `columns` are those
    of r, V and S. `meaning` is holds, r_unit and energy_unit."""
    chosen = [columns] * len(names)
    if columns is not None and len(names) == 2:
        r, *others = re.split("," if "," in columns else " ", columns)
        if len(others) != 2:
            raise SettingsError(
                f"columns = {columns} cannot be used for both V and S: give those of r, V and S, "
                "such as 1, 2, 3."
            )
        chosen = [f"{r},{other}" for other in others]
    # Not by the file's name: results are shared between all who have the same numbers.
    tables = {
        name: Tabulated.from_bytes(data, "the table", pair, *meaning, scalar=name != "potential")
        for name, pair in zip(names, chosen, strict=True)
    }
    if len(tables) == 2 and columns is None and len(set(tables.values())) == 1:
        raise SettingsError(
            "The table's header does not tell V from S. Give the columns of r, V and S, such as "
            "1, 2, 3, or 1, 2, 2 if V = S."
        )
    return tables


def checked_problem(names: tuple[str, ...], *values: Any) -> tuple[Problem, float]:
    """The problem with these settings, and its usual ε. Both sample the potential."""
    problem = Problem(**dict(zip(names, values, strict=True)))
    return problem, usual_eps(problem)


@dataclass(frozen=True)
class PotentialCurves:
    """In bohr and hartree. Each curve has one value for each `r`."""

    r: Floats
    upper: Floats  # V + S
    lower: Floats  # V − S
    own: Floats  # what formulas, tables and functions add to V + S
    energies: Floats  # the true levels
    spans: Floats  # (levels, 2): the least and the greatest r at which V + S lies below each
    is_logarithmic: bool  # whether r needs such an axis


def _spans(r: Floats, upper: Floats, energies: Floats) -> Floats:
    """A level that lies below all of V + S, as a relativistic one may, spans every r."""
    is_allowed = upper < energies[:, None]
    return np.column_stack(
        [r[is_allowed.argmax(axis=1)], r[::-1][is_allowed[:, ::-1].argmax(axis=1)]]
    )


def potential_curves(problem: Problem, levels: int) -> PotentialCurves:
    """Sample the potential out to where the highest level has faded.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    levels : int
        How many true levels to find.

    Returns
    -------
    PotentialCurves
        `r` in bohr; in hartree, `upper` (V + S) and `lower` (V − S) there, and the true `energies`.

    Examples
    --------
    >>> from dirac_core import Problem
    >>> from dirac_core.studies import potential_curves
    >>> curves = potential_curves(Problem(Z=1, kappa=-1), 2)
    >>> round(float(curves.r[0] * curves.upper[0]), 6)
    -1.0
    """
    energies = true_energies(problem, levels)
    near, far = (box_for(problem, count, _DRAWN_E_FOLDS) for count in (1, levels))
    start = near / 100
    cuts = np.outer([cut for cut in problem.cuts if start < cut < far], _BESIDE).ravel()
    r = np.unique(np.r_[np.geomspace(start, far, _POINTS), np.linspace(start, far, _POINTS), cuts])
    upper, lower = problem.potentials(r)
    own = np.sum([sample(name, each, r) for name, each in problem.functions.items()], axis=0)
    spans = _spans(r, upper, energies)
    is_logarithmic = bool(far > _LINEAR_RANGE * spans[0, 1])
    return PotentialCurves(r, upper, lower, own, energies, spans, is_logarithmic)
