"""The warnings of a result from a given method. Each names a cause and a cure."""

from collections.abc import Iterator

import numpy as np

from ..basis.origin_power import WithPower
from ..forms.discretisation import box_for, usual_eps, weak_form
from ..potentials.tables import Tabulated
from ..reference.sampling.panels import undeclared
from ..reference.true_states import reference_levels
from ..result import Result
from ..settings import Problem
from ..settings.problem import MOST_BREAKPOINTS
from .table_error import table_errors

_MOST_NAMED = 6  # radii in one warning
_SQUEEZE_E_FOLDS = 5.0  # a level that decays less than this inside the box feels the wall
_LARGE_ERROR = 1e-3  # relative: from here on, the error of a genuine level brings a warning
_HARMLESS = 1e-10  # errors below this show that an undeclared jump lies beyond the levels
_STRONG_SINGULARITY = 0.5  # γ below this, which for |κ| = 1 is Z above 118


def _undeclared_breaks(problem: Problem, levels: int) -> tuple[float, ...]:
    """Jumps and kinks that the true levels found, and the clouds know nothing of."""
    if not problem.functions:
        return ()
    return undeclared(problem, reference_levels(problem, levels).mesh.panels)


def with_found_breaks(problem: Problem, levels: int) -> Problem:
    """The problem with those declared too, unless they are too many to give each a node."""
    found = _undeclared_breaks(problem, levels)
    if not found or len(found) + len(problem.breakpoints) > MOST_BREAKPOINTS:
        return problem
    return problem.replace(breakpoints=(*problem.breakpoints, *found))


def _hidden_breaks(problem: Problem, levels: int) -> Iterator[str]:
    # A table declares its jumps. Any other kink in it comes of its spacing or its digits, of which
    # it warns by itself.
    if all(type(function) is Tabulated for function in problem.functions.values()):
        return
    if found := _undeclared_breaks(problem, levels):
        named = ", ".join(f"{r:.12g}" for r in found[:_MOST_NAMED])
        more = f" and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
        yield (
            f"The potential has a jump or a kink near r = {named}{more}, in bohr, which costs "
            "accuracy. Give the exact radii as breakpoints, or use true_levels."
        )


def _is_singular(result: Result) -> bool:
    is_enriched = isinstance(result.expansion.basis, WithPower)
    return result.problem.origin_power < _STRONG_SINGULARITY and not is_enriched


def _origin(result: Result) -> Iterator[str]:
    problem = result.problem
    if _is_singular(result):
        yield (
            f"At a point nucleus with Z = {problem.origin_charges[0]:.6g}, F starts as "
            f"r^{problem.origin_power:.2f}, a singularity that the basis resolves poorly. Use a "
            "finite nucleus (nucleus = uniform), lower eps, or use stabilization = full, which "
            "builds that power of r into the clouds."
        )


def _accuracy_cure(result: Result) -> str:
    problem, method = result.problem, result.method
    is_light = 0 < problem.coupling < 0.3
    cures = [f"Raise n from {method.n}"]
    if not problem.is_bare and method.nodes != "adaptive":
        cures = ["Use nodes = adaptive", f"raise n from {method.n}"]
    if method.r_min > 0:
        cures.append("set r_min = 0")
    if (method.eps or 0) > 100 * usual_eps(problem):
        cures.append("lower eps")
    if (method.r_max or 0) > 20 * box_for(problem, result.levels):
        cures.append("lower r_max")
    if method.enrichment not in ("2s", "polynomial") and "enrichment" not in method.ignored:
        cures.append("use enrichment = polynomial")
    if method.has_tau and method.tau_scale > 1:
        cures.append("lower tau_scale")
    elif method.has_tau and method.stabilization != "scaled" and is_light:
        cures.append("use stabilization = scaled, as the paper's τ is too large when Zα is small")
    return ", or ".join(cures) + "."


def _resolution(result: Result) -> Iterator[str]:
    problem, r_max = result.problem, result.nodes[-1]
    unresolved = len(result.positions("unresolved"))
    missing = result.levels - len(result.positions("genuine", "unresolved"))
    worst = max(result.errors.values(), default=0.0)
    if r_max < box_for(problem, result.levels, _SQUEEZE_E_FOLDS):
        yield (
            f"The box is too small: r_max = {r_max:g} squeezes the higher levels. Raise r_max to "
            f"{box_for(problem, result.levels):g}, leave it on auto, or ask for fewer levels."
        )
    elif unresolved:
        yield (
            f"{unresolved} of the levels cannot be matched to a true state: they are poorly "
            f"resolved, or mixed with a spurious level. To resolve them: {_accuracy_cure(result)}"
        )
    elif worst > _LARGE_ERROR and not _is_singular(result):  # more nodes would not help there
        yield f"Genuine levels are off by up to {worst:.2%}. {_accuracy_cure(result)}"
    if missing > 0:
        yield f"The discretisation gives {missing} levels fewer than asked for. Raise n."


def _stabilization(result: Result) -> Iterator[str]:
    method = result.method
    if result.spurious.size and method.has_tau and method.tau_scale >= 1:
        yield (
            "This rule for τ does not suit this basis: spurious levels remain. Use stabilization "
            "= full, which provably adds no spurious level."
        )
    if count := np.count_nonzero(result.eigenvalues.imag):
        yield (
            f"{count} eigenvalues are complex, and their real parts are given: the Petrov-Galerkin "
            "term is too strong for these nodes. Lower tau_scale, or raise n."
        )


def accuracy_warnings(result: Result) -> tuple[str, ...]:
    problem, method, levels = result.problem, result.method, result.levels
    is_exact = len(result.errors) >= levels and max(result.errors.values()) < _HARMLESS
    return (
        *_origin(result),
        *weak_form(problem, method).warnings(method, has_spurious=bool(result.spurious.size)),
        *(() if is_exact else _hidden_breaks(problem, levels)),
        *table_errors(problem, result.truth[:levels]).warnings,
        *_resolution(result),
        *_stabilization(result),
    )
