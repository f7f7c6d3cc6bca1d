"""Find each level by its index: Newton's method, inside brackets that inertia sets.

Q_E falls as E grows, so by Sylvester's law its negative pivots count the levels below E. One
factorisation therefore shows how many levels lie below E, and the way to the nearest.
"""

import math
from dataclasses import dataclass, fields

import numpy as np

from ...arrays import ROUNDING, Floats, Ints
from .elements import SLOPES, VALUES, Coefficients, Condensed, assemble, twisted_solution
from .mesh import POINTS, WEIGHTS, Mesh
from .origin import origin_term

FORM_ROUNDING = 8 * ROUNDING  # of Q_E, relative to the size of its terms
_MOST_AT_ONCE = 1500  # element matrices: more would fall out of the processor's cache
_FEWEST_ENERGIES = 8  # in a group, since each pays for a Python loop over the elements
_AT_POINTS = np.hstack([VALUES, SLOPES]).T


@dataclass(frozen=True)
class Trial:
    """One entry for each energy."""

    below: Ints  # how many levels lie below the energy
    index: Ints  # the level that the step leads to
    step: Floats  # Newton's, toward Q_E(F) = 0
    peak: Floats  # the edge at which F is largest
    magnitude: Floats  # of the terms that cancel in Q, which sets the rounding
    shares: Floats  # (energies, elements): of the norm
    gains: Floats  # (energies, elements): what the two highest degrees lower the energy by

    def __getitem__(self, kept: slice) -> "Trial":
        return Trial(*(entries[kept] for entries in vars(self).values()))

    def allowance(self, energies: Floats, tolerance: float) -> Floats:
        """The error that a relative tolerance allows, or else the one that rounding leaves."""
        return np.maximum(tolerance * np.abs(energies), FORM_ROUNDING * self.magnitude)


def _integrals(
    mesh: Mesh, coefficients: Coefficients, amplitudes: Floats
) -> tuple[Floats, Floats, Floats]:
    """On each element: Q_E(F), the norm ∫(F² + G²)dr = −∂Q/∂E, and the size of Q's terms.

    They are taken from values at the points, so rounding in the factors counts only when squared.
    """
    problem, h, r = mesh.problem, mesh.widths, mesh.r
    F, dF = (_AT_POINTS @ amplitudes).reshape(2, *coefficients.kinetic.shape)
    kinetic, F2 = coefficients.kinetic * (dF / h + problem.kappa * F) ** 2, F * F
    densities = (
        kinetic + coefficients.potential * F2,
        F2 * (h * r) + kinetic / coefficients.denominators,
        # A potential that screens the nucleus cancels against it, and leaves one rounding of Z/r.
        kinetic + F2 * (h * (np.abs(mesh.upper) * r + problem.nuclear_charge / 8)),
    )
    form, norm, size = (
        (WEIGHTS @ density.reshape(POINTS.size, -1)).reshape(F.shape[1:]) for density in densities
    )
    return form, norm, size


def _try_together(mesh: Mesh, energies: Floats) -> Trial:
    shape = (energies.size, mesh.widths.size)
    coefficients = Coefficients.at(mesh, energies)
    condensed = Condensed.of(assemble(mesh, coefficients))
    origin_form, origin_norm, origin_count = origin_term(mesh, energies)
    chain = twisted_solution(condensed.ends.reshape(3, *shape), origin_form)
    amplitudes = condensed.amplitudes(chain.F)

    forms, norms, sizes = _integrals(mesh, coefficients, amplitudes)
    first = chain.F[:, 0] ** 2
    norm = norms.sum(axis=1) + first * origin_norm
    form = forms.sum(axis=1) + first * origin_form
    size = sizes.sum(axis=1) + first * (
        np.abs(origin_form) + mesh.problem.nuclear_charge / mesh.power
    )
    index = origin_count + chain.negative + condensed.negative_pivots().reshape(shape).sum(axis=1)
    return Trial(
        below=index + chain.is_twist_negative,
        index=index,
        step=form / norm,
        # Not the twist, which rounding decides once the energy is right to its last digit.
        peak=mesh.edges[np.abs(chain.F).argmax(axis=1)],
        magnitude=size / norm,
        shares=norms / norm[:, None],
        gains=condensed.gain(amplitudes).reshape(shape) / norm[:, None],
    )


