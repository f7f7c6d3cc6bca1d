"""The facts on which verdicts rest, and the tests that are put to them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Complexes, Floats
from ..physics.names import state_name
from .overlaps import Comparison

MATCH = 0.8  # the squared overlap from which a true state counts as found
STRANGER = 0.1  # the total squared overlap below which a level resembles no true state
SATISFIES = 0.4  # the misfit below which a level is never spurious
COPY = 1e-3  # the relative distance within which an energy copies another
_TRAPPED = 0.5  # the share of a state in the last few cells


def spacings(truth: Floats) -> Floats:
    """From each true level to the next; from the last, to the edge of the continuum."""
    return np.r_[np.diff(truth), abs(truth[-1])]


@dataclass(frozen=True)
class Case:
    values: Complexes
    comparison: Comparison
    truth: Floats
    kappa: int
    mirror: float | None  # the lowest level of −κ, for κ > 0

    @cached_property
    def _spacings(self) -> Floats:
        return spacings(self.truth)

    def name(self, index: int) -> str:
        return state_name(self.kappa, int(index))

    def is_near(self, energy: float, index: int) -> bool:
        """Within a quarter of the way to the next true level, or 0.1% if another well has that."""
        true = self.truth[index]
        return bool(abs(energy - true) < max(self._spacings[index] / 4, COPY * abs(true)))

    def is_surplus(self, level: int) -> bool:
        """Like no true state, while other levels supply the true states on either side of it.

        A squeezed or coarse true level resembles nothing either, but leaves its state missing.
        """
        overlaps = self.comparison.overlaps
        above = int(np.searchsorted(self.truth, self.values[level].real))
        if overlaps[level].sum() >= STRANGER or above == self.truth.size:
            return False
        supplied = overlaps.sum(axis=0) - overlaps[level]
        return bool(np.all(supplied[max(above - 1, 0) : above + 1] >= MATCH))

    def is_spurious(self, level: int) -> bool:
        """Both witnesses must agree."""
        return bool(self.comparison.misfits[level] >= SATISFIES) and self.is_surplus(level)

    def is_trapped(self, level: int) -> bool:
        return bool(self.comparison.wall_shares[level] > _TRAPPED)

    def mirror_offset(self, level: int) -> float:
        """How far the level lies above the lowest of −κ, relative to that."""
        assert self.mirror is not None
        return float((self.values[level].real - self.mirror) / abs(self.mirror))

    def copy_of_mirror(self) -> int | None:
        """The level, like no true state of κ, that is nearest to the lowest level of −κ."""
        if self.mirror is None:
            return None
        distances = np.abs(self.values.real - self.mirror)
        # τ, a finite nucleus or screening shift the copy, but it stays in the empty slot.
        slot = max(self.truth[0] - self.mirror, COPY * abs(self.mirror))
        is_strange = self.comparison.overlaps.sum(axis=1) < STRANGER
        candidates = np.flatnonzero(is_strange & (distances < slot)).tolist()
        free = (level for level in candidates if not self.is_trapped(level))
        return min(free, key=lambda level: distances[level], default=None)
