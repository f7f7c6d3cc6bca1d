"""The banded matrix pair A·x = λ·B·x."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import get_lapack_funcs, solve_banded
from scipy.linalg.blas import dgbmv
from scipy.linalg.lapack import dpbtrf
from scipy.sparse import coo_array, dia_array, sparray

from ..arrays import ROUNDING, Floats, Ints
from ..errors import UnstableError

Vectors = NDArray[Any]  # real or complex
Operator = Callable[[Vectors], Vectors]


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


def as_bands(*matrices: sparray) -> list[Floats]:
    """Sparse matrices in band storage of one width."""
    entries = [coo_array(matrix) for matrix in matrices]
    reach = max(int(np.abs(matrix.row - matrix.col).max()) for matrix in entries)
    bands = np.zeros((len(entries), 2 * reach + 1, entries[0].shape[1]))
    for band, matrix in zip(bands, entries, strict=True):
        np.add.at(band, (reach + matrix.row - matrix.col, matrix.col), matrix.data)
    return list(bands)


def solve_band(band: Floats, right: Vectors) -> Vectors:
    reach = len(band) // 2
    return np.asarray(solve_banded((reach, reach), band, right))


def quadratic(band: Floats, x: Floats) -> Floats:
    """xᵀ·matrix·x for each column of x."""
    return np.asarray((x * (as_sparse(band) @ x)).sum(axis=0))


def is_definite(band: Floats, margin: float) -> bool:
    """Whether a symmetric matrix, scaled to a unit diagonal, has no eigenvalue under `margin`."""
    upper = band[: len(band) // 2 + 1].copy()
    upper[-1] *= 1 - margin
    _, info = dpbtrf(upper)
    _check_arguments("pbtrf", info)
    return not info


@contextmanager
def lapack_checked() -> Iterator[None]:
    """NumPy and SciPy turn a positive `info` into LinAlgError, which tells a user nothing."""
    try:
        yield
    except np.linalg.LinAlgError as error:
        raise UnstableError from error


def _check_arguments(routine: str, info: int) -> None:
    if info < 0:
        raise ValueError(f"LAPACK's {routine} refused its argument {-info}.")


@dataclass(frozen=True)
class Pencil:
    """A and B in band storage, scaled to functions of unit norm. A is shifted by −mc²."""

    a: Floats
    b: Floats
    scale: Floats  # an eigenvector times this gives the coefficients of the basis
    symmetric: bool  # then B, or some A − σ·B, is definite too, and every eigenvalue is real

    @classmethod
    def scaled(
        cls, a: Floats, b: Floats, *, symmetric: bool, mass: Floats | None = None
    ) -> "Pencil":
        """Nodes span many decades; without the scaling, rounding would swamp the small cells."""
        scale = 1 / np.sqrt((b if mass is None else mass)[len(b) // 2])
        factor = by_row(scale, b) * scale
        used = np.flatnonzero(a.any(axis=1) | b.any(axis=1))
        empty = min(used[0], len(a) - 1 - used[-1])
        keep = slice(empty, len(a) - empty)
        a, b = (np.asfortranarray((band * factor)[keep]) for band in (a, b))  # LAPACK's order
        if not np.isfinite(a.sum() + b.sum()):
            raise UnstableError
        return cls(a, b, scale, symmetric)

    @property
    def size(self) -> int:
        return self.scale.size

    @cached_property
    def _sparse_b(self) -> dia_array:
        return as_sparse(self.b)

    def times_b(self, x: NDArray[Any]) -> NDArray[Any]:
        if x.ndim > 1:  # B is real, so a complex block goes as a real one of twice the width
            return np.asarray(self._sparse_b @ np.ascontiguousarray(x).view(float)).view(x.dtype)
        if x.dtype == complex:
            return self.times_b(x.real) + 1j * self.times_b(x.imag)
        # BLAS directly: this is the inner loop. Its wrapper wants as many rows as diagonals.
        size, diagonals = self.scale.size, len(self.b)
        product: Floats = dgbmv(
            max(size, diagonals), size, diagonals // 2, diagonals // 2, 1.0, self.b, x
        )
        return product[:size]

    def transposed(self) -> "Pencil":
        """The pencil whose eigenvectors are this one's left eigenvectors."""
        a, b = map(np.asfortranarray, as_bands(as_sparse(self.a).T, as_sparse(self.b).T))
        return Pencil(a, b, self.scale, self.symmetric)

    def dense(self) -> tuple[Floats, Floats]:
        return as_sparse(self.a).toarray(), self._sparse_b.toarray()

    def shift_invert(self, shift: complex) -> Operator:
        """x -> (A − shift·B)⁻¹·B·x, whose eigenvalues are 1/(λ − shift)."""
        reach = len(self.a) // 2
        work = np.empty((3 * reach + 1, self.size), dtype=type(shift), order="F")
        np.multiply(self.b, -shift, out=work[reach:])
        work[reach:] += self.a
        factorise, substitute = get_lapack_funcs(("gbtrf", "gbtrs"), (work,))
        factors, pivots, info = factorise(work, reach, reach, overwrite_ab=True)
        _check_arguments("gbtrf", info)
        if info:  # the shift is an eigenvalue to the last bit: move it off by a rounding error
            diagonal = factors[2 * reach]
            diagonal[diagonal == 0] = ROUNDING * (abs(shift) or 1.0)

        def apply(x: Vectors) -> Vectors:
            image: Vectors
            image, info = substitute(factors, reach, reach, self.times_b(x), pivots, overwrite_b=1)
            _check_arguments("gbtrs", info)
            return image

        return apply


def inverse_iteration(
    pencil: Pencil, guess: Any, vector: NDArray[Any], steps: int
) -> tuple[Any, NDArray[Any]]:
    """The eigenvalue nearest `guess`, which is real or complex, and its eigenvector."""
    shift = guess * (1 + 1e-9)  # never exactly singular
    operator, value = pencil.shift_invert(shift), guess
    for _ in range(steps):
        image = operator(vector)
        value = shift + np.vdot(image, vector) / np.vdot(image, image)
        vector = image / np.linalg.norm(image)
    return value, vector
