"""A table's curve invents nothing, and what the rows leave open is estimated or warned of."""

import pickle
from collections import Counter

import numpy as np
import pytest
from scipy import interpolate
from scipy.special import expit

from dirac_core import Problem, SettingsError, Tabulated, solve, true_levels

from ..reference.shooting import holds_level

W_LEVELS = [-4.1749464761, -2.6426639287, -0.996224638]


def W(r):
    return -5 * expit((3 - r) / 0.5)


def U(r):
    return -(1 + 9 * np.exp(-2 * r)) / r


def digits(values, count):
    return np.array([float(f"{value:.{count - 1}e}") for value in values])


def levels(table, count=1, setting="potential"):
    return true_levels(Problem(Z=0, kappa=-1, **{setting: table}), count)


@pytest.mark.parametrize("solver", [true_levels, solve])
def test_a_gap_after_rounded_rows(solver):
    r = np.r_[np.arange(81) / 10, 50]
    result = solver(Problem(Z=0, kappa=-1, potential=Tabulated(r, W(r).round(6))), levels=3)
    assert np.all(np.abs(result.energies / W_LEVELS - 1) < result.error_estimates)
    assert (result.error_estimates.max() < 1e-5, result.warnings) == (True, ())


@pytest.mark.parametrize("first", [0, 1e-30, 1e-10, 1e-4])
def test_a_tiny_radius_stands_for_zero(first):
    r = np.r_[first, np.geomspace(0.1, 10, 100)]
    result = levels(Tabulated(r, -5 * np.exp(-(r**2))))
    assert (result.energies[0], result.warnings) == (pytest.approx(-1.2717246, abs=5e-8), ())


@pytest.mark.parametrize("seed", range(40))
def test_rows_that_rise_give_a_curve_that_stays_between_them(seed):
    rng = np.random.default_rng(seed)
    r = np.cumsum(
        10 ** rng.uniform(rng.uniform(-9, -2), rng.uniform(-1, 1.5), rng.integers(4, 200))
    )
    V = digits([W, U, np.floor][seed % 3](r), rng.integers(2, 9))
    between = Tabulated(r, V)(r[:-1] + np.linspace(0, 1, 50)[:, None] * np.diff(r))
    slack = 5e-3 * np.diff(V) + 1e-9 * np.abs(V[:-1])
    assert np.all((V[:-1] - slack <= between) & (between <= V[1:] + slack))


def test_a_smooth_table_keeps_its_minimum_between_two_rows():
    r, fine = np.linspace(0, 12, 240), np.linspace(3, 5, 5000)
    table = Tabulated(r, -np.exp(-((r - 4) ** 2)))
    np.testing.assert_allclose(table(fine), -np.exp(-((fine - 4) ** 2)), rtol=1e-9)


@pytest.mark.parametrize("width", [1, 2, 3, 7])
def test_a_box_of_a_few_rows_gets_no_deeper_and_no_rim(width):
    r = np.arange(20.0)
    between = Tabulated(r, -5.0 * ((r >= 6) & (r < 6 + width)))(np.linspace(0, 19, 2000))
    assert -5 - 1e-12 <= between.min() < between.max() <= 1e-12


def test_even_rows_that_start_near_a_charge_bring_no_warning():
    r = np.linspace(0.01, 30, 3000)
    result = true_levels(Problem(Z=0, kappa=-1, potential=(r, -6 * np.exp(-0.7 * r) / r)), 1)
    assert result.warnings == ()
    assert abs(result.energies[0] / -14.15111937 - 1) < result.error_estimates[0]


def test_a_dense_table_has_a_small_estimate():
    r = np.geomspace(1e-8, 50, 2000)
    result = levels(Tabulated(r, U(r)), 5)
    np.testing.assert_allclose(result.energies, levels(U, 5).energies, rtol=1e-13)
    assert result.error_estimates.max() < 1e-10


KNOTS = np.array([0, 1, 2, 3, 4, 6, 10, 20, 50.0])


