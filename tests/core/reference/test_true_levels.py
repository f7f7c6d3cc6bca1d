"""true_levels against closed forms."""

import pickle

import numpy as np
import pytest

from dirac_core import (
    AccuracyWarning,
    Method,
    Problem,
    SettingsError,
    full_spectrum,
    solve,
    true_levels,
)
from dirac_core.reference.coulomb import CoulombState
from dirac_core.units import SPEED_OF_LIGHT

_RNG = np.random.default_rng(9)
IONS = [(Z, kappa) for Z in (0.01, 1, 118, 137) for kappa in (-100, -2, -1, 1, 100)]
IONS += zip(_RNG.uniform(1, 137, 20), _RNG.choice([-7, -3, -1, 1, 2, 5], 20), strict=True)


@pytest.mark.parametrize(("Z", "kappa"), IONS)
def test_twelve_digits_and_an_honest_estimate(Z, kappa):
    result = true_levels(Problem(Z=Z, kappa=kappa))
    errors = np.abs(result.energies / result.reference - 1)
    assert np.all(errors < result.error_estimates)
    assert result.error_estimates.max() < 1e-12
    assert (result.warnings, result.verdicts) == ((), ("genuine",) * 15)


def test_the_most_levels():
    assert max(true_levels(Problem(Z=92, kappa=-1), 150).errors.values()) < 1e-12


@pytest.mark.parametrize(("Z", "kappa"), [(1, -1), (1, 1), (92, 2), (137, -1), (5, -20)])
@pytest.mark.parametrize("levels", [1, 30])
def test_functions_are_right_from_the_origin_to_the_far_tail(Z, kappa, levels):
    problem = Problem(Z=Z, kappa=kappa)
    result = true_levels(problem, levels)
    for index in {0, levels - 1}:
        exact = CoulombState(problem, index)
        r = np.geomspace(10 ** (-30 / min(abs(kappa), 3)), 0.99 * exact.edges[-1], 400)
        nearby = np.abs([exact.wavefunction(r * shift) for shift in (0.995, 1, 1.005)]).max(axis=0)
        error = np.abs(np.subtract(result.wavefunction(index, r), exact.wavefunction(r)))
        assert np.all(error <= 1e-10 * nearby + 1e-280)
    assert result.misfits.max() < 1e-9


def test_in_a_finite_nucleus_functions_start_as_whole_powers():
    r = np.array([1e-30, 1e-12])
    for kappa, powers in ((-1, (1, 2)), (1, (2, 1)), (-2, (2, 3))):
        F, G = true_levels(Problem(Z=92, kappa=kappa, nucleus="fermi"), 1).wavefunction(0, r)
        assert F[0] > 0
        for values, power in zip((F, G), powers, strict=True):
            assert values[0] / r[0] ** power == pytest.approx(values[1] / r[1] ** power, rel=1e-9)


@pytest.mark.parametrize(
    ("Z", "scalar", "kappa"), [(50, 20, -1), (30, 30, 1), (0, 60, -1), (0, 60, 1), (10, 200, 2)]
)
def test_vector_and_scalar_coulomb_potentials(Z, scalar, kappa):
    """V = −Z/r and S = −s/r have a closed form; where s > Z, V − S is a repulsive core."""
    a, b = Z / SPEED_OF_LIGHT, scalar / SPEED_OF_LIGHT
    n = np.arange(5) + (kappa > 0) + np.sqrt(kappa**2 - a**2 + b**2)
    exact = SPEED_OF_LIGHT**2 * ((n * np.sqrt(n**2 + a**2 - b**2) - a * b) / (a**2 + n**2) - 1)
    problem = Problem(Z=Z, kappa=kappa, scalar_potential=lambda r: -scalar / r)
    np.testing.assert_allclose(true_levels(problem, 5).energies, exact, rtol=1e-12)
    np.testing.assert_allclose(solve(problem, levels=2).energies, exact[:2], rtol=1e-8)


@pytest.mark.parametrize("kappa", [-1, 1, -4])
def test_an_oscillator_of_equal_vector_and_scalar_parts(kappa):
    """With V = S = r²/4, E·√(1 + E/2c²) is the Schrödinger oscillator's 2k + ℓ + 3/2."""

    def half(r):
        return r**2 / 4

    problem = Problem(Z=0, kappa=kappa, c=2, potential=half, scalar_potential=half)
    E, ell = true_levels(problem, 40).energies, max(kappa, -kappa - 1)
    np.testing.assert_allclose(E * np.sqrt(1 + E / 8), 2 * np.arange(40) + ell + 1.5, rtol=1e-12)


