"""The full test function: its theorem, its accuracy, and where it declines to give a bound."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import eigvals

from dirac_core import (
    Method,
    Problem,
    SettingsError,
    full_spectrum,
    polarizability,
    radial_integral,
    solve,
    true_levels,
)
from dirac_core.export import to_csv
from dirac_core.forms import full
from dirac_core.forms.discretisation import weak_form
from dirac_core.numerics.quadrature import log_gauss_rule
from dirac_core.solving.given_method import solve_levels
from tests.support.random_settings import random_setting

FULL = Method(stabilization="full")
OG = Problem(Z=118, kappa=2)
# Their clouds have spikes so narrow that a fixed Gauss rule puts θ below its level.
SPIKY = [279, 1060, 1066, 1598, 1741, 2424]


def worst(problem, method, levels=3):
    return max(solve(problem, method, levels=levels).errors.values())


@pytest.mark.parametrize("seed", [*range(40), *SPIKY])
def test_the_theorem_in_harsh_settings(seed):
    problem, method = random_setting(np.random.default_rng(seed))
    try:
        result = solve(problem, method, levels=3)
    except SettingsError:
        with pytest.raises(SettingsError):  # these clouds do not exist for any scheme
            solve(problem, method.replace(stabilization="none"), levels=3)
        return
    assert not result.spurious.size
    assert np.all(result.upper_bounds >= result.reference)
    assert np.all(result.upper_bounds >= result.energies)
    assert np.all(np.diff(result.energies) >= 0)


@pytest.mark.parametrize("way", [{}, {"basis": "fem"}, {"boundary": "lagrange"}, {"extrinsic": 1}])
@pytest.mark.parametrize("problem", [OG, Problem(Z=130, kappa=1)], ids=["plain", "enriched"])
def test_a_general_dense_solve_finds_real_eigenvalues_which_are_the_bounds(problem, way):
    result = solve(problem, FULL.replace(n=40, eps=1e-3, **way), levels=3)
    theta = np.sort(eigvals(*weak_form(problem, result.method).pencil(result.method).dense()))
    assert not theta.imag.any()
    in_gap = theta.real[theta.real > -2 * problem.rest_energy]
    np.testing.assert_allclose(in_gap[:3], result.upper_bounds, rtol=1e-8)
    np.testing.assert_allclose(full_spectrum(problem, result.method), theta, rtol=1e-6)


@pytest.mark.parametrize("boundary", ["coupled", "lagrange"])
@pytest.mark.parametrize(("Z", "kappa"), [(118, 2), (100, -1), (100, 1)])
def test_energy_and_bound_are_those_of_the_state_itself(Z, kappa, boundary):
    """From the functions alone: E = ⟨H⟩, and θ = E + ‖(H − E)u‖²/(E − σ)."""
    problem = Problem(Z=Z, kappa=kappa)
    result = solve(problem, FULL.replace(n=30, eps=1e-3, boundary=boundary), levels=2)
    nodes, c = result.nodes, problem.c
    inner = nodes[1] * np.geomspace(1e-6, 1, 20)
    cuts = np.r_[inner, nodes, result.expansion.basis.kinks()]
    edges = np.unique(cuts.clip(inner[0], nodes[-1]))
    r, weights = (part.ravel() for part in log_gauss_rule(edges, 14))
    F, G, dF, dG = result.expansion.states(result.coefficients, r)
    r, E = r[:, None], result.energies
    first = (-Z / r - E) * F + c * (kappa * G / r - dG)
    second = (-Z / r - 2 * c**2 - E) * G + c * (kappa * F / r + dF)
    np.testing.assert_allclose(weights @ (F**2 + G**2), 1, rtol=1e-7)
    np.testing.assert_allclose(weights @ (F * first + G * second) / E, 0, atol=1e-6)
    excess = weights @ (first**2 + second**2) / (E - weak_form(problem, result.method).sigma)
    np.testing.assert_allclose(result.upper_bounds - E, excess, rtol=1e-3)


@pytest.mark.parametrize(
    "problem",
    [OG, Problem(Z=1, kappa=2), Problem(Z=1, kappa=-1), Problem(Z=0, kappa=1, formula="r**2/2")],
)
def test_it_is_as_accurate_as_galerkin(problem):
    method = FULL.replace(n=200)
    assert worst(problem, method) < 2 * worst(problem, method.replace(stabilization="none"))


def test_energies_converge_twice_as_fast_as_their_bounds():
    coarse, fine = (solve(OG, FULL.replace(n=n), levels=3) for n in (150, 300))
    assert np.log2(coarse.errors[2] / fine.errors[2]) > 3.9
    excess = [each.upper_bounds - each.reference for each in (coarse, fine)]
    assert np.log2(excess[0] / excess[1]) == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize(("Z", "kappa"), [(1, -1), (119, 1), (130, -1), (137, -1), (137, 1)])
def test_a_tolerance_is_met_at_every_point_nucleus(Z, kappa):
    result = solve(Problem(Z=Z, kappa=kappa), tol=1e-8)
    assert result.warnings == ()
    assert np.all(result.relative_errors <= result.error_estimates)
    assert result.error_estimates.max() <= 1e-8
    assert np.all(result.upper_bounds >= result.reference)


def test_states_start_with_the_true_power():
    result, r = solve(Problem(Z=137, kappa=-1), levels=1), np.geomspace(1e-30, 1e-2, 15)
    np.testing.assert_allclose(result.wavefunction(0, r), result.reference_wavefunction(0, r), 1e-5)
    gamma = result.problem.origin_power
    assert radial_integral(result, 0, result, 0, power=1) == pytest.approx(
        (gamma + 0.5) / 137, 1e-8
    )


def test_a_level_below_zero_total_energy():
    problem = Problem(Z=160, kappa=-1, nucleus="uniform")
    result = solve(problem, FULL, levels=3)
    assert result.upper_bounds[0] < -problem.rest_energy
    assert np.all(result.upper_bounds >= result.reference)
    assert result.relative_errors.max() < 1e-6


def test_the_antiparticles_levels_do_not_take_the_bounds():
    """A scalar Coulomb well binds both alike, at λ and −λ."""
    result = solve(Problem(Z=0, kappa=-1, scalar_formula="-400/r"), FULL, levels=3)
    assert result.verdicts == ("genuine",) * 3
    np.testing.assert_allclose(result.upper_bounds, result.reference, rtol=1e-3)


@pytest.mark.parametrize(
    "problem", [Problem(Z=50, kappa=-1), Problem(Z=1, kappa=-1, model="debye", screening_length=2)]
)
def test_a_sum_is_as_accurate_as_the_levels(problem):
    assert abs(polarizability(problem, FULL.replace(n=200)).relative_error) < 2e-8


@pytest.mark.parametrize(("name", "value"), [("integration", "scni"), ("boundary", "penalty")])
def test_a_setting_that_voids_the_proof_is_refused(name, value):
    with pytest.raises(SettingsError, match=f"{name} = {value} voids the proof"):
        FULL.replace(**{name: value})
    assert (
        solve(OG, FULL.replace(basis="dkb", n=60, **{name: value}), levels=1).upper_bounds is None
    )


def test_rounding_that_spoils_the_matrices_is_refused():
    with pytest.raises(SettingsError, match=r"eps = 1e-16 .* Raise eps"):
        solve(Problem(Z=137, kappa=-1), FULL.replace(eps=1e-16), levels=1)


def test_a_hard_core_has_bounds_only_in_a_box_that_starts_inside_it():
    problem = Problem(Z=10, kappa=1, scalar_formula="1/r**2")
    result = solve(problem, FULL, levels=2)
    assert result.upper_bounds is None
    assert "a small r_min" in result.warnings[0]
    assert result.relative_errors.max() < 1e-7
    result = solve(problem, FULL.replace(r_min=1e-3), levels=2)
    assert np.all(result.upper_bounds >= result.reference)


def test_a_box_that_reaches_kleins_region_has_no_bounds():
    result = solve(Problem(Z=0, kappa=-1, formula="r**2/2"), FULL.replace(r_max=400), levels=2)
    assert result.upper_bounds is None
    assert any("antiparticle" in warning for warning in result.warnings)


def test_a_bound_that_poor_integrals_have_spoiled_is_withheld(monkeypatch):
    monkeypatch.setattr(full, "_RULE_FOR_HIGHER", (0, np.inf))
    method = FULL.replace(n=401, nu=4.6, order=4, nodes="log-sqrt", eps=1e-3, r_max=972)
    result = solve_levels(Problem(Z=1, kappa=-1), method, 3)
    assert result.upper_bounds is None
    assert "lies below its true level" in result.warnings[0]


def test_only_this_method_has_bounds_and_they_reach_every_table():
    assert true_levels(OG, 1).upper_bounds is None
    assert solve(OG, Method(n=100), levels=1).upper_bounds is None
    result = pickle.loads(pickle.dumps(solve(OG, FULL.replace(n=100), levels=2)))
    table = pd.read_csv(io.StringIO(to_csv(result, units="Ry")), comment="#")
    np.testing.assert_allclose(table.upper_bound, 2 * result.upper_bounds, rtol=1e-14)
    np.testing.assert_array_equal(result.to_dataframe().upper_bound, result.upper_bounds)
    printed = [float(line.split()[3]) for line in result.to_text().splitlines()[-2:]]
    assert np.all(printed >= result.upper_bounds)
    np.testing.assert_allclose(printed, result.upper_bounds, rtol=1e-11)
