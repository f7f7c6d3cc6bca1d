"""The orders that docs/method.md states."""

import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.studies.convergence import fitted_rate, measure, trend

pytestmark = pytest.mark.slow

OG = Problem(Z=118, kappa=-2)


def worst_errors(cells, **settings):
    return [measure(OG, Method(n=n, **settings), 15).worst_error for n in cells]


def worst_trend(cells, **settings):
    """As Convergence reads it."""
    return trend(cells, worst_errors(cells, **settings))


@pytest.mark.parametrize(
    "settings",
    [{}, {"stabilization": "none"}, {"stabilization": "scaled"}, {"basis": "fem"}],
    ids=str,
)
def test_order_one_converges_as_the_fourth_power(settings):
    assert worst_trend([1100, 1400, 1800, 2300], r_max=55, **settings).rate == pytest.approx(
        -4, abs=0.4
    )


def test_scni_converges_as_the_second_power():
    assert worst_trend([1200, 1600, 2100, 2700], integration="scni").rate == pytest.approx(
        -2, abs=0.3
    )


@pytest.mark.parametrize(("order", "least"), [(2, 4), (3, 6), (4, 8), (5, 8)])
def test_higher_orders_converge_faster(order, least):
    # Orders 2 and 4 have no steady slope here, so `trend` would fit no rate.
    cells = [220, 280, 350]
    errors = worst_errors(cells, order=order, nodes="log-sqrt", stabilization="scaled")
    assert fitted_rate(cells, errors) < -least


def test_fitted_rate_leaves_out_rounding():
    assert fitted_rate([1, 2, 4, 8], [1, 1 / 8, 1 / 64, 1e-15]) == pytest.approx(-3)
    assert fitted_rate([1, 2, 4], [1, 1e-15, 1e-15]) is None


@pytest.mark.parametrize("Z", [1, 30, 92, 137])
@pytest.mark.parametrize("nu", [1.05, 2.2, 4])
@pytest.mark.parametrize("kappa", [-3, 2])
def test_the_whole_advertised_range_finds_its_levels(Z, nu, kappa):
    result = solve(Problem(Z=Z, kappa=kappa), Method(nu=nu, stabilization="scaled"))
    assert result.verdicts == ("genuine",) * 15
    np.testing.assert_allclose(result.energies, result.reference, rtol=1e-3)


def test_the_scaled_rule_mends_hydrogen():
    hydrogen = Problem(Z=1, kappa=-2)
    assert measure(hydrogen, Method(), 15).worst_error > 1e-3
    assert measure(hydrogen, Method(stabilization="scaled"), 15).worst_error < 2e-5


def test_mass_only_rescales():
    light, heavy = (solve(Problem(Z=50, kappa=1, mass=m), Method(r_max=20 / m)) for m in (1, 200))
    np.testing.assert_allclose(heavy.energies, 200 * light.energies, rtol=1e-9)


def test_large_c_gives_bohrs_levels():
    result = solve(Problem(Z=20, kappa=-1, c=1e6), levels=4)
    np.testing.assert_allclose(result.energies, -200 / np.arange(1, 5) ** 2, rtol=1e-8)


def test_a_singular_point_nucleus_warns_above_118():
    assert solve(Problem(Z=118, kappa=-1), Method()).warnings == ()
    assert "finite nucleus" in solve(Problem(Z=119, kappa=-1), Method()).warnings[0]
    (only,) = solve(Problem(Z=137, kappa=-1), Method()).warnings  # no advice to raise n
    assert "finite nucleus" in only


@pytest.mark.parametrize("kappa", [6, -7])
def test_high_angular_momentum_needs_its_box(kappa):
    problem = Problem(Z=1, kappa=kappa)
    result = solve(problem, levels=5)
    np.testing.assert_allclose(result.energies, result.reference, rtol=1e-8)
    assert result.energies[0] == pytest.approx(-0.5 / 49, rel=1e-5)
    assert solve(problem, Method(), levels=5).verdicts == ("genuine",) * 5
    squeezed = solve(problem, Method(r_max=40), levels=5)
    assert "box is too small" in squeezed.warnings[0]
    assert squeezed.spurious.size == 0


@pytest.mark.parametrize(
    ("nucleus", "kappa"), [("point", 2), ("point", -3), ("fermi", 1), ("fermi", -2)]
)
def test_dkb_has_no_spurious_level(nucleus, kappa):
    result = solve(Problem(Z=92, kappa=kappa, nucleus=nucleus), Method(basis="dkb", order=3))
    assert result.verdicts == ("genuine",) * 15
    np.testing.assert_allclose(result.energies, result.reference, rtol=1e-9)
    assert (result.method.stabilization, result.warnings) == ("none", ())


def test_dkb_warns_at_its_weak_spot():
    result = solve(Problem(Z=118, kappa=1), Method(basis="dkb"))
    assert "Dual kinetic balance" in result.warnings[0]


def test_dkb_can_have_a_spurious_s_level_and_then_says_so():
    problem = Problem(Z=92, kappa=-1, nucleus="fermi")
    assert solve(problem, Method(basis="dkb")).spurious.size == 0
    polluted = solve(problem, Method(basis="dkb", order=3))
    assert polluted.verdicts[0] == "instilled"
    assert "has let a spurious level in" in polluted.warnings[0]
    np.testing.assert_allclose(polluted.genuine, polluted.reference, rtol=1e-9)


@pytest.mark.parametrize("nu", [1.05, 1.5, 2, 4])
@pytest.mark.parametrize("r_max", [55, 1e4])
def test_very_wide_cells_do_not_make_the_moment_matrix_singular(nu, r_max):
    result = solve(OG, Method(n=100, nu=nu, r_max=r_max, stabilization="none"), levels=1)
    assert result.energies[0] == pytest.approx(result.reference[0], rel=1e-3)
