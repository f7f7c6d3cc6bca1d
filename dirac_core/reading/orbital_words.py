"""What the names of columns and the remarks of a file say: components, labels, κ and energies."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..units import ENERGY_CHOICES, LENGTH_CHOICES, spelled_unit
from .text_cells import cells_and_numbers, number

_ENERGY = (
    r"e|en|ene|energy|energies|eig|eigs|e_?vals?|eig_?vals?|eigen_?(?:values?|energy|energies)"
    r"|lambda|λ"
)
ENERGY_NAME = re.compile(rf"(?<![^\W_])(?:{_ENERGY})(?![a-z])", re.I)
KAPPA_NAME = re.compile(r"(kappas?|kap|κ)$", re.I)
ERROR_NAME = re.compile(
    r"err|diff|delta|Δ|dev|resid|imag|shift|misfit|\brel\b|^d_?E|[a-z)]-E", re.I
)
REFERENCE_NAME = re.compile(r"exact|analyt|true|theor|(?<![a-z])(ref|ana|ex)(?![a-z])|refer", re.I)

NUMBER = r"[+-]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[ed][+-]?\d+)?"
# Of one level: not a total, a limit, or the charge in "ħ = m = e = 1".
_OF_LEVEL = (
    r"(?<![\w.])(?<!total )(?<!rest )(?<!kinetic )(?<!potential )(?<!exact )"
    rf"(?!(?-i:e)\s*=\s*(?:1\b|[a-z]))(?:{_ENERGY})"
    r"(?:_?\d\w*|_(?!min|max|tol|cut|tot|gu|err|ex|ref|ana)[a-z]+)?"
    r"(?:\s*[(\[][^)\]]{0,20}[)\]]| in [a-z]+| ?/ ?(?:mc\^?[2²]|[a-z.]+))?"
)
_LIST = re.compile(rf"{_OF_LEVEL}(?![a-z])[\s:=,;\"\[(]*(.*)", re.I)
_ASSIGNED = re.compile(rf"{_OF_LEVEL}\s*[=:]\s*({NUMBER})", re.I)
_ENERGY_UNIT = re.compile(
    rf"(?<![a-z])(?:{_ENERGY})(?:\w*\s?[(\[]([^)\]]{{1,12}})[)\]]"
    r"|(?: in |: |_| ?/ ?)(mc\^?[2²]|[a-z.]{2,12})"
    rf"|\w*\s*[=:]\s*{NUMBER}\s*([a-z][a-z.]{{1,11}})(?!\s*[=:(]))",
    re.I,
)
_LENGTH_UNIT = re.compile(r"\s?[(\[]([^)\]]{1,12})[)\]]|(?: in |_| ?/ ?)(\S{1,12})")
_KAPPAS = re.compile(
    r"(?<![a-z])(?:kappas?|κ)\s*[=:]?((?:[\s,]*[+-]?\d{1,3}(?:\.0*)?(?![\d.a-z]))+)", re.I
)
_CHARGE = re.compile(r"(?<!\w)Z\s*[=:]\s*(\d{1,3}(?:\.\d*)?)(?![\d.]|[eEdD][+-]?\d)")

_LETTERS = "spdfghi"
_LABEL = re.compile(
    rf"(?<![\d.])\d{{1,2}}([{_LETTERS}])(?:_?[({{]?(\d{{1,2}})[/_]2[)}}]?|([-+*])(?![\d.])|(?![a-z\d]|[+-]\d))",
    re.I,
)
_COMPONENT = re.compile(
    r"(large|upper)|(small|lower)|^(?:([fp])|([gq]))(?![a-z]{2})|(?<=[\s_])(?:([fp])|([gq]))(?![a-z\d/])",
    re.I,
)
_HEADING = 50  # lines that are searched for a unit
_LONGEST = 1000  # characters of a line that are searched for anything but a list of energies


def component(name: str) -> tuple[str, str]:
    """ "F", "G" or "", and the rest of the name, which tells the level: "2p-" of "q2p-"."""
    match = _COMPONENT.search(name)
    if match is None or re.match(r"(ph|pi|pv)|.*(\^2|²|\*\*|')", name, re.I):
        return "", name
    rest = name[: match.start()] + name[match.end() :]
    return "F" if (match.lastindex or 0) % 2 else "G", rest.strip().lower()


def names_energy(name: str) -> bool:
    return bool(ENERGY_NAME.search(name)) and not ERROR_NAME.search(name)


def labels_in(text: str) -> list[str]:
    """Such as 2p-, 2p3/2 and 1s."""
    return [match[0] for match in _LABEL.finditer(text[:_LONGEST])]


def kappas_of_l(ell: int, twice_j: int | None = None) -> tuple[int, ...]:
    return tuple(k for k in (-ell - 1, ell) if k and twice_j in (None, 2 * abs(k) - 1))


def kappas_of(labels: Sequence[str]) -> list[tuple[int, ...]]:
    """Those that each label allows. Beside 2p-, a plain 2p has the larger j."""
    found, kappas = [_LABEL.search(label) for label in labels], list[tuple[int, ...]]()
    has_minus = any(match and match[3] in ("-", "*") for match in found)
    for match in found:
        if match is None:
            kappas.append(())
            continue
        ell, sign = _LETTERS.index(match[1].lower()), match[3] or "+" * has_minus
        by_sign = (2 * ell + 1 if sign == "+" or not ell else 2 * ell - 1) if sign else None
        kappas.append(kappas_of_l(ell, int(match[2]) if match[2] else by_sign))
    return kappas


def remarked_kappas(remarks: Sequence[str]) -> list[int]:
    found = (match[1] for text in remarks for match in _KAPPAS.finditer(text[:_LONGEST]))
    return [int(float(word)) for text in found for word in text.replace(",", " ").split()]


def _numbers(text: str) -> list[float]:
    """Those of a line that holds nothing else."""
    text = re.sub(r"^[\s#!%/\"]+|[\[\]()]", " ", text)
    if not np.isnan(lone := number(text.strip(" ;"))):  # whose comma parts no cells
        return [lone]
    cells, values = cells_and_numbers(text)
    values = [value for cell, value in zip(cells, values, strict=True) if cell]
    return values if values and not np.isnan(values).any() else []


def once(values: Sequence[Any]) -> list[Any]:
    """What heads the columns stands once for F and once for G."""
    half = len(values) // 2
    for first, second in ((values[::2], values[1::2]), (values[:half], values[half:])):
        if list(first) == list(second):
            return list(first)
    return list(values)


def _is_ladder(values: list[float]) -> bool:
    is_sorted = sorted(values) in (values, values[::-1])
    return is_sorted and not all(map(float.is_integer, values))


def remarked_energies(remarks: Sequence[str], columns: int) -> list[float]:
    """From lines such as "# energies: -0.5 -0.125", which may run on, or "level 1, E = -0.5".

    Failing that, from a line of bare numbers with one for each of so many columns, or each pair.
    """
    energies: list[float] = []
    is_open = False
    for text in remarks:
        bare, label = _numbers(text), _LIST.search(text)
        listed = bare if is_open and bare else _numbers(label[1]) if label else []
        is_open = bool(listed) or bool(label and not label[1])
        energies += listed or [number(found) for found in _ASSIGNED.findall(text)]
    if not energies:
        lines = (_numbers(re.sub(r"^\W*r\b", "", text)) for text in remarks)
        fitting = (line for line in lines if columns in (len(line), 2 * len(line)))
        energies = next((line for line in fitting if _is_ladder(once(line))), [])
    return once(energies) if len(energies) == columns else energies


def unread_lists(remarks: Sequence[str], count: int) -> list[str]:
    """The remarks that end in one number for each of so many levels, and so could be energies."""
    ends = ((text, _numbers(re.split(r"[:=]", text)[-1])) for text in remarks)
    return [text.strip()[:40] for text, numbers in ends if len(numbers) == count > 1]


def _only(name: str, values: Iterator[Any]) -> dict[str, Any]:
    found = set(values) - {None}
    return {name: found.pop()} if len(found) == 1 else {}


def stated_in(remarks: Sequence[str], energy_name: str = "", r_name: str = "") -> dict[str, Any]:
    """Z and the units, where the remarks or the names of these two columns give just one."""
    lines = [line[:_LONGEST] for line in remarks[:_HEADING]]
    stated = _only("Z", (float(match[1]) for line in lines for match in _CHARGE.finditer(line)))
    for texts in (lines, [energy_name]):
        found = (match for line in texts for match in _ENERGY_UNIT.finditer(line))
        words = (match[match.lastindex or 0] for match in found)
        # Atomic units may be Rydberg's.
        words = (word for word in words if not re.match(r"a\.?u", word, re.I))
        stated |= _only("units", (spelled_unit(word, ENERGY_CHOICES) for word in words))
    words = (match[1] or match[2] for match in _LENGTH_UNIT.finditer(r_name))
    return stated | _only("r_unit", (spelled_unit(word, LENGTH_CHOICES) for word in words))
