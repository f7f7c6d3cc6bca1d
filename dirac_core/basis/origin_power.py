"""Enrichment with the power r^γ with which a state starts at a point nucleus."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class WithPower(Basis):
    """Each function of `plain` times (r/(r + length))^power.

    What is left to approximate is then smooth at the origin. Far away the factor is 1. Only the
    first function starts with that power: the others lose as much of it as makes them start later.
    """

    plain: Basis
    power: float
    length: float

    @property
    def size(self) -> int:
        return self.plain.size

    @property
    def gauss_points(self) -> int:
        return self.plain.gauss_points

    def kinks(self) -> Floats:
        return self.plain.kinks()

    @cached_property
    def _at_origin(self) -> Floats:
        return self.plain.sample(np.zeros(1, int), np.zeros((1, 1))).values

    def sample(self, cells: Ints, r: Floats) -> Samples:
        plain = self.plain.sample(cells, r)
        values, slopes, rows = plain.values, plain.slopes, plain.first == 0
        for part in (values, slopes):
            part[1:, rows] -= self._at_origin[1:] / self._at_origin[0] * part[0, rows]
        factor = (r / (r + self.length)) ** self.power
        rate = self.power * self.length / (np.maximum(r, 1e-100) * (r + self.length))
        return Samples(plain.first, factor * values, factor * (slopes + rate * values))
