"""Solve one given discretisation: matrices, eigenvalues, verdicts, warnings."""

import dataclasses

import numpy as np

from ..cache import cached
from ..errors import SettingsError
from ..forms.discretisation import weak_form
from ..judging.criteria import spacings
from ..judging.overlaps import compare
from ..judging.verdicts import SPURIOUS, judge
from ..reference.true_states import mirror_energy, true_states
from ..result import Result
from ..settings import Method, Problem
from .accuracy_warnings import accuracy_warnings

_NOT_BOUNDS = (
    "An eigenvalue θ, which should be an upper bound, lies below its true level. Rounding or "
    "inexact integrals have therefore spoiled the proof of stabilization = full, and no upper "
    "bounds are given. Raise eps, lower n or order, or give the potential's jumps as breakpoints."
)


@cached
def solve_levels(problem: Problem, method: Method, levels: int) -> Result:
    """`method` must be complete."""
    if method.n < levels + 3:
        raise SettingsError(
            f"n = {method.n} cells cannot hold levels = {levels}. Raise n well above "
            f"{levels + 3}, or ask for fewer levels."
        )
    truth, mirror = true_states(problem, levels), mirror_energy(problem)
    true_energies = np.array([state.energy for state in truth])
    form = weak_form(problem, method)
    guides = np.r_[mirror, true_energies] if mirror and method.is_galerkin else true_energies
    search = form.search(method, guides)
    # Near-degenerate levels leave no spacing, and the search needs room above the last one.
    step = max(spacings(true_energies)[levels - 1], 1e-6 * abs(true_energies[levels - 1]))
    top = true_energies[levels - 1] + step / 2
    ceiling = search.ceiling
    while True:
        if search.extend(top) >= levels or top > ceiling:
            values, vectors = search.found()
            values = form.energies(values, vectors)
            comparison = compare(form, values, vectors, truth, method)
            judgements = judge(values, comparison, true_energies, problem, method)
            counted = np.flatnonzero([entry.verdict not in SPURIOUS for entry in judgements])
            if counted.size >= levels or top > ceiling:
                break
        # A small box or coarse nodes push levels up, even past the top of the gap.
        top, step = search.reached + step, 2 * step

    end = counted[:levels][-1] + 1 if counted.size else values.size
    end += bool(values[end - 1].imag < 0)  # never split a conjugate pair
    bounds, doubts = form.upper_bounds(comparison.coefficients[:, :end]), []
    if bounds is not None and np.any(bounds[: len(truth)] < true_energies[: bounds.size]):
        bounds, doubts = None, [_NOT_BOUNDS]
    # On very coarse nodes, Rayleigh quotients can leave the order of their eigenvalues.
    order = np.argsort(values[:end].real, kind="stable")
    result = Result(
        problem,
        method,
        levels,
        values[order],
        tuple(judgements[i] for i in order),
        truth,
        form.expansion,
        comparison.coefficients.take(order, axis=1),
        upper_bounds=bounds,
    )
    return dataclasses.replace(result, warnings=(*doubts, *accuracy_warnings(result)))
