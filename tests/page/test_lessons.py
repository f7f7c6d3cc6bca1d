"""Each lesson's frames are computed, and what its text claims is asserted."""

import functools
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

from components.lessons import LESSONS
from components.lessons.film import every_frame, packed_film
from components.lessons.reading import read_lesson
from components.lessons.solutions import computed
from components.plots.columns import chart_of
from components.plots.lineup import lineup
from components.shell.state import State
from components.views.sides import left_method
from dirac_core import Method, Problem, Result, solve
from dirac_core.studies.schemes import scheme_key

from .scenes import scenes, visit

STEPS = {
    f"{key}-{number}": step
    for key, lesson in LESSONS.items()
    for number, step in enumerate(lesson.steps, start=1)
}
DRAWN = [name for name, step in STEPS.items() if step.figure]
LINE_UPS = [name for name, step in STEPS.items() if step.figure == "lineup"]
RELEASED = sorted((Path(__file__).parents[1] / "data" / "released-lessons").glob("*.toml"))


def unpacked(text):
    packed = json.loads(text)

    def restore(part):
        if isinstance(part, dict):
            return parts[part["@"]] if "@" in part else {k: restore(v) for k, v in part.items()}
        return [restore(entry) for entry in part] if isinstance(part, list) else part

    parts = []
    for part in packed["parts"]:
        parts.append(restore(part))
    return restore(packed["film"])


@functools.cache
def film(step):
    return unpacked(packed_film(step, is_whole=True))


def assert_plays(step):
    whole = film(step)
    assert len(whole["frames"]) == math.prod(len(control["stops"]) for control in whole["controls"])
    for frame in whole["frames"]:
        assert not re.search(r"\b(nan|inf)\b", frame["readout"])
        for chart in map(chart_of, frame["charts"]):
            drawn = [mark for mark in chart.marks if np.size(mark.x) > 1]
            assert drawn
            assert all(np.isfinite([mark.x, mark.y]).all() for mark in drawn)
    if step.question and step.question.fact:
        assert sum(whole["solution"]["right"]) == 1


@pytest.mark.parametrize("name", DRAWN)
def test_a_step_says_what_is_so_and_plays_on_axes_that_hold_still(name):
    step = STEPS[name]
    assert step.claims
    for claim in step.claims:
        low, high = claim.between
        assert low <= computed(claim.fact, {**step.settings, **claim.settings}) <= high, claim
    assert_plays(step)
    frames = film(step)["frames"]
    assert len({json.dumps(frame["charts"]) for frame in frames}) > 0.9 * len(frames)
    for first, *others in zip(*(frame["charts"] for frame in frames), strict=True):
        for other in others:
            assert other["legend"] == first["legend"]
            for part in "xy":
                assert other[part]["limits"] == pytest.approx(first[part]["limits"], rel=1e-4)


@pytest.mark.parametrize("name", DRAWN)
def test_hover_and_export_read_an_axis_as_its_labels_do(name):
    for chart in map(chart_of, film(STEPS[name])["frames"][0]["charts"]):
        for axis in (chart.x, chart.y):
            for place, label in (axis.ticks or {}).items():
                if re.fullmatch(r"−?[\d.,]*[1-9][\d.,]*", label):
                    value = float(label.replace("−", "-").replace(",", ""))
                    assert axis.values_at(place) == pytest.approx([value], rel=0.02)


def test_every_released_name_opens_and_the_zigzag_comes_before_the_coincidence():
    released = [path.stem.partition("-")[2] for path in RELEASED]
    assert [key for key in LESSONS if key in released] == released
    assert list(LESSONS).index("zigzag") < list(LESSONS).index("coincidence")
    assert (
        State().apply([("lesson", "clouds"), ("trial", "-1"), ("answer", "1"), ("picks", "5")])
        == []
    )


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_a_file_in_the_released_format_plays(path):
    assert_plays(read_lesson(path).steps[0])


def test_the_view_sends_the_text_then_one_frame_then_all_starting_with_the_open_step():
    sent = [scene.lesson["steps"] for scene in scenes(view="learn", lesson="zigzag", step=2)]
    counts = [[s["film"] and len(unpacked(s["film"])["frames"]) for s in steps] for steps in sent]
    assert counts == [[None, None], [None, 1], [None, 26], [41, 26]]
    assert "envelope" in sent[0][1]["text"]
    assert unpacked(sent[1][1]["film"])["solution"] is None


