"""Where no level may reach: a Klein region, and a range in which a user's function fails.

In a Klein region V − S exceeds E + 2mc², so that antiparticles move there, and the min-max
principle does not hold.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...potentials.continuation import UnusableRange
from ..sampling.wkb import wavenumber_squared
from .inertia_search import Trial
from .mesh import WEIGHTS, Mesh

_LEAST_BARRIER = 15.0  # e-folds between a level and a Klein region
_MOST_SHIFT = 1e-7  # relative: the error that a failing function may add to a level
_LEAST_PULL = 0.01  # m·r²·|V| that might bind a level


@dataclass(frozen=True)
class ForbiddenRegion:
    clear: int  # how many levels keep clear of it
    reason: str  # why the next is refused


def _klein(clear: int, radius: float) -> ForbiddenRegion:
    return ForbiddenRegion(
        clear,
        f"The potential's V − S exceeds E + 2mc² at r = {radius:.3g} bohr, within reach of level "
        f"{clear + 1}. Antiparticles can propagate in that region (Klein's paradox), so the "
        "min-max principle does not hold. Lower the potential, raise mass, or build any wall with "
        "scalar_potential.",
    )


def _unusable(clear: int, span: UnusableRange, how: str) -> ForbiddenRegion:
    return ForbiddenRegion(clear, f"{span}, {how}. {span.cure}")


def _first_in_klein_region(mesh: Mesh, energies: Floats, peaks: Floats) -> ForbiddenRegion | None:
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


def continuation_errors(
    mesh: Mesh, span: UnusableRange, energies: Floats, shares: Floats
) -> Floats:
    """In hartree: each level's share in the range, times the energies at stake there."""
    is_within = mesh.edges[:-1] >= span.edge if span.is_outer else mesh.edges[1:] <= span.edge
    shares, sizes = shares[:, is_within], np.abs(mesh.upper[:, 0, is_within]).mean(axis=0)
    at_stake = np.abs(energies)
    if span.is_infinite:  # a wall there would cost the kinetic energy of a state of that size
        at_stake = 10 * (at_stake + 1 / (mesh.problem.mass * span.edge**2))
    return np.asarray(shares @ sizes + shares.sum(axis=1) * at_stake)


def first_forbidden_region(mesh: Mesh, energies: Floats, trial: Trial) -> ForbiddenRegion | None:
    """What the lowest level that reaches a forbidden region runs into."""
    found = [_first_in_klein_region(mesh, energies, trial.peak)]
    for span in mesh.problem.terms.unusable:
        errors = continuation_errors(mesh, span, energies, trial.shares)
        for k in np.flatnonzero(errors > _MOST_SHIFT * np.abs(energies))[:1]:
            found.append(_unusable(int(k), span, f"within reach of level {k + 1}"))
    return min(filter(None, found), key=lambda region: region.clear, default=None)


def region_hiding_levels(mesh: Mesh, top: float, count: int) -> ForbiddenRegion | None:
    """Where a level below `top`, beyond the `count` that were found, could have gone uncounted."""
    wells = mesh.r[:, 0][mesh.is_klein(top) & (mesh.upper[:, 0] < top)]
    if wells.size:
        return _klein(count, wells.max())
    for span in mesh.problem.terms.unusable:
        pull = mesh.problem.mass * span.edge**2 * abs(span.value)
        could_bind_outside = span.is_outer and (span.is_infinite or pull > _LEAST_PULL)
        could_bind_inside = not span.is_outer and span.edge > 0.01 * mesh.problem.bohr_radius
        if could_bind_outside or could_bind_inside:
            return _unusable(count, span, "so its levels cannot be counted")
    return None
