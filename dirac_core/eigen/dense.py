"""The whole spectrum, by a dense solve."""

import numpy as np

from ..arrays import Complexes
from ..errors import SettingsError
from .pencil import Pencil

_ROUNDING = float(np.finfo(float).eps)
_ACCURACY = 1e-5  # a worst case: graded matrices like these do far better


def all_eigenvalues(pencil: Pencil, smallest: float) -> Complexes:
    """Both branches by ascending real part; `smallest` is a bound level that must keep its digits.

    Rounding errors follow the largest eigenvalue, which a tiny first cell or a large c makes
    enormous. Then the inverse problem, whose errors fall the other way, supplies the small ones.
    """
    a, b = pencil.dense()
    values = np.linalg.eigvals(np.linalg.solve(b, a)).astype(complex)
    spread = np.abs(values).max() / abs(smallest)
    if spread * _ROUNDING < _ACCURACY:
        return np.sort(values)
    if np.sqrt(spread) * _ROUNDING > _ACCURACY:
        raise SettingsError(
            f"eps and c: the eigenvalues span {np.log10(spread):.0f} decades, more than a dense "
            "solve can hold. Raise eps, or lower c."
        )
    shift = 1.01 * smallest
    inverses = np.linalg.eigvals(np.linalg.solve(a - shift * b, b))
    small = shift + 1 / inverses[np.abs(inverses * smallest) * np.sqrt(spread) > 1]
    large = values[np.argsort(np.abs(values - shift))[small.size :]]
    return np.sort(np.r_[small, large])
