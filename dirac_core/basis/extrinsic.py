"""Extrinsic enrichment, the p of hp-clouds: a partition of unity times monomials."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class Extrinsic(Basis):
    """ψ_i·((x − x_i)/h_i)^k for k up to `degree`.

    The ψ_i must be Shepard's functions. Clouds that reproduce x have Σψ_i·(x − x_i) = 0, which
    would make the products linearly dependent.
    """

    partition: Basis
    degree: int

    @property
    def size(self) -> int:
        return self.nodes.size * (self.degree + 1)

    @property
    def owners(self) -> Ints:
        return np.arange(self.size) // (self.degree + 1)

    @property
    def powers(self) -> Ints:
        """The last node's run backward, so that the outermost function is a plain one."""
        rising = np.arange(self.degree + 1)
        return np.r_[np.tile(rising, self.nodes.size - 1), rising[::-1]]

    @property
    def unity(self) -> Ints:
        return np.flatnonzero(self.powers == 0)

    @property
    def gauss_points(self) -> int:
        return self.partition.gauss_points + self.degree

    def kinks(self) -> Floats:
        return self.partition.kinks()

    def sample(self, cells: Ints, r: Floats) -> Samples:
        plain, each = self.partition.sample(cells, r), self.degree + 1
        values, slopes = (np.repeat(part, each, axis=0) for part in (plain.values, plain.slopes))
        members = each * plain.first + np.arange(len(values))[:, None]
        owners, k = self.owners[members], self.powers[members, None]
        widths = np.diff(self.nodes)
        h = np.maximum(np.r_[0, widths], np.r_[widths, 0])[owners, None]
        t = (r - self.nodes[owners, None]) / h
        lower = t ** np.maximum(k - 1, 0)
        monomial = np.where(k > 0, lower * t, 1.0)
        return Samples(
            each * plain.first, values * monomial, slopes * monomial + values * k * lower / h
        )
