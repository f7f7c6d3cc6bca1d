"""Which of a solver's levels are bound, and which true states are needed to judge them."""

import numpy as np

from ..arrays import Floats, Ints
from ..forms.interface import gap_floor
from ..reference.energies.first_guesses import Window
from ..reference.sampling.wkb import LOG_STEP, SampledPotential
from ..reference.true_states import TrueState, reference_levels, require, true_states
from ..reference.wavefunctions.states import traced_states
from ..settings import LEVELS, Problem

PROBED_LEVELS = 6  # enough to tell a solver's conventions
_MOST_TRUE = int(LEVELS.limits[1])
MOST_JUDGED = 3 * _MOST_TRUE
_FLOOR_MARGIN = 1e-3  # of 2mc²: enough for a solver that takes c = 137
_PAST_THE_BOX = 1.25  # a grid may end just short of a wall


def lowest_states(problem: Problem, count: int) -> tuple[TrueState, ...]:
    """`count` of them and a few more, or as many as are bound."""
    if problem.has_exact_levels:
        return true_states(problem, count)
    found = reference_levels(problem, count)
    require(found, 1)
    return true_states(problem, count) if found.energies.size >= count else traced_states(found)


def lowest_energies(problem: Problem) -> Floats:
    """Of the levels that are probed."""
    return np.array([each.energy for each in lowest_states(problem, PROBED_LEVELS)[:PROBED_LEVELS]])


def bound_range(problem: Problem, r: Floats) -> tuple[float, float]:
    """The energies between the continua, in the box of these radii."""
    sampled = SampledPotential.of(problem)
    is_in_box = sampled.r < (_PAST_THE_BOX * r[-1] if r.size else np.inf)
    is_in_box[0] = True
    lowest, *higher = (state.energy for state in lowest_states(problem, PROBED_LEVELS))
    # In a confining well, what lies far above the potential at the wall belongs to the box.
    rim = max([sampled.upper[is_in_box][-1], *higher])
    ceiling = max(min(Window.of(sampled).ceiling, rim), 0.0)
    return gap_floor(problem, float(sampled.lower[is_in_box].max()), lowest), ceiling


def bound_places(problem: Problem, energies: Floats, r: Floats) -> Ints:
    """Of the levels between the continua, by ascending energy."""
    floor, ceiling = bound_range(problem, r)
    if energies.min() <= floor:  # the negative continuum is there, and its edge may be blurred
        lowest = lowest_energies(problem)[0]
        floor += min(_FLOOR_MARGIN * 2 * problem.rest_energy, (lowest - floor) / 2)
    order = np.argsort(energies, kind="stable")
    return order[(energies[order] > floor) & (energies[order] < ceiling)]


def states_for(
    problem: Problem, energies: Floats, box: float | None
) -> tuple[tuple[TrueState, ...], bool]:
    """The true states that these levels could stand for, and whether no more are bound."""
    sampled, count = SampledPotential.of(problem), max(energies.size, 1)
    if energies.size:
        # Bohr and Sommerfeld's count of the levels below the highest, within the box.
        squared = sampled.wavenumber_squared(float(energies[-1]))[sampled.r < (box or np.inf)]
        below = np.sqrt(np.maximum(squared, 0)).sum() * LOG_STEP / np.pi
        count = int(min(max(below + 1, min(count, 2 * below + 4), PROBED_LEVELS), _MOST_TRUE))
    states = lowest_states(problem, count)
    return states, len(states) <= count
