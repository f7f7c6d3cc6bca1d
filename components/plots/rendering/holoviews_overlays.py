"""Charts in HoloViews: for notebooks, other people's apps, and slides."""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..model.marks import DASHES, FONT, FONT_PIXELS, Axis, Box, ChartData, Dots, Line, Word
from ..model.palette import THEMES, Theme

_SIZE = (800, 450)


def _holoviews() -> Any:
    import holoviews as hv  # a second to import, which the served page need not pay
    import holoviews.plotting.bokeh

    in_notebook = "ipykernel" in sys.modules and sys.modules["IPython"].get_ipython() is not None
    if in_notebook and not hv.extension._loaded:
        hv.extension("bokeh", inline=True, logo=False)
    return hv


def _of(chart: ChartData, kind: type) -> list[Any]:
    return [mark for mark in chart.marks if isinstance(mark, kind)]


def _grouped(marks: list[Any], *names: str) -> dict[tuple[Any, ...], list[Any]]:
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for mark in marks:
        groups.setdefault(tuple(getattr(mark, name) for name in names), []).append(mark)
    return groups


def _joined(marks: list[Any], name: str, gap: tuple[float, ...] = ()) -> Any:
    parts = [np.r_[np.ravel(getattr(mark, name)), gap] for mark in marks]
    return np.concatenate(parts)[: -len(gap) or None].astype(float)


def _layers(hv: Any, chart: ChartData, theme: Theme, zoom: float) -> Iterator[Any]:
    """One element for each look, so that a chart of a hundred marks stays a small overlay."""
    # Layouts link the axes that share a name.
    x, y = (
        hv.Dimension(axis.label or f"{part} of {chart.title}", label=axis.label or part)
        for part, axis in (("x", chart.x), ("y", chart.y))
    )
    if boxes := _of(chart, Box):
        corners = [(b.x[0], b.y[0], b.x[1], b.y[1], b.colour, b.alpha) for b in boxes]
        yield hv.Rectangles(corners, [x, y, "x1", "y1"], ["colour", "alpha"]).opts(
            color="colour", alpha="alpha", line_color=None, show_legend=False, backend="bokeh"
        )
    looks = _grouped(_of(chart, Line), "label", "colour", "dash", "width", "alpha")
    for (label, colour, dash, width, alpha), lines in looks.items():
        points = _joined(lines, "x", (np.nan,)), _joined(lines, "y", (np.nan,))
        yield hv.Curve(points, x, y, label=label).opts(
            color=colour,
            line_dash=DASHES[dash] or "solid",
            line_width=width * zoom,
            alpha=alpha,
            show_legend=bool(label),
            tools=["hover"] * (len(lines) == 1),
            backend="bokeh",
        )
    looks = _grouped(_of(chart, Dots), "label", "colour", "marker", "size")
    for (label, colour, marker, size), dots in looks.items():
        tips = [tip for mark in dots for tip in mark.hover()]
        columns = (_joined(dots, "x"), _joined(dots, "y"), tips)
        # A key with no dots still needs a row, or it is left out of the legend.
        data = columns if tips else ([np.nan], [np.nan], [""])
        yield hv.Scatter(data, x, [y, "tip"], label=label).opts(
            color=colour,
            marker=marker,
            size=size * zoom,
            line_width=(3 if marker == "x" else 1) * zoom,
            show_legend=bool(label),
            hover_tooltips="@tip",
            backend="bokeh",
        )
    looks = _grouped(_of(chart, Word), "align", "lift", "colour")
    for (align, lift, colour), words in looks.items():

        def lifted(plot: Any, _: Any, lift: float = lift) -> None:
            offset = -lift * FONT_PIXELS * zoom
            plot.handles["glyph"].update(y_offset=offset, text_font={"value": FONT})

        yield hv.Labels([(w.x, w.y, w.text) for w in words], [x, y], "text").opts(
            text_align=align,
            text_color=colour or theme.ink,
            text_font_size=f"{FONT_PIXELS * zoom:g}px",
            hooks=[lifted],
            backend="bokeh",
        )
    # Empty and last: of our layers, only a Scatter can tell an overlay where its legend goes.
    yield hv.Scatter([], x, y).opts(legend_position="right", backend="bokeh")


def _axis_options(part: str, axis: Axis, limits: tuple[float, float]) -> dict[str, Any]:
    options = {f"{part}label": axis.label, f"{part}lim": limits, f"log{part}": axis.scale == "log"}
    if axis.ticks is not None:
        ticks = [(float(at), text) for at, text in axis.ticks.items()]
        options[f"{part}ticks"] = ticks or 0
    return options


def overlay(chart: ChartData, theme: Theme, zoom: float) -> Any:
    hv, (x_limits, y_limits) = _holoviews(), chart.limits()

    def style(plot: Any, _: Any) -> None:
        from .bokeh_figures import style_figure  # Bokeh is slow to import too

        drawn = plot.state
        style_figure(drawn, theme, zoom)
        drawn.output_backend = "canvas"
        drawn.grid.grid_line_color = theme.grid
        drawn.xgrid.visible, drawn.ygrid.visible = chart.x.grid, chart.y.grid
        drawn.title.update(text_font=FONT, text_font_size=f"{16 * zoom:g}px", text_color=theme.ink)
        for legend in drawn.legend:
            legend.update(label_text_font=FONT, label_text_color=theme.ink, border_line_color=None)
            legend.update(label_text_font_size=f"{FONT_PIXELS * zoom:g}px", location="top_left")
            legend.update(glyph_width=int(22 * zoom), glyph_height=int(18 * zoom))
            legend.background_fill_color = theme.paper

    frame = {
        "title": chart.title.replace("{", "{{").replace("}", "}}"),
        "width": round(_SIZE[0] * zoom),
        "height": round(_SIZE[1] * zoom),
        "show_grid": True,
        **_axis_options("x", chart.x, x_limits),
        **_axis_options("y", chart.y, y_limits),
        "backend": "bokeh",
    }
    # `*` makes a new overlay, which keeps only what its layers carry.
    layers = [layer.opts(**frame) for layer in _layers(hv, chart, theme, zoom)]
    layers[-1].opts(hooks=[style], backend="bokeh")
    return hv.Overlay(layers).opts(hooks=[style], **frame)


def figure(chart: ChartData, width: int, height: int, theme: Theme = THEMES["light"]) -> Any:
    element = overlay(chart, theme, width / _SIZE[0])
    element.opts(width=width, height=height, backend="bokeh")
    return _holoviews().render(element, "bokeh")


standalone_figure = figure  # its released name
