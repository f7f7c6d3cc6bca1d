"""The pieces across which states are carried, from where each underflows to its peak.

Each state has its own. They are held end to end, so that several states share each call of NumPy.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from ...numerics.quadrature import NARROWEST, log_distance
from ..radial_equations import RadialEquations
from ..sampling.wkb import e_folds_from_open

E_FOLDS = 690.0  # by then a state is about to underflow
_OUT_OF_REACH = 2 * E_FOLDS  # no piece counts for more, so that sums of e-folds keep their digits
_SPAN = 4.5  # e-folds or radians that a polynomial follows to 12 digits
_STEADY = 1.6  # the most that a rate of growth may vary on a piece, if it is to be factored out
_WIDE_SPAN = 12.0  # e-folds over which Gauss's rule still gives the norm; more where it is small
_MOST_BEND = 1.5  # width³ times the change of the squared rate: more seldom converges in one piece
_MOST_PARTS = 256  # in one step
_RUN_UP = 0.9 * _SPAN * np.arange(1, 5)  # e-folds: narrow pieces, in which a start's error dies


class Targets(NamedTuple):
    """The states to be traced."""

    equations: RadialEquations
    energies: Floats
    peaks: Floats  # each is an edge of its state's pieces


@dataclass(frozen=True)
class Pieces:
    """By state, and outward within each."""

    targets: Targets
    state: Ints  # the one to which each belongs
    left: Floats
    right: Floats
    samples: Floats  # r, V + S and V − S

    @classmethod
    def between(cls, targets: Targets, edges: Floats, samples: Floats) -> "Pieces":
        """The same for every state."""
        state, piece = np.divmod(np.arange(targets.peaks.size * (edges.size - 1)), edges.size - 1)
        return cls(targets, state, edges[piece], edges[piece + 1], samples.take(piece, axis=1))

    def __getitem__(self, is_kept: NDArray[np.bool_]) -> "Pieces":
        own = self.state[is_kept], self.left[is_kept], self.right[is_kept]
        return Pieces(self.targets, *own, self.samples.compress(is_kept, axis=1))

    @cached_property
    def ends(self) -> Ints:
        """The first piece of each state, and its last: (2, states)."""
        firsts = np.flatnonzero(self.state[1:] != self.state[:-1]) + 1
        return np.array([[0, *firsts], [*(firsts - 1), self.state.size - 1]])

    @cached_property
    def peak(self) -> Floats:
        return self.targets.peaks[self.state]

    @cached_property
    def widths(self) -> Floats:
        """In ln r."""
        return log_distance(self.left, self.right)

    @cached_property
    def couplings(self) -> Floats:
        """b and a."""
        equations, energies, _ = self.targets
        return equations.couplings(energies[self.state, None], self.samples)

    @cached_property
    def squared_rates(self) -> Floats:
        """κ² + ab: negative where the state oscillates."""
        return np.asarray(self.targets.equations.kappa**2 + self.couplings[0] * self.couplings[1])

    @cached_property
    def extremes(self) -> tuple[Floats, Floats]:
        """The least and the largest squared rate on each piece."""
        by_point = self.squared_rates.T.copy()  # NumPy reduces short rows slowly
        return by_point.min(axis=0), by_point.max(axis=0)

    @cached_property
    def spans(self) -> Floats:
        """E-folds or radians, at the highest rate."""
        least, most = self.extremes
        return np.asarray(np.sqrt(np.maximum(most, -least)) * self.widths)

    @property
    def least_folds(self) -> Floats:
        """E-folds across each piece, at its lowest rate; 0 where the state oscillates."""
        return np.minimum(np.sqrt(np.maximum(self.extremes[0], 0)) * self.widths, _OUT_OF_REACH)

    @property
    def factored_rates(self) -> Floats:
        """φ′ of propagators.py: needed on wide pieces, and a gain where F is near a power of r."""
        is_factored = (self.spans > _SPAN) | self.varies_less_than(1.1)
        return np.sqrt(np.abs(self.squared_rates)) * is_factored[:, None]

    def varies_less_than(self, factor: float) -> NDArray[np.bool_]:
        """Where the state only grows, at a rate that stays within this factor."""
        least, most = self.extremes
        return most < factor**2 * least

    def parts_to_follow(self, times_the_rate: float) -> Floats:
        """Into how many to cut each piece, for polynomials to follow that multiple of its rate."""
        wanted = 1.05 * times_the_rate * self.spans / _SPAN
        return np.minimum(np.minimum(wanted, _MOST_PARTS), self.widths / NARROWEST)

    def cut(self, parts: Floats, *more: tuple[Ints, Floats]) -> "Pieces":
        """Each in that many parts, equal in ln r; and at `more` radii, each after its piece."""
        counts = np.maximum(np.ceil(parts), 1).astype(int)
        parent = np.arange(counts.size).repeat(counts)
        share = (np.arange(parent.size) - (counts.cumsum() - counts)[parent]) / counts[parent]
        left = self.left[parent] * np.exp(self.widths[parent] * share)
        if more:
            parent, left = map(np.concatenate, zip((parent, left), *more, strict=True))
            order = np.lexsort((left, parent))
            parent, left = parent[order], left[order]
        right = self.right[parent]
        np.copyto(right[:-1], left[1:], where=parent[1:] == parent[:-1])
        if not (has_width := left < right).all():
            parent, left, right = parent[has_width], left[has_width], right[has_width]
        samples = self.samples.take(parent, axis=1)
        new = np.flatnonzero((left != self.left[parent]) | (right != self.right[parent]))
        if new.size:
            samples[:, new] = self.targets.equations.sample_between(left[new], right[new])
        return Pieces(self.targets, self.state[parent], left, right, samples)


def _within_reach(pieces: Pieces) -> Pieces:
    """Without those beyond E_FOLDS from the peak, or behind a place where antiparticles move.
    The state has all but vanished there."""
    ends_at_peak, is_klein = pieces.right == pieces.peak, np.zeros(pieces.state.size, bool)
    if pieces.couplings[0].min() < 0:
        is_klein = ((pieces.couplings[0] < 0) & (pieces.squared_rates < 0)).any(axis=1)
        is_klein &= ~ends_at_peak & (pieces.left != pieces.peak)
    folds = np.where(is_klein, _OUT_OF_REACH, pieces.least_folds)
    total = folds.cumsum()
    from_peak = total - total[ends_at_peak][pieces.state]  # to each right edge
    is_kept = (np.maximum(-from_peak, from_peak - folds) < E_FOLDS) & ~is_klein
    return pieces if is_kept.all() else pieces[is_kept]


def _parts(pieces: Pieces) -> Floats:
    """Into how many to cut each piece. A wide one may stay if the state grows steadily on it."""
    is_steady, folds = pieces.varies_less_than(_STEADY), pieces.least_folds
    apart = folds.copy()
    apart[pieces.ends[0]] += _OUT_OF_REACH  # from the state before
    # Distances run between the outer edges of pieces, so each piece's own decay is taken off.
    depth = e_folds_from_open(apart, (folds == 0) | (pieces.right == pieces.peak)) - folds
    may_stay = pieces.spans <= np.where(is_steady, _WIDE_SPAN + np.maximum(depth, 0), _SPAN)
    least, most = pieces.extremes
    is_bent = ~is_steady & ((most - least) * pieces.widths**3 > _MOST_BEND)
    # A few parts at a time, since these may well be steady.
    return np.where(may_stay, 1 + is_bent, np.minimum(pieces.parts_to_follow(1), 6))


def _run_ups(pieces: Pieces, ends: Ints, start: Floats, direction: int) -> tuple[Ints, Floats]:
    """Radii that cut narrow pieces off these ends, if they are wide: the start there is a guess."""
    row, column = np.nonzero(pieces.spans[ends, None] - 1 > _RUN_UP)
    cut = ends[row]
    distances = _RUN_UP[column] * pieces.widths[cut] / pieces.spans[cut]
    radii = start[cut] * np.exp(direction * distances)
    return cut, radii.clip(pieces.left[cut], pieces.right[cut])


def plan(smooth: Pieces) -> Pieces:
    """From pieces on which the potential is smooth, and which start at the origin."""
    pieces = _within_reach(smooth)
    parts = _parts(pieces)
    while parts[pieces.ends].max() > 1:  # until it is clear where the states end
        pieces = _within_reach(pieces.cut(parts))
        parts = _parts(pieces)
    first, last = pieces.ends
    inner = _run_ups(pieces, first[pieces.left[first] > smooth.left[0]], pieces.left, 1)
    pieces = pieces.cut(parts, inner, _run_ups(pieces, last, pieces.right, -1))
    while (parts := _parts(pieces)).max() > 1:
        pieces = pieces.cut(parts)
    return pieces
