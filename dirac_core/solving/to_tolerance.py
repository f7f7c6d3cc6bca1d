"""Pick an hp-CPG discretisation, and refine it until it meets a tolerance by its own estimate."""

import dataclasses
import math

import numpy as np

from ..arrays import Floats
from ..cache import cached
from ..forms.discretisation import box_for, complete, weak_form
from ..forms.placement import cells_for_breaks, stretched_length
from ..judging.verdicts import SPURIOUS
from ..numerics.pencil import inverse_iteration
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import reference_levels
from ..result import Result
from ..settings import SETTINGS, Method, Problem
from .accuracy_warnings import with_found_breaks
from .given_method import solve_levels
from .table_error import table_errors

HIGH_ACCURACY = Method(order=4, nodes="log-sqrt", stabilization="full")

_CHECK_FACTOR = 1.3  # the check's nodes are this much closer
_EPS_FACTOR = 30.0  # and its first cell this much smaller
_ENRICHED_EPS_FACTOR = 3.0  # which does as much where the clouds carry r^γ, and costs less rounding
_SAFETY = 2.0  # the check has an error of its own
_RATE = 8.0  # errors fall at least as n to this power
_ROUNDING = 5e-14  # no estimate is trusted below this
_WIDEST_SPACING = 0.16  # much wider, and every cloud would reach back to the origin
_WIDEST_BESIDE_BREAKS = 0.14  # breakpoints take cells from the rest
_FAINT = 1e-4  # of the largest F
_MOST_CELLS = 6000  # this and the next bound the time spent on a tolerance that is out of reach
_MOST_ROUNDS = 6
_LEAST_EPS = 1.01 * _EPS_FACTOR * SETTINGS["eps"].limits[0]


def _is_enriched(problem: Problem) -> bool:
    """Whether the clouds carry the power r^γ, which leaves small first cells nothing to do."""
    return problem.origin_power < 1 and not problem.has_hard_core


def _first_cell_power(problem: Problem) -> float:
    """The error that the first, linear cell causes goes as ε to this power."""
    return 2 * problem.origin_power + (3 if _is_enriched(problem) else 0)


def _eps_factor(problem: Problem) -> float:
    return _ENRICHED_EPS_FACTOR if _is_enriched(problem) else _EPS_FACTOR


def _method(problem: Problem, levels: int, spacing: float, eps: float, e_folds: float) -> Method:
    """`spacing` is the step from node to node in the stretched coordinate."""
    method = HIGH_ACCURACY.replace(
        nodes="log-sqrt" if problem.is_bare else "adaptive",
        # A hard core voids the proof, and with it the reason to square so large a potential.
        stabilization="scaled" if problem.has_hard_core else "full",
        eps=float(f"{eps:.2g}"),
        r_max=box_for(problem, levels, e_folds),
    )
    n = math.ceil(stretched_length(problem, method) / spacing)
    n = min(max(n, levels + 50, cells_for_breaks(problem, method)), _MOST_CELLS)
    return complete(problem, method.replace(n=n), levels)


def _first_eps(problem: Problem, tol: float) -> float:
    """Small enough that the first, linear cell costs less than `tol`."""
    # For a large γ the energy would bear a wide first cell, but a tight `tol` is for F and G too.
    widest = 0.01 if _is_enriched(problem) else min(1e6 * tol, 0.01)
    eps = problem.bohr_radius * min(tol ** (1 / _first_cell_power(problem)), widest)
    is_rounded = problem.is_finite and not any(problem.origin_charges)
    least = 0.01 * min(problem.rms_radius, problem.bohr_radius) if is_rounded else _LEAST_EPS
    return min(max(eps, least), SETTINGS["eps"].limits[1])


def _estimate(result: Result, check: Method) -> Floats:
    """Relative errors, from how far each level moves on a finer discretisation."""
    problem, form = result.problem, weak_form(result.problem, check)
    pencil = form.pencil(check)
    start = np.random.default_rng(0).standard_normal(pencil.size)
    pairs = [inverse_iteration(pencil, energy, start, steps=3) for energy in result.energies]
    values, vectors = map(np.array, zip(*pairs, strict=True))
    finer = form.energies(values, (vectors * pencil.scale).T).real
    estimates = np.maximum(_SAFETY * np.abs(result.energies / finer - 1), _ROUNDING)
    if not problem.has_exact_levels:
        # Both sets of nodes can miss the same feature of a potential, which the elements follow.
        true = reference_levels(problem, result.levels)
        for i, k in enumerate(judgement.true_index for judgement in result.judgements):
            if k is not None:
                distance = abs(result.energies[i] - true.energies[k]) + true.errors[k]
                estimates[i] = max(estimates[i], 1.1 * distance / abs(true.energies[k]))
    return estimates


