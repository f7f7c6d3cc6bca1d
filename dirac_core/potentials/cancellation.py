"""Where rounding swamps a function near the origin, as it does 1/(1 − exp(−r)).

All is in terms of the charge r·V, which is smooth at r = 0; in a hard core, of r²·V or the like.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import polynomial

from ..arrays import Floats, ReadOnlyArrays
from .functions import Function, probe

PROBE_STEP = 0.5  # in ln r

# Twelve radii so close that a cubic fits any feature, and uneven, so as not to keep step with the
# stairs that rounding makes.
_OFFSETS = np.sqrt(np.arange(2, 14) * 1.7) % 1
_CLUSTER = 1 + 2e-4 * _OFFSETS
_CUBICS = polynomial.polyvander(_OFFSETS, 3)
_TO_RESIDUALS = np.eye(_OFFSETS.size) - _CUBICS @ np.linalg.pinv(_CUBICS)
# The values at four probes in a row, to the cubic through them in r/(the first).
_TO_CUBIC = np.linalg.inv(polynomial.polyvander(np.exp(PROBE_STEP * np.arange(4)), 3)).T
_CLEAN = 1e-11  # relative: an extrapolation this good need not start further out
_SWAMPED = 1e-6  # relative noise: ten of the sixteen digits are gone
_HARMLESS_NOISE = 1e-11  # in protons: less than this does no harm, however small the charge
_DISTINCT = 30  # a value this many times the noise is no chance excursion of it
_NOISE_MARGIN = 3  # twelve samples, or two differences of cubics, may miss the largest noise


@dataclass(frozen=True, eq=False)
class InnerCubic(ReadOnlyArrays):
    """What stands for the charge inside `radius`."""

    radius: float
    coefficients: Floats  # in r/radius
    power: float  # the charge is V times r to this power
    noise_radii: Floats  # from `radius` outward; none if the function is not noisy
    noise: Floats  # of the charge. The first is the cubic's own error.

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(polynomial.polyval(r / self.radius, self.coefficients) / r**self.power)

    def error(self, r: Floats) -> Floats:
        """How far the potential may be off by rounding, in hartree."""
        if not self.noise.size:
            return np.zeros(r.shape)
        return np.asarray(np.interp(r, self.noise_radii, self.noise, right=0) / r**self.power)


def _last_swamped(noise: Floats, sizes: Floats) -> int | None:
    """The outermost probe at which rounding has taken ten digits, and takes more further in.

    Few digits throughout, as from a file or from single precision, are no cancellation.
    """
    relative = noise / np.maximum(sizes, 1e-300)
    for i in np.flatnonzero((relative > _SWAMPED) & (noise > _HARMLESS_NOISE))[::-1]:
        # From 150 to 13,000 times as far out, unless the function has underflowed there.
        well_outside = relative[i + 10 : i + 20][sizes[i + 10 : i + 20] > 1e-200]
        if well_outside.size < 3 or relative[i] < _DISTINCT * well_outside.max():
            continue
        # Cancellation fades over several probes, whereas a jump in a cluster shows at one alone.
        if relative[i : i + 4].min() > 1e-8 and noise[i] > 2.5 * noise[i + 3]:
            return int(i)
    return None


def _power(values: Floats) -> float:
    """That of 1/r with which V grows at the first probes, or 1 if it grows no faster."""
    with np.errstate(all="ignore"):
        slope = float(np.log(values[0] / values[2])) / (2 * PROBE_STEP)
    if not 1.01 < slope < np.inf:
        return 1.0
    return round(slope, 2)  # the third digit may be noise


def _best_cubic(r: Floats, charges: Floats, noise: Floats) -> tuple[int, Floats, float]:
    """The probe from which a cubic reaches r = 0 best, that cubic, and its error there.

    As in Ridders' method: going outward, the cubics agree ever better until truncation outweighs
    rounding. None may pass over a feature that stands above the noise.
    """
    cubics = sliding_window_view(charges, 4) @ _TO_CUBIC
    errors = sliding_window_view(np.abs(np.diff(cubics[:, 0])), 2).max(axis=1)
    best = 0
    for i in range(1, errors.size):
        misses = np.abs(polynomial.polyval(r[:i] / r[i], cubics[i]) - charges[:i])
        is_good_enough = errors[best] <= _CLEAN * abs(cubics[best, 0])
        if is_good_enough or np.any(misses > _DISTINCT * (noise[:i] + errors[best])):
            break
        if errors[i] < errors[best]:
            best = i
    return best, cubics[best].copy(), float(errors[best])


def past_cancellation(function: Function, r: Floats, values: Floats) -> InnerCubic | None:
    """None unless rounding swamps the function. `r` are probes at which it has `values`."""
    r = r[r < 1e5]
    clusters = np.outer(r, _CLUSTER)
    charges = np.clip(np.nan_to_num(probe(function, clusters)), -1e100, 1e100) * clusters
    noise = np.abs(charges @ _TO_RESIDUALS).max(axis=1)
    swamped = _last_swamped(noise, np.abs(charges).max(axis=1))
    if swamped is None:
        return None
    r, values = r[swamped:], values[swamped : r.size]
    power = _power(values)
    noise = noise[swamped:] * r ** (power - 1)
    start, cubic, error = _best_cubic(r, r**power * values, noise)
    if abs(cubic[0]) < _NOISE_MARGIN * error:
        cubic[0] = 0.0  # no Coulomb singularity is made of rounding
    # Noise only falls outward: anything else is a feature that lay in a cluster.
    outside = _NOISE_MARGIN * np.minimum.accumulate(noise[start:])
    return InnerCubic(float(r[start]), cubic, power, r[start:], np.r_[error, outside[1:]])
