"""radial_integral: right to its stated accuracy, or a warning, or a refusal."""

import re

import numpy as np
import pytest
from scipy.special import gamma, gammainc

from dirac_core import (
    AccuracyWarning,
    Method,
    Problem,
    SettingsError,
    radial_integral,
    solve,
    true_levels,
)

pytestmark = pytest.mark.filterwarnings("error::dirac_core.AccuracyWarning")


def ground(Z, solver=true_levels, **options):
    return solver(Problem(Z=Z, kappa=-1), **options)


def moment(problem, power):
    """⟨1s|r^power|1s⟩."""
    order = 2 * problem.gamma + 1
    return gamma(order + power) / gamma(order) / (2 * problem.Z) ** power


@pytest.mark.parametrize("Z", [1, 92, 118, 137])
@pytest.mark.parametrize("levels", [1, 40])
def test_every_power_is_right_or_diverges(Z, levels):
    result = ground(Z, levels=levels)
    for power in (-3, -2.9, -2, -1, 0.5, 10, 20):
        for given in (power, lambda r, power=power: r**power):
            if power <= -1 - 2 * result.problem.gamma:
                with pytest.raises(SettingsError, match="diverges at the origin"):
                    radial_integral(result, 0, result, 0, given)
            else:
                value = radial_integral(result, 0, result, 0, given)
                assert value == pytest.approx(moment(result.problem, power), rel=1e-9, abs=0)


def test_the_clouds_tail_holds_no_noise():
    result = ground(1, solve)
    assert radial_integral(result, 0, result, 0, 10) == pytest.approx(233867.53, rel=1e-5)


def test_a_singular_operator_on_clouds_warns_with_its_error():
    true, clouds = ground(118), ground(118, solve)
    assert radial_integral(true, 0, true, 0, -2) == pytest.approx(3238269.37, rel=1e-8)
    with pytest.warns(AccuracyWarning, match="true_levels") as caught:
        value = radial_integral(clouds, 0, clouds, 0, -2)
    stated = float(re.search(r"error of (\S+)", str(caught[0].message))[1])
    assert stated == pytest.approx(abs(value - 3238269.37), rel=0.05)


def test_one_states_box_does_not_cut_the_other():
    high = true_levels(Problem(Z=1, kappa=-2), 29)
    value = radial_integral(ground(1, levels=1), 0, high, "30p3/2", 4)
    assert value == pytest.approx(-0.262377, abs=5e-7)
    with pytest.warns(AccuracyWarning):
        radial_integral(ground(1, solve, levels=1), 0, high, "30p3/2", 4)


def test_f_near_the_origin():
    problem = Problem(Z=92, kappa=2)
    assert true_levels(problem).wavefunction(0, 1e-6)[0] == pytest.approx(8.0397e-10, abs=1e-14)
    F = solve(problem, tol=1e-10).wavefunction(0, 1e-6)[0]
    assert pytest.approx(8.0397e-10, abs=2e-10) == F


def test_the_hyperfine_integral_and_the_other_products():
    result = ground(83)

    def integral(operator, power=0):
        return radial_integral(result, 0, result, 0, power, operator=operator)

    assert integral("FG", -2) == integral("GF", -2) == pytest.approx(-8866.50701, rel=1e-9)
    assert integral("FG+GF", -2) == pytest.approx(-2 * 8866.50701, rel=1e-9)
    assert integral("FF-GG") == pytest.approx(result.problem.gamma, rel=1e-12)
    assert integral("GG") == pytest.approx((1 - result.problem.gamma) / 2, rel=1e-12)


def test_length_and_velocity_forms_agree():
    """From the radial equations: (E_a − E_b)·∫(FF + GG)·r = c·Δκ·∫(FG + GF) − c·∫(FG − GF)."""
    a, b = (true_levels(Problem(Z=80, kappa=k, nucleus="fermi"), 3) for k in (-1, -2))
    length = (a.energies[0] - b.energies[2]) * radial_integral(a, 0, b, 2, 1)
    odd, even = (radial_integral(a, 0, b, 2, operator=name) for name in ("FG-GF", "FG+GF"))
    assert length == pytest.approx(a.problem.c * (even - odd), rel=1e-10)


def test_operators_that_jump_oscillate_or_grow():
    result = ground(1, levels=1)
    order = 2 * result.problem.gamma + 1
    for operator, exact in (
        (lambda r: 1.0 * (r < 1.234), gammainc(order, 2 * 1.234)),
        (lambda r: np.cos(30 * r), ((1 - 15j) ** -order).real),
        (lambda r: np.exp(1.5 * r), 4**order),
    ):
        assert radial_integral(result, 0, result, 0, operator) == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize("solver", [true_levels, solve])
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"power": lambda r: r**-3.0}, "diverges at the origin"),
        ({"power": lambda r: np.exp(190 * r)}, "diverges far away"),
        ({"power": lambda r: 1 / (np.abs(r - 0.01) + 1e-300)}, "diverges at r = 0.01"),
        ({"power": 21}, "from -3 to 20"),
        ({"power": float("nan")}, "from -3 to 20"),
        ({"power": lambda r: 1j * r}, "real number"),
        ({"operator": "FH"}, "one of FF"),
        ({"j": 7}, "below 1"),
    ],
)
def test_refusals(solver, arguments, words):
    result = ground(92, solver, levels=1)
    with pytest.raises(SettingsError, match=words):
        radial_integral(**{"a": result, "i": 0, "b": result, "j": 0} | arguments)


def test_a_spurious_level_warns_and_an_orthogonal_pair_does_not():
    result = solve(Problem(Z=118, kappa=2), Method(stabilization="none"), levels=2)
    with pytest.warns(AccuracyWarning, match="no true state"):
        radial_integral(result, 0, result, 1)
    assert abs(radial_integral(result, 1, result, 2)) < 1e-9


@pytest.mark.parametrize(("kappa", "operator"), [(-1, "FG"), (1, "FF"), (1, "GG")])
def test_a_tables_error_counts_where_the_operator_is_large(kappa, operator):
    """The table hides calcium's nucleus. That hardly moves the levels, so they bring no warning."""
    whole = Problem(Z=20, kappa=-1, nucleus="fermi")

    def integral(first_row=None):
        problem = whole
        if first_row:
            r = np.geomspace(first_row, 10, 600)
            problem = Problem(Z=0, kappa=-1, potential=(r, whole.total_potential(r)))
        a, b = (true_levels(problem.replace(kappa=each), 1) for each in (-1, kappa))
        assert not a.warnings
        return radial_integral(a, 0, b, 0, -2.5, operator=operator)

    with pytest.warns(AccuracyWarning, match="the table does not determine") as caught:
        error = abs(integral(1e-3) - integral())
    estimate = float(re.search(r"error of (\S+)", str(caught[0].message))[1])
    assert error < estimate < 20 * error
    assert integral(1e-8) == pytest.approx(integral(), rel=1e-6)
