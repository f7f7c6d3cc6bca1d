"""Galerkin's form on any basis of two-component functions, for the cures that need no τ."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np
from scipy.sparse import coo_array

from ..arrays import Floats, Ints
from ..basis.quadrature import gauss
from ..basis.splines import Splines
from ..numerics.pencil import Pencil, as_bands
from ..settings import Method, Problem
from .interface import Form, Spinor, States
from .placement import wall_nodes


class Spinors(NamedTuple):
    """The spinors alive in each cell: entry [k, c, q] is spinor members[k, c] at point q."""

    members: Ints
    F: Floats
    G: Floats
    dF: Floats
    dG: Floats

    @classmethod
    def apart(cls, large: "Part", small: "Part") -> Self:
        """Spinors (f, 0), and after them spinors (0, g)."""
        (f_members, f, df), (g_members, g, dg) = large, small
        no_f, no_g = np.zeros_like(g), np.zeros_like(f)
        pairs = (f, no_f), (no_g, g), (df, no_f), (no_g, dg)
        return cls(
            np.concatenate([f_members, g_members]), *(np.concatenate(pair) for pair in pairs)
        )


Part = tuple[Ints, Floats, Floats]  # members, values and slopes of one component


def spline_degree(method: Method) -> int:
    """A balance takes a derivative, and cubics are the lowest that leave it smooth."""
    return method.order + 2


def spline_part(splines: Splines, cells: Ints, r: Floats, start: int = 0) -> Part:
    """The splines of each cell, numbered from `start`."""
    samples = splines.sample(cells, r)
    members = start + samples.first + np.arange(splines.degree + 1)[:, None]
    return members, samples.values, samples.slopes


def spline_places(splines: Splines, skip_first: int = 1, skip_last: int = 1) -> Floats:
    """Where each spline sits, with NaN for the outermost."""
    places = splines.places
    places[:skip_first] = places[places.size - skip_last :] = np.nan
    return places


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

    @abstractmethod
    def places(self) -> Floats:
        """Where each spinor sits, as a node number; NaN if a boundary condition rules it out."""

    @cached_property
    def numbers(self) -> Ints:
        """Each spinor's unknown, or −1. They follow r, which keeps the matrices banded."""
        places = self.places()
        return np.where(np.isnan(places), -1, np.argsort(np.argsort(places, kind="stable")))

    def quadrature(self, breaks: Sequence[float]) -> tuple[Ints, Floats, Floats]:
        """Cells, points and weights."""
        rule = gauss(self.basis, breaks)
        return rule.cells, rule.r, rule.weights

    def states(self, coefficients: Floats, r: Floats) -> States:
        members, *parts = self.spinors(self.basis.cell_of(r), np.maximum(r, 1e-100)[:, None])
        local = np.pad(coefficients, ((0, 1), (0, 0)))[self.numbers[members.T]]
        values = np.stack(parts, axis=-1)[:, :, 0].transpose(1, 2, 0) @ local
        return States(*values.transpose(1, 0, 2))

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        return self.states(coefficients, r)[:2]

    def assemble(self, blocks: Floats, members: Ints) -> coo_array:
        numbers, size = self.numbers[members.T], self.numbers.max() + 1
        rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
        kept = (rows >= 0) & (columns >= 0)
        return coo_array((blocks[kept], (rows[kept], columns[kept])), shape=(size, size))


def hamiltonian(problem: Problem, spinors: Spinors, r: Floats, weights: Floats) -> Floats:
    """Each cell's ⟨φ|H − mc²|ψ⟩: the paper's eq. (17), with the H of its eq. (6).

    Both halves differentiate F, so G may jump.
    """
    (_, F, G, dF, _), (upper, lower) = spinors, problem.potentials(r)
    kinetic = problem.c * inner(G, dF + problem.kappa * F / r, weights)
    a = inner(F, F, upper * weights) + inner(G, G, (lower - 2 * problem.rest_energy) * weights)
    return np.asarray(a + kinetic + kinetic.transpose(0, 2, 1))


@dataclass(frozen=True)
class SpinorForm(Form):
    functions: SpinorExpansion
    matrices: Pencil

    smoothness: ClassVar[int] = 0  # the splines' continuous derivatives at a breakpoint
    operator = staticmethod(hamiltonian)

    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Splines:
        walls = tuple(wall_nodes(nodes, problem, method).tolist())
        return Splines(nodes, spline_degree(method), walls, cls.smoothness)

    @classmethod
    def degree(cls, method: Method) -> int:
        return spline_degree(method)

    @classmethod
    @abstractmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> SpinorExpansion: ...

    @classmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        expansion = cls.expansion_on(cls.basis_on(nodes, problem, method), problem)
        cells, r, weights = expansion.quadrature(problem.cuts)
        spinors = expansion.spinors(cells, r)
        a = cls.operator(problem, spinors, r, weights)
        b = inner(spinors.F, spinors.F, weights) + inner(spinors.G, spinors.G, weights)
        a, b = as_bands(*(expansion.assemble(blocks, spinors.members) for blocks in (a, b)))
        return cls(problem, expansion, Pencil.scaled(a, b, symmetric=True))

    @property
    def expansion(self) -> SpinorExpansion:
        return self.functions

    def pencil(self, method: Method) -> Pencil:
        return self.matrices

    def squared_norms(self, coefficients: Floats) -> Floats:
        scaled = coefficients / self.matrices.scale[:, None]
        return np.asarray((scaled * self.matrices.times_b(scaled)).sum(axis=0))

    def overlaps(self, spinor: Spinor) -> Floats:
        cells, r, weights = self.functions.quadrature(self.problem.cuts)
        own = self.functions.spinors(cells, r)
        F, G = (part.reshape(r.shape) for part in spinor(r.ravel()))
        in_cells = ((own.F * F + own.G * G) * weights).sum(axis=2)
        numbers = self.functions.numbers[own.members]
        kept = numbers >= 0
        return np.bincount(numbers[kept], in_cells[kept], self.matrices.size).astype(float)
