"""Columns of numbers from a text file, as people and their programs save it.

The rows are the lines of the commonest width. What stands above them is the heading, in which the
names of the columns are sought. A damaged row is refused by its line number, never passed over.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from os import PathLike
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..errors import SettingsError
from ..units import ATOMIC_UNITS
from .orbitals import Numbers, place_of
from .text_cells import (
    COMMON_FACTOR,
    cells_and_numbers,
    common_factor,
    delimited,
    file_bytes,
    text_lines,
    with_decimal_commas,
    without_console_marks,
)

MOST_ROWS = 100_000
_MOST_CELLS = 2_000_000
_MOST_COLUMNS = 5000
_LONGEST_LINE = 130_000  # the csv module takes no longer cell
_MOST_HEADING = 500  # lines above the rows that are kept
_LEADING = 30  # lines of numbers among which a header may still come
_LONGEST_NAME = 100  # characters, on average

RADIUS = re.compile(
    r"(r|rr|rad|radius|radii|distance)(?![a-z\d]|\s*[*·×.]|_?v|_m(in|ax))|r\(i\)", re.I
)
# Words that are units in a header, with some that cannot be converted and so must be refused.
UNIT = (
    rf"{ATOMIC_UNITS}|bohrs?|a_?0|a_?b|å|ang(?:str(?:o|ö|oe)ms?)?|ångstr[oö]ms?|[fnp]m"
    r"|fermis?|hartrees?|ha|e_?h|ry(?:d|dbergs?)?|[kmg]?ev"
)
_COMMENT_MARK = re.compile(r"^[\s#!%/*\"]*?[#!%/]+\s*|^\s*columns?\s*[:=]\s*", re.I)
_NUMBERING = re.compile(r"(?<!\S)(?:\d+\s?[:.)]|\(\d+\)|\[\d+\])\s*(?=[^\W\d])")
_ONE_COLUMN = re.compile(r"col(?:umn|\.)?\s*(\d+)\s*[:=-]\s*(.+)", re.I)
# A name takes along its brackets, its factors and its unit: "r * V (Ry)", "r in fm", "V / eV".
_NAME = re.compile(
    rf"\"[^\"]*\"|[^\s(\[]+(?:\s{{0,3}}[(\[][^()\[\]]*[)\]]+"
    rf"|\s?[*·×/]\s?[^\s(\[]+|\sin\s(?:{UNIT})\b|[^\s(\[])*",
    re.I,
)
_STARTS_AS_NUMBER = re.compile(r"\s*[+-]?([.,]?\d|nan$|inf(inity)?$)|\*+$", re.I)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_RULE = re.compile(r"[-=_~+|:*\s]*[-=_~]{3}[-=_~+|:*\s]*")


class _Line(NamedTuple):
    at: int  # its number in the file
    text: str
    numbers: Floats  # one for each cell; NaN for words
    extent: int  # cells up to the last number

    @property
    def cells(self) -> list[str]:
        return [cell.strip() for cell in cells_and_numbers(self.text)[0]]


@dataclass(frozen=True, eq=False)
class TextTable:
    """The rows of a text file, and what stands above them."""

    name: str
    values: Floats  # (rows, columns); NaN where a cell is no number
    lines: Ints  # of each row, in the file
    names: tuple[str, ...]  # of the columns; empty if no header names them
    heading: tuple[tuple[int, str], ...]  # the lines above the rows, with their numbers
    _rows: tuple[_Line, ...]
    _width: int  # cells up to the last number, in most rows

    @classmethod
    def of(cls, name: str, values: Numbers, names: Sequence[str] = ()) -> "TextTable":
        """From numbers that have been read already."""
        if np.iscomplexobj(values) or not values.size or values.shape[1] > _MOST_COLUMNS:
            raise SettingsError(
                f"{name} is no table of real numbers. Save named arrays: numpy.savez."
            )
        lines = np.arange(1, len(values) + 1)
        return cls(name, values.astype(float), lines, tuple(names), (), (), values.shape[1])

    @property
    def all_names(self) -> list[str]:
        """One for each column, even with no header."""
        return [*self.names, *[""] * self.values.shape[1]][: self.values.shape[1]]

    @property
    def remarks(self) -> list[str]:
        return [text for _, text in self.heading]

    def cells(self, index: int) -> list[str]:
        """One column, from 0, as it is written."""
        cells = ["".join(row.cells[index : index + 1]) for row in self._rows]
        return cells or [f"{value:g}" for value in self.values[:, index]]

    def with_closing_words(self) -> "TextTable":
        """With a column for a word that ends each row, such as a label, if no header names it."""
        if not self._rows or any(row.numbers.size <= self.values.shape[1] for row in self._rows):
            return self
        wider = replace(self, values=np.c_[self.values, np.full(self.lines.size, np.nan)])
        return wider if "".join(self._rows[0].cells[self.values.shape[1] :]) else self

    def transposed(self) -> "TextTable":
        """For a file with one quantity to a row. A word that starts a row is its name."""
        values = np.array([self.column(i) for i in self.numeric])
        names = self.cells(0) if self.numeric[0] else ()
        return replace(TextTable.of(self.name, values, names), heading=self.heading)

    def blocks(self, starts: Sequence[int], texts: Sequence[str]) -> list["TextTable"]:
        """Cut before these rows. What stands between two blocks is the heading of the second."""
        if not starts[1:]:
            return [self]
        blocks, heading, before = [], self.heading, self.lines[0] - 1
        for start, end in pairwise([*starts, self.lines.size]):
            usual = start + np.flatnonzero(self._is_usual[start:end])
            rows = slice(usual[0], usual[-1] + 1 if end < self.lines.size else end)
            between = range(before, min(self.lines[usual[0]] - 1, len(texts)))
            heading += tuple((at + 1, texts[at]) for at in between)
            own = self.values[rows], self.lines[rows], self.names, heading, self._rows[rows]
            blocks.append(TextTable(self.name, *own, self._width))
            heading, before = (), self.lines[usual[-1]]
        return blocks

    @cached_property
    def _is_usual(self) -> NDArray[np.bool_]:
        """For each row, whether it is like most. The title of a block is not."""
        is_full = np.count_nonzero(~np.isnan(self.values), axis=1) >= len(self.numeric)
        fits = [row.extent <= self.values.shape[1] for row in self._rows] or True
        return np.asarray(is_full & np.array(fits))

    def of_usual_rows(self, index: int) -> Floats:
        """One column, from 0, with NaN in the other rows."""
        return np.where(self._is_usual, self.values[:, index], np.nan)

    @cached_property
    def _uneven(self) -> _Line | None:
        """The first row with too many cells or too few."""
        least, most = self._width, self.values.shape[1]
        return next((r for r in self._rows if r.numbers.size < least or r.extent > most), None)

    def without_first_row(self) -> "TextTable":
        """For a file whose first row is of another kind, such as one of energies."""
        return replace(self, values=self.values[1:], lines=self.lines[1:], _rows=self._rows[1:])

    @cached_property
    def numeric(self) -> list[int]:
        """The columns, from 0, that are mostly numbers."""
        counts = np.count_nonzero(~np.isnan(self.values), axis=0)
        return np.flatnonzero(2 * counts >= max(self.lines.size, 1)).tolist()

    def check_for_mangled_numbers(self) -> None:
        """Refuse a column of cells such as (1.5) or 1.5-, lest it be passed over as text."""
        row = self._rows[len(self._rows) // 2]
        for cell, value in zip(row.cells, row.numbers, strict=True):
            if math.isnan(value) and re.fullmatch(r"\W*\d[\W\d]*", cell[:40]):
                raise SettingsError(
                    f"{self.name}, line {row.at}: {cell[:40]!r} is not a plain number. Write "
                    "numbers as -1500.25 or -1.5e3."
                )

    def index(self, key: object) -> int:
        """The place, from 0, of a column that is given by its number from 1 or by its name."""
        return place_of(key, self.all_names, "columns", "column", self.name)

    def column(self, index: int) -> Floats:
        """One column, from 0, or a SettingsError that names the first line that lacks it."""
        values = self.values[:, index]
        faults = [self._rows[k] for k in np.flatnonzero(np.isnan(values))[:1] if self._rows]
        faults += [self._uneven] if self._uneven else []
        if not faults:
            return values.copy()
        row = min(faults, key=lambda row: row.at)
        cells, where = row.cells, f"{self.name}, line {row.at}"
        words = [c for c, x in zip(cells, row.numbers, strict=True) if c and math.isnan(x)]
        if row is not self._uneven and index < len(cells):
            words = [cells[index]]
        if words:
            fault = f"{words[0][:40]!r} is not a plain number" if words[0] else "a cell is empty"
            raise SettingsError(
                f"{where}: {fault}. Mend it, or start the line with # if it is a remark."
            )
        raise SettingsError(
            f"{where} has {len(cells)} column(s), unlike most rows. Mend it, or start the line "
            "with # if it is a remark. With decimal commas, part columns by a semicolon or a tab."
        )


def _splits(text: str) -> list[list[str]]:
    """The ways in which a line may part into names."""
    text = _NUMBERING.sub("", text)
    ways = [delimited(text) or [], _NAME.findall(text), re.split(r"\s{2,}", text), text.split()]
    return [[name.strip('" ') for name in way] for way in ways]


def _is_units(names: Sequence[str]) -> bool:
    text = " ".join(names)
    words = re.findall(r"[^\W\d]+0?", re.sub(r"a\.u", "au", text, flags=re.I))
    return bool(words) and all(re.fullmatch(UNIT, word, re.I) for word in words)


def _column_names(heading: Sequence[str], least: int, most: int) -> tuple[str, ...]:
    """From the last line with `least` to `most` names, but rather from one that names a radius.

    A line of units below it is joined on. So are lines such as "column 2: V" gathered.
    """
    short = (line.strip() for line in heading if len(line) < _LONGEST_NAME * (most + 1))
    texts = [_COMMENT_MARK.sub("", _COMMENT_MARK.sub("", line)) for line in short]
    listed = {int(m[1][:9]): m[2] for text in texts if (m := _ONE_COLUMN.match(text))}
    if sorted(listed) == list(range(1, least + 1)):
        return tuple(listed[k].strip() for k in sorted(listed))
    found: list[list[str]] = []
    for text in texts:
        if not re.search(r"[^\W\d_eE]|\b[eE]\b", text) or re.match(r"sep=.$", text):
            continue  # a rule, or a count of rows
        for names in _splits(text):
            while len(names) > least and not names[-1]:
                names.pop()
            if least <= len(names) <= most:
                if found and _is_units(names):
                    pairs = zip(found.pop(), names, strict=False)
                    names = [f"{name} ({unit.strip('()[]')})" for name, unit in pairs]
                found.append(names)
                break
    with_radius = [names for names in found if any(map(RADIUS.match, names))]
    with_radius = [names for names in with_radius if "=" not in " ".join(names)]
    return tuple((with_radius or found or [[]])[-1])


def _parsed(texts: list[str], name: str) -> list[_Line]:
    """The lines that are more than a comment or a rule."""
    lines, count = list[_Line](), 0
    for at, text in enumerate(texts, start=1):
        if len(text) > _LONGEST_LINE:
            raise SettingsError(f"{name}, line {at} is too long: give one row on each line.")
        numbers = [] if COMMON_FACTOR.fullmatch(text) else cells_and_numbers(text)[1]
        extent = len(numbers)
        while extent and math.isnan(numbers[extent - 1]):
            extent -= 1
        count += len(numbers)
        if count > _MOST_CELLS or extent > _MOST_COLUMNS or len(lines) > MOST_ROWS + _MOST_HEADING:
            raise SettingsError(
                f"{name} holds more than {MOST_ROWS:,} rows, {_MOST_COLUMNS:,} columns or "
                f"{_MOST_CELLS:,} cells: thin the table out."
            )
        if extent or (numbers and not _RULE.fullmatch(text[:200])):
            lines.append(_Line(at, text, np.array(numbers), extent))
    return lines


def _is_row(line: _Line) -> bool:
    """Whether a line, perhaps a damaged one, is a row; else a title, a header or a count."""
    cells = [cell for cell in line.cells if cell]
    if len(cells) > 1 and all(map(_STARTS_AS_NUMBER.match, cells[:2])):
        return True
    if re.search("[=:]", " ".join(cells)):
        return False
    count = int(np.count_nonzero(~np.isnan(line.numbers)))
    return 2 * count >= len(cells) and not all(cell.isdigit() for cell in cells[-count:])


def _numbers_columns(line: _Line, rows: list[_Line]) -> bool:
    """Whether a line is pandas' header for columns with no names: 0, 1, 2 and so on."""
    cells = [cell for cell in line.cells if cell]
    if cells != list(map(str, range(len(cells)))) or not rows:
        return False
    return not all(np.all(row.numbers == np.rint(row.numbers)) for row in rows[:_LEADING])


