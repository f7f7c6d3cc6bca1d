"""Energies as a program prints them, which is seldom a table."""

import dataclasses
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..errors import SettingsError
from .orbital_words import ENERGY_NAME, NUMBER, labels_in
from .text_cells import COMMON_FACTOR, common_factor, number, without_console_marks
from .text_table import TextTable, read_text_table

_LONGEST = 1_000_000  # characters; the most levels that an audit takes need half of that
_PYTHON = re.compile(r"np\.\w+\(([^()]{1,60})\)")
_TYPES = re.compile(r"\b(array|tensor)(?=\()|dtype=[\w.]+|shape=\(\d+,\)")
_LABEL = re.compile(r"[^\W\d][^\d\[:=]{0,60}[:=]|[^\W\d][^\d\[(]{0,60}(?=\[)")
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")
# Such as "n=1", "E(2) = -0.125 Ha" or "2p1/2: -0.125".
_ASSIGNMENT = re.compile(
    rf"([^\s=:,;|]+(?: \d+| ?[(\[][^)\]=]{{1,20}}[)\]])?)\s*[=:]\s*({NUMBER})(?![\w/])"
    r"(?: ([^\W\d][\w.]*)(?![\w.]|\s*[=:(]))?",
    re.I,
)
_WRAPPING = re.compile(r"\s*(\[1\] |Columns? \d+( through \d+| and \d+)?:?\s*$)")  # by R and MATLAB


def _value(word: str) -> complex:
    try:
        return complex(word) if word.endswith("j") else number(word)
    except ValueError:
        return np.nan


def _values(words: Sequence[str]) -> list[complex]:
    """All of them, or none."""
    values = [_value(word) for word in words]
    return values if np.isfinite(values).all() else []


def _listed(text: str, name: str) -> list[complex]:
    """A list, a tuple or an array as Python shows it, or numbers on the line of a label."""
    text = _TYPES.sub("", _PYTHON.sub(r"\1", text)).translate(str.maketrans("{}", "[]"))
    label = _LABEL.match(text)
    text = text[label.end() if label else 0 :].strip()
    if not text.startswith(("[", "(")) and (not label or "\n" in text):
        return []
    if "..." in text:
        raise SettingsError(f"{name} has '...' in place of some energies. Print E.tolist().")
    if re.match(r"\([^()\n]+j\)[ ,\t]+\(.*\n", text):
        raise SettingsError(f"{name} is a table of complex numbers. Save them with numpy.savez.")
    rows = _INNERMOST.findall(text)
    if len(rows) > 1 and len(rows[0].replace(",", " ").split()) > 1:
        return []  # a matrix
    text = re.sub(r"\s(?=[+-][\d.]+(e[+-]\d+)?\s?j)|\s(?=j)", "", " ".join(text.split()))
    return _values(re.sub(r"[\[\](),]", " ", text).split())


def assigned_table(lines: Sequence[str], name: str) -> TextTable | None:
    """Lines such as "n=1  E = -0.5 Ha" as a table, with a column for each name."""
    if sum(map(len, lines)) > _LONGEST:
        return None
    found = {}
    for at, line in enumerate(lines):
        if not re.match(r"\s*#|.{0,60}\b(total|rest|kinetic)[ _]energy", line, re.I):
            if re.fullmatch(rf"(?:[\s,;]*{NUMBER}(?![^\s,;]))+[\s,;]*", line[:200], re.I):
                return None  # a row of a plain table
            found[at] = [(_column_name(*each), each[1]) for each in _ASSIGNMENT.findall(line[:500])]
    names = Counter(tuple(key for key, _ in pairs) for pairs in found.values())
    wanted = [keys for keys, _ in names.most_common() if any(map(ENERGY_NAME.search, keys))]
    others = sum(not pairs and bool(re.search(r"\d\.\d", lines[at])) for at, pairs in found.items())
    if not wanted or others > names[wanted[0]]:  # then these lines only head a table
        return None
    rows = [""] * len(lines)
    for at, pairs in found.items():
        keys = tuple(key for key, _ in pairs)
        if keys == wanted[0]:
            rows[at] = ";".join([*(value for _, value in pairs), *labels_in(lines[at])[:1], ""])
        elif keys in wanted:
            raise SettingsError(
                f"{name}, line {at + 1} gives an energy unlike the other lines. Mend it, or start "
                "the line with # if it is a remark."
            )
    table = read_text_table("\n".join(rows).encode(), name)
    return dataclasses.replace(table, names=wanted[0])


def _column_name(key: str, _: str, unit: str) -> str:
    """Without the level's own number or label."""
    bare = re.sub(r"[_ ]?[(\[]?\d.*", "", key)
    bare = "E" if bare.lower() in ("", "level") else bare
    return f"{bare} ({unit})" if unit else bare


def _wrapped(lines: Sequence[str]) -> list[complex]:
    """Several on each line, ascending from below 0, as no column of radii starts."""
    values = _values(" ".join(lines).split()) if len(lines[0].split()) > 2 else []
    real = np.real(values)
    return values if values and real[0] < 0 and np.all(np.diff(real) >= 0) else []


def printed_energies(lines: Sequence[str], name: str) -> list[complex]:
    """Empty if the lines hold anything else, such as a table."""
    if sum(map(len, lines)) > _LONGEST:
        return []
    factor = common_factor(list(lines), name)
    is_one_list = any(map(_WRAPPING.match, lines))
    lines = [text for line in without_console_marks(list(lines)) if (text := line.strip())]
    lines = [text for text in lines if not (_WRAPPING.match(text) or COMMON_FACTOR.fullmatch(text))]
    lines = [text for text in lines if not text.startswith("#")]
    if not lines:
        return []
    rows = lines[1:] if lines[1:] and lines[0].endswith(("=", ":")) else lines
    found = _values(" ".join(rows).split()) if is_one_list else _listed("\n".join(lines), name)
    return [factor * each for each in found or _wrapped(rows)]
