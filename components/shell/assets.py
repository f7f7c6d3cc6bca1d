"""The scripts and styles in static/, which the dashboard and the static course share."""

import functools
import json
import re
from pathlib import Path

from ..lessons.glossary import glossary
from ..messages.page import Kit
from ..plots.model.palette import THEMES
from ..plots.rendering.bokeh_figures import figure_templates
from .adapter import bundle_path

STATIC = Path(__file__).with_name("static")
# A module imports only from its own folder and those before it. Stylesheets cascade in this order.
FOLDERS = ("common", "host", "connection", "controls", "text", "plot", "lesson", "page")

# eslint.config.js holds the scripts to these. Each is the first of its kind with Object.hasOwn.
TOO_OLD = (
    "This browser is too old to draw Dirac Clouds. It needs Chrome or Edge 93, Firefox 92, "
    "Safari 15.4, or a later one."
)
_CONTAINER_QUERY = re.compile(r"@container dirac ([^{]+\{(?:[^{}]*\{[^{}]*\})*[^{}]*\})")
# Browsers from before 2023 have no container queries, and go by the window's width instead.
_WITH_FALLBACK = r"\g<0>\n@supports not (container-type: inline-size) { @media \1 }"


def style() -> str:
    """Every stylesheet, for what lies inside an element of class `dirac`."""
    sheets = [path for folder in FOLDERS for path in sorted((STATIC / folder).glob("*.css"))]
    text = "\n".join(path.read_text("utf-8") for path in sheets)
    return _CONTAINER_QUERY.sub(_WITH_FALLBACK, text)


def browser_check() -> str:
    """A script for the head of a page of our own, which even the oldest browser can read."""
    tell = f"document.body.textContent = {json.dumps(TOO_OLD)}"
    return f'if (!Object.hasOwn) addEventListener("DOMContentLoaded", function () {{ {tell} }})'


@functools.cache
def kit() -> Kit:
    """What `createKit` of static/plot/kit.js takes."""
    return {
        "skeleton": (STATIC / "page/skeleton.html").read_text("utf-8"),
        "templates": figure_templates(),
        "inks": {name: theme.ink for name, theme in THEMES.items()},
        "glossary": glossary(),
        "too_old": TOO_OLD,
    }


def bokeh_bundle(name: str) -> str:
    """One of the installed Bokeh's scripts, such as bokeh-mathjax.min.js."""
    return bundle_path(name).read_text("utf-8")
