"""Where the levels can lie, and Bohr and Sommerfeld's guess at each."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ...arrays import Floats
from ...names import orbital_momentum
from ...settings.problem import refusal
from ..sampling.wkb import LOG_STEP, SampledPotential

WEAKEST = 1e-14  # in units of 1/(m·size²): a level bound by less counts as unbound
_FAR = 300  # places before the last radius, to see the trend of the tail


def _far_limit(r: Floats, felt: Floats, unit: float) -> float:
    """The value at infinity, were the tail Coulomb's; NaN if the potential has not settled."""
    last, before = felt[-1], felt[-_FAR]
    if abs(last) <= max(1e-6 * unit, 0.5 * abs(before)):
        return 0.0
    if abs(last - before) > 0.05 * abs(last):
        return np.nan
    return float(last + (last - before) * r[-_FAR] / (r[-1] - r[-_FAR]))


@dataclass(frozen=True)
class Window:
    floor: float
    ceiling: float  # just below the continuum; in a confining well, above any level
    threshold: float  # where the continuum starts: 0, or the top of a scalar wall
    endless: str  # why there is no last level; empty if there is one

    @classmethod
    def of(cls, sampled: SampledPotential) -> "Window":
        problem, r, upper = sampled.problem, sampled.r, sampled.upper
        floor, unit = -2 * problem.rest_energy * (1 - 1e-9), sampled.energy_unit
        if upper[-1] > 1.05 * abs(upper[-_FAR]) + 1e-6 * unit:
            # It may turn up so far out, as an extrapolated spline does, that it is still below 0.
            ceiling = float(upper[-_FAR]) or -WEAKEST * unit
            return cls(floor, ceiling, max(2 * ceiling, 0.0), "confines")
        threshold, lower_limit = (_far_limit(r, felt, unit) for felt in (upper, sampled.lower))
        if not threshold >= 0 >= lower_limit:  # a wall of S only widens the gap
            raise refusal(
                problem,
                "The potential must vanish far away, rise without end, or end in a wall with "
                "S ≥ |V|, since energies are measured from the edge of the continuum. But at "
                f"r = {r[-1]:.1g} bohr, V = {(upper + sampled.lower)[-1] / 2:.3g} and "
                f"S = {(upper - sampled.lower)[-1] / 2:.3g} hartree. Subtract any offset. If a "
                "spline or np.interp runs on past its rows, give Tabulated(r, V) instead.",
            )
        tail, ell = upper[-1] - threshold, orbital_momentum(problem.kappa)
        endless = ""
        if -2 * problem.mass * r[-1] ** 2 * tail > (ell + 0.5) ** 2:
            endless = (
                f"has a Coulomb tail, or another long-range tail (r·V = {r[-1] * tail:.3g} far "
                "away)"
            )
        weakest = max(-30 * tail, WEAKEST * unit, 1e-12 * threshold)
        return cls(floor, float(threshold - weakest), threshold, endless)


@dataclass(frozen=True)
class _Stretch:
    """ln((E − base)/(top − E)). Levels are about even in it, both where they crowd below a
    threshold and where they spread out above the bottom of a well."""

    base: float
    top: float

    def place(self, energy: float) -> float:
        return float(np.log((energy - self.base) / (self.top - energy)))

    def energies(self, places: Floats) -> Floats:
        from_nearer_end = (self.top - self.base) * expit(-np.abs(places))
        return np.where(places < 0, self.base + from_nearer_end, self.top - from_nearer_end)


def _effective_kappa(sampled: SampledPotential) -> tuple[Floats | int, float]:
    """The κ of the barrier, and what the phase of a level exceeds its index by, in units of π.

    Sommerfeld's choice is exact for a bare charge. Elsewhere Langer's for the equation of F alone
    is closer: κ + β/2, where b of the radial equations goes as r^β.
    """
    problem = sampled.problem
    if problem.is_bare:
        return problem.kappa, float(problem.kappa > 0)
    masses = np.log(2 * problem.rest_energy + np.maximum(-sampled.lower, 0))
    return problem.kappa + (1 + np.gradient(masses, LOG_STEP)).clip(0, 1) / 2, 0.5


def semiclassical(sampled: SampledPotential, window: Window, indices: Floats) -> Floats:
    """The energies of levels, whose ascending indices need not be whole."""
    problem, r, upper, lower = sampled.problem, sampled.r, sampled.upper, sampled.lower
    kappa, offset = _effective_kappa(sampled)
    gap, barrier = 2 * problem.rest_energy + upper - lower, (problem.c * kappa / r) ** 2
    root = np.sqrt(gap**2 + 4 * barrier) + np.abs(gap)
    turning = upper + np.where(gap > 0, 2 * barrier / root, root / 2)  # the E that turns at r
    bottom = max(float(turning.min()), window.floor)
    if bottom >= window.ceiling:
        return np.full(indices.size, window.ceiling)

    columns = upper, lower - 2 * problem.rest_energy, barrier, turning, r

    def phases(energies: Floats) -> Floats:
        """∫k dr/π where a level oscillates: about its number of nodes."""
        is_open, E = turning < energies.max(), energies[:, None]
        gap_top, gap_bottom, own_barrier, turns, radii = (x[is_open] for x in columns)
        squared = ((E - gap_top) * (E - gap_bottom) - own_barrier) * (turns < E)
        return np.sqrt(np.abs(squared)) @ radii * (LOG_STEP / (np.pi * problem.c))

    # The base lies below the bottom, by enough to tell the two apart.
    stretch = _Stretch(bottom - sampled.energy_unit - 1e-9 * abs(bottom), window.threshold)
    wanted = indices + offset
    places = np.linspace(stretch.place(bottom), stretch.place(window.ceiling), 24)
    known = phases(stretch.energies(places))
    for _ in range(2 if window.threshold == 0 else 4):  # a wall spans far more decades
        guesses = np.interp(np.log1p(wanted), np.log1p(known), places)
        places, first = np.unique(np.append(places, guesses), return_index=True)
        known = np.append(known, phases(stretch.energies(guesses)))[first]
    energies = stretch.energies(np.interp(np.log1p(wanted), np.log1p(known), places))
    return np.where(wanted > known[-1], window.ceiling, np.minimum(energies, window.ceiling))
