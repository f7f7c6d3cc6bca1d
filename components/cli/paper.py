"""`dirac-clouds paper`."""

import argparse
import sys

from dirac_core.basis.quadrature import INTEGRATIONS
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value
from dirac_core.studies.paper_checks.tables import TABLES, columns, recompute, spectrum_ends

from .reports import paper_report

HELP = "recompute the paper's tables"


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--table", type=int, choices=TABLES, action="append")
    parser.add_argument("--integration", default="gauss", help=" or ".join(INTEGRATIONS))


def run(arguments: argparse.Namespace) -> None:
    integration = parse_value(SETTINGS["integration"], arguments.integration)
    chosen = [
        (index, column)
        for number in arguments.table or TABLES
        for index, column in enumerate(columns(number))
    ]
    for done, (index, column) in enumerate(chosen, start=1):
        print(f"[{done}/{len(chosen)}] Table {column.table}, {column.heading}", file=sys.stderr)
        ends = spectrum_ends(integration) if column.spectrum_parts else {}
        print(
            paper_report(column, recompute(column.table, index, integration), ends),
            flush=True,
        )
