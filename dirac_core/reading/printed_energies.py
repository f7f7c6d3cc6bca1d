"""Energies as a program prints them, which is seldom a table."""

import re
from collections.abc import Sequence

import numpy as np

from ..errors import SettingsError
from .text_cells import number

_LONGEST = 1_000_000  # characters; the most levels that an audit takes need half of that
_PYTHON = re.compile(r"np\.\w+\(([^()]{1,60})\)")
_TYPES = re.compile(r"\b(array|tensor)(?=\()|dtype=[\w.]+|shape=\(\d+,\)")
_LABEL = re.compile(r"[^\W\d][^\d\[:=]{0,60}[:=]|[^\W\d][^\d\[(]{0,60}(?=\[)")
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")
_ONE_LEVEL = re.compile(
    r"(?:[^\W\d][^=:]{0,40}[=:]|\d+[a-z](?:\d+/2|[+-])?[\s=:,;])\s*(\S+)(?: [^\W\d]+)?", re.I
)
_NAMES_ENERGY = re.compile(r"(e|en|energy|eigenvalue|lambda|level)(?![a-z])|\d", re.I)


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
    text = _TYPES.sub("", _PYTHON.sub(r"\1", text))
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


def _one_a_line(lines: Sequence[str]) -> list[complex]:
    """Such as "E0 = -0.5" or "2p1/2  -0.125 hartree"."""
    found = [_ONE_LEVEL.fullmatch(line) if _NAMES_ENERGY.match(line) else None for line in lines]
    return _values([match[1] if match else "" for match in found])


def _wrapped(lines: Sequence[str]) -> list[complex]:
    """Several on each line, ascending from below 0, as no column of radii starts."""
    values = _values(" ".join(lines).split()) if len(lines[0].split()) > 2 else []
    real = np.real(values)
    return values if values and real[0] < 0 and np.all(np.diff(real) >= 0) else []


def printed_energies(lines: Sequence[str], name: str) -> list[complex]:
    """Empty if the lines hold anything else, such as a table."""
    if sum(map(len, lines)) > _LONGEST:
        return []
    lines = [text for line in lines if (text := line.strip()) and not text.startswith("#")]
    if not lines:
        return []
    return _one_a_line(lines) or _listed("\n".join(lines), name) or _wrapped(lines)
