"""Each lesson's frames are computed, and what its text claims is asserted."""

import asyncio
import functools
import json
import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from components.course.pages import file_names
from components.lessons import LESSONS
from components.lessons.definition import minutes, written_words
from components.lessons.frames import computed, every_frame, packed_frames
from components.lessons.reading import read_lesson
from components.plots.chart import Line
from components.plots.charts.levels import lineup
from components.plots.model.palette import EXACT, SCHEME_COLOURS
from components.plots.rendering.browser_columns import chart_of
from components.shell.state import State
from components.views.common.sides import left_method
from components.views.learn import VIEW
from dirac_core import Method, Problem, Result, solve
from dirac_core.auditing.files import audit_file
from dirac_core.studies.lessons.differences import audited_differences
from dirac_core.studies.schemes import SCHEMES, scheme_key, scheme_name

from ..scenes import scenes, visit

STEPS = {
    f"{key}-{number}": step
    for key, lesson in LESSONS.items()
    for number, step in enumerate(lesson.steps, start=1)
}
DRAWN = [name for name, step in STEPS.items() if step.figure]
LINE_UPS = [name for name, step in STEPS.items() if step.figure == "lineup"]
RELEASED = sorted((Path(__file__).parents[2] / "data" / "released-lessons").rglob("*.toml"))
RELEASED_STEPS = {
    **{"spectrum-1": "spectrum", "clouds-1": "fit", "clouds-2": "clouds", "instilled-1": "levels"},
    **{"zigzag-1": "wave", "zigzag-2": "envelope", "coincidence-1": "ladders"},
    **{"coincidence-2": "rung", "more-nodes-1": "refining", "cure-1": "dial", "limits-1": "price"},
    **{"limits-2": "trapped", "limits-3": "blind-spots", "impostor-4": None},
    **{f"impostor-{case}": "lineup" for case in (1, 2, 3)},
    **{"stakes-1": "shells", "stakes-2": "polarizability", "schrodinger-1": "schrodinger"},
    **{"own-solver-1": "twins", "own-solver-2": "wilson", "own-solver-3": None},
    **{"other-cures-1": "dispersion", **{f"other-cures-{i}": "spline-cure" for i in range(2, 7)}},
}
SCORE = "You caught 1 of 2 impostors, and accused 1 true level."  # as the player words them
VERDICT = "No, the answer is “0.001”."
SCHEME_NAMES = {c: scheme_name(SCHEMES[key].apply(Method())) for key, c in SCHEME_COLOURS.items()}
SCHEME_NAMES = {colour: f"{name}|τ|all terms" for colour, name in SCHEME_NAMES.items()}
MAIN_PATH = [step for lesson in LESSONS.values() if lesson.path == "main" for step in lesson.steps]


def unpacked(text):
    packed = json.loads(text)

    def restore(part):
        if isinstance(part, dict):
            return parts[part["@"]] if "@" in part else {k: restore(v) for k, v in part.items()}
        return [restore(entry) for entry in part] if isinstance(part, list) else part

    parts = []
    for part in packed["parts"]:
        parts.append(restore(part))
    return restore(packed["root"])


@functools.cache
def frames_of(step):
    return unpacked(packed_frames(step, is_whole=True))


def assert_plays(step):
    whole = frames_of(step)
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
    frames = frames_of(step)["frames"]
    shown = {json.dumps([frame["charts"], frame["readout"]]) for frame in frames}
    assert len(shown) > 0.8 * len(frames)  # a suspect that is gone looks the same under any test
    for text in {frame["text"] for frame in frames}:
        alike = (frame["charts"] for frame in frames if frame["text"] == text)
        for first, *others in zip(*alike, strict=True):
            for other in others:
                assert other["legend"] == first["legend"]
                for part in "xy":
                    assert other[part]["limits"] == pytest.approx(first[part]["limits"], rel=1e-4)


