"""A result as JSON and CSV."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import SettingsError
from ..level_table import LEVEL_COLUMNS
from ..potentials.tables import Tabulated
from ..result import Result
from ..settings import Problem
from ..settings.problem import FORMULAS
from ..settings.spec import shown
from ..units import checked_unit
from .rows import Row, wavefunction_rows
from .scripts import function_objects

FORMAT_VERSION = 1


def _functions(problem: Problem, *, with_tables: bool) -> Row:
    noted: Row = {}
    for name, function in function_objects(problem).items():
        if type(function) is not Tabulated:  # rows cannot rebuild a SciPy interpolator
            noted[name] = "a Python function, not stored"
        elif with_tables:
            noted[name] = {"r": function.r.tolist(), "V": function.V.tolist()}
        else:
            noted[name] = f"a table of {function.r.size} rows, not stored"
    return noted


def _check_content(content: str) -> None:
    if content not in ("levels", "wavefunctions"):
        raise SettingsError(
            f"content = {shown(content)} cannot be used: give levels or wavefunctions."
        )


def _header(result: Result, content: str, units: str, *, with_tables: bool = False) -> Row:
    _check_content(content)
    problem = result.problem
    absent = set(FORMULAS) - problem.formulas.keys()
    settings = {
        **{name: value for name, value in problem.as_dict().items() if name not in absent},
        **({"solver": "true_levels"} if result.is_true else result.method.as_dict()),
        "levels": result.levels,
        **_functions(problem, with_tables=with_tables),
        **({"breakpoints": list(problem.breakpoints)} if problem.breakpoints else {}),
    }
    return {
        "format": f"dirac-clouds/{content}",
        "format_version": FORMAT_VERSION,
        "units": {"energy": checked_unit(units), "r": "bohr", "F and G": "bohr^-1/2"},
        "settings": settings,
        "warnings": list(result.warnings),
    }


def to_json(result: Result, content: str = "levels", units: str = "hartree") -> str:
    """A result as JSON, with all that it takes to solve it again.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.
    content : {"levels", "wavefunctions"}, default "levels"
        The second holds the levels too.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
        Of the energies. Radii are always in bohr, and F and G in bohr^-1/2.

    Returns
    -------
    str
        Formulas and tables are stored in it; a Python function is only noted.

    Raises
    ------
    SettingsError
        If `content` or `units` is none of those.

    Examples
    --------
    >>> from dirac_core import Problem, export, true_levels
    >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
    >>> import json
    >>> json.loads(export.to_json(result))["levels"][1]["state"]
    '2s1/2'
    """
    document = {**_header(result, content, units, with_tables=True), "levels": result.rows(units)}
    if content == "wavefunctions":
        rows = wavefunction_rows(result)
        document["wavefunctions"] = {key: [row[key] for row in rows] for key in rows[0]}
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _comments(header: Mapping[str, Any], prefix: str = "") -> Iterable[str]:
    for key, value in header.items():
        if isinstance(value, dict):
            yield from _comments(value, f"{key}.")
        else:
            # A formula needs its commas, and is read just as well with full-width ones.
            comma = "\N{FULLWIDTH COMMA}" if key in FORMULAS else ""
            for item in value if isinstance(value, list) else [value]:
                # No commas, so that a spreadsheet keeps each comment in one cell, as text.
                yield f"# {prefix}{key}: {'auto' if item is None else item}".replace(",", comma)


def _table(rows: Sequence[Row], more_columns: Iterable[str] = ()) -> str:
    text = io.StringIO()
    columns = rows[0] if rows else (*LEVEL_COLUMNS, *more_columns)
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def to_csv(result: Result, content: str = "levels", units: str = "hartree") -> str:
    """A result as CSV, after comment lines that hold the units and settings.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.
    content : {"levels", "wavefunctions"}, default "levels"
        The rows of `level_rows`, or those of `wavefunction_rows`.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
        Of the energies. Radii are always in bohr, and F and G in bohr^-1/2.

    Returns
    -------
    str
        For ``pandas.read_csv(path, comment="#")``.

    Raises
    ------
    SettingsError
        If `content` or `units` is none of those.

    Examples
    --------
    >>> from dirac_core import Problem, export, true_levels
    >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
    >>> export.to_csv(result).splitlines()[0]
    '# format: dirac-clouds/levels'
    """
    rows = wavefunction_rows(result) if content == "wavefunctions" else result.rows(units)
    comments = _comments(_header(result, content, units))
    return "".join(f"{line}\n" for line in comments) + _table(rows)


def to_spreadsheet(result: Result, content: str = "levels", units: str = "hartree") -> str:
    """A result as CSV that Excel and pandas open as it is.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.
    content : {"levels", "wavefunctions"}, default "levels"
        The rows of `level_rows`, or those of `wavefunction_rows`.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, default "hartree"
        Of the energies. Radii are always in bohr, and F and G in bohr^-1/2.

    Returns
    -------
    str
        It starts with the byte-order mark by which Excel knows UTF-8, and has no comment lines.

    Raises
    ------
    SettingsError
        If `content` or `units` is none of those.

    Examples
    --------
    >>> from dirac_core import Problem, export, true_levels
    >>> result = true_levels(Problem(Z=1, kappa=-1), levels=2)
    >>> export.to_spreadsheet(result).splitlines()[0].split(",")[-4:]
    ['units', 'problem', 'method', 'warnings']
    """
    _check_content(content)
    problem, solver = result.calls
    unstored = (f"{k}: {v}" for k, v in _functions(result.problem, with_tables=False).items())
    notes = {
        "units": checked_unit(units),
        "problem": "; ".join((problem, *unstored)),
        "method": solver,
        "warnings": " ".join(result.warnings),
    }
    if content == "wavefunctions":
        rows = wavefunction_rows(result)
        rows[0] |= notes | {"units": "r in bohr; F and G in bohr^-1/2"}
    else:
        rows = [row | notes for row in result.rows(units)]
    return "\ufeff" + _table(rows, notes)
