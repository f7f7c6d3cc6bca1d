"""What every way to discretise gives.

To add one, write forms/NAME.py with a subclass of Form called FORM, and give NAME a row in
settings/method.py. Python, the command line, Compare, Cures and the generic tests pick it up.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol, Self

import numpy as np

from ..arrays import Complexes, Floats
from ..basis.interface import Basis
from ..numerics.dense_spectrum import all_eigenvalues
from ..numerics.pencil import Operator, Pencil, Vectors
from ..numerics.window_search import Gap, WindowSearch
from ..settings import Method, Problem
from .placement import breaks_in_box, cells_for_breaks

Spinor = Callable[[Floats], tuple[Floats, Floats]]  # F and G at (radii,)


class States(NamedTuple):
    """Both components and their derivatives in r, point by point: (radii, states) each."""

    F: Floats
    G: Floats
    dF: Floats
    dG: Floats


class Expansion(Protocol):
    """Turns (unknowns, states) coefficients into functions. A Result keeps one, so it is small."""

    @property
    def basis(self) -> Basis:
        """Its `nodes` and `kinks()` bound the pieces on which F and G are smooth."""

    def states(self, coefficients: Floats, r: Floats) -> States:
        """At radii inside the box, from one evaluation of the basis."""

    def components(self, coefficients: Floats, r: Floats) -> tuple[Floats, Floats]:
        """F and G alone."""


class Search(Protocol):
    """Finds every eigenvalue from the bottom of the gap upward, in energies λ − mc²."""

    @property
    def reached(self) -> float:
        """How far up the search is complete."""

    @property
    def ceiling(self) -> float:
        """No eigenvalue lies above this."""

    def extend(self, top: float) -> int:
        """Search up to `top`, and count what has been found so far."""

    def found(self) -> tuple[Complexes, Complexes]:
        """All found, by ascending real part, with the expansion's coefficients as columns."""


def gap_floor(problem: Problem, peak: float, lowest: float) -> float:
    """Where the particle's levels begin, given the largest V − S and the `lowest` true level."""
    floor = -2 * problem.rest_energy
    # Where V − S is positive it binds antiparticles, whose levels rise that far into the gap.
    if floor + peak < lowest:
        return floor + max(peak, 0.0)
    # A repulsive core sets them no bound, so keep to λ > 0, if the levels do.
    return floor / 2 if lowest > floor / 2 else (floor + lowest) / 2


@dataclass(frozen=True)
class Form(ABC):
    """The integrals of one problem on one basis. `method` is always complete."""

    problem: Problem
    if_spurious: ClassVar[str] = ""  # a warning: why this way can let a spurious level in
    builds_G_from_F: ClassVar[bool] = False  # by the second equation, which then shows no fault

    @classmethod
    @abstractmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        """The functions that F is built from."""

    @classmethod
    @abstractmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        """Everything that does not depend on τ."""

    @classmethod
    def unknowns_per_cell(cls, method: Method) -> int:
        return 2

    @classmethod
    def degree(cls, method: Method) -> int:
        """The highest degree of the polynomials that F can equal."""
        return 1

    @property
    @abstractmethod
    def expansion(self) -> Expansion: ...

    @abstractmethod
    def pencil(self, method: Method) -> Pencil: ...

    @abstractmethod
    def squared_norms(self, coefficients: Floats) -> Floats:
        """∫(F² + G²)dr for each column."""

    @abstractmethod
    def overlaps(self, spinor: Spinor) -> Floats:
        """∫(F·F_i + G·G_i)dr of a spinor with the function of each unknown."""

    def fold(self, energies: Vectors) -> Vectors:
        """The pencil's eigenvalues of levels with these energies λ − mc²."""
        return energies

    def energies(self, values: Complexes, coefficients: Complexes) -> Complexes:
        """Those of the eigenpairs that a search has found."""
        return values

    def upper_bounds(self, coefficients: Floats) -> Floats | None:
        """On the lowest true levels, from all the eigenvectors up to some level; if proved."""
        return None

    def resolvent(self, method: Method, energy: float) -> Operator:
        """(H − energy)⁻¹ as this method has it, on the pencil's scaled coefficients."""
        return self.pencil(method).shift_invert(energy)

    def sum_correction(self, energy: float, response: Floats, overlaps: Floats) -> float:
        """What improves the sum overlaps·response, where the response is the resolvent's."""
        return 0.0

    def gap(self, lowest: float) -> Gap:
        """Where levels can lie, given the `lowest` true one."""
        problem, nodes = self.problem, self.expansion.basis.nodes
        upper, lower = problem.potentials(np.r_[(nodes[:-1] + nodes[1:]) / 2, nodes[1:]])
        peak = float(lower.max())
        clearance = 1 / (problem.mass * nodes[-1] ** 2) + max(-peak, 0.0)
        return Gap(gap_floor(problem, peak, lowest), float(clearance), max(float(upper[-1]), 0.0))

    def search(self, method: Method, guides: Floats) -> Search:
        """`guides`, ascending energies near which levels are expected, only place the shifts."""
        return WindowSearch(self.pencil(method), self.gap(guides[0]), guides)

    def spectrum(self, method: Method, smallest: float) -> Complexes:
        """All λ − mc², by a dense solve that keeps the digits of the level `smallest`."""
        return all_eigenvalues(self.pencil(method), smallest)

    def warnings(self, method: Method, *, has_spurious: bool) -> Iterator[str]:
        """What this way to discretise has to say about its own result: a cause and a cure each."""
        if has_spurious and self.if_spurious:
            yield self.if_spurious
        needed = cells_for_breaks(self.problem, method)
        if method.n < needed and (count := breaks_in_box(self.problem, method).size):
            yield (
                f"n = {method.n} is too few to put a node on each of the {count} breakpoints, so "
                f"the basis cannot follow the kinks that F and G have there. Raise n to {needed} "
                "or more."
            )
