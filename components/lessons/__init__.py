"""The lessons: one TOML file each, in the order of their names. See docs/teaching.md."""

import re
from collections.abc import Iterable
from importlib.resources import files
from importlib.resources.abc import Traversable

from dirac_core import SettingsError

from .definition import Lesson
from .reading import read_lesson

_FILE_NAME = re.compile(r"\d+-(\w[\w-]*)\.toml")


def read_lessons(extra: Iterable[Traversable] = ()) -> dict[str, Lesson]:
    """By the name in their links: the file's name without its number, so that they can be
    reordered. An `extra` file takes the place of one of ours with the same name."""
    ours = [
        path
        for path in files(__package__).iterdir()
        if path.name.endswith(".toml") and path.name != "glossary.toml" and path.name[0] != "."
    ]
    paths = {}
    for path in (*ours, *extra):
        if not (match := _FILE_NAME.fullmatch(path.name)):
            raise SettingsError(
                f"{path.name} is not named as a lesson is: a number for its place, a dash and a "
                "name for its link, as in 45-hats.toml."
            )
        paths[match[1]] = path
    return {key: read_lesson(paths[key]) for key in sorted(paths, key=lambda k: paths[k].name)}


LESSONS = read_lessons()
