"""One point of a sweep, and the rate at which the errors of a sweep fall."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..cache import clear_cache
from ..forms.discretisation import complete, integrate
from ..reference.true_states import reference_levels, require
from ..result import Result
from ..settings import Method, Problem
from ..solver import solve
from ..solving.given_method import solve_levels

NOISE = 1e-11  # below this, rounding and the reference's own error set the slope
ROUNDING_FLOOR = 1e-16  # errors are drawn no lower: a logarithmic axis has no zero
_ROUNDING = 1e-12  # about the error of the true levels, so a smaller error is not fitted
_AGREE = 0.05  # slopes that differ by less than this share count as one
_LEAST_SLOPES = 3  # two can agree by chance, on either side of a bend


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
    """Solve once, and keep only what a sweep needs.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels to find.

    Returns
    -------
    Point
        With relative `errors` by true level, counted from 0, their `worst_error`, the numbers of
        `spurious` and `unresolved` levels and of `unknowns`, and the `widest_cell` in bohr.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import measure
    >>> methods = Method(n=100, stabilization="none"), Method(n=100)
    >>> [measure(Problem(Z=92, kappa=1), method, 2).spurious for method in methods]
    [1, 0]
    """
    return Point.of(solve(problem, method, levels=levels))


def measure_timed(problem: Problem, method: Method, levels: int) -> Point:
    """As `measure`, with the processor time of an uncached solve in `seconds`.

    The true levels are found beforehand, and are not in that time.

    Parameters
    ----------
    problem : Problem
    method : Method
    levels : int

    Returns
    -------
    Point

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies.convergence import measure_timed
    >>> measure_timed(Problem(Z=92, kappa=1), Method(n=100), 2).seconds < 60
    True
    """
    method = complete(problem, method, levels)
    clear_cache(integrate, solve_levels)
    start = time.process_time()
    result = solve(problem, method, levels=levels)
    return Point.of(result, time.process_time() - start)


@dataclass(frozen=True)
class Trend:
    """What the errors of one level say, read from the coarsest solve to the finest."""

    rate: float | None  # p in |error| ∝ x^p, fitted to the last points that share a slope
    fitted: int  # how many points those are
    last_slope: float | None  # between the last two points above rounding, if they share a sign
    sign_changes: tuple[tuple[float, float], ...]  # pairs of neighbouring x


def fitted_rate(x: Sequence[float], errors: Sequence[float]) -> float | None:
    """Fit p in error ∝ x^p by least squares, as the paper does for its Table 6.

    Every point counts, so the fit means little across a bend: `trend` chooses the points first.

    Parameters
    ----------
    x, errors : sequence of float
        Positive, and of one length. Errors of 1e-12 or less are left out as rounding.

    Returns
    -------
    float or None
        None if fewer than three points are left.

    Examples
    --------
    >>> from dirac_core.studies.convergence import fitted_rate
    >>> round(fitted_rate([100, 200, 400], [16e-6, 4e-6, 1e-6]), 6)
    -2.0
    """
    kept = np.log([(at, error) for at, error in zip(x, errors, strict=True) if error > _ROUNDING])
    return float(np.polyfit(kept[:, 0], kept[:, 1], 1)[0]) if len(kept) >= 3 else None


def trend(x: Sequence[float], errors: Sequence[float]) -> Trend:
    """Fit the rate of convergence to the finest points that share a slope.

    Parameters
    ----------
    x : sequence of float
        The setting, such as n, from the coarsest solve to the finest.
    errors : sequence of float
        Relative errors with their signs: a fit across a change of sign would mean nothing.

    Returns
    -------
    Trend
        Its `rate` is None unless the last three slopes or more agree within 5%.

    Examples
    --------
    >>> from dirac_core.studies import trend
    >>> found = trend([1, 2, 4, 8, 16], [-3, 1 / 4, 1 / 16, 1 / 64, 1 / 256])
    >>> round(found.rate, 6), found.sign_changes
    (-2.0, ((1, 2),))
    """
    points = [(at, error) for at, error in zip(x, errors, strict=True) if abs(error) > NOISE]
    flips = [i for i, (a, b) in enumerate(pairwise(points), start=1) if a[1] * b[1] < 0]
    changes = tuple((points[i - 1][0], points[i][0]) for i in flips)
    logs = np.log(np.abs(points[flips[-1] if flips else 0 :])).reshape(-1, 2)
    if len(logs) < 2 or not np.diff(logs[:, 0]).all():
        return Trend(None, 0, None, changes)
    slopes = np.diff(logs[:, 1]) / np.diff(logs[:, 0])
    spread = _AGREE * max(abs(slopes[-1]), 1)
    shared = max(k for k in range(1, slopes.size + 1) if np.ptp(slopes[-k:]) <= spread)
    if shared < _LEAST_SLOPES:
        return Trend(None, 0, float(slopes[-1]), changes)
    steady_x, steady_errors = np.abs(points[-shared - 1 :]).T
    return Trend(fitted_rate(steady_x, steady_errors), shared + 1, float(slopes[-1]), changes)
