"""Closed-form levels and functions of a point nucleus."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import eval_genlaguerre

from ..arrays import Floats
from ..settings import Problem


def sommerfeld_energy(problem: Problem, radial_number: ArrayLike) -> Floats:
    """λ − mc² for a radial quantum number, which need not be whole."""
    ratio = problem.coupling / (np.asarray(radial_number) + problem.gamma)
    # expm1 and log1p keep the digits that subtracting mc² would lose.
    return np.asarray(problem.rest_energy * np.expm1(-0.5 * np.log1p(ratio**2)))


@dataclass(frozen=True)
class CoulombState:
    """The true level `index` (from 0) of a point nucleus."""

    problem: Problem
    index: int

    @property
    def radial_number(self) -> int:
        # For κ > 0 there is no level 0: that is the slot the coincidence level takes.
        return self.index + (self.problem.kappa > 0)

    @cached_property
    def energy(self) -> float:
        return float(sommerfeld_energy(self.problem, self.radial_number))

    @cached_property
    def edges(self) -> Floats:
        """Up to where the envelope is about to underflow, and the polynomials to overflow."""
        order = self.radial_number + self.problem.gamma
        apparent = math.hypot(order, self.problem.coupling)
        return np.array([1e-20, (5 * order + 200) * apparent / 2]) * self.problem.bohr_radius

    def wavefunction(self, r: Floats) -> tuple[Floats, Floats]:
        """Normalised F and G, with F > 0 near the origin."""
        problem, k, gamma = self.problem, self.radial_number, self.problem.gamma
        apparent = math.hypot(k + gamma, problem.coupling)  # the apparent principal number
        decay = problem.Z * problem.mass / apparent
        inside = (r > 0) & (r <= self.edges[-1])
        x = 2 * decay * r[inside]
        log_norm = 0.5 * (
            math.log(decay / (2 * apparent * (apparent - problem.kappa)))
            + math.lgamma(k + 1)
            - math.lgamma(2 * gamma + k + 1)
        )
        envelope = np.exp(log_norm + gamma * np.log(x) - x / 2)
        own = eval_genlaguerre(k, 2 * gamma, x)
        rest = x * eval_genlaguerre(k - 1, 2 * gamma + 1, x) if k else 0.0
        start = apparent - problem.kappa - k
        if problem.kappa > 0:  # the same, without the cancellation that would spoil F near 0
            start = -2 * k * problem.coupling**2 / (gamma + problem.kappa)
            start /= apparent + problem.kappa + k
        sign = -1 if problem.kappa > 0 else 1
        binding = -self.energy / problem.rest_energy
        F, G = np.zeros((2, *r.shape))
        F[inside] = sign * math.sqrt(2 - binding) * envelope * (start * own - rest)
        G[inside] = -sign * math.sqrt(binding) * envelope * ((start + 2 * k) * own + rest)
        return F, G

    outline = wavefunction
