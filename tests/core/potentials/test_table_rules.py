"""Each special rule of a table's curve, its ends and its error estimate, on rows that need it."""

import numpy as np
import pytest

from dirac_core import Problem, SettingsError, Tabulated, true_levels

from .test_table_curves import digits, levels, random_table


def between(r):
    """Radii across each interval: (points, intervals)."""
    return r[:-1] + np.linspace(0.01, 0.99, 50)[:, None] * np.diff(r)


@pytest.mark.parametrize(
    ("r", "function", "error"),
    [
        (np.arange(1, 11.0), lambda r: (r - 1.4) ** 2, 1e-12),
        (np.arange(1, 21.0), lambda r: -np.exp(-(((r - 10.3) / 2) ** 2)), 2e-3),
    ],
    ids=["a minimum in the first interval", "a shallow minimum on coarse rows"],
)
def test_the_spline_is_kept_where_few_rows_confirm_it(r, function, error):
    assert np.abs(Tabulated(r, function(r))(between(r)) - function(between(r))).max() < error


def test_three_rows_before_a_jump_get_a_parabola():
    r = np.array([1, 2, 3, 3, 4, 5])
    assert Tabulated(r, r + 1 / r + [0, 0, 0, 9, 9, 9])(1.5) == pytest.approx(1.5 + 1 / 1.5)


def test_a_placeholder_at_the_origin_is_passed_over():
    r = np.linspace(0, 10, 101)
    assert Tabulated(r, np.r_[0, -np.exp(-r[1:])])(0.05) == pytest.approx(-np.exp(-0.05), rel=1e-5)


def test_a_charge_that_only_falls_does_not_ring_between_the_rows():
    r = np.geomspace(0.01, 10, 40)
    table = Tabulated(r, -np.where(r < 0.5, 1.05, 1) / r)
    charges = -between(r) * table(between(r))
    assert 1 - 1e-9 < charges.min() < charges.max() < 1.05 + 1e-9


def test_the_estimate_covers_a_peak_between_two_equal_rows():
    r = np.arange(1, 11.0)
    table = Tabulated(r, np.maximum(1 - ((r - 5.5) / 1.5) ** 2, 0))
    assert 0.1 < 1 - table(5.5) <= table.doubts()[1][4]


def test_single_precision_counts_as_rounding():
    r = np.linspace(0, 10, 25)
    table = Tabulated(r, (1 + r / 3).astype(np.float32))
    assert np.all(table.interpolation_error.rounding >= np.abs(table.V - (1 + r / 3))[1:])


def test_rounded_radii_count_as_rounding():
    r = np.geomspace(0.1, 6, 25)
    table = Tabulated(digits(r, 5), r**2)
    assert table.interpolation_error.rounding.max() >= np.abs(table.V - table.r**2).max()


@pytest.mark.parametrize(
    "function",
    [lambda r: (0.2 * np.tanh((r - 1.25) / 2) - 1) / r, lambda r: -np.exp(-5 * r)],
    ids=["a screening that is straight at the first row", "a steep rise inward"],
)
def test_the_estimate_covers_what_lies_inside_the_first_row(function):
    r, inside = np.linspace(1, 10, 400), np.linspace(0.05, 0.9, 20)
    table = Tabulated(r, function(r))
    assert np.all(np.abs(table(inside) - function(inside)) < table.inner.error(inside))


def test_a_faint_drift_in_the_last_rows_is_no_coulomb_tail():
    r = np.linspace(0, 15, 200)
    assert abs(Tabulated(r, -5 * np.exp(-(r**2)) - 1e-7 * r)(1e3)) < 1e-20


def test_rounding_in_a_coulomb_tail_is_not_blamed_on_the_tables_end():
    r = np.geomspace(1e-3, 8, 400)
    (warning,) = levels(Tabulated(r, (-1 / r).round(4)), 3).warnings
    assert "too few digits" in warning


def test_the_rounding_of_the_last_row_counts_beyond_it():
    r = np.geomspace(1e-4, 0.5, 300)
    result = levels(Tabulated(r, digits(-1.23456 / r, 4)), 3)
    exact = true_levels(Problem(Z=1.23456, kappa=-1), 3).reference
    assert np.all(np.abs(result.energies / exact - 1) < result.error_estimates)


def test_a_first_radius_too_small_to_compute_with_is_zero():
    assert Tabulated([1e-300, 1, 2, 3], [-4, -3, -2, -1]).r[0] == 0


def test_rows_that_all_but_coincide_get_no_spline_in_the_logarithm():
    r = np.array([1e3, 2e3, np.nextafter(2e3, 3e3), 3e3, 4e3])
    assert Tabulated(r, -1 / r)(2500) == pytest.approx(-1 / 2500)


@pytest.mark.parametrize(
    ("function", "end", "hint"),
    [
        (lambda r: 2 * np.exp(-r), 30, "repels everywhere"),
        (lambda r: 0.01 * (1 - (r - 2) ** 2 / 3), 2.2, "extend it"),
    ],
)
def test_a_refusal_hints_at_what_is_wrong_with_the_table(function, end, hint):
    r = np.linspace(0, end, 100)
    with pytest.raises(SettingsError, match=hint):
        levels(Tabulated(r, function(r)))


def test_a_cause_far_below_the_worst_is_not_named():
    _, rows, setting, kappa = random_table(70)  # its digits alone would bring a warning too
    (warning,) = true_levels(Problem(Z=0, kappa=kappa, **{setting: rows}), 1).warnings
    assert "too far apart" in warning
