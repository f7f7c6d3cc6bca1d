"""Find the radii, the functions and the energies among the arrays of a NumPy or a JSON file."""

import json
import math
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import zip_longest
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from ..errors import SettingsError
from ..units import per_hartree
from .energy_columns import AmbiguousError, whole_kappas
from .orbital_words import (
    ERROR_NAME,
    KAPPA_NAME,
    REFERENCE_NAME,
    component,
    kappas_of,
    labels_in,
    names_energy,
    stated_in,
)
from .orbitals import Content, Entry, Layout, Numbers, Orbital, Roles, Use, given_roles, is_grid

_RADII = {
    "r": re.compile(r"(r|rr|r_f|radii|radius|r_?grid|r_?mesh)$", re.I),
    "r_G": re.compile("r_?g$", re.I),
}
_LARGEST_NUMBER = 32  # bytes, of a complex one in extended precision
_LARGEST_HEADER = 10_000  # bytes
_MOST_ARRAYS = 1000
_DAMAGE = (zipfile.BadZipFile, zlib.error, ValueError, EOFError, OSError, RuntimeError, TokenError)


@dataclass(frozen=True)
class Array:
    """Its values are read only once they are needed."""

    name: str
    shape: tuple[int, ...]  # without axes of length 1
    load: Callable[[], Numbers]
    flaw: str = ""  # why it cannot be read

    @cached_property
    def values(self) -> Numbers:
        return self.load().reshape(self.shape or 1)


def _load(opened: Callable[[], IO[bytes]], name: str, size: int, most_values: int) -> Numbers:
    if size > most_values:
        raise SettingsError(
            f"{name} holds more than {most_values:,} numbers. Leave out some levels or radii."
        )
    try:
        with opened() as stream:
            return npy.read_array(stream, allow_pickle=False)
    except _DAMAGE as error:
        raise _damaged(name) from error


def _damaged(name: str) -> SettingsError:
    return SettingsError(f"{name} is damaged, or not from NumPy. Save it again with numpy.savez.")


def _array(opened: Callable[[], IO[bytes]], key: str, name: str, most_values: int) -> Array:
    """From its header alone, so that its size is checked before anything is inflated."""
    with opened() as stream:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
    flaw = "pickled objects, which are never read" if dtype.hasobject else "no plain numbers"
    load = partial(_load, opened, f"{name}: {key}" if key else name, math.prod(shape), most_values)
    return Array(key, tuple(n for n in shape if n != 1), load, "" if dtype.kind in "iufc" else flaw)


def numpy_arrays(
    stream: IO[bytes], opened: Callable[[], IO[bytes]], name: str, most_values: int
) -> list[Array]:
    """Of an .npz file, whose `stream` must stay open, or the one of an .npy file."""
    try:
        if stream.read(len(npy.MAGIC_PREFIX)) == npy.MAGIC_PREFIX:
            return [_array(opened, "", name, most_values)]
        archive = zipfile.ZipFile(stream)
        entries = archive.infolist()
        is_numpy = all(entry.filename.endswith(".npy") for entry in entries)
        # Only deflation can be undone a little at a time.
        if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
            raise ValueError(name)
        if is_numpy and len(entries) <= _MOST_ARRAYS:
            members = ((partial(archive.open, e), e.filename.removesuffix(".npy")) for e in entries)
            return [_array(member, key, name, most_values) for member, key in members]
    except _DAMAGE as error:
        raise _damaged(name) from error
    if is_numpy:
        raise SettingsError(f"{name} holds more than {_MOST_ARRAYS:,} arrays. Stack the levels.")
    if any(entry.filename in ("xl/workbook.xml", "content.xml") for entry in entries):
        raise SettingsError(f"{name} is a spreadsheet. Save its sheet as CSV, and give that.")
    raise SettingsError(f"{name} is an archive, and not from NumPy. Unpack it, and give its files.")


def _exported(document: Mapping[str, Any]) -> dict[str, Any]:
    """One of our own exports or reports, with its energies in hartree."""
    parts = [(level["energy"], level["imaginary_part"]) for level in document["levels"]]
    units, settings = document["units"], document.get("settings", {})
    units = units if isinstance(units, str) else units["energy"]
    rest_energy = settings["mass"] * settings["c"] ** 2 if units == "mc2" else math.nan
    energies = np.array(parts, dtype=float) @ [1, 1j] / per_hartree(units, rest_energy)
    arrays = {"E (hartree)": energies} | {k: settings[k] for k in ("Z", "kappa") if k in settings}
    if columns := document.get("wavefunctions"):
        F, G = (np.array([columns[key] for key in columns if key[0] == part]).T for part in "FG")
        arrays |= {"r": columns["r"], "F": F, "G": G}
    return arrays


