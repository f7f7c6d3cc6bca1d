"""A chart as a complete figure. On the page, HTML carries the title and legend instead."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, glyphs
from bokeh.models.annotations.legends import Legend, LegendItem

from .chart import Chart, Line
from .drawing import DASHES, FONT, Drawing, font_size
from .palette import THEMES, Theme


def standalone_figure(chart: Chart, width: int, height: int, theme: Theme = THEMES["light"]) -> Any:
    zoom = width / 800
    plot = Drawing(chart, theme, zoom, width=width, height=height, title=chart.title).figure
    plot.title.update(text_font=FONT, text_font_size=f"{16 * zoom:g}px", text_color=theme.ink)
    plot.min_border = int(14 * zoom)
    items = []
    for mark in chart.legend():
        look: dict[str, Any] = {"line_color": mark.colour, "line_width": 2 * zoom}
        glyph = (
            glyphs.Line(line_dash=DASHES[mark.dash], **look)
            if isinstance(mark, Line)
            else glyphs.Scatter(marker=mark.marker, fill_color=mark.colour, **look)
        )
        key = plot.add_glyph(ColumnDataSource({"x": [np.nan], "y": [np.nan]}), glyph)
        items.append(LegendItem(label=mark.label, renderers=[key]))
    if items:
        legend = Legend(items=items, label_text_font=FONT, label_text_color=theme.ink)
        legend.update(label_text_font_size=font_size(zoom), location="top_left")
        legend.update(glyph_width=int(22 * zoom), glyph_height=int(18 * zoom))
        legend.update(border_line_color=None, background_fill_color=theme.paper)
        plot.add_layout(legend, "right")
    return plot