def _counts_rows(line: _Line, rows: list[_Line]) -> bool:
    """Whether a line, such as "2000 29.0", holds the count of the rows below, and is not one."""
    if len(rows) < 2 or str(len(rows)) not in line.cells:
        return False
    return bool(line.numbers[0] > rows[0].numbers[0] < rows[1].numbers[0])


def _first_row(lines: list[_Line], width: int) -> int:
    """Numbers above a header, or on lines of another width, belong to the heading."""
    full = (k for k, line in enumerate(lines) if line.extent == width)
    first = next((k for k in full if width == 1 or _is_row(lines[k])), len(lines))
    for k in range(first + 1, min(first + _LEADING, (first + len(lines)) // 2)):
        if not lines[k].extent and any(map(RADIUS.match, lines[k].cells)):
            return k + 1 + _first_row(lines[k + 1 :], width)
    for is_header in (_counts_rows, _numbers_columns):
        if first < len(lines) and is_header(lines[first], lines[first + 1 :]):
            return first + 1
    while first and _is_row(above := lines[first - 1]):
        is_count = all(map(str.isdigit, filter(None, above.cells)))
        if is_count or _counts_rows(above, lines[first:]) or abs(above.numbers.size - width) > 1:
            break
        first -= 1  # a damaged row, to be refused and not passed over
    return first


def _check_decimal_marks(rows: list[_Line], name: str) -> None:
    commas, has_points = [], False
    for row in rows:
        tight = row.text.replace(", ", ",").strip()
        if not any(mark in tight for mark in ';\t |"'):  # then commas can only part the cells
            has_points = has_points or "." in row.text
            continue
        for cell, value in zip(row.cells, row.numbers.tolist(), strict=True):
            if not math.isnan(value):
                commas += [(row.at, cell)] if "," in cell else []
                has_points = has_points or "." in cell
    if commas and (has_points or all(_THOUSANDS.fullmatch(cell) for _, cell in commas)):
        raise SettingsError(
            f"{name}, line {commas[0][0]}: the comma in {commas[0][1]} could mark decimals or "
            "thousands. Use one decimal mark throughout, and none for thousands."
        )


def read_text_table(source: str | PathLike[str] | bytes, name: str | None = None) -> TextTable:
    """From a path, or from a file's bytes. Messages call the file `name`."""
    name = name or ("the table" if isinstance(source, bytes) else str(source))
    texts = text_lines(source if isinstance(source, bytes) else file_bytes(source), name)
    texts = with_decimal_commas(without_console_marks(texts))
    lines, scale = _parsed(texts, name), common_factor(texts, name)
    while lines and not lines[-1].extent and not re.search(r"\d", lines[-1].text):
        lines.pop()  # a closing word
    extents = Counter(line.extent for line in reversed(lines) if line.extent)
    width = max(extents, key=lambda extent: (extents[extent], extent), default=0)
    rows = lines[_first_row(lines, width) :]
    if not rows:
        raise SettingsError(
            f"{name} holds 0 rows of numbers. Give one row on each line, with no label such as "
            "E1 = before it. Whatever follows a # or ! on its line does not count as a row."
        )
    if any("," in row.text for row in rows):
        _check_decimal_marks(rows, name)

    above = enumerate(texts[: rows[0].at - 1], start=1)
    heading = [(at, text) for at, text in above if text.strip()][-_MOST_HEADING:]
    most = max(width, rows[0].numbers.size)
    names = _column_names([text for _, text in heading], width, most)
    columns = max(width, len(names))
    if columns * len(rows) > 2 * _MOST_CELLS:
        raise SettingsError(f"{name} has rows of many lengths: give each the same columns.")
    values = np.full((len(rows), columns), np.nan)
    for row, cells in zip(rows, values, strict=True):
        cells[: row.numbers.size] = row.numbers[:columns]
    values *= scale
    at = np.array([row.at for row in rows], dtype=np.intp)
    return TextTable(name, values, at, names, tuple(heading), tuple(rows), width)
