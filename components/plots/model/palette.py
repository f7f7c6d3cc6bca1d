"""Colours and markers. Mid-tones near Okabe and Ito's set: distinct on light and on dark."""

from dataclasses import dataclass
from itertools import cycle

from dirac_core import Method
from dirac_core.studies.schemes import SCHEMES, VARIANTS, scheme_key

EXACT = "#84898f"
SPURIOUS = "#e0245e"
OWN_SOLVER = "#12998c"  # a visitor's, which is never drawn beside a scheme of ours
HIGHLIGHT = "#f0c419"
SERIES = ("#1f7fc4", "#dd8400", "#009e73", "#c06ba3", "#56b4e9", "#9a7b4f", "#7d6bd9")
# Schemes take these in the order in which they are defined, so a new one needs no entry here.
_FOR_SCHEMES = (
    *(SERIES[i] for i in (1, 0, 4, 2)),
    "#4f9d2f",
    *(SERIES[i] for i in (5, 6, 3)),
    *("#1a9fa8", "#8c9a1b", "#c2603a", "#a855d6", "#5f7f9c", "#b8960c"),
)
SCHEME_COLOURS = dict(zip((key for key in SCHEMES if key not in VARIANTS), cycle(_FOR_SCHEMES)))
# From the lowest level up: one ramp, so that no level looks like a scheme.
LEVEL_COLOURS = ("#7b5cc4", "#b455b0", "#d65f86", "#c9784f", "#9a8f3a")
# For curves that are no scheme's. They leave out the blue and the orange of the first screen.
OTHER_COLOURS = (LEVEL_COLOURS[0], LEVEL_COLOURS[-1], *(SERIES[i] for i in (3, 2, 5)), "#5f7f9c")
MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "hex", "plus")
VERDICT_MARKERS = {
    "instilled": "x",
    "coincidence": "diamond",
    "unresolved": "triangle",
    "mixed": "square",
}
# The colour and the legend's label of each level that is not genuine.
VERDICT_LOOKS = {
    "instilled": (SPURIOUS, "instilled (spurious)"),
    "coincidence": (SPURIOUS, "coincidence (spurious)"),
    "unresolved": (EXACT, "unresolved"),
    "mixed": (SPURIOUS, "mixed (part spurious)"),
}
VERDICT_SIGNS = {
    "genuine": "",
    "instilled": "✕ ",
    "coincidence": "◆ ",
    "unresolved": "▲ ",
    "mixed": "■ ",
}


@dataclass(frozen=True)
class Theme:
    label: str
    ink: str
    grid: str
    paper: str


THEMES = {
    "light": Theme("light", ink="#30363d", grid="#e6e9ed", paper="#ffffff"),
    "dark": Theme("dark", ink="#d5dae0", grid="#2c333c", paper="#191e25"),
}


def scheme_colour(method: Method) -> str:
    """The colour that stands for this method's scheme in every plot, as "#rrggbb"."""
    return SCHEME_COLOURS.get(scheme_key(method), SERIES[0])
