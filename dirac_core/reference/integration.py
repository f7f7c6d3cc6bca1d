"""∫ density·factor dr from 0 to infinity, for a density made of true states."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..errors import SettingsError
from .sampling.panels import log_widths, subdivide

Function = Callable[[Floats], Floats]

_DEGREE = 24
_POINTS = chebyshev.chebpts2(_DEGREE + 1)  # with both ends, so that no jump hides beside one
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE)).T
_WEIGHTS = _TO_SERIES @ chebyshev.chebval(1, chebyshev.chebint(np.eye(_DEGREE + 1), lbnd=-1)) / 2
_WIDEST = 0.25  # in ln r
_TOLERANCE = 1e-14  # of a piece's error, relative to ∫|integrand|
_MOST_PIECES = 5000


@dataclass(frozen=True)
class Integral:
    value: float
    error: float
    size: float  # ∫|integrand|


def _diverges(name: str, where: str, cure: str) -> SettingsError:
    return SettingsError(f"{name}: the integral diverges {where}. {cure}.")


def _inside(per_log: Function, edge: float, name: str) -> tuple[float, float]:
    """The part below `edge` and its error. The integrand is a power of r there."""
    values = per_log(edge * np.exp([0.0, -4.0, -8.0]))
    if np.any(values == 0) or np.ptp(np.sign(values)):
        return 0.0, float(np.abs(values).max())
    near, nearer = np.log(values[:-1] / values[1:]) / 4
    if min(near, nearer) < 1e-9:
        rate = f"at the origin, where its integrand goes as r^{nearer - 1:.3g}"
        raise _diverges(name, rate, "Use a higher power, or a finite nucleus")
    return float(values[0] / near), 10 * float(abs(values[0] / near - values[0] / nearer))


def integrate(density: Function, factor: Function, edges: Sequence[Floats], name: str) -> Integral:
    """`edges` are those of each state. `name` is what a refusal calls the factor."""

    def per_log(r: Floats) -> Floats:
        values = density(r.ravel()).reshape(r.shape) * r
        alive = np.abs(values) > 1e-280  # beyond, a factor that grows could overflow
        values[alive] *= factor(r[alive])
        return np.where(alive, values, 0.0)

    def pieces(left: Floats, right: Floats) -> Floats:
        widths = log_widths(left, right)
        values = per_log(left[:, None] * np.exp(widths[:, None] * (_POINTS + 1) / 2))
        misses = np.abs(values @ _TO_SERIES[:, -3:]).max(axis=1)
        return np.array([values @ _WEIGHTS, misses, np.abs(values) @ _WEIGHTS]) * widths

    cuts = np.unique(np.concatenate(edges))
    cuts = cuts[cuts <= min(each[-1] for each in edges)]
    inside, inside_error = _inside(per_log, cuts[0], name)
    if cuts.size < 2:  # the states do not meet
        return Integral(0.0, 0.0, 0.0)
    cuts = subdivide(cuts, log_widths(cuts[:-1], cuts[1:]) / _WIDEST)
    left, right = cuts[:-1], cuts[1:]
    parts = pieces(left, right)
    alive = np.flatnonzero(parts[2])
    if alive.size and parts[2, alive[-1]] > 1e-9 * parts[2].sum():
        # Either the factor ends there, or the states have underflowed before the integrand has.
        beyond = np.minimum(right[alive[-1:]], cuts[-1]) * 1.001
        if abs(density(beyond)[0] * beyond[0]) <= 1e-280:
            raise _diverges(name, "far away", "Use an operator that grows more slowly")
    most = left.size + _MOST_PIECES
    while left.size < most:
        misses = np.where(right > left * (1 + 1e-14), parts[1], 0)
        is_rough = misses > max(_TOLERANCE * parts[2].sum(), 1e-3 * misses.max())
        if not is_rough.any():
            break
        middle = np.sqrt(left[is_rough] * right[is_rough])
        halves = np.r_[left[is_rough], middle], np.r_[middle, right[is_rough]]
        left, right = np.r_[left[~is_rough], halves[0]], np.r_[right[~is_rough], halves[1]]
        parts = np.hstack([parts[:, ~is_rough], pieces(*halves)])
    value, error, size = parts.sum(axis=1)
    if error > 1e-6 * size and right[parts[1].argmax()] < left[parts[1].argmax()] * (1 + 1e-9):
        raise _diverges(name, f"at r = {left[parts[1].argmax()]:.6g}", "Soften the operator there")
    return Integral(float(value + inside), float(error + inside_error), float(size + abs(inside)))
