"""Warnings: each names a cause and a cure."""

from collections.abc import Iterator

import numpy as np

from ..forms.discretisation import box_for, usual_eps
from ..result import Result

_SQUEEZE_E_FOLDS = 5.0  # a level that decays less than this inside the box feels the wall
_LARGE_ERROR = 1e-3
_STRONG_SINGULARITY = 0.5  # γ below this, which for |κ| = 1 is Z above 118


def _is_singular(result: Result) -> bool:
    return not result.problem.is_finite and result.problem.gamma < _STRONG_SINGULARITY


def _origin(result: Result) -> Iterator[str]:
    problem, method = result.problem, result.method
    if _is_singular(result):
        yield (
            f"At a point nucleus with Z = {problem.Z}, F starts as r^{problem.gamma:.2f}, which "
            "nodes resolve poorly. Use a finite nucleus (nucleus = uniform), or lower eps."
        )
    if method.basis != "dkb":
        return
    if not problem.is_finite and abs(problem.kappa) == 1:
        yield (
            "Dual kinetic balance assumes F and G start as whole powers of r, which fails at a "
            "point nucleus with |kappa| = 1. Use a finite nucleus, or basis = clouds."
        )
    elif result.spurious.size:
        yield (
            "Dual kinetic balance has let a spurious level in: it loses its grip in cells much "
            "narrower than the Compton wavelength. Try another order, or basis = clouds."
        )


def _accuracy_cure(result: Result) -> str:
    problem, method = result.problem, result.method
    cures = [f"Raise n from {method.n}"]
    if method.r_min > 0:
        cures.append("set r_min = 0")
    if (method.eps or 0) > 100 * usual_eps(problem):
        cures.append("lower eps")
    if (method.r_max or 0) > 20 * box_for(problem, result.levels):
        cures.append("lower r_max")
    if method.enrichment not in ("2s", "polynomial") and method.basis == "clouds":
        cures.append("use enrichment = polynomial")
    if not method.is_galerkin and method.tau_scale > 1:
        cures.append("lower tau_scale")
    elif not method.is_galerkin and method.stabilization != "scaled" and problem.coupling < 0.3:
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
            f"resolved, or mixed with a spurious level. {_accuracy_cure(result)}"
        )
    elif worst > _LARGE_ERROR and not _is_singular(result):  # more nodes would not help there
        yield f"Genuine levels are off by up to {worst:.2%}. {_accuracy_cure(result)}"
    if missing > 0:
        yield f"The matrices hold {missing} levels fewer than asked for. Raise n."


def _stabilization(result: Result) -> Iterator[str]:
    method = result.method
    if result.spurious.size and not method.is_galerkin and method.tau_scale >= 1:
        is_scaled = method.stabilization == "scaled"
        cure = "Raise n or tau_scale" if is_scaled else "Use stabilization = scaled"
        yield f"This rule for τ does not suit this basis: spurious levels remain. {cure}."
    if count := np.count_nonzero(result.eigenvalues.imag):
        yield (
            f"{count} eigenvalues are complex, and their real parts are given: the Petrov-Galerkin "
            "term is too strong for these nodes. Lower tau_scale, or raise n."
        )


def diagnose(result: Result) -> tuple[str, ...]:
    return (*_origin(result), *_resolution(result), *_stabilization(result))
