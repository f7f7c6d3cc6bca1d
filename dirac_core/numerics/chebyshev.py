"""Chebyshev series in ln r on pieces that are halved until the series converge.

The last terms of a series estimate its error (Trefethen, Approximation Theory and Approximation
Practice, 2013). Potentials, the integrands of radial integrals and the sources of sums are all cut
up in this way. They differ only in the error that each can bear.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats, ReadOnlyArrays
from .quadrature import log_distance, log_widths

_WORST_FIRST = 1e-3  # a piece this far below the worst waits, in case the allowed cuts run out

OnPieces = Callable[[Floats, Floats], Floats]  # from left and right edges to (..., pieces)


@functools.cache
def _places(degree: int) -> Floats:
    return (chebyshev.chebpts2(degree + 1) + 1) / 2


def chebyshev_radii(left: Floats, right: Floats, degree: int, margin: float = 0.0) -> Floats:
    """(pieces, degree + 1). Both ends are among them, so that no jump hides beside one.

    The ends are moved inward by `margin` in ln r, for a function that jumps exactly there.
    """
    widths = log_distance(left, right)[:, None]
    margins = np.minimum(margin, widths / 4)
    return left[:, None] * np.exp((widths * _places(degree)).clip(margins, widths - margins))


def polynomials(x: Floats, count: int) -> Floats:
    """T₀ to T_(count − 1) at x: (count, x.size). T_(m + k) = 2·T_m·T_k − T_(m − k) doubles their
    number in each step, so it needs far fewer calls of NumPy than `chebvander`."""
    terms, m = np.empty((count, x.size)), 1
    terms[0], terms[1] = 1.0, x
    while (new := min(m, count - 1 - m)) > 0:
        higher = np.multiply(2 * terms[m], terms[1 : new + 1], out=terms[m + 1 : m + new + 1])
        higher -= terms[m - new : m][::-1]
        m += new
    return terms


@functools.cache
def to_series(degree: int) -> Floats:
    """Values at `chebyshev_radii`, times this, are the terms of the series through them."""
    terms = chebyshev.chebvander(chebyshev.chebpts2(degree + 1), degree)
    return np.asarray(np.linalg.inv(terms).T, float)


def last_terms(series: Floats) -> Floats:
    """The largest of the last three, since symmetry can make every other term vanish."""
    return np.asarray(np.abs(series[..., -3:]).max(axis=-1))


def log_middles(left: Floats, right: Floats) -> Floats:
    return left * np.exp(log_distance(left, right) / 2)


def halve_until_resolved(
    edges: Floats,
    measure: OnPieces,
    excess: Callable[[Floats, Floats], Floats],
    most: int,
    middles: OnPieces = log_middles,
    measured: Floats | None = None,
) -> tuple[Floats, Floats]:
    """The edges with up to `most` more, and the rows that `measure` gives on their pieces.

    `excess` takes the widths in ln r and those rows, and gives each piece's error over what it is
    allowed. That must be 0 for a piece too narrow to halve. `measured` saves the first call.
    """
    measured = measure(edges[:-1], edges[1:]) if measured is None else measured
    while True:
        over = excess(log_widths(edges), measured)
        halved = np.flatnonzero(over > max(1, _WORST_FIRST * over.max()))
        halved = np.sort(halved[np.argsort(-over[halved])[:most]])
        if not halved.size:
            return edges, measured
        most -= halved.size
        edges = np.insert(edges, halved + 1, middles(edges[halved], edges[halved + 1]))
        measured = np.insert(measured, halved, 0.0, axis=1)
        new = ((halved + np.arange(halved.size))[:, None] + (0, 1)).ravel()
        measured[:, new] = measure(edges[new], edges[new + 1])


@dataclass(frozen=True, eq=False)
class Piecewise(ReadOnlyArrays):
    """Some functions as Chebyshev series in ln r between edges. Outside, they keep their values."""

    edges: Floats
    series: Floats  # (pieces, functions, terms)

    def __call__(self, r: Floats) -> Floats:
        """(functions, *r.shape)."""
        return self.on_rows(r.reshape(-1, 1)).reshape(self.series.shape[1], *r.shape)

    def on_rows(self, r: Floats) -> Floats:
        """The same, and faster, for radii of which each row lies within one piece."""
        within, count = r.clip(self.edges[0], self.edges[-1]), self.series.shape[2]
        piece = self.edges[1:-1].searchsorted(within[:, r.shape[1] // 2], side="right")
        left, widths = self.edges[piece, None], log_widths(self.edges)[piece, None]
        x = 2 * log_distance(left, within) / widths - 1
        terms = polynomials(x.ravel(), count).reshape(count, *r.shape).swapaxes(0, 1)
        return np.asarray((self.series.take(piece, axis=0) @ terms).swapaxes(0, 1))

    def derivative(self) -> "Piecewise":
        """By ln r."""
        widths = log_widths(self.edges)[:, None, None]
        return Piecewise(self.edges, 2 * chebyshev.chebder(self.series, axis=2) / widths)
