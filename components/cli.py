"""The `dirac-clouds` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from dirac_core import Method, SettingsError, solve
from dirac_core.export import to_csv, to_json
from dirac_core.physics.constants import ENERGY_UNITS
from dirac_core.quadrature import INTEGRATIONS
from dirac_core.settings import LEVELS, SETTINGS, TOL, Setting
from dirac_core.settings.parsing import parse_value, split_settings, value_text
from dirac_core.studies import paper

from .reports import paper_report, solve_report

_PORT = Setting(name="port", default=5006, label="", help="", kind=int, limits=(1, 65535))
_UNITS = Setting(name="units", default="hartree", label="", help="", choices=ENERGY_UNITS)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        # Let -1e-5 and -2,0 be values, as -2 already is.
        self._negative_number_matcher = re.compile(r"-[\d.]")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {' '.join(message.split())} (see --help)\n")


def _parser() -> _Parser:
    parser = _Parser(prog="dirac-clouds", description="The radial Dirac equation by hp-clouds.")
    commands = parser.add_subparsers(dest="command", required=True, parser_class=_Parser)

    serve = commands.add_parser("serve", help="serve the dashboard")
    serve.add_argument("--address", default="127.0.0.1", help="default: this machine only")
    serve.add_argument("--port", default=str(_PORT.default), help="default: %(default)s")
    serve.add_argument("--prefix", default="", help="a path to serve under, such as /dirac")
    serve.add_argument(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a name by which browsers reach the server; may be repeated",
    )

    solving = commands.add_parser(
        "solve",
        help="solve one problem",
        description="With no flag of the method, such as --n, the solver picks one to meet --tol.",
    )
    for name, spec in SETTINGS.items():
        required = name in ("Z", "kappa")
        default = "" if required else f" Default: {value_text(spec.default)}."
        flags = dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"])
        described = f"{spec.help} {spec.allowed().capitalize()}.{default}"
        solving.add_argument(*flags, required=required, metavar="X", help=described)
    solving.add_argument("--units", default=_UNITS.default, help=_UNITS.allowed())
    output = solving.add_mutually_exclusive_group()
    output.add_argument(
        "--json", action="store_const", const=to_json, dest="writer", help="print JSON"
    )
    output.add_argument(
        "--csv", action="store_const", const=to_csv, dest="writer", help="print CSV"
    )

    tables = commands.add_parser("paper", help="recompute the paper's tables")
    tables.add_argument("--table", type=int, choices=paper.TABLES, action="append")
    tables.add_argument("--integration", default="gauss", help=" or ".join(INTEGRATIONS))
    return parser


def _serve(arguments: argparse.Namespace) -> None:
    port = parse_value(_PORT, arguments.port)
    from .server import serve  # Panel takes a second to import, which `solve` need not pay

    try:
        serve(arguments.address, port, arguments.prefix, arguments.allow_websocket_origin)
    except (OSError, ValueError) as error:
        raise SettingsError(
            f"cannot serve on {arguments.address}:{port}: {error}. "
            "Check --port, --address and --allow-websocket-origin."
        ) from error


def _solve(arguments: argparse.Namespace) -> None:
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


def _paper(arguments: argparse.Namespace) -> None:
    integration = parse_value(SETTINGS["integration"], arguments.integration)
    columns = [
        (index, column)
        for number in arguments.table or paper.TABLES
        for index, column in enumerate(paper.columns(number))
    ]
    for done, (index, column) in enumerate(columns, start=1):
        print(f"[{done}/{len(columns)}] Table {column.table}, {column.heading}", file=sys.stderr)
        ends = paper.spectrum_ends(integration) if column.spectrum_parts else {}
        print(
            paper_report(column, paper.recompute(column.table, index, integration), ends),
            flush=True,
        )


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")  # reports hold κ and λ
    try:
        {"serve": _serve, "solve": _solve, "paper": _paper}[arguments.command](arguments)
    except SettingsError as error:
        print(f"dirac-clouds: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
