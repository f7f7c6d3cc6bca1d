"""True levels by shooting: a check that shares nothing with the elements or the clouds.

The F of the solution regular at 0 has as many zeros as there are levels below its energy. Steps use
the sixth-order Magnus rule of Blanes, Casas and Ros (BIT 40, 2000).
"""

import numpy as np
from scipy.linalg.lapack import dtbtrs

from dirac_core.numerics.quadrature import gauss_rule

STEP = 0.05  # radians of phase, or e-folds


def generator(problem, energy, log_r):
    """(a, b, c) of d(F, G)/d ln r = [[a, b], [c, −a]]·(F, G)."""
    r = np.exp(log_r)
    upper, lower = problem.potentials(r)
    b, c = energy - lower + 2 * problem.rest_energy, upper - energy
    return np.array([np.full_like(r, -problem.kappa), b * r / problem.c, c * r / problem.c])


def commutator(x, y):
    return np.array(
        [
            x[1] * y[2] - x[2] * y[1],
            2 * (x[0] * y[1] - x[1] * y[0]),
            2 * (x[2] * y[0] - x[0] * y[2]),
        ]
    )


def magnus_exponents(problem, energy, log_r):
    left, mid, right = np.moveaxis(generator(problem, energy, gauss_rule(log_r, 3)[0].T), 1, 0)
    step = np.diff(log_r)
    first = step * mid
    second = step * np.sqrt(15) / 3 * (right - left)
    third = step * 10 / 3 * (right - 2 * mid + left)
    inner = commutator(first, second)
    outer = second - commutator(first, 2 * third + inner) / 60
    return first + third / 12 + commutator(inner - 20 * first - third, outer) / 240


def march(exponents):
    """F and G after each step, with the step's growth taken out so that nothing overflows."""
    a, b, c = exponents
    squared = a * a + b * c
    root = np.sqrt(np.abs(squared)) + 1e-300
    even = np.where(squared > 0, (1 + np.exp(-2 * root)) / 2, np.cos(root))
    odd = np.where(squared > 0, -np.expm1(-2 * root) / 2, np.sin(root)) / root
    # The recurrence is a unit triangular band system, which LAPACK runs without a Python loop.
    band = np.zeros((4, 2 * a.size + 2), order="F")
    band[2, 0:-2:2], band[3, 0:-2:2] = -(even + odd * a), -odd * c
    band[1, 1:-2:2], band[2, 1:-2:2] = -odd * b, -(even - odd * a)
    start = np.zeros((band.shape[1], 1))
    start[:2, 0] = (root[0] + a[0], c[0]) if a[0] > 0 else (b[0], root[0] - a[0])
    path, info = dtbtrs(band, start, uplo="L", diag="U")
    assert info == 0
    return path.reshape(-1, 2).T


def steps(problem, energy, r_max, cuts):
    log_r = np.linspace(np.log(1e-12 * problem.bohr_radius), np.log(r_max), 4000)
    a, b, c = generator(problem, energy, log_r)
    # Even where nothing oscillates, the steps must follow a potential a hundredth of r wide.
    density = np.sqrt(np.abs(a * a + b * c) + 4) + 20 * (log_r > np.log(0.02 * problem.bohr_radius))
    phase = density.cumsum() * (log_r[1] - log_r[0])
    points = np.interp(np.linspace(phase[0], phase[-1], int(phase[-1] / STEP)), phase, log_r)
    return np.union1d(points, np.log([cut for cut in (*problem.cuts, *cuts) if cut < r_max]))


def levels_below(problem, energy, r_max, cuts=()):
    """With a wall at `r_max`. `cuts` are jumps and kinks that the problem does not declare."""
    F = march(magnus_exponents(problem, energy, steps(problem, energy, r_max, cuts)))[0]
    # For κ > 0, a repulsive Coulomb core gives F one zero that belongs to no level.
    in_core = problem.kappa > 0 and problem.origin_charges[1] < 0
    return int(np.count_nonzero(F[1:] * F[:-1] < 0)) - in_core


def holds_level(problem, index, energy, tolerance, r_max, cuts=()):
    """Whether level `index` lies within the relative `tolerance` of `energy`."""
    low, high = (
        levels_below(problem, energy + side * tolerance * abs(energy), r_max, cuts)
        for side in (-1, 1)
    )
    return low <= index < high
