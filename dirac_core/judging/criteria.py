"""The facts on which verdicts rest, and the tests that are put to them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Complexes, Floats
from ..names import state_name
from .overlaps import Comparison
from .thresholds import (
    FAILING_MISFIT,
    GENUINE_ERROR,
    GENUINE_OVERLAP,
    GENUINE_SHIFT,
    NAMING_OVERLAP,
    SAME_ENERGY,
    SPURIOUS_OVERLAP,
    TRAPPED_SHARE,
)


def spacings(truth: Floats) -> Floats:
    """From each true level to the next; from the last, to the edge of the continuum."""
    return np.r_[np.diff(truth), abs(truth[-1])]


def tolerances(truth: Floats) -> Floats:
    """How far a genuine level's energy may lie from each true one."""
    size, spacing = np.abs(truth), spacings(truth)
    # The spacing says nothing beside a level of another well, nor the size where E is about 0.
    least = SAME_ENERGY * np.maximum(size, spacing)
    return np.maximum(np.minimum(GENUINE_SHIFT * spacing, GENUINE_ERROR * size), least)


def collapse_energy(truth: Floats) -> float:
    """Below this a level is far beneath the lowest true one: in an ion, twice as deep."""
    return float(truth[0] - max(abs(truth[0]), spacings(truth)[0]))


def copy_reach(mirror: float, truth: Floats) -> float:
    """How far τ, a finite nucleus or screening may move the coincidence: within the empty slot."""
    return float(max(truth[0] - mirror, SAME_ENERGY * abs(mirror)))


@dataclass(frozen=True)
class Case:
    values: Complexes
    comparison: Comparison
    truth: Floats
    kappa: int
    mirror: float | None  # the lowest level of −κ, for κ > 0

    @cached_property
    def _tolerances(self) -> Floats:
        return tolerances(self.truth)

    @cached_property
    def collapsed(self) -> list[int]:
        """The levels beneath the lowest true one that fail either equation, and stand for none.

        A barely bound or coarse level can come out several times too deep, but keeps its shape. So
        a level must lie far beneath and lack that shape, or else be needed for no true state.
        """
        comparison, overlaps = self.comparison, self.comparison.overlaps
        is_beneath = self.values.real < self.truth[0] - self._tolerances[0]
        is_suspect = is_beneath & (comparison.worse_misfits >= FAILING_MISFIT)
        is_deep = self.values.real < collapse_energy(self.truth)
        enough = np.where(comparison.sign_changes == 0, NAMING_OVERLAP, GENUINE_OVERLAP)
        is_lowest = overlaps[:, 0] >= enough
        is_supplied = overlaps[~is_suspect].sum(axis=0) >= GENUINE_OVERLAP
        is_spare = is_supplied[0] & (is_supplied | (overlaps < NAMING_OVERLAP)).all(axis=1)
        return np.flatnonzero(is_suspect & (is_spare | (is_deep & ~is_lowest))).tolist()

    @cached_property
    def claims(self) -> Floats:
        """The overlaps, without those of collapsed levels, which stand for no true state."""
        overlaps = self.comparison.overlaps.copy()
        overlaps[self.collapsed] = 0
        return overlaps

    def name(self, index: int) -> str:
        return state_name(self.kappa, int(index))

    def is_near(self, energy: float, index: int) -> bool:
        return bool(abs(energy - self.truth[index]) < self._tolerances[index])

    def fails(self, level: int) -> bool:
        return bool(self.comparison.misfits[level] >= FAILING_MISFIT)

    def resembles_nothing(self, level: int) -> bool:
        return bool(self.claims[level].sum() < SPURIOUS_OVERLAP)

    def is_surplus(self, level: int) -> bool:
        """Whether other levels supply the true states on either side of it.

        A squeezed or coarse true level may resemble nothing, but leaves its state missing.
        """
        above = int(np.searchsorted(self.truth, self.values[level].real))
        if above == self.truth.size:
            return False
        supplied = self.claims.sum(axis=0) - self.claims[level]
        return bool(np.all(supplied[max(above - 1, 0) : above + 1] >= GENUINE_OVERLAP))

    def is_spurious(self, level: int) -> bool:
        if level in self.collapsed:
            return True
        return self.fails(level) and self.resembles_nothing(level) and self.is_surplus(level)

    def is_trapped(self, level: int) -> bool:
        return bool(self.comparison.wall_shares[level] > TRAPPED_SHARE)

    def mirror_offset(self, level: int) -> float:
        """How far the level lies above the lowest of −κ, relative to that."""
        assert self.mirror is not None
        return float((self.values[level].real - self.mirror) / abs(self.mirror))

    def copy_of_mirror(self) -> int | None:
        """The level, like no true state of κ, that is nearest to the lowest level of −κ."""
        if self.mirror is None:
            return None
        distances = np.abs(self.values.real - self.mirror)
        in_slot = np.flatnonzero(distances < copy_reach(self.mirror, self.truth)).tolist()
        free = (i for i in in_slot if self.resembles_nothing(i) and not self.is_trapped(i))
        return min(free, key=lambda level: distances[level], default=None)