@pytest.mark.parametrize(
    ("interpolator", "energy"),
    [
        (interpolate.PchipInterpolator(KNOTS, W(KNOTS)), -4.1629988012),
        (interpolate.interp1d([0, 2, 3, 4, 50], [-5, -5, 0, 0, 0]), -4.3017682186),
    ],
)
@pytest.mark.parametrize("solver", [true_levels, solve])
def test_the_levels_of_an_interpolator_are_its_own(solver, interpolator, energy):
    result = solver(Problem(Z=0, kappa=-1, potential=interpolator), levels=1, tol=1e-9)
    assert (result.energies[0], result.warnings) == (pytest.approx(energy, rel=1e-9), ())


@pytest.mark.parametrize(
    "kind",
    [
        interpolate.Akima1DInterpolator,
        interpolate.BarycentricInterpolator,
        interpolate.CubicSpline,
        interpolate.UnivariateSpline,
        interpolate.make_interp_spline,
        lambda r, V: interpolate.interp1d(r, V, "nearest"),
    ],
)
def test_every_interpolator_is_used_as_it_is(kind):
    own, r = kind(KNOTS, W(KNOTS)), np.linspace(0.01, 50, 300)
    problem = pickle.loads(pickle.dumps(Problem(Z=0, kappa=-1, potential=own)))
    np.testing.assert_allclose(problem.total_potential(r), own(r), rtol=1e-9)
    assert np.isfinite(problem.total_potential(np.array([1e3])))


def test_an_interpolator_with_jumps_between_its_knots():
    result = levels(interpolate.interp1d(KNOTS, W(KNOTS).round(3), "nearest"))
    jumps = (KNOTS[1:] + KNOTS[:-1]) / 2
    assert holds_level(result.problem, 0, result.energies[0], 1e-9, 40, jumps)


def test_a_coulomb_table_may_start_far_out():
    r = np.linspace(1, 20, 200)
    result = levels(Tabulated(r, -1 / r))
    assert (result.energies[0], result.warnings) == (pytest.approx(-0.5000066566, rel=1e-10), ())


@pytest.mark.parametrize("count", [None, 6])
@pytest.mark.parametrize("end", [6, 8, 10.8, 12])
def test_a_table_that_has_died_away_gets_no_coulomb_tail(end, count):
    r = np.linspace(0, end, 201)
    table = Tabulated(r, W(r) if count is None else W(r).round(count))
    np.testing.assert_allclose(levels(table, "all").energies, W_LEVELS, rtol=1e-6)
    with pytest.raises(SettingsError, match="binds only 3"):
        levels(table, 6)


def test_a_table_of_s_may_end_in_a_wall():
    result = levels(Tabulated([0, 2, 2, 3], [0, 0, 1e6, 1e6]), setting="scalar_potential")
    assert (result.energies[0], result.warnings) == (pytest.approx(1.2290799671, rel=1e-10), ())


DENSE, LATE, FEW = np.linspace(0, 15, 3000), np.geomspace(0.3, 60, 800), np.linspace(0, 15, 16)
LOG = np.geomspace(1e-3, 15, 1000)


@pytest.mark.parametrize("name", ["V", "S"])
@pytest.mark.parametrize(
    ("r", "V", "words"),
    [
        (DENSE, digits(W(DENSE), 4), "too few digits"),
        (LOG, digits(27.211386 * W(LOG), 4) / 27.211386, "too few digits"),
        (LOG, digits(LOG * U(LOG), 3) / LOG, "too few digits"),
        (digits(LOG, 4), W(LOG), "too few digits"),
        (FEW, W(FEW), "too far apart"),
        (LATE, -(28 / (1.5 * np.expm1(LATE / 0.6) + 1) + 1) / LATE, "closer to the origin"),
        (DENSE[:700], W(DENSE[:700]), "Extend the table"),
    ],
    ids=[
        "digits",
        "converted digits",
        "digits of rV",
        "digits of r",
        "spacing",
        "inner end",
        "outer end",
    ],
)
def test_the_warning_names_the_cause_and_the_table(r, V, words, name):
    setting = "potential" if name == "V" else "scalar_potential"
    (warning,) = levels(Tabulated(r, V), setting=setting).warnings
    assert words in warning
    assert {"V", "S"} & set(warning.split()) == {name}


def test_rounding_is_not_blamed_on_kinks_by_the_clouds():
    problem = Problem(Z=0, kappa=-1, potential=Tabulated(LOG, digits(U(LOG), 3)))
    warnings = " ".join(solve(problem, levels=1, tol=1e-4).warnings)
    assert "too few digits" in warnings
    assert "kink" not in warnings


