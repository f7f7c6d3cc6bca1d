"""What every plot function returns."""

from dataclasses import dataclass
from typing import Any

from .model.marks import Axis, Box, Changes, ChartData, Dots, Line, Mark, Word
from .model.palette import THEMES, Theme
from .rendering import holoviews_overlays

__all__ = ["Axis", "Box", "Changes", "Chart", "Dots", "Line", "Mark", "Word"]


@dataclass(frozen=True)
class Chart(ChartData):
    """Marks on two axes, with a title and a caption. It shows itself in a notebook.

    Parameters
    ----------
    title : str
        Shown above the plot.
    x, y : Axis
        The horizontal axis and the vertical one.
    marks : sequence of Line, Dots, Word or Box
        What is drawn.
    caption : str
        Shown below the plot on the page.
    on_click : callable, optional
        On the page: from a clicked x and y to the settings that the click changes.
    offer : (str, dict), optional
        On the page: the label of a button after the caption, and the settings that it changes.

    Examples
    --------
    >>> from dirac_clouds.plots import Axis, Chart, Line
    >>> chart = Chart("A parabola", Axis("x"), Axis("y"), [Line([0, 1, 2], [0, 1, 4])])
    >>> chart.to_dataframe()["y"].tolist()
    [0.0, 1.0, 4.0]
    """

    def element(self, theme: Theme = THEMES["light"], zoom: float = 1.0) -> Any:
        """Draw the chart as a HoloViews overlay, which composes with `*` and `+`.

        Parameters
        ----------
        theme : Theme
            One of `THEMES`.
        zoom : float
            Scales the plot with its type and marks.

        Returns
        -------
        holoviews.Overlay

        Examples
        --------
        >>> from dirac_clouds.plots import Axis, Chart, Line
        >>> chart = Chart("A parabola", Axis("x"), Axis("y"), [Line([0, 1, 2], [0, 1, 4])])
        >>> type(chart.element()).__name__
        'Overlay'
        """
        return holoviews_overlays.overlay(self, theme, zoom)

    def figure(self, width: int = 800, height: int = 450) -> Any:
        """Draw the chart as a Bokeh figure, with type that grows with the width.

        Parameters
        ----------
        width, height : int
            In pixels.

        Returns
        -------
        bokeh.plotting.figure

        Examples
        --------
        >>> from dirac_clouds.plots import Axis, Chart, Line
        >>> chart = Chart("A parabola", Axis("x"), Axis("y"), [Line([0, 1, 2], [0, 1, 4])])
        >>> chart.figure(400, 300).title.text
        'A parabola'
        """
        return holoviews_overlays.figure(self, width, height)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        return self.element()._repr_mimebundle_(include, exclude)
