"""From the bytes of a text file to its lines, cells and numbers, however it was saved."""

import codecs
import csv
import math
import re
from itertools import pairwise
from os import PathLike
from pathlib import Path

from ..errors import SettingsError

MOST_BYTES = 20 * 2**20
_MOST_LINES = 300_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = (("−–—‐", "-"), ("\xa0\u202f", " "), ("\ufeff\u200b\x1a", ""))
_COMMENT = re.compile(r"(#|!|^\s*%|//).*")
_CELL_ERROR = re.compile(r"#(N/A|DIV/0|VALUE|REF|NUM|NAME|NULL)\b[!?]?(?! *[a-z])")  # no comment
# Fortran writes 1.0D-3, drops the letter from an exponent of three digits, and may leave no
# space before a minus sign.
_NUMBER = re.compile(
    r"([+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+))(?:[edq]([+-]?\d+)|(?<=\d\d)([+-]\d{3}))?", re.I
)
_RUN_TOGETHER = re.compile(r"(?<=[\d.][ed][+-]\d\d)(?=-\d?\.\d)", re.I)
COMMON_FACTOR = re.compile(r"\s*(1\.0+e[+-]\d+)\s*\*\s*")  # as MATLAB prints above its numbers
_ROW_MARK = re.compile(r"^\s*\[\d+,?\](?=\s+[-+.\d])|\[,\d+\]|^dtype: \w+$|^Name: .*, dtype: \w+$")
_STARTS_WITH_DIGIT = re.compile(r"\s*[+-]?\d")
_ONE_COMMA = re.compile(r"\s*([+-]?\d+)(?:,(\d+)(?:e[+-]?\d+)?)?\s*", re.I)
_NOT_PLAIN = bytes(set(range(128)) - set(b"0123456789+-.eEdD \t,;"))


def file_bytes(path: str | PathLike[str]) -> bytes:
    """A file's content, cut off once it is known to be too long."""
    if not isinstance(path, str | PathLike):
        raise SettingsError(f"path must be the name of a file, not a {type(path).__name__}.")
    try:
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise SettingsError(f"{str(path)[:300]} cannot be read: {cause}.") from error


def text_lines(data: bytes, name: str) -> list[str]:
    if len(data) > MOST_BYTES:
        raise SettingsError(f"{name} is larger than {MOST_BYTES >> 20} MB: thin the table out.")
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 3:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:  # in a code page only the words differ, never the numbers
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise SettingsError(f"{name} is not plain text: save the columns as CSV.")
    for characters, plain in _PLAIN:
        for character in characters:
            text = text.replace(character, plain)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MOST_LINES:
        raise SettingsError(f"{name} has more than {_MOST_LINES:,} lines: thin the table out.")
    return text.split("\n")


def without_console_marks(lines: list[str]) -> list[str]:
    """R numbers what it prints with [1] or [1,], and pandas ends with the type."""
    return [_ROW_MARK.sub("", line) if "]" in line or "dtype" in line else line for line in lines]


def common_factor(lines: list[str], name: str) -> float:
    factors = [
        float(m[1]) for line in lines if "*" in line and (m := COMMON_FACTOR.fullmatch(line))
    ]
    if len(factors) > 1:
        raise SettingsError(f"{name} has several factors such as {factors[0]:g} *. Give one array.")
    return factors[0] if factors else 1.0


def with_decimal_commas(lines: list[str]) -> list[str]:
    """Lines such as -1257,75 are one column, unless they could be whole radii and whole values."""
    found = []
    for line in filter(_STARTS_WITH_DIGIT.match, lines):
        if (match := _ONE_COMMA.fullmatch(line)) is None:
            return lines
        found.append(match)
    radii = [float(match[1]) for match in found if match[2] and not match[1].startswith("-")]
    are_pairs = len(radii) == len(found) > 1 and all(a < b for a, b in pairwise(radii))
    if are_pairs or not any(match[2] for match in found):
        return lines
    return [f"{line};" if _ONE_COMMA.fullmatch(line) else line for line in lines]


def number(cell: str) -> float:
    """NaN if the cell is not a plain number."""
    match = _NUMBER.fullmatch(cell) if len(cell) < 400 else None
    if match is None:
        return math.nan
    return float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}")


def _split(line: str, mark: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    cells = [cell.strip(" \t'") for cell in cells]
    return [cell for cell in cells if cell] if mark in "\t|" else cells  # these also align


def delimited(line: str) -> list[str] | None:
    """The cells between semicolons, tabs, bars or commas, whichever first gives a number."""
    ways = [_split(line, mark) for mark in ";\t|," if mark in line]
    return max(ways, key=lambda way: any(map(_NUMBER.fullmatch, way)), default=None)


def _cells(line: str) -> list[str]:
    line = _RUN_TOGETHER.sub(" ", _COMMENT.sub("", _CELL_ERROR.sub(r"\1", line))).strip()
    words = line.split()
    if all(map(_NUMBER.fullmatch, words)) and (len(words) > 1 or "," not in line):
        return words
    cells = delimited(line) or [word.strip("\"'") for word in words]
    return cells if any(cells) else []


def cells_and_numbers(line: str) -> tuple[list[str], list[float]]:
    """Of one line, without its comment."""
    plain = line.encode()
    # Most lines hold nothing but numbers that `float` reads, which is five times quicker.
    if plain.isascii() and len(plain.translate(None, _NOT_PLAIN)) == len(plain):
        mark = ";" if ";" in line else "," if "," in line else None
        cells = line.replace("D", "e").rstrip(",;").split(mark)
        try:
            return cells, list(map(float, cells))
        except ValueError:
            pass
    cells = _cells(line)
    return cells, list(map(number, cells))
