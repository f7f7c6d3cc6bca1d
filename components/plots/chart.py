"""A chart as plain data, so that the page can redraw one by pushing columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .palette import EXACT


@dataclass(frozen=True)
class Axis:
    label: str = ""
    scale: Literal["linear", "log"] = "linear"
    limits: tuple[float, float] | None = None  # None: fit the marks
    ticks: Mapping[float, str] | None = None
    grid: bool = True

    def fit(self, values: list[ArrayLike]) -> tuple[float, float]:
        if self.limits is not None:
            return self.limits
        flat = np.concatenate([np.zeros(0), *map(np.ravel, values)]).astype(float)
        is_log = self.scale == "log"
        flat = np.log10(flat[flat > 0]) if is_log else flat
        low, high = (flat.min(), flat.max()) if flat.size else (0.0, 1.0)
        margin = 0.06 * (high - low) or 0.5
        low, high = float(low - margin), float(high + margin)
        return (10**low, 10**high) if is_log else (low, high)


@dataclass(frozen=True)
class Line:
    x: ArrayLike
    y: ArrayLike
    colour: str = EXACT
    label: str = ""  # for the legend
    dash: Literal["solid", "dashed", "dotted"] = "solid"
    width: float = 2.0
    alpha: float = 1.0


@dataclass(frozen=True)
class Dots:
    x: ArrayLike
    y: ArrayLike
    colour: str = EXACT
    label: str = ""
    marker: str = "circle"
    size: float = 7.0
    tips: Sequence[str] = ()  # shown on hover


@dataclass(frozen=True)
class Word:
    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "center"
    lift: float = 0.0  # in lines of text


@dataclass(frozen=True)
class Box:
    x: tuple[float, float]
    y: tuple[float, float]
    colour: str = EXACT
    alpha: float = 0.15


Mark = Line | Dots | Word | Box
Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    caption: str = ""
    # From a clicked point to the settings that the click changes.
    on_click: Callable[[float, float], Changes] | None = field(default=None, compare=False)

    def legend(self) -> list[Line | Dots]:
        """The first mark of each label."""
        labelled = [m for m in self.marks if isinstance(m, Line | Dots) and m.label]
        return [m for i, m in enumerate(labelled) if m.label not in [e.label for e in labelled[:i]]]

    def figure(self, width: int = 800, height: int = 450) -> Any:
        """A Bokeh figure with its title and legend, for a notebook or a slide."""
        from .standalone import standalone_figure  # here, since that module needs this one

        return standalone_figure(self, width, height)
