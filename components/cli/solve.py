"""`dirac-clouds solve`."""

import argparse
import re
import sys
from typing import Any

from dirac_core import Method, Result, SettingsError, Tabulated, solve, true_levels
from dirac_core.export import to_csv, to_json, to_spreadsheet
from dirac_core.settings import SETTINGS, UNITS, Setting
from dirac_core.settings.parsing import parse_value, split_settings, value_text
from dirac_core.settings.problem import FUNCTIONS

from .reports import solve_report

HELP = "solve one problem"
_BREAKPOINT = Setting(name="breakpoints", default=0, label="", help="", limits=(1e-30, 1e9))
_WRITERS = {
    "--json": (to_json, "print JSON"),
    "--csv": (to_csv, "print CSV, after comment lines that hold the settings"),
    "--spreadsheet": (to_spreadsheet, "print CSV that Excel and pandas.read_csv open as it is"),
}


def _flags(name: str) -> list[str]:
    return list(dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"]))


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "With no flag of the method, such as --n, the solver picks one to meet --tol."
    )
    parser.add_argument(
        "--true-levels",
        "--true",
        action="store_true",
        help="give the true levels, by the min-max principle; --levels may then be all",
    )
    for name, spec in SETTINGS.items():
        required = name in ("Z", "kappa")
        default = "" if required else f" Default: {value_text(spec.default)}."
        described = f"{spec.help} {spec.allowed().capitalize()}.{default}".replace("%", "%%")
        parser.add_argument(*_flags(name), required=required, metavar="X", help=described)
    for name, role in zip(FUNCTIONS, ("V, added to −Z/r", "S, added to mc²"), strict=True):
        described = f"A text file of two columns: r in bohr and, in hartree, {role}."
        parser.add_argument(*_flags(name), metavar="FILE", help=described)
    described = "Radii in bohr at which a potential has a jump or a kink, parted by spaces."
    parser.add_argument("--breakpoints", nargs="+", default=[], metavar="R", help=described)
    parser.add_argument("--units", default=UNITS.default, help=UNITS.allowed())
    output = parser.add_mutually_exclusive_group()
    for flag, (writer, described) in _WRITERS.items():
        output.add_argument(flag, action="store_const", const=writer, dest="writer", help=described)


def _values(arguments: argparse.Namespace) -> dict[str, Any]:
    texts = {name: text for name in SETTINGS if (text := getattr(arguments, name)) is not None}
    values: dict[str, Any] = {}
    if texts.get("levels", "").strip().lower() == "all":
        if not arguments.true_levels:
            raise SettingsError("--levels all needs --true-levels. Add it, or give a number.")
        values["levels"] = texts.pop("levels").strip().lower()
    values |= {name: parse_value(SETTINGS[name], text) for name, text in texts.items()}
    for name in FUNCTIONS:
        if (path := getattr(arguments, name)) is not None:
            values[name] = Tabulated.read(path)
    # A comma among numbers that have points cannot be a decimal mark.
    radii = (re.split("," if "." in text else ";", text) for text in arguments.breakpoints)
    values["breakpoints"] = [parse_value(_BREAKPOINT, r) for each in radii for r in each if r]
    return values


def _solve(values: dict[str, Any], *, is_true: bool) -> Result:
    problem, method = split_settings(values)
    given = values.keys() & Method.specs().keys()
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
    return solve(problem, method if given else None, **options)


def run(arguments: argparse.Namespace) -> None:
    units = parse_value(UNITS, arguments.units)
    result = _solve(_values(arguments), is_true=arguments.true_levels)
    write = arguments.writer
    print(write(result, "levels", units) if write else solve_report(result, units), end="")
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
