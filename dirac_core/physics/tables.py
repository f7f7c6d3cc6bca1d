"""A potential from a table of r and V, in bohr and hartree."""

import hashlib
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, ReadOnlyArrays
from ..errors import SettingsError
from .table_curve import Curve
from .table_files import checked_rows, read_columns


def _column(name: str, values: ArrayLike) -> Floats:
    try:
        column = np.asarray(values).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        column = np.zeros(())
    if column.ndim != 1:
        raise SettingsError(f"Tabulated: {name} must be a flat list of real numbers.")
    return column


class Tabulated(ReadOnlyArrays):
    """Between its rows r·V is a quintic spline. A radius given twice marks a jump.

    Inside the first row V keeps its value; but if the table starts as a Coulomb potential does,
    r·V goes on along its tangent. Beyond the last row r·V keeps its value, which is a Coulomb tail;
    but one that has died away is 0, and a positive V that still rises goes on in a straight line.
    """

    r: Floats
    V: Floats
    cache_key: bytes
    _curve: Curve

    def __init__(self, r: ArrayLike, V: ArrayLike) -> None:
        r, V = _column("r", r), _column("V", V)
        if r.size != V.size:
            raise SettingsError(f"Tabulated: r has {r.size} values, and V has {V.size}.")
        r, V = checked_rows(r, V, "Tabulated", "row", np.arange(1, r.size + 1))
        curve = Curve.through(r, V, 5)
        digest = hashlib.sha256(r.tobytes() + V.tobytes()).digest()
        self.__setstate__({"r": r, "V": V, "cache_key": digest, "_curve": curve})

    @classmethod
    def read(cls, path: str | PathLike[str]) -> "Tabulated":
        """From a text file of two columns; docs/potentials.md lists what else it may hold."""
        return cls(*read_columns(path))

    def __call__(self, r: ArrayLike) -> Floats:
        radii = np.maximum(np.asarray(r, dtype=float), 1e-200)
        return self._curve(radii) / radii

    @property
    def breakpoints(self) -> tuple[float, ...]:
        """Its jumps, and each end at which the rule beyond leaves a kink."""
        return tuple(np.union1d(self._curve.kinks, self.r[1:][np.diff(self.r) == 0]).tolist())

    def doubts(self) -> tuple[Floats, Floats]:
        """Halfway between the rows: r, and how far a cubic spline would differ there, times Δr."""
        edges = self._curve.edges
        r = (edges[:-1] + edges[1:]) / 2
        return r, np.abs(Curve.through(self.r, self.V, 3)(r) / r - self(r)) * np.diff(edges)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Tabulated cannot be changed: make a new one.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tabulated) and self.cache_key == other.cache_key

    def __hash__(self) -> int:
        return hash(self.cache_key)

    def __repr__(self) -> str:
        return f"<Tabulated: {self.r.size} rows, r from {self.r[0]:g} to {self.r[-1]:g}>"
