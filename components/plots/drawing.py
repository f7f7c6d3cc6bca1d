"""Charts in Bokeh. A figure is built once; after that only its columns and ranges change."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, HoverTool, Range1d
from bokeh.models.annotations.legends import Legend, LegendItem
from bokeh.plotting import figure

from .chart import Axis, Box, Chart, Dots, Line, Word
from .palette import THEMES, Theme

FONT = "system-ui, sans-serif"
_FONT_PIXELS = 12
_DASHES = {"solid": [], "dashed": [7, 5], "dotted": [2, 4]}


def style_figure(plot: Any, theme: Theme, zoom: float) -> None:
    size = f"{_FONT_PIXELS * zoom:g}px"
    plot.update(background_fill_color=theme.paper, border_fill_color=theme.paper)
    plot.update(outline_line_color=None, min_border_right=int(14 * zoom))
    plot.toolbar.update(logo=None)
    plot.grid.grid_line_color = theme.grid
    for axis in plot.axis:
        for text in ("axis_label", "major_label"):
            axis.update(**{f"{text}_text_font": FONT, f"{text}_text_font_size": size})
            axis.update(**{f"{text}_text_color": theme.ink})
        axis.update(axis_label_text_font_style="normal", minor_tick_line_color=None)
        axis.update(axis_line_color=theme.grid, major_tick_line_color=theme.grid)


def _columns(rows: list[tuple[Any, ...]], names: str) -> dict[str, Any]:
    return {name: [row[i] for row in rows] for i, name in enumerate(names.split())}


def _floats(values: Any) -> Any:
    array = np.array(values, dtype=float).ravel()
    # Each array travels as a message of its own, which only pays for long ones.
    return array if array.size > 60 else array.tolist()


class Drawing:
    """One Bokeh figure that can show any chart of the same `shape`."""

    def __init__(self, chart: Chart, theme: Theme, zoom: float = 1.0, **options: Any) -> None:
        self.zoom = zoom
        self.figure: Any = figure(
            x_range=Range1d(),
            y_range=Range1d(),
            x_axis_type=chart.x.scale,
            y_axis_type=chart.y.scale,
            tools="",
            toolbar_location=None,
            **options,
        )
        self.sources = {kind: ColumnDataSource(name=kind) for kind in self._data(chart)}
        self.show(chart)
        plot, sources = self.figure, self.sources
        plot.quad("x0", "x1", "y1", "y0", color="colour", alpha="alpha", source=sources["boxes"])
        plot.multi_line(
            "x",
            "y",
            color="colour",
            line_dash="dash",
            line_width="width",
            alpha="alpha",
            source=sources["lines"],
        )
        dots = plot.scatter(
            "x",
            "y",
            color="colour",
            marker="marker",
            size="size",
            line_width="stroke",
            source=sources["dots"],
        )
        plot.text(
            text_color=theme.ink,
            text_font={"value": FONT},
            text_font_size=f"{_FONT_PIXELS * zoom:g}px",
            text_align="align",
            text_baseline="middle",
            y_offset="offset",
            source=sources["words"],
        )
        plot.add_tools(HoverTool(renderers=[dots], tooltips="@tip", visible=False))
        style_figure(plot, theme, zoom)

    @staticmethod
    def shape(chart: Chart) -> tuple[object, ...]:
        """What cannot be changed once a figure is built."""
        axes = ((axis.scale, axis.ticks is None) for axis in (chart.x, chart.y))
        return (*axes, chart.on_click is None)

    def show(self, chart: Chart) -> None:
        for kind, data in self._data(chart).items():
            if (
                self.sources[kind].data.keys() != data.keys()
                or any(data.values())
                or any(self.sources[kind].data.values())
            ):
                self.sources[kind].data = data
        plot, drawn = self.figure, [m for m in chart.marks if isinstance(m, Line | Dots)]
        self._show_axis(chart.x, [m.x for m in drawn], plot.x_range, plot.xaxis[0], plot.xgrid[0])
        self._show_axis(chart.y, [m.y for m in drawn], plot.y_range, plot.yaxis[0], plot.ygrid[0])

    @staticmethod
    def _show_axis(axis: Axis, values: list[Any], span: Any, model: Any, grid: Any) -> None:
        low, high = axis.fit(values)
        span.update(start=low, end=high)
        model.axis_label, grid.visible = axis.label, axis.grid
        if axis.ticks is not None:
            if not isinstance(model.ticker, FixedTicker):
                model.ticker = FixedTicker()
            model.ticker.ticks = [float(tick) for tick in axis.ticks]
            model.major_label_overrides = {float(tick): text for tick, text in axis.ticks.items()}

    def _data(self, chart: Chart) -> dict[str, dict[str, Any]]:
        zoom = self.zoom
        lines, dots, words, boxes = [], [], [], []
        for mark in chart.marks:
            if isinstance(mark, Line):
                style = mark.colour, _DASHES[mark.dash], mark.width * zoom, mark.alpha
                lines.append((_floats(mark.x), _floats(mark.y), *style))
            elif isinstance(mark, Dots):
                points = list(
                    zip(np.ravel(mark.x).tolist(), np.ravel(mark.y).tolist(), strict=True)
                )
                tips = mark.tips or [f"{mark.label} {x:.4g}, {y:.4g}" for x, y in points]
                look = mark.colour, mark.marker, mark.size * zoom, (3 if mark.marker == "x" else 1)
                dots += [(*point, *look, tip) for point, tip in zip(points, tips, strict=True)]
            elif isinstance(mark, Word):
                offset = -mark.lift * _FONT_PIXELS * zoom
                words.append((float(mark.x), float(mark.y), mark.text, mark.align, offset))
            elif isinstance(mark, Box):
                boxes.append((*map(float, (*mark.x, *mark.y)), mark.colour, mark.alpha))
        return {
            "lines": _columns(lines, "x y colour dash width alpha"),
            "dots": _columns(dots, "x y colour marker size stroke tip"),
            "words": _columns(words, "x y text align offset"),
            "boxes": _columns(boxes, "x0 x1 y0 y1 colour alpha"),
        }


def standalone_figure(chart: Chart, width: int, height: int, theme: Theme = THEMES["light"]) -> Any:
    zoom = width / 800
    plot = Drawing(chart, theme, zoom, width=width, height=height, title=chart.title).figure
    plot.title.update(text_font=FONT, text_font_size=f"{16 * zoom:g}px", text_color=theme.ink)
    plot.min_border = int(14 * zoom)
    items = []
    for mark in chart.legend():
        nowhere = [np.nan], [np.nan]
        if isinstance(mark, Line):
            key = plot.line(*nowhere, color=mark.colour, line_dash=mark.dash, line_width=2 * zoom)
        else:
            key = plot.scatter(*nowhere, color=mark.colour, marker=mark.marker, line_width=2 * zoom)
        items.append(LegendItem(label=mark.label, renderers=[key]))
    if items:
        legend = Legend(items=items, label_text_font=FONT, label_text_color=theme.ink)
        legend.update(label_text_font_size=f"{_FONT_PIXELS * zoom:g}px", location="top_left")
        legend.update(glyph_width=int(22 * zoom), glyph_height=int(18 * zoom))
        legend.update(border_line_color=None, background_fill_color=theme.paper)
        plot.add_layout(legend, "right")
    return plot