def json_arrays(text: str, name: str) -> list[Array]:
    try:
        document = json.loads(text)
        given = _exported(document) if "levels" in document else document
        arrays = {key: np.array(value) for key, value in list(given.items())[:_MOST_ARRAYS]}
    except (
        ValueError,
        LookupError,
        TypeError,
        RecursionError,
        ArithmeticError,
        AttributeError,
    ) as error:
        raise SettingsError(
            f"{name} is not a JSON export of Dirac Clouds, nor an object of lists of numbers. Give "
            "an .npz file or a table."
        ) from error
    return [
        Array(
            key,
            each.squeeze().shape,
            each.copy,
            "" if each.dtype.kind in "iufc" else "no plain numbers",
        )
        for key, each in arrays.items()
    ]


class _Finder:
    """Gives the roles that `use` leaves open: by name, and else by shape."""

    def __init__(self, arrays: Sequence[Array], roles: Roles, name: str) -> None:
        self.arrays, self.roles, self.name = arrays, dict(roles), name

    def free(self, is_wanted: Callable[[str], object] = lambda _: True) -> dict[int, Array]:
        """The arrays with no role yet, and a name that is wanted."""
        taken = {i for places in self.roles.values() for i in places}
        usable = {i: each for i, each in enumerate(self.arrays) if i not in taken and not each.flaw}
        return {i: each for i, each in usable.items() if is_wanted(each.name)}

    def of(self, role: str) -> list[Array]:
        return [self.arrays[i] for i in self.roles.get(role, ())]

    def values(self, role: str) -> Numbers | None:
        """Of a role that takes one list."""
        if any(len(each.shape) > 1 for each in self.of(role)):
            raise self.ask(f"{role} must be one list")
        return next((each.values for each in self.of(role)), None)

    def ask(self, fault: str) -> AmbiguousError:
        held = ", ".join(f"{a.name} {a.shape or ''}".strip() for a in self.arrays)[:300]
        return AmbiguousError(
            f"{self.name} holds {held or 'nothing'}, and {fault}. Say with use which arrays hold "
            "the energies, r, F and G, or save with numpy.savez(file, energies=…, r=…, F=…, G=…)."
        )

    def take_one(self, role: str, found: Mapping[int, Array]) -> None:
        if role not in self.roles and found:
            first, *others = (each.name for each in found.values())
            if others:
                raise self.ask(f"both {first} and {others[0]} could be {role}")
            self.roles[role] = list(found)

    def on(self, radii: Array) -> dict[int, Array]:
        """The arrays with an axis for these radii, or for both components on them."""
        lengths = {factor * count for count in radii.shape for factor in (1, 2)}
        found = self.free(_is_not_energy) | {i: self.arrays[i] for i in self.roles.get("F", ())}
        return {
            i: each for i, each in found.items() if each is not radii and lengths & {*each.shape}
        }

    def find_radii(self) -> None:
        for role, pattern in _RADII.items():
            self.take_one(role, self.free(role.__eq__) or self.free(pattern.match))
        if "r" not in self.roles:
            lists = {i: a for i, a in self.free(_is_not_energy).items() if len(a.shape) == 1}
            grids = {i: each for i, each in lists.items() if self.on(each) and is_grid(each.values)}
            longest = max((each.shape for each in grids.values()), default=None)
            self.take_one("r", {i: each for i, each in grids.items() if each.shape == longest})

    def find_functions(self) -> None:
        if self.roles.keys() & {"F", "G"} or not self.of("r"):
            return
        parts = {i: component(each.name) for i, each in self.free().items() if each.shape}
        own = {
            i: (kind, tag)
            for i, (kind, tag) in parts.items()
            if kind and not REFERENCE_NAME.search(tag)
        }
        own = {i: (kind, tag) for i, (kind, tag) in own.items() if not tag} or own
        for role in "FG":
            found = (i for i in own if own[i][0] == role)
            self.roles[role] = sorted(found, key=lambda i: (len(own[i][1]), own[i][1]))
        if not self.roles["F"]:
            fitting = self.on(self.of("r")[0])
            axes = max((len(each.shape) for each in fitting.values()), default=0)
            widest = [i for i, each in fitting.items() if len(each.shape) == axes]
            if len(widest) not in (1, 2):
                raise self.ask("it is not clear which are the functions")
            self.roles |= {"F": widest[:1], "G": widest[1:]}

    def find_energies(self) -> None:
        named = self.free("energies".__eq__) or self.free(names_energy)
        if all(REFERENCE_NAME.search(each.name) for each in named.values()):
            shapes = {each.shape for each in named.values()}  # the solver's own may have any name
            named = {i: each for i, each in self.free().items() if each.shape in shapes}
        self.take_one("energies", named)
        if "energies" not in self.roles:
            free = self.free(lambda name: not ERROR_NAME.search(name))
            lists = {i: each for i, each in free.items() if len(each.shape) == 1}
            if self.of("F") and self.of("r"):
                levels = {*self.of("F")[0].shape} - {*self.of("r")[0].shape}
                lists = {i: each for i, each in lists.items() if each.shape[0] in levels}
            elif len(self.arrays) == 1:
                lists = free
            fractional = {i: each for i, each in lists.items() if each.values.dtype.kind in "fc"}
            self.take_one("energies", fractional or lists)


