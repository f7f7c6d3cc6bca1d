"""Kinetic balance: G is built from (d/dr + κ/r) of the splines that F is built from.

That is how G follows from F as c → ∞. It is no guarantee in a Coulomb potential (Lewin and Séré,
arXiv:0812.2153).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..basis.splines import Splines
from ..settings import Problem
from .spinors import SpinorExpansion, SpinorForm, Spinors, spline_part, spline_places


@dataclass(frozen=True)
class KineticExpansion(SpinorExpansion):
    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        members, B, dB = large = spline_part(self.basis, cells, r)
        G = dB + self.kappa * B / r
        dG = self.basis.derivative(cells, r, 2) + self.kappa * (dB - B / r) / r
        return Spinors.apart(large, (members + self.basis.size, G, dG))

    def places(self) -> Floats:
        """The spline that starts as r gives a G that starts as 1 + κ, so only s1/2 keeps it.

        For κ > 0, G keeps the last spline too: without it, ∫r^κ·G dr would be forced to vanish,
        which costs a nucleon's levels four digits.
        """
        first = 1 if self.kappa == -1 or self.basis.nodes[0] > 0 else 2
        small = spline_places(self.basis, first, int(self.kappa < 0))
        return np.r_[spline_places(self.basis, first), small]


class KineticForm(SpinorForm):
    builds_G_from_F = True
    if_spurious = (
        "Kinetic balance has let a spurious level in: the relation that it imposes between F and "
        "G ignores the potential. Use basis = minmax."
    )

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> KineticExpansion:
        return KineticExpansion(basis, problem.kappa)


FORM = KineticForm
