"""Carry a solution of the two radial equations across pieces, by Gauss collocation in ln r.

On each piece (F, G) = e^φ·(f, g), with polynomials φ, f and g. Any φ is exact. Where a state only
grows, the semiclassical φ′ = √(κ² + ab) leaves f and g so smooth that one piece spans hundreds of
e-folds; elsewhere φ′ = 0.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..numerics.collocation import homogeneous_slopes, running_integral
from ..numerics.quadrature import unit_rule
from .radial_equations import GAUSS_POINTS, RadialEquations, Start

_TO_SERIES = running_integral(GAUSS_POINTS)[0]
_AT_POINTS = chebyshev.chebvander(2 * unit_rule(GAUSS_POINTS)[0] - 1, GAUSS_POINTS)
_IDENTITY = np.eye(2)[..., None]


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

    def carry(self, legs: Iterable[tuple[Start, range]]) -> tuple[Floats, Floats]:
        """Along legs, each a start and its pieces, that take in every piece: the Chebyshev series
        (pieces, 3, terms) of f, g and φ; and F and G at each leg's end, with |F| + |G| = 1."""
        transfers = self.series.sum(axis=3).reshape(4, -1).T.tolist()  # every T_k(1) is 1
        rises, ends = self.exponents.sum(axis=1).tolist(), []
        fs, gs, offsets = ([0.0] * len(rises) for _ in range(3))
        for (F, G), leg in legs:
            f, g = float(F / (abs(F) + abs(G))), float(G / (abs(F) + abs(G)))
            for i in leg:
                fs[i], gs[i], (ff, fg, gf, gg) = f, g, transfers[i]
                f, g = ff * f + fg * g, gf * f + gg * g
                growth = abs(f) + abs(g)
                f, g = f / growth, g / growth
                rises[i] += math.log(growth)
            ends.append((f, g))
            offset = 0.0  # summed from the end, where the state is largest and φ must be most exact
            for i in reversed(leg):
                offsets[i] = offset = offset - rises[i]
        series = np.empty((len(rises), 3, GAUSS_POINTS + 1))
        series[:, :2] = np.einsum("csek,se->eck", self.series, [fs, gs])
        series[:, 2] = self.exponents
        series[:, 2, 0] += offsets
        return series, np.array(ends)


def squared_norms(r: Floats, widths: Floats, series: Floats) -> Floats:
    """∫(F² + G²)dr on each piece, of series that run outward. `r` are its Gauss points."""
    f, g, exponent = series.swapaxes(0, 1) @ _AT_POINTS.T
    densities = (f * f + g * g) * np.exp(2 * exponent) * r
    return np.asarray(densities @ unit_rule(GAUSS_POINTS)[1] * widths)
