"""The semiclassical picture of a level: where it oscillates and how far its tail reaches."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..settings import Problem

_LOG_STEP = 0.02


@dataclass(frozen=True)
class Landscape:
    """The potential on radii even in ln r, from well inside the nucleus to past any level."""

    problem: Problem
    r: Floats
    potential: Floats

    @classmethod
    def of(cls, problem: Problem) -> "Landscape":
        size = problem.bohr_radius
        inner = min(size, problem.rms_radius) if problem.is_finite else size
        r = np.exp(np.arange(np.log(1e-14 * inner), np.log(1e9 * size), _LOG_STEP))
        return cls(problem, r, problem.total_potential(r))

    def wavenumber_squared(self, energy: float) -> Floats:
        """(k·r)²: positive where a level of this energy oscillates."""
        problem, kinetic = self.problem, energy - self.potential
        momentum_squared = kinetic * (kinetic + 2 * problem.rest_energy) / problem.c**2
        return momentum_squared * self.r**2 - problem.kappa**2

    def turning_index(self, energy: float) -> int:
        """The outer turning point or, if the level oscillates nowhere, where it comes closest."""
        squared = self.wavenumber_squared(energy)
        allowed = np.flatnonzero(squared > 0)
        return int(allowed[-1] if allowed.size else squared.argmax())

    def reach(self, energy: float, e_folds: float) -> float:
        """The radius at which the level has decayed by `e_folds` beyond its turning point."""
        start = self.turning_index(energy)
        decay = np.sqrt(np.abs(self.wavenumber_squared(energy)[start:])).cumsum() * _LOG_STEP
        return float(np.interp(e_folds, decay, self.r[start:]))
