"""A potential from a table of r and V, in bohr and hartree."""

import hashlib
from itertools import pairwise
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..arrays import Floats, ReadOnlyArrays
from ..errors import SettingsError
from .table_files import checked_rows, read_columns

_DIED_AWAY = 1e-8  # a last r·V below this share of the largest


def _column(name: str, values: ArrayLike) -> Floats:
    try:
        column = np.asarray(values).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        column = np.zeros(())
    if column.ndim != 1:
        raise SettingsError(f"Tabulated: {name} must be a flat list of real numbers.")
    return column


def _starts_as_coulomb(r: Floats, V: Floats) -> bool:
    """Whether r·V levels off toward the origin: by its trend it changes by less than half."""
    first, second = r[:2] * V[:2]
    return bool(r[0] < 0.05 * r[-1] and abs(second - first) * r[0] < abs(first) * (r[1] - r[0]) / 2)


def _pieces(r: Floats, V: Floats) -> tuple[Floats, Floats]:
    """Where each piece starts, from 0, and its cubic for r·V; the last goes on for ever."""
    starts = np.r_[0, np.flatnonzero(np.diff(r) == 0) + 1, r.size]
    parts = []
    for a, b in pairwise(starts):
        if r[a] == 0:
            start = (1, V[0])  # the slope of r·V is V there
            parts.append(CubicSpline(r[:b], (r * V)[:b], bc_type=(start, "not-a-knot")).c)
        else:
            parts.append(CubicSpline(r[a:b], (r * V)[a:b]).c)
    edges, last = np.unique(r), r[-1] * V[-1]
    if V[-1] > max(V[-2], 0) and V[-1] >= V[r > r[-1] / 2].max():
        slope = (V[-1] - V[-2]) / (r[-1] - r[-2])
        outer = [0, slope, V[-1] + slope * r[-1], last]
    else:
        outer = [0, 0, 0, last * (abs(last) > _DIED_AWAY * np.abs(r * V).max())]
    parts.append(np.c_[outer])
    if r[0] > 0:
        slope = parts[0][2, 0] if _starts_as_coulomb(r, V) else V[0]
        parts.insert(0, np.c_[[0, 0, slope, r[0] * (V[0] - slope)]])
        edges = np.r_[0, edges]
    return edges, np.hstack(parts)


class Tabulated(ReadOnlyArrays):
    """Between its rows r·V is a cubic spline in r. A radius given twice marks a jump.

    Inside the first row V keeps its value; but if the table starts as a Coulomb potential does,
    r·V goes on along its tangent. Beyond the last row r·V keeps its value, which is a Coulomb tail;
    but one that has died away is 0, and a positive V that still rises goes on in a straight line.
    """

    r: Floats
    V: Floats
    cache_key: bytes
    _edges: Floats
    _cubics: Floats

    def __init__(self, r: ArrayLike, V: ArrayLike) -> None:
        r, V = _column("r", r), _column("V", V)
        if r.size != V.size:
            raise SettingsError(f"Tabulated: r has {r.size} values, and V has {V.size}.")
        r, V = checked_rows(r, V, "Tabulated", "row", np.arange(1, r.size + 1))
        edges, cubics = _pieces(r, V)
        digest = hashlib.sha256(r.tobytes() + V.tobytes()).digest()
        self.__setstate__({"r": r, "V": V, "cache_key": digest, "_edges": edges, "_cubics": cubics})

    @classmethod
    def read(cls, path: str | PathLike[str]) -> "Tabulated":
        """From a text file of two columns; docs/potentials.md lists what else it may hold."""
        return cls(*read_columns(path))

    def __call__(self, r: ArrayLike) -> Floats:
        radii = np.maximum(np.asarray(r, dtype=float), 1e-200)
        piece = np.searchsorted(self._edges, radii, side="right") - 1
        return np.asarray(np.polyval(self._cubics[:, piece], radii - self._edges[piece]) / radii)

    @property
    def breakpoints(self) -> tuple[float, ...]:
        """Its jumps, and each end at which the rule beyond leaves a kink."""
        a, b, c, _ = self._cubics[:, :-1]
        h, joints = np.diff(self._edges), self._edges[1:]
        kinks = np.abs((3 * a * h + 2 * b) * h + c - self._cubics[2, 1:]) * joints
        is_sharp = kinks > 10 * _DIED_AWAY * np.abs(self.r * self.V).max()
        return tuple(np.union1d(joints[is_sharp], self.r[1:][np.diff(self.r) == 0]).tolist())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Tabulated cannot be changed: make a new one.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tabulated) and self.cache_key == other.cache_key

    def __hash__(self) -> int:
        return hash(self.cache_key)

    def __repr__(self) -> str:
        return f"<Tabulated: {self.r.size} rows, r from {self.r[0]:g} to {self.r[-1]:g}>"
