"""B-splines with a knot on every node."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from ..arrays import Floats, Ints
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class Splines(Basis):
    degree: int

    @property
    def size(self) -> int:
        return self.nodes.size - 1 + self.degree

    @property
    def gauss_points(self) -> int:
        return self.degree + 3

    def derivative(self, cells: Ints, r: Floats, order: int) -> Floats:
        """(degree + 1, cells, points): that derivative of the splines alive in each cell."""
        width = self.degree + 1
        # Splines `width` apart never overlap, so `width` sums of them hold every one.
        combs = np.eye(width)[np.arange(self.size) % width]
        knots = np.pad(self.nodes, self.degree, mode="edge")
        sums = np.moveaxis(BSpline(knots, combs, self.degree)(r, nu=order), -1, 0)
        comb = (cells + np.arange(width)[:, None]) % width
        return np.take_along_axis(sums, comb[:, :, None], axis=0)

    def sample(self, cells: Ints, r: Floats) -> Samples:
        return Samples(cells, self.derivative(cells, r, 0), self.derivative(cells, r, 1))
