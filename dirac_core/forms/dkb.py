"""Dual kinetic balance (Shabaev et al., Phys. Rev. Lett. 93, 130405, 2004).

Each spline B gives two spinors, (B, (B′ + κB/r)/2mc) and ((B′ − κB/r)/2mc, B). A zigzag in one
component then forces a large other component, so it costs energy, and Galerkin's form needs no τ.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..basis.interface import Samples
from ..basis.quadrature import gauss
from ..basis.splines import Splines
from ..eigen.pencil import Pencil, as_sparse, band_of_cells
from ..settings import Method, Problem


@dataclass(frozen=True)
class BalancedExpansion:
    basis: Splines
    kappa: int
    compton: float  # 1/(2mc)

    def spinors(self, own: Floats, slope: Floats, over_r: Floats) -> tuple[Floats, Floats]:
        """Both components of all spinors, given B, B′ and B/r; or the derivative of each."""
        large = np.stack([own, self.compton * (slope - self.kappa * over_r)], axis=1)
        small = np.stack([self.compton * (slope + self.kappa * over_r), own], axis=1)
        if self.kappa < 0:  # put second the spinor that may be kept at the origin; see `unknowns`
            large, small = large[:, ::-1], small[:, ::-1]
        return large.reshape(-1, *own.shape[1:]), small.reshape(-1, *own.shape[1:])

    @property
    def unknowns(self) -> slice:
        """The spinors that vanish at both ends.

        That rules out two splines at each end, but for |κ| = 1 one spinor of the spline that
        starts as r does vanish, and s1/2 and p1/2 need it.
        """
        keeps_linear = abs(self.kappa) == 1 and self.basis.nodes[0] == 0
        return slice(3 if keeps_linear else 4, 2 * self.basis.size - 4)

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        """F and G, (radii, states) each, of (unknowns, states) coefficients."""
        splines = self.basis.sample(self.basis.cell_of(r), r[:, None])
        over_r = splines.values / np.where(r > 0, r, 1.0)[:, None]
        large, small = self.spinors(splines.values, splines.slopes, over_r)
        full = np.zeros((2 * self.basis.size, coefficients.shape[1]))
        full[self.unknowns] = coefficients
        spread = Samples(2 * splines.first, large, small).spread
        return spread(large, len(full)) @ full, spread(small, len(full)) @ full


@dataclass(frozen=True)
class BalancedForm:
    expansion: BalancedExpansion
    matrices: Pencil

    @classmethod
    def integrate(cls, problem: Problem, basis: Splines) -> "BalancedForm":
        expansion = BalancedExpansion(basis, problem.kappa, 1 / (2 * problem.mass * problem.c))
        rule = gauss(basis, problem.surface)
        r, values, slopes = rule.r, rule.samples.values, rule.samples.slopes
        curvatures = basis.derivative(rule.samples.first, r, 2)
        F, G = expansion.spinors(values, slopes, values / r)
        dF, _ = expansion.spinors(slopes, curvatures, (slopes - values / r) / r)

        def inner(test: Floats, trial: Floats) -> Floats:
            return test.transpose(1, 0, 2) @ (trial * rule.weights).transpose(1, 2, 0)

        potential = problem.total_potential(r)
        kinetic = problem.c * inner(G, dF + problem.kappa * F / r)
        a = inner(F, potential * F) + inner(G, (potential - 2 * problem.rest_energy) * G)
        a += kinetic + kinetic.transpose(0, 2, 1)
        a, b = (
            band_of_cells(blocks, 2 * rule.samples.first, 2 * basis.size)[:, expansion.unknowns]
            for blocks in (a, inner(F, F) + inner(G, G))
        )
        return cls(expansion, Pencil.scaled(a, b, symmetric=True))

    def pencil(self, method: Method) -> Pencil:
        return self.matrices

    def squared_norms(self, coefficients: Floats) -> Floats:
        """∫(F² + G²)dr for each column."""
        scaled = coefficients / self.matrices.scale[:, None]
        return np.asarray((scaled * (as_sparse(self.matrices.b) @ scaled)).sum(axis=0))
