"""A chart as a complete Bokeh figure in any theme. `Chart.figure` is the usual way in."""

from .elements import figure as standalone_figure

__all__ = ["standalone_figure"]
