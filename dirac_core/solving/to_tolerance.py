"""Pick an hp-CPG discretisation, and refine it until it meets a tolerance by its own estimate."""

import dataclasses
import math

import numpy as np

from ..arrays import Floats
from ..basis.nodes import NODE_MAPS
from ..cache import cached
from ..eigen.polish import inverse_iteration
from ..forms.discretisation import box_for, complete, weak_form
from ..judging.verdicts import SPURIOUS
from ..result import Result
from ..settings import SETTINGS, Method, Problem
from .given_method import solve_levels

HIGH_ACCURACY = Method(order=4, nodes="log-sqrt", stabilization="scaled")

_CHECK_FACTOR = 1.3  # the check's nodes are this much closer
_EPS_FACTOR = 30.0  # and its first cell this much smaller
_SAFETY = 2.0  # the check has an error of its own
_RATE = 8.0  # errors fall at least as n to this power
_ROUNDING = 5e-14  # no estimate is trusted below this
_WIDEST_SPACING = 0.16  # much wider, and every cloud would reach back to the origin
_MOST_CELLS = 6000
_MOST_ROUNDS = 6
_LEAST_EPS = 1.01 * _EPS_FACTOR * SETTINGS["eps"].limits[0]


def _method(problem: Problem, levels: int, spacing: float, eps: float, e_folds: float) -> Method:
    """`spacing` is the step from node to node in the stretched coordinate."""
    r_max = box_for(problem, levels, e_folds)
    low, high = NODE_MAPS["log-sqrt"].forward(np.array([eps, r_max + eps]) / problem.bohr_radius)
    n = int(np.clip(math.ceil((high - low) / spacing), levels + 50, _MOST_CELLS))
    return complete(
        problem, HIGH_ACCURACY.replace(n=n, eps=float(f"{eps:.2g}"), r_max=r_max), levels
    )


def _first_eps(problem: Problem, tol: float) -> float:
    """Small enough that the first, linear cell costs less than `tol`: its error goes as ε^2γ."""
    eps = problem.bohr_radius * min(tol ** (1 / max(2 * problem.gamma, 0.1)), 0.01)
    return max(eps, 0.01 * problem.rms_radius if problem.is_finite else _LEAST_EPS)


def _estimate(result: Result, check: Method) -> Floats:
    """Relative errors, from how far each level moves on a finer discretisation."""
    pencil = weak_form(result.problem, check).pencil(check)
    start = np.random.default_rng(0).standard_normal(pencil.size)
    finer = np.array([inverse_iteration(pencil, e, start, steps=3)[0] for e in result.energies])
    # As γ → 0 a smaller first cell removes only a sliver of the error that the origin causes.
    problem = result.problem
    seen = 1.0 if problem.is_finite else 1 - _EPS_FACTOR ** (-2 * problem.gamma)
    return np.maximum(_SAFETY / seen * np.abs(result.energies / finer - 1), _ROUNDING)


@cached
def solve_to_tolerance(problem: Problem, levels: int, tol: float) -> Result:
    aim = max(tol, _ROUNDING)
    spacing = min(0.125 * (aim / 1e-10) ** (1 / 9), _WIDEST_SPACING)
    eps, e_folds = _first_eps(problem, aim), 4 - math.log(aim) / 2
    best: tuple[tuple[int, float], Result, Floats] | None = None
    for _ in range(_MOST_ROUNDS):
        result = solve_levels(problem, _method(problem, levels, spacing, eps, e_folds), levels)
        # The check changes all three sources of error: the spacing, the first cell and the box.
        check = _method(problem, levels, spacing / _CHECK_FACTOR, eps / _EPS_FACTOR, e_folds + 2)
        estimates = _estimate(result, check)
        standing = (len(result.positions("unresolved", *SPURIOUS)), float(estimates.max()))
        stalled = best is not None and standing[0] == 0 and standing > (0, 0.8 * best[0][1])
        if best is None or standing < best[0]:
            best = standing, result, estimates
        if standing <= (0, aim) or stalled or check.n == _MOST_CELLS:
            break
        spacing /= float(np.clip(1.1 * (standing[1] / aim) ** (1 / _RATE), 1.2, 2.0))
        eps = max(eps / _EPS_FACTOR, _LEAST_EPS)

    assert best is not None
    (doubtful, worst), result, estimates = best
    warnings = result.warnings
    if worst > tol or doubtful:
        warnings += (
            f"tol = {tol:g} was not met: refinement stopped at n = {result.method.n} with an "
            f"estimated error of {worst:.1e} and {doubtful} levels that are not genuine. "
            "Raise tol, ask for fewer levels, or use a smooth, finite nucleus.",
        )
    return dataclasses.replace(result, warnings=warnings, error_estimates=estimates)
