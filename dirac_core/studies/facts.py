"""Single numbers about a solve. Lessons ask about them, and state their claims in them."""

from collections.abc import Callable

import numpy as np

from ..judging.verdicts import SPURIOUS
from ..result import Result
from ..settings import Method, Problem
from ..solver import solve
from ..truth.reference import mirror_energy
from .shapes import basis_window


def _worst_error(result: Result) -> float:
    return max(result.errors.values())


def _price(result: Result) -> float:
    plain = solve(result.problem, result.method.replace(stabilization="none"), levels=result.levels)
    return _worst_error(result) / _worst_error(plain)


def _cloud_sums(result: Result, derivative: bool) -> float:
    shapes = basis_window(result.problem, result.method, result.levels, 0)
    if derivative:
        return float(np.abs(shapes.slopes.sum(axis=0)).max() / np.abs(shapes.slopes).max())
    return float(shapes.values.sum(axis=0).max())


FACTS: dict[str, Callable[[Result], float]] = {
    "spurious": lambda result: result.spurious.size,
    "instilled": lambda result: len(result.positions("instilled")),
    "coincidence": lambda result: len(result.positions("coincidence")),
    "genuine": lambda result: result.genuine.size,
    "worst_error": _worst_error,
    "error_over_galerkin": _price,
    "gap": lambda result: 2 * result.problem.rest_energy,
    "lowest_energy": lambda result: result.energies[0],
    "percent_of_gap": lambda result: -50 * result.energies[0] / result.problem.rest_energy,
    "distance_to_mirror": lambda result: abs(
        result.energies[0] / (mirror_energy(result.problem) or np.inf) - 1
    ),
    "instilled_energy": lambda result: result.energies[result.positions("instilled")[0]],
    "spurious_sign_changes": lambda result: (
        result.judgements[result.positions(*SPURIOUS)[0]].sign_changes
    ),
    "largest_cloud_sum": lambda result: _cloud_sums(result, derivative=False),
    "largest_derivative_sum": lambda result: _cloud_sums(result, derivative=True),
}


def fact(problem: Problem, method: Method, levels: int, name: str) -> float:
    return float(FACTS[name](solve(problem, method, levels=levels)))
