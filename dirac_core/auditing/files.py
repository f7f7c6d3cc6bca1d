"""Audit what a solver has saved: NumPy's arrays, a text table, or one of our own exports."""

import dataclasses
import io
import re
from os import PathLike
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SettingsError
from ..reading.orbital_arrays import SavedArrays, read_arrays, read_export
from ..reading.orbital_columns import layouts, named_unit
from ..reading.printed_energies import printed_energies
from ..reading.text_cells import MOST_BYTES, file_bytes, text_lines
from ..reading.text_table import read_text_table
from ..settings import Problem
from ..solver import check_types
from .auditor import audit
from .convention_search import readings
from .report import Audit
from .solver_output import MOST_VALUES, checked_output

_Source = str | PathLike[str] | bytes


class _Content(NamedTuple):
    ways: list[SavedArrays]  # in which the file may be meant
    units: str | None = None  # of its energies, if it says


def _read(
    source: _Source, name: str, kappa: int, energies: list[Any], most_values: int
) -> _Content:
    """Its first bytes tell a file's kind, not its name."""
    data = source if isinstance(source, bytes) else file_bytes(source)
    if re.match(b"\x80[\2-\5]", data):
        raise SettingsError(f"{name} is a pickle, which is never read. Save with numpy.savez.")
    if data.startswith((b"PK\3\4", b"PK\5\6", np.lib.format.MAGIC_PREFIX)):

        def opened() -> IO[bytes]:  # arrays may be larger than any text that is read
            is_whole = isinstance(source, bytes) or len(data) <= MOST_BYTES
            return io.BytesIO(data) if is_whole else Path(str(source)).open("rb")

        return _Content([read_arrays(opened, name, most_values)])
    lines = text_lines(data, name)
    if (text := "\n".join(lines).lstrip()).startswith("{"):
        return _Content([read_export(text, name)], "hartree")
    if printed := printed_energies(lines, name):
        return _Content([SavedArrays(printed)], named_unit(lines))
    return _Content(layouts(read_text_table(data, name), lines, kappa, energies), named_unit(lines))


def _fit(problem: Problem, saved: SavedArrays) -> float:
    output = checked_output(saved.energies, saved.r, saved.F, saved.G, saved.r_G)
    return max(reading.score for reading in readings(problem, output, {}))


def audit_file(
    problem: Problem,
    source: _Source,
    name: str | None = None,
    *,
    energies_file: _Source | None = None,
    most_values: int = MOST_VALUES,
    **conventions: Any,
) -> Audit:
    """Judge the output that a solver has saved.

    Parameters
    ----------
    problem : Problem
        What the solver solved.
    source : path or bytes
        An .npz file with the arrays energies, r, F and G; a text table with the columns r, F and G
        of each level, under a line "# energies: …"; a list of energies; or an export of ours.
    name : str, optional
        What messages call the file.
    energies_file : path or bytes, optional
        A second file, if that holds the energies.
    most_values : int
        Refuse a NumPy file with a larger array, before it is inflated.
    **conventions
        The keywords of `audit`, such as ``units="eV"``.

    Returns
    -------
    Audit

    Raises
    ------
    SettingsError
        If the file cannot be read, is too large or holds a pickle; and as `audit` does.

    Examples
    --------
    >>> from dirac_core import Problem
    >>> from dirac_core.auditing import audit_file
    >>> audit_file(Problem(Z=1, kappa=1), b"-0.5, -0.125, -0.0556").surplus
    1
    """
    check_types(problem, None)
    energies, listed_units = [], None
    if energies_file is not None:
        (listed, *_), listed_units = _read(
            energies_file, _name(energies_file), problem.kappa, [], most_values
        )
        if listed.energies is None or not np.size(listed.energies):
            raise SettingsError(f"{_name(energies_file)} must hold one column of energies.")
        energies = np.ravel(listed.energies).tolist()
    ways, units = _read(source, name or _name(source), problem.kappa, energies, most_values)
    if energies:
        ways = [dataclasses.replace(saved, energies=energies) for saved in ways]
        units = listed_units
    if conventions.get("units") is None:
        conventions["units"] = units
    saved = max(ways, key=lambda way: _fit(problem, way)) if ways[1:] else ways[0]
    arrays = saved.energies, saved.r, saved.F, saved.G
    report = audit(problem, *arrays, r_G=saved.r_G, **conventions)
    notes = (saved.note,) if saved.note else ()
    return dataclasses.replace(report, assumed=(*notes, *report.assumed))


def _name(source: _Source) -> str:
    return "the output" if isinstance(source, bytes) else str(source)


def as_table(energies: ArrayLike, r: ArrayLike, F: ArrayLike, G: ArrayLike) -> str:
    """Write a solver's output as text that `audit_file` reads.

    Parameters
    ----------
    energies : array_like, shape (levels,)
        Real.
    r : array_like, shape (radii,)
    F, G : array_like, shape (radii, levels)

    Returns
    -------
    str
        The energies to twelve digits, and the rest to eight.

    Examples
    --------
    >>> from dirac_core.auditing.files import as_table
    >>> print(as_table([-0.5], [1], [[0.7]], [[-0.003]]))
    # energies: -0.5
    # r F1 G1
    1 0.7 -0.003
    <BLANKLINE>
    """
    values, text = np.ravel(energies), io.StringIO()
    names = " ".join(f"F{i} G{i}" for i in range(1, values.size + 1))
    header = f"energies: {' '.join(f'{value:.12g}' for value in values)}\nr {names}"
    pairs = np.stack([np.asarray(F), np.asarray(G)], axis=-1).reshape(np.size(r), -1)
    np.savetxt(text, np.column_stack([np.ravel(r), pairs]), "%.8g", header=header)
    return text.getvalue()