@pytest.mark.parametrize("name", DRAWN)
def test_what_is_called_true_has_one_colour_and_a_schemes_colour_names_that_scheme(name):
    for frame in frames_of(STEPS[name])["frames"]:
        for chart in map(chart_of, frame["charts"]):
            said = [
                *(chart.x.ticks or {}).values(),
                chart.title,
                *(m.label for m in chart.legend()),
            ]
            for mark in chart.legend():
                assert mark.colour == EXACT or "true" not in mark.label, mark.label
            for colour in {mark.colour for mark in chart.marks} & SCHEME_NAMES.keys():
                assert re.search(SCHEME_NAMES[colour], " ".join(said)), (chart.title, colour)


@pytest.mark.parametrize("name", DRAWN)
def test_hover_and_export_read_an_axis_as_its_labels_do(name):
    for chart in map(chart_of, frames_of(STEPS[name])["frames"][0]["charts"]):
        for axis in (chart.x, chart.y):
            for place, label in (axis.ticks or {}).items():
                if re.fullmatch(r"−?[\d.,]*[1-9][\d.,]*", label):
                    value = float(label.replace("−", "-").replace(",", ""))
                    assert axis.values_at(place) == pytest.approx([value], rel=0.02)


@pytest.mark.parametrize("link", RELEASED_STEPS)
def test_a_released_link_opens_the_figure_that_it_did(link):
    key, _, number = link.rpartition("-")
    state = State()
    extras = [("trial", "-1"), ("answer", "1"), ("picks", "5")]
    assert state.apply([("view", "learn"), ("lesson", key), ("step", number), *extras]) == []
    sent = asyncio.run(anext(VIEW.scenes(visit(**state.values)))).lesson
    assert STEPS[f"{sent['key']}-{sent['step']}"].figure == RELEASED_STEPS[link]
    assert f"lesson-{key}.html" in file_names(LESSONS)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_file_plays(path):
    """Each of its figures, at both ends of each control."""
    for step in {step.figure: step for step in read_lesson(path).steps if step.figure}.values():
        ends = [replace(c, stops=(c.stops[0], c.stops[-1]), start=0) for c in step.controls]
        assert_plays(replace(step, controls=tuple(ends)))


def test_the_view_sends_the_text_then_one_frame_then_all_starting_with_the_open_step():
    sent = [scene.lesson["steps"] for scene in scenes(view="learn", lesson="clouds", step=2)]
    counts = [
        [s["frames"] and len(unpacked(s["frames"])["frames"]) for s in steps] for steps in sent
    ]
    assert counts == [[None, None], [None, 1], [None, 34], [61, 34]]
    assert "partition of unity" in sent[0][1]["text"]
    assert unpacked(sent[1][1]["frames"])["solution"] is None


def test_the_exported_script_gives_the_frames():
    code = scenes(view="learn", lesson="zigzag")[-1].code.replace("dirac_clouds", "components")
    exec(code, found := {"print": lambda *parts, sep: None})
    shown = {frame["stamp"]: frame["readout"] for frame in frames_of(STEPS["zigzag-1"])["frames"]}
    assert {stamp: frame.readout for stamp, frame in found["frames"].items()} == shown


def test_the_first_lesson_draws_the_gap_to_scale():
    for frame, share in zip(
        frames_of(STEPS["spectrum-1"])["frames"][::39], (1.33e-5, 0.246), strict=True
    ):
        gap = frame["charts"][0]
        (bottom, _), _, (top, _) = sorted(gap["y"]["ticks"])
        assert gap["y"]["scale"] == "linear"
        assert (top - min(gap["dots"]["y"])) / (top - bottom) == pytest.approx(share, rel=0.01)


def test_on_the_dial_spurious_levels_only_leave_and_none_outlasts_the_pull():
    frames = frames_of(STEPS["cure-1"])["frames"]
    readouts = [frame["readout"].replace("No ", "0 ") for frame in frames]
    costs, counts = np.array([re.findall(r"\d[\d.]*", text) for text in readouts], float).T
    assert (counts[0], np.diff(counts).max()) == (2, 0)
    assert set(counts[costs > 1]) == {0}
    assert "at r = 0.035 bohr" in frames[0]["charts"][1]["words"]["text"]  # near 4/Z


def test_a_spurious_level_stays_in_sight_however_wide_the_clouds():
    assert not any(
        "No spur" in frame["readout"] for frame in frames_of(STEPS["instilled-1"])["frames"]
    )


