"""V inside a table's first row and beyond its last, and how far it may be from the truth there.

Each rule is read off a stretch of the curve and not off two rows, which rounding would upset.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...arrays import Floats

Inside = Callable[[Floats], Floats]  # V within the table

OUTER_STRETCH = 0.1  # of the last radius
PLATEAU = 0.1  # V has levelled off if it changes more slowly than r to this power
_INNER_STRETCH = 0.5  # of the first radius
_SHORT_OF_BREAK = 0.999  # a stretch stops just before a jump, so as not to sample its far side
_SAFETY = 2.0  # the departure from a rule is measured inside the table, but is wanted outside
_MOST_GROWTH = 50  # e-folds: this keeps the error estimate finite
# Shares of the largest r·V, at the last row:
_GONE = 1e-8  # below this, r·V counts as 0
_NOISE = 1e-4  # below this, r·V is dying away unless it is steady
_SMALL = 0.05  # below this, r·V is dying away if it falls about as 1/r or faster
_STEEP = 3.0  # at any size, r·V is dying away if it falls as this power of 1/r
_LEAST_RISE = 1e-6  # relative: a smaller rise over the last stretch makes no wall


@dataclass(frozen=True)
class InnerEnd:
    """V = constant − charge/r."""

    radius: float
    charge: float
    constant: float
    spread: float  # hartree: by how much V departs from the rule, at the scale of `radius`
    growth: float  # e-folds by which that may grow on the way in

    @classmethod
    def of(cls, inside: Inside, first: float, smooth_to: float) -> "InnerEnd":
        if first == 0:
            return cls(0.0, 0.0, 0.0, 0.0, 0.0)
        stretch = min(_INNER_STRETCH, _SHORT_OF_BREAK * (smooth_to / first - 1))
        x = np.linspace(0, stretch, 5)
        V = inside(first * (1 + x))
        # The parabola of r·V/first in x = r/first − 1; the origin is at x = −1.
        start, middle, end = ((1 + x) * V)[::2].tolist()
        bend = 2 * (start - 2 * middle + end) / stretch**2
        slope = (end - start) / stretch - bend * stretch
        # The start is a Coulomb one if r·V is nearly straight, and keeps half its size at r = 0.
        if abs(slope) < abs(start) / 2 and abs(bend) < abs(start - slope) / 4:
            # A screening that starts with this slope would bend, whatever the rows show here.
            spread = abs(bend) + min(abs(slope) / 5, 2 * slope**2 / abs(start))
            return cls(first, (slope - start) * first, slope, spread, 0.0)
        fall = math.log(max(abs(V[0]) / max(np.abs(V[2:]).max(), 1e-300), 1)) / x[2]
        spread = float(np.ptp(V)) * (1 + stretch) / stretch
        return cls(first, 0.0, float(V[0]), spread, min(max(fall - 1, 0), _MOST_GROWTH))

    def __call__(self, r: Floats) -> Floats:
        return self.constant - self.charge / r

    def error(self, r: Floats) -> Floats:
        """Hartree; 0 outside the first row. It allows for a charge that the rows only hint at."""
        depth = np.maximum(1 - r / max(self.radius, 1e-300), 0)
        shape = depth**2 if self.charge else depth * np.exp(self.growth * depth)
        return _SAFETY * self.spread * shape * self.radius / r


def _agreed(local: float, mean: float) -> float:
    """A rate at the very end, unless the whole stretch belies it."""
    return local if mean / 3 < local < 3 * mean else mean


@dataclass(frozen=True)
class OuterEnd:
    """With x = r/radius − 1: a Coulomb tail, r·V falling as exp(−rate·x), or V + rate·x."""

    radius: float
    V: float  # just beyond it
    kind: Literal["tail", "decay", "wall"]
    rate: float
    spread: float  # hartree: by how much the table's last stretch departs from the rule
    stretch: float

    @classmethod
    def of(cls, inside: Inside, r: Floats, V: Floats, smooth_from: float) -> "OuterEnd":
        end, last = float(r[-1]), float(V[-1])
        stretch = min(OUTER_STRETCH, _SHORT_OF_BREAK * (1 - smooth_from / end))
        x, step = np.linspace(-stretch, 0, 9), 1 - r[-2] / end
        near = inside(end * (1 + x))
        is_highest = last > 0 and last >= V[-2] and last >= 0.999 * V[r > end / 2].max()
        if is_highest and last - near[0] > _LEAST_RISE * last:
            rise = _agreed((last - near[-2]) / -x[-2], (last - near[0]) / stretch)
            spread = float(np.abs(last + rise * x - near).max())
            return cls(end, last, "wall", rise, spread, stretch)

        spread = float(np.ptp((1 + x) * near))
        share = abs(end * last) / max(np.abs(r * V).max(), 1e-300)
        if share <= _GONE:
            return cls(end, 0.0, "decay", 1 / stretch, abs(last), stretch)
        # The rates at which r·V falls, over the stretch and between the last two rows.
        mean = math.log(max(np.abs((1 + x) * near).max() / abs(last), 1)) / stretch
        local = math.log(max(abs(r[-2] * V[-2] / (end * last)), 1e-300)) / step
        is_falling = abs(local) > 0.5 and mean > (0.9 if share < _SMALL else _STEEP)
        if is_falling or (share < _NOISE and spread > abs(last) / 20):
            rate = _agreed(local, max(mean, 1))
            return cls(end, last, "decay", rate, max(abs(last), spread / rate / stretch), stretch)
        return cls(end, last, "tail", 0.0, spread, stretch)

    def __call__(self, r: Floats) -> Floats:
        x = r / self.radius - 1
        if self.kind == "wall":
            return self.V + self.rate * x
        return self.V * np.exp(-self.rate * x) * self.radius / r

    def error(self, r: Floats, rounding: float) -> Floats:
        """Hartree; 0 inside the last row. `rounding` of the last rows is no sign of change."""
        x = np.maximum(r / self.radius - 1, 0)
        if self.kind == "decay":  # it may as well level off to a small charge
            return _SAFETY * self.spread * -np.expm1(-self.rate * x) / (1 + x)
        spread = _SAFETY * max(self.spread - 2 * rounding, 0)
        if self.kind == "wall":
            return spread * (x / self.stretch) * (1 + x / self.stretch)
        return spread * np.log1p(x) / self.stretch / (1 + x)


def kinks(inside: Inside, inner: InnerEnd, outer: OuterEnd, largest_rV: float) -> list[float]:
    """The ends at which a rule does not join smoothly."""
    found, step = [], min(1e-6, outer.stretch / 4)
    for rule, inward in ((inner, step), (outer, -step)):
        if rule.radius > 0:
            r = rule.radius * np.array([1, 1 + inward, 1 + 2 * inward])
            misses = r * (inside(r) - rule(r))
            # The one-sided slope, to second order, of what the rule misses.
            if abs(misses @ (-1.5, 2, -0.5)) / step > 10 * _GONE * largest_rV:
                found.append(rule.radius)
    return found
