"""⟨s|(H − E)⁻¹|s⟩ with no basis, from the radial equations with a source (Dalgarno and Lewis).

In t = ln r, (H − E)·(F, G) = s adds r·s_G/c to the dF/dt of the radial equations, and −r·s_F/c to
their dG/dt. Gauss collocation carries F and G across each piece, and one banded solve joins the
pieces. Neither step has eigenvalues, so no spurious level can enter.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..numerics.collocation import collocate
from ..numerics.pencil import solve_band
from ..numerics.quadrature import log_gauss_rule, log_widths, unit_rule
from ..reference.radial_equations import RadialEquations, Start
from ..reference.true_states import TrueState
from ..settings import Problem


@dataclass(frozen=True)
class Grid:
    """Gauss points in ln r between edges. A spinor on it has the shape (2, pieces, points)."""

    widths: Floats  # in ln r
    r: Floats
    weights: Floats  # of ∫dr
    samples: Floats  # r, V + S and V − S

    @classmethod
    def between(cls, edges: Floats, points: int, problem: Problem) -> "Grid":
        r, weights = log_gauss_rule(edges, points)
        return cls(log_widths(edges), r, weights, np.array([r, *problem.potentials(r)]))

    def sample(self, state: TrueState) -> Floats:
        return np.reshape(state.wavefunction(self.r.ravel()), (2, *self.r.shape))

    def products(self, first: Floats, second: Floats) -> Floats:
        """∫(F·F + G·G)dr over each piece."""
        return np.asarray((first * second * self.weights).sum(axis=(0, 2)))


def _values_at_edges(across: Floats, regular: Start, decaying: Start) -> Floats:
    """(pieces + 1, 2): F and G that join up, given the (pieces, 2, 3) map of (F, G, 1) across each.

    The unknowns are F₀, G₀, F₁, …. The first and last rows are the boundary conditions.
    """
    size = 2 * len(across) + 2
    band, right = np.zeros((5, size)), np.zeros(size)
    band[2, 0], band[1, 1] = np.array([regular[1], -regular[0]]) / np.abs(regular).max()
    band[3, -2], band[2, -1] = np.array([decaying[1], -decaying[0]]) / np.abs(decaying).max()
    for row, column in np.ndindex(2, 2):
        band[3 + row - column, column:-2:2] = -across[:, row, column]
    band[1, 2:], right[1:-1] = 1.0, across[:, :, 2].ravel()
    return solve_band(band, right).reshape(-1, 2)


def response(problem: Problem, kappa: int, energy: float, grid: Grid, source: Floats) -> Floats:
    """The solution of (H_κ − energy)·x = source that is regular at 0 and decays far away."""
    equations, widths = replace(RadialEquations.of(problem), kappa=kappa), grid.widths[:, None]
    couplings = equations.couplings(energy, grid.samples)
    drive = np.array([source[1], -source[0]]) * (grid.r * widths / problem.c)
    inside, slopes = collocate(equations.matrix(couplings, widths), drive.swapaxes(0, 1))
    at_edges = _values_at_edges(
        np.eye(2, 3) + unit_rule(grid.r.shape[1])[1] @ slopes,
        equations.growing_start(couplings[:, 0, 0], 1),
        equations.growing_start(couplings[:, -1, -1], -1),
    )
    return np.einsum("pcqk,pk->cpq", inside, np.c_[at_edges[:-1], np.ones(widths.size)])
