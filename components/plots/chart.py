"""What every plot function returns."""

from dataclasses import dataclass
from typing import Any

from . import elements
from .marks import Axis, Box, Changes, ChartData, Dots, Line, Mark, Word
from .palette import THEMES, Theme

__all__ = ["Axis", "Box", "Changes", "Chart", "Dots", "Line", "Mark", "Word"]


@dataclass(frozen=True)
class Chart(ChartData):
    """Marks on two axes, with a title and a caption. It shows itself in a notebook."""

    def element(self, theme: Theme = THEMES["light"], zoom: float = 1.0) -> Any:
        """A HoloViews overlay with title, legend and tools, which composes with `*` and `+`."""
        return elements.overlay(self, theme, zoom)

    def figure(self, width: int = 800, height: int = 450) -> Any:
        """That element as a Bokeh figure, with type that grows with the width."""
        return elements.figure(self, width, height)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        return self.element()._repr_mimebundle_(include, exclude)
