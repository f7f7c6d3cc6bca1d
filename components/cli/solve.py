"""`dirac-clouds solve`."""

import argparse
import sys
from typing import Any

from dirac_core import Method, Problem, Result, SettingsError, solve, true_levels
from dirac_core.export import to_csv, to_json, to_spreadsheet
from dirac_core.potentials.tables.unit_warnings import SYMBOLS, tables_among
from dirac_core.settings import SETTINGS, UNITS
from dirac_core.units import checked_unit

from .problem_flags import (
    add_problem_flags,
    add_setting_flags,
    problem_from,
    setting_values,
    with_table_flags,
)

HELP = "solve one problem"
_SOLVER_SETTINGS = [name for name in SETTINGS if name not in Problem.specs()]
_WRITERS = {
    "--json": (to_json, "print JSON"),
    "--csv": (to_csv, "print CSV, after comment lines that hold the settings"),
    "--spreadsheet": (to_spreadsheet, "print CSV that Excel and pandas.read_csv open as it is"),
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "If no setting of the method, such as --n, is given, the solver picks a method that meets "
        "--tol."
    )
    parser.add_argument(
        "--true-levels",
        "--true",
        action="store_true",
        help="give the true levels, by the min-max principle; --levels may then be all",
    )
    add_problem_flags(parser)
    add_setting_flags(parser, _SOLVER_SETTINGS)
    parser.add_argument("--units", default=UNITS.default, help=UNITS.allowed())
    output = parser.add_mutually_exclusive_group()
    for flag, (writer, described) in _WRITERS.items():
        output.add_argument(flag, action="store_const", const=writer, dest="writer", help=described)


def _values(arguments: argparse.Namespace) -> dict[str, Any]:
    if (arguments.levels or "").strip().lower() != "all":
        return setting_values(arguments, _SOLVER_SETTINGS)
    if not arguments.true_levels:
        raise SettingsError("--levels all needs --true-levels. Add it, or give a number.")
    others = [name for name in _SOLVER_SETTINGS if name != "levels"]
    return setting_values(arguments, others) | {"levels": "all"}


def _solve(problem: Problem, values: dict[str, Any], *, is_true: bool) -> Result:
    given = {name: values[name] for name in Method.specs() if name in values}
    if given and (is_true or "tol" in values):
        flag = (
            "--true-levels needs no method" if is_true else "--tol lets the solver pick the method"
        )
        raise SettingsError(
            f"{flag}, so it cannot go with --{min(given)}. Leave out one or the other."
        )
    options = {name: values[name] for name in ("levels", "tol") if name in values}
    if is_true:
        return true_levels(problem, **options)
    return solve(problem, Method(**given) if given else None, **options)


def run(arguments: argparse.Namespace) -> None:
    units = checked_unit(arguments.units)
    problem = problem_from(arguments)
    try:
        result = _solve(problem, _values(arguments), is_true=arguments.true_levels)
    except SettingsError as error:
        raise SettingsError(with_table_flags(str(error))) from error
    write = arguments.writer
    print(write(result, "levels", units) if write else result.to_text(units), end="")
    for setting, table in () if write else tables_among(problem.functions):
        print(f"{SYMBOLS[setting]} is from {table.reading}")
    for warning in result.warnings:
        print(f"warning: {with_table_flags(warning)}", file=sys.stderr)
