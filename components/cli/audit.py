"""`dirac-clouds audit`."""

import argparse
import json
import sys
from typing import Any

from dirac_core.auditing import audit_file
from dirac_core.auditing.report import Audit
from dirac_core.settings import Setting
from dirac_core.settings.parsing import parse_value
from dirac_core.units import ENERGY_CHOICES, LENGTH_CHOICES

from .problem_flags import add_problem_flags, problem_from

HELP = "judge the levels that your own solver has saved"
_EXIT_STATUS = {"clean": 0, "polluted": 1, "undecided": 2}
_G_SCALE = Setting(name="G_scale", default=None, label="", help="", limits=(-1e100, 1e100))
_SWITCHES = {
    "rest_energy": "The energies include mc².",
    "binding": "The energies are binding energies, positive for a bound level.",
    "divided_by_r": "The functions are F/r and G/r.",
    "swapped": "The small component comes first.",
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "The exit status is 0 if the spectrum is clean, 1 if a level is surplus or skipped, and 2 "
        "if the input is bad or does not fit the problem."
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="an .npz file of energies, r, F and G; a table of r, F and G of each level, under a "
        "line '# energies: …'; a list of energies; or one of our exports",
    )
    parser.add_argument("--energies", metavar="FILE", help="a second file, with the energies")
    parser.add_argument("--json", action="store_true", help="print JSON")
    stated = parser.add_argument_group("conventions of FILE", "What is not stated is detected.")
    stated.add_argument("--units", metavar="X", help=f"Of energy: {', '.join(ENERGY_CHOICES)}.")
    stated.add_argument("--length-unit", metavar="X", help=f"Of r: {', '.join(LENGTH_CHOICES)}.")
    for name, described in _SWITCHES.items():
        flag = f"--{name.replace('_', '-')}"
        stated.add_argument(flag, action=argparse.BooleanOptionalAction, help=described)
    described = "The factor that turns its G into ours: -1 for the opposite sign."
    stated.add_argument("--G-scale", default="", metavar="X", help=described)
    add_problem_flags(parser)


def _conventions(arguments: argparse.Namespace) -> dict[str, Any]:
    units, r_unit = arguments.units, arguments.length_unit
    if arguments.potential is None and arguments.scalar_potential is None:
        # With no table of a potential, its flags for units can only mean FILE.
        if units is None:
            units, arguments.energy_unit = arguments.energy_unit, None
        if r_unit is None:
            r_unit, arguments.r_unit = arguments.r_unit, None
    switches = {name: getattr(arguments, name) for name in _SWITCHES}
    scale = parse_value(_G_SCALE, arguments.G_scale)
    return {"units": units, "r_unit": r_unit, "G_scale": scale, **switches}


def _as_json(report: Audit) -> str:
    document = {"units": "hartree", **report.summary, "levels": report.rows()}
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def run(arguments: argparse.Namespace) -> int:
    conventions = _conventions(arguments)
    problem = problem_from(arguments)
    report = audit_file(problem, arguments.file, energies_file=arguments.energies, **conventions)
    print(_as_json(report) if arguments.json else report.to_text(), end="")
    if report.outcome == "undecided":
        print(f"dirac-clouds: {report.findings[0].text}", file=sys.stderr)
    return _EXIT_STATUS[report.outcome]
