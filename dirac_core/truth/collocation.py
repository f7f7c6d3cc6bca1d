"""Carry a solution of the two radial equations across pieces, by Gauss collocation in ln r."""

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..settings import Problem
from .mesh import POINTS, WEIGHTS
from .panels import log_widths

REACH = 5.0  # e-folds or radians that one piece follows to 12 digits

_PLACES = 2 * POINTS - 1
_FIT = np.linalg.inv(chebyshev.chebvander(_PLACES, POINTS.size - 1))
# Slopes at the points to the series of their integral from the start, and to its values there.
_TO_SERIES = chebyshev.chebint(_FIT, lbnd=-1) / 2
_TO_VALUES = chebyshev.chebvander(_PLACES, POINTS.size) @ _TO_SERIES


def leading_powers(problem: Problem) -> tuple[float, float]:
    """The powers of r with which F and G start."""
    power, (upper, lower) = problem.origin_power, problem.origin_charges
    return power + (problem.kappa > 0 and not lower), power + (problem.kappa < 0 and not upper)


def couplings(problem: Problem, energy: float, starts: Floats, widths: Floats) -> Floats:
    """b and a, (pieces, points) each, of dF/d ln r = −κF + bG and dG/d ln r = aF + κG."""
    r = starts[:, None] * np.exp(widths[:, None] * POINTS)
    upper, lower = problem.potentials(r)
    return np.array([energy - lower + 2 * problem.rest_energy, upper - energy]) * r / problem.c


def regular_start(problem: Problem, energy: float, r: float) -> tuple[float, float]:
    """F and G, up to a factor and with F > 0, of the regular solution very near the origin."""
    b, a = couplings(problem, energy, np.array([r]), np.zeros(1))[:, 0, 0]
    large, small = leading_powers(problem)
    if problem.kappa < 0:
        return 1.0, a / (small - problem.kappa)
    return abs(b) / (large + problem.kappa), float(np.copysign(1.0, b))


def carry(
    kappa: int, coupled: Floats, widths: Floats, start: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Chebyshev series (pieces, 2, terms) of F and G, and their values at the end, of size 1.

    Widths are negative on the way in, and each series runs in the direction of travel.
    """
    count, size = widths.size, POINTS.size
    b, a = coupled * widths[:, None]
    own = (kappa * widths)[:, None, None]
    system = np.empty((count, 2 * size, 2 * size))
    system[:, :size, :size] = np.eye(size) + own * _TO_VALUES
    system[:, size:, size:] = np.eye(size) - own * _TO_VALUES
    system[:, :size, size:] = -_TO_VALUES * b[:, None]
    system[:, size:, :size] = -_TO_VALUES * a[:, None]
    F, G = np.split(np.linalg.solve(system, np.repeat(np.eye(2), size, axis=0)), 2, axis=1)
    slopes = np.stack([b[..., None] * G - own * F, a[..., None] * F + own * G], axis=1)
    entries, growths, (f, g) = [], [], start
    for (ff, fg), (gf, gg) in (np.eye(2) + WEIGHTS @ slopes).tolist():
        entries.append((f, g))
        f, g = ff * f + fg * g, gf * f + gg * g
        growths.append(growth := abs(f) + abs(g))
        f, g = f / growth, g / growth
    sized = np.reshape(entries, (count, 2)) * np.cumprod(1 / np.array(growths)[::-1])[::-1, None]
    series = (slopes @ sized[:, None, :, None])[..., 0] @ _TO_SERIES.T
    series[..., 0] += sized
    return series, np.array([f, g])


def squared_norm(edges: Floats, series: Floats) -> float:
    """∫(F² + G²)dr of series that run outward."""
    widths = log_widths(edges[:-1], edges[1:])[:, None]
    density = ((series @ chebyshev.chebvander(_PLACES, POINTS.size).T) ** 2).sum(axis=1)
    return float(np.sum((density * edges[:-1, None] * np.exp(widths * POINTS) * widths) @ WEIGHTS))