def test_the_creeping_level_stands_clear_of_the_true_ones():
    for frame in frames_of(STEPS["more-nodes-1"])["frames"]:
        gaps = np.diff(np.sort(frame["charts"][0]["dots"]["y"]))
        assert gaps.min() > gaps.max() / 4


@pytest.mark.parametrize("wilson", [0, 2])
def test_the_solver_on_the_page_runs_and_is_the_one_in_the_figures(wilson, tmp_path, monkeypatch):
    code = re.search(r"```python\n(.*?)```", STEPS["own-solver-3"].text, re.DOTALL)[1]
    assert len(code.splitlines()) <= 16
    monkeypatch.chdir(tmp_path)
    exec(code.replace("w = 0", f"w = {wilson}"), {"print": lambda energies: None})
    uranium = Problem(Z=92, kappa=1)
    report, drawn = audit_file(uranium, "levels.npz"), audited_differences(uranium, wilson, 200, 7)
    assert report.energies == pytest.approx(drawn.energies, rel=2e-3)
    assert report.surplus == (0 if wilson else 4)
    assert (set(report.verdicts) == {"genuine"}) == bool(wilson)


def test_each_cure_of_the_selector_brings_its_own_words():
    frames = frames_of(STEPS["other-cures-2"])["frames"][-5:]
    names = ["Unequal", "Kinetic", "Dual", "Min-max", "The squared"]
    assert all(f"<strong>{n}" in frame["text"] for n, frame in zip(names, frames, strict=True))
    assert [" pays 100% " in frame["readout"] for frame in frames] == [
        True,
        True,
        False,
        True,
        True,
    ]


def test_the_second_blind_spot_and_the_second_copy_come_together():
    counts = [
        re.findall(r"\d", frame["readout"]) for frame in frames_of(STEPS["coincidence-3"])["frames"]
    ]
    assert {tuple(pair) for pair in counts} == {("1", "1"), ("2", "2")}


@pytest.mark.parametrize("name", DRAWN)
def test_exploring_leads_somewhere_useful(name):
    frames = frames_of(STEPS[name])["frames"]
    for frame in (frames[0], frames[-1]):
        state = State()
        assert state.apply(frame["explore"].items(), reset=True) == []
        there = visit(**state.values)
        assert (state.values["view"] == "basis") == name.startswith(("clouds", "nodes"))
        if state.values["view"] == "compare":
            assert scheme_key(left_method(there)) == "galerkin" != scheme_key(there.method)


def evidence(name):
    """For each suspect: what it is, its misfit, its misfit when refined, and its move if nudged."""
    return [row[1:] for row in frames_of(STEPS[name])["solution"]["evidence"][1:]]


@pytest.mark.parametrize("name", LINE_UPS)
def test_a_line_up_can_be_solved_by_refining(name):
    guilt = frames_of(STEPS[name])["solution"]["right"]
    for (kind, first, refined, moved), guilty in zip(evidence(name), guilt, strict=True):
        assert guilty == (kind != "true")
        if guilty:
            assert refined == "gone" if kind == "trapped" else float(refined) > float(first)
        else:
            assert float(refined) < 0.05
        assert kind != "coincidence" or moved == "0.0%"


def test_the_cases_hold_every_kind_and_one_is_clean():
    assert [{row[0] for row in evidence(name)} - {"true"} for name in LINE_UPS] == [
        {"coincidence", "instilled"},
        set(),
        {"trapped"},
    ]


def test_no_threshold_on_the_misfit_or_on_the_nudge_wins_all_cases():
    rows = [row for name in LINE_UPS for row in evidence(name)]
    for column in (1, 3):
        true, guilty = (
            [float(row[column].rstrip("%")) for row in rows if (row[0] == "true") == is_true]
            for is_true in (True, False)
        )
        assert max(true) > min(guilty)
    assert all(
        float(row[1]) < float(evidence("impostor-2")[4][1]) for row in evidence("impostor-3")
    )


