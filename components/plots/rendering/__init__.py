"""From a chart to what draws it: the page's scripts, Bokeh or HoloViews."""
