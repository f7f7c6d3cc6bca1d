"""Verdicts, counts and diagnoses for solvers that share no code with ours."""

import pickle
import runpy

import numpy as np
import pytest

from dirac_core import Method, Problem, audit, solve, true_levels
from dirac_core.auditing.conventions import Conventions
from dirac_core.auditing.finite_differences import CURING_WILSON, central_differences
from dirac_core.judging.verdicts import SPURIOUS
from tests.support.server import ROOT

from .other_solvers import Equation, bsplines, central, chebyshev, even, shooting, staggered
from .solver_outputs import audit_of, bound, kinds, lowest_of, output_of, problem_of

HYDROGEN = Problem(Z=1, kappa=-1)
BOHR = -0.5 / np.arange(1, 9) ** 2
CASES = [("hydrogen", 1), ("uranium", -1), ("screened", 2), ("well", -2)]


@pytest.mark.parametrize(("field", "kappa"), CASES)
@pytest.mark.parametrize(
    "solver",
    ["wilson", "staggered, even", "staggered, log", "unequal splines", "balanced gaussians"],
)
def test_a_correct_solver_comes_out_clean(solver, field, kappa):
    report = audit_of(solver, field, kappa)
    assert (report.outcome, report.surplus, report.missing) == ("clean", 0, ())
    assert bound(report)[:2] == ["genuine"] * 2
    assert tuple(bound(report, "names")[:2]) == true_levels(report.problem, 2).names
    assert set(report.verdicts) == {"genuine", "unresolved"}
    assert report.conventions == Conventions()


@pytest.mark.parametrize(("field", "kappa"), CASES)
@pytest.mark.parametrize("solver", ["central, even", "central, log"])
def test_central_differences_are_doubled(solver, field, kappa):
    report = audit_of(solver, field, kappa)
    assert (report.outcome, report.missing, kinds(report)[0]) == ("polluted", (), "doubling")
    assert "Wilson" in report.diagnosis
    assert ("coincidence" in report.verdicts) == (kappa > 0)
    for i in report.positions("instilled", "coincidence"):  # a zigzag, by a test of its own
        F = output_of(solver, field, kappa)["F"][:, i]
        assert F[1:] @ F[:-1] < -0.5 * F @ F


def test_an_even_mixture_is_judged_as_a_pair_of_which_one_is_surplus():
    report = audit(HYDROGEN, *lowest_of("central, even", "hydrogen", -1, 5))
    assert report.verdicts == ("genuine", *["mixed"] * 4)
    assert report.names == ("1s1/2", "2s1/2", "2s1/2", "3s1/2", "3s1/2")
    assert report.surplus == 2
    assert [level.overlap for level in report.judgements[1:]] == pytest.approx([0.5] * 4, abs=0.06)
    assert "1 of them is surplus" in report.evidence[1]


@pytest.mark.parametrize("share", [0, 0.05, 0.12, 0.25, 0.5])
def test_however_twins_mix_one_is_surplus(share):
    energies, r, F, G = lowest_of("central, log", "screened", -1, 3)
    assert audit(problem_of("screened", -1), energies, r, F, G).verdicts[1:] == (
        "genuine",
        "instilled",
    )
    turn = np.eye(3)
    turn[1:, 1:] = [[np.sqrt(1 - share), np.sqrt(share)], [-np.sqrt(share), np.sqrt(1 - share)]]
    report = audit(problem_of("screened", -1), energies, r, F @ turn, G @ turn)
    assert report.surplus == 1
    assert report.verdicts[1:] == (("mixed",) * 2 if share > 0.1 else ("genuine", "instilled"))


def test_a_last_twin_is_spurious_although_the_list_ends_before_its_partner():
    report = audit(problem_of("screened", 1), *lowest_of("central, log", "screened", 1, 4))
    assert report.verdicts == ("coincidence", "instilled", "genuine", "instilled")
    assert report.surplus == 3


@pytest.mark.parametrize("solver", ["equal splines", "equal gaussians"])
@pytest.mark.parametrize("field", ["hydrogen", "uranium", "screened"])
def test_one_basis_for_both_components_gives_the_coincidence(solver, field):
    report = audit_of(solver, field, 1)
    assert bound(report)[:3] == ["coincidence", "genuine", "genuine"]
    assert (report.surplus, kinds(report)[0]) == (1, "coincidence")
    assert "kinetic balance" in report.diagnosis


def test_hats_instil_a_level_at_every_third_true_one():
    report = audit_of("hats", "uranium", -1)
    assert bound(report)[:6] == [*["genuine"] * 3, "instilled", "genuine", "genuine"]
    assert kinds(report)[0] == "instilled"


