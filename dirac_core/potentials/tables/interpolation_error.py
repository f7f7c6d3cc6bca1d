"""An estimate of the error of V between a table's rows, by its cause: their spacing or digits."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from ...arrays import Floats, ReadOnlyArrays
from .interpolation import Curve

_MOST_DIGITS = 12  # more count as exact: with 15, any double would look rounded
_LEAST_VALUES = 8  # fewer different values are the steps of a model, not a rounded curve
_SHOWS = 0.01  # rounding that leaves less than this share of itself in the curve never happened
_MAGNIFIED = 10.0  # the most by which the curve's error estimate magnifies rounding
_HIGHEST_STAIR = 0.02  # of the largest value: a higher step is a real jump
_SCATTER_ROWS = 31  # far more than one jump or kink disturbs


def rounding_of(column: Floats) -> Floats:
    """Half a unit in each value's last place, if the column has fixed decimals or fixed digits."""
    sizes = np.abs(column)
    shown = sizes[sizes > 1e-200]
    if np.unique(shown).size < _LEAST_VALUES:
        return np.zeros(column.size)
    is_single_precision = np.array_equal(shown, np.minimum(shown, 1e38).astype(np.float32))
    if is_single_precision and np.any(shown * 2**12 % 1):  # short binary fractions are exact
        return sizes * 2.0**-24
    exponents = np.floor(np.log10(shown) + 1e-14)
    digits = np.full(shown.size, _MOST_DIGITS + 1)
    for count in range(_MOST_DIGITS, 0, -1):
        scaled = shown * 10.0 ** (count - 1 - exponents)
        digits[np.abs(scaled - np.rint(scaled)) < 1e-15 * scaled] = count
    if digits.max() > _MOST_DIGITS:
        return np.zeros(column.size)
    # A column with fixed digits shows its finest place in its smallest value, and one with fixed
    # decimals shows its most digits in its largest. The coarser of the two readings holds.
    places = np.full(column.size, (exponents + 1 - digits).min())
    places[sizes > 1e-200] = np.maximum(places[0], exponents + 1 - digits.max())
    return 10.0**places / 2


def radial_rounding(r: Floats, V: Floats) -> Floats:
    """How far V is off in each row if the radii, in any unit, were rounded. Even steps, and round
    radii such as 1, 2, 5, are exact."""
    rounding, steps = rounding_of(r), np.diff(r)
    is_even = np.median(np.abs(np.diff(steps)) - 1e-12 * r[2:]) <= 0
    if is_even or np.median(rounding[1:] - 0.01 * steps) > 0:
        return np.zeros(r.size)
    slopes = np.abs(np.diff(V)) / np.where(steps > 0, steps, np.inf)
    return rounding * np.minimum(np.r_[slopes, np.inf], np.r_[np.inf, slopes]) * (r > 0)


def _stair_heights(ends: Floats) -> Floats:
    """Where dense rows were rounded, in whatever unit, V climbs by small steps between runs of
    equal values. The height of the nearest steps, for each piece on such stairs; else 0."""
    steps = np.abs(ends[1] - ends[0])
    is_flat = steps == 0
    is_beside_flat = np.r_[False, is_flat[:-1]] | np.r_[is_flat[1:], False]
    is_stair = ~is_flat & is_beside_flat & (steps < _HIGHEST_STAIR * np.abs(ends).max())
    if np.count_nonzero(is_stair) < _LEAST_VALUES:
        return np.zeros(steps.size)
    heights = np.interp(np.arange(steps.size), np.flatnonzero(is_stair), steps[is_stair])
    return np.where(is_flat | is_stair, heights, 0.0)


@dataclass(frozen=True, eq=False)
class InterpolationError(ReadOnlyArrays):
    """How far V may be from the curve, in hartree, between each pair of `edges`."""

    edges: Floats
    spacing: Floats
    digits: Floats
    rounding: Floats  # the part of `digits` that the values' last places show

    @classmethod
    def of(cls, curve: Curve, r: Floats, rounding: Floats) -> "InterpolationError":
        """`rounding` is that of V in each row."""
        left = np.flatnonzero(np.diff(r) > 0)
        ends = np.array([rounding[left], rounding[left + 1]])
        # Where r·V was rounded, V is far less sure at a tiny radius than across the piece.
        rounding = np.maximum(ends[0] * r[left] / r[left + 1], ends[1])
        changes = curve.ends[0] != curve.ends[1]
        if not np.any(changes) or np.mean((curve.errors > _SHOWS * rounding)[changes]) < 0.3:
            rounding = np.zeros(left.size)  # short but exact, as r²/2 is at r = 0.1, 0.2, …
        rounding = np.maximum(rounding, _stair_heights(curve.ends) / 2)

        # Rounded radii, or values that were converted after rounding, show only as scatter.
        usual = np.zeros(left.size)
        if left.size >= _SCATTER_ROWS:
            scatters = uniform_filter1d(curve.stalls.astype(float), _SCATTER_ROWS) > 0.6
            usual = np.where(scatters, median_filter(curve.errors, _SCATTER_ROWS), 0.0)
        scatter = np.minimum(curve.errors, _MAGNIFIED * np.maximum(rounding, usual))
        return cls(curve.edges, curve.errors - scatter, rounding + scatter, rounding)

    def integrals(self, errors: Floats, edges: Floats) -> Floats:
        """∫ errors dr between each pair of other `edges`."""
        running = np.r_[0, np.cumsum(errors * np.diff(self.edges))]
        return np.diff(np.interp(edges, self.edges, running))
