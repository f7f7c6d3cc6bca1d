"""A grid of solves coloured by outcome."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dirac_core.studies.convergence import Point

from ..chart import Axis, Box, Changes, Chart, Dots, Line, Mark, Word
from ..model.palette import THEMES, Theme
from ..model.quantities import count_of, signed, tiny

_CLEAN, _UNRESOLVED, _REFUSED = "#a9d3f0", "#f3e3a3", "#c9cdd2"
_SPURIOUS = ("#f9c6d4", "#f4a0b8", "#ef7b9d")
_ON_TILES = "#1b1f24"
_ERRORS = ("#fde9c8", "#e3efc9", "#b9e2cd", "#8dd0d8", "#6fb7e0", "#8f9fe6")
_DECADES = (*(f"above 1e-{power}" for power in range(3, 8)), "smaller")


def _by_spurious(point: Point) -> tuple[str, str]:
    if point.spurious:
        return _SPURIOUS[min(int(np.log2(point.spurious)), 2)], str(point.spurious)
    return (_UNRESOLVED, "?") if point.unresolved else (_CLEAN, "0")


def _by_error(point: Point) -> tuple[str, str]:
    shade = int(np.clip(-np.log10(point.worst_error) - 2, 0, len(_ERRORS) - 1))
    return _ERRORS[shade], tiny(point.worst_error) + ("*" if point.spurious else "")


def _outcome(point: Point | None) -> str:
    if point is None:
        return "these settings cannot be solved"
    unresolved = f", {point.unresolved} unresolved" if point.unresolved else ""
    spurious = count_of(point.spurious, "spurious level")
    return f"{spurious}{unresolved}; worst error {tiny(point.worst_error)}"


@dataclass(frozen=True)
class Colouring:
    label: str
    paint: Callable[[Point], tuple[str, str]]  # a cell's colour and text
    key: Mapping[str, str]


COLOURINGS = {
    "spurious": Colouring(
        "spurious levels",
        _by_spurious,
        {
            "no spurious level": _CLEAN,
            "number of spurious levels": _SPURIOUS[1],
            "?: none spurious, some unresolved": _UNRESOLVED,
        },
    ),
    "error": Colouring("worst error", _by_error, dict(zip(_DECADES, _ERRORS, strict=True))),
}


@dataclass(frozen=True)
class RegimeMap:
    """A grid of solves, coloured by outcome. `chart` makes a Chart of it.

    Parameters
    ----------
    title, x_label, y_label : str
    xs, ys : sequence of float
        The settings of the columns and of the rows.
    cells : mapping
        By (column, row): a Point from `measure`, or None for settings that were refused.
    colouring : Colouring
        One of `COLOURINGS`: "spurious" or "error".
    caption : str
    on_click : callable, optional

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import measure
    >>> from dirac_clouds.plots.charts.regime_map import COLOURINGS, RegimeMap
    >>> cells = {(0, 0): measure(Problem(Z=92, kappa=1), Method(n=100), 2)}
    >>> tiles = RegimeMap("U", "ν", "n", [2.2], [100], cells, COLOURINGS["spurious"])
    >>> tiles.chart().marks[-1].text
    '0'
    """

    title: str
    x_label: str
    y_label: str
    xs: Sequence[float]
    ys: Sequence[float]
    cells: Mapping[tuple[int, int], Point | None]
    colouring: Colouring
    caption: str = ""
    on_click: Callable[[float, float], Changes] | None = None

    def legend(self) -> list[Line | Dots]:
        key = self.colouring.key.items()
        return [Dots([], [], colour, label, "square") for label, colour in key]

    def chart(self) -> Chart:
        marks: list[Mark] = [*self.legend()]
        for (i, j), point in self.cells.items():
            colour, text = self.colouring.paint(point) if point else (_REFUSED, "n/a")
            tip = f"{self.x_label} {self.xs[i]:g}, {self.y_label} {self.ys[j]:g}: {_outcome(point)}"
            marks += [
                Box((i - 0.48, i + 0.48), (j - 0.47, j + 0.47), colour, 1.0),
                Dots(i, j, colour, marker="square", size=20, tips=[tip]),  # unseen, for hover
                Word(i, j, text.replace("e", "\ne"), colour=_ON_TILES),  # so that it fits a phone
            ]
        x, y = (
            Axis(label, "linear", (-0.5, len(at) - 0.5), {i: signed(v) for i, v in enumerate(at)})
            for label, at in ((self.x_label, self.xs), (self.y_label, self.ys))
        )
        axes = replace(x, grid=False), replace(y, grid=False)
        return Chart(self.title, *axes, marks, self.caption, self.on_click)

    def element(self, theme: Theme = THEMES["light"], zoom: float = 1.0) -> Any:
        return self.chart().element(theme, zoom)

    def figure(self, width: int = 800, height: int = 450) -> Any:
        return self.chart().figure(width, height)
