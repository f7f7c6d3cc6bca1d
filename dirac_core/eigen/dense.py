"""The whole spectrum, by a dense solve."""

import numpy as np

from ..arrays import Complexes
from ..pencil import Pencil


def all_eigenvalues(pencil: Pencil) -> Complexes:
    """Both branches, by ascending real part.

    Rounding errors follow the largest eigenvalue, which the smallest cell can push to 1e20. The
    inverse problem about mid-gap would spoil the large ones instead, so each supplies its half.
    """
    a, b = pencil.dense()
    return np.sort(np.linalg.eigvals(np.linalg.solve(b, a)).astype(complex))
