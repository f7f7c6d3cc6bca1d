"""Every eigenvalue of a banded pencil whose real part lies in a window.

Overlapping shift-invert discs cover the window's stretch of the real axis. A second search then
covers the rest of the strip above them, where an unsymmetric pencil may hold complex eigenvalues.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Floats
from .arnoldi import eigenpairs_in_disc
from .off_axis_search import OffAxisSearch
from .pencil import Pencil, lapack_checked

_DISC_MARGIN = 1 / 0.9  # a disc is searched this much wider than its interval
_EMPTY_RATIO = 15.0  # growth of intervals across the empty part of the gap
_CROWDED_RATIO = 4.0  # and among the levels, which crowd toward their threshold
_MOST_IN_DISC = 14  # Arnoldi's work grows as the square of the eigenvalues in a disc
_POLE_RATIO = 30.0  # of heights: midway between two poles, an eigenvalue still gains enough


def _geometric(start: float, end: float, ratio: float) -> Floats:
    """From `start` (left out) to `end`, in equal factors no larger than `ratio`."""
    steps = int(np.ceil(abs(np.log(end / start)) / np.log(ratio)))
    return np.geomspace(start, end, steps + 1)[1:]


class Gap(NamedTuple):
    floor: float  # −2mc², unless the potential lifts antiparticle levels above that
    clearance: float  # about how far the negative continuum lies below the floor
    threshold: float  # where the positive continuum starts


@dataclass
class WindowSearch:
    """Searches upward from the bottom of the gap. `guides` only help to place the shifts."""

    pencil: Pencil
    gap: Gap
    guides: Floats  # ascending energies near which eigenvalues are expected
    is_stabilized: bool = False  # as every unsymmetric pencil is
    _discs: list[tuple[float, float]] = field(default_factory=list)
    _pairs: list[tuple[complex, Complexes]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._off_axis = OffAxisSearch(self.pencil, float(np.abs(self.guides).max()))

    @property
    def _bottom(self) -> float:
        # Nearer the floor than this, rounding cannot tell the gap from the continuum.
        return self.gap.floor + 1e-11 * abs(self.gap.floor)

    @property
    def reached(self) -> float:
        """How far up the search is complete."""
        return self._discs[-1][1] if self._discs else self._bottom

    @property
    def ceiling(self) -> float:
        return 1e3 * float(np.abs(self.pencil.a).max())

    @lapack_checked()
    def extend(self, top: float) -> int:
        """Search the real axis up to `top`, and count what has been found so far."""
        for stop in self._stops(top):
            self._search_disc(self.reached, stop)
        return len(self._pairs)

    @lapack_checked()
    def found(self) -> tuple[Complexes, Complexes]:
        """All eigenvalues so far, by ascending real part, and their coefficients as columns."""
        pairs = self._pairs + ([] if self.pencil.symmetric else self._search_off_axis())
        pairs.sort(key=lambda pair: (pair[0].real, pair[0].imag))
        values = np.array([value for value, _ in pairs], dtype=complex)
        vectors = np.array([vector for _, vector in pairs], dtype=complex)
        return values, (vectors.reshape(-1, self.pencil.size) * self.pencil.scale).T

    def _edge(self, top: float) -> float:
        """The energy above `top` toward which levels crowd, or one as good for placing discs."""
        below = np.r_[self.gap.floor, self.guides[self.guides < top]]
        nearest, lowest = top - below[-1], top - below[:2][-1]
        return float(np.clip(self.gap.threshold, top + nearest, top + 3 * lowest))

    def _stops(self, top: float) -> list[float]:
        if self._discs:
            return [top]
        # A disc converges quickly only if its width is comparable to its distance from the nearest
        # continuum, so the intervals shrink geometrically toward both ends of the gap.
        floor, edge = self.gap.floor, self._edge(top)
        half, deepest = (edge - floor) / 2, 3 * (edge - self.guides[0])
        first = min(max(14 * self.gap.clearance, 2e-10 * half), half / 2)
        stops = [floor + first, *(floor + _geometric(first, half, _EMPTY_RATIO))]
        if 0 < deepest < half:
            stops.extend(edge - _geometric(half, deepest, _EMPTY_RATIO))
        if stops[-1] < top:
            stops.extend(edge - _geometric(edge - stops[-1], edge - top, _CROWDED_RATIO))
        stops = [*(stop for stop in stops[:-1] if stop < top), top]
        for low, high in pairwise(tuple(stops)):
            inside = self.guides[(self.guides > low) & (self.guides < high)]
            groups = np.array_split(inside, -(-inside.size // _MOST_IN_DISC) or 1)
            stops.extend((below[-1] + above[0]) / 2 for below, above in pairwise(groups))
        return sorted(stops)

    def _search_disc(self, low: float, high: float) -> None:
        centre, radius = float(low + high) / 2, _DISC_MARGIN * (high - low) / 2
        expected = int(np.sum(np.abs(self.guides - centre) < radius))
        has_zigzags = self.pencil.symmetric and not self.is_stabilized
        values, vectors = eigenpairs_in_disc(
            self.pencil, centre, radius, expected, has_zigzags=has_zigzags
        )
        # Keep the cut clear of any eigenvalue, or rounding could give it to both discs or neither.
        while np.any(np.abs(values.real - high) < 1e-6 * radius):
            high += 2e-6 * radius
        keep = np.flatnonzero((values.real > low) & (values.real <= high))
        self._pairs.extend((values[i], vectors[:, i]) for i in keep)
        self._discs.append((low, high))

    def _poles(self) -> list[complex]:
        """One above each disc, then a ladder up to the size of the largest eigenvalue."""
        poles = [complex((low + high) / 2, (high - low) / 2) for low, high in self._discs]
        width, highest = self.reached - self.gap.floor, 3 * np.abs(self.pencil.a).max()
        heights = _geometric(width / 2, max(highest, width), _POLE_RATIO)
        return poles + [complex(self.gap.floor + width / 2, height) for height in heights]

    def _search_off_axis(self) -> list[tuple[complex, Complexes]]:
        found: list[tuple[complex, Complexes]] = []
        for value, vector in self._off_axis.eigenpairs(self._poles(), self._bottom, self.reached):
            is_new = all(abs(value - old) > 1e-6 * abs(value) for old, _ in self._pairs + found)
            is_complex = value.imag > 1e-6 * abs(value)
            if is_new and is_complex and self._bottom < value.real <= self.reached:
                found += [(value, vector), (value.conjugate(), vector.conj())]
        return found
