"""The level that lies next to a perturbed state in energy, and whether the two are degenerate."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import ROUNDING, Floats
from ..errors import SettingsError
from ..numerics.quadrature import log_widths, subdivide
from ..reference.true_states import TrueState, reference_levels, true_states
from ..settings import LEVELS, Problem
from .response import Grid

STATE_ERROR = 1e-12  # relative, of a true state's F and G
_NEAR = 0.1  # of the spacing: a level this close gets a term of its own


@dataclass(frozen=True)
class Neighbour:
    index: int
    state: TrueState
    gap: float  # E_n − E_0
    gap_error: float
    spacing: float  # from E_0 to the next level of its κ′ after this one, or to the continuum

    @property
    def is_degenerate(self) -> bool:
        return abs(self.gap) <= self.gap_error


def energies_and_errors(problem: Problem, count: int) -> tuple[Floats, Floats]:
    """Of the lowest `count` true levels and a few more, as far as they are bound."""
    if problem.has_exact_levels:
        energies = np.array([state.energy for state in true_states(problem, count)])
        return energies, 2 * ROUNDING * np.abs(energies)
    found = reference_levels(problem, count)
    return found.energies, found.errors


def spacing(energies: Floats, index: int, energy: float) -> float:
    """From `energy` to the nearest of the continuum's edge and the levels other than `index`."""
    return float(np.abs(np.r_[np.delete(energies, index), 0.0] - energy).min())


def _size_shift(problem: Problem, state: TrueState, point: TrueState) -> tuple[float, float]:
    """E − E_point = ⟨point|δV|state⟩/⟨point|state⟩, which is exact and subtracts no energies."""
    edges = state.edges
    edges = subdivide(edges, log_widths(edges) * (1 + abs(problem.kappa)))
    grid = Grid.between(edges, 12, problem)
    own, other, coulomb = grid.sample(state), grid.sample(point), problem.Z / grid.r
    change = grid.samples[1] + coulomb
    noise = np.where(np.abs(change) > 4 * ROUNDING * coulomb, ROUNDING * coulomb, 0)
    change, overlap = change * (noise > 0), grid.products(own, other).sum()
    shift = grid.products(own, change * other).sum() / overlap
    rounding = 4 * grid.products(np.abs(own), noise * np.abs(other)).sum()
    return float(shift), float(rounding + 100 * STATE_ERROR * abs(shift))


def _from_point_nucleus(problem: Problem, level: int, other: Problem, near: Neighbour) -> Neighbour:
    """A finite nucleus parts the levels of one n and j by less than their energies' rounding."""
    own, theirs = (
        (true_states(each, i + 1)[i], true_states(each.replace(nucleus="point"), i + 1)[i])
        for each, i in ((problem, level), (other, near.index))
    )
    (shift, error), (their_shift, their_error) = (
        _size_shift(problem, *own),
        _size_shift(other, *theirs),
    )
    apart = theirs[1].energy - own[1].energy  # exactly 0 for one n and j
    error += their_error + (4 * ROUNDING * abs(own[1].energy) if apart else 0.0)
    if error > near.gap_error:
        return near
    return replace(near, gap=apart + (their_shift - shift), gap_error=error)


def neighbour(problem: Problem, level: int, kappa: int) -> Neighbour | None:
    """The level of `kappa` whose energy is all but that of the problem's `level`, if any."""
    energy, error = (values[level] for values in energies_and_errors(problem, level + 1))
    other, count = problem.replace(kappa=kappa), level + 1
    try:
        energies, errors = energies_and_errors(other, count)
        while energies.size > count and energies[-1] < energy and count < LEVELS.limits[1]:
            count *= 2
            energies, errors = energies_and_errors(other, count)
    except SettingsError:  # its levels cannot be had; a pole would still show in the estimate
        return None
    if not energies.size:
        return None
    index = int(np.abs(energies - energy).argmin())
    gap, room = float(energies[index] - energy), spacing(energies, index, energy)
    if abs(gap) > _NEAR * room:
        return None
    state = true_states(other, min(count, energies.size))[index]
    near = Neighbour(index, state, gap, float(error + errors[index]), room)
    binds_as_point = problem.is_bare and problem.coupling < min(abs(kappa), abs(problem.kappa))
    if problem.is_finite and binds_as_point and kappa != problem.kappa:
        return _from_point_nucleus(problem, level, other, near)
    return near
