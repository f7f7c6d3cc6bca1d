"""Find the energies, the radii and the functions among the columns and comments of a text table."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..units import ENERGY_CHOICES, spelled_unit
from .orbital_arrays import ENERGY, SavedArrays
from .text_cells import cells_and_numbers, number
from .text_table import RADIUS, TextTable

_LABEL = rf"(?<![\w.])(?:{ENERGY})(?:_?\d+|_[a-z]+)?(?:\s*[(\[][^)\]]{{0,20}}[)\]]| in [a-z]+)?"
_NAMED = re.compile(rf"{_LABEL}$", re.I)
_LIST = re.compile(rf"{_LABEL}(?![a-z])[\s:=,;\"\[(]*(.*)", re.I)
_ASSIGNED = re.compile(rf"{_LABEL}\s*[=:]\s*([+-]?[\d.,]*\d(?:[ed][+-]?\d+)?)", re.I)
_UNIT = re.compile(
    rf"(?<![a-z])(?:{ENERGY})(?:\s?[(\[]([^)\]]{{1,12}})[)\]]|(?: in |: )(mc2|[a-z.]{{2,12}}))",
    re.I,
)
_COUNTER = re.compile(r"(i|j|k|n|index|level|state|kappa|κ)$", re.I)
_HEADING = 50  # lines
_HOW = "Give the columns r, F and G of each level, under a line such as '# energies: -0.5 -0.125'."


def named_unit(lines: Sequence[str]) -> str | None:
    """The unit of energy, if the first lines name just one, as in "E (eV)"."""
    found = (match for line in lines[:_HEADING] for match in _UNIT.finditer(line[:1000]))
    units = {spelled_unit(match[1] or match[2], ENERGY_CHOICES) for match in found} - {None}
    return units.pop() if len(units) == 1 else None


def _numbers(text: str) -> list[float]:
    """Those of a line that holds nothing else."""
    cells, values = cells_and_numbers(re.sub(r"^[\s#!%/\"]+|[\[\]()]", " ", text))
    values = [value for cell, value in zip(cells, values, strict=True) if cell]
    return values if values and not np.isnan(values).any() else []


def _energies_in_comments(comments: Sequence[str]) -> list[float]:
    """From lines such as "# energies: -0.5 -0.125", which may run on, or "level 1, E = -0.5"."""
    energies: list[float] = []
    is_open = False
    for text in comments:
        bare, label = _numbers(text), _LIST.search(text)
        listed = bare if is_open and bare else _numbers(label[1]) if label else []
        is_open = bool(listed) or bool(label and not label[1])
        energies += listed or [number(found) for found in _ASSIGNED.findall(text)]
    return energies


def _once(energies: Sequence[float]) -> list[float]:
    """Energies that head the columns stand once for F and once for G."""
    half = len(energies) // 2
    for first, second in ((energies[::2], energies[1::2]), (energies[:half], energies[half:])):
        if list(first) == list(second):
            return list(first)
    return list(energies)


def _energies_above(table: TextTable, comments: Sequence[str], columns: int) -> list[float] | None:
    """For so many columns of functions."""
    found = _energies_in_comments(comments)
    if not found:  # a line of bare numbers, perhaps after the r that heads the first column
        lines = (_numbers(re.sub(r"^\W*r\b", "", text)) for text in comments)
        fitting = (line for line in lines if columns in (len(line), 2 * len(line)))
        found = next((line for line in fitting if not all(map(float.is_integer, line))), [])
    if len(found) == columns:
        return _once(found)
    if found and 2 * len(found) != columns:
        raise SettingsError(
            f"{table.name} gives {len(found)} energies for {columns} columns of functions. {_HOW}"
        )
    return found or None


def _counts(table: TextTable, column: int) -> bool:
    """Whether a column only numbers the rows, or holds a quantum number."""
    if table.names[column:] and table.names[column]:  # pandas gives its index no name
        return bool(_COUNTER.match(table.names[column]))
    values = table.values[:, column]
    return bool(np.all(values == np.rint(values)) and values.any())


def _named(table: TextTable, pattern: re.Pattern[str]) -> int | None:
    names = table.names[: table.values.shape[1]]
    return next((i for i, name in enumerate(names) if pattern.match(name)), None)


def _energies_alone(table: TextTable, column: int, kappa: int) -> SavedArrays:
    for at, text in table.heading[-1:]:  # a damaged first row can pass for a title
        starts_as_row = not np.isnan(cells_and_numbers(text)[1][:1]).all()
        if starts_as_row and not re.fullmatch(r"[\d\s]+", text):
            raise SettingsError(
                f"{table.name}, line {at} holds no energy. Mend it, or start the line with # if it "
                "is a remark."
            )
    energies, of_kappa = table.column(column), _named(table, re.compile("(kappa|κ)$", re.I))
    if of_kappa is None:
        return SavedArrays(energies)
    is_own = table.column(of_kappa) == kappa
    if not is_own.any():
        raise SettingsError(f"{table.name} has no row with kappa = {kappa}. Give one that it has.")
    return SavedArrays(energies[is_own], note=f"Only the rows with κ = {kappa} count.")


def _stacked(
    table: TextTable, r: Floats, functions: Floats, energies: Floats | None
) -> SavedArrays:
    """One level below the other, each on the same radii."""
    count = int(np.count_nonzero(r == r[0]))
    if r.size % count or np.ptp(r.reshape(count, -1), axis=0).any() or len(functions) > 2:
        raise SettingsError(
            f"{table.name} has levels one below the other: give each the same radii, and only the "
            "columns E, r, F and G."
        )
    if energies is not None and energies.size == r.size:
        energies = energies[:: r.size // count]
    by_level = functions.reshape(len(functions), count, -1).swapaxes(1, 2)
    return SavedArrays(energies, r[: r.size // count], *by_level)


def _side_by_side(
    names: Sequence[str], r: Floats, functions: Floats, energies: Sequence[float] | None
) -> list[SavedArrays]:
    if energies is not None and len(energies) == len(functions):
        return [SavedArrays(energies, r, functions.T)]
    levels = [re.match(r"[^\W\d_]+_?(\d+)(?:_|$)", name) for name in names]
    if levels and all(levels):  # as in G2, F1, F2, G1
        order = np.argsort([int(level[1][:9]) for level in levels if level], kind="stable")
        names, functions = [names[i] for i in order], functions[order]
    stems = [re.split(r"[\W\d_]", name)[0] for name in names]
    kinds = list(dict.fromkeys(stems))
    if len(kinds) == 2 and 2 * stems.count(kinds[0]) == len(stems) == len(functions):
        F, G = (functions[np.array(stems) == kind].T for kind in kinds)
        return [SavedArrays(energies, r, F, G)]
    half = len(functions) // 2
    ways = {
        "The columns are r, then F and G of each level in turn.": (functions[::2], functions[1::2]),
        "The columns are r, then every F, then every G.": (functions[:half], functions[half:]),
    }
    return [SavedArrays(energies, r, F.T, G.T, note=note) for note, (F, G) in ways.items()]


def _first_row_energies(table: TextTable) -> list[float]:
    """Energies that head the columns of F and of G, with no radius before them."""
    first = table.values[0, table.numeric]
    numbers = first[~np.isnan(first)].tolist()
    is_short = table.lines.size > 1 and len(numbers) == first.size - 1
    return _once(numbers) if is_short and 2 * len(_once(numbers)) == len(numbers) else []


def _with_functions(
    table: TextTable, of_r: int, columns: list[int], comments: list[str], given: list[float]
) -> list[SavedArrays]:
    of_energy = _named(table, _NAMED)
    columns = [i for i in columns if i not in (of_r, of_energy)]
    r, functions = table.column(of_r), np.array([table.column(i) for i in columns])
    if columns and np.count_nonzero(r == r[0]) > 1 and r[1] != r[0]:
        commented = given or _energies_in_comments(comments)
        energies = np.array(commented) if of_energy is None else table.column(of_energy)
        return [_stacked(table, r, functions, energies if energies.size else None)]
    if of_energy is not None:  # a short column beside the long ones, or one energy repeated
        given = [energy for energy in table.values[:, of_energy] if not np.isnan(energy)]
        given = given[:1] if len(given) == r.size else given
    listed = given or _energies_above(table, comments, len(columns))
    if not columns or (len(columns) % 2 and len(listed or ()) != len(columns)):
        raise SettingsError(f"{table.name} has {len(columns)} column(s) beside the radii. {_HOW}")
    return _side_by_side([table.names[i] for i in columns if table.names], r, functions, listed)


def layouts(
    table: TextTable, lines: Sequence[str], kappa: int, given: list[float]
) -> list[SavedArrays]:
    """The ways in which the table may be meant. `given` are any energies from another file."""
    if "=" in table.names:  # "E = -0.5" has as many words as there are columns
        table = dataclasses.replace(table, names=())
    if heads := _first_row_energies(table):
        given, table = given or heads, table.without_first_row()
    of_r, of_energy = _named(table, RADIUS), _named(table, _NAMED)
    numeric = table.numeric if table.names else list(range(max(table.numeric, default=-1) + 1))
    if not numeric:
        raise SettingsError(f"{table.name} has no column of numbers. {_HOW}")
    columns = [i for i in numeric if i == of_r or not _counts(table, i)]
    if of_r is None:
        if of_energy is not None:
            return [_energies_alone(table, of_energy, kappa)]
        if table.lines.size == 1:
            return [SavedArrays([table.column(i)[0] for i in numeric])]
        if table.names and not columns:
            raise SettingsError(f"{table.name} has no column of energies. {_HOW}")
        if len(columns) <= 1:
            return [_energies_alone(table, (columns or numeric)[-1], kappa)]
        has_whole_radii = len(columns) % 2 == 0 and 0 not in columns
        of_r = 0 if has_whole_radii else columns[0]
    rows = set(table.lines.tolist())
    comments = [text for at, text in enumerate(lines, 1) if at not in rows and text.strip()]
    return _with_functions(table, of_r, columns, comments, given)
