"""The min-max principle (Dolbeault, Esteban and Séré, arXiv:2206.11679).

The energy is maximised over G, and only then minimised over F. On any space for F the levels are
then upper bounds, in order, so none is spurious. Here F is a spline, and G is free to take any
value at each of degree + 2 Gauss points in a cell: a polynomial of its own in every cell. That
makes the principle a linear, symmetric pencil, at the price of more unknowns.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats, Ints
from ..basis.splines import Splines
from ..errors import SettingsError
from ..numerics.window_search import Gap
from ..settings import Method, Problem
from .spinors import SpinorExpansion, SpinorForm, Spinors, spline_degree, spline_part, spline_places

_SPARE_POINTS = 2  # G must hold F′ + κF/r, which is no polynomial


@dataclass(frozen=True)
class MinMaxExpansion(SpinorExpansion):
    @property
    def per_cell(self) -> int:
        return self.basis.degree + _SPARE_POINTS

    def spinors(self, cells: Ints, r: Floats) -> Spinors:
        left, right = self.basis.nodes[cells, None], self.basis.nodes[cells + 1, None]
        x, each = (2 * r - left - right) / (right - left), np.eye(self.per_cell)
        G = np.asarray(legendre.legval(x, each), dtype=float)
        dG = legendre.legval(x, legendre.legder(each)) * 2 / (right - left)
        members = self.basis.size + self.per_cell * cells + np.arange(self.per_cell)[:, None]
        return Spinors.apart(spline_part(self.basis, cells, r), (members, G, dG))

    def places(self) -> Floats:
        middles = np.arange(self.basis.nodes.size - 1) + 0.5
        return np.r_[spline_places(self.basis), np.repeat(middles, self.per_cell)]


class MinMaxForm(SpinorForm):
    builds_G_from_F = True

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> MinMaxExpansion:
        return MinMaxExpansion(basis, problem.kappa)

    @classmethod
    def unknowns_per_cell(cls, method: Method) -> int:
        return 1 + spline_degree(method) + _SPARE_POINTS

    def gap(self, lowest: float) -> Gap:
        """The G that no F couples to have the energies V − S − 2mc², which can crowd right up to
        the floor. The search keeps a little way off."""
        gap, problem = super().gap(lowest), self.problem
        lower = problem.potentials(self.functions.quadrature(problem.cuts)[1])[1]
        if lower.max() - 2 * problem.rest_energy >= lowest:
            raise SettingsError(
                "basis = minmax needs V − S below E + 2mc² throughout the box, since otherwise "
                "the energy has no maximum over G. Use another basis, or set r_min and r_max to "
                "leave out the region where V − S is higher."
            )
        lift = 1e-3 * (lowest - gap.floor)
        return gap._replace(floor=gap.floor + lift, clearance=lift)


FORM = MinMaxForm
