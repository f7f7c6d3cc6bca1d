"""Galerkin's form on any basis of two-component functions, for the cures that need no τ."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..arrays import Floats, Ints
from ..basis.interface import Samples
from ..basis.quadrature import gauss
from ..basis.splines import Splines
from ..eigen.pencil import Pencil, as_sparse, band_of_cells
from ..settings import Method, Problem
from .interface import Form, States


class Spinors(NamedTuple):
    """The spinors alive in each cell: entry [k, c, q] is spinor first[c] + k."""

    first: Ints
    F: Floats
    G: Floats
    dF: Floats
    dG: Floats


def alternate(*kinds: Floats) -> Floats:
    """One spinor of each kind for every spline in turn, which keeps the matrices banded."""
    return np.stack(kinds, axis=1).reshape(-1, *kinds[0].shape[1:])


def inner(test: Floats, trial: Floats, weights: Floats) -> Floats:
    """(cells, width, width): the integrals of all products over each cell."""
    return test.transpose(1, 0, 2) @ (trial * weights).transpose(1, 2, 0)


@dataclass(frozen=True)
class SpinorExpansion(ABC):
    basis: Splines
    kappa: int

    @abstractmethod
    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        """At r[c, q] > 0, which lies in cell cells[c]."""

    @property
    def size(self) -> int:
        """The number of spinors, those that the boundary conditions rule out included."""
        return 2 * self.basis.size

    @property
    @abstractmethod
    def unknowns(self) -> slice:
        """The spinors that meet the boundary conditions."""

    def states(self, coefficients: Floats, r: Floats) -> States:
        first, *parts = self.spinors(self.basis.cell_of(r), np.maximum(r, 1e-100)[:, None])
        full = np.zeros((self.size, coefficients.shape[1]))
        full[self.unknowns] = coefficients
        spread = Samples(first, *parts[:2]).spread
        return States(*(spread(part, self.size) @ full for part in parts))

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        return self.states(coefficients, r)[:2]

    def band(self, blocks: Floats, first: Ints) -> Floats:
        return band_of_cells(blocks, first, self.size)[:, self.unknowns]


@dataclass(frozen=True)
class SpinorForm(Form):
    functions: SpinorExpansion
    matrices: Pencil

    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Splines:
        # A balance takes a derivative, and cubics are the lowest that leave it smooth.
        return Splines(nodes, degree=method.order + 2)

    @classmethod
    @abstractmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> SpinorExpansion: ...

    @classmethod
    def operator(cls, problem: Problem, spinors: Spinors, r: Floats, weights: Floats) -> Floats:
        """Each cell's block of A: ⟨φ|H − mc²|ψ⟩, with the derivative on F in both halves."""
        _, F, G, dF, _ = spinors
        upper = lower = problem.total_potential(r)
        kinetic = problem.c * inner(G, dF + problem.kappa * F / r, weights)
        a = inner(F, F, upper * weights) + inner(G, G, (lower - 2 * problem.rest_energy) * weights)
        return np.asarray(a + kinetic + kinetic.transpose(0, 2, 1))

    @classmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        expansion = cls.expansion_on(cls.basis_on(nodes, problem, method), problem)
        rule = gauss(expansion.basis, problem.surface)
        r, weights = rule.r, rule.weights
        spinors = expansion.spinors(rule.samples.first, r)
        a = cls.operator(problem, spinors, r, weights)
        b = inner(spinors.F, spinors.F, weights) + inner(spinors.G, spinors.G, weights)
        a, b = (expansion.band(blocks, spinors.first) for blocks in (a, b))
        return cls(problem, expansion, Pencil.scaled(a, b, symmetric=True))

    @property
    def expansion(self) -> SpinorExpansion:
        return self.functions

    def pencil(self, method: Method) -> Pencil:
        return self.matrices

    def squared_norms(self, coefficients: Floats) -> Floats:
        scaled = coefficients / self.matrices.scale[:, None]
        return np.asarray((scaled * (as_sparse(self.matrices.b) @ scaled)).sum(axis=0))
