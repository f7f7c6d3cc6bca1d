"""The banded matrix pair A·x = λ·B·x."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import get_lapack_funcs
from scipy.linalg.blas import dgbmv
from scipy.sparse import dia_array

from ..arrays import Floats, Ints

Operator = Callable[[NDArray[Any]], NDArray[Any]]


def band_of_cells(local: Floats, first: Ints, size: int) -> Floats:
    """Add up (cells, width, width) blocks in LAPACK band storage: [reach + i − j, j]."""
    width = local.shape[1]
    i, j = np.ogrid[:width, :width]
    places = first[:, None, None] + ((width - 1 + i - j) * size + j)
    sums = np.bincount(places.ravel(), local.ravel(), (2 * width - 1) * size)
    return sums.astype(float, copy=False).reshape(-1, size)


def by_row(vector: NDArray[Any], band: Floats) -> NDArray[Any]:
    """`vector[i]` at each place of `band` that holds row i, and 0 outside the matrix."""
    padded = np.pad(vector, len(band) // 2)
    return np.lib.stride_tricks.sliding_window_view(padded, vector.size)


def as_sparse(band: Floats) -> dia_array:
    reach, size = len(band) // 2, band.shape[1]
    offsets = np.arange(reach, -reach - 1, -1)
    return dia_array((np.ascontiguousarray(band), offsets), shape=(size, size))


@dataclass(frozen=True)
class Pencil:
    """A and B in band storage, scaled so that B has a unit diagonal. A is shifted by −mc²."""

    a: Floats
    b: Floats
    scale: Floats  # an eigenvector times this gives the coefficients of the basis
    symmetric: bool  # then B is positive definite too, and every eigenvalue is real

    @classmethod
    def scaled(cls, a: Floats, b: Floats, *, symmetric: bool) -> "Pencil":
        """Nodes span many decades; without the scaling, rounding would swamp the small cells."""
        scale = 1 / np.sqrt(b[len(b) // 2])
        factor = by_row(scale, b) * scale
        used = np.flatnonzero(a.any(axis=1) | b.any(axis=1))
        empty = min(used[0], len(a) - 1 - used[-1])
        keep = slice(empty, len(a) - empty)
        a, b = (np.asfortranarray((band * factor)[keep]) for band in (a, b))  # LAPACK's order
        return cls(a, b, scale, symmetric)

    @property
    def size(self) -> int:
        return self.scale.size

    def times_b(self, x: NDArray[Any]) -> NDArray[Any]:
        if x.ndim > 1:
            return np.asarray(as_sparse(self.b) @ x)
        if np.iscomplexobj(x):
            return self.times_b(x.real) + 1j * self.times_b(x.imag)
        # BLAS directly: this is the inner loop. Its wrapper wants as many rows as diagonals.
        rows, reach = max(self.size, len(self.b)), len(self.b) // 2
        return np.asarray(dgbmv(rows, self.size, reach, reach, 1.0, self.b, x)[: self.size])

    def dense(self) -> tuple[Floats, Floats]:
        return as_sparse(self.a).toarray(), as_sparse(self.b).toarray()

    def shift_invert(self, shift: complex) -> Operator:
        """x -> (A − shift·B)⁻¹·B·x, whose eigenvalues are 1/(λ − shift)."""
        reach = len(self.a) // 2
        work = np.empty((3 * reach + 1, self.size), dtype=type(shift), order="F")
        np.multiply(self.b, -shift, out=work[reach:])
        work[reach:] += self.a
        factorise, substitute = get_lapack_funcs(("gbtrf", "gbtrs"), (work,))
        factors, pivots, _ = factorise(work, reach, reach, overwrite_ab=True)

        def apply(x: NDArray[Any]) -> NDArray[Any]:
            return substitute(factors, reach, reach, self.times_b(x), pivots, overwrite_b=True)[0]

        return apply
