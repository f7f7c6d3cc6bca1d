"""Dual kinetic balance (Shabaev et al., Phys. Rev. Lett. 93, 130405, 2004).

Each spline B gives two spinors, (B, (B′ + κB/r)/2mc) and ((B′ − κB/r)/2mc, B). A zigzag in one
component then forces a large other component, so it costs energy, and Galerkin's form needs no τ.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..basis.splines import Splines
from ..settings import Method, Problem
from .spinors import SpinorExpansion, SpinorForm, Spinors, spline_part, spline_places


@dataclass(frozen=True)
class BalancedExpansion(SpinorExpansion):
    compton: float  # 1/(2mc)

    def _pair(self, own: Floats, slope: Floats, over_r: Floats) -> tuple[Floats, Floats]:
        """Both components of all spinors, given B, B′ and B/r; or the derivative of each."""
        large = np.concatenate([own, self.compton * (slope - self.kappa * over_r)])
        return large, np.concatenate([self.compton * (slope + self.kappa * over_r), own])

    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        members, B, dB = spline_part(self.basis, cells, r)
        slopes = self._pair(dB, self.basis.derivative(cells, r, 2), (dB - B / r) / r)
        both = np.concatenate([members, members + self.basis.size])
        return Spinors(both, *self._pair(B, dB, B / r), *slopes)

    def places(self) -> Floats:
        """Both components must vanish at both ends.

        That rules out two splines at each end, but for |κ| = 1 one spinor of the spline that
        starts as r does vanish, and s1/2 and p1/2 need it.
        """
        skipped = (2 - int(self.kappa == keeps and self.basis.nodes[0] == 0) for keeps in (-1, 1))
        return np.concatenate([spline_places(self.basis, skip, 2) for skip in skipped])


class BalancedForm(SpinorForm):
    smoothness = 1  # F holds B′, and must not jump
    if_spurious = (
        "Dual kinetic balance has let a spurious level in: in cells much narrower than the "
        "Compton wavelength, the balance condition no longer constrains G to follow F. Try "
        "another order, or basis = clouds."
    )

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> BalancedExpansion:
        return BalancedExpansion(basis, problem.kappa, 1 / (2 * problem.mass * problem.c))

    def warnings(self, method: Method, *, has_spurious: bool) -> Iterator[str]:
        is_unsuited = any(self.problem.origin_charges) and abs(self.problem.kappa) == 1
        yield from super().warnings(method, has_spurious=has_spurious and not is_unsuited)
        if is_unsuited:
            yield (
                "Dual kinetic balance assumes F and G start as integer powers of r at the origin, "
                "which fails at a point nucleus with |kappa| = 1. Use a finite nucleus, or basis "
                "= clouds."
            )


FORM = BalancedForm
