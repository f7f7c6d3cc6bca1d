"""Two linear differential equations, y′ = M·y + s, on many pieces at once, by Gauss collocation.

Each piece runs from x = 0 to 1, and is solved by itself: from y = (1, 0), from y = (0, 1) and, if
there is a source s, from y = 0 with that source. The caller joins the pieces.
"""

import functools

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from .quadrature import unit_rule

_LEAST_COUPLING = 1e-2  # of its largest on the piece: dividing by less would cost digits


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


@functools.cache
def _products(points: int) -> Floats:
    """For each point, with e the projection on it: e, −A·e, −e·A and A·e·A, where A is the running
    integral. Flattened, so that one matrix product sums them for all pieces."""
    running, each = running_integral(points)[1], np.eye(points)[:, None] * np.eye(points)[..., None]
    products = [each, -running @ each, -each @ running, running @ each @ running]
    return np.reshape(products, (4 * points, -1))


def homogeneous_slopes(matrix: Floats) -> Floats:
    """The y′ of `collocate` without a source, as (2, solutions, pieces, points), and faster.

    With y = (f, g), M = [[p, b], [a, q]] and A the running integral, f = f(0) + A·f′ and
    g = (f′ − p·f)/b. What is left of g = g(0) + A·(a·f + q·g) is a system of half the size:

        [(1 − A·q)·(1 − p·A)/b − A·a·A]·f′ = g(0) + (p/b − A·w)·f(0),   w = p·q/b − a.
    """
    (p, b), (a, q) = matrix.transpose(1, 2, 0, 3).copy()
    count, points = b.shape
    running = running_integral(points)[1]
    scaled = b * b[:, :1]  # positive, unless b changes its sign
    is_whole = scaled.min(axis=1) <= _LEAST_COUPLING * scaled.max(axis=1)
    if is_whole.any():
        slopes = np.empty((2, 2, count, points))
        slopes[:, :, is_whole] = collocate(matrix[is_whole])[1].transpose(1, 3, 0, 2)
        slopes[:, :, ~is_whole] = homogeneous_slopes(matrix[~is_whole])
        return slopes
    p_b, q_b = p / b, q / b
    w = p_b * q - a
    system = np.concatenate([1 / b, q_b, p_b, w], axis=1) @ _products(points)
    starts = np.ones((count, points, 2))
    starts[..., 0] = p_b - w @ running.T
    df = np.linalg.solve(system.reshape(count, points, points), starts).transpose(2, 0, 1).copy()
    f = df @ running.T
    f[0] += 1
    return np.array([df, q_b * df - w * f])
