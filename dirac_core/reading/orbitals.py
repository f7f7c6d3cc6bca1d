"""What reading a solver's file gives: its orbitals, and an account of every column or array."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import SettingsError
from ..names import listed

ROLES = {
    "r": "the radii",
    "F": "F",
    "G": "G",
    "energies": "the energies",
    "kappa": "κ",
    "r_G": "the radii of G",
}
_ROLE_SPELLINGS = {role.lower(): role for role in ROLES} | {"p": "F", "q": "G"}
_ROLE_SPELLINGS |= {"e": "energies", "energy": "energies", "κ": "kappa"}
_MOST_KEYS = 5000  # as many as a table has columns
_ROUNDING = 1e-12  # two elements may give the radius that they share differently
_PREVIEWED = 3  # values of each column

Numbers = NDArray[Any]
Use = Mapping[str, tuple[int | str, ...]]  # for each role, numbers from 1 or names
Roles = dict[str, list[int]]  # for each role, places from 0


@dataclass(frozen=True)
class Orbital:
    """One level, with whatever the file says of it."""

    label: str = ""
    kappas: tuple[int, ...] = ()  # those that it may have: a label such as 2p allows two
    energy: complex | None = None
    r: Numbers | None = None
    F: Numbers | None = None
    G: Numbers | None = None
    r_G: Numbers | None = None


@dataclass(frozen=True)
class Entry:
    """A column, a row or an array, as a preview shows it."""

    name: str
    start: str  # its first values, or its shape
    reason: str  # why it is ignored, if it gets no role


@dataclass(frozen=True)
class Layout:
    """One way in which a file may be meant."""

    roles: Roles
    orbitals: Sequence[Orbital] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Content:
    """With several layouts, only the equation can tell which is meant. With none, the user must."""

    name: str
    noun: str  # "column", "row" or "array"
    entries: Sequence[Entry]
    layouts: Sequence[Layout]
    question: str = ""  # if there is no layout
    stated: Mapping[str, Any] = field(default_factory=dict)  # of Z, units and r_unit
    given: Roles = field(default_factory=dict)  # by `use`
    lines: str = ""  # where its rows stand, in a text file

    @property
    def kappas(self) -> list[int]:
        """Those that the file states."""
        orbitals = self.layouts[0].orbitals if self.layouts else ()
        return list(dict.fromkeys(each.kappas[0] for each in orbitals if len(each.kappas) == 1))

    def account(self, layout: Layout) -> list[str]:
        """Sentences that leave out no column or array."""
        groups = {f"as {ROLES[role]}": places for role, places in layout.roles.items() if places}
        used = {place for places in groups.values() for place in places}
        ignored: dict[str, list[int]] = {}
        for place, entry in enumerate(self.entries):
            if place not in used:
                ignored.setdefault(entry.reason, []).append(place)
        lines = [f"Read {self.name}{self.lines}:"]
        lines += [f"  {self._called(places)} {role}" for role, places in groups.items()]
        lines += [f"  {self._called(places)} ignored: {why}" for why, places in ignored.items()]
        return lines + [f"  {note}" for note in layout.notes]

    def _called(self, places: Sequence[int]) -> str:
        names = [self.entries[place].name[:40] for place in places]
        words = [
            f"{i + 1} ({name})" if name else i + 1 for i, name in zip(places, names, strict=True)
        ]
        return f"{self.noun}{'s' * (len(places) > 1)} {listed(words, most=24)}"


def first_values(values: Numbers) -> str:
    more = ", …" if values.size > _PREVIEWED else ""
    return ", ".join(f"{value:.6g}" for value in values.flat[:_PREVIEWED]) + more


def is_grid(values: Numbers) -> bool:
    """Whether these could be radii: real, in order, and from near 0."""
    if values.ndim != 1 or values.size < 3 or np.iscomplexobj(values):
        return False
    if not (np.isfinite(values).all() and 0 <= values.min() < values.max() / 2):
        return False
    steps = np.diff(values / values.max())
    return bool(steps.min() > -_ROUNDING or steps.max() < _ROUNDING)


def _keys(role: str, given: object) -> tuple[int | str, ...]:
    if isinstance(given, str):
        keys: list[int | str] = []
        for word in filter(None, map(str.strip, given.split(","))):
            if span := re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", word):
                keys += range(int(span[1]), max(int(span[2] or 0), int(span[1])) + 1)
            elif word.lower() != "none":
                keys.append(word)
        return tuple(keys[:_MOST_KEYS])
    if isinstance(given, Integral) and not isinstance(given, bool):
        return (int(given),)
    if isinstance(given, list | tuple | range | np.ndarray) and np.ndim(given) == 1:
        return tuple(key for each in given[:_MOST_KEYS] for key in _keys(role, each))
    if given is None:
        return ()
    raise SettingsError(
        f"use: {role} = {repr(given)[:40]} cannot be used. Give a number from 1, a name, or a list."
    )


def checked_use(use: object) -> Use:
    """From a dictionary, or from text such as "r=2 F=5,7 G=6,8"."""
    pairs: list[tuple[object, object]] = []
    if isinstance(use, str):
        first, *parts = re.split(r"(?:^|[\s,;]+)(\w+)\s*=", use.strip())
        pairs = [(first, "")] if first else list(zip(parts[::2], parts[1::2], strict=True))
    elif isinstance(use, Mapping):
        pairs = list(use.items())
    elif use is not None:
        pairs = [(use, "")]
    checked: dict[str, tuple[int | str, ...]] = {}
    for name, keys in pairs:
        role = _ROLE_SPELLINGS.get(str(name).lower())
        if role is None or (isinstance(use, str) and "=" not in use):
            raise SettingsError(
                f"use: {repr(name)[:40]} cannot be used. Give any of the roles {listed([*ROLES])}, "
                "each with its number from 1 or its name, as in r=2 F=5 G=6."
            )
        checked[role] = checked.get(role, ()) + _keys(role, keys)
    return checked


def place_of(key: object, names: Sequence[str], setting: str, noun: str, file: str) -> int:
    """The place, from 0, of a column or an array that is given by its number from 1 or its name."""
    if isinstance(key, Integral) and not isinstance(key, bool) and 1 <= int(key) <= len(names):
        return int(key) - 1
    if isinstance(key, str):
        bare = [re.split(r"\s*[(\[/]| in ", name)[0] for name in names]
        for each in (names, bare):
            for fold in (str, str.lower):
                folded = [fold(name.replace(" ", "")) for name in each]
                if folded.count(wanted := fold(key.replace(" ", ""))) == 1 and wanted:
                    return folded.index(wanted)
    named = f", or one of the names {', '.join(names)[:200]}" if any(names) else ""
    raise SettingsError(
        f"{setting}: {repr(key)[:40]} is not one {noun} of {file}. Give a number from 1 to "
        f"{len(names)}{named}."
    )


def given_roles(use: Use, names: Sequence[str], noun: str, file: str) -> Roles:
    roles = {
        role: [place_of(key, names, "use", noun, file) for key in keys]
        for role, keys in use.items()
    }
    for role, places in roles.items():
        if len(places) > 1 and role not in ("F", "G"):
            raise SettingsError(f"use: {role} takes one {noun}, not {len(places)}.")
    places = [place for each in roles.values() for place in each]
    if twice := [place for place, count in Counter(places).items() if count > 1]:
        raise SettingsError(f"use: {noun} {twice[0] + 1} is given two roles, or one twice.")
    return roles
