"""The weak form of the paper's section 4, with one basis for both F and G.

Equations are numbered as in arXiv:1205.3808.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array, kron

from ..arrays import Floats
from ..basis.boundaries import BOUNDARIES, PENALTY, admissible, end_values
from ..basis.interface import Basis
from ..basis.quadrature import INTEGRATIONS, Quadrature, gauss
from ..basis.stabilization import STABILIZATIONS, Rows
from ..numerics.pencil import Pencil, as_bands, as_sparse, band_of_cells, by_row, quadratic
from ..settings import Method, Problem
from .interface import Form, Spinor, States
from .placement import local_depth, wall_nodes

_TAU_BLUR = 8  # cells


def _blurred(tau: Floats) -> Floats:
    reach = 6 * _TAU_BLUR
    bell = np.exp(-0.5 * (np.arange(-reach, reach + 1) / _TAU_BLUR) ** 2)
    return np.convolve(np.pad(tau, reach, mode="edge"), bell / bell.sum(), "valid")


def interleave(ff: Floats, fg: Floats, gf: Floats, gg: Floats) -> Floats:
    """Order the unknowns f₁, g₁, f₂, g₂, …, which keeps the 2×2 block matrix banded."""
    band = np.zeros((2 * len(ff) + 1, 2 * ff.shape[1]))
    band[1::2, 0::2], band[:-1:2, 1::2], band[2::2, 0::2], band[1::2, 1::2] = ff, fg, gf, gg
    return band


@dataclass(frozen=True)
class SharedExpansion:
    """Eq. (18): F and G as sums over the same functions."""

    basis: Basis
    admissible: csr_array  # (2·size, unknowns): each unknown's f₀, g₀, f₁, g₁, …

    @classmethod
    def on(cls, basis: Basis, boundary: str) -> Self:
        return cls(basis, kron(admissible(basis, boundary), np.eye(2), format="csr"))

    def overlaps(self, spinor: Spinor, rule: Quadrature) -> Floats:
        values = rule.samples.spread(rule.samples.values, self.basis.size)
        weighted = np.transpose(spinor(rule.r.ravel())) * rule.weights.reshape(-1, 1)
        return np.asarray(self.admissible.T @ np.ravel(values.T @ weighted))

    def of_functions(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The coefficients of every function of the basis, in F and in G."""
        both = self.admissible @ coefficients
        return both[0::2], both[1::2]

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        values, (f, g) = self.basis.evaluate(r)[0], self.of_functions(coefficients)
        return values @ f, values @ g

    def states(self, coefficients: Floats, r: Floats) -> States:
        (values, slopes), (f, g) = self.basis.evaluate(r), self.of_functions(coefficients)
        return States(values @ f, values @ g, slopes @ f, slopes @ g)