def test_a_confining_well_has_no_continuum_to_leave_out():
    assert bound(audit_of("unequal splines", "oscillator", -1))[:8] == ["genuine"] * 8
    assert audit_of("unequal splines", "oscillator", -1).is_clean
    assert kinds(audit_of("small box", "oscillator", -1)) == ["clean", "small box"]


def test_a_zigzag_among_squeezed_levels_is_not_passed_as_clean():
    energies, r, F, G = central(Equation(-1, lambda r: -1 / r), even(7, 100))
    report = audit(HYDROGEN, energies, r, F, G)
    assert (report.outcome, report.spurious.size) == ("polluted", 0)
    assert "suspects" in kinds(report)


def test_a_level_far_beneath_the_lowest_is_a_collapse():
    energies, r, F, G = lowest_of("unequal splines", "hydrogen", -1, 4)
    spike = np.exp(-((r - 5) ** 2))
    report = audit(HYDROGEN, np.r_[energies, -177], r, np.c_[F, spike], np.c_[G, spike / 20])
    assert report.verdicts == (*["genuine"] * 4, "instilled")
    assert (report.surplus, kinds(report)) == (1, ["collapse"])


@pytest.mark.parametrize(("field", "kappa"), CASES)
def test_a_small_box_or_a_coarse_grid_is_blamed_and_no_level_is(field, kappa):
    boxed, coarse = (audit_of(solver, field, kappa) for solver in ("small box", "coarse"))
    assert (boxed.outcome, coarse.outcome) == ("clean", "clean")
    assert "small box" in kinds(boxed)
    assert {"coarse grid", "few radii"} & set(kinds(coarse))


def test_the_squeezed_levels_are_those_that_a_wider_box_moves():
    narrow = audit_of("unequal splines", "hydrogen", -1)
    assert narrow.squeezed == ("6s1/2", "7s1/2", "8s1/2")
    errors = dict(zip(narrow.names, narrow.errors, strict=True))
    assert errors["5s1/2"] < 1e-5 < errors["6s1/2"]


def test_radii_that_stop_short_of_the_box_squeeze_nothing():
    r = np.linspace(0, 20, 400)
    true = true_levels(HYDROGEN, 5)
    report = audit(
        HYDROGEN, true.energies, r, *np.stack([true.wavefunction(i, r) for i in range(5)], -1)
    )
    assert (report.outcome, report.squeezed, report.spurious.size) == ("clean", (), 0)
    assert kinds(report) == ["clean", "few radii"]
    assert "stop short" in report.diagnosis


@pytest.mark.parametrize("from_both_ends", [True, False])
def test_shooting_is_clean_even_if_its_tails_blow_up(from_both_ends):
    equation, r = Equation(-1, lambda r: -1 / r), np.geomspace(1e-4, 70, 300)
    output = shooting(equation, r, -np.geomspace(0.6, 0.025, 12), from_both_ends=from_both_ends)
    report = audit(HYDROGEN, *output)
    assert report.verdicts == ("genuine",) * 4
    assert any("cut off" in each for each in report.assumed) != from_both_ends


@pytest.mark.parametrize(
    ("kept", "missing"),
    [([0, 1, 3], ("3s1/2",)), ([0, 3], ("2s1/2", "3s1/2")), ([2, 3], ()), ([0, 1], ())],
)
def test_skipped_levels_are_named_with_functions_or_without(kept, missing):
    energies, r, F, G = lowest_of("unequal splines", "hydrogen", -1, 4)
    for functions in ((), (r, F[:, kept], G[:, kept])):
        report = audit(HYDROGEN, energies[kept], *functions)
        assert (report.missing, report.surplus, report.is_clean) == (missing, 0, not missing)


def test_a_root_found_twice_is_surplus_but_not_spurious():
    energies, r, F, G = lowest_of("unequal splines", "hydrogen", -1, 3)
    for twice in ([0, 1, 1, 2], [0, 1, 2, 2]):
        report = audit(HYDROGEN, energies[twice], r, F[:, twice], G[:, twice])
        assert (report.surplus, report.spurious.size, report.genuine.size) == (1, 0, 3)
        assert "repeats" in report.evidence[report.verdicts.index("unresolved")]


def test_a_repeat_does_not_stand_in_for_a_skipped_level():
    energies, r, F, G = lowest_of("unequal splines", "hydrogen", -1, 4)
    for given, surplus, missing in (([0, 0, 2, 3], 1, ("2s1/2",)), ([0, 0, 0, 1], 2, ())):
        report = audit(HYDROGEN, energies[given], r, F[:, given], G[:, given])
        assert (report.surplus, report.missing) == (surplus, missing)
        assert report.diagnosis.startswith("Given twice")