def test_the_exported_script_gives_the_frames():
    code = scenes(view="learn", lesson="zigzag")[-1].code.replace("dirac_clouds", "components")
    exec(code, found := {"print": lambda *parts, sep: None})
    shown = {frame["stamp"]: frame["readout"] for frame in film(STEPS["zigzag-1"])["frames"]}
    assert {stamp: frame.readout for stamp, frame in found["frames"].items()} == shown


def test_the_first_lesson_draws_the_gap_to_scale():
    for frame, share in zip(
        film(STEPS["spectrum-1"])["frames"][::39], (1.33e-5, 0.246), strict=True
    ):
        gap = frame["charts"][0]
        (bottom, _), _, (top, _) = sorted(gap["y"]["ticks"])
        assert gap["y"]["scale"] == "linear"
        assert (top - min(gap["dots"]["y"])) / (top - bottom) == pytest.approx(share, rel=0.01)


def test_on_the_dial_spurious_levels_only_leave_and_none_outlasts_the_pull():
    readouts = [
        frame["readout"].replace(": no", ": 0") for frame in film(STEPS["cure-1"])["frames"]
    ]
    costs, pulls, counts = np.array([re.findall(r"\d+", text)[-3:] for text in readouts], int).T
    assert (counts[0], np.diff(counts).max()) == (2, 0)
    assert set(counts[costs > pulls]) == {0}


def test_the_second_blind_spot_and_the_second_copy_come_together():
    counts = [re.findall(r"\d", frame["readout"]) for frame in film(STEPS["limits-3"])["frames"]]
    assert {tuple(pair) for pair in counts} == {("1", "1"), ("2", "2")}


@pytest.mark.parametrize("name", DRAWN)
def test_exploring_leads_somewhere_useful(name):
    frames = film(STEPS[name])["frames"]
    for frame in (frames[0], frames[-1]):
        state = State()
        assert state.apply(frame["explore"].items(), reset=True) == []
        there = visit(**state.values)
        assert (state.values["view"] == "basis") == name.startswith("clouds")
        if state.values["view"] == "compare":
            assert scheme_key(left_method(there)) == "galerkin" != scheme_key(there.method)


@pytest.mark.parametrize("name", LINE_UPS)
def test_a_line_up_can_be_solved_from_what_it_shows(name):
    solution = film(STEPS[name])["solution"]
    assert 0 < sum(solution["right"]) < len(solution["right"])
    for (_, verdict, first, refined, moved), guilty in zip(
        solution["evidence"][1:], solution["right"], strict=True
    ):
        assert verdict in (("instilled", "coincidence") if guilty else ("true",))
        assert float(refined) > max(0.5, float(first)) if guilty else float(refined) < 0.05
        if verdict == "coincidence":
            assert moved == "0.0%"


def test_one_line_up_has_no_formula_and_one_an_innocent_that_looks_guilty():
    assert any(STEPS[name].settings.get("model") == "debye" for name in LINE_UPS)
    rows = [row for name in LINE_UPS for row in film(STEPS[name])["solution"]["evidence"][1:]]
    assert any(row[1] == "true" and float(row[2]) > 0.4 and float(row[4][:-1]) > 1 for row in rows)


def test_a_line_up_is_drawn_with_no_true_level_and_no_verdict(monkeypatch):
    step = STEPS[LINE_UPS[-1]]
    before = every_frame(step)  # the solver itself, which is cached, may use them
    for name in ("reference", "verdicts", "names", "errors", "reference_wavefunction"):
        monkeypatch.delattr(Result, name)
    assert every_frame(step).keys() == before.keys()


def test_the_released_line_up_chart_hides_its_verdicts_until_asked():
    result = solve(Problem(Z=92, kappa=2), Method(n=120, stabilization="none"), levels=3)
    hidden, shown = (lineup(result, [0], revealed).legend() for revealed in (False, True))
    assert (hidden, [mark.label for mark in shown]) == ([], ["coincidence", "true levels"])


def test_the_course_can_be_read_in_about_ten_minutes():
    texts = [step.text + step.prompt for step in STEPS.values()]
    texts += [f"{s.question.text} {s.question.reveal}" for s in STEPS.values() if s.question]
    assert len(" ".join(texts).split()) < 2400  # which leaves ten more for the controls
