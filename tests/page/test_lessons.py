"""Each lesson's settings are run, and what its text claims is asserted."""

import numpy as np
import pytest

from components.lessons import LESSONS
from dirac_core import Method, Problem, solve
from dirac_core.settings.parsing import split_settings
from dirac_core.studies.facts import fact
from dirac_core.studies.profiles import tau_profiles

from .scenes import scenes
from .test_views import assert_drawable

ASKING = [name for name, lesson in LESSONS.items() if lesson.question.fact]


def computed(lesson, name, changes):
    values = {"levels": 15} | lesson.settings | changes
    return fact(*split_settings(values), values["levels"], name)


def reveal(**values):
    actions = scenes(view="learn", **values)[-1].actions
    return " ".join(field["label"] for field in actions if field.get("tone") == "reveal")


@pytest.mark.parametrize("name", LESSONS)
def test_claims(name):
    assert LESSONS[name].claims
    for claim in LESSONS[name].claims:
        low, high = claim.between
        assert low <= computed(LESSONS[name], claim.fact, claim.settings) <= high, claim


@pytest.mark.parametrize("name", LESSONS)
def test_every_trial_draws_with_every_level_resolved(name):
    for trial, choice in enumerate(LESSONS[name].trials):
        assert_drawable(scenes(view="learn", lesson=name, trial=trial)[-1])
        levels = ({"levels": 15} | LESSONS[name].settings | choice.settings)["levels"]
        assert computed(LESSONS[name], "genuine", choice.settings) == levels


@pytest.mark.parametrize("name", ASKING)
def test_exactly_one_answer_is_right_and_none_shows_beforehand(name):
    assert reveal(lesson=name) == ""
    count = len(LESSONS[name].question.answers)
    marks = [reveal(lesson=name, answer=answer, trial=-1)[0] for answer in range(count)]
    assert sorted(marks) == ["✓"] + ["✗"] * (count - 1)


def test_the_impostors_are_hidden_until_the_reveal():
    hidden = scenes(view="learn", lesson="impostor")[-1]
    assert (hidden.plots[0].legend(), hidden.tables) == ([], [])
    assert reveal(lesson="impostor", answer=0, picks=0b100001).startswith("✓")
    assert reveal(lesson="impostor", answer=0, picks=0b000001).startswith("✗")


def test_for_wide_clouds_the_papers_tau_spikes_at_the_wall_and_traps_levels_there():
    problem, method = Problem(Z=118, kappa=2), Method(nu=3.5, r_max=55)
    curves = tau_profiles(problem, method, 15).curves
    share = curves["theorem"] / curves["h"]
    assert share[-3:].max() > 10 * np.median(share[-30:])  # against its neighbours
    result = solve(problem, method)
    trapped = [result.wavefunction(i, result.nodes)[0] for i in result.positions("instilled")]
    assert [np.abs(F).argmax() > 595 for F in trapped] == [True, True]
    assert solve(problem, method.replace(tau_scale=0.1)).spurious.size == 0
