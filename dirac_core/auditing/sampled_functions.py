"""Functions known only at some radii, measured against the true states."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline, make_interp_spline
from scipy.sparse import bmat, csr_array
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats
from ..forms.interface import States
from ..judging.criteria import Case, spacings, tolerances
from ..judging.misfit import equation_misfits
from ..judging.overlaps import Comparison, signs_and_changes, wall_shares
from ..judging.thresholds import FAILING_MISFIT, GENUINE_OVERLAP, NAMING_OVERLAP, SPURIOUS_OVERLAP
from ..numerics.quadrature import gauss_rule
from ..reference.true_states import TrueState
from ..settings import Problem

_VALUES_AT_ONCE = 50_000  # splines take some thirty times the memory of their samples
_SAMPLING_MISFIT = FAILING_MISFIT / 2  # the most that the radii alone may cause
_MOST_NORM = 1.2  # a true state whose samples give it a larger norm is not resolved by them
_HELD = 0.99  # the share of a true state from which the box cannot have spoilt it
_SPARE_SIGN_CHANGES = 3  # beyond the nodes that are due, before F counts as a zigzag
_ALTERNATING = 0.25  # of the norm of F: half as much as in an even mixture
_MARGIN = 10.0  # the factor by which the true state, at the same radii, must stay under that


def _misfits(problem: Problem, energies: Floats, r: Floats, F: Floats, G: Floats) -> Floats:
    """Of both equations, by splines between the radii: at the radii, a zigzag has no slope."""
    between, weights = (array.ravel() for array in gauss_rule(r, 2))
    pieces = -(-F.size // _VALUES_AT_ONCE)
    misfits = []
    for own in np.array_split(np.arange(energies.size), min(pieces, energies.size)):
        large, small = CubicSpline(r, F[:, own]), CubicSpline(r, G[:, own])
        states = States(large(between), small(between), large(between, 1), small(between, 1))
        misfits.append(equation_misfits(problem, energies[own], states, between, weights))
    return np.hstack(misfits)


def G_from_F(problem: Problem, kappa: int, energies: Floats, r: Floats, F: Floats) -> Floats:
    """By the second radial equation."""
    gap = energies - problem.potentials(r)[1][:, None] + 2 * problem.rest_energy
    rise = problem.c * (CubicSpline(r, F)(r, 1) + kappa * F / r[:, None])
    return np.asarray(rise / np.where(gap == 0, np.inf, gap))


def expected_energies(
    problem: Problem, kappas: Sequence[int], r: Floats, F: Floats, G: Floats
) -> Floats:
    """⟨H⟩ − mc² of each level over these radii, for functions that came without their energies."""
    between, weights = (array.ravel() for array in gauss_rule(r, 3))
    upper, lower = problem.potentials(between)
    energies = []
    for kappa, column in zip(kappas, np.stack([F, G]).T, strict=True):
        spline = make_interp_spline(r, column, k=5)
        (f, g), (df, dg) = spline(between).T, spline(between, 1).T
        # Not integrated by parts: the radii may start or end where the state is still large.
        kinetic = problem.c * (g * df - f * dg + 2 * kappa * f * g / between)
        density = upper * f**2 + (lower - 2 * problem.rest_energy) * g**2 + kinetic
        energies.append(weights @ density / (weights @ (f**2 + g**2)))
    return np.array(energies)


def alternating_shares(r: Floats, F: Floats) -> Floats:
    """Of each F's norm, in a wave that changes sign at every radius: 1/2 for an even mixture."""
    weights, waves = np.gradient(r), np.diff(F, 2, axis=0) / 4
    return np.asarray(weights[1:-1] @ waves**2 / np.maximum(weights @ F**2, 1e-300))


@dataclass(frozen=True)
class SampledTruth:
    """What becomes of the true states themselves when they are known only at these radii."""

    is_followed: list[bool]  # whether each still satisfies the equation, and keeps its norm
    inside: Floats  # the share of each norm that the radii cover
    alternating_shares: Floats


def compare_samples(
    problem: Problem, truth: Sequence[TrueState], energies: Floats, r: Floats, F: Floats, G: Floats
) -> tuple[Comparison, SampledTruth]:
    """The comparison's coefficients are the samples: all of F, then all of G."""
    weights = np.gradient(r)  # the samples' own, since a spline halves the norm of a zigzag
    density = F**2 + G**2
    sizes, at_wall = np.sqrt(weights @ density), wall_shares(density, weights, 1)
    del density  # each array of this shape takes up to 8 MB
    true_F, true_G = np.array([state.outline(r) for state in truth]).transpose(1, 2, 0)
    inside = weights @ (true_F**2 + true_G**2)
    products = (F.T * weights) @ true_F + (G.T * weights) @ true_G
    products /= np.outer(sizes, np.sqrt(np.maximum(inside, 1)))
    true_energies = np.array([state.energy for state in truth])
    own_misfits = _misfits(problem, true_energies, r, true_F, true_G).max(axis=0)
    is_followed = (own_misfits < _SAMPLING_MISFIT) & (inside > 0) & (inside < _MOST_NORM)
    sampled_truth = SampledTruth(
        is_followed.tolist(), np.minimum(inside, 1), alternating_shares(r, true_F)
    )
    del true_F, true_G
    samples = np.vstack([F, G])
    samples /= sizes
    signs, changes = signs_and_changes(samples[: r.size], products)
    samples *= signs
    of_equations = _misfits(problem, energies, r, *np.split(samples, 2))
    comparison = Comparison(
        samples,
        np.minimum(products**2, 1),
        changes,
        of_equations.min(axis=0),
        at_wall,
        of_equations,
    )
    return comparison, sampled_truth


