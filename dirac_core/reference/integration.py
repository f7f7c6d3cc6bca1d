"""∫ density·factor dr from 0 to infinity, for a density made of true states."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..errors import SettingsError
from ..numerics.chebyshev import chebyshev_radii, halve_until_resolved, last_terms, to_series
from ..numerics.quadrature import NARROWEST, log_distance, log_widths, subdivide

Function = Callable[[Floats], Floats]

_DEGREE = 24  # high, since a product of two states bends twice as fast as either
_WEIGHTS = to_series(_DEGREE) @ chebyshev.chebint(np.eye(_DEGREE + 1), lbnd=-1).sum(axis=0) / 2
_WIDEST = 0.25  # in ln r: the samples then lie within 2% of r, the narrowest feature promised
_TOLERANCE = 1e-14  # of a piece's error, relative to ∫|integrand|
_MOST_HALVINGS = 5000  # a jump takes about 45
_UNDERFLOW = 1e-280  # a density below this is taken as 0: a factor that grows could overflow there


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
        alive = np.abs(values) > _UNDERFLOW
        values[alive] *= factor(r[alive])
        return np.where(alive, values, 0.0)

    def pieces(left: Floats, right: Floats) -> Floats:
        values = per_log(chebyshev_radii(left, right, _DEGREE))
        parts = values @ _WEIGHTS, last_terms(values @ to_series(_DEGREE)), abs(values) @ _WEIGHTS
        return np.array(parts) * log_distance(left, right)

    def excess(widths: Floats, parts: Floats) -> Floats:
        return parts[1] * (widths > NARROWEST) / (_TOLERANCE * parts[2].sum() or 1.0)

    cuts = np.unique(np.concatenate(edges))
    cuts = cuts[cuts <= min(each[-1] for each in edges)]
    inside, inside_error = _inside(per_log, cuts[0], name)
    if cuts.size < 2:  # the states do not meet
        return Integral(0.0, 0.0, 0.0)
    cuts = subdivide(cuts, log_widths(cuts) / _WIDEST)
    parts = pieces(cuts[:-1], cuts[1:])
    alive = np.flatnonzero(parts[2])
    if alive.size and parts[2, alive[-1]] > 1e-9 * parts[2].sum():
        # Either the factor ends there, or the states have underflowed before the integrand has.
        beyond = cuts[alive[-1:] + 1] * 1.001
        if abs(density(beyond)[0] * beyond[0]) <= _UNDERFLOW:
            raise _diverges(name, "far away", "Use an operator that grows more slowly")
    cuts, parts = halve_until_resolved(cuts, pieces, excess, _MOST_HALVINGS, measured=parts)
    (value, error, size), worst = parts.sum(axis=1), parts[1].argmax()
    if error > 1e-6 * size and log_widths(cuts)[worst] < 1e-9:  # no halving has lessened it
        raise _diverges(name, f"at r = {cuts[worst]:.6g}", "Soften the operator there")
    return Integral(float(value + inside), float(error + inside_error), float(size + abs(inside)))
