"""Our numbers against the printed ones, and every difference that the Paper view reports."""

import numpy as np
import pytest

from dirac_core import Method, Problem
from dirac_core.studies.convergence import fitted_rate
from dirac_core.studies.paper_checks.tables import (
    TABLES,
    columns,
    printed_data,
    recompute,
    spectrum_ends,
)
from dirac_core.studies.stability.profiles import condition_numbers, grid_numbers
from dirac_core.studies.stability.spectrum import whole_spectrum

pytestmark = pytest.mark.slow

OG = Problem(Z=118, kappa=-2)
CLOUD_COLUMNS = [(t, i) for t in TABLES[1:] for i in range(len(columns(t)))]
LEMMA_2_AT_100_C = (7, 3)


def worst(table, integration):
    count = len(columns(table))
    return np.array([recompute(table, i, integration).our_error for i in range(count)])


@pytest.mark.parametrize("place", CLOUD_COLUMNS, ids=str)
def test_gauss_is_at_least_as_close_to_the_truth_as_the_print(place):
    ours = recompute(*place)
    assert all(entry.ours is not None for entry in ours.entries)
    assert (ours.our_error <= ours.printed_error) == (place != LEMMA_2_AT_100_C)


@pytest.mark.parametrize("index", [2, 3])
def test_scni_reproduces_table_3s_cpg_columns(index):
    assert "hp-CPG" in columns(3)[index].heading
    assert recompute(3, index, "scni").difference < 2e-4


@pytest.mark.parametrize(
    ("index", "kinds"), [(0, {0: "coincidence", 3: "instilled"}), (1, {3: "instilled"})]
)
def test_table_1_shows_both_kinds_in_the_printed_places(index, kinds):
    entries = recompute(1, index).entries
    assert {i: entry.state for i, entry in enumerate(entries) if entry.spurious} == kinds
    assert np.all(np.diff([entry.ours for entry in entries]) > 0)


@pytest.mark.parametrize("integration", ["gauss", "scni"])
def test_the_trends_that_differ_from_the_print(integration):
    assert not np.all(np.diff(worst(4, integration)) > 0)
    assert np.all(worst(5, integration)[1:] / worst(5, integration)[:-1] > 1.1)
    assert max(recompute(7, index, integration).difference for index in (2, 3)) < 0.03


def test_theorem_1_beats_lemma_2_with_gauss_only():
    assert worst(7, "gauss")[0] < worst(7, "gauss")[1]
    assert worst(7, "scni")[0] > worst(7, "scni")[1]


def test_our_fit_of_table_6_gives_the_papers_rates():
    widest = [55 * -np.expm1(-np.log(55 / 1e-5) / c.settings["n"]) for c in columns(6)]
    recomputed = [recompute(6, index).entries for index in range(5)]
    rates = [fitted_rate(widest, [c[k].error(c[k].printed) for c in recomputed]) for k in range(5)]
    np.testing.assert_allclose(rates, printed_data()["convergence_rates_table6"], atol=0.04)


def test_table_8s_continua_start_and_end_near_the_printed_ones():
    printed, ours = columns(8)[0].spectrum_parts, spectrum_ends()
    for part in printed:
        np.testing.assert_allclose(ours[part][:40], printed[part][:40], rtol=0.03)


def test_the_tail_pairs_up_in_a_box_that_starts_above_zero():
    lemma = Method(nu=1.1, stabilization="fem", r_max=55)
    assert whole_spectrum(OG, lemma).tail_pairs <= 2
    assert whole_spectrum(OG, lemma.replace(r_min=1e-5)).tail_pairs > 10


def test_only_the_g_equation_has_a_peclet_number_above_one():
    curves = grid_numbers(OG, Method(), 15).curves
    assert curves["Pe F"].max() < 1 < curves["Pe G"].max()
    assert (2 * curves["Pe F"] * curves["Da F"]).max() > 10


def test_the_condition_number_grows_as_h_to_the_minus_4_for_a_gaussian_and_minus_2_for_slater():
    conditions = condition_numbers(OG, Method(), 15)
    middle = slice(250, 350)  # where h ∝ r
    for name, power in (("gaussian", -4), ("2s", -2), ("1s", -2)):
        slope = fitted_rate(conditions.r[middle], conditions.curves[name][middle])
        assert slope == pytest.approx(power, abs=0.1)
