"""The pieces across which one state is carried, from where it underflows to its peak."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...numerics.quadrature import NARROWEST, log_widths, subdivide
from ..radial_equations import RadialEquations
from ..sampling.wkb import e_folds_from_open

E_FOLDS = 690.0  # by then a state is about to underflow
_SPAN = 4.5  # e-folds or radians that a polynomial follows to 12 digits
_STEADY = 1.6  # the most that a rate of growth may vary on a piece, if it is to be factored out
_WIDE_SPAN = 12.0  # e-folds over which Gauss's rule still gives the norm; more where it is small
_MOST_BEND = 3.0  # width³ times the change of the squared rate: more seldom converges in one piece
_MOST_PARTS = 256  # in one step
_RUN_UP = 4  # narrow pieces, in which the error of a guessed start dies away


@dataclass(frozen=True)
class Pieces:
    edges: Floats  # ascending
    widths: Floats  # in ln r
    couplings: Floats  # b and a
    squared_rates: Floats  # κ² + ab: negative where the state oscillates
    least: Floats  # of those on each piece
    most: Floats
    spans: Floats  # e-folds or radians, at the highest rate

    @classmethod
    def between(
        cls, equations: RadialEquations, energy: float, edges: Floats, samples: Floats | None = None
    ) -> "Pieces":
        """`samples` are those of the potential on these pieces, if they are at hand."""
        widths = log_widths(edges)
        couplings = equations.couplings(
            energy, equations.sample(edges) if samples is None else samples
        )
        squared = equations.kappa**2 + couplings[0] * couplings[1]
        ordered = np.sort(squared)  # faster than min and max
        least, most = ordered[:, 0], ordered[:, -1]
        spans = np.sqrt(np.maximum(most, -least)) * widths
        return cls(edges, widths, couplings, squared, least, most, spans)

    def __getitem__(self, kept: slice) -> "Pieces":
        edges, couplings = self.edges[kept.start : kept.stop + 1], self.couplings[:, kept]
        rest = (own[kept] for own in (self.squared_rates, self.least, self.most, self.spans))
        return Pieces(edges, self.widths[kept], couplings, *rest)

    @property
    def is_wide(self) -> NDArray[np.bool_]:
        return self.spans > _SPAN

    @property
    def factored_rates(self) -> Floats:
        """φ′ of propagators.py: needed on wide pieces, and a gain where F is near a power of r."""
        is_factored = self.is_wide | self.varies_less_than(1.1)
        return np.sqrt(np.abs(self.squared_rates)) * is_factored[:, None]

    def varies_less_than(self, factor: float) -> NDArray[np.bool_]:
        """Where the state only grows, at a rate that stays within this factor."""
        return self.most < factor**2 * self.least

    def parts_to_follow(self, times_the_rate: float) -> Floats:
        """Into how many to cut each piece, for polynomials to follow that multiple of its rate."""
        wanted = 1.05 * times_the_rate * self.spans / _SPAN
        return np.minimum(np.minimum(wanted, _MOST_PARTS), self.widths / NARROWEST)

    @property
    def least_folds(self) -> Floats:
        """E-folds across each piece, at its lowest rate; 0 where the state oscillates."""
        return np.sqrt(np.maximum(self.least, 0)) * self.widths


def _within_reach(pieces: Pieces, peak: float) -> Pieces:
    """Without those beyond E_FOLDS from the peak, or behind a place where antiparticles move.
    The state has all but vanished there."""
    folds, middle = pieces.least_folds, int(pieces.edges.searchsorted(peak))
    is_klein = ((pieces.couplings[0] < 0) & (pieces.squared_rates < 0)).any(axis=1)

    def count(own: Floats, is_barred: NDArray[np.bool_]) -> int:
        return int(np.count_nonzero((own.cumsum() - own < E_FOLDS) & (is_barred.cumsum() == 0)))

    inward = count(folds[:middle][::-1], is_klein[:middle][::-1])
    return pieces[middle - inward : middle + count(folds[middle:], is_klein[middle:])]


def _parts(pieces: Pieces, peak: float) -> Floats:
    """Into how many to cut each piece. A wide one may stay if the state grows steadily on it."""
    is_steady, folds = pieces.varies_less_than(_STEADY), pieces.least_folds
    # Distances run between the outer edges of pieces, so each piece's own decay is taken off.
    depth = e_folds_from_open(folds, (folds == 0) | (pieces.edges[1:] == peak)) - folds
    may_stay = ~pieces.is_wide | (is_steady & (pieces.spans < _WIDE_SPAN + np.maximum(depth, 0)))
    is_bent = ~is_steady & ((pieces.most - pieces.least) * pieces.widths**3 > _MOST_BEND)
    # A few parts at a time, since these may well be steady.
    return np.where(may_stay, 1 + is_bent, np.minimum(pieces.parts_to_follow(1), 6))


def _run_ups(pieces: Pieces, *, is_at_origin: bool) -> Floats:
    """Edges that cut narrow pieces off each wide end at which the start is only guessed."""
    folds = 0.9 * _SPAN * np.arange(1, _RUN_UP + 1)
    inner, outer = (
        folds[folds < pieces.spans[end] - 1] * pieces.widths[end] / pieces.spans[end]
        for end in (0, -1)
    )
    from_outside = pieces.edges[-1] * np.exp(-outer)
    return from_outside if is_at_origin else np.r_[pieces.edges[0] * np.exp(inner), from_outside]


def plan(equations: RadialEquations, energy: float, smooth: Pieces, peak: float) -> Pieces:
    """From pieces on which the potential is smooth, and which have `peak` as an edge."""
    pieces = _within_reach(smooth, peak)
    parts = _parts(pieces, peak)
    while max(parts[0], parts[-1]) > 1:  # until it is clear where the state ends
        finer = Pieces.between(equations, energy, subdivide(pieces.edges, parts))
        pieces = _within_reach(finer, peak)
        parts = _parts(pieces, peak)
    run_ups = _run_ups(pieces, is_at_origin=pieces.edges[0] == smooth.edges[0])
    while True:
        edges = np.union1d(subdivide(pieces.edges, parts), run_ups)
        pieces = Pieces.between(equations, energy, edges)
        parts = _parts(pieces, peak)
        if parts.max() <= 1:
            return pieces