def test_the_ripple_of_a_hard_wall_is_no_pollution():
    output = chebyshev(Equation(-2, lambda r: -1 / r), 24, 40)
    report = audit(HYDROGEN.replace(kappa=-2), *output)
    top = report.judgements[report.bound[-1]]
    assert (top.misfit > 0.4, top.sign_changes > 5, top.overlap < 0.8) == (True,) * 3
    assert kinds(report) == ["clean", "small box"]


def test_an_even_mixture_in_a_small_box_is_seen_although_its_sign_seldom_changes():
    output = central(Equation(-3, lambda r: -1 / r), np.geomspace(1e-3, 48, 60))
    report = audit(HYDROGEN.replace(kappa=-3), *output)
    assert report.outcome == "polluted"


@pytest.mark.parametrize(("Z", "outcome"), [(30, "clean"), (92, "undecided")])
def test_a_schroedinger_solver_is_told_so(Z, outcome):
    r = np.linspace(0, 50 / Z, 500)
    shapes = np.c_[r * np.exp(-Z * r), r * (2 - Z * r) * np.exp(-Z * r / 2)]
    report = audit(Problem(Z=Z, kappa=-1), Z * Z * BOHR[:2], r, shapes)
    assert (report.outcome, kinds(report)[-1]) == (outcome, "no relativity")
    assert kinds(audit(Problem(Z=Z, kappa=-1, c=1e6), Z * Z * BOHR[:2], r, shapes)) == ["clean"]


def test_the_energies_of_doubling_are_not_taken_for_those_of_the_other_kappa():
    own, twins = (true_levels(problem_of("screened", k), 3).energies for k in (1, -1))
    report = audit(problem_of("screened", 1), np.r_[1.02 * own[:2], twins])
    assert (report.surplus, kinds(report)[:2]) == (3, ["doubling", "coincidence"])


def test_a_shifted_coincidence_is_no_collapse_by_its_energy_alone():
    problem = Problem(Z=92, kappa=1, nucleus="fermi")
    energies = true_levels(problem, 3).energies
    assert kinds(audit(problem, np.r_[3.5 * energies[0], energies]))[0] == "coincidence"


def test_energies_that_match_by_chance_are_not_condemned():
    assert audit(HYDROGEN.replace(Z=1.4), BOHR[:6]).outcome == "undecided"


def test_energies_alone_are_counted_and_none_is_condemned():
    doubled = audit(HYDROGEN, lowest_of("central, log", "hydrogen", -1, 7)[0])
    assert (doubled.surplus, kinds(doubled)[0]) == (3, "doubling")
    assert set(doubled.verdicts) == {"unresolved"}
    assert "cannot show which" in doubled.diagnosis
    either = audit(HYDROGEN.replace(kappa=1), BOHR)
    assert (either.surplus, either.names[:2]) == (1, (None, "2p1/2"))
    assert "other sign" in either.diagnosis


@pytest.mark.parametrize("solver", ["small box", "coarse", "unequal splines", "balanced gaussians"])
def test_counting_does_not_take_a_box_or_a_grid_for_pollution(solver):
    report = audit(problem_of("uranium", -1), output_of(solver, "uranium", -1)["energies"])
    assert report.is_clean


@pytest.mark.parametrize("step", [15, 25, 60])
def test_too_few_radii_leave_levels_unresolved_but_still_counted(step):
    for solver, surplus in (("unequal splines", 0), ("equal splines", 1)):
        energies, r, F, G = lowest_of(solver, "uranium", 1, 4)
        report = audit(problem_of("uranium", 1), energies, r[::step], F[::step], G[::step])
        assert report.verdicts[1:] == ("unresolved",) * 3
        assert (report.surplus, kinds(report)[-1]) == (surplus, "few radii")


@pytest.mark.parametrize("field", ["hydrogen", "screened"])
@pytest.mark.parametrize(("solved", "stated"), [(-1, 1), (1, -1), (-2, 1), (-2, -1), (2, -2)])
def test_levels_of_another_kappa_are_said_to_be_so(field, solved, stated):
    report = audit(problem_of(field, stated), *lowest_of("unequal splines", field, solved, 3))
    assert (report.outcome, report.surplus, report.missing) == ("undecided", 0, ())
    assert set(report.verdicts) == {"unresolved"}
    assert f"kappa = {solved}," in report.diagnosis


@pytest.mark.parametrize("Z", [2, 5, 50])
def test_levels_of_another_problem_are_not_condemned(Z):
    report = audit(HYDROGEN.replace(Z=92 / Z), *lowest_of("unequal splines", "uranium", -1, 4))
    assert (report.outcome, kinds(report), report.surplus) == ("undecided", ["no fit"], 0)
    assert set(report.verdicts) == {"unresolved"}


