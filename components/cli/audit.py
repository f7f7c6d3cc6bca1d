"""`dirac-clouds audit`."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from typing import Any

from dirac_core import SettingsError
from dirac_core.auditing.files import audit_contents, read_files
from dirac_core.auditing.report import Audit
from dirac_core.reading.orbitals import Content
from dirac_core.settings import Setting
from dirac_core.settings.parsing import parse_value
from dirac_core.units import ENERGY_CHOICES, LENGTH_CHOICES

from .problem_flags import add_problem_flags, problem_from

HELP = "judge the levels that your own solver has saved"
_EXIT_STATUS = {"clean": 0, "polluted": 1, "incomplete": 1, "inaccurate": 1, "undecided": 2}
_TOL = Setting(name="tol", default=None, label="", help="", limits=(1e-16, 0.999))
_G_SCALE = Setting(name="G_scale", default=None, label="", help="", limits=(-1e100, 1e100))
_SWITCHES = {
    "rest_energy": "The energies include mc².",
    "binding": "The energies are binding energies, positive for a bound level.",
    "divided_by_r": "The functions are F/r and G/r.",
    "swapped": "The small component comes first.",
}
# The keywords that messages name, where they are not plain words, and their flags.
_FLAGS = {
    r"(?<=with )use|use(?=:| \w+=)": "--use",
    r"(?<=[sS]tate )units|(?<=\()units|^units(?= =)": "--units",
    r"(?:(?<=energy, )|(?<=on )|^)r_unit": "--length-unit",
    "energies_file": "--energies",
    r"(?<=them with )kappa =": "--kappa",
    r"(?<=rest_energy or )binding": "--binding",
    r"(?<=, )swapped": "--swapped",
    **{name: f"--{name.replace('_', '-')}" for name in ("rest_energy", "divided_by_r", "G_scale")},
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "The exit status is 0 if the spectrum is clean; 1 if a level is spurious, skipped or less "
        "accurate than --tol; and 2 if there is no verdict. --Z and --kappa may be left out if the "
        "file states them, and then each of its κ is audited."
    )
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="an .npz file of energies, r, F and G; a table of r, F and G of each level, under a "
        "line '# energies: …'; a list of energies; or one of our exports. Several files are "
        "audited together, as one spectrum",
    )
    parser.add_argument("--energies", metavar="FILE", help="a second file, with the energies")
    parser.add_argument(
        "--use",
        nargs="+",
        default=[],
        metavar="ROLE=X",
        help="which column or array holds r, F, G, energies, kappa or r_G, by number from 1 or by "
        "name, as in r=2 F=5 G=6; several as F=2,4 or F=2-5; or none",
    )
    parser.add_argument("--tol", default="", metavar="X", help="the largest relative error allowed")
    parser.add_argument("--json", action="store_true", help="print JSON, in hartree")
    stated = parser.add_argument_group("conventions of FILE", "What is not stated is detected.")
    stated.add_argument("--units", metavar="X", help=f"Of energy: {', '.join(ENERGY_CHOICES)}.")
    stated.add_argument("--length-unit", metavar="X", help=f"Of r: {', '.join(LENGTH_CHOICES)}.")
    for name, described in _SWITCHES.items():
        flag = f"--{name.replace('_', '-')}"
        stated.add_argument(flag, action=argparse.BooleanOptionalAction, help=described)
    described = "The factor that turns its G into ours: -1 for the opposite sign."
    stated.add_argument("--G-scale", default="", metavar="X", help=described)
    add_problem_flags(parser, required=())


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
    tol = parse_value(_TOL, arguments.tol)
    return {"units": units, "r_unit": r_unit, "G_scale": scale, "tol": tol, **switches}


def _with_flags(text: str) -> str:
    """An account of a file, which quotes its names, stays as it is."""
    lines = text.split("\n")
    for keyword, flag in _FLAGS.items():
        pattern = re.compile(rf"(?<![\w/.-])(?:{keyword})(?![\w/])(?!\.\w)")
        lines = [x if x.startswith(("Read ", " ")) else pattern.sub(flag, x) for x in lines]
    return "\n".join(lines)


def _as_json(reports: Sequence[Audit]) -> str:
    documents = [{"units": "hartree", **each.summary, "levels": each.rows()} for each in reports]
    document = documents if documents[1:] else documents[0]
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _given_or_stated(flag: str, given: str | None, stated: Sequence[float]) -> list[str]:
    if given is None and (not stated or (flag == "Z" and stated[1:])):
        raise SettingsError(f"--{flag} is required, since the file does not state it.")
    return [f"{value:g}" for value in stated] if given is None else [given]


def _reports(arguments: argparse.Namespace, contents: Sequence[Content]) -> list[Audit]:
    conventions, reports = _conventions(arguments), []
    charges = {content.stated["Z"] for content in contents if "Z" in content.stated}
    (Z,) = _given_or_stated("Z", arguments.Z, list(charges))
    kappas = dict.fromkeys(kappa for content in contents for kappa in content.kappas)
    for kappa in _given_or_stated("kappa", arguments.kappa, list(kappas)):
        problem = problem_from(argparse.Namespace(**vars(arguments) | {"Z": Z, "kappa": kappa}))
        try:
            reports.append(audit_contents(problem, contents, **conventions)[0])
        except SettingsError as error:
            raise SettingsError(_with_flags(str(error))) from error
    return reports


def _run(arguments: argparse.Namespace) -> int:
    try:
        use = " ".join(arguments.use) or None
        contents = read_files(arguments.files, energies_file=arguments.energies, use=use)
        if questions := [content.question for content in contents if content.question]:
            raise SettingsError(questions[0])
    except SettingsError as error:
        raise SettingsError(_with_flags(str(error))) from error
    reports = _reports(arguments, contents)
    text = "\n".join(_with_flags(report.to_text()) for report in reports)
    print(_as_json(reports) if arguments.json else text, end="")
    for report in reports:
        if report.outcome == "undecided":
            print(f"dirac-clouds: {_with_flags(str(report.findings[0]))}", file=sys.stderr)
    statuses = {_EXIT_STATUS[report.outcome] for report in reports}
    return 1 if 1 in statuses else max(statuses)


def run(arguments: argparse.Namespace) -> int:
    """Python would end a crash with the status 1, which here is a verdict."""
    try:
        return _run(arguments)
    except (SettingsError, BrokenPipeError):
        raise
    except MemoryError:
        raise SettingsError(
            "There is too little memory for this audit. Leave out the continua, or some radii."
        ) from None
    except Exception as error:
        raise SettingsError(
            f"There is no verdict, because of a fault in this program: {error!r}"
        ) from error
