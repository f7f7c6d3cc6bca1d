"""A grid of solves coloured by outcome, drawn with HoloViews."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dirac_core.studies.convergence import Point

from .chart import Changes, Dots, Line
from .drawing import FONT, style_figure
from .palette import THEMES, Theme
from .text import tiny

_CLEAN, _DOUBT, _REFUSED = "#a9d3f0", "#f3e3a3", "#c9cdd2"
_SPURIOUS = ("#f9c6d4", "#f4a0b8", "#ef7b9d")
_ERRORS = ("#fde9c8", "#e3efc9", "#b9e2cd", "#8dd0d8", "#6fb7e0", "#8f9fe6")


def _by_spurious(point: Point) -> tuple[str, str]:
    if point.spurious:
        return _SPURIOUS[min(int(np.log2(point.spurious)), 2)], f"✕ {point.spurious}"
    return (_DOUBT, "?") if point.unresolved else (_CLEAN, "0")


def _by_error(point: Point) -> tuple[str, str]:
    shade = int(np.clip(-np.log10(point.worst_error) - 2, 0, len(_ERRORS) - 1))
    return _ERRORS[shade], ("✕ " if point.spurious else "") + tiny(point.worst_error)


@dataclass(frozen=True)
class Colouring:
    label: str
    paint: Callable[[Point], tuple[str, str]]  # a cell's colour and text
    key: Mapping[str, str]


COLOURINGS = {
    "spurious": Colouring(
        "spurious levels",
        _by_spurious,
        {"0: none": _CLEAN, "✕ how many": _SPURIOUS[1], "?: none, but some unresolved": _DOUBT},
    ),
    "error": Colouring(
        "worst error", _by_error, {"above 1e-3": _ERRORS[0], "below 1e-7": _ERRORS[-1]}
    ),
}


@dataclass(frozen=True)
class RegimeMap:
    title: str
    x_label: str
    y_label: str
    xs: Sequence[float]
    ys: Sequence[float]
    cells: Mapping[tuple[int, int], Point | None]  # by column and row; None if refused
    colouring: Colouring
    caption: str = ""
    on_click: Callable[[float, float], Changes] | None = None

    def legend(self) -> list[Line | Dots]:
        key = self.colouring.key.items()
        return [Dots([], [], colour, label, "square") for label, colour in key]

    def element(self, theme: Theme, zoom: float = 1.0) -> Any:
        import holoviews as hv  # slow to import, and only this plot needs it
        import holoviews.plotting.bokeh

        def style(plot: Any, _: Any) -> None:
            plot.state.output_backend = "canvas"
            style_figure(plot.state, theme, zoom)

        painted = [
            (i, j, *(self.colouring.paint(point) if point else (_REFUSED, "n/a")))
            for (i, j), point in self.cells.items()
        ]
        boxes = [(i - 0.48, j - 0.47, i + 0.48, j + 0.47, colour) for i, j, colour, _ in painted]
        tiles = hv.Rectangles(boxes, vdims="colour").opts(
            color="colour", line_color=None, backend="bokeh"
        )
        labels = hv.Labels([(i, j, text) for i, j, _, text in painted], vdims="text").opts(
            text_color="#1b1f24", text_font_size=f"{13 * zoom:g}px", backend="bokeh"
        )
        return (tiles * labels).opts(
            xlabel=self.x_label,
            ylabel=self.y_label,
            xlim=(-0.5, len(self.xs) - 0.5),
            ylim=(-0.5, len(self.ys) - 0.5),
            xticks=[(i, f"{x:g}") for i, x in enumerate(self.xs)],
            yticks=[(j, f"{y:g}") for j, y in enumerate(self.ys)],
            toolbar=None,
            default_tools=[],
            hooks=[style],
            backend="bokeh",
        )

    def figure(self, width: int = 800, height: int = 450) -> Any:
        """A Bokeh figure with its title, for a notebook or a slide."""
        import holoviews as hv

        zoom = width / 800
        element = self.element(THEMES["light"], zoom)
        plot = hv.render(element.opts(width=width, height=height, backend="bokeh"), "bokeh")
        plot.title.update(text=self.title, text_font=FONT, text_font_size=f"{16 * zoom:g}px")
        return plot
