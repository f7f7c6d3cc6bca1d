"""What τ does in the last cells of the box, and the states that it can trap there."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigvals

from ..arrays import Floats
from ..eigen.pencil import as_sparse
from ..forms.discretisation import shared_form
from ..judging.overlaps import WALL_CELLS
from ..judging.verdicts import SPURIOUS
from ..result import Result

_GRIP_NODES = 40
_POINTS_IN_CELL = 12


@dataclass(frozen=True)
class Wall:
    """Places are in cells from the wall, so negative."""

    nodes: Floats
    tau: Floats  # as a share of the cell
    # The tests ψ ± τψ′ weigh each sum of clouds by this much at least. Galerkin's weigh all by 1,
    # and at 0 there is one that no test sees.
    grip: float
    trapped: tuple[int, ...]  # places in the result's energies
    x: Floats
    state: Floats | None  # F of the highest trapped level, with a peak of 1

    @property
    def spike(self) -> float:
        """The largest τ over the usual one."""
        return float(self.tau.max() / np.median(self.tau)) if self.tau.any() else 1.0


def _is_at_wall(result: Result, i: int) -> bool:
    density = np.square(result.wavefunction(i, result.nodes)).sum(axis=0)
    density *= np.gradient(result.nodes)
    return bool(density[-WALL_CELLS:].sum() > density.sum() / 2)


def wall(result: Result) -> Wall:
    form, method = shared_form(result.problem, result.method, result.levels)
    nodes = form.basis.nodes
    tau = method.tau_scale * form.tau(method.stabilization)
    last = slice(-min(_GRIP_NODES, tau.size) - 1, -1)
    mass, slope = (as_sparse(band).tocsr()[last, last].toarray() for band in (form.m000, form.m100))
    added = eigvals(tau[-len(mass) :, None] * slope, mass).real

    trapped = tuple(i for i in result.positions(*SPURIOUS) if _is_at_wall(result, i))
    x, state = np.linspace(-WALL_CELLS, 0, _POINTS_IN_CELL * WALL_CELLS + 1), None
    if trapped:
        r = np.interp(x, np.arange(1 - nodes.size, 1), nodes)
        F = result.wavefunction(trapped[-1], r)[0]
        state = F / F[np.abs(F).argmax()]
    shares = (tau / np.diff(nodes)[1:])[-WALL_CELLS:]
    places = np.arange(-shares.size, 0.0)
    return Wall(places, shares, float(1 - np.abs(added).max()), trapped, x, state)