def test_debye_screening_is_a_yukawa_potential():
    named = true_levels(Problem(Z=2.5, kappa=1, model="debye", screening_length=8), "all")
    by_hand = Problem(Z=0, kappa=1, potential=lambda r: -2.5 * np.exp(-r / 8) / r)
    np.testing.assert_allclose(named.energies, true_levels(by_hand, "all").energies, rtol=1e-11)
    assert named.levels == 3


def test_a_thin_fermi_skin_is_a_uniform_ball():
    ball = Problem(Z=92, kappa=-1, nucleus="uniform")
    energies = [
        true_levels(problem, 1).energies[0]
        for problem in (ball, *(ball.replace(nucleus="fermi", fermi_skin_fm=t) for t in (0.1, 0.2)))
    ]
    # The skin enters as its square.
    assert (energies[2] - energies[0]) / (energies[1] - energies[0]) == pytest.approx(4, rel=0.01)


def test_no_error_is_measured_against_itself():
    result = pickle.loads(pickle.dumps(true_levels(Problem(Z=92, kappa=-1, nucleus="fermi"), 2)))
    assert result.errors == {}
    assert {(row["reference"], row["relative_error"]) for row in result.rows()} == {(None, None)}
    assert result.wavefunction(0, 0.01)[0] > 0


def test_what_rounding_forbids_is_admitted():
    barely = Problem(Z=1, kappa=-1, model="debye", screening_length=1 / 1.1906)
    assert "tol = 1e-12 was not met" in true_levels(barely, 1).warnings[0]
    assert true_levels(barely, 1, tol=1e-4).warnings == ()


def test_its_method_stands_for_true_levels_and_a_copy_says_that_it_does_not():
    problem = Problem(Z=92, kappa=1, nucleus="uniform")
    result = true_levels(problem, 3)
    method = pickle.loads(pickle.dumps(result.method))
    assert (isinstance(method, Method), method.basis) == (True, "minmax")
    assert solve(problem, method, levels=3) is result
    assert solve(problem.replace(Z=80), method, levels=5).is_true
    with pytest.warns(AccuracyWarning, match="another solver"):
        finer = method.replace(n=80)
    assert not solve(problem, finer, levels=3).is_true
    with pytest.warns(AccuracyWarning, match="another solver"):
        full_spectrum(problem, method)
    assert type(method.replace(basis="fem")) is Method


def test_antiparticle_levels_are_named_where_they_are_left_out():
    well = Problem(Z=0, kappa=1, c=1, scalar_potential=lambda r: -0.9 * (r < 3))
    result = true_levels(well, "all")
    assert (result.levels, "antiparticle" in result.warnings[0]) == (0, True)
    assert "-1.6189121" in result.warnings[0]
    with pytest.raises(SettingsError, match=r"antiparticle .* -1\.6189121"):
        true_levels(well, 1)
    # A mere barrier binds antiparticles too, but they stay 2mc² below what is asked for.
    barrier = Problem(Z=0, kappa=-1, potential=lambda r: 3 * (r - 2) * np.exp(-r))
    assert true_levels(barrier, "all").warnings == ()


@pytest.mark.parametrize(
    ("settings", "levels", "words"),
    [
        ({"Z": 1}, "all", "Coulomb tail"),
        ({"Z": 0, "potential": lambda r: r}, "all", "confines"),
        ({"Z": 1, "model": "debye", "screening_length": 1e6}, "all", "more than 150"),
        ({"Z": 1}, "every", "levels"),
        ({"Z": 175, "nucleus": "uniform"}, 1, "left the gap"),
        ({"Z": 0, "model": "woods-saxon"}, 1, "mass"),
        ({"Z": 0, "c": 1, "potential": lambda r: r}, 1, "Klein"),
        ({"Z": 0, "potential": lambda r: -140 / r}, 1, "Zα"),
        ({"Z": 1, "potential": lambda r: -(r**-2.0)}, 1, "faster than 1/r"),
        ({"Z": 1, "breakpoints": [-1]}, 1, "breakpoints"),
        ({"Z": 1, "scalar_potential": 3}, 1, "scalar_potential"),
    ],
)
def test_refusals(settings, levels, words):
    with pytest.raises(SettingsError, match=words):
        true_levels(Problem(kappa=-1, **settings), levels)


def test_a_level_is_solved_although_that_of_the_opposite_kappa_has_left_the_gap():
    problem = Problem(Z=180, kappa=1, nucleus="uniform")
    with pytest.raises(SettingsError, match="dived"):
        true_levels(problem.replace(kappa=-1), 1)
    assert solve(problem, levels=1).energies == pytest.approx(true_levels(problem, 1).energies)