def _table_errors_by_position(result: Result) -> Floats:
    """What tables leave open in each level. No refinement lessens it, so `tol` leaves it out."""
    errors = table_errors(result.problem, result.truth[: result.levels]).errors
    # A level that matches none of those asked for takes the worst.
    indices = (judgement.true_index for judgement in result.judgements)
    return np.array([errors.max() if k is None or k >= errors.size else errors[k] for k in indices])


def _tail_ends(result: Result) -> Floats:
    """Past its last turning point a state only shrinks. Where it stops doing so, all that is left
    is the faint zigzag that the nodes' own error feeds, which would swamp a high power of r."""
    potential, nodes = SampledPotential.of(result.problem), result.nodes
    nodes = nodes[min(np.searchsorted(nodes, result.problem.bohr_radius / 10), nodes.size // 2) :]
    F = result.expansion.components(result.coefficients, nodes[:-1])[0]
    ends = np.full(result.energies.size, nodes[-1])
    for i in result.positions("genuine"):
        before, after = F[:-1, i], F[1:, i]
        is_noise = (before * after <= 0) | (np.abs(after) >= np.abs(before))
        is_noise &= np.abs(before) < _FAINT * np.abs(F[:, i]).max()
        is_noise &= nodes[:-2] > potential.last_turn(result.energies[i])
        if is_noise.any():
            ends[i] = nodes[is_noise.argmax()]
    return ends


@cached
def solve_to_tolerance(problem: Problem, levels: int, tol: float) -> Result:
    problem, aim = with_found_breaks(problem, levels), max(tol, _ROUNDING)
    widest = _WIDEST_SPACING if problem.is_bare else _WIDEST_BESIDE_BREAKS
    spacing = min(0.125 * (aim / 1e-10) ** (1 / 9), widest)
    eps, e_folds = _first_eps(problem, aim), 4 - math.log(aim) / 2
    shrink = _eps_factor(problem)
    best: tuple[tuple[int, float], Result, Floats] | None = None
    # Errors fall unevenly while the nodes are still finding a narrow feature.
    patience = 1 if problem.is_bare else 3
    for _ in range(_MOST_ROUNDS + patience - 1):
        result = solve_levels(problem, _method(problem, levels, spacing, eps, e_folds), levels)
        # The check changes all three sources of error: the spacing, the first cell and the box.
        check = _method(problem, levels, spacing / _CHECK_FACTOR, eps / shrink, e_folds + 2)
        estimates = _estimate(result, check)
        standing = (len(result.positions("unresolved", *SPURIOUS)), float(estimates.max()))
        stalled = best is not None and standing[0] == 0 and standing > (0, 0.8 * best[0][1])
        patience -= stalled
        if best is None or standing < best[0]:
            best = standing, result, estimates
        if standing <= (0, aim) or not patience or check.n == _MOST_CELLS:
            break
        spacing /= float(np.clip(1.1 * (standing[1] / aim) ** (1 / _RATE), 1.2, 2.0))
        eps, e_folds = max(eps / shrink, _LEAST_EPS), e_folds + 1

    assert best is not None
    (not_genuine, worst), result, estimates = best
    warnings, of_tables = result.warnings, _table_errors_by_position(result)
    # Rounded rows are rough, which stalls refinement; but they leave more open themselves.
    if not_genuine or np.any(estimates > np.maximum(tol, of_tables)):
        strays = f" and {not_genuine} levels that are not genuine" if not_genuine else ""
        warnings += (
            f"tol = {tol:g} was not met: refinement stopped at n = {result.method.n} with an "
            f"estimated error of {worst:.1e}{strays}. Raise tol, ask for fewer levels, or use "
            "true_levels.",
        )
    estimates = estimates + of_tables
    return dataclasses.replace(
        result, warnings=warnings, error_estimates=estimates, tail_ends=_tail_ends(result)
    )
