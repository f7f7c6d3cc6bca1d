"""solve(problem, tol=…), which picks its own discretisation."""

import numpy as np
import pytest

from dirac_core import Problem, solve

pytestmark = pytest.mark.slow

CORNERS = [(Z, kappa) for Z in (1, 118) for kappa in (-5, -1, 1, 5)] + [(118, -2)]
_RNG = np.random.default_rng(3)
SAMPLE = [(int(Z), k) for k in range(-5, 6) if k for Z in _RNG.integers(2, 118, 2)]


def errors(result):
    return np.abs(result.energies / result.reference - 1)


@pytest.mark.parametrize(("Z", "kappa"), CORNERS + SAMPLE)
def test_ten_digits_with_no_spurious_level(Z, kappa):
    result = solve(Problem(Z=Z, kappa=kappa), tol=1e-10)
    assert (result.verdicts, result.warnings) == (("genuine",) * 15, ())
    assert errors(result).max() < 1e-10
    assert errors(result).max() < result.error_estimates.max() < 1e-10


@pytest.mark.parametrize(
    ("Z", "kappa", "levels"), [(1, 40, 60), (118, -40, 15), (118, -1, 60), (60, 3, 1)]
)
def test_large_kappa_and_many_levels(Z, kappa, levels):
    result = solve(Problem(Z=Z, kappa=kappa), levels=levels)
    assert (result.verdicts, result.warnings) == (("genuine",) * levels, ())
    assert errors(result).max() < 1e-8


def test_the_energies_are_those_of_the_reported_method():
    problem = Problem(Z=80, kappa=1)
    result = solve(problem, tol=1e-5)
    np.testing.assert_array_equal(solve(problem, result.method).energies, result.energies)
    assert not result.method.is_galerkin
    assert result.method.n < solve(problem, tol=1e-10).method.n


def test_an_unreachable_tolerance_is_admitted():
    result = solve(Problem(Z=50, kappa=-1), levels=2, tol=1e-16)
    assert "was not met" in result.warnings[-1]


def test_the_estimate_holds_where_the_power_at_the_origin_all_but_vanishes():
    result = solve(Problem(Z=137.0359, kappa=-1), levels=2)
    assert result.warnings == ()
    assert np.all(result.error_estimates > errors(result))
