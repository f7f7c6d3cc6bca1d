"""The flags that describe a `Problem`, for every command that takes one."""

import argparse
import re
from collections.abc import Iterable, Sequence
from typing import Any

from dirac_core import Problem, SettingsError, Tabulated
from dirac_core.potentials.tables.unit_warnings import called
from dirac_core.reading.potential_meaning import CHOICES
from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import parse_value, value_text

_BREAKPOINT = Setting(name="breakpoints", default=0, label="", help="", limits=(1e-30, 1e9))
_TABLE_OPTIONS = {
    "columns": "The columns of r and of the potential, counted from 1 or by name, such as 2,3",
    "holds": "What the potential's column holds, where a charge means V = −charge/r",
    "r_unit": "The unit of r",
    "energy_unit": "The unit of the potential",
}
_NO_DEFAULT = ("Z", "kappa")
_UNIT_OPTIONS = ("r_unit", "energy_unit")


def _flags(name: str) -> list[str]:
    return list(dict.fromkeys([f"--{name}", f"--{name.replace('_', '-')}"]))


def add_setting_flags(
    parser: argparse.ArgumentParser, names: Iterable[str], required: Sequence[str] = ()
) -> None:
    for name in names:
        spec = SETTINGS[name]
        default = f" Default: {value_text(spec.default)}."
        if name in _NO_DEFAULT or (spec.kind is str and spec.default is None):
            default = ""
        allowed = spec.allowed()
        described = f"{spec.help} {allowed[:1].upper()}{allowed[1:]}.{default}".replace("%", "%%")
        parser.add_argument(*_flags(name), required=name in required, metavar="X", help=described)


def setting_values(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The checked values of those settings whose flags were given."""
    texts = {name: text for name in names if (text := getattr(arguments, name)) is not None}
    return {name: parse_value(SETTINGS[name], text) for name, text in texts.items()}


def add_problem_flags(
    parser: argparse.ArgumentParser, required: Sequence[str] = _NO_DEFAULT
) -> None:
    add_setting_flags(parser, Problem.specs(), required)
    described = "Radii in bohr at which a potential has a jump or a kink, separated by spaces."
    parser.add_argument("--breakpoints", nargs="+", default=[], metavar="R", help=described)
    tables = parser.add_argument_group(
        "potentials from tables",
        "Any option that is not given is taken from the file's header. If the header does not "
        "say, r is in bohr and V is in hartree. One file may serve for both V and S, and then the "
        "units given for V hold for S too.",
    )
    for prefix, role in (("", "V, added to −Z/r"), ("scalar_", "S, added to mc²")):
        described = f"A text file with columns of r and {role}."
        tables.add_argument(*_flags(f"{prefix}potential"), metavar="FILE", help=described)
        for option, described in _TABLE_OPTIONS.items():
            choices = f": {', '.join(CHOICES[option])}" if option in CHOICES else ""
            tables.add_argument(
                *_flags(prefix + option),
                nargs="+" if option == "columns" else None,
                metavar="X",
                help="The same for S." if prefix else f"{described}{choices}.",
            )


def _table_options(arguments: argparse.Namespace, prefix: str) -> dict[str, str]:
    given = {option: getattr(arguments, prefix + option) for option in _TABLE_OPTIONS}
    if given["columns"]:
        given["columns"] = ",".join(word.strip(",") for word in given["columns"])
    return {option: text for option, text in given.items() if text is not None}


def with_table_flags(message: str, prefix: str = "") -> str:
    """The message, and then the flags of the options of a table that it names."""
    prefix = "scalar_" if called("scalar_potential") in message else prefix
    named = [
        _flags(prefix + option)[-1]
        for option in _TABLE_OPTIONS
        if re.search(rf"{option}( =|:| names)|[Gg]ive\s+(the )?{option}", message)
    ]
    return f"{message} (Flags: {', '.join(named)}.)" if named else message


def _tables(arguments: argparse.Namespace) -> dict[str, Tabulated]:
    vector_path, scalar_path = arguments.potential, arguments.scalar_potential
    vector, scalar = _table_options(arguments, ""), _table_options(arguments, "scalar_")
    if vector_path is None and scalar_path is not None:  # the only file needs no prefix
        vector, scalar = {}, vector | scalar
    elif vector_path == scalar_path:
        scalar = {option: vector[option] for option in _UNIT_OPTIONS if option in vector} | scalar
    tables = {}
    for prefix, path, options in (("", vector_path, vector), ("scalar_", scalar_path, scalar)):
        if path is not None:
            # With no file for S, one that holds S too is refused, lest S be left out unawares.
            is_scalar = None if scalar_path is None else bool(prefix)
            try:
                tables[f"{prefix}potential"] = Tabulated.read(path, **options, scalar=is_scalar)
            except SettingsError as error:
                raise SettingsError(with_table_flags(str(error), prefix)) from error
        elif options:
            raise SettingsError(
                f"{_flags(prefix + min(options))[-1]} describes a table: give its file as "
                f"{_flags(prefix + 'potential')[-1]} FILE."
            )
    return tables


def problem_from(arguments: argparse.Namespace) -> Problem:
    # A comma among numbers that have points cannot be a decimal mark.
    radii = (re.split("," if "." in text else ";", text) for text in arguments.breakpoints)
    breakpoints = [parse_value(_BREAKPOINT, r) for each in radii for r in each if r]
    values: dict[str, Any] = setting_values(arguments, Problem.specs()) | _tables(arguments)
    return Problem(**values, breakpoints=breakpoints)
