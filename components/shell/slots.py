"""A place on the page that holds one plot, and reuses its figure whenever it can."""

from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.events import Tap
from bokeh.models import ColumnDataSource, glyphs

from ..plots.chart import Changes, Chart
from ..plots.drawing import Drawing
from ..plots.palette import Theme
from ..views.scene import Plot


def _shape(plot: Plot, theme: Theme, with_cursor: bool) -> object:
    return (
        Drawing.shape(plot) if isinstance(plot, Chart) else (plot.xs, plot.ys),
        theme,
        with_cursor,
    )


class Slot:
    def __init__(self, on_change: Callable[[Changes], None]) -> None:
        self.root = pn.Column(sizing_mode="stretch_both", margin=0)
        self.plot: Plot | None = None
        self._on_change = on_change
        self._shape: object = None
        self._update: Callable[[Any], None] = lambda plot: None

    def fits(self, plot: Plot | None, theme: Theme, with_cursor: bool) -> bool:
        """Whether the figure in hand can show this plot. With none, the page hides the slot."""
        return plot is None or _shape(plot, theme, with_cursor) == self._shape

    def show(self, plot: Plot | None, theme: Theme, with_cursor: bool) -> None:
        self.plot = plot
        if plot is None:
            return
        if self.fits(plot, theme, with_cursor):
            self._update(plot)
            return
        self._shape = _shape(plot, theme, with_cursor)
        if isinstance(plot, Chart):
            self.root.objects = [self._chart_pane(plot, theme, with_cursor)]
        else:
            self.root.objects = [self._map_pane(plot, theme)]

    def _chart_pane(self, chart: Chart, theme: Theme, with_cursor: bool) -> Any:
        drawing = Drawing(chart, theme, sizing_mode="stretch_both")
        if chart.on_click:
            self._listen(drawing.figure)
        if with_cursor:  # static/player.js moves it, with no call to the server
            beads = ColumnDataSource({"x": [], "y": [], "colour": [], "size": []}, name="beads")
            needle = ColumnDataSource({"x": []}, name="needle")
            drawing.figure.add_glyph(needle, glyphs.VSpan(line_color=theme.ink, line_alpha=0.5))
            bead = glyphs.Scatter(size="size", fill_color="colour", line_color=theme.paper)
            drawing.figure.add_glyph(beads, bead)
        self._update = drawing.show
        return pn.pane.Bokeh(drawing.figure, sizing_mode="stretch_both", margin=0)

    def _map_pane(self, regimes: Any, theme: Theme) -> Any:
        import holoviews as hv  # slow to import, and only the map needs it

        pipe = hv.streams.Pipe(data=regimes)
        live = hv.DynamicMap(
            lambda data: data.element(theme).opts(responsive=True, backend="bokeh"), streams=[pipe]
        )
        figure = hv.renderer("bokeh").get_plot(live).state
        self._listen(figure)
        self._update = pipe.send
        return pn.pane.Bokeh(figure, sizing_mode="stretch_both", margin=0)

    def _listen(self, figure: Any) -> None:
        def clicked(event: Any) -> None:
            if self.plot is not None and self.plot.on_click and event.x is not None:
                self._on_change(self.plot.on_click(event.x, event.y))

        figure.on_event(Tap, clicked)
