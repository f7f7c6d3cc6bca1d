"""Two columns of numbers from a text file, as people and their programs save it."""

import codecs
import csv
import re
from os import PathLike
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..errors import SettingsError

MOST_ROWS = 100_000
MOST_BYTES = 20 * 2**20
_LEAST_ROWS = 4

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans("−–—‐\xa0\u202f", "----  ", "\ufeff\u200b\x1a")
_COMMENT = re.compile(r"(#|!|^\s*%|//).*")
_CELL_ERROR = re.compile(r"#(N/A|DIV/0|VALUE|REF|NUM|NAME|NULL)\b[!?]?(?! *[a-z])")  # no comment
# Fortran writes 1.0D-3, and drops the letter from an exponent of three digits.
_NUMBER = re.compile(
    r"([+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+))(?:[edq]([+-]?\d+)|(?<=\d\d)([+-]\d{3}))?", re.I
)
_STARTS_AS_NUMBER = re.compile(r"[+-]?([.,]?\d|nan$|inf(inity)?$)|\*", re.I)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_OTHER_UNITS = re.compile(
    r"\b(?:r|radius|V|V\(r\)|potential)(?: in |\s*[(\[/_]\s*)"
    r"(Å|ang(?:stroe?ms?)?|[fnp]m|[kM]?eV|Ry(?:d|dbergs?)?)\b|\b(r(?: ?[*·×] ?)?V)\b(?=\(r\)|\W*$)",
    re.I,
)


def checked_rows(r: Floats, V: Floats, source: str, noun: str, at: Ints) -> tuple[Floats, Floats]:
    """The columns with r ascending, or a SettingsError that names a row by its number in `at`."""
    if not _LEAST_ROWS <= r.size <= MOST_ROWS:
        raise SettingsError(
            f"{source} holds {r.size} rows of r and V: give {_LEAST_ROWS} to {MOST_ROWS:,}."
        )
    if np.count_nonzero(np.diff(r) < 0) > r.size / 2:
        r, V, at = r[::-1].copy(), V[::-1].copy(), at[::-1]
    repeats = np.diff(r) == 0
    faults = {
        "r and V must be finite; leave out r = 0 if V is singular there": ~np.isfinite(r + V),
        "r is negative; the columns must be r and then V": r < 0,
        "r is out of order; sort the rows by r": np.r_[False, np.diff(r) < 0],
        "r repeats; a jump takes two rows, with others on both sides": np.r_[
            False, repeats & (np.r_[True, repeats[:-1]] | (r[1:] == r[-1]))
        ],
    }
    for cause, is_bad in faults.items():
        if is_bad.any():
            raise SettingsError(f"{source}, {noun} {at[is_bad.argmax()]}: {cause}.")
    return r, V


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise SettingsError(f"{path} cannot be read: {error.strerror}.") from error
    if len(data) > MOST_BYTES:
        raise SettingsError(f"{path} is larger than {MOST_BYTES >> 20} MB: thin the table out.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) / 3:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:  # in a code page only the words differ, never the numbers
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise SettingsError(f"{path} is not plain text: save the two columns as CSV.")
    return text.translate(_PLAIN)


def _cells(line: str) -> list[str]:
    line = _COMMENT.sub("", _CELL_ERROR.sub(r"\1", line)).strip()
    words = line.split()
    if all(map(_NUMBER.fullmatch, words)) and (len(words) > 1 or "," not in line):
        return words
    mark = next((mark for mark in ";\t|," if mark in line), " ")
    cells = next(csv.reader([line[:1000]], delimiter=mark, skipinitialspace=True))
    return [cell for each in cells if (cell := each.strip(" \t'"))]


def _is_data(cells: list[str]) -> bool:
    """Whether a line, perhaps a damaged one, is a row; else a title, a header or a count."""
    if len(cells) > 1 and all(map(_STARTS_AS_NUMBER.match, cells[:2])):
        return True
    return len(cells) <= 2 and any(_NUMBER.fullmatch(c) and not c.isdigit() for c in cells)


def _check_decimal_marks(rows: dict[int, list[str]], path: Path) -> None:
    commas = [(line, cell) for line, cells in rows.items() for cell in cells if "," in cell]
    has_points = any("." in cell for cells in rows.values() for cell in cells)
    if commas and (has_points or all(_THOUSANDS.fullmatch(cell) for _, cell in commas)):
        raise SettingsError(
            f"{path}, line {commas[0][0]}: the comma in {commas[0][1]} could mark decimals or "
            "thousands. Use one decimal mark throughout, and none for thousands."
        )


def _value(cell: str) -> float:
    match = _NUMBER.fullmatch(cell)
    assert match is not None
    return float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}")


def read_columns(source: str | PathLike[str]) -> tuple[Floats, Floats]:
    path, rows, heading = Path(source), dict[int, list[str]](), (0, "")
    for number, line in enumerate(re.split(r"\r*\n|\r", _text(path)), start=1):
        cells = _cells(line)
        is_number = [bool(_NUMBER.fullmatch(cell)) for cell in cells[:2]]
        if is_number == [True, True] and not any(map(_STARTS_AS_NUMBER.match, cells[2:])):
            cells = cells[:2]  # the rest is a remark
        strange = [cell for cell in cells if not _NUMBER.fullmatch(cell)]
        if not cells or not (rows or _is_data(cells)):
            heading = (number, line[:200]) if line.strip() and not rows else heading
        elif strange:
            raise SettingsError(
                f"{path}, line {number}: {strange[0][:40]!r} is not a plain number. Mend it, "
                "or start the line with # if it is a remark."
            )
        elif len(cells) != 2:
            raise SettingsError(
                f"{path}, line {number} has {len(cells)} column(s): give two, r and V. With "
                "decimal commas, part them by a semicolon or a tab."
            )
        else:
            rows[number] = cells
    if other := _OTHER_UNITS.search(heading[1]):
        raise SettingsError(
            f"{path}, line {heading[0]}: the header says {other[1] or other[2]}, but the columns "
            "must be r in bohr and V in hartree. Convert them."
        )
    _check_decimal_marks(rows, path)
    r, V = np.array([list(map(_value, cells)) for cells in rows.values()]).reshape(-1, 2).T
    if re.match(r"\W*(V|potential)\b.*\b(r|radius)\b\W*$", heading[1].replace("(r)", ""), re.I):
        r, V = (V, r) if len(_cells(heading[1].lstrip("#!% "))) == 2 else (r, V)
    return checked_rows(r, V, str(path), "line", np.array(list(rows), dtype=np.intp))