@dataclass(frozen=True)
class SharedForm(Form):
    """The matrices M_rst of eq. (23) in band storage: r and s differentiate test and trial
    function, and t divides by x. Those with a potential come in pairs: with V + S and V − S."""

    functions: SharedExpansion
    m000: Floats
    m000v: tuple[Floats, Floats]
    m001: Floats
    m010: Floats
    m100: Floats
    m100v: tuple[Floats, Floats]
    m101: Floats
    m110: Floats

    @classmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        basis = cls.basis_on(nodes, problem, method)
        rule = INTEGRATIONS[method.integration].rule(basis, problem.cuts)
        values, slopes = rule.samples.values, rule.samples.slopes

        def band(test: Floats, trial: Floats) -> Floats:
            blocks = test.transpose(1, 0, 2) @ trial.transpose(1, 2, 0)
            return band_of_cells(blocks, rule.samples.first, basis.size)

        def with_factor(factor: Floats | float) -> tuple[Floats, Floats]:
            trial = values * (rule.weights * factor)
            return band(values, trial), band(slopes, trial)

        upper, lower = problem.potentials(rule.r)
        (m000, m100), (m001, m101) = with_factor(1.0), with_factor(1 / rule.r)
        for_f = with_factor(upper)
        for_g = for_f if np.array_equal(upper, lower) else with_factor(lower)
        m000v, m100v = zip(for_f, for_g, strict=True)
        weighted = slopes * rule.weights
        m010, m110 = band(values, weighted), band(slopes, weighted)
        expansion = SharedExpansion.on(basis, method.boundary)
        return cls(problem, expansion, m000, m000v, m001, m010, m100, m100v, m101, m110)

    @property
    def expansion(self) -> SharedExpansion:
        return self.functions

    @property
    def basis(self) -> Basis:
        return self.functions.basis

    def tau(self, stabilization: str) -> Floats:
        """τ_j of the interior nodes under a rule: eq. (31) for Theorem 1, (48) for Lemma 2."""
        basis, nodes = self.basis, self.basis.nodes
        centres, in_unity = nodes[basis.owners], np.bincount(basis.unity, minlength=basis.size)
        offsets = (centres - by_row(centres, self.m000)) * in_unity  # ϑ_ji = x_i − x_j, eq. (30)
        row_index = by_row(np.arange(basis.size), self.m000).ravel()
        mass, convection = (
            np.bincount(row_index, (band * offsets).ravel())[basis.unity[1:-1]].astype(float)
            for band in (self.m000, self.m100)
        )
        h, depth = np.diff(nodes), local_depth(self.problem, nodes[1:-1], nodes[-1])
        rows = Rows(h[:-1], h[1:], mass, convection, depth / self.problem.c)
        rule = STABILIZATIONS[stabilization].tau
        assert rule is not None
        return rule(rows)

    def free_bands(self, method: Method) -> tuple[Floats, Floats]:
        """A and B of eq. (28), with no boundary condition and with mc²·B taken from A.

        The terms without τ are Galerkin's, eq. (22). Those with τ are eq. (29): each equation's
        residual, (26) or (27), tested with τ·ψ′ as in (24) and (25).
        """
        c, kappa, gap = self.problem.c, self.problem.kappa, 2 * self.problem.rest_energy
        # One τ for each test function, so it multiplies rows.
        of_nodes = np.pad(method.tau_scale * self.tau(method.stabilization), 1, mode="edge")
        if wall_nodes(self.basis.nodes, self.problem, method).size:
            # Every rule jumps at a wall, and a jump in τ costs two orders of convergence.
            of_nodes = _blurred(of_nodes)
        tau = by_row(of_nodes[self.basis.owners], self.m000)
        # ∫ψ_i·ψ_j′ is antisymmetric; quadrature keeps that only if both halves are averaged.
        derivative = (self.m010 - self.m100) / 2
        a = interleave(
            ff=self.m000v[0] + tau * c * (self.m110 + kappa * self.m101),
            fg=c * (kappa * self.m001 - derivative) + tau * (self.m100v[1] - gap * self.m100),
            gf=c * (kappa * self.m001 + derivative) + tau * self.m100v[0],
            gg=self.m000v[1] - gap * self.m000 + tau * c * (kappa * self.m101 - self.m110),
        )
        return a, interleave(ff=self.m000, fg=tau * self.m100, gf=tau * self.m100, gg=self.m000)

    def pencil(self, method: Method, penalty: float = PENALTY) -> Pencil:
        """Eq. (28), or (21) if τ = 0, with F and G held at zero at both ends."""
        a, b = self.free_bands(method)
        if BOUNDARIES[method.boundary].has_hats:
            a, b = a[:, 2:-2], b[:, 2:-2]
        elif method.boundary == "penalty":
            # With opposite signs, a value at the end pushes F above the gap and G below it.
            ends = csr_array(end_values(self.basis))
            cost = kron(ends.T @ ends, penalty * self.problem.c * np.diag([1, -1]))
            a, b = as_bands(as_sparse(a) + cost, as_sparse(b))
        else:
            both = self.functions.admissible
            a, b = as_bands(*(both.T @ as_sparse(band) @ both for band in (a, b)))
        return Pencil.scaled(a, b, symmetric=method.is_galerkin)

    def squared_norms(self, coefficients: Floats) -> Floats:
        f, g = self.functions.of_functions(coefficients)
        return quadratic(self.m000, f) + quadratic(self.m000, g)

    def overlaps(self, spinor: Spinor) -> Floats:
        return self.functions.overlaps(spinor, gauss(self.basis, self.problem.cuts))
