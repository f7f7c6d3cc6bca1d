"""The scripts and styles in static/, which the dashboard and the static course share."""

import functools
from importlib.resources import files

from bokeh.util.paths import static_path

from ..lessons.glossary import glossary
from ..messages.page import Kit
from ..plots.palette import THEMES
from ..plots.templates import figure_templates


def _joined(ending: str) -> str:
    paths = sorted(files(__package__).joinpath("static").iterdir(), key=lambda path: path.name)
    return "\n".join(path.read_text("utf-8") for path in paths if path.name.endswith(ending))


def script() -> str:
    """Every script, in one scope. They only define things."""
    return _joined(".js")


def style() -> str:
    """Every stylesheet, for what lies inside an element of class `dirac`."""
    return _joined(".css")


@functools.cache
def kit() -> Kit:
    """What `createKit` of static/kit.js takes."""
    return {
        "skeleton": _joined(".html"),
        "templates": figure_templates(),
        "inks": {name: theme.ink for name, theme in THEMES.items()},
        "glossary": glossary(),
    }


def bokeh_bundle(name: str) -> str:
    """One of the installed Bokeh's scripts, such as bokeh-mathjax.min.js."""
    return (static_path() / "js" / name).read_text("utf-8")
