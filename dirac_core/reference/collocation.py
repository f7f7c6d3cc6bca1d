"""Carry a solution of the two radial equations across pieces, by Gauss collocation in ln r.

On each piece (F, G) = e^φ·(f, g), with polynomials φ, f and g. Any φ is exact. Where a state only
grows, the semiclassical φ′ = √(κ² + ab) leaves f and g so smooth that one piece spans hundreds of
e-folds; elsewhere φ′ = 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..basis.quadrature import gauss_rule
from .sampling.panels import log_widths

POINTS, WEIGHTS = (array[0] for array in gauss_rule(np.array([0.0, 1.0]), 16))
_SIZE = POINTS.size
_FIT = np.linalg.inv(chebyshev.chebvander(2 * POINTS - 1, _SIZE - 1))
_AT_POINTS = chebyshev.chebvander(2 * POINTS - 1, _SIZE)
# Slopes at the points to the series of their integral from the start, and to its values there.
_TO_SERIES = chebyshev.chebint(_FIT, lbnd=-1) / 2
_TO_VALUES = _AT_POINTS @ _TO_SERIES
_IDENTITY = np.eye(2)
_UNIT_STARTS = np.repeat(_IDENTITY, _SIZE, axis=0)[None]


def _fundamental_slopes(matrix: Floats) -> Floats:
    """Solve y = y₀ + ∫ M·y dx at the points, from y₀ = (1, 0) and from y₀ = (0, 1).

    `matrix` is M, (pieces, 2, 2, points). Gives dy/dx, (pieces, 2, points, 2 starts).
    """
    count = len(matrix)
    system = (matrix[:, :, None] * -_TO_VALUES[:, None]).reshape(count, -1)
    system[:, :: 2 * _SIZE + 1] += 1
    y = np.linalg.solve(system.reshape(count, 2 * _SIZE, -1), _UNIT_STARTS)
    f, g = y[:, None, :_SIZE], y[:, None, _SIZE:]
    return np.asarray(matrix[:, :, 0, :, None] * f + matrix[:, :, 1, :, None] * g)


def _march(transfers: Floats, start: tuple[float, float]) -> tuple[Floats, Floats]:
    """(f, g) at every edge, scaled to |f| + |g| = 1, and the logarithm of each piece's growth."""
    size = abs(start[0]) + abs(start[1])
    f, g = float(start[0] / size), float(start[1] / size)
    at_edges, growths = [(f, g)], []
    for ff, fg, gf, gg in transfers.reshape(-1, 4).tolist():
        f, g = ff * f + fg * g, gf * f + gg * g
        growths.append(growth := abs(f) + abs(g))
        f, g = f / growth, g / growth
        at_edges.append((f, g))
    return np.array(at_edges), np.log(growths)


class Propagators(NamedTuple):
    """Of each piece by itself. All runs in the direction of travel."""

    series: Floats  # (pieces, 2, terms, 2): of f and g, from (1, 0) and from (0, 1)
    exponents: Floats  # (pieces, terms): the series of φ, from 0

    @classmethod
    def of(cls, kappa: int, couplings: Floats, widths: Floats, rates: Floats) -> "Propagators":
        """`rates` are |φ′| at the points. Widths are negative on the way in."""
        steps = widths[:, None]
        growths = rates * np.abs(steps)
        matrix = np.empty((widths.size, 2, 2, _SIZE))
        matrix[:, 0, 0], matrix[:, 1, 1] = -kappa * steps - growths, kappa * steps - growths
        matrix[:, 0, 1], matrix[:, 1, 0] = couplings * steps
        series = _TO_SERIES @ _fundamental_slopes(matrix)
        series[:, :, 0] += _IDENTITY
        return cls(series, growths @ _TO_SERIES.T)

    def carry(self, start: tuple[float, float], pieces: slice) -> tuple[Floats, Floats]:
        """Chebyshev series (pieces, 3, terms) of f, g and φ; and F and G at the end, of size 1."""
        own, exponents = self.series[pieces], self.exponents[pieces]
        at_edges, log_growths = _march(own.sum(axis=2), start)  # every T_k(1) is 1
        series = np.empty((len(own), 3, _SIZE + 1))
        series[:, :2], series[:, 2] = (own @ at_edges[:-1, None, :, None])[..., 0], exponents
        # Summed from the end, where the state is largest and φ should be most exact.
        series[:, 2, 0] -= (log_growths + exponents.sum(axis=1))[::-1].cumsum()[::-1]
        return series, at_edges[-1]


def quadrature(edges: Floats) -> tuple[Floats, Floats]:
    """Radii and weights, flat, of Gauss's rule in ln r on each piece."""
    widths = log_widths(edges[:-1], edges[1:])[:, None]
    r = edges[:-1, None] * np.exp(widths * POINTS)
    return r.ravel(), (r * widths * WEIGHTS).ravel()


def squared_norm(edges: Floats, series: Floats) -> float:
    """∫(F² + G²)dr of series that run outward."""
    f, g, exponent = (series @ _AT_POINTS.T).swapaxes(0, 1)
    return float(quadrature(edges)[1] @ ((f * f + g * g) * np.exp(2 * exponent)).ravel())
