"""Which columns of a file are r and the potential, and what they are taken to hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

import numpy as np

from ..errors import SettingsError
from .potential_meaning import (
    CHOICES,
    HOLDS,
    SCALAR,
    VECTOR,
    Meaning,
    are_names,
    held,
    hints,
    is_lone_name,
    is_radius,
    stated,
    unknown_units,
)
from .text_table import TextTable

Columns = Sequence[int | str] | str

_LONGEST = 300  # characters of a header's line that are searched for hints


class Layout(NamedTuple):
    columns: tuple[int, int]  # from 0
    options: dict[str, str]  # those given, and those that the header settles
    warnings: tuple[str, ...]  # where the header suggests another meaning


def _check_has_radii(table: TextTable) -> None:
    """Refuse one quantity that runs on from line to line: read across, it is as smooth as down."""
    values = table.values[:, table.numeric]
    values = values[np.isfinite(values).all(axis=1)]
    if values.shape[1] < 2:
        raise SettingsError(
            f"{table.name} has one column of numbers, and needs two: r and V. With decimal commas, "
            "part the columns by a semicolon or a tab."
        )
    if values.shape[1] > 2 and len(values) > 3 and not any(map(is_radius, table.names)):
        across, down = np.abs(np.diff(values.ravel())), np.abs(np.diff(values, axis=0))
        if across.sum() < 2 * down.sum(axis=0).max():
            raise SettingsError(
                f"{table.name} seems to hold values alone, {values.shape[1]} on a line, with no "
                "radii. Rebuild r from the grid of the code that wrote it, and save r and V as two "
                "columns; if they are in rydbergs, give energy_unit = Ry."
            )


def _given_columns(table: TextTable, columns: Columns) -> tuple[int, int]:
    keys: object = columns
    if isinstance(columns, str):
        parts = re.split("[,;]", columns) if re.search("[,;]", columns) else columns.split()
        keys = [int(part) if re.fullmatch(r"\s*\d{1,9}\s*", part) else part for part in parts]
    if isinstance(keys, tuple | list | range | np.ndarray) and np.iterable(keys) and len(keys) == 2:
        first, second = map(table.index, keys)
        if first != second:
            return first, second
    raise SettingsError(
        f"columns = {repr(columns)[:40]} cannot be used: give two different columns, that of r "
        "first, by their numbers from 1 or by their names, such as 2, 3."
    )


def _found_columns(table: TextTable, *, scalar: bool | None) -> tuple[int, int]:
    names = [name[:80] for name in table.names]
    radii = [k for k, name in enumerate(names) if is_radius(name)]
    # Beside other columns, one called Z may be the nucleus alone, so no charge is picked.
    of_V, of_S = (
        [k for k, name in enumerate(names) if held(name, symbol) in ("V", "rV")]
        for symbol in (VECTOR, SCALAR)
    )
    wanted = of_V + of_S if scalar is None and of_V else of_S if scalar else of_V
    if len(radii) == len(wanted) == 1:
        return radii[0], wanted[0]
    table.check_for_mangled_numbers()
    if table.values.shape[1] == 2 or len(table.numeric) == 2:
        first, second = table.numeric if len(table.numeric) == 2 else (0, 1)
        return (second, first) if radii == [second] else (first, second)
    _check_has_radii(table)
    named = f" ({', '.join(names)[:200]})" if names else ""
    doubt = f"no header says beyond doubt which are r and {'S' if scalar else 'V'}"
    if scalar is None and of_V and of_S:
        doubt = "V and S must each be read by itself"
    raise SettingsError(
        f"{table.name} has {len(table.numeric)} columns of numbers{named}, and {doubt}. Give "
        "columns, such as 2, 3, counted from 1 or by name."
    )


def _names(table: TextTable, pair: tuple[int, int]) -> tuple[str, str]:
    """Of the two columns; empty where the header cannot be told from a title."""
    r_name, name = (table.names[k][:80] if k < len(table.names) else "" for k in pair)
    is_wide = len(table.numeric) > 2
    if are_names(r_name, name) or (is_wide and held(name)):
        return r_name, name
    lines = [] if is_wide else [text for _, text in table.heading if len(text) < 80]
    return "", next(filter(is_lone_name, reversed(lines)), "")


def _suggested(table: TextTable, options: dict[str, str]) -> Iterator[str]:
    """Where a title or a comment speaks of a meaning that nothing else settles."""
    assumed = {
        option: value for option, value in asdict(Meaning()).items() if option not in options
    }
    has_other_names = len(table.numeric) > 2 and any(map(is_radius, table.names))
    for at, text in reversed(table.heading):
        if has_other_names and all(name in text for name in table.names):
            continue  # the names of the other columns are no hints
        for option, meant, said in hints(text[:_LONGEST]):
            if assumed.get(option, meant) != meant:
                cure = f"give {option} = {meant}" if meant in CHOICES[option] else "convert them"
                read_as = f"{option} = {assumed.pop(option)}"
                yield (
                    f"Line {at} of {table.name} says {said}, but it was read with {read_as}. If "
                    f"the line speaks of the columns, {cure}; if not, give {read_as}."
                )


def layout(
    table: TextTable, columns: Columns | None, given: dict[str, str], *, scalar: bool | None
) -> Layout:
    """Options that are `given` come first, then the columns' names, then bohr and hartree."""
    pair = (
        _found_columns(table, scalar=scalar) if columns is None else _given_columns(table, columns)
    )
    names = _names(table, pair)
    named, warnings = stated(*names), []
    for option, word in named.items():
        if option not in given and word not in CHOICES[option]:
            raise SettingsError(
                f"{table.name}: the header says {word}, but {option} must be one of "
                f"{', '.join(CHOICES[option])}. Choose other columns, convert these, or give "
                f"{option} if the header misleads."
            )
        if word in CHOICES[option] and given.get(option, word) != word:
            warnings.append(
                f"The header of {table.name} says {HOLDS.get(word, word)}, but it was read with "
                f"{option} = {given[option]}, as given. Leave {option} out to follow the header."
            )
    options = named | given
    warnings += [
        f"The header of {table.name} says {word}, which is no known unit, so it was read with "
        f"{option} = {getattr(Meaning(), option)}. Give {option} to settle it."
        for option, word in unknown_units(*names)
        if option not in options
    ]
    if options.get("holds") == "charge" and options.get("energy_unit", "hartree") != "hartree":
        raise SettingsError(
            f"{table.name}: a charge counts protons, so it cannot be in {options['energy_unit']}. "
            "For r times an energy, give holds = rV; for a charge, energy_unit = hartree."
        )
    return Layout(pair, options, (*warnings, *_suggested(table, options)))
