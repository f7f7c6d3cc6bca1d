"""The whole spectrum, by a dense solve."""

import numpy as np
from scipy.linalg import eigh

from ..arrays import ROUNDING, Complexes, Floats
from ..errors import SettingsError
from .pencil import Pencil, lapack_checked

MOST_UNKNOWNS = 5100  # a dense matrix of this size takes 200 MB
_ACCURACY = 1e-5  # a worst case: graded matrices like these do far better


@lapack_checked()
def all_eigenvalues(pencil: Pencil, smallest: float) -> Complexes:
    """Both branches by ascending real part; `smallest` is a bound level that must keep its digits.

    Rounding errors follow the largest eigenvalue, which a tiny first cell or a large c makes
    enormous. Then the inverse problem, whose errors fall the other way, supplies the small ones.
    """
    if pencil.size > MOST_UNKNOWNS:
        raise SettingsError(
            f"n: {pencil.size} unknowns are too many for the full spectrum, which takes a dense "
            f"solve. Lower n until there are {MOST_UNKNOWNS} or fewer."
        )
    a, b = pencil.dense()
    values = np.linalg.eigvals(np.linalg.solve(b, a)).astype(complex)
    spread = np.abs(values).max() / abs(smallest)
    if spread * ROUNDING < _ACCURACY:
        return np.sort(values)
    if np.sqrt(spread) * ROUNDING > _ACCURACY:
        raise SettingsError(
            f"eps and c: the eigenvalues span {np.log10(spread):.0f} decades, which is more than "
            "a dense eigensolver can resolve in double precision. Raise eps, or lower c."
        )
    shift = 1.01 * smallest
    inverses = np.linalg.eigvals(np.linalg.solve(a - shift * b, b))
    small = shift + 1 / inverses[np.abs(inverses * smallest) * np.sqrt(spread) > 1]
    large = values[np.argsort(np.abs(values - shift))[small.size :]]
    return np.sort(np.r_[small, large])


@lapack_checked()
def ascending_vectors(pencil: Pencil, below: float) -> Floats:
    """The eigenvectors of a symmetric pencil with no eigenvalue under `below`, as columns.

    They come from the inverse problem, in which the lowest keep their digits.
    """
    a, b = pencil.dense()
    return np.asarray(eigh(b, a - below * b)[1][:, ::-1])