def _is_not_energy(name: str) -> bool:
    return not names_energy(name)


def _by_level(arrays: Sequence[Numbers], radii: int, levels: int) -> Numbers | None:
    """(levels, radii), if the arrays have such axes."""
    rows = []
    for each in arrays:
        values = each.reshape(-1, 1) if each.ndim == 1 else each
        ways = [way for way in (values.T, values) if way.ndim == 2 and way.shape[1] == radii]
        if not ways:
            return None
        rows.append(next((way for way in ways if len(way) == levels), ways[0]))
    return rows[0] if len(rows) == 1 else np.vstack(rows)


def _functions(finder: _Finder, r: Numbers, levels: int) -> Iterator[tuple[Any, Any, list[str]]]:
    """Each way to take F and G from their arrays, with any note on it."""
    F, G = ([each.values for each in finder.of(role)] for role in "FG")
    r_G = finder.values("r_G")
    if len(F) == 1 and not G and 2 in F[0].shape and (F[0].ndim == 3 or levels < 2):
        F, G = ([part] for part in np.moveaxis(F[0], F[0].shape.index(2), 0))
    large = _by_level(F, r.size, levels)
    small = _by_level(G, (r if r_G is None else r_G).size, levels) if G else None
    if large is not None and (not G or (small is not None and len(small) == len(large))):
        yield large, small, []
    elif not G and (both := _by_level(F, 2 * r.size, levels)) is not None:
        yield both[:, : r.size], both[:, r.size :], ["G stands below F in the same array"]
        yield both[:, ::2], both[:, 1::2], ["F and G take turns in the same array"]


def _labels(finder: _Finder, count: int) -> tuple[list[str], list[tuple[int, ...]]]:
    labels = ["".join(labels_in(each.name)[:1]) for each in finder.of("F")]
    labels = labels if len(labels) == count and "kappa" not in finder.roles else [""] * count
    if (kappas := finder.values("kappa")) is None:
        return labels, kappas_of(labels)
    if kappas.size not in (1, count):
        raise finder.ask("κ must be one number, or one for each level")
    return labels, whole_kappas(np.resize(kappas.real, count).tolist(), finder.name)


def _layouts(finder: _Finder, given: Sequence[complex]) -> list[Layout]:
    for each in (each for role in finder.roles for each in finder.of(role) if each.flaw):
        raise SettingsError(f"{finder.name}: {each.name} holds {each.flaw}.")
    finder.take_one("kappa", finder.free(KAPPA_NAME.match))
    finder.find_radii()
    finder.find_functions()
    if not given:
        finder.find_energies()
    r, r_G, listed = map(finder.values, ("r", "r_G", "energies"))
    energies = list(given) if listed is None else listed.tolist()
    if r is not None and finder.of("F"):
        ways = list(_functions(finder, r, len(energies)))
    else:
        is_told = bool(finder.roles.keys() & {"r", "F"}) and not finder.of("F")
        has_functions = any(len(each.shape) > 1 for each in finder.free().values())
        if not energies or finder.of("F") or (has_functions and not is_told):
            flaws = (f"{each.name} holds {each.flaw}" for each in finder.arrays if each.flaw)
            raise finder.ask(next(flaws, "it is not clear which are the energies and the radii"))
        r, ways = None, [([None] * len(energies), None, [])]
    layouts = []
    for F, G, notes in ways:
        if len(energies) == len(F) or (not energies and G is not None):
            rows = zip_longest(*_labels(finder, len(F)), energies, F, () if G is None else G)
            orbitals = [Orbital(*row[:3], r, row[3], row[4], r_G) for row in rows]
            layouts.append(Layout(finder.roles, orbitals, notes))
    if not layouts:
        raise finder.ask("the shapes of the energies, r, F and G do not go together")
    return layouts


def _entry(array: Array) -> Entry:
    if array.flaw or array.shape:
        return Entry(array.name, " × ".join(map(str, array.shape)), array.flaw or "it has no role")
    reason = "it only states the charge" if array.name == "Z" else "a single number"
    return Entry(array.name, f"{array.values[0]:.9g}", reason)


def array_content(
    arrays: Sequence[Array], name: str, use: Use, given: Sequence[complex]
) -> Content:
    roles = given_roles(use, [each.name for each in arrays], "array", name)
    finder = _Finder(arrays, roles, name)
    entries, stated = list(map(_entry, arrays)), dict[str, Any]()
    for each in finder.free("Z".__eq__).values():
        stated |= {} if each.shape else {"Z": float(each.values[0].real)}
    try:
        layouts = _layouts(finder, given)
    except AmbiguousError as question:
        return Content(name, "array", entries, [], str(question), stated, roles)
    names = ("".join(each.name for each in finder.of(role)) for role in ("energies", "r"))
    return Content(name, "array", entries, layouts, stated=stated | stated_in([], *names))
