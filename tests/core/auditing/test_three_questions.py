"""Spurious, missing and accurate are answered apart, and none of them on a guess."""

import numpy as np
import pytest

from dirac_core import Problem, SettingsError, audit, true_levels
from dirac_core.auditing import central_differences

from .other_solvers import Equation, bsplines, chebyshev, staggered
from .saved_files import EV, FM, C, true_output
from .solver_outputs import kinds

HYDROGEN, CALCIUM = Problem(Z=1, kappa=-1), Problem(Z=20, kappa=-1)
E, R, F, G = true_output(20, -1, 4)


def test_one_orbital_above_the_ground_state_is_clean_with_a_remark():
    _, r, large, small = true_output(92, -1, 2)
    report = audit(Problem(Z=92, kappa=-1), None, r, large[:, 1], small[:, 1])
    assert (report.names, report.missing, kinds(report)) == (("2s1/2",), (), ["clean", "not given"])
    assert "without 1s1/2" in report.diagnosis


def test_a_high_orbital_alone_tells_its_conventions():
    true, r = true_levels(CALCIUM, 9), np.geomspace(1e-4, 15, 600)
    large, small = true.wavefunction(8, r)
    report = audit(CALCIUM, true.energies[8] * EV, r * FM, -small / r, large / r)
    assert (report.outcome, report.names) == ("clean", ("9s1/2",))


def test_a_high_energy_alone_is_clean_only_if_chance_would_not_give_it():
    ninth = true_levels(CALCIUM, 9).energies[8]
    assert [audit(CALCIUM, [ninth * x]).outcome for x in (1, 1.002)] == ["clean", "undecided"]


def test_a_sound_list_of_energies_is_not_condemned_under_another_charge():
    rng = np.random.default_rng(0)
    for _ in range(60):
        Z, kappa = int(rng.integers(4, 119)), int(rng.choice([-1, 1, -2, 2]))
        energies = true_levels(Problem(Z=Z, kappa=kappa), int(rng.integers(2, 9))).energies
        # Under half the charge, every other level matches a true one closely.
        other = Problem(Z=Z * rng.choice([0.5, 0.63, 0.7, 0.8, 1.15]), kappa=kappa)
        assert audit(other, energies, units="hartree").outcome == "undecided", (Z, other.Z, kappa)


def test_a_polluted_list_is_diagnosed_only_under_its_own_charge():
    energies = [-1829.63, -826.77, -600.0, -463.12, -294.45, -203.24]
    assert audit(Problem(Z=118, kappa=2), energies).surplus == 2
    report = audit(Problem(Z=92, kappa=2), energies)
    assert (report.outcome, kinds(report)) == ("undecided", ["no fit"])
    assert "Check Z" in report.diagnosis


def test_a_gap_is_incomplete_and_not_polluted():
    report = audit(CALCIUM, E[[1, 3]], R, F[:, [1, 3]], G[:, [1, 3]])
    assert (report.outcome, report.missing, report.surplus) == ("incomplete", ("3s1/2",), 0)
    assert [answer.split("? ")[1] for answer in report.answers[:2]] == ["No.", "Yes: 3s1/2."]


@pytest.mark.parametrize("c", [137, 137.036, 137.0373])
@pytest.mark.parametrize(("Z", "rest_energy"), [(1, True), (20, True), (92, False)])
def test_another_speed_of_light_is_named_and_judged_with(Z, rest_energy, c):
    energies, *functions = true_output(Z, -1, 4, c=c)
    for given in ((), functions):
        report = audit(Problem(Z=Z, kappa=-1), energies + rest_energy * c * c, *given, tol=1e-8)
        assert (report.outcome, report.problem.c) == ("clean", pytest.approx(c, abs=1e-9))
        assert f"takes c = {c}," in report.diagnosis


