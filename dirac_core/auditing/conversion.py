"""A solver's output, read under one set of conventions and put to the judge."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Complexes, Floats, Ints
from ..judging.thresholds import FAILING_MISFIT
from ..reference.true_states import TrueState, mirror_energy
from ..settings import Problem
from .bound_levels import MOST_JUDGED, PROBED_LEVELS, bound_places, states_for
from .convention_search import Reading, choose, other_kappa_that_fits, readings
from .conventions import Conventions
from .ladder import Ladder
from .sampled_functions import (
    G_from_F,
    SampledCase,
    alternating_shares,
    compare_samples,
    expected_energies,
)
from .solver_output import SolverOutput

_CONFIRMING_MISFIT = 0.02  # no other κ, and no other reading, gets a low level under this
_CLEARLY = 3.0  # the lead that a reading needs, unless it is the plain one


@dataclass(frozen=True)
class Converted:
    """The output in our conventions, with its bound levels judged."""

    values: Complexes
    r: Floats
    places: Ints  # of the ladder's levels among `values`
    truth: tuple[TrueState, ...]
    ladder: Ladder


def _eigenvalues(
    problem: Problem, output: SolverOutput, conventions: Conventions, r: Floats
) -> Complexes:
    if output.values is not None:
        return conventions.energies(output.values, problem)
    assert output.F is not None
    F, G = conventions.functions(r, output, np.arange(output.F.shape[1]))
    assert G is not None
    return expected_energies(problem, r, F, G).astype(complex)


def convert(
    problem: Problem, output: SolverOutput, conventions: Conventions, most: int = MOST_JUDGED
) -> Converted:
    """Only the lowest `most` bound levels are judged."""
    r = conventions.radii(output.r, problem)
    values = _eigenvalues(problem, output, conventions, r)
    places = bound_places(problem, values.real, r)[:most]
    energies, box = values.real[places], float(r[-1]) if r.size else None
    truth, has_all_levels = states_for(problem, energies, box)
    true_energies, case = np.array([state.energy for state in truth]), None
    if output.F is not None and places.size:
        F, G = conventions.functions(r, output, places)
        G = G_from_F(problem, energies, r, F) if G is None else G
        comparison, sampled_truth = compare_samples(problem, truth, energies, r, F, G)
        facts = values[places], comparison, true_energies, problem.kappa, mirror_energy(problem)
        case = SampledCase(*facts, sampled_truth, alternating_shares(r, F), has_all_levels)
    return Converted(values, r, places, truth, Ladder(problem, energies, true_energies, case, box))


def _is_better(other: Ladder, ladder: Ladder, lead: float) -> bool:
    """`lead` is how many times smaller the other's misfit must be."""
    if lead * other.least_misfit < min(ladder.least_misfit, FAILING_MISFIT):
        return True
    # Where every level is mixed, none satisfies the equation.
    return not ladder.fits and sum(map(other.can_tell, other.matches.values())) > 1


def _explains(other: Ladder, ladder: Ladder) -> bool:
    """Whether the levels are those of another κ."""
    if not other.matches or other.missing:
        return False
    if other.case is None:  # doubling gives the energies of −κ too
        return not (other.surplus and ladder.fits)
    return min(other.least_misfit, FAILING_MISFIT) <= ladder.least_misfit


def find_conventions(problem: Problem, output: SolverOutput, stated: Mapping[str, Any]) -> Reading:
    """The conventions of the output, and the κ that it fits.

    Of many readings, one may resemble the truth by chance. So unless the likeness is beyond
    doubt, the lowest levels are judged under each candidate, and the equation has the last word.
    """

    def lowest(reading: Reading) -> Ladder:
        own = problem.replace(kappa=reading.kappa)
        return convert(own, output, reading.conventions, PROBED_LEVELS).ladder

    found = readings(problem, output, stated)
    best = choose(found)
    if best.is_beyond_doubt:
        return best
    ladder = lowest(best)
    plain = dataclasses.replace(found[0], conventions=Conventions(**stated))
    for reading, lead in ((plain, 1.0), (max(found, key=lambda each: each.score), _CLEARLY)):
        is_open = ladder.least_misfit >= _CONFIRMING_MISFIT
        is_new = reading.conventions != best.conventions
        if is_open and is_new and _is_better(other := lowest(reading), ladder, lead):
            best, ladder = reading, other
    is_open = ladder.least_misfit >= _CONFIRMING_MISFIT
    rival = other_kappa_that_fits(problem, output, stated, best) if is_open else None
    return rival if rival and _explains(lowest(rival), ladder) else best