@pytest.mark.parametrize("stabilization", ["none", "theorem"])
def test_our_own_levels_get_the_verdicts_that_solve_gave(stabilization):
    result = solve(Problem(Z=118, kappa=2), Method(stabilization=stabilization))
    levels = [result.wavefunction(i, result.nodes) for i in range(result.energies.size)]
    report = audit(result.problem, result.eigenvalues, result.nodes, *np.stack(levels, -1))
    assert (report.verdicts, report.names) == (result.verdicts, result.names)
    assert report.surplus == result.spurious.size


def test_it_prints_shows_converts_and_pickles():
    report = pickle.loads(pickle.dumps(audit_of("equal splines", "uranium", 1)))
    text, frame = repr(report), report.to_dataframe("eV")
    text.encode("cp1252")
    assert text.count("genuine\n") == report.genuine.size
    assert text.index("Not judged") < text.index("Assumed") < text.index("The coincidence")
    assert report._repr_html_().count("<tr") == len(report.bound) + 1
    assert list(frame.columns) == list(true_levels(HYDROGEN, 1).to_dataframe().columns)
    assert (len(frame), frame.attrs["surplus"]) == (report.energies.size, 1)
    assert frame.set_index("state").energy["2p1/2"] == pytest.approx(-34215.5, abs=0.1)
    assert not report.energies.flags.writeable


@pytest.mark.filterwarnings("ignore:.* has moved:DeprecationWarning")
def test_a_report_that_was_pickled_by_version_1_2_opens():
    report = audit(HYDROGEN, BOHR[[0, 2]])
    for added in ("worst_error", "other_kappas", "account"):
        del vars(report)[added]
    stored = pickle.dumps(report, 0).replace(b"ladder\nAuditJudgement", b"levels\nLevel")
    assert "Yes: 2s1/2" in repr(pickle.loads(stored.replace(b"diagnosis\nFind", b"findings\nFind")))


def test_the_example_shows_doubling_and_its_cure_gives_the_true_levels(capsys):
    example = runpy.run_path(str(ROOT / "docs/examples/audit_a_solver.py"))
    before, after = capsys.readouterr().out.split("Problem(")[1:]
    assert "Doubling" in before
    assert after.splitlines()[-1].startswith("Clean")
    assert example["energies"][:3] == pytest.approx(
        true_levels(example["problem"], 3).energies, rel=2e-3
    )


@pytest.mark.parametrize(("field", "kappa"), [*CASES, ("oscillator", 1)])
def test_the_sample_is_doubled_and_cured_in_any_potential(field, kappa):
    problem = problem_of(field, kappa)
    doubled, cured = (
        audit(problem, *central_differences(problem, wilson, 200)) for wilson in (0, CURING_WILSON)
    )
    assert (kinds(doubled)[0], cured.outcome) == ("doubling", "clean")


def test_high_levels_of_a_distant_kappa_do_not_pass_for_a_ladder_with_gaps():
    output = central_differences(Problem(Z=92, kappa=-5), CURING_WILSON, 100, 30)
    assert audit(Problem(Z=92, kappa=2), *output).outcome == "undecided"


def test_two_true_levels_of_one_energy_may_mix():
    def wells(r):
        return -2 * np.exp(-((r - 8) ** 2)) - 2 * np.exp(-((r - 20) ** 2))

    energies, r, F, G = bsplines(Equation(-1, wells), np.linspace(0, 28, 70), (4, 5))
    pair = np.flatnonzero(energies > -10)[:2]
    for turn in (np.eye(2), np.array([[1, 1], [1, -1]])):
        arrays = energies[pair], r, F[:, pair] @ turn, G[:, pair] @ turn
        report = audit(Problem(Z=0, kappa=-1, potential=wells), *arrays)
        assert (report.outcome, report.verdicts) == ("clean", ("genuine",) * 2)


@pytest.mark.parametrize("seed", range(16))
def test_on_any_grid_a_correct_solver_is_clean_and_a_polluted_one_is_not(seed):
    rng = np.random.default_rng(seed)
    Z, kappa = int(rng.integers(1, 119)), int(rng.choice([-3, -2, -1, 1, 2]))
    problem, equation = Problem(Z=Z, kappa=kappa), Equation(kappa, lambda r: -Z / r)
    box, points = rng.uniform(40, 200) / Z, int(rng.integers(60, 130))
    radii = np.geomspace(10 ** rng.uniform(-4, -2) / Z, box, 2 * points)
    *arrays, r_G = staggered(equation, radii)
    assert audit(problem, *arrays, r_G=r_G).is_clean
    assert audit(problem, arrays[0]).is_clean
    doubled = audit(problem, *central(equation, radii[::2]))
    assert (doubled.outcome, doubled.missing) == ("polluted", ())
    assert all(doubled.judgements[i].overlap < 0.1 for i in doubled.positions(*SPURIOUS))
