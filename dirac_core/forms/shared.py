"""The weak form of the paper's section 4, with one basis for both F and G."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats
from ..basis.interface import Basis
from ..basis.quadrature import INTEGRATIONS
from ..basis.stabilization import STABILIZATIONS, Rows
from ..eigen.pencil import Pencil, as_sparse, band_of_cells, by_row
from ..settings import Method, Problem
from .interface import Form, States


def _interleave(ff: Floats, fg: Floats, gf: Floats, gg: Floats) -> Floats:
    """Order the unknowns f₁, g₁, f₂, g₂, …, which keeps the 2×2 block matrix banded."""
    band = np.zeros((2 * len(ff) + 1, 2 * ff.shape[1]))
    band[1::2, 0::2], band[:-1:2, 1::2], band[2::2, 0::2], band[1::2, 1::2] = ff, fg, gf, gg
    return band


@dataclass(frozen=True)
class SharedForm(Form):
    """The paper's matrices M_rst in band storage: r and s differentiate test and trial function,
    and t divides by x."""

    basis: Basis
    m000: Floats
    m000v: Floats
    m001: Floats
    m010: Floats
    m100: Floats
    m100v: Floats
    m101: Floats
    m110: Floats

    @classmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        basis = cls.basis_on(nodes, problem, method)
        rule = INTEGRATIONS[method.integration].rule(basis, problem.surface)
        values, slopes = rule.samples.values, rule.samples.slopes
        potential = problem.total_potential(rule.r)

        def band(test: Floats, trial: Floats) -> Floats:
            blocks = test.transpose(1, 0, 2) @ trial.transpose(1, 2, 0)
            return band_of_cells(blocks, rule.samples.first, basis.size)

        weighted = [values * (rule.weights * factor) for factor in (1, potential, 1 / rule.r)]
        m000, m000v, m001 = (band(values, trial) for trial in weighted)
        m100, m100v, m101 = (band(slopes, trial) for trial in weighted)
        m010, m110 = band(weighted[0], slopes), band(slopes, slopes * rule.weights)
        return cls(problem, basis, m000, m000v, m001, m010, m100, m100v, m101, m110)

    def tau(self, stabilization: str) -> Floats:
        """τ_j of the interior nodes under a rule."""
        nodes = self.basis.nodes
        offsets = nodes - by_row(nodes, self.m000)  # ϑ_ji = x_i − x_j
        row_index = by_row(np.arange(nodes.size), self.m000).ravel()
        mass, convection = (
            np.bincount(row_index, (band * offsets).ravel())[1:-1].astype(float)
            for band in (self.m000, self.m100)
        )
        h = np.diff(nodes)
        rows = Rows(h[:-1], h[1:], mass, convection, self.problem.coupling, nodes[1:-1])
        return STABILIZATIONS[stabilization].tau(rows)

    def pencil(self, method: Method) -> Pencil:
        c, kappa, gap = self.problem.c, self.problem.kappa, 2 * self.problem.rest_energy
        # One τ for each test function, so it multiplies rows.
        tau = by_row(np.pad(method.tau_scale * self.tau(method.stabilization), 1), self.m000)
        # ∫ψ_i·ψ_j′ is antisymmetric; quadrature keeps that only if both halves are averaged.
        derivative = (self.m010 - self.m100) / 2
        a = _interleave(
            ff=self.m000v + tau * c * (self.m110 + kappa * self.m101),
            fg=c * (kappa * self.m001 - derivative) + tau * (self.m100v - gap * self.m100),
            gf=c * (kappa * self.m001 + derivative) + tau * self.m100v,
            gg=self.m000v - gap * self.m000 + tau * c * (kappa * self.m101 - self.m110),
        )
        b = _interleave(ff=self.m000, fg=tau * self.m100, gf=tau * self.m100, gg=self.m000)
        # F = G = 0 at both ends: leave out the first and the last hat function.
        return Pencil.scaled(a[:, 2:-2], b[:, 2:-2], symmetric=method.is_galerkin)

    def squared_norms(self, coefficients: Floats) -> Floats:
        """∫(F² + G²)dr for each column."""
        mass = as_sparse(self.m000[:, 1:-1])
        f, g = coefficients[0::2], coefficients[1::2]
        return np.asarray((f * (mass @ f) + g * (mass @ g)).sum(axis=0))

    @property
    def expansion(self) -> "SharedExpansion":
        return SharedExpansion(self.basis)


@dataclass(frozen=True)
class SharedExpansion:
    basis: Basis

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        return self.states(coefficients, r)[:2]

    def states(self, coefficients: Floats, r: Floats) -> States:
        values, slopes = self.basis.evaluate(r)
        full = np.pad(coefficients, ((2, 2), (0, 0)))
        f, g = full[0::2].copy(), full[1::2].copy()
        return States(values @ f, values @ g, slopes @ f, slopes @ g)
