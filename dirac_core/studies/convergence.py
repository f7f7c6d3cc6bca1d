"""One point of a sweep, and the rate fitted through many."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..cache import clear_cache
from ..forms.discretisation import complete, integrate
from ..result import Result
from ..settings import Method, Problem
from ..solver import solve
from ..solving.given_method import solve_levels
from ..truth.reference import reference_levels, require

ROUNDING_FLOOR = 1e-16  # errors are drawn no lower: a logarithmic axis has no zero
_NOISE = 1e-12


@dataclass(frozen=True)
class Point:
    """What a sweep keeps of one solve."""

    method: Method
    unknowns: int
    widest_cell: float
    errors: dict[int, float]  # relative, by true level
    worst_error: float  # 1 if a level is missing altogether
    spurious: int
    unresolved: int
    seconds: float | None = None
    too_low: frozenset[int] = frozenset()  # the true levels that came out below their value

    @classmethod
    def of(cls, result: Result, seconds: float | None = None) -> "Point":
        errors = {index: max(error, ROUNDING_FLOOR) for index, error in result.errors.items()}
        return cls(
            result.method,
            result.unknowns,
            float(np.diff(result.nodes).max()),
            errors,
            max(errors.get(index, 1.0) for index in range(result.levels)),
            len(result.spurious),
            len(result.positions("unresolved")),
            seconds,
            frozenset(
                judgement.true_index
                for energy, judgement in zip(result.energies, result.judgements, strict=True)
                if judgement.true_index is not None
                and energy < result.truth[judgement.true_index].energy
            ),
        )


def bound_levels(problem: Problem, most: int) -> int:
    """How many levels there are, up to `most`. A problem with none is refused."""
    found = reference_levels(problem, most)
    require(found, 1)
    return min(found.energies.size, most)


def measure(problem: Problem, method: Method, levels: int) -> Point:
    return Point.of(solve(problem, method, levels=levels))


def measure_timed(problem: Problem, method: Method, levels: int) -> Point:
    """With the processor time of an uncached solve. The reference is ready beforehand."""
    method = complete(problem, method, levels)
    clear_cache(integrate, solve_levels)
    start = time.process_time()
    result = solve(problem, method, levels=levels)
    return Point.of(result, time.process_time() - start)


def fitted_rate(x: Sequence[float], errors: Sequence[float]) -> float | None:
    """p in error ∝ x^p by least squares, or None with under three points above rounding."""
    points = np.log([(at, error) for at, error in zip(x, errors, strict=True) if error > _NOISE])
    return float(np.polyfit(points[:, 0], points[:, 1], 1)[0]) if len(points) >= 3 else None