def test_rounded_rows_that_stall_the_clouds_are_not_warned_of_twice():
    r = np.linspace(0, 15, 300)
    result = solve(Problem(Z=0, kappa=-1, potential=(r, W(r).round(3))), levels=1, tol=1e-12)
    assert ["digits" in warning for warning in result.warnings] == [True]


def test_a_lower_level_in_another_well_has_its_own_estimate():
    def wells(r):
        return -4 * np.exp(-((r - 60) ** 2)) - 3 * np.exp(-((r - 8) ** 2))

    r = np.r_[np.arange(0, 30, 0.02), np.arange(30, 80, 0.4)]
    result = levels(Tabulated(r, wells(r)), 2)
    assert np.all(np.abs(result.energies / levels(wells, 2).energies - 1) < result.error_estimates)
    assert "level 1" in result.warnings[0]


def test_short_values_that_are_exact_are_not_taken_for_rounded():
    r = np.arange(101) / 10
    assert levels(Tabulated(r, (r**2 / 2).round(3)), 3).error_estimates.max() < 1e-12


def test_too_few_levels_are_blamed_on_a_table_that_starts_late():
    r = np.geomspace(0.4, 30, 300)
    with pytest.raises(SettingsError, match=r"binds only .* start it closer"):
        true_levels(Problem(Z=0, kappa=-1, potential=(r, -60 * np.exp(-5 * r) / r)), 3)


def test_a_refusal_says_how_the_table_may_have_been_misread():
    with pytest.raises(SettingsError, match=r"binds no level.*holds = charge"):
        levels(Tabulated(LOG, -LOG * U(LOG)))


def random_table(seed):
    """A known function, and rows of it with random spacing, range, gaps and rounding."""
    rng = np.random.default_rng(seed)
    size, depth = rng.uniform(0.6, 2), rng.uniform(4, 12)
    function = [
        lambda r: depth / 5 * W(r / size),
        lambda r: -depth * np.exp(-((r / size / 2) ** 2)),
        lambda r: -depth * np.exp(-((r / size - 3) ** 2)),
        lambda r: -(1 + 3 * depth * np.exp(-2 * r / size)) / r,
        lambda r: -depth * np.exp(-r / size / 3) / r,
        lambda r: -depth / np.hypot(r, size),
        lambda r: depth * (r / size) ** 2 / 20,
    ][rng.integers(7)]
    first, last = 10 ** rng.uniform(-8, -0.3), 10 ** rng.uniform(0.6, 1.9)
    rows = int(10 ** rng.uniform(1.3, 3))
    x = np.sort(rng.random(rows)) if rng.random() < 0.3 else np.linspace(0, 1, rows)
    r = (
        first * (last / first) ** x
        if rng.random() < 0.6
        else first + last * x ** rng.integers(1, 4)
    )
    if rng.random() < 0.25:
        start = rng.integers(1, rows - 1)
        r = np.delete(r, slice(start, min(start + rng.integers(rows // 4), rows - 1)))
    if rng.random() < 0.2:
        r = np.r_[r, r[-1] * rng.uniform(2, 20)]
    count = rng.integers(3, 12)
    r, V = [
        (r, function(r)),
        (r, function(r).round(count)),
        (r, digits(function(r), count)),
        (digits(r, count), digits(function(r), count)),
    ][rng.integers(4)]
    setting = "potential" if rng.random() < 0.8 else "scalar_potential"
    return function, (r, V), setting, rng.choice([-1, -1, 1, -2])


@pytest.mark.slow
def test_random_tables_are_right_within_the_estimate_or_warned_of_or_refused():
    outcomes = Counter()
    for seed in range(60):
        function, rows, setting, kappa = random_table(seed)
        try:
            result = true_levels(Problem(Z=0, kappa=kappa, **{setting: rows}), 1)
        except SettingsError:
            outcomes["refused"] += 1
            continue
        outcomes["warned" if result.warnings else "silent"] += 1
        if not result.warnings:
            known = Problem(Z=0, kappa=kappa, **{setting: function})
            estimate = result.error_estimates[0]
            assert estimate < 4e-5, seed
            assert holds_level(known, 0, result.energies[0], estimate + 1e-10, 60), seed
    assert outcomes["silent"] >= 24, outcomes
    assert outcomes["refused"] <= 3, outcomes
