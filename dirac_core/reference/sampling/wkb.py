"""The semiclassical picture of a level: where it oscillates and how far its tail reaches."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...names import orbital_momentum
from ...settings.problem import Problem, cached_for_any_kappa
from .scan import log_range, scan

LOG_STEP = 0.02  # in ln r: enough for first guesses and for placing elements


def wavenumber_squared(
    problem: Problem, energy: float | Floats, r: Floats, upper: Floats, lower: Floats
) -> Floats:
    """(k·r)², given V + S and V − S: positive where a level of this energy oscillates."""
    momentum_squared = (energy - upper) * (energy - lower + 2 * problem.rest_energy) / problem.c**2
    return momentum_squared * r**2 - problem.kappa**2


@cached_for_any_kappa
def _samples(problem: Problem) -> tuple[Floats, Floats, Floats]:
    log_r = np.arange(*log_range(problem), LOG_STEP)
    r = np.exp(log_r)
    upper, lower = problem.potentials(r)
    if problem.functions:
        # A well between two radii must not be missed, so the nearer one takes its depth.
        fine = scan(problem)
        place = (np.log(fine.r) - log_r[0]) / LOG_STEP
        left = np.clip(place.astype(int), 0, r.size - 2)
        rim = np.minimum(upper[left], upper[left + 1])
        is_dip = (fine.values[0] < rim - 1e-3 * np.abs(rim)) & (place < r.size - 1)
        np.minimum.at(upper, np.rint(place[is_dip]).astype(int), fine.values[0, is_dip])
    return r, upper, lower


def e_folds_from_open(folds: Floats, is_open: NDArray[np.bool_]) -> Floats:
    """For each step, the sum of `folds` to the nearest step at which a level oscillates."""
    total = folds.cumsum()
    behind = np.maximum.accumulate(np.where(is_open, total, -np.inf))
    ahead = np.minimum.accumulate(np.where(is_open, total, np.inf)[::-1])[::-1]
    return np.asarray(np.minimum(total - behind, ahead - total))


@dataclass(frozen=True)
class SampledPotential:
    """The potentials on radii even in ln r, from well inside the nucleus to past any level."""

    problem: Problem
    r: Floats
    upper: Floats  # V + S
    lower: Floats  # V − S

    @classmethod
    def of(cls, problem: Problem) -> "SampledPotential":
        return cls(problem, *_samples(problem))

    def wavenumber_squared(self, energy: float) -> Floats:
        """(k·r)² of the particle. Where only an antiparticle could move, it counts as decay."""
        squared = wavenumber_squared(self.problem, energy, self.r, self.upper, self.lower)
        return np.where(energy > self.upper, squared, -np.abs(squared))

    def innermost(self, energy: float) -> int:
        """The first place at which a well could hold a level this low, by Hardy's inequality."""
        power, squared = self.problem.origin_power, self.wavenumber_squared(energy)
        holds = squared > 0.8 * max(power - 0.5, 0.3 * power) ** 2 - power**2
        return int(holds.argmax() if holds.any() else np.searchsorted(self.r, self.size))

    @property
    def size(self) -> float:
        return self.problem.bohr_radius

    @property
    def energy_unit(self) -> float:
        return 1 / (self.problem.mass * self.size**2)

    def last_turn(self, energy: float) -> float:
        """A radius beyond which V + S stays above this energy."""
        return float(
            self.r[min(np.flatnonzero(self.upper < energy).max(initial=0) + 1, self.r.size - 1)]
        )

    def reach(self, energy: float, e_folds: float) -> float:
        """The radius at which the level has decayed by `e_folds` beyond its last turning point."""
        kappa, squared = self.problem.kappa, self.wavenumber_squared(energy)
        if not self.problem.is_bare:  # outside a short-range well, an s level meets no barrier
            ell = orbital_momentum(kappa)
            squared += max(kappa**2 - ell * (ell + 1), 0)
        allowed = np.flatnonzero(squared > 0)
        start = int(allowed[-1] if allowed.size else squared.argmax())
        steps = np.sqrt(np.abs(squared[start:])) * LOG_STEP
        if self.problem.functions and steps[:2].max() > 1 and steps.size > 2:
            # The radii are too far apart to say where the well ends: perhaps at the next one.
            return float(np.interp(e_folds, np.r_[0, steps[2:].cumsum()], self.r[start + 1 :]))
        # A wall may rise anywhere between two radii, so its first step does not count.
        is_wall = self.upper[min(start + 2, self.r.size - 1)] > 0
        reach = float(np.interp(e_folds, steps.cumsum(), self.r[start:]))
        return reach * float(np.exp(LOG_STEP)) if is_wall else reach
