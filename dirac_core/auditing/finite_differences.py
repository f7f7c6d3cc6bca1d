"""A solver as a newcomer writes it, with central differences, and the Wilson term that cures it.

To experiment, copy the body of `central_differences`. Given radii, it needs only NumPy, SciPy and a
`Problem`.
"""

import numpy as np
from scipy.linalg import eigh

from ..arrays import Floats
from ..forms.discretisation import box_for
from ..settings import Problem
from .bound_levels import lowest_states

CURING_WILSON = 2.0  # twice the strength from which no zigzag is bound
_FIRST_RADIUS = 1e-3  # as a share of the ground state's size
_BOX_E_FOLDS = 10.0  # of the highest level's decay, inside the box


def _radii(problem: Problem, points: int, levels: int) -> Floats:
    bound = min(len(lowest_states(problem, levels)), levels)
    r_max = box_for(problem, bound, _BOX_E_FOLDS)
    return np.geomspace(_FIRST_RADIUS * problem.bohr_radius, r_max, points)


def central_differences(
    problem: Problem,
    wilson: float = 0.0,
    points: int = 400,
    levels: int = 7,
    *,
    r: Floats | None = None,
) -> tuple[Floats, Floats, Floats, Floats]:
    """Solve by central differences on logarithmic radii, which gives every level twice.

    Parameters
    ----------
    problem : Problem
        What to solve.
    wilson : float
        The strength of Wilson's term, a fourth difference. It lifts a zigzag by this many times
        the local depth of the well, so from 1 on no zigzag is bound.
    points : int
        How many radii.
    levels : int
        How many eigenvalues, from the bottom of the gap.
    r : ndarray, optional
        Radii in bohr, even in their logarithm. By default, `points` of them that hold the levels.

    Returns
    -------
    energies : ndarray, shape (levels,)
        λ − mc² in hartree.
    r : ndarray, shape (points,)
        In bohr.
    F, G : ndarray, shape (points, levels)
        Not normalised.

    Raises
    ------
    SettingsError
        If the problem binds no level.

    Examples
    --------
    >>> from dirac_core import Problem
    >>> from dirac_core.auditing import central_differences
    >>> central_differences(Problem(Z=1, kappa=-1), levels=3)[0].round(3)
    array([-0.5  , -0.125, -0.125])
    """
    r = _radii(problem, points, levels) if r is None else r
    points = r.size
    step, scale = np.log(r[1] / r[0]), 1 / np.sqrt(r)  # for √r·F, the matrix is symmetric
    upper, lower = problem.potentials(r)
    up = np.eye(points, k=1)
    slope = scale[:, None] * (up - up.T) / (2 * step) * scale
    # A fourth difference is 16 on a zigzag and nearly 0 on a smooth function.
    second = up + up.T - 2 * np.eye(points)
    depth = np.maximum(max(upper[-1], 0) - upper, 0)
    lift = wilson / 16 * (second * depth) @ second
    coupling = problem.c * (slope + np.diag(problem.kappa / r))
    matrix = np.block(
        [
            [np.diag(upper) + lift, coupling.T],
            [coupling, np.diag(lower - 2 * problem.rest_energy) - lift],
        ]
    )
    energies, vectors = eigh(matrix, subset_by_index=(points, points + levels - 1))
    F, G = vectors.reshape(2, points, levels) * scale[:, None]
    return energies, r, F, G
