"""Carry a solution of the two radial equations across pieces, by Gauss collocation in ln r.

On each piece (F, G) = e^φ·(f, g), with polynomials φ, f and g. Any φ is exact. Where a state only
grows, the semiclassical φ′ = √(κ² + ab) leaves f and g so smooth that one piece spans hundreds of
e-folds; elsewhere φ′ = 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..numerics.collocation import homogeneous_slopes, running_integral
from ..numerics.quadrature import log_gauss_rule, unit_rule
from .radial_equations import GAUSS_POINTS, RadialEquations

_TO_SERIES = running_integral(GAUSS_POINTS)[0]
_AT_POINTS = chebyshev.chebvander(2 * unit_rule(GAUSS_POINTS)[0] - 1, GAUSS_POINTS)
_IDENTITY = np.eye(2)[..., None]


def _march(transfers: Floats, start: tuple[float, float]) -> tuple[Floats, Floats]:
    """(f, g) at every edge, scaled to |f| + |g| = 1, and the logarithm of each piece's growth."""
    size = abs(start[0]) + abs(start[1])
    f, g = float(start[0] / size), float(start[1] / size)
    rows = [f, g, 1.0]
    for ff, fg, gf, gg in zip(*transfers.reshape(4, -1).tolist(), strict=True):
        f, g = ff * f + fg * g, gf * f + gg * g
        growth = abs(f) + abs(g)
        f, g = f / growth, g / growth
        rows += f, g, growth
    columns = np.array(rows).reshape(-1, 3).T
    return columns[:2], np.log(columns[2, 1:])


class Propagators(NamedTuple):
    """Of each piece by itself. All runs in the direction of travel."""

    series: Floats  # (2, 2, pieces, terms): of f and g, from (1, 0) and from (0, 1)
    exponents: Floats  # (pieces, terms): the series of φ, from 0

    @classmethod
    def of(
        cls, equations: RadialEquations, couplings: Floats, widths: Floats, rates: Floats
    ) -> "Propagators":
        """`rates` are |φ′| at the points. Widths are negative on the way in."""
        steps = widths[:, None]
        growths = rates * np.abs(steps)
        series = homogeneous_slopes(equations.matrix(couplings, steps, growths)) @ _TO_SERIES.T
        series[..., 0] += _IDENTITY
        return cls(series, growths @ _TO_SERIES.T)

    def carry(self, start: tuple[float, float], pieces: slice) -> tuple[Floats, Floats]:
        """Chebyshev series (pieces, 3, terms) of f, g and φ; and F and G at the end, of size 1."""
        own, exponents = self.series[:, :, pieces], self.exponents[pieces]
        at_edges, log_growths = _march(own.sum(axis=3), start)  # every T_k(1) is 1
        series = np.empty((len(exponents), 3, GAUSS_POINTS + 1))
        series[:, :2], series[:, 2] = np.einsum("csek,se->eck", own, at_edges[:, :-1]), exponents
        # Summed from the end, where the state is largest and φ should be most exact.
        series[:, 2, 0] -= (log_growths + exponents.sum(axis=1))[::-1].cumsum()[::-1]
        return series, at_edges[:, -1]


def squared_norm(edges: Floats, series: Floats) -> float:
    """∫(F² + G²)dr of series that run outward."""
    f, g, exponent = series.swapaxes(0, 1) @ _AT_POINTS.T
    weights = log_gauss_rule(edges, GAUSS_POINTS)[1]
    return float(np.vdot(weights, (f * f + g * g) * np.exp(2 * exponent)))
