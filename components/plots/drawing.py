"""Charts in Bokeh. A figure is built once; after that only its columns and ranges change."""

from typing import Any

import numpy as np
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    FixedTicker,
    Grid,
    HoverTool,
    LinearAxis,
    LinearScale,
    LogAxis,
    LogScale,
    LogTicker,
    Plot,
    Range1d,
    Toolbar,
    glyphs,
)
from bokeh.models.renderers.glyph_renderer import GlyphRenderer

from .chart import Axis, Box, Chart, Dots, Line, Word
from .palette import Theme

FONT = "system-ui, sans-serif"
_FONT_PIXELS = 12
DASHES = {"solid": [], "dashed": [7, 5], "dotted": [2, 4]}


def font_size(zoom: float) -> str:
    return f"{_FONT_PIXELS * zoom:g}px"


def _axis_style(theme: Theme, zoom: float) -> dict[str, Any]:
    text = {"font": FONT, "font_size": font_size(zoom), "color": theme.ink}
    return {
        **{
            f"{part}_text_{key}": text[key]
            for part in ("axis_label", "major_label")
            for key in text
        },
        "axis_label_text_font_style": "normal",
        "axis_line_color": theme.grid,
        "major_tick_line_color": theme.grid,
        "minor_tick_line_color": None,
    }


def _frame_style(theme: Theme, zoom: float) -> dict[str, Any]:
    return {
        "background_fill_color": theme.paper,
        "border_fill_color": theme.paper,
        "outline_line_color": None,
        "min_border_right": int(14 * zoom),
    }


def style_figure(plot: Any, theme: Theme, zoom: float) -> None:
    """Give a figure that was built elsewhere the look of these."""
    plot.update(**_frame_style(theme, zoom))
    for axis in plot.axis:
        axis.update(**_axis_style(theme, zoom))


def _glyphs(theme: Theme, zoom: float) -> dict[str, Any]:
    return {
        "boxes": glyphs.Quad(
            left="x0",
            right="x1",
            bottom="y0",
            top="y1",
            fill_color="colour",
            fill_alpha="alpha",
            line_color=None,
        ),
        "lines": glyphs.MultiLine(
            xs="x",
            ys="y",
            line_color="colour",
            line_dash="dash",
            line_width="width",
            line_alpha="alpha",
        ),
        "dots": glyphs.Scatter(
            fill_color="colour",
            line_color="colour",
            marker="marker",
            size="size",
            line_width="stroke",
        ),
        "words": glyphs.Text(
            text_color=theme.ink,
            text_font={"value": FONT},
            text_font_size=font_size(zoom),
            text_align="align",
            text_baseline="middle",
            y_offset="offset",
        ),
    }


class _Direction:
    """The models of one axis."""

    def __init__(self, axis: Axis, dimension: Any, theme: Theme, zoom: float) -> None:
        is_log = axis.scale == "log"
        automatic = LogTicker if is_log else BasicTicker
        model: Any = LogAxis if is_log else LinearAxis
        self.ticker: Any = automatic(desired_num_ticks=5) if axis.ticks is None else FixedTicker()
        self.span, self.scale = Range1d(), LogScale() if is_log else LinearScale()
        self.axis = model(ticker=self.ticker, **_axis_style(theme, zoom))
        self.grid = Grid(dimension=dimension, ticker=self.ticker, grid_line_color=theme.grid)

    def show(self, axis: Axis, values: list[Any]) -> None:
        self.span.start, self.span.end = axis.fit(values)
        self.axis.axis_label, self.grid.visible = axis.label, axis.grid
        if axis.ticks is not None:
            self.ticker.ticks = [float(tick) for tick in axis.ticks]
            self.axis.major_label_overrides = {float(at): text for at, text in axis.ticks.items()}


def _columns(rows: list[tuple[Any, ...]], names: str) -> dict[str, Any]:
    return {name: [row[i] for row in rows] for i, name in enumerate(names.split())}


def _floats(values: Any) -> Any:
    array = np.array(values, dtype=float).ravel()
    # Each array travels as a message of its own, which only pays for long ones.
    return array if array.size > 60 else array.tolist()


class Drawing:
    """One Bokeh figure that can show any chart of the same `shape`."""

    def __init__(self, chart: Chart, theme: Theme, zoom: float = 1.0, **options: Any) -> None:
        # Built from bare models: `bokeh.plotting` makes twice as many, and a class that opens the
        # page all at once waits for every one of them.
        self.zoom, marks = zoom, _glyphs(theme, zoom)
        self.sources = {kind: ColumnDataSource(name=kind) for kind in marks}
        self._x, self._y = _Direction(chart.x, 0, theme, zoom), _Direction(chart.y, 1, theme, zoom)
        self.show(chart)
        layers = {k: GlyphRenderer(data_source=self.sources[k], glyph=marks[k]) for k in marks}
        self.figure: Any = Plot(
            x_range=self._x.span,
            y_range=self._y.span,
            x_scale=self._x.scale,
            y_scale=self._y.scale,
            below=[self._x.axis],
            left=[self._y.axis],
            center=[self._x.grid, self._y.grid],
            renderers=list(layers.values()),
            toolbar=Toolbar(tools=[HoverTool(renderers=[layers["dots"]], tooltips="@tip")]),
            toolbar_location=None,
            **{"title": None, **_frame_style(theme, zoom), **options},
        )

    @staticmethod
    def shape(chart: Chart) -> tuple[object, ...]:
        """What cannot be changed once a figure is built."""
        axes = ((axis.scale, axis.ticks is None) for axis in (chart.x, chart.y))
        return (*axes, chart.on_click is None)

    def show(self, chart: Chart) -> None:
        for kind, data in self._data(chart).items():
            self.sources[kind].data = data
        drawn = [mark for mark in chart.marks if isinstance(mark, Line | Dots)]
        self._x.show(chart.x, [mark.x for mark in drawn])
        self._y.show(chart.y, [mark.y for mark in drawn])

    def _data(self, chart: Chart) -> dict[str, dict[str, Any]]:
        zoom = self.zoom
        lines, dots, words, boxes = [], [], [], []
        for mark in chart.marks:
            if isinstance(mark, Line):
                style = mark.colour, DASHES[mark.dash], mark.width * zoom, mark.alpha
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
