"""Galerkin on the squared Hamiltonian (Čertík et al., arXiv:2307.05856).

H² is bounded below, so each |λ| is an upper bound and none is spurious. The pencil holds
μ = (λ² − m²c⁴)/2mc², multiplied out by hand: squaring first would cost a light ion its digits.
λ and −λ have the same μ, and the sign of ⟨H⟩ tells them apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Complexes, Floats, Ints
from ..basis.splines import Splines
from ..numerics.dense_spectrum import all_eigenvalues, ascending_vectors
from ..numerics.pencil import Operator, Vectors, inverse_iteration, solve_band
from ..numerics.quadrature import jacobi_rule
from ..numerics.window_search import Gap, WindowSearch
from ..settings import Method, Problem
from .spinors import (
    SpinorExpansion,
    SpinorForm,
    Spinors,
    hamiltonian,
    inner,
    spline_part,
    spline_places,
)

_SAME_SQUARE = 1e-3  # relative: a level whose μ is this near another's is found in a few steps


@dataclass(frozen=True)
class SquaredExpansion(SpinorExpansion):
    """The same splines for F and G.

    Where states start as r^γ with γ < 1, Hψ is square integrable only by a cancellation that
    polynomials cannot make. So all are multiplied by r^(γ − 1), and the spline that then starts as
    r^γ gives one spinor, with the true ratio of G to F.
    """

    power: float = 0.0
    at_origin: tuple[float, float] | None = None

    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        members, B, dB = spline_part(self.basis, cells, r)
        factor = r**self.power
        B, dB = factor * B, factor * (dB + self.power * B / r)
        plain = Spinors.apart((members, B, dB), (members + self.basis.size, B, dB))
        if self.at_origin is not None:
            tied, (f, g) = plain.members == 1, self.at_origin
            for large, small in ((plain.F, plain.G), (plain.dF, plain.dG)):
                large[tied], small[tied] = f * large[tied], g * large[tied]
        return plain

    def quadrature(self, breaks: Sequence[float]) -> tuple[Ints, Floats, Floats]:
        """Next to the origin the integrands are r^(2γ − 1) times a polynomial: Gauss-Jacobi."""
        cells, r, weights = super().quadrature(breaks)
        if self.at_origin is not None:
            r[0], weights[0] = jacobi_rule(weights[0].sum(), r.shape[1], 2 * self.power + 1)
        return cells, r, weights

    def places(self) -> Floats:
        return np.r_[spline_places(self.basis), spline_places(self.basis, 1 + bool(self.at_origin))]


def _squared(problem: Problem, spinors: Spinors, r: Floats, weights: Floats) -> Floats:
    """With H = T + βmc², (H² − m²c⁴)/2mc² is T²/2mc² + β·(V + βS)."""
    (_, F, G, dF, dG), (upper, lower) = spinors, problem.potentials(r)
    first = upper * F + problem.c * (problem.kappa * G / r - dG)
    second = lower * G + problem.c * (problem.kappa * F / r + dF)
    squares = inner(first, first, weights) + inner(second, second, weights)
    potential = inner(F, F, upper * weights) - inner(G, G, lower * weights)
    return np.asarray(squares / (2 * problem.rest_energy) + potential)


class SquaredForm(SpinorForm):
    operator = staticmethod(_squared)

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> SquaredExpansion:
        if problem.origin_power >= 1 or basis.nodes[0] > 0:
            return SquaredExpansion(basis, problem.kappa)
        return SquaredExpansion(
            basis, problem.kappa, problem.origin_power - 1, problem.origin_spinor
        )

    def fold(self, energies: Vectors | float) -> Vectors:
        """μ of energies λ − mc²."""
        return np.asarray(energies * (1 + energies / (2 * self.problem.rest_energy)))

    @cached_property
    def _unsquared(self) -> csr_array:
        cells, r, weights = self.functions.quadrature(self.problem.cuts)
        spinors = self.functions.spinors(cells, r)
        blocks = hamiltonian(self.problem, spinors, r, weights)
        return self.functions.assemble(blocks, spinors.members).tocsr()

    def unfold(self, folded: Floats, coefficients: Complexes | Floats) -> Floats:
        """λ − mc² of eigenpairs."""
        rest, x = self.problem.rest_energy, coefficients.real
        is_positive = (x * (self._unsquared @ x)).sum(axis=0) > -rest * self.squared_norms(x)
        size = 2 * folded / (1 + np.sqrt(np.maximum(1 + 2 * folded / rest, 0)))  # |λ| − mc²
        return np.where(is_positive, size, -2 * rest - size)

    def _mirror_level(self, energy: float) -> tuple[float, Floats] | None:
        """An antiparticle level at all but −λ₀, as scalar potentials have: energy and vector."""
        pencil, folded = self.matrices, float(self.fold(energy))
        value, vector = inverse_iteration(pencil, folded, np.ones(pencil.size), 5)
        if abs(value - folded) > _SAME_SQUARE * abs(folded):
            return None
        (own,) = self.unfold(np.array([value]), (pencil.scale * vector)[:, None])
        if (own + self.problem.rest_energy) * (energy + self.problem.rest_energy) > 0:
            return None
        return own, vector / np.sqrt(vector @ pencil.times_b(vector))

    def resolvent(self, method: Method, energy: float) -> Operator:
        """1/(λ − λ₀) = (λ + λ₀)/(2mc²·(μ − μ₀)), so that no unsquared matrix is inverted.

        At λ = −λ₀ that is 0/0, so a level there is taken by itself.
        """
        pencil, gap = self.matrices, 2 * self.problem.rest_energy
        of_square = pencil.shift_invert(float(self.fold(energy)))
        mirror_energy, mirror = self._mirror_level(energy) or (np.inf, np.zeros(pencil.size))

        def without_mirror(x: Vectors) -> Vectors:
            return x - mirror * (mirror @ pencil.times_b(x))

        def apply(x: Vectors) -> Vectors:
            rest = without_mirror(x)
            with_h = solve_band(pencil.b, pencil.scale * (self._unsquared @ (pencil.scale * rest)))
            image = of_square(without_mirror(rest + (energy * rest + with_h) / gap))
            return without_mirror(image) + (x - rest) / (mirror_energy - energy)

        return apply

    def search(self, method: Method, guides: Floats) -> "_Unfolding":
        gap, rest = self.gap(guides[0]), self.problem.rest_energy
        folded = Gap(-0.501 * rest, rest, float(self.fold(gap.threshold)))
        search = WindowSearch(self.matrices, folded, np.sort(self.fold(guides)))
        # A level below λ = 0 is folded up among the others, and the search must get that far.
        deepest = min(guides[0] - 0.2 * (guides[0] - gap.floor), -rest)
        return _Unfolding(self, search, gap.floor, deepest if guides[0] < -rest else -rest)

    def spectrum(self, method: Method, smallest: float) -> Complexes:
        folded = all_eigenvalues(self.matrices, smallest).real
        vectors = ascending_vectors(self.matrices, below=-self.problem.rest_energy)
        return np.sort(self.unfold(folded, vectors * self.matrices.scale[:, None])).astype(complex)


@dataclass
class _Unfolding:
    """A search in μ, seen in energies."""

    form: SquaredForm
    search: WindowSearch
    floor: float
    deepest: float
    reached: float = -np.inf

    @property
    def ceiling(self) -> float:
        return float(np.sqrt(2 * self.form.problem.rest_energy * self.search.ceiling))

    def extend(self, top: float) -> int:
        self.reached = top
        highest = float(self.form.fold(np.array([self.deepest, top])).max())
        if highest > self.search.reached:
            self.search.extend(highest)
        return self.found()[0].size

    def found(self) -> tuple[Complexes, Complexes]:
        folded, coefficients = self.search.found()
        energies = self.form.unfold(folded.real, coefficients)
        order = [i for i in np.argsort(energies) if self.floor < energies[i] <= self.reached]
        return energies[order].astype(complex), coefficients[:, order]


FORM = SquaredForm
