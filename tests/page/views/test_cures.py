"""The Cures view, the roads that the paper did not take, and their drawing in Basis."""

import numpy as np
import pytest

from components.shell.state import DEFAULTS
from components.views.common.sides import left_method
from components.views.cures.scorecard import NOTES
from components.views.paper.roads import objections
from dirac_core import Method, polarizability, solve
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value, split_settings
from dirac_core.studies.cures import CURES, about_unknowns, cure_methods, degree
from dirac_core.studies.paper_checks.roads import gather
from dirac_core.studies.schemes import SCHEMES, scheme_key
from dirac_core.units import NUCLEON_MASS

from ..scenes import scenes, visit
from .test_views import assert_drawable

NUCLEON = {"Z": 0, "kappa": 1, "mass": NUCLEON_MASS, "model": "woods-saxon", "units": "MeV"}


def loaded(message):
    given = message["set"].items()
    known = {k: parse_value(SETTINGS[k], text, on_page=True) for k, text in given if k in SETTINGS}
    return DEFAULTS | known


@pytest.fixture(scope="module")
def steps():
    return scenes(view="cures", degree="equal", n=200, levels=4)


def test_the_scorecard_is_what_a_click_on_its_row_then_solves(steps):
    scene = steps[-1]
    assert steps[0].is_partial
    assert_drawable(scene)
    for x, (key, row) in enumerate(zip(CURES, scene.tables[0].rows, strict=True), start=1):
        problem, method = split_settings(loaded(row.message))
        result, cells = solve(problem, method, levels=4), row.cells
        assert (scheme_key(method), row.message["set"]["view"]) == (key, "compare")
        assert (int(cells[1]), int(cells[5])) == (result.spurious.size, result.unknowns)
        assert float(cells[2]) == pytest.approx(max(result.errors.values()), rel=0.05)
        assert result.unknowns == pytest.approx(400, rel=0.02)
        assert split_settings(DEFAULTS | scene.plots[0].on_click(x + 0.3, 0))[1] == method
        assert cells[4] == ("1" if method.basis == "fem" else "3")
        assert method.order == (3 if method.basis == "clouds" else 1)
    clean = sum(row.tone == "" for row in scene.tables[0].rows)
    assert f"1 spurious level. Of 9 cures, {clean} give only true levels" in scene.headline


@pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")
def test_the_scorecard_holds_the_error_of_the_polarizability(steps):
    galerkin, *cured = steps[-1].tables[0].rows
    assert galerkin.cells[3] == "9.8%"
    problem, method = split_settings(loaded(cured[-2].message))
    method = solve(problem, method, levels=4).method
    error = polarizability(problem.replace(kappa=-1), method).relative_error
    assert float(cured[-2].cells[3]) == pytest.approx(abs(error), rel=0.05)


def test_at_first_sight_cures_agrees_with_compare():
    settings = {"n": 100, "levels": 2, "nu": 2.5}
    scene, compared = scenes(view="cures", **settings)[-1], scenes(**settings)[-1]
    assert (scene.method.order, scene.method.nu, scene.warnings) == (1, 2.5, [])
    assert "Galerkin adds 1 spurious level" in compared.headline
    assert "hp-CPG adds none" in compared.headline
    assert scene.headline == "Galerkin has 1 spurious level. All 9 cures give only true levels."
    assert scene.plots[0].x.ticks[2.0] == "paper's τ\ndegree 1"
    rows = scene.tables[0].rows
    assert {row.cells[4] for row in rows if row.cells[6].startswith("better")} == {"1"}
    assert "favours the splines" in scene.tables[0].caption


@pytest.mark.parametrize(
    ("start", "shared"),
    [({"order": 4}, 4), ({"basis": "dkb", "order": 2}, 4), ({"basis": "kinetic", "order": 5}, 5)],
)
def test_clouds_and_splines_meet_at_the_nearest_degree_that_both_have(start, shared):
    degrees = {key: degree(method) for key, method in cure_methods(Method(**start), 3).items()}
    assert degrees == dict.fromkeys(CURES, shared) | {"fem-stabilized": 1}


def test_each_failure_button_loads_a_spurious_level_of_its_own_cure(steps):
    assert tuple(NOTES) == CURES
    for key, field in zip(CURES, steps[-1].actions[2::3], strict=True):
        assert (field["type"] == "button") == (NOTES[key]["theorem"] != "yes")
        if field["type"] == "button":
            values = loaded(field["message"])
            problem, method = split_settings(values)
            if key == "galerkin":  # it stands on the left, beside its cure
                method = left_method(visit(**values))
            assert scheme_key(method) == key
            assert solve(problem, method, levels=values["levels"]).spurious.size


@pytest.mark.parametrize("start", [{"basis": "minmax"}, {"extrinsic": 2, "n": 2000}, {"n": 20}])
def test_going_to_a_cure_and_back_keeps_the_unknowns_within_the_pages_limits(start):
    methods = cure_methods(Method(**start), 3, on_page=True)
    assert all(20 <= method.n <= 2000 for method in methods.values())
    again = cure_methods(methods["dkb"], 3, on_page=True)
    assert about_unknowns(again["galerkin"]) == about_unknowns(methods["galerkin"])


@pytest.mark.parametrize("problem", [NUCLEON, {"model": "debye", "screening_length": 1.0}])
def test_cures_and_basis_draw_other_potentials(problem):
    for view in ("cures", "basis"):
        assert_drawable(scenes(view=view, n=150, levels=2, **problem)[-1])


@pytest.mark.parametrize("key", SCHEMES)
def test_basis_draws_every_scheme_with_its_sum_on_top(key):
    scene = scenes(view="basis", n=100, **SCHEMES[key].changes)[-1]
    assert_drawable(scene)
    for chart, total in zip(scene.plots, (1, 0), strict=False):
        *functions, summed, _ = chart.marks
        np.testing.assert_allclose(summed.y, total, atol=1e-11)
        assert summed.width > 2 * max(line.width for line in functions)


def test_widened_clouds_are_labelled_just_where_there_are_some():
    for settings, expected in (({"nu": 1.1}, True), ({}, False), ({"nu": 1.1, "node": 40}, False)):
        chart = scenes(view="basis", **settings)[-1].plots[0]
        assert ("widened clouds" in [mark.label for mark in chart.legend()]) == expected
        assert ("widened" in chart.caption) == expected


def test_the_objections_are_judged_by_measurement():
    evidence = gather()
    # A saddle-point matrix has one negative eigenvalue for each constraint.
    assert evidence.bordered.negative_eigenvalues == 2
    numbers = list(evidence.conditioning.penalised.values())
    assert numbers[-1] / numbers[-2] == pytest.approx(10, rel=0.01)
    assert [evidence.interfaces[name].consistency for name in ("ramp", "coupled")] == [1, 3]

    def failing():
        return [o.claim for o in objections(evidence) if o.verdict == "does not hold"]

    assert failing() == ["The paper's own coupling has no such jump."]
    evidence.interfaces.update(ramp=evidence.interfaces["coupled"])
    assert "It is consistent to first order only." in failing()


def test_it_says_why_its_counts_differ_from_the_first_screens(steps):
    assert "degree 3 here. Compare has degree 1" in steps[-1].intro
