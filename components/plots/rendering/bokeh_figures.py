"""Charts in Bokeh, and the empty figures that the page's scripts fill.

A figure is built once; after that only its columns and ranges change.
"""

import functools
import itertools
import json
from typing import Any, Literal

from bokeh.document import Document
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    CustomJSTickFormatter,
    FixedTicker,
    Grid,
    HoverTool,
    LinearAxis,
    LinearScale,
    LogAxis,
    LogScale,
    LogTicker,
    NoOverlap,
    Plot,
    Range1d,
    Toolbar,
    glyphs,
)
from bokeh.models.renderers.glyph_renderer import GlyphRenderer

from ..model.marks import DASHES, FONT, FONT_PIXELS, Axis, ChartData
from ..model.palette import THEMES, Theme
from .browser_columns import mark_columns

__all__ = ["DASHES", "FONT", "Drawing", "figure_templates", "font_size", "style_figure"]
_SCALES: tuple[Literal["linear", "log"], ...] = ("linear", "log")


def font_size(zoom: float) -> str:
    return f"{FONT_PIXELS * zoom:g}px"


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


def _glyphs(zoom: float) -> dict[str, Any]:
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
            text_color="colour",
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

    def show(self, axis: Axis, limits: tuple[float, float]) -> None:
        self.span.start, self.span.end = limits
        self.axis.axis_label, self.grid.visible = axis.label, axis.grid
        if axis.ticks is not None:
            self.ticker.ticks = [float(tick) for tick in axis.ticks]
            self.axis.major_label_overrides = {float(at): text for at, text in axis.ticks.items()}


class Drawing:
    """One bare Bokeh figure, in `figure`, that can `show` any chart of the same `shape`.

    Showing another only pushes columns and ranges, which suits a fast app of your own.

    Parameters
    ----------
    chart : Chart
        The one that is shown first.
    theme : Theme
        One of `THEMES`.
    zoom : float
        Scales type and marks.
    **options
        Passed to `bokeh.models.Plot`.

    Examples
    --------
    >>> from dirac_clouds.plots import THEMES, Axis, Chart, Drawing, Line
    >>> chart = Chart("A parabola", Axis("x"), Axis("y"), [Line([0, 1, 2], [0, 1, 4])])
    >>> drawing = Drawing(chart, THEMES["light"])
    >>> drawing.show(Chart("A line", Axis("r"), Axis("y"), [Line([0, 1], [0, 1])]))
    >>> drawing.figure.below[0].axis_label
    'r'
    """

    def __init__(self, chart: ChartData, theme: Theme, zoom: float = 1.0, **options: Any) -> None:
        # Built from bare models: `bokeh.plotting` makes twice as many for the browser to set up.
        self.zoom, self._ink, marks = zoom, theme.ink, _glyphs(zoom)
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
    def shape(chart: ChartData) -> tuple[object, ...]:
        """What cannot be changed once a figure is built."""
        axes = ((axis.scale, axis.ticks is None) for axis in (chart.x, chart.y))
        return (*axes, chart.on_click is None)

    def show(self, chart: ChartData) -> None:
        """Put this chart, which has the same `shape`, in place of the one that is shown."""
        for kind, data in mark_columns(chart, self.zoom).items():
            if kind == "words":
                data["colour"] = [colour or self._ink for colour in data["colour"]]
            self.sources[kind].data = data
        for direction, axis, limits in zip(
            (self._x, self._y), (chart.x, chart.y), chart.limits(), strict=True
        ):
            direction.show(axis, limits)


def _template(x: Axis, y: Axis, theme: Theme) -> str:
    figure = Drawing(ChartData("", x, y, ()), theme, sizing_mode="stretch_both").figure
    figure.toolbar.tools = []  # gestures.js and hover.js of static/plot stand in
    for axis in figure.axis:
        axis.formatter = CustomJSTickFormatter(
            code="return labels[tick] ?? ''", args={"labels": {}}
        )
        axis.major_label_policy = NoOverlap(min_distance=2)
    document = Document()
    document.config.notifications = None
    document.add_root(figure)
    drawn = document.to_json(deferred=False)
    drawn["defs"] = []  # the definitions of Panel's models, which no figure needs
    text = json.dumps({"doc": drawn, "root_id": figure.id}, separators=(",", ":"))
    # Each copy puts a prefix of its own in place of the @.
    for number, model in enumerate([*figure.references(), document.config]):
        text = text.replace(f'"{model.id}"', f'"@{number}"')
    return text


@functools.cache
def figure_templates() -> dict[str, str]:
    """Empty figures as JSON, by "x-scale y-scale theme"."""
    return {
        f"{x} {y} {name}": _template(Axis(scale=x, ticks={}), Axis(scale=y, ticks={}), theme)
        for x, y, (name, theme) in itertools.product(_SCALES, _SCALES, THEMES.items())
    }
