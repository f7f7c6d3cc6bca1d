"""A result as rows of plain values."""

from typing import Any

import numpy as np

from ..result import Result

Row = dict[str, Any]


def level_rows(result: Result, units: str = "hartree") -> list[Row]:
    """One row for each eigenvalue.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
        Of the energies.

    Returns
    -------
    list of dict
        By the names of the exported columns. What does not apply to a level is None.

    Raises
    ------
    SettingsError
        If `units` is none of those.

    Examples
    --------
    >>> from dirac_core import Problem, export, true_levels
    >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
    >>> row = export.level_rows(result, "eV")[0]
    >>> row["state"], round(row["energy"], 3)
    ('1s1/2', -13.606)
    """
    return result.rows(units)


def wavefunction_rows(result: Result) -> list[Row]:
    """F and G of every level, at the nodes and halfway between them.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.

    Returns
    -------
    list of dict
        One for each radius: r in bohr, then each level's F and G in bohr^-1/2.

    Examples
    --------
    >>> from dirac_core import Problem, export, true_levels
    >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
    >>> list(export.wavefunction_rows(result)[0])
    ['r', 'F_1_1s1/2', 'G_1_1s1/2', 'F_2_2s1/2', 'G_2_2s1/2']
    """
    nodes = result.nodes
    r = np.sort(np.r_[nodes, (nodes[:-1] + nodes[1:]) / 2])
    columns = {"r": r}
    for i, name in enumerate(result.names):
        label = f"{i + 1}_{name or result.verdicts[i]}"
        columns[f"F_{label}"], columns[f"G_{label}"] = result.wavefunction(i, r)
    table = np.column_stack(list(columns.values())).tolist()
    return [dict(zip(columns, row, strict=True)) for row in table]
