"""A solver's output as a file holds it, and the readers of NumPy's files and of our own JSON."""

import json
import math
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import ArrayLike

from ..errors import SettingsError
from ..units import per_hartree

ENERGY = r"e|en|energy|energies|eig|eigs|e_?vals?|eig_?vals|eigen_?(?:values?|energies)|lambda"
# The second names count only where none of the first is there: w may as well hold weights.
_ARRAY_NAMES = {
    "energies": (ENERGY, "w|eps|epsilon|levels|arr_0"),
    "r": ("r|r_f|radii|radius|r_?grid|r_?mesh", "x|grid|mesh|arr_1"),
    "F": ("f|p", r"\w*(large|upper)\w*|[fp]_?(s|r|vals)|arr_2"),
    "G": ("g|q", r"\w*(small|lower)\w*|[gq]_?(s|r|vals)|arr_3"),
    "r_G": ("r_?g",),
}
_LARGEST_NUMBER = 16  # bytes, of a complex one
_LARGEST_HEADER = 10_000  # bytes


@dataclass(frozen=True)
class SavedArrays:
    """The arrays that `audit` takes."""

    energies: ArrayLike | None = None
    r: ArrayLike | None = None
    F: ArrayLike | None = None
    G: ArrayLike | None = None
    r_G: ArrayLike | None = None
    note: str = ""  # what was taken for granted about the file's layout


def _array(opened: Callable[[], IO[bytes]], name: str, most_values: int) -> Any:
    """Its header is checked before anything is inflated or allocated."""
    with opened() as stream:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
    if dtype.kind not in "iufc":
        raise SettingsError(
            f"{name} holds {'pickled objects' if dtype.hasobject else 'no plain numbers'}, which "
            "are never read. Save a regular array of floats."
        )
    if math.prod(shape) > most_values:
        raise _too_large(name, most_values)
    with opened() as stream:
        return npy.read_array(stream, allow_pickle=False)


def _too_large(name: str, most_values: int) -> SettingsError:
    return SettingsError(
        f"{name} holds more than {most_values:,} numbers. Leave out the continua, or some radii."
    )


def _members(archive: zipfile.ZipFile, name: str) -> dict[str, zipfile.ZipInfo]:
    entries = {entry.filename.removesuffix(".npy"): entry for entry in archive.infolist()}
    members: dict[str, zipfile.ZipInfo] = {}
    for role, patterns in _ARRAY_NAMES.items():
        found = ([k for k in entries if re.fullmatch(pattern, k, re.I)] for pattern in patterns)
        keys = [role] if role in entries else next(filter(None, found), [])
        if len(keys) > 1:
            raise SettingsError(f"{name} holds both {keys[0]} and {keys[1]}. Name one {role}.")
        if keys:
            members[role] = entries[keys[0]]
    if not members or ("r" in members) != ("F" in members):
        held = ", ".join(entries)[:200] or "nothing"
        raise SettingsError(
            f"{name} holds {held}. Save with numpy.savez(file, energies=…, r=…, F=…, G=…), or "
            "the energies alone."
        )
    return members


def read_arrays(opened: Callable[[], IO[bytes]], name: str, most_values: int) -> SavedArrays:
    """An .npz file, or an .npy file of energies."""
    try:
        with opened() as stream:
            if stream.read(len(npy.MAGIC_PREFIX)) == npy.MAGIC_PREFIX:
                return SavedArrays(_array(opened, name, most_values))
            archive, arrays = zipfile.ZipFile(stream), {}
            for role, entry in _members(archive, name).items():
                if entry.file_size > _LARGEST_NUMBER * most_values + _LARGEST_HEADER:
                    raise _too_large(f"{name}: {role}", most_values)
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise ValueError("only deflation can be undone a little at a time")
                arrays[role] = _array(partial(archive.open, entry), f"{name}: {role}", most_values)
            return SavedArrays(**arrays)
    except SettingsError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        EOFError,
        OSError,
        RuntimeError,
        TokenError,
    ) as error:
        raise SettingsError(
            f"{name} is damaged, or not from NumPy. Save it again with numpy.savez."
        ) from error


def _exported(document: Mapping[str, Any]) -> SavedArrays:
    parts = [(level["energy"], level["imaginary_part"]) for level in document["levels"]]
    units, settings = document["units"]["energy"], document.get("settings", {})
    rest_energy = settings["mass"] * settings["c"] ** 2 if units == "mc2" else math.nan
    energies = np.array(parts, dtype=float) @ [1, 1j] / per_hartree(units, rest_energy)
    if (columns := document.get("wavefunctions")) is None:
        return SavedArrays(energies)
    F, G = (np.array([columns[key] for key in columns if key[0] == part]).T for part in "FG")
    return SavedArrays(energies, columns["r"], F, G)


def read_export(text: str, name: str) -> SavedArrays:
    try:
        return _exported(json.loads(text))
    except (ValueError, LookupError, TypeError, RecursionError, ArithmeticError) as error:
        raise SettingsError(
            f"{name} is not a JSON export of Dirac Clouds. Give an .npz file or a table."
        ) from error
