"""What states and κ share saves work, and changes no result."""

from collections import Counter

import numpy as np
import pytest

from dirac_core import Problem, clear_cache, true_levels
from dirac_core.reference.energies import inertia_search


def screened(r):
    return -(1 + 91 * np.exp(-4 * r)) / r


@pytest.mark.parametrize(
    "settings",
    [
        {"Z": 137, "kappa": 1},
        {"Z": 1, "kappa": -100},
        {"Z": 0, "kappa": 3, "potential": screened},
        {"Z": 1, "kappa": -1, "scalar_potential": lambda r: 1e12 * (r > 3)},
        {"Z": 0, "kappa": -2, "formula": "r^2/2"},
        {"Z": 0, "kappa": 1, "formula": "1/r^2 - 1/r", "scalar_formula": "1/r^2 - 1/r"},
    ],
)
def test_states_traced_together_are_those_traced_alone(settings):
    for state in true_levels(Problem(**settings), 12).expansion.traced:
        alone = state.tracer.trace(state.energy, state.levels.peaks[state.index])
        np.testing.assert_allclose(state.edges, alone.edges, rtol=1e-14)
        r = np.sqrt(alone.edges[:-1] * alone.edges[1:])
        np.testing.assert_allclose(state.wavefunction(r), alone.values(r), rtol=1e-9, atol=1e-280)


@pytest.mark.parametrize("centre", [1e-3, 0.7, 60.0])
def test_a_narrow_bump_that_appears_after_one_kappa_is_seen_by_the_next(centre):
    def with_bump(r):
        return height / centre * np.exp(-(((r / centre - 1) / 1e-3) ** 2)) - 1 / r

    def tail(kappa):
        return true_levels(problem.replace(kappa=kappa), 1).wavefunction(
            0, [centre / 2, 2 * centre]
        )

    height = 0.0
    problem = Problem(Z=0, kappa=-1, potential=with_bump)
    before = tail(-1)
    height = 10.0
    after = tail(-2), tail(-1)
    clear_cache()
    np.testing.assert_allclose(after, (tail(-2), tail(-1)), rtol=1e-12)
    assert not np.allclose(before, after[1], rtol=1e-7, atol=0)


def test_a_call_checks_each_sample_of_a_function_once():
    calls = Counter()

    def counted(r):
        calls[r.tobytes()] += 1
        return screened(r)

    problem = Problem(Z=0, kappa=-1, potential=counted)
    true_levels(problem, 2)
    other = problem.replace(kappa=2)
    calls.clear()
    true_levels(other, 2)
    assert max(count for radii, count in calls.items() if len(radii) > 8 * 100) == 1


def test_a_screened_atom_takes_few_sweeps_although_it_has_two_wells(monkeypatch):
    sweeps, sweep = [], inertia_search._try_together
    monkeypatch.setattr(inertia_search, "_try_together", lambda *a: sweeps.append(a) or sweep(*a))
    clear_cache()
    kappas = (-4, -3, -2, -1, 1, 2, 3)
    for kappa in kappas:
        true_levels(Problem(Z=0, kappa=kappa, potential=screened), 5)
    assert len(kappas) < len(sweeps) <= 6 * len(kappas)


@pytest.mark.parametrize("kappa", [-1, 1, -2])
def test_each_state_is_joined_where_it_is_large(kappa):
    """Joined in a tail, it would magnify the rounding of its energy."""
    for levels in range(3, 9):
        result = true_levels(Problem(Z=0, kappa=kappa, potential=lambda r: r * r / 2), levels)
        for state in result.expansion.traced:
            found = state.levels
            sizes = np.abs(state.wavefunction(found.mesh.edges)[0])
            assert sizes[found.mesh.edges == found.peaks[state.index]] > 0.99 * sizes.max()
