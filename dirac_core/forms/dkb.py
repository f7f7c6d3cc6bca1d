"""Dual kinetic balance (Shabaev et al., Phys. Rev. Lett. 93, 130405, 2004).

Each spline B gives two spinors, (B, (B′ + κB/r)/2mc) and ((B′ − κB/r)/2mc, B). A zigzag in one
component then forces a large other component, so it costs energy, and Galerkin's form needs no τ.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ..arrays import Floats, Ints
from ..basis.splines import Splines
from ..settings import Method, Problem
from .spinors import SpinorExpansion, SpinorForm, Spinors, alternate


@dataclass(frozen=True)
class BalancedExpansion(SpinorExpansion):
    compton: float  # 1/(2mc)

    def _pair(self, own: Floats, slope: Floats, over_r: Floats) -> tuple[Floats, Floats]:
        """Both components of all spinors, given B, B′ and B/r; or the derivative of each."""
        large = own, self.compton * (slope - self.kappa * over_r)
        small = self.compton * (slope + self.kappa * over_r), own
        # Put second the spinor that may be kept at the origin; see `unknowns`.
        turn = -1 if self.kappa < 0 else 1
        return alternate(*large[::turn]), alternate(*small[::turn])

    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        B, dB, ddB = (self.basis.derivative(cells, r, order) for order in range(3))
        return Spinors(2 * cells, *self._pair(B, dB, B / r), *self._pair(dB, ddB, (dB - B / r) / r))

    @property
    def unknowns(self) -> slice:
        """The spinors that vanish at both ends.

        That rules out two splines at each end, but for |κ| = 1 one spinor of the spline that
        starts as r does vanish, and s1/2 and p1/2 need it.
        """
        keeps_linear = abs(self.kappa) == 1 and self.basis.nodes[0] == 0
        return slice(3 if keeps_linear else 4, self.size - 4)


class BalancedForm(SpinorForm):
    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> BalancedExpansion:
        return BalancedExpansion(basis, problem.kappa, 1 / (2 * problem.mass * problem.c))

    def warnings(self, method: Method, *, has_spurious: bool) -> Iterator[str]:
        problem = self.problem
        if problem.Z and not problem.is_finite and abs(problem.kappa) == 1:
            yield (
                "Dual kinetic balance assumes F and G start as whole powers of r, which fails at a "
                "point nucleus with |kappa| = 1. Use a finite nucleus, or basis = clouds."
            )
        elif has_spurious:
            yield (
                "Dual kinetic balance has let a spurious level in: it loses its grip in cells much "
                "narrower than the Compton wavelength. Try another order, or basis = clouds."
            )


FORM = BalancedForm
