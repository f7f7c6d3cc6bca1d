"""Radial integrals between computed states."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats
from .basis.quadrature import gauss_rule
from .errors import SettingsError
from .result import Result


def _leading_power(result: Result) -> float:
    problem = result.problem
    return abs(problem.kappa) if problem.is_finite else problem.gamma


def radial_integral(
    a: Result, i: int | str, b: Result, j: int | str, power: float | Callable[[Floats], Floats] = 0
) -> float:
    """∫ (F_a·F_b + G_a·G_b)·r^power dr between level i of `a` and level j of `b`.

    A level is its place in `energies` or its name, such as "2p3/2". The results may differ in κ,
    nodes or anything else. `power` may also be a function of r.
    """
    # Near r = 0 the computed functions are linear, whatever the true ones do, so powers below −3
    # cannot be trusted even where the true integral exists.
    divergent = -1 - _leading_power(a) - _leading_power(b)
    if not callable(power) and not (divergent < power and -3 <= power <= 20):
        raise SettingsError(
            f"power = {power}: the integral diverges at the origin, or is beyond what the nodes "
            f"resolve. Use a power from -3 to 20 that is above {divergent:.3g}."
        )
    cuts = np.concatenate([np.r_[side.nodes, side.expansion.basis.kinks()] for side in (a, b)])
    r, weights = (array.ravel() for array in gauss_rule(np.unique(np.maximum(cuts, 0)), 7))
    (F_a, G_a), (F_b, G_b) = (
        result.wavefunction(result.index(level) if isinstance(level, str) else level, r)
        for result, level in ((a, i), (b, j))
    )
    factor = power(r) if callable(power) else r**power
    return float(weights @ ((F_a * F_b + G_a * G_b) * factor))