def test_the_energy_of_functions_that_start_far_from_the_origin():
    r = np.linspace(0.2, 40, 200)
    report = audit(HYDROGEN, None, r, 2 * r * np.exp(-r), -2 * r * np.exp(-r) / 274.07)
    assert (report.outcome, report.energies[0]) == ("clean", pytest.approx(-0.500007, abs=1e-6))


@pytest.mark.parametrize("levels", [1, 2, 8])
@pytest.mark.parametrize("problem", [CALCIUM.replace(kappa=1), CALCIUM])
def test_zigzags_without_energies_are_never_clean(problem, levels):
    functions = central_differences(problem, points=200, levels=levels + (problem.kappa < 0))[1:]
    assert audit(problem, None, *functions).outcome in ("polluted", "undecided")


@pytest.mark.parametrize("factor", [1, EV])
def test_a_lone_coincidence_is_evidence(factor):
    problem = HYDROGEN.replace(kappa=1)
    energy, *functions = central_differences(problem, levels=1)
    report = audit(problem, factor * energy, *functions)
    assert (report.outcome, report.verdicts) == ("polluted", ("coincidence",))


@pytest.mark.parametrize(
    "small",
    [0 * G, np.roll(G, 1, axis=1), G * [1, 1, 1, -1], G * [1, 3, 1, 1], F / 500 * R[:, None]],
)
def test_functions_that_do_not_solve_the_equation_are_not_clean(small):
    report = audit(CALCIUM, E, R, F, small)
    assert (report.outcome, kinds(report), report.surplus) == ("undecided", ["unsolved"], 0)
    assert "G_scale" in report.diagnosis


@pytest.mark.parametrize("order", [[1, 0, 2, 3], [3, 2, 1, 0], [0, 1, 3, 2], [1, 2, 3, 0]])
def test_energies_and_functions_out_of_step(order):
    report = audit(CALCIUM, E, R, F[:, order], G[:, order])
    assert (report.outcome, kinds(report)[0], report.spurious.size) == (
        "undecided",
        "out of step",
        0,
    )


@pytest.mark.parametrize("functions", [(), (R, F, G)])
def test_missing_relativity_is_said(functions):
    assert "no relativity" in kinds(audit(CALCIUM, -200 / np.arange(1, 5) ** 2, *functions))
    assert "no relativity" not in kinds(audit(CALCIUM, E * (1 + 1e-3), *functions))


@pytest.mark.parametrize(
    ("solved", "stated"),
    [
        ({"Z": 20.08}, {}),
        ({"mass": 1 - 1.4e-5}, {}),
        ({"nucleus": "uniform", "rms_radius_fm": 5}, {"nucleus": "uniform"}),
    ],
)
def test_the_worst_error_is_stated_and_tol_fails_it(solved, stated):
    energies, *functions = true_output(**{"Z": 20, "kappa": -1, "levels": 4} | solved)
    problem = CALCIUM.replace(**stated)
    worst = np.abs(energies / true_levels(problem, 4).energies - 1).max()
    for given in ((), functions):
        report = audit(problem, energies, *given, tol=1.01 * worst)
        assert (report.outcome, report.summary["worst_error"]) == (
            "clean",
            pytest.approx(worst, rel=1e-4),
        )
        assert (f"{worst:.1e}" in repr(report), "other c" in kinds(report)) == (True, False)
        failed = audit(problem, energies, *given, tol=0.99 * worst)
        assert (failed.outcome, failed.is_clean) == ("inaccurate", False)


@pytest.mark.parametrize("tol", [0, -1e-6, 2, np.nan, "1e-6", True])
def test_a_tol_that_is_no_relative_error_is_refused(tol):
    with pytest.raises(SettingsError, match=r"tol = .* between 0 and 1"):
        audit(CALCIUM, E, tol=tol)


