"""Pieces of the radius, measured in r or in ln r, and Gauss's rule on them."""

import functools

import numpy as np
from scipy.special import roots_jacobi

from ..arrays import Floats

NARROWEST = 4e-15  # in ln r: the digits of r allow no finer cut


@functools.cache
def unit_rule(count: int) -> tuple[Floats, Floats]:
    """Gauss points and weights from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def gauss_rule(edges: Floats, count: int) -> tuple[Floats, Floats]:
    """Gauss points and weights between consecutive edges: (..., intervals, count) each."""
    points, weights = unit_rule(count)
    widths = np.diff(edges)[..., None]
    return edges[..., :-1, None] + widths * points, widths * weights


def jacobi_rule(end: float, count: int, power: float) -> tuple[Floats, Floats]:
    """Points and weights of ∫dr from 0 to `end`, exact for r^power times a polynomial."""
    x, weights = roots_jacobi(count, 0, power)
    return end / 2 * (1 + x), end / 2 * weights / (1 + x) ** power


def log_distance(left: Floats, right: Floats) -> Floats:
    """ln(right/left), which keeps its digits however near the two are."""
    return np.log1p((right - left) / left)


def log_widths(edges: Floats) -> Floats:
    return log_distance(edges[:-1], edges[1:])


def log_gauss_rule(edges: Floats, count: int) -> tuple[Floats, Floats]:
    """Gauss points in ln r, and the weights of ∫dr: (intervals, count) each."""
    (points, weights), widths = unit_rule(count), log_widths(edges)[:, None]
    r = edges[:-1, None] * np.exp(widths * points)
    return r, r * widths * weights


def subdivide(edges: Floats, parts: Floats) -> Floats:
    """Each interval in that many parts, equal in ln r."""
    if not (parts > 1).any():
        return edges
    counts = np.maximum(np.ceil(parts), 1).astype(int)
    owner = np.repeat(np.arange(counts.size), counts)
    share = (np.arange(owner.size) - (counts.cumsum() - counts)[owner]) / counts[owner]
    return np.union1d(edges[owner] * np.exp(log_widths(edges)[owner] * share), edges[-1:])
