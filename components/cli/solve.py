"""`dirac-clouds solve`."""

import argparse
import sys

from dirac_core import Method, SettingsError, solve
from dirac_core.export import to_csv, to_json
from dirac_core.physics.constants import ENERGY_UNITS
from dirac_core.settings import LEVELS, SETTINGS, TOL, Setting
from dirac_core.settings.parsing import parse_value, split_settings, value_text

from .reports import solve_report

HELP = "solve one problem"
_UNITS = Setting(name="units", default="hartree", label="", help="", choices=ENERGY_UNITS)


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "With no flag of the method, such as --n, the solver picks one to meet --tol."
    )
    for name, spec in SETTINGS.items():
        required = name in ("Z", "kappa")
        default = "" if required else f" Default: {value_text(spec.default)}."
        flags = dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"])
        described = f"{spec.help} {spec.allowed().capitalize()}.{default}"
        parser.add_argument(*flags, required=required, metavar="X", help=described)
    parser.add_argument("--units", default=_UNITS.default, help=_UNITS.allowed())
    output = parser.add_mutually_exclusive_group()
    output.add_argument(
        "--json", action="store_const", const=to_json, dest="writer", help="print JSON"
    )
    output.add_argument(
        "--csv", action="store_const", const=to_csv, dest="writer", help="print CSV"
    )


def run(arguments: argparse.Namespace) -> None:
    texts = {name: getattr(arguments, name) for name in SETTINGS}
    values = {name: parse_value(SETTINGS[name], t) for name, t in texts.items() if t is not None}
    units = parse_value(_UNITS, arguments.units)
    problem, method = split_settings(values)
    given = values.keys() & Method.specs().keys()
    if given and "tol" in values:
        raise SettingsError(
            f"--tol lets the solver pick the method, so it cannot go with --{min(given)}. "
            "Leave out one or the other."
        )
    result = solve(
        problem,
        method if given else None,
        levels=values.get("levels", LEVELS.default),
        tol=values.get("tol", TOL.default),
    )
    write = arguments.writer
    print(write(result, "levels", units) if write else solve_report(result, units), end="")
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
