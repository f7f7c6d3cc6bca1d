"""Two linear differential equations, y′ = M·y + s, on many pieces at once, by Gauss collocation.

Each piece runs from x = 0 to 1, and is solved by itself: from y = (1, 0), from y = (0, 1) and, if
there is a source s, from y = 0 with that source. The caller joins the pieces.
"""

import functools

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from .quadrature import unit_rule


@functools.cache
def running_integral(points: int) -> tuple[Floats, Floats]:
    """From slopes at the Gauss points to their integral from 0: its Chebyshev series, and its
    values at those points."""
    terms = chebyshev.chebvander(2 * unit_rule(points)[0] - 1, points)
    to_series = chebyshev.chebint(np.linalg.inv(terms[:, :-1]), lbnd=-1) / 2
    return to_series, terms @ to_series


@functools.cache
def _unit_starts(points: int) -> Floats:
    return np.repeat(np.eye(2), points, axis=0)[None]


def collocate(matrix: Floats, source: Floats | None = None) -> tuple[Floats, Floats]:
    """y and y′ at the points: (pieces, 2, points, solutions) each.

    `matrix` is (pieces, 2, 2, points), and `source` is (pieces, 2, points).
    """
    count, points = len(matrix), matrix.shape[-1]
    running, starts = running_integral(points)[1], _unit_starts(points)
    system = (matrix[:, :, None] * -running[:, None]).reshape(count, -1)
    system[:, :: 2 * points + 1] += 1
    if source is not None:
        driven = (source @ running.T).reshape(count, -1, 1)
        starts = np.concatenate([starts.repeat(count, axis=0), driven], axis=2)
    y = np.linalg.solve(system.reshape(count, 2 * points, -1), starts).reshape(count, 2, points, -1)
    slopes = matrix[:, :, 0, :, None] * y[:, :1] + matrix[:, :, 1, :, None] * y[:, 1:]
    if source is not None:
        slopes[..., 2] += source
    return np.asarray(y, float), slopes
