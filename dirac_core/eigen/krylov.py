"""Every eigenvalue in a disc, by shift-invert Arnoldi."""

from typing import Any

import numpy as np
from scipy.linalg import orth
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigs

from ..arrays import Complexes, Floats
from ..errors import UnstableError
from ..pencil import Operator, Pencil

MOST_VECTORS = 128
_TIGHT, _LOOSE = 1e-11, 0.05


def _arnoldi(
    operator: Operator, known: Floats, count: int, tol: float, rng: np.random.Generator
) -> tuple[Complexes, Complexes]:
    """The `count` largest eigenpairs outside the subspace `known`, or those that settle."""
    size = len(known)

    def deflated(x: Floats) -> Floats:
        y = operator(x)
        return y - known @ (y @ known) if known.size else y

    count = min(count, size - 2)
    linear: Any = LinearOperator((size, size), matvec=deflated, dtype=float)
    start = deflated(rng.standard_normal(size))
    for room in (2 * count + 12, 4 * count + 60):
        try:
            return eigs(linear, count, v0=start, ncv=min(room, size), tol=tol, maxiter=30, rng=rng)
        except ArpackNoConvergence as partial:
            if partial.eigenvalues.size:
                return partial.eigenvalues, partial.eigenvectors
        except ArpackError:
            continue
    raise UnstableError


def eigenpairs_in_disc(
    pencil: Pencil, centre: float, radius: float, expected: int
) -> tuple[Complexes, Complexes]:
    """All eigenvalues within `radius` of `centre`, perhaps a few more, and their eigenvectors.

    Asking Arnoldi for k values does not show that there is no other, nor find a repeated one. So
    what is found is deflated, and a fresh start must then see nothing in the disc.
    """
    operator, rng = pencil.shift_invert(centre), np.random.default_rng(0)
    known = np.zeros((pencil.size, 0))
    wanted = expected
    while known.shape[1] < pencil.size:
        if wanted:
            found = _arnoldi(operator, known, wanted, _TIGHT, rng)[1]
            before = known.shape[1]
            spanning = [known, found.real, found.imag[:, found.imag.any(axis=0)]]
            known = orth(np.hstack(spanning), rcond=1e-9)
            if not before < known.shape[1] <= MOST_VECTORS:
                raise UnstableError
        if np.abs(_arnoldi(operator, known, 1, _LOOSE, rng)[0]).max() * radius < 1:
            break
        wanted = max(known.shape[1] - expected, 1)
    if not known.size:
        return np.zeros(0, complex), known.astype(complex)
    inverses, mixing = np.linalg.eig(known.T @ operator(known))
    return centre + 1 / inverses.astype(complex), (known @ mixing).astype(complex)
