"""A chart at slide size, with large type and its settings under it."""

import json
import textwrap

from bokeh.embed import json_item
from bokeh.models.annotations.labels import Title
from bokeh.models.text import PlainText

from .browser_columns import chart_of
from .holoviews_overlays import figure

SLIDE = (1920, 1080)
_STAMP_COLUMNS = 165


def slide_json(message: str, stamp: str) -> str:
    """From a ChartMessage as JSON to a Bokeh figure as JSON, which the browser saves as a PNG."""
    drawn = figure(chart_of(json.loads(message)), *SLIDE)
    drawn.update(toolbar_location=None, min_border=30)
    # Either may hold a file's name, and in a string Bokeh takes $$…$$ for TeX.
    drawn.title.text = PlainText(text=drawn.title.text)
    lines = PlainText(text=textwrap.fill(stamp, _STAMP_COLUMNS))
    drawn.add_layout(Title(text=lines, text_font_size="20px", text_font_style="normal"), "below")
    return json.dumps(json_item(drawn))
