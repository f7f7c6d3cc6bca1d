"""A solver's output, read under one set of conventions, sorted by κ and put to the judge."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes, Floats, Ints
from ..reference.true_states import TrueState, mirror_energy
from ..settings import Problem
from .bound_levels import MOST_JUDGED, bound_places, bound_range, lowest_energies, states_for
from .conventions import Conventions
from .equation_fit import SOLVING_MISFIT, AveragedEquations
from .ladder import Ladder
from .sampled_functions import (
    G_from_F,
    SampledCase,
    alternating_shares,
    compare_samples,
    expected_energies,
)
from .solver_output import SolverOutput

SMOOTH_SHARE = 0.3  # a smooth F keeps more than this when it is averaged, even on a coarse grid
ROUGH_SHARE = 0.7  # a zigzag keeps less, even if it has mixed with a true state
_KINETIC_BALANCE = 0.02  # the second equation holds this well for the right κ, in any potential
_ALL_TRIED = 60  # of more levels, only those whose energies are bound are put into the equation
_CLEARLY = 3.0  # how many times better another κ must fit


@dataclass(frozen=True)
class Converted:
    """The output in our conventions, with its bound levels judged."""

    conventions: Conventions
    values: Complexes
    r: Floats
    places: Ints  # of the ladder's levels among `values`
    truth: tuple[TrueState, ...]
    ladder: Ladder
    others: dict[int, tuple[int, ...]]  # the levels of another κ, each with the κ it may have
    unjudged: list[int]  # the levels that could be bound, and are not in the ladder
    # For each of `values`, from the averaged equations. NaN where its functions were not tried.
    misfits: Floats
    own_energies: Floats
    smooth_shares: Floats
    leads: Floats  # how many times better the best κ fits than the problem's


def _fitted(
    problem: Problem, r: Floats, F: Floats, G: Floats | None
) -> tuple[Ints, tuple[Floats, ...]]:
    """The κ whose equation each level solves, or 0; and the last four fields of `Converted`."""
    equations = AveragedEquations(problem, r, F, G)
    fits, levels = equations.fits(), np.arange(F.shape[1])
    misfits = np.array([fit.misfits for fit in fits.values()])
    totals = misfits.sum(axis=1)
    leads = totals[0] / totals.min(axis=0)
    best = np.where(leads > _CLEARLY, totals.argmin(axis=0), 0)
    first, second = misfits[best, :, levels].T
    is_smooth = equations.smooth_shares > SMOOTH_SHARE
    solves = np.maximum(first, second) < SOLVING_MISFIT
    solves = (solves | ((second < _KINETIC_BALANCE) & (G is not None))) & is_smooth
    solves |= (
        (best > 0) & np.isin(best, best[solves]) & is_smooth
    )  # a poor level of a κ that is there
    best[~solves] = 0
    energies = np.array([fit.energies for fit in fits.values()])[best, levels]
    facts = misfits[best, :, levels].max(axis=1), energies, equations.smooth_shares, leads
    return np.where(solves, np.array(list(fits))[best], 0), facts


def convert(problem: Problem, output: SolverOutput, conventions: Conventions) -> Converted:
    r, count = conventions.radii(output.r, problem), output.count
    values = np.zeros(count, dtype=complex)
    tried = np.arange(count)
    if output.values is not None:
        values = conventions.energies(output.values, problem)
        tried = tried if count <= _ALL_TRIED else bound_places(problem, values.real, r)
    kappas, facts = dict(enumerate(output.kappas)), np.full((4, count), np.nan)
    if output.F is not None and tried.size:
        F, G = conventions.functions(r, output, tried)
        solved, facts[:, tried] = _fitted(problem, r, F, G)
        kappas |= {i: (k,) for i, k in zip(tried.tolist(), solved.tolist(), strict=True) if k}
        if output.values is None:
            assert G is not None
            allowed = [kappas[i] or (problem.kappa,) for i in range(count)]
            likely = [problem.kappa if problem.kappa in each else each[0] for each in allowed]
            is_mixed = (solved != 0) & (facts[2] < ROUGH_SHARE)  # a zigzag would spoil ⟨H⟩
            values += np.where(is_mixed, facts[1], expected_energies(problem, likely, r, F, G))
    others = {i: each for i, each in kappas.items() if each and problem.kappa not in each}
    bound = [i for i in bound_places(problem, values.real, r).tolist() if i not in others]
    places, unjudged = np.array(bound[:MOST_JUDGED], dtype=np.intp), bound[MOST_JUDGED:]
    is_solution = (facts[0] < SOLVING_MISFIT) & (facts[2] > ROUGH_SHARE)
    if output.values is None:  # only a smooth solution shows that it lies in a continuum
        unjudged += sorted({*np.flatnonzero(~is_solution).tolist()} - {*bound, *others})
    else:  # a bound state, given with the energy of a continuum
        is_bound = (bound_range(problem, r)[0] / 2 < facts[1]) & (
            facts[1] < lowest_energies(problem)[-1]
        )
        is_astray = is_bound & (np.abs(values.real - facts[1]) > np.abs(facts[1]) / 2)
        unjudged += sorted({*np.flatnonzero(is_astray & is_solution).tolist()} - {*bound, *others})
    energies, box = values.real[places], float(r[-1]) if r.size else None
    truth, has_all_levels = states_for(problem, energies, box)
    true_energies, case = np.array([state.energy for state in truth]), None
    if output.F is not None and places.size:
        F, G = conventions.functions(r, output, places)
        G = G_from_F(problem, problem.kappa, energies, r, F) if G is None else G
        comparison, sampled_truth = compare_samples(problem, truth, energies, r, F, G)
        seen = values[places], comparison, true_energies, problem.kappa, mirror_energy(problem)
        case = SampledCase(*seen, sampled_truth, alternating_shares(r, F), has_all_levels)
    ladder = Ladder(problem, energies, true_energies, case, box)
    return Converted(conventions, values, r, places, truth, ladder, others, unjudged, *facts)
