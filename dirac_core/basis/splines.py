"""B-splines with a knot on every node."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from ..arrays import Floats, Ints
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class Splines(Basis):
    degree: int
    walls: tuple[int, ...] = ()  # nodes at which knots repeat, so that the splines can bend
    smoothness: int = 0  # the derivatives that stay continuous there

    @property
    def _repeats(self) -> Ints:
        repeats = np.ones(self.nodes.size, dtype=np.intp)
        repeats[list(self.walls)] = self.degree - self.smoothness
        repeats[[0, -1]] = self.degree + 1
        return repeats

    @property
    def size(self) -> int:
        return int(self._repeats.sum()) - self.degree - 1

    @property
    def gauss_points(self) -> int:
        return self.degree + 3

    @property
    def places(self) -> Floats:
        """The middle of each spline, as a fractional node number."""
        knots = np.repeat(np.arange(self.nodes.size), self._repeats)[1:-1]
        return np.convolve(knots, np.full(self.degree, 1 / self.degree), "valid")

    def first(self, cells: Ints) -> Ints:
        """The first spline alive in each cell."""
        return self._repeats.cumsum()[cells] - self.degree - 1

    def derivative(self, cells: Ints, r: Floats, order: int) -> Floats:
        """(degree + 1, cells, points): that derivative of the splines alive in each cell."""
        width = self.degree + 1
        # Splines `width` apart never overlap, so `width` sums of them hold every one.
        combs = np.eye(width)[np.arange(self.size) % width]
        knots = np.repeat(self.nodes, self._repeats)
        sums = np.moveaxis(BSpline(knots, combs, self.degree)(r, nu=order), -1, 0)
        comb = (self.first(cells) + np.arange(width)[:, None]) % width
        return np.take_along_axis(sums, comb[:, :, None], axis=0)

    def sample(self, cells: Ints, r: Floats) -> Samples:
        values, slopes = (self.derivative(cells, r, order) for order in (0, 1))
        return Samples(self.first(cells), values, slopes)
