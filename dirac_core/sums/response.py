"""⟨s|(H − E)⁻¹|s⟩ with no basis, from the radial equations with a source (Dalgarno and Lewis).

In t = ln r, with b = r·(E − V + S + 2mc²)/c and a = r·(V + S − E)/c, (H − E)·(F, G) = s reads

    dF/dt = −κF + bG + r·s_G/c,    dG/dt = aF + κG − r·s_F/c.

Gauss collocation carries F and G across each piece, and one banded solve joins the pieces. Neither
step has eigenvalues, so no spurious level can enter.
"""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats
from ..basis.quadrature import gauss_rule
from ..numerics.pencil import solve_band
from ..reference.sampling.panels import log_widths
from ..reference.true_states import TrueState
from ..settings import Problem


@functools.cache
def _running_integral(points: int) -> Floats:
    """From values at the Gauss points of [0, 1] to their integral from 0 up to each point."""
    x = legendre.leggauss(points)[0]
    series = legendre.legint(np.linalg.inv(legendre.legvander(x, points - 1)), lbnd=-1)
    return legendre.legvander(x, points) @ series / 2


@dataclass(frozen=True)
class Grid:
    """Gauss points in ln r between edges. A spinor on it has the shape (2, pieces, points)."""

    r: Floats
    steps: Floats  # the weights of ∫dt
    upper: Floats  # V + S
    lower: Floats  # V − S

    @classmethod
    def between(cls, edges: Floats, points: int, problem: Problem) -> "Grid":
        widths = log_widths(edges[:-1], edges[1:])[:, None]
        places, weights = gauss_rule(np.array([0.0, 1.0]), points)
        r = edges[:-1, None] * np.exp(widths * places)
        return cls(r, widths * weights, *problem.potentials(r))

    def sample(self, state: TrueState) -> Floats:
        return np.reshape(state.wavefunction(self.r.ravel()), (2, *self.r.shape))

    def products(self, first: Floats, second: Floats) -> Floats:
        """∫(F·F + G·G)dr over each piece."""
        return np.asarray((first * second * (self.r * self.steps)).sum(axis=(0, 2)))

    def couplings(self, problem: Problem, energy: float) -> tuple[Floats, Floats]:
        """b and a."""
        over_c = self.r / problem.c
        b = over_c * (energy - self.lower + 2 * problem.rest_energy)
        return b, over_c * (self.upper - energy)


def _local_solution(kappa: int, b: float, a: float, *, grows: bool) -> Floats:
    """F and G of the solution that grows, or decays, outward where b and a are constant."""
    rate = np.sqrt(abs(kappa**2 + a * b)) * (1 if grows else -1)
    # Of the two forms of the eigenvector, the one in which nothing cancels.
    return np.array([b, rate + kappa] if rate * kappa > 0 else [rate - kappa, a])


def _values_at_edges(across: Floats, regular: Floats, decaying: Floats) -> Floats:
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
    (pieces, points), (b, a) = grid.r.shape, grid.couplings(problem, energy)
    drive = np.array([source[1], -source[0]]) * grid.r / problem.c
    running = grid.steps.sum(axis=1)[:, None, None] * _running_integral(points)
    identity = np.eye(points)
    system = np.block(
        [
            [identity + kappa * running, -running * b[:, None]],
            [-running * a[:, None], identity - kappa * running],
        ]
    )
    # Three solutions in each piece: from F = 1, from G = 1, and from the source alone.
    starts = np.empty((pieces, 2 * points, 3))
    starts[..., :2] = np.repeat(np.eye(2), points, axis=0)
    starts[..., 2:] = np.hstack(tuple(running @ drive[..., None]))
    F, G = np.split(np.linalg.solve(system, starts), 2, axis=1)
    slopes = np.array([b[..., None] * G - kappa * F, a[..., None] * F + kappa * G])
    slopes[..., 2] += drive
    across = np.eye(2, 3) + np.einsum("pq,cpqk->pck", grid.steps, slopes)
    at_edges = _values_at_edges(
        across,
        _local_solution(kappa, b[0, 0], a[0, 0], grows=True),
        _local_solution(kappa, b[-1, -1], a[-1, -1], grows=False),
    )
    return np.einsum("cpqk,pk->cpq", [F, G], np.c_[at_edges[:-1], np.ones(pieces)])
