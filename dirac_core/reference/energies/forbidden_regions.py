"""Places that a level must keep clear of: a Klein region, and a gap in a user's function.

In a Klein region V − S exceeds E + 2mc², so that antiparticles move there, and the min-max
principle does not hold.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...potentials.continuation import UnusableRange
from ..collocation import WEIGHTS
from ..sampling.wkb import wavenumber_squared
from .inertia_search import Trial
from .mesh import Mesh

_LEAST_BARRIER = 15.0  # e-folds between a level and a Klein region
_MOST_IN_GAP = 1e-7  # relative: the doubt that a gap may add to a level before it is refused
_LEAST_PULL = 0.01  # m·r²·|V| that might bind a level


@dataclass(frozen=True)
class Obstacle:
    clear: int  # how many levels keep clear of it
    reason: str  # why the next is refused


def _klein(clear: int, radius: float) -> Obstacle:
    return Obstacle(
        clear,
        f"The potential's V − S exceeds E + 2mc² at r = {radius:.3g} bohr, within reach of level "
        f"{clear + 1}. Antiparticles move there (Klein's paradox), and the min-max principle "
        "does not hold. Lower the potential, raise mass, or build walls of scalar_potential.",
    )


def _in_gap(clear: int, gap: UnusableRange, how: str) -> Obstacle:
    return Obstacle(clear, f"{gap}, {how}. {gap.cure}")


def _first_in_klein_region(mesh: Mesh, energies: Floats, peaks: Floats) -> Obstacle | None:
    for k, energy in enumerate(energies):
        at_points = mesh.is_klein(energy)
        is_klein = at_points.any(axis=0)
        if not is_klein.any():  # nor is there one for any higher level
            break
        squared = wavenumber_squared(mesh.problem, energy, mesh.r, mesh.upper, mesh.lower)
        decay = WEIGHTS @ np.sqrt(np.maximum(-squared[:, 0], 0)) * mesh.widths * ~is_klein
        folds = decay.cumsum()
        from_peak = np.abs(folds - np.r_[0, folds][np.searchsorted(mesh.edges, peaks[k])])
        nearest = np.where(is_klein, from_peak, np.inf).argmin()
        if from_peak[nearest] < _LEAST_BARRIER:
            r = mesh.r[:, 0, nearest][at_points[:, nearest]]
            return _klein(k, r[np.abs(r - peaks[k]).argmin()])
    return None


def gap_doubts(mesh: Mesh, gap: UnusableRange, energies: Floats, shares: Floats) -> Floats:
    """In hartree: each level's share in the gap, times the energies at stake there."""
    is_in_gap = mesh.edges[:-1] >= gap.edge if gap.is_outer else mesh.edges[1:] <= gap.edge
    shares, sizes = shares[:, is_in_gap], np.abs(mesh.upper[:, 0, is_in_gap]).mean(axis=0)
    at_stake = np.abs(energies)
    if gap.is_infinite:  # a wall there would cost the kinetic energy of a state of that size
        at_stake = 10 * (at_stake + 1 / (mesh.problem.mass * gap.edge**2))
    return np.asarray(shares @ sizes + shares.sum(axis=1) * at_stake)


def first_obstacle(mesh: Mesh, energies: Floats, trial: Trial) -> Obstacle | None:
    """What the lowest level that reaches an obstacle runs into."""
    found = [_first_in_klein_region(mesh, energies, trial.peak)]
    for gap in mesh.problem.terms.unusable:
        doubts = gap_doubts(mesh, gap, energies, trial.shares)
        for k in np.flatnonzero(doubts > _MOST_IN_GAP * np.abs(energies))[:1]:
            found.append(_in_gap(int(k), gap, f"within reach of level {k + 1}"))
    return min(filter(None, found), key=lambda obstacle: obstacle.clear, default=None)


def hiding_place(mesh: Mesh, top: float, count: int) -> Obstacle | None:
    """Where a level below `top`, beyond the `count` that were found, could have gone uncounted."""
    wells = mesh.r[:, 0][mesh.is_klein(top) & (mesh.upper[:, 0] < top)]
    if wells.size:
        return _klein(count, wells.max())
    for gap in mesh.problem.terms.unusable:
        pull = mesh.problem.mass * gap.edge**2 * abs(gap.value)
        could_bind_outside = gap.is_outer and (gap.is_infinite or pull > _LEAST_PULL)
        could_bind_inside = not gap.is_outer and gap.edge > 0.01 * mesh.problem.bohr_radius
        if could_bind_outside or could_bind_inside:
            return _in_gap(count, gap, "so its levels cannot be counted")
    return None