@pytest.mark.parametrize("screening", [0.05, 0.5, 0.9])
def test_a_screened_atom_is_never_polluted_against_its_bare_nucleus(screening):
    equation = Equation(-1, lambda r: -20 * (1 - screening * (1 - np.exp(-r / 0.6))) / r)
    energies, r, large, small, r_G = staggered(equation, np.geomspace(1e-5, 30, 500))
    kept = np.flatnonzero(energies > -1e3)[:4]
    for given in (energies[kept], None):
        report = audit(CALCIUM, given, r, large[:, kept], small[:, kept], r_G=r_G)
        assert report.outcome in (("undecided",) if screening > 0.1 else ("clean", "undecided"))


@pytest.mark.parametrize(("kappa", "box", "points"), [(-4, 215, 42), (-3, 292, 26), (-5, 143, 27)])
def test_the_rippled_top_level_of_a_collocation_is_squeezed_and_not_spurious(kappa, box, points):
    output = chebyshev(Equation(kappa, lambda r: -1 / r), box, points)
    report = audit(HYDROGEN.replace(kappa=kappa), *output)
    top = report.judgements[report.bound[-1]]
    assert (top.misfit > 0.4, top.overlap < 0.1) == (True, True)
    assert kinds(report)[:2] == ["clean", "small box"]


def test_a_bound_function_with_an_unbound_energy_is_not_passed_over():
    report = audit(CALCIUM, [*E[:3], 1.0], R, F, G)
    assert (report.outcome, kinds(report)) == ("undecided", ["unjudged"])


@pytest.mark.parametrize("has_G", [True, False])
@pytest.mark.parametrize("screening", [0, 0.1, 0.5])
def test_poor_unlabelled_levels_of_several_kappas_are_not_condemned(screening, has_G):
    knots, parts = np.r_[0, np.geomspace(5e-4, 20, 28)], []
    for kappa in (-1, 1, -2):
        equation = Equation(kappa, lambda r: -20 * (1 - screening * (1 - np.exp(-5 * r))) / r)
        energies, r, *functions = bsplines(equation, knots, (4, 5))
        kept = np.flatnonzero(energies > -1e3)[:7]
        parts.append([each[..., kept] for each in (energies, *functions)])
    energies, *functions = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
    report = audit(CALCIUM.replace(kappa=1), energies, r, *functions[: 1 + has_G])
    assert report.outcome in ("clean", "undecided")


def test_a_last_energy_that_is_far_too_low_is_not_passed_as_clean():
    assert audit(CALCIUM, [*E[:3], -19.0]).outcome == "undecided"
    assert audit(CALCIUM, [*E[:3], -6.0]).is_clean  # as a box lifts 4s


def test_energies_of_several_kappas_are_not_taken_for_doubling():
    energies = np.concatenate([true_output(92, kappa, 3)[0] for kappa in (-1, 1, -2)])
    report = audit(Problem(Z=92, kappa=-1), energies)
    assert (report.outcome, kinds(report)[0]) == ("undecided", "other kappa")


def test_advice_comes_in_the_solvers_own_units():
    r = np.linspace(0, 0.4, 400)[1:]
    energies, r, large, small, r_G = staggered(Equation(-1, lambda r: -20 / r), r)
    report = audit(CALCIUM, energies * EV / 1e6, r * FM, large, small, r_G=r_G * FM)
    assert f"radii end at {r[-1] * FM:.3g} fm" in report.diagnosis
    assert not {"hartree", "bohr"} & set(
        report.to_text().replace("(", " ").replace(")", " ").split()
    )
    assert "MeV, and" in audit(CALCIUM, [-1.0, -0.9], units="MeV").diagnosis


def test_radii_in_inverse_mev_and_extended_precision():
    arrays = (E + C * C) * EV / 1e6, R * FM / 197.3269804, F, G
    report = audit(CALCIUM, *(each.astype(np.longdouble) for each in arrays), tol=1e-9)
    assert (report.outcome, report.conventions.r_unit) == ("clean", "1/MeV")


def test_a_limit_names_what_exceeds_it():
    with pytest.raises(SettingsError, match=r"^50,001 radii are too many"):
        audit(CALCIUM, -np.ones(7), np.arange(50_001), np.ones((50_001, 7)))
