"""A second-order sum as one discretisation gives it, with the terms of its lowest levels.

With y the coefficients of O·ψ₀ and l its overlaps with the basis, the sum is l·(A − E₀B)⁻¹·B·y.
Multiplying by B tests the source as the equation is tested, which a Petrov-Galerkin form needs.

The method supplies the levels that are summed over; ψ₀ and E₀ are the true ones, or else its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..forms.discretisation import Form, weak_form
from ..forms.interface import Spinor
from ..judging.verdicts import Verdict
from ..names import state_name
from ..numerics.pencil import Pencil, Vectors, inverse_iteration, solve_band
from ..reference.true_states import mirror_energy, reference_levels, true_states
from ..settings import Method, Problem
from ..solving.given_method import solve_levels
from .perturbation import Channels, Pair, Perturbation
from .result import Term


def bound_levels(problem: Problem, most: int) -> int:
    """How many levels are bound, counting no further than `most`."""
    if problem.has_exact_levels:
        return most
    return min(most, reference_levels(problem, most).energies.size)


def _lowest_levels(
    form: Form, method: Method, levels: int
) -> Iterator[tuple[Term, int | None, complex, Vectors]]:
    """For each, a term that lacks its value, its true index, its eigenvalue and coefficients."""
    problem = form.problem
    if count := bound_levels(problem, levels):
        result = solve_levels(problem, method, count)
        for i, (judgement, name) in enumerate(zip(result.judgements, result.names, strict=True)):
            term = Term(problem.kappa, name, float(result.energies[i]), judgement.verdict, 0.0)
            yield term, judgement.true_index, result.eigenvalues[i], result.coefficients[:, i]
    elif (mirror := mirror_energy(problem)) is not None and mirror < 0:
        # Nothing is bound, so there is no true level to judge by. The copy of −κ can still be here.
        search = form.search(method, np.array([mirror]))
        search.extend(mirror / 2)
        values, vectors = search.found()
        for i, value in enumerate(values):
            is_copy = i == np.abs(values - mirror).argmin()
            verdict: Verdict = "coincidence" if is_copy else "unresolved"
            yield Term(problem.kappa, None, value.real, verdict, 0.0), None, value, vectors[:, i]


def _eigenvectors(
    pencil: Pencil, transposed: Pencil, value: Vectors, guess: Vectors
) -> tuple[Vectors, Vectors]:
    """The right eigenvector x, and the row p with p·x = 1 that picks its part out of a vector."""
    right = left = guess
    if not pencil.symmetric:
        shift = complex(value) if value.imag else float(value.real)
        start = guess.astype(complex) if value.imag else guess.real
        right, left = (inverse_iteration(p, shift, start, 3)[1] for p in (pencil, transposed))
    picks = transposed.times_b(left)
    return right, picks / (picks @ right)


def _channel(
    form: Form,
    method: Method,
    levels: int,
    energy: float,
    overlaps: Floats,
    degenerate: Sequence[tuple[int, int]],
) -> Iterator[Term]:
    """The terms of the lowest levels of one κ′, and then all the rest as one."""
    pencil, kappa = form.pencil(method), form.problem.kappa
    transposed = pencil if pencil.symmetric else pencil.transposed()
    mass = pencil if method.is_galerkin else form.pencil(method.replace(stabilization="none"))
    source = mass.scale * solve_band(mass.b, mass.scale * overlaps) / pencil.scale
    overlaps = overlaps * pencil.scale
    rest_source, rest_overlaps = source.copy(), overlaps.copy()
    response, summed_overlaps = np.zeros_like(source), overlaps.copy()
    for term, index, value, coefficients in _lowest_levels(form, method, levels):
        folded = form.fold(np.asarray(value))
        right, picks = _eigenvectors(pencil, transposed, folded, coefficients / pencil.scale)
        amount, overlap = picks @ source, overlaps @ right
        # Imaginary parts cancel between the two levels of a conjugate pair.
        rest_source -= (amount * right).real
        rest_overlaps -= (overlap * picks).real
        if (kappa, index) in degenerate:
            summed_overlaps -= (overlap * picks).real
            continue
        gap = (value - energy) or np.spacing(energy)  # a spurious copy can match to the last bit
        response += (amount * right / gap).real
        yield replace(term, value=float((amount * overlap / gap).real))
    rest = form.resolvent(method, energy)(rest_source)
    correction = form.sum_correction(energy, response + rest, summed_overlaps)
    yield Term(kappa, None, None, None, float(rest_overlaps @ rest) + correction)


def perturbed_state(problem: Problem, level: int, method: Method | None) -> tuple[float, Spinor]:
    """The energy and the functions of a true level, or of the method's level that stands for it."""
    if method is None:
        state = true_states(problem, level + 1)[level]
        return state.energy, state.wavefunction
    result, name = solve_levels(problem, method, level + 1), state_name(problem.kappa, level)
    if name not in result.names:
        raise SettingsError(
            f"own_state: no level of this method matches the true state {name}. Refine the nodes, "
            "and check r_max."
        )
    i = result.index(name)
    return float(result.energies[i]), partial(result.wavefunction, i)


def method_terms(
    problem: Problem,
    method: Method,
    levels: int,
    energy: float,
    state: Spinor,
    perturbation: Perturbation,
    channels: Channels,
    degenerate: Sequence[tuple[int, int]],
) -> Iterator[Term]:
    """`method` must be complete. `degenerate` holds κ′ and index of true levels to leave out."""

    def source(r: Floats) -> Pair:
        return perturbation.on(state(r), r)

    listed = max([levels, *(index + 1 for _, index in degenerate)])
    for kappa, weight in channels:
        form = weak_form(problem.replace(kappa=kappa), method)
        overlaps = form.overlaps(source)
        for term in _channel(form, method, listed, energy, overlaps, degenerate):
            yield replace(term, value=weight * term.value)
