"""V between a table's rows: a quintic spline of r·V, except where that would invent a feature.

A piece of the spline that turns between its two rows is kept only if the rows around confirm the
turn. Otherwise a rational quadratic bridges the two. That is monotonic for any end slopes of the
right sign, so it can take those of its neighbours and leave no kink.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline

from ...arrays import Floats, Ints, ReadOnlyArrays

Flags = NDArray[np.bool_]

# Where each piece is looked at, as shares of its width; they crowd toward the rows.
SHARES = (1 - np.cos(np.linspace(0, np.pi, 13)))[:, None] / 2
_PROBES = [4, 6, 8]  # of those: a quarter, a half, three quarters
_MIDDLE = _PROBES[1]
_DEGREE = 5
_ROUNDING = 1e-13  # relative: some hundreds of units in the last place, which arithmetic may lose

_MOST_POINTS = 8  # of a polynomial that checks the spline: two more than a quintic's, to outdo it
_SAFETY = 4.0  # covers a jump between two rows, where Newton's terms do not shrink
_MOST_SCATTER = 0.1  # of the value: more is a curve that the rows do not resolve
_MUCH_BETTER = 10.0  # a change between r and ln r leaves a slight kink, so it must gain a digit
_SLIGHT = 1e-3  # of the step from row to row: a smaller turn is no feature
_CONFIRMED = 5.0  # a turn this many times the error estimate is real
_CONFIRMED_AT_END = 30.0  # more, where there are rows on one side only
_STEEPEST = 1e3  # end slope of a bridge over its mean slope; finite even between equal rows


class _Spline(NamedTuple):
    """One piece for each pair of neighbouring rows that differ in r."""

    is_logarithmic: Flags  # (pieces,): a polynomial in ln r, else in r
    polynomials: Floats  # (_DEGREE + 1, pieces), from each piece's left end
    errors: Floats  # (pieces,), hartree: how far V may be from it; inf where nothing checks it
    stalls: Flags  # (pieces,): more rows bring no closer agreement


def _polynomials(x: Floats, y: Floats) -> Floats:
    degree = min(_DEGREE, x.size - 1)
    polynomials = np.zeros((_DEGREE + 1, x.size - 1))
    try:
        spline = make_interp_spline(x, y, degree)
    except (ValueError, np.linalg.LinAlgError):  # rows that all but coincide
        return polynomials + np.nan
    for order in range(1, degree + 1):  # SciPy 1.13 overruns a buffer at higher orders
        polynomials[_DEGREE - order] = spline(x[:-1], order) / math.factorial(order)
    polynomials[_DEGREE] = y[:-1]
    return polynomials


def _newton_terms(x: Floats, y: Floats, runs: Ints, left: Ints, share: Floats) -> Floats:
    """Terms f[x₀…xₘ]·(t − x₀)…(t − xₘ₋₁) of Newton's series at t, this share of each piece,
    with the rows taken nearest first. NaN once its run has no more. Shape: (terms, pieces)."""
    probes, middle = (x[left] + own * (x[left + 1] - x[left]) for own in (share, SHARES[_MIDDLE]))
    run = np.searchsorted(runs, left, side="right")
    first, last = runs[run - 1], runs[run] - 1
    low, high, newest = left, left, left
    differences, product = y, np.ones_like(probes)
    terms = np.full((_MOST_POINTS + 2, *probes.shape), np.nan)
    terms[0] = y[left]
    for m in range(1, min(len(terms), x.size)):
        differences = np.diff(differences) / (x[m:] - x[:-m])
        product = product * (probes - x[newest])
        below, above = np.maximum(low - 1, first), np.minimum(high + 1, last)
        is_nearer = middle - x[below] < x[above] - middle
        goes_down = (below < low) & (is_nearer | (above == high))
        newest = np.where(goes_down, below, above)
        low, high = np.minimum(low, newest), np.maximum(high, newest)
        term = differences[np.minimum(low, differences.size - 1)] * product
        terms[m] = np.where(high - low == m, term, np.nan)
    return terms


def _samples(
    polynomials: Floats, is_logarithmic: Flags | bool, r: Floats, shares: Floats
) -> tuple[Floats, Floats]:
    """r and r·V at these shares of each piece. `r` holds both ends of each."""
    steps = shares * np.where(is_logarithmic, np.log(r[1]) - np.log(r[0]), r[1] - r[0])
    radii = np.where(is_logarithmic, r[0] * np.exp(steps), r[0] + steps)
    return radii, np.polyval(polynomials, steps)


def _remainders(terms: Floats) -> Floats:
    """The polynomial through the k nearest rows errs by about the next two terms; k = 2, 3, …"""
    sizes = np.abs(terms)
    sizes[3:5][np.isnan(sizes[3:5]) & ~np.isnan(sizes[2:4])] = 0  # a run of three or four rows
    return sizes[2:-1] + sizes[3:]


def _spline(r: Floats, rV: Floats, *, is_logarithmic: bool) -> _Spline:
    x = np.log(r) if is_logarithmic else r
    left = np.flatnonzero(np.diff(r) > 0)
    runs = np.r_[0, np.flatnonzero(np.diff(r) == 0) + 1, r.size]  # of rows between jumps
    polynomials = np.hstack([_polynomials(x[a:b], rV[a:b]) for a, b in pairwise(runs)])

    # The spline errs by the remainder of the polynomial through k rows, and by its distance from
    # that polynomial; the k that gives the least is believed.
    bounds = np.zeros((_MOST_POINTS - 1, left.size))
    for probe in _PROBES:  # in turn, since all at once take 100 MB for the largest table
        radii, values = _samples(polynomials, is_logarithmic, r[[left, left + 1]], SHARES[probe])
        terms = _newton_terms(x, rV, runs, left, SHARES[probe])
        remainders = _remainders(terms)
        distances = np.abs(values - terms.cumsum(axis=0)[1:-2])
        bounds = np.maximum(bounds, (distances + _SAFETY * remainders) / radii)
        if probe == _MIDDLE:
            low_order, high_order = remainders[[2, -1]]
        del terms, remainders, distances
    errors = np.nan_to_num(bounds, nan=np.inf, posinf=np.inf)
    share = high_order / np.abs(rV[left])
    # Smooth rows gain far more than a factor of 4 from the higher orders, and scatter does not.
    stalls = (high_order > low_order / 4) & (share > _ROUNDING) & (share < _MOST_SCATTER)
    in_logarithm = np.full(left.size, is_logarithmic)
    return _Spline(in_logarithm, polynomials, errors.min(axis=0), stalls)


def _unevenness(x: Floats) -> float:
    return float(np.abs(np.diff(np.log(np.maximum(np.diff(x), 1e-300)))).sum())


@np.errstate(all="ignore")  # wildly uneven rows overflow, and those pieces are not used
def _best_spline(r: Floats, V: Floats) -> _Spline:
    """In r or in ln r, whichever the rows are more even in; but piece by piece in the other,
    where that is much better confirmed, as after a tiny first radius."""
    if r[0] == 0:
        return _spline(r, r * V, is_logarithmic=False)
    edges = np.unique(r)
    prefers_log = _unevenness(np.log(edges)) < _unevenness(edges)
    usual = _spline(r, r * V, is_logarithmic=prefers_log)
    floor = _ROUNDING * np.abs(V[:-1][np.diff(r) > 0])
    if np.all(usual.errors <= _MUCH_BETTER * floor):  # rounding leaves no digit to gain
        return usual
    other = _spline(r, r * V, is_logarithmic=not prefers_log)
    takes_other = _MUCH_BETTER * other.errors + floor < usual.errors
    for kept, better in zip(usual, other, strict=True):
        np.copyto(kept, better, where=takes_other)
    return usual


def _turns(spline: _Spline, r: Floats, V: Floats) -> Floats:
    """How far V and r·V go back on their way from one row to the next; 0 if only slightly."""
    ends = np.stack([V, r * V], axis=1)
    way, last = np.zeros(ends.shape[1:]), ends[0]
    for share in SHARES[1:-1]:
        radii, rV = _samples(spline.polynomials, spline.is_logarithmic, r, share)
        here = np.array([rV / radii, rV])
        way, last = way + np.abs(here - last), here
    step = np.abs(ends[1] - ends[0])
    back = (way + np.abs(ends[1] - last) - step) / 2
    return np.where(back <= _SLIGHT * step + _ROUNDING * np.abs(ends).max(axis=0), 0.0, back)


def _beside(values: Floats, joined: Flags, missing: float) -> Floats:
    """Of the piece before and of the piece after, unless a jump or an end comes between."""
    before, after = np.where(joined, values[:-1], missing), np.where(joined, values[1:], missing)
    return np.array([np.r_[missing, before], np.r_[after, missing]])


def _is_real(turns: Floats, errors: Floats, r: Floats, y: Floats, joined: Flags) -> Flags:
    """Whether the rows on both sides lead toward each turn, and agree on its size."""
    widths = r[1] - r[0]
    before, after = _beside((y[1] - y[0]) / widths, joined, np.nan)
    reach = np.fmin(np.abs(before), np.abs(after)) * widths
    # A parabola through even rows passes them by up to an eighth of the steps beside it. Unlike a
    # box, it has flanks of more than one step.
    steps = _beside(np.abs(y[1] - y[0]), joined, np.nan).min(axis=0)
    farther = _beside(before, joined, np.nan)[0], _beside(after, joined, np.nan)[1]
    has_flanks = (before * farther[0] > 0) & (after * farther[1] > 0)
    is_resolved = has_flanks & (turns < steps / 4) & (_CONFIRMED * errors < steps)
    between = (before * after < 0) & (is_resolved | (turns > _CONFIRMED * errors))
    at_end = np.isnan(before * after) & (turns > _CONFIRMED_AT_END * errors)
    # A row at r = 0 often holds a mere placeholder, which the spline of r·V does not use.
    return (turns == 0) | ((between | at_end) & ((turns < reach) | (r[0] == 0)))


def _monotonic_slopes(r: Floats, y: Floats) -> Floats:
    """At each inner row: the harmonic mean of the secants beside it, or 0 where they differ in
    sign. `r` and `y` hold both ends of each piece."""
    widths = r[1] - r[0]
    secants = (y[1] - y[0]) / widths
    share = (widths[:-1] + 2 * widths[1:]) / (3 * (widths[:-1] + widths[1:]))
    means = 1 / (share / secants[:-1] + (1 - share) / secants[1:])
    return np.where(secants[:-1] * secants[1:] > 0, means, 0.0)


def _end_slopes(spline: _Spline, r: Floats, V: Floats) -> Floats:
    """dV/dr at both ends of each piece of the spline."""
    widths = np.where(spline.is_logarithmic, np.log(r[1] / r[0]), r[1] - r[0])
    derivative = spline.polynomials[:-1] * np.arange(len(spline.polynomials) - 1, 0, -1)[:, None]
    slopes = np.array([derivative[-1], np.polyval(derivative, widths)])
    return (slopes / np.where(spline.is_logarithmic, r, 1) - V) / r


def _bridge_slopes(
    spline: _Spline, r: Floats, V: Floats, kept: Flags, in_rV: Flags, joined: Flags
) -> Floats:
    """At both ends of each piece, were it a bridge, in units of its mean slope."""
    of_spline = _end_slopes(spline, r, V)
    of_rV = (_monotonic_slopes(r, r * V) - V[0, 1:]) / r[0, 1:]
    at_rows = np.where(in_rV[:-1] & in_rV[1:], of_rV, _monotonic_slopes(r, V))
    at_rows = np.where(kept[:-1], of_spline[1, :-1], np.where(kept[1:], of_spline[0, 1:], at_rows))
    at_rows = np.where(joined, at_rows, np.nan)
    slopes = np.array([np.r_[np.nan, at_rows], np.r_[at_rows, np.nan]])
    slopes, y = np.where(in_rV, V + r * slopes, slopes), np.where(in_rV, r * V, V)
    slopes = np.clip(slopes * (r[1] - r[0]) / (y[1] - y[0]), 0, _STEEPEST)
    # An end with no neighbour takes the slope of a parabola, or both that of a straight line.
    slopes = np.where(np.isnan(slopes), np.maximum(2 - slopes[::-1], 0), slopes)
    return np.nan_to_num(slopes, nan=1.0)


def _room(r: Floats, y: Floats, joined: Flags) -> Floats:
    """How far y can be from any curve that stays between the two rows. Where the rows turn, it may
    go on along the secants beside them."""
    widths = r[1] - r[0]
    secants = (y[1] - y[0]) / widths
    before, after = _beside(secants, joined, 0.0)
    turns = (before * after < 0) | (before * secants < 0) | (secants * after < 0)
    onward = np.maximum(np.abs(before), np.abs(after)) * widths / 2
    return np.abs(y[1] - y[0]) + np.where(turns, onward, 0.0)


@dataclass(frozen=True, eq=False)
class Curve(ReadOnlyArrays):
    """The pieces of the spline that are kept, and the bridges that replace the others."""

    edges: Floats  # the table's radii, each once
    ends: Floats  # (2, pieces): V at both ends of each
    is_logarithmic: Flags
    polynomials: Floats  # of r·V
    is_bridged: Flags
    in_rV: Flags  # r·V changes less than V, as near a charge, so a bridge is drawn in r·V
    bridge_slopes: Floats  # (2, pieces)
    errors: Floats  # hartree: how far the potential may be from each piece
    stalls: Flags  # as of the spline

    @classmethod
    @np.errstate(all="ignore")  # flat pieces and r = 0 give 0/0, which `where` passes over
    def through(cls, radii: Floats, values: Floats) -> "Curve":
        spline, left = _best_spline(radii, values), np.flatnonzero(np.diff(radii) > 0)
        r, V, joined = radii[[left, left + 1]], values[[left, left + 1]], np.diff(left) == 1
        in_rV = np.abs(np.log(r[1] * V[1] / (r[0] * V[0]))) < np.abs(np.log(V[1] / V[0]))
        probes, probed = _samples(spline.polynomials, spline.is_logarithmic, r, SHARES[_PROBES])
        probe = probes[0]  # the innermost, where a change of r·V changes V most
        turns, turns_of_rV = _turns(spline, r, V)
        turns_of_rV = np.where(in_rV, turns_of_rV, 0.0)
        kept = np.isfinite(spline.errors) & _is_real(turns, spline.errors, r, V, joined)
        kept &= _is_real(turns_of_rV, spline.errors * probe, r, r * V, joined)

        room = np.minimum(
            _room(r, V, joined), np.where(in_rV, _room(r, r * V, joined) / probe, np.inf)
        )
        slopes = _bridge_slopes(spline, r, V, kept, in_rV, joined)
        polynomials = np.where(kept, spline.polynomials, 0.0)
        pieces = spline.is_logarithmic, polynomials, ~kept, in_rV, slopes
        curve = cls(np.unique(radii), V, *pieces, spline.errors, spline.stalls)
        # A bridge errs by the spline's error and its distance from it, within the room there is.
        moved = np.abs([curve(row) for row in probes] - probed / probes).max(axis=0)
        errors = np.fmin(
            spline.errors + np.where(kept, 0, moved),
            room + np.where(kept, turns + turns_of_rV / probe, 0),
        )
        return replace(curve, errors=errors)

    def _bridge(self, r: Floats, piece: Ints) -> Floats:
        left, right, (first, last) = self.edges[piece], self.edges[piece + 1], self.ends[:, piece]
        t, (a, b) = (r - left) / (right - left), self.bridge_slopes[:, piece]
        share = t * (t + a * (1 - t)) / (1 + (a + b - 2) * t * (1 - t))
        by_rV = (left * first + share * (right * last - left * first)) / r
        V = np.where(self.in_rV[piece], by_rV, first + share * (last - first))
        return np.clip(V, np.minimum(first, last), np.maximum(first, last))

    def __call__(self, r: Floats) -> Floats:
        """V at an array of radii above 0, within the table."""
        piece = np.searchsorted(self.edges[1:-1], r, side="right")
        left = self.edges[piece]
        x = r - left
        if self.edges[0] > 0:
            x = np.where(self.is_logarithmic[piece], np.log1p(x / left), x)
        V = np.polyval(self.polynomials.take(piece, axis=1), x) / r
        if (bridged := self.is_bridged[piece]).any():
            V[bridged] = self._bridge(r[bridged], piece[bridged])
        return V