def try_energies(mesh: Mesh, energies: Floats) -> Trial:
    groups = min(
        math.ceil(energies.size * mesh.widths.size / _MOST_AT_ONCE),
        math.ceil(energies.size / _FEWEST_ENERGIES),
    )
    if groups == 1:
        return _try_together(mesh, energies)
    parts = [vars(_try_together(mesh, group)) for group in np.array_split(energies, groups)]
    return Trial(*(np.concatenate([part[f.name] for part in parts]) for f in fields(Trial)))


_MOST_SWEEPS = 150  # their 50 bisections alone narrow a bracket to rounding
_PATIENCE = 6  # after this many sweeps, every third is a bisection, unless the steps shrink fast


def _between(low: Floats, high: Floats, share: Floats) -> Floats:
    """In the logarithm where both are negative, since levels crowd toward 0."""
    is_bound = high < 0
    ratio = np.where(is_bound, high, 1) / np.where(is_bound, low, 1)
    return np.where(is_bound, low * ratio**share, low + (high - low) * share)


def _bent_step(step: Floats, moved: Floats, last_step: Floats) -> Floats:
    """At a distance δ from a level, Newton's step is δ + C·δ², where C stands for all other levels.
    The last step, from `moved` further back, shows C. NaN stands for no last step."""
    distance = moved + step
    with np.errstate(all="ignore"):
        factor = 1 + (last_step - distance) * step / distance**2
    return step / np.where(np.isnan(factor), 1, factor.clip(0.5, 2))


def find_levels(
    mesh: Mesh, guesses: Floats, trial: Trial, bounds: tuple[float, float], tolerance: float
) -> tuple[Floats, Trial]:
    """The lowest levels, one for each guess, and the last trial of each. `trial` is of the guesses.

    A level is done when its index is right and its step is within the relative `tolerance`;
    or when its bracket is that narrow, as for two levels that all but coincide.
    """
    count = guesses.size
    energies, active, kept = guesses.copy(), np.arange(count), trial
    low, high = np.full(count, bounds[0]), np.full(count, bounds[1])
    last_tried, last_step, last_peak = np.full((3, count), np.nan)
    for sweep in range(_MOST_SWEEPS):
        tried = energies[active]
        trial = try_energies(mesh, tried) if sweep else trial
        is_higher = trial.below[:, None] > np.arange(count)
        low = np.maximum(low, np.where(is_higher, -np.inf, tried[:, None]).max(axis=0))
        high = np.minimum(high, np.where(is_higher, tried[:, None], np.inf).min(axis=0))
        floor, top, is_right = low[active], high[active], trial.index == active
        has_arrived = is_right & (np.abs(trial.step) <= trial.allowance(tried, tolerance))
        # C belongs to the twist, which moves with the peak.
        before = np.where(trial.peak == last_peak[active], last_step[active], np.nan)
        step = _bent_step(trial.step, tried - last_tried[active], before)
        target = tried + np.where(has_arrived, trial.step, step)
        is_fast = np.abs(trial.step) < np.abs(last_step[active]) / 4
        last_tried[active], last_peak[active] = tried, trial.peak
        last_step[active] = np.where(is_right, trial.step, np.nan)
        is_pinned = ~has_arrived & (top - floor <= tolerance * np.abs(tried))
        trial.step[~has_arrived] = (top - floor)[~has_arrived]  # all that is known of the error
        for name, entries in vars(kept).items():
            entries[active] = getattr(trial, name)

        must_bisect = sweep >= _PATIENCE and sweep % 3 == 0
        is_safe = is_right & (floor < target) & (target < top) & (is_fast | (not must_bisect))
        if not (has_arrived | is_safe).all():
            # Levels that share a bracket spread out in it.
            first, after = (np.searchsorted(low, floor, side) for side in ("left", "right"))
            spread = _between(floor, top, (active - first + 1) / (after - first + 1))
            target = np.where(has_arrived | is_safe, target, spread)
        energies[active] = target
        active = active[~(has_arrived | is_pinned)]
        if not active.size:
            break
    return energies, kept