@pytest.mark.parametrize("name", LINE_UPS)
def test_the_misfit_is_shown_only_when_asked_for_and_agrees_with_the_table(name):
    whole = frames_of(STEPS[name])
    shape = [len(control["stops"]) for control in whole["controls"]]
    frames = np.array(whole["frames"]).reshape(shape)  # by suspect, nudge, refinement and misfit
    assert whole["controls"][-1]["start"] == 0
    for frame in frames[..., 0].flat:
        assert "misfit" not in json.dumps([frame["readout"], frame["charts"]]).lower()
    for shown, (_, first, refined, moved) in zip(frames, evidence(name), strict=True):
        assert f"{first}." in shown[0, 0, 1]["readout"]
        assert f"{refined}." in shown[0, -1, 1]["readout"]
        assert f"moved {moved}." in shown[1, 0, 0]["readout"]


def test_a_line_up_is_drawn_with_no_true_level_and_no_verdict(monkeypatch):
    step = STEPS[LINE_UPS[-1]]
    before = every_frame(step)  # the solver itself, which is cached, may use them
    for name in ("reference", "verdicts", "names", "errors", "reference_wavefunction"):
        monkeypatch.setattr(Result, name, property())  # which cannot be read
    assert every_frame(step).keys() == before.keys()


def test_the_released_line_up_chart_hides_its_verdicts_until_asked():
    result = solve(Problem(Z=92, kappa=2), Method(n=120, stabilization="none"), levels=3)
    hidden, shown = (lineup(result, [0], revealed).legend() for revealed in (False, True))
    assert (hidden, [mark.label for mark in shown]) == ([], ["coincidence", "true levels"])


def figure_words(step):
    """What the figure adds: its controls, titles, legends and words, and its longest readout."""
    whole = frames_of(step)
    texts = [control["label"] for control in whole["controls"]]
    texts += [stop for each in whole["controls"] if not each["slider"] for stop in each["stops"]]
    for frame in sorted(whole["frames"], key=lambda frame: len(frame["readout"].split()))[-1:]:
        texts.append(frame["readout"])
        for chart in frame["charts"]:
            texts += [chart["title"], chart["caption"], chart["x"]["label"], chart["y"]["label"]]
            texts += [*(label for label, _, _ in chart["legend"]), *set(chart["words"]["text"])]
    if solution := whole["solution"]:
        texts += [cell for row in solution["evidence"] for cell in row]
        texts.append(SCORE if solution["evidence"] else VERDICT)
    return len(" ".join(texts).split())


def test_the_main_path_has_at_most_1500_words_with_all_that_its_figures_say():
    assert sum(written_words(step) + figure_words(step) for step in MAIN_PATH) <= 1500


def test_a_steps_words_include_its_question_answers_and_feedback():
    step = STEPS["schrodinger-1"]
    asked = step.question
    extra = len(f"{asked.text} {asked.reveal} 0 1 2 4".split())
    assert written_words(step) == written_words(replace(step, question=None)) + extra


def test_the_main_path_comes_first_and_the_stakes_early():
    paths = [lesson.path for lesson in LESSONS.values()]
    assert paths == ["main"] * paths.count("main") + ["deeper"] * paths.count("deeper")
    assert list(LESSONS).index("stakes") < 4
    assert sum(minutes(each) for each in LESSONS.values() if each.path == "main") <= 22
    assert list(LESSONS).index("envelope") < list(LESSONS).index("coincidence")


def test_the_manual_gives_each_lessons_length_as_the_page_does():
    manual = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text("utf-8")
    listed = re.findall(r"^\| \d+ \| `([\w-]+)` \| (\d+) \|", manual, re.MULTILINE)
    assert listed == [(key, str(minutes(lesson))) for key, lesson in LESSONS.items()]


def test_both_paths_end_in_links_that_open():
    for step in (MAIN_PATH[-1], list(STEPS.values())[-1]):
        assert "audit" in [link.address.get("view") for link in step.links]
    for link in (link for step in STEPS.values() for link in step.links):
        assert State().apply((key, str(value)) for key, value in link.address.items()) == []


def test_galerkins_shells_show_the_true_levels_that_it_leaves_empty():
    filling = chart_of(frames_of(STEPS["stakes-1"])["frames"][0]["charts"][0])
    bars = [mark for mark in filling.marks if isinstance(mark, Line)]
    rows = {round(bar.y[0]) for bar in bars if np.mean(bar.x) > 0.5}
    assert rows == set(range(9))  # from 1s1/2 to 3p3/2, with the two copies
