"""`dirac-clouds course`, with one quick lesson. tests/browser/test_course.py builds them all."""

import json
import re

import pytest

import components.lessons
from components.cli.command import main
from components.course import folder
from components.lessons import LESSONS


@pytest.fixture
def build(tmp_path, monkeypatch, capsys):
    def run(*flags, keys=("zigzag",), into=tmp_path):
        chosen = dict.fromkeys(keys, LESSONS["zigzag"])
        monkeypatch.setattr(components.lessons, "read_lessons", lambda extra: chosen)
        return main(["course", str(into), *flags]), capsys.readouterr().err

    return run


def contents(place):
    return {path.name: path.read_bytes() for path in place.iterdir() if path.is_file()}


def data(page):
    return json.loads(re.search(r'id="lesson-data">(.*?)</script>', page.read_text("utf-8"))[1])


def test_it_reports_progress_and_leaves_a_teachers_files_alone(build, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    status, said = build(keys=("zigzag", "old", "edited"))
    assert (status, said.splitlines()[0]) == (0, "[1/3] Zigzags, step 1")
    (tmp_path / "lesson-edited.html").write_text("mine too")
    assert build()[0] == 0
    kept = contents(tmp_path)
    assert (kept["notes.txt"], kept["lesson-edited.html"]) == (b"mine", b"mine too")
    assert "lesson-old.html" not in kept
    assert kept["index.html"] == kept["lesson-zigzag.html"]


@pytest.mark.parametrize("name", ["index.html", "course.css", "bokeh.min.js", folder.RECORD])
@pytest.mark.parametrize("was_built", [False, True], ids=["foreign", "edited"])
def test_it_overwrites_nothing_and_says_so_before_solving(build, tmp_path, name, was_built):
    if was_built:
        build()
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    status, said = build()
    assert (status, len(said.splitlines())) == (2, 1)
    assert name in said
    assert contents(tmp_path) == before


def test_it_does_not_write_through_a_link(build, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").symlink_to(tmp_path / "elsewhere")
    assert build(into=tmp_path / "site")[0] == 2
    assert not (tmp_path / "elsewhere").exists()


def test_an_interrupted_run_can_be_repeated(build, tmp_path, monkeypatch):
    build()
    put = folder._put

    def until_the_index(path, content):
        if path.name == "index.html":
            raise KeyboardInterrupt
        put(path, content)

    with monkeypatch.context() as patch:
        patch.setattr(folder, "_put", until_the_index)
        assert build("--dashboard", "https://example.org/a/")[0] == 130
    assert build("--dashboard", "https://example.org/b/?view=learn#top")[0] == 0
    assert data(tmp_path / "index.html")["dashboard"] == "https://example.org/b/"


@pytest.mark.parametrize(
    "address", ["example.org", "javascript:alert(1)", "http://", "http://[", ""]
)
def test_a_bad_address_is_refused(build, tmp_path, address):
    status, said = build("--dashboard", address)
    assert (status, contents(tmp_path)) == (2, {})
    assert "--dashboard" in said


def test_a_file_in_the_folders_place_is_refused(build, tmp_path):
    (tmp_path / "taken").write_text("mine")
    status, said = build(into=tmp_path / "taken")
    assert (status, contents(tmp_path)) == (2, {"taken": b"mine"})
    assert "cannot write the course" in said


def test_a_missing_lesson_file_is_named(tmp_path, capsys):
    assert main(["course", str(tmp_path), "--lesson", str(tmp_path / "45-hats.toml")]) == 2
    assert "45-hats.toml cannot be read" in capsys.readouterr().err
