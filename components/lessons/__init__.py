"""The lessons: one TOML file each. The main path comes first.

`LESSONS` holds them by the name in their links. docs/teaching.md describes the files.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib.resources import files
from importlib.resources.abc import Traversable

from dirac_core import SettingsError

from .definition import PATHS, Lesson
from .frames import every_frame
from .reading import read_lesson

__all__ = ["LESSONS", "every_frame"]

_FILE_NAME = re.compile(r"\d+-(\w[\w-]*)\.toml")
# Released links to steps that now stand in another lesson.
_MOVED_STEPS = {"zigzag": {2: ("envelope", 1)}, "limits": {3: ("coincidence", 3)}}


def _link_name(file: Traversable) -> str:
    if not (match := _FILE_NAME.fullmatch(file.name)):
        raise SettingsError(
            f"{file.name} is not named as a lesson is: a number for its place, a dash and a "
            "name for its link, as in 45-hats.toml."
        )
    return match[1]


def read_lessons(extra: Iterable[Traversable] = ()) -> dict[str, Lesson]:
    """By the name in their links: the file's name without its number, which orders them.

    An `extra` file takes the place of one of ours with the same name. If it names no path, it joins
    that of the lesson that it replaces or else follows.
    """
    ours = [
        file
        for file in files(__package__).iterdir()
        if file.name.endswith(".toml") and file.name != "glossary.toml" and file.name[0] != "."
    ]
    names, lessons = {}, dict[str, Lesson]()
    for file in (*ours, *extra):
        key, lesson = _link_name(file), read_lesson(file)
        if lesson.path is None and key in lessons:
            lesson = replace(lesson, path=lessons[key].path)
        names[key], lessons[key] = file.name, lesson
    on_path: dict[str, dict[str, Lesson]] = {path: {} for path in PATHS}
    path = PATHS[0]
    for key in sorted(lessons, key=lambda key: names[key]):
        path = lessons[key].path or path
        on_path[path][key] = replace(lessons[key], path=path)
    return {key: lesson for each in on_path.values() for key, lesson in each.items()}


def moved_steps(lessons: Mapping[str, Lesson], key: str) -> dict[int, tuple[str, int]]:
    """Where to find the released steps that this lesson no longer has, by their old numbers."""
    return {
        number: place
        for number, place in _MOVED_STEPS.get(key, {}).items()
        if number > len(lessons[key].steps) and place[0] in lessons
    }


LESSONS = read_lessons()
