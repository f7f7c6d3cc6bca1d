"""Splines of unequal degree (Froese Fischer and Zatsarinny, arXiv:0806.3067).

G's splines are one degree higher than F's on the same knots, so they sit halfway between them. As
on a staggered grid, the derivative that joins F to G then sees a zigzag.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..basis.splines import Splines
from ..settings import Problem
from .spinors import SpinorExpansion, SpinorForm, Spinors, spline_part, spline_places


@dataclass(frozen=True)
class UnequalExpansion(SpinorExpansion):
    higher: Splines

    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        small = spline_part(self.higher, cells, r, start=self.basis.size)
        return Spinors.apart(spline_part(self.basis, cells, r), small)

    def places(self) -> Floats:
        return np.r_[spline_places(self.basis), spline_places(self.higher)]


class UnequalForm(SpinorForm):
    if_spurious = (
        "Splines of unequal degree have let a spurious level in, which no theorem rules out for "
        "this basis. Use basis = minmax."
    )

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> UnequalExpansion:
        return UnequalExpansion(basis, problem.kappa, replace(basis, degree=basis.degree + 1))


FORM = UnequalForm
