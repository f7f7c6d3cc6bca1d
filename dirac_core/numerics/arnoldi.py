"""Every eigenvalue in a disc, by shift-invert Arnoldi.

ARPACK stops when it has a given number of eigenvalues, which is not known here. Stopping when the
disc is exhausted needs the Ritz values along the way, so the plain iteration is written out.
"""

import math

import numpy as np
from scipy.linalg import orth

from ..arrays import Complexes, Floats
from ..errors import UnstableError
from .pencil import Operator, Pencil

_MOST_STEPS = 400  # several times what the fullest disc of a stable pencil takes
_TOLERANCE = 1e-10  # of a Ritz vector's relative residual


def _converged_subspace(
    operator: Operator, known: Floats, threshold: float, steps: int, rng: np.random.Generator
) -> Floats:
    """Rows spanning the eigenvectors above `threshold` that Arnoldi finds outside rows `known`."""
    start, size = known.shape
    most = min(_MOST_STEPS, size - start)
    basis = np.empty((start + most + 1, size))
    basis[:start] = known
    hessenberg = np.empty((most + 1, most), order="F")  # few of its columns are ever used

    def append(vector: Floats, row: int) -> tuple[Floats, float]:
        earlier, parts = basis[:row], np.zeros(row)
        length = math.sqrt(vector @ vector)
        # Repeat while much cancels. Two passes are usual; more are needed once one branch of the
        # spectrum is used up, and all that is left of the vector is rounding.
        for _ in range(5):
            removed = earlier @ vector
            vector -= removed @ earlier
            parts += removed
            before, length = length, math.sqrt(vector @ vector)
            if length > 0.7 * before:
                break
        np.divide(vector, length or 1.0, out=basis[row])
        return parts[start:], length

    append(rng.standard_normal((size,)), start)
    for j in range(1, most + 1):
        image = operator(basis[start + j - 1])
        hessenberg[:, j - 1] = 0
        hessenberg[:j, j - 1], hessenberg[j, j - 1] = append(image, start + j)
        if j >= min(steps, most):
            ritz, mixing = np.linalg.eig(hessenberg[:j, :j])
            inside = (np.abs(ritz) > threshold) & (ritz.imag >= 0)
            ritz, mixing = ritz[inside], mixing[:, inside]
            residuals = hessenberg[j, j - 1] * np.abs(mixing[-1] / ritz)
            if np.all(residuals < _TOLERANCE) or j == size - start:
                if not ritz.size:
                    return basis[:0]
                spanning = np.hstack([mixing.real, mixing.imag[:, ritz.imag > 0]])
                return np.asarray(orth(spanning).T @ basis[start : start + j])
            steps = j + max(5, j // 4)
    raise UnstableError


def eigenpairs_in_disc(
    pencil: Pencil, centre: float, radius: float, expected: int, *, has_zigzags: bool = True
) -> tuple[Complexes, Complexes]:
    """The eigenvalues within `radius` of `centre`, and their eigenvectors as columns.

    One Arnoldi run cannot see a repeated eigenvalue. Only a branch of zigzags repeats any, and a
    Petrov-Galerkin term lifts those off the true levels. So, unless it has and the count is the
    expected one, what is found is deflated and a fresh start must then find nothing.
    """
    operator, rng = pencil.shift_invert(centre), np.random.default_rng(0)
    # Enough to raise one eigenvector a tenth inside the rim out of noise with `size` components.
    least = 7 + int(math.log(pencil.size))
    known, steps = np.zeros((0, pencil.size)), least + ((7 * expected + 8) // 2 if expected else 0)
    while len(known) < pencil.size:
        found = _converged_subspace(operator, known, 1 / radius, steps, rng)
        known, steps = np.vstack([known, found]), least - 6
        if not found.size or (len(known) == expected and not has_zigzags):
            break
    if not known.size:
        return np.zeros(0, complex), known.T.astype(complex)
    # The images are the better vectors: they have lost the traces of the largest eigenvalues.
    images = operator(known.T)
    inverses, mixing = np.linalg.eig(known @ images)
    return centre + 1 / inverses.astype(complex), (images @ (mixing / inverses)).astype(complex)
