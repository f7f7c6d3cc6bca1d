"""Results as JSON, CSV and Python. The formats are described in docs/formats.md."""

import csv
import io
import json
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .physics.constants import ENERGY_UNITS
from .result import Result
from .settings import LEVELS, Method, Problem

FORMAT_VERSION = 1

Row = dict[str, Any]


def level_rows(result: Result, units: str = "hartree") -> list[Row]:
    """One row for each eigenvalue. What does not apply to a level is None."""
    factor, errors, estimates = ENERGY_UNITS[units], result.errors, result.error_estimates
    rows = []
    for i, (value, judgement) in enumerate(zip(result.eigenvalues, result.judgements, strict=True)):
        true = judgement.true_index
        rows.append(
            {
                "level": i + 1,
                "state": result.names[i],
                "energy": float(value.real * factor),
                "imaginary_part": float(value.imag * factor),
                "reference": None if true is None else result.truth[true].energy * factor,
                "relative_error": None if true is None else errors[true],
                "error_estimate": None if estimates is None else float(estimates[i]),
                "verdict": judgement.verdict,
                "evidence": judgement.evidence,
            }
        )
    return rows


def wavefunction_rows(result: Result) -> list[Row]:
    """F and G of every level, at the nodes and halfway between them."""
    nodes = result.nodes
    r = np.sort(np.r_[nodes, (nodes[:-1] + nodes[1:]) / 2])
    columns = {"r": r}
    for i, name in enumerate(result.names):
        label = f"{i + 1}_{name or result.verdicts[i]}"
        columns[f"F_{label}"], columns[f"G_{label}"] = result.wavefunction(i, r)
    table = np.column_stack(list(columns.values())).tolist()
    return [dict(zip(columns, row, strict=True)) for row in table]


def _settings(result: Result) -> Row:
    settings = {**result.problem.as_dict(), **result.method.as_dict(), "levels": result.levels}
    if result.problem.potential is not None:
        settings["potential"] = "a Python function, not stored"
    return settings


def _header(result: Result, content: str, units: str) -> Row:
    return {
        "format": f"dirac-clouds/{content}",
        "format_version": FORMAT_VERSION,
        "units": {"energy": units, "r": "bohr", "F and G": "bohr^-1/2"},
        "settings": _settings(result),
        "warnings": list(result.warnings),
    }


def to_json(result: Result, content: str = "levels", units: str = "hartree") -> str:
    """`content` is "levels" or "wavefunctions"; the second holds the levels too."""
    document = {**_header(result, content, units), "levels": level_rows(result, units)}
    if content == "wavefunctions":
        rows = wavefunction_rows(result)
        document["wavefunctions"] = {key: [row[key] for row in rows] for key in rows[0]}
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _comments(header: Mapping[str, Any], prefix: str = "") -> Iterable[str]:
    for key, value in header.items():
        if isinstance(value, dict):
            yield from _comments(value, f"{key}.")
        else:
            for item in value if isinstance(value, list) else [value]:
                # No commas, so that a spreadsheet keeps each comment in one cell, as text.
                yield f"# {prefix}{key}: {'auto' if item is None else item}".replace(",", "")


def to_csv(result: Result, content: str = "levels", units: str = "hartree") -> str:
    """The rows, after comment lines that start with # and hold the units and settings."""
    rows = wavefunction_rows(result) if content == "wavefunctions" else level_rows(result, units)
    text = io.StringIO()
    text.writelines(f"{line}\n" for line in _comments(_header(result, content, units)))
    writer = csv.DictWriter(text, rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def as_code(settings: Problem | Method) -> str:
    """The call that builds these settings, with defaults left out."""
    specs = settings.specs()
    changed = (
        f"{name}={json.dumps(value)}"
        for name, value in settings.as_dict().items()
        if value != specs[name].default
    )
    return f"{type(settings).__name__}({', '.join(changed)})"


def to_python(problem: Problem, methods: Mapping[str, Method], levels: int = LEVELS.default) -> str:
    """A script that solves the problem with each method, into the variable named by its key."""
    lines = ["from dirac_core import Method, Problem, solve", "", f"problem = {as_code(problem)}"]
    for variable, method in methods.items():
        lines.append(f"{variable} = solve(problem, {as_code(method)}, levels={levels})")
    lines.extend(f"print({variable}.energies, {variable}.verdicts)" for variable in methods)
    return "\n".join(lines) + "\n"
