"""What τ does in the last cells of the box, and the states that it can trap there."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eig

from ...arrays import Floats
from ...basis.quadrature import gauss
from ...forms.discretisation import shared_form
from ...forms.shared import SharedForm
from ...judging.overlaps import WALL_CELLS
from ...judging.verdicts import SPURIOUS
from ...numerics.pencil import as_sparse
from ...result import Result

_LAST_NODES = 40  # among which the worst wiggle is sought
_POINTS_IN_CELL = 12


@dataclass(frozen=True)
class Wall:
    """Places are in cells from the wall, so negative."""

    nodes: Floats
    tau: Floats  # as a share of the cell
    # The share of the worst wiggle that the tests ψ ± τψ′ see. Galerkin's see all of every sum of
    # clouds, and at 0 there is one that no test sees.
    grip: float
    trapped: tuple[int, ...]  # places in the result's energies
    x: Floats
    state: Floats | None  # F of the highest trapped level, with a peak of 1

    @property
    def spike(self) -> float:
        """The largest τ over the usual one."""
        return float(self.tau.max() / np.median(self.tau)) if self.tau.any() else 1.0


@dataclass(frozen=True)
class WallShapes:
    """Functions at the places `Wall.x`."""

    clouds: Floats  # (len(Wall.nodes), places): each node's basis function
    wiggle: Floats  # the sum of them that the tests see least of, with a peak of 1
    seen: Floats  # the sum that would give Galerkin's tests the same readings


def _is_at_wall(result: Result, i: int) -> bool:
    density = np.square(result.wavefunction(i, result.nodes)).sum(axis=0)
    density *= np.gradient(result.nodes)
    return bool(density[-WALL_CELLS:].sum() > density.sum() / 2)


def trapped_levels(result: Result) -> tuple[int, ...]:
    """The places in `energies` of the spurious levels that lie mostly in the last cells."""
    return tuple(i for i in result.positions(*SPURIOUS) if _is_at_wall(result, i))


def _form_and_tau(result: Result) -> tuple[SharedForm, Floats]:
    form, method = shared_form(result.problem, result.method, result.levels)
    return form, method.tau_scale * form.tau(method.stabilization)


def _worst_wiggle(form: SharedForm, tau: Floats) -> tuple[complex, Floats, Floats]:
    """The tests read (M ± τ·M₁₀₀)·w off a sum of clouds w, where Galerkin's read M·w.

    Gives the least eigenvalue of M⁻¹(M ± τ·M₁₀₀), its eigenvector, and their product.
    """
    last = slice(-min(_LAST_NODES, tau.size) - 1, -1)
    mass, slope = (as_sparse(band).tocsr()[last, last].toarray() for band in (form.m000, form.m100))
    added, vectors = eig(tau[-len(mass) :, None] * slope, mass)
    worst = np.abs(added.real).argmax()
    share, wiggle = 1 - np.sign(added[worst].real) * added[worst], vectors[:, worst]
    wiggle = wiggle / wiggle[np.abs(wiggle).argmax()]
    return complex(share), wiggle.real, (share * wiggle).real


def _last_cells(nodes: Floats) -> tuple[Floats, Floats]:
    """Places in them, and their radii."""
    x = np.linspace(-WALL_CELLS, 0, _POINTS_IN_CELL * WALL_CELLS + 1)
    return x, np.interp(x, np.arange(1 - nodes.size, 1), nodes)


def wall(result: Result) -> Wall:
    """τ at the last nodes, and the spurious levels that lie mostly among them."""
    form, tau = _form_and_tau(result)
    trapped = trapped_levels(result)
    (x, r), state = _last_cells(form.basis.nodes), None
    if trapped:
        F = result.wavefunction(trapped[-1], r)[0]
        state = F / F[np.abs(F).argmax()]
    shares = (tau / np.diff(form.basis.nodes)[1:])[-WALL_CELLS:]
    places = np.arange(-shares.size, 0.0)
    return Wall(places, shares, _worst_wiggle(form, tau)[0].real, trapped, x, state)


def wall_shapes(result: Result) -> WallShapes:
    """The last clouds, and the wiggle of them that τ hides best from the tests."""
    form, tau = _form_and_tau(result)
    _, wiggle, seen = _worst_wiggle(form, tau)
    functions = form.basis.evaluate(_last_cells(form.basis.nodes)[1])[0]
    values = functions[:, -wiggle.size - 1 : -1].toarray()
    drawn = values @ wiggle
    peak = drawn[np.abs(drawn).argmax()] or 1.0
    return WallShapes(values.T[-WALL_CELLS:], drawn / peak, values @ seen / peak)


def leans(result: Result) -> Floats:
    """How far each last function's centre of area lies beyond its node, as a share of the cell.

    For a straight-line fit this is Theorem 1's τ, but for the sign.
    """
    basis = _form_and_tau(result)[0].basis
    rule = gauss(basis, result.problem.cuts)
    values = rule.samples.spread(rule.samples.values * rule.weights, basis.size)
    centres = rule.r.ravel() @ values / values.sum(axis=0)
    return np.asarray((centres - basis.nodes)[1:-1] / np.diff(basis.nodes)[1:])[-WALL_CELLS:]
