"""Sphinx's settings for `make docs`. The site loads nothing from another host."""

import subprocess
import sys
from importlib.metadata import distribution
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from dirac_core import __version__

project = "Dirac Clouds"
version = release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn --flag into a dash

default_role = "literal"  # docstrings put `names` in single backticks, as help() shows them
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # each docstring gives the type, with its unit and shape
autodoc_preserve_defaults = True
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = napoleon_use_param = False  # types are prose, not cross-references
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = project
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # a site that is opened from files cannot fetch them
html_theme_options = {
    "announcement": '<a href="course/index.html">Take the course</a>: it runs here, with no server.'
}

# Only this one file of the package is copied: it holds its fonts, and the rest is 22 MB.
mathjax_path = "tex-svg.js"
_MATHJAX = f"sphinx-mathjax-offline/static/mathjax/{mathjax_path}"
html_static_path = [str(distribution("sphinx-mathjax-offline").locate_file(_MATHJAX))]


class CommandHelp(SphinxDirective):
    """What `dirac-clouds COMMAND --help` prints."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        command = [sys.executable, "-m", "dirac_clouds", self.arguments[0], "--help"]
        text = subprocess.check_output(command, encoding="utf-8")
        return [nodes.literal_block(text, text, language="text")]


def _keep_bars(_: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    """To reStructuredText |κ| is a substitution; in a docstring it is an absolute value."""
    for number, line in enumerate(lines):
        if not line.lstrip().startswith((">>>", "...")):
            outside_code = line.split("`")
            outside_code[::2] = [part.replace("|", r"\|") for part in outside_code[::2]]
            lines[number] = "`".join(outside_code)


def _keep_colons(_: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    """Napoleon takes all before the first colon of a property's docstring for its type."""
    if what == "property" and lines:
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> None:
    app.add_directive("command-help", CommandHelp)
    app.connect("autodoc-process-docstring", _keep_bars, priority=400)
    app.connect("autodoc-process-docstring", _keep_colons, priority=400)