class Cluster(NamedTuple):
    """Levels of about one energy that together supply some true states."""

    levels: list[int]
    states: list[int]


@dataclass(frozen=True)
class SampledCase(Case):
    """The judge's criteria, for levels that come as samples and whose list may end anywhere."""

    sampled_truth: SampledTruth
    alternating_shares: Floats
    has_all_levels: bool  # whether `truth` ends with the last bound level

    def nearest(self, level: int) -> int:
        return int(np.abs(self.truth - self.values[level].real).argmin())

    def can_tell(self, level: int) -> bool:
        """Whether the radii are close enough to follow a true state of this energy."""
        return self.sampled_truth.is_followed[self.nearest(level)]

    def alternates(self, level: int) -> bool:
        """From radius to radius, unlike a true state. In an even mixture, F keeps its sign."""
        own = self.sampled_truth.alternating_shares[self.nearest(level)]
        return bool(self.alternating_shares[level] >= _ALTERNATING > _MARGIN * own)

    def is_zigzag(self, level: int) -> bool:
        """Whether it fails the equation, with more sign changes than there are levels below it."""
        below, changes = self.nearest(0) + level, self.comparison.sign_changes[level]
        return self.fails(level) and bool(changes > below + _SPARE_SIGN_CHANGES)

    def _has_room(self, level: int) -> bool:
        """Whether the box holds the true state above this level, or there is no such state."""
        above = int(np.searchsorted(self.truth, self.values[level].real))
        is_known = above < self.truth.size or self.has_all_levels
        return is_known and bool(
            self.sampled_truth.inside[min(above, self.truth.size - 1)] >= _HELD
        )

    def is_surplus(self, level: int) -> bool:
        """We cannot ask for the level above the last. But no grid makes a zigzag of a true level,
        so for a zigzag it is enough that the box is not to blame."""
        return super().is_surplus(level) or (self.is_zigzag(level) and self._has_room(level))

    def is_suspect(self, level: int) -> bool:
        """Whether it has the marks of a spurious level, although nothing proves it extra."""
        if not (self.can_tell(level) and self.fails(level)):
            return False
        if self.resembles_nothing(level):
            return self.is_zigzag(level)
        # Sign changes would not do: a true level ripples where a wall holds both F and G at 0.
        return self.alternates(level) and bool(self.claims[level].max() < GENUINE_OVERLAP)

    def are_last_in_the_box(self, levels: Sequence[int]) -> bool:
        """Whether they top a longer run of squeezed levels. A hard wall gives such a level more
        ripple than state."""
        top, count = self.values.size - 1, len(levels)
        if list(levels) not in ([top], [top - 1, top]) or top < 2 * count:
            return False
        return self.claims[top].max() < SPURIOUS_OVERLAP and not self._has_room(top - 2 * count)

    def is_inexplicable(self, level: int) -> bool:
        """Whether it fails both equations and resembles nothing, although the box is ample."""
        return self.fails(level) and self.resembles_nothing(level) and self._has_room(level)

    def is_spurious(self, level: int) -> bool:
        return self.can_tell(level) and super().is_spurious(level)

    def clusters(self) -> Iterator[Cluster]:
        """Groups of two or more levels, linked by the true states in which they have a share."""
        count = self.values.size
        reach = np.maximum(spacings(self.truth) / 2, tolerances(self.truth))
        # On a coarse grid, an even mixture splits by more than half the spacing.
        reach = np.where(self.claims >= NAMING_OVERLAP, 2 * reach, reach)
        is_close = np.abs(self.values.real[:, None] - self.truth) < reach
        shares = self.claims * (is_close & np.array(self.sampled_truth.is_followed))
        links = csr_array(shares >= SPURIOUS_OVERLAP)
        labels = connected_components(bmat([[None, links], [links.T, None]]), directed=False)[1]
        for label in np.flatnonzero(np.bincount(labels[:count]) > 1):
            levels, states = (np.flatnonzero(own == label) for own in np.split(labels, [count]))
            if np.all(shares[np.ix_(levels, states)].sum(axis=0) >= GENUINE_OVERLAP):
                yield Cluster(levels.tolist(), states.tolist())
