"""Functions from results to charts. `chart.figure()` gives a Bokeh figure; no server is needed."""
