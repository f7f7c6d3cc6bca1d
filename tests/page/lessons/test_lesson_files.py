"""What a teacher writes: lesson files, good and bad, and the glossary."""

import re
from pathlib import Path

import pytest

from components.lessons import moved_steps, read_lessons
from components.lessons.frames import computed
from components.lessons.glossary import glossary
from dirac_core import SettingsError

from .test_lessons import assert_plays, frames_of

TEACHING = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text("utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", TEACHING, re.DOTALL)[1]
USED_UNEXPLAINED = (
    "hartree|bohr|2p3/2|α|n_r|overlap|box|hp|Theorem 1|Lemma 2|enrichment|DKB|SCNI|Péclet|"
    "convection|moment matrix"
)


def read(tmp_path, text, name="45-hats.toml", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return read_lessons([tmp_path / name])


def test_the_manuals_example_takes_its_place_and_plays(tmp_path):
    lessons = read(tmp_path, EXAMPLE, encoding="utf-8-sig")
    assert "coincidence hats more-nodes" in " ".join(lessons)
    (step,) = lessons["hats"].steps
    assert_plays(step)
    for claim in step.claims:
        assert claim.between[0] <= computed(claim.fact, step.settings) <= claim.between[1]
    (slider, _) = frames_of(step)["controls"]
    assert slider["stops"][slider["start"]] == "200"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('figure = "levels"', 'figure = "level"', "figure = 'level' is not one of spectrum"),
        ('figure = "levels"', "", "figure is missing"),
        ("idea =", "idae =", "idae is not known here"),
        ("kappa = 1,", "kapa = 1,", "settings.kapa is not known"),
        ("Z = 1,", "Z = 150,", "settings cannot be solved"),
        ('setting = "n"', 'setting = "basis"', r"try.sliders\[1\].setting = 'basis' is not one of"),
        ("from = 100", "from = 1", r"sliders\[1\].from: n = 1 cannot be used"),
        ("stops = 7", "stops = 1", "stops must be from 2"),
        (
            "to = 400, stops = 7",
            "to = 4000, stops = 200 }, { setting = 'Z', values = [1, 2]",
            "frames",
        ),
        ("{value:.0f}", "{answer}", "question.reveal may hold braces only"),
        ("between = [0, 0]", "between = 0", r"answers\[1\].between must be a list"),
        ("idea =", 'path = "side"\nidea =', "path = 'side' is not one of main, deeper"),
        ("idea =", 'links = [{ label = "On" }]\nidea =', r"links\[1\].to is missing"),
        ('setting = "n"', 'setting = "formula"', "setting = 'formula' is not one of"),
        ('title = "Hat functions"', "title = 3", "title must be text"),
        ('title = "Hat functions"', "title = ", "cannot be read as a TOML file"),
    ],
)
def test_a_fault_is_named_with_its_file_and_its_key(tmp_path, old, new, message):
    assert old in EXAMPLE
    with pytest.raises(SettingsError, match=f"^45-hats.toml.*{message}"):
        read(tmp_path, EXAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("name", "line", "path"),
    [
        ("05-hats.toml", "", "main"),
        ("45-hats.toml", "", "deeper"),
        ("45-hats.toml", 'path = "main"', "main"),
        ("60-cure.toml", "", "main"),
    ],
)
def test_a_lesson_joins_the_path_that_it_names_replaces_or_follows(tmp_path, name, line, path):
    assert read(tmp_path, f"{line}\n{EXAMPLE}", name)[name[3:-5]].path == path


def test_a_bare_number_is_an_answer_that_is_right_within_a_tenth(tmp_path):
    text = re.sub("answers = .*", "answers = [0, -20, 1e-6]", EXAMPLE)
    none, deep, small = read(tmp_path, text)["hats"].steps[0].question.answers
    assert (none.text, deep.text, small.text) == ("0", "−20", "1e-6")
    assert [deep.fits(x) for x in (-22.1, -21.9, -18.1, -17.9)] == [False, True, True, False]
    assert (none.fits(0), none.fits(1e-6)) == (True, False)


def test_too_few_nodes_to_draw_a_state_on_are_refused_with_the_cure(tmp_path):
    text = EXAMPLE.replace('"levels"', '"nodes"').replace(
        "Z = 1,", "Z = 100, r_max = 1e4, eps = 1,"
    )
    with pytest.raises(SettingsError, match="Raise n, or change eps"):
        frames_of(read(tmp_path, text)["hats"].steps[0])


def test_a_teachers_copy_of_a_released_lesson_keeps_its_own_steps():
    released = Path(__file__).parents[2] / "data" / "released-lessons" / "1.1" / "35-zigzag.toml"
    assert moved_steps(read_lessons(), "zigzag") == {2: ("envelope", 1)}
    assert moved_steps(read_lessons([released]), "zigzag") == {}


def test_a_file_needs_a_number_and_a_name(tmp_path):
    with pytest.raises(SettingsError, match=r"45-hats\.toml"):
        read(tmp_path, EXAMPLE, "hats.toml")


@pytest.mark.parametrize("word", USED_UNEXPLAINED.split("|"))
def test_one_entry_of_the_glossary_explains(word):
    assert sum(bool(re.fullmatch(term["pattern"], word, re.I)) for term in glossary()) == 1


def test_no_pattern_has_a_group_which_would_shift_the_others_in_the_browser():
    assert {re.compile(term["pattern"]).groups for term in glossary()} == {0}


def test_no_pattern_looks_behind_which_safari_15_cannot():
    assert not any("(?<" in term["pattern"] for term in glossary())
