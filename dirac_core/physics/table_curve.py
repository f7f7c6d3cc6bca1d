"""r·V of a table: between its rows, and beyond both ends."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import make_interp_spline

from ..arrays import Floats, ReadOnlyArrays

_DIED_AWAY = 1e-8  # a last r·V below this share of the largest


def _unevenness(x: Floats) -> float:
    return float(np.abs(np.diff(np.log(np.maximum(np.diff(x), 1e-300)))).sum())


def _starts_as_coulomb(r: Floats, V: Floats) -> bool:
    """Whether r·V levels off toward the origin: by its trend it changes by less than half."""
    first, second = r[:2] * V[:2]
    return bool(r[0] < 0.05 * r[-1] and abs(second - first) * r[0] < abs(first) * (r[1] - r[0]) / 2)


def _polynomials(x: Floats, y: Floats, degree: int) -> Floats:
    """Of the spline through the points, from each but the last: (degree + 1, pieces)."""
    spline = make_interp_spline(x, y, min(degree, x.size - 1))
    return np.array(
        [spline(x[:-1], order) / math.factorial(order) for order in range(degree, -1, -1)]
    )


@dataclass(frozen=True, eq=False)
class Curve(ReadOnlyArrays):
    edges: Floats  # the table's radii, each once
    is_logarithmic: bool  # the pieces are polynomials in ln r, if the rows are more even in that
    pieces: Floats
    inner: Floats  # polynomials in r
    outer: Floats
    kinks: tuple[float, ...]  # the ends at which a rule does not join smoothly

    @classmethod
    def through(cls, r: Floats, V: Floats, degree: int) -> "Curve":
        edges, rV = np.unique(r), r * V
        is_logarithmic = bool(r[0] > 0 and _unevenness(np.log(edges)) < _unevenness(edges))
        x = np.log(r) if is_logarithmic else r
        jumps = np.r_[0, np.flatnonzero(np.diff(r) == 0) + 1, r.size]
        pieces = np.hstack([_polynomials(x[a:b], rV[a:b], degree) for a, b in pairwise(jumps)])
        slopes = np.array([pieces[-2, 0], np.polyval(np.polyder(pieces[:, -1]), x[-1] - x[-2])])
        slopes /= edges[[0, -1]] if is_logarithmic else 1
        if r[0] == 0:
            pieces[-1, 0] = 0.0  # exactly, or V would be singular
        slope = slopes[0] if _starts_as_coulomb(r, V) else V[0]
        inner = np.array([slope, r[0] * (V[0] - slope)])
        if V[-1] > max(V[-2], 0) and V[-1] >= V[r > r[-1] / 2].max():
            rise = (V[-1] - V[-2]) / (r[-1] - r[-2])
            outer = np.array([rise, V[-1] - rise * r[-1], 0])
        else:
            outer = np.array([0, 0, rV[-1] * (abs(rV[-1]) > _DIED_AWAY * np.abs(rV).max())])
        ends = edges[[0, -1]]
        bends = np.abs(slopes - (slope, np.polyval(np.polyder(outer), r[-1]))) * ends
        kinks = ends[bends > 10 * _DIED_AWAY * np.abs(rV).max()]
        return cls(edges, is_logarithmic, pieces, inner, outer, tuple(kinks.tolist()))

    def __call__(self, r: Floats) -> Floats:
        within = np.clip(r, self.edges[0], self.edges[-1])
        piece = np.searchsorted(self.edges[1:-1], within, side="right")
        left = self.edges[piece]
        x = np.log(within / left) if self.is_logarithmic else within - left
        beyond = np.where(r < within, np.polyval(self.inner, r), np.polyval(self.outer, r))
        return np.where(r == within, np.polyval(self.pieces[:, piece], x), beyond)
