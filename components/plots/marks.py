"""What a chart is made of. It is plain data, so the page redraws one by pushing columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .palette import EXACT

_HALVINGS = 45
FONT = "system-ui, sans-serif"
FONT_PIXELS = 12
DASHES = {"solid": [], "dashed": [7, 5], "dotted": [2, 4]}


@dataclass(frozen=True)
class Axis:
    label: str = ""
    scale: Literal["linear", "log"] = "linear"
    limits: tuple[float, float] | None = None  # None: fit the marks
    ticks: Mapping[float, str] | None = None
    grid: bool = True
    # For a stretched axis: ascending positions, and the values that they stand for. Between them
    # it is read linearly, for hover and for the ticks of a zoom.
    reads: tuple[ArrayLike, ArrayLike] | None = field(default=None, compare=False)
    # The exact way from values to positions, with which exports read the axis to every digit.
    position_of: Callable[[Any], Any] | None = field(default=None, compare=False)
    zooms: bool = True
    follows: bool = False  # a moving window: its limits are not held while a slider is dragged

    @property
    def is_plain(self) -> bool:
        """Whether a position is its own value: the ticks, if any, only choose which to label."""
        if self.ticks is None:
            return True
        try:
            labelled = [float(text.replace("−", "-")) for text in self.ticks.values()]
        except ValueError:
            return False
        return bool(labelled) and bool(np.allclose(labelled, list(self.ticks), rtol=0.05, atol=0))

    def values_at(self, positions: ArrayLike) -> list[float] | list[str]:
        """What positions along the axis stand for: numbers, or else the nearest ticks."""
        at = np.ravel(positions).astype(float)
        if self.reads is not None:
            table, values = (np.asarray(column, dtype=float) for column in self.reads)
            if self.position_of is None:
                return [float(f"{value:.4g}") for value in np.interp(at, table, values)]
            above = np.clip(np.searchsorted(table, at), 1, table.size - 1)
            low, high = values[above - 1], values[above]
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                is_low = self.position_of(middle) < at
                low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
            return [float(f"{value:.12g}") for value in high]
        if self.is_plain or not self.ticks:
            return [float(position) for position in at]
        ticks = self.ticks
        return [ticks[min(ticks, key=lambda tick: abs(tick - position))] for position in at]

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

    def hover(self) -> Sequence[str]:
        points = zip(np.ravel(self.x), np.ravel(self.y), strict=True)
        return self.tips or [f"{self.label} {x:.4g}, {y:.4g}".strip() for x, y in points]


@dataclass(frozen=True)
class Word:
    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "center"
    lift: float = 0.0  # in lines of text
    colour: str | None = None  # None: the theme's ink


@dataclass(frozen=True)
class Box:
    x: tuple[float, float]
    y: tuple[float, float]
    colour: str = EXACT
    alpha: float = 0.15


Mark = Line | Dots | Word | Box
Changes = Mapping[str, Any]


@dataclass(frozen=True)
class ChartData:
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

    def points(self) -> list[dict[str, Any]]:
        """Each point of each line and dot; a bar through a dot, such as a level's, is left out."""
        dotted = {y for m in self.marks if isinstance(m, Dots) for y in np.ravel(m.y).tolist()}

        def is_bar(mark: Line | Dots) -> bool:
            ys = np.ravel(mark.y).tolist()
            return isinstance(mark, Line) and len(ys) == 2 and ys[0] == ys[1] and ys[0] in dotted

        rows = []
        drawn = (m for m in self.marks if isinstance(m, Line | Dots) and not is_bar(m))
        for curve, mark in enumerate(drawn):
            xs, ys = self.x.values_at(mark.x), self.y.values_at(mark.y)
            notes = mark.tips if isinstance(mark, Dots) and mark.tips else [""] * len(xs)
            about = {"series": mark.label, "curve": curve + 1}
            axes = {"x_axis": self.x.label, "y_axis": self.y.label}
            rows += [
                {**about, "x": x, "y": y, "note": note, **axes}
                for x, y, note in zip(xs, ys, notes, strict=True)
            ]
        return rows

    def to_dataframe(self) -> Any:
        import pandas as pd

        return pd.DataFrame(self.points())

    def limits(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of x and of y."""
        drawn = [mark for mark in self.marks if isinstance(mark, Line | Dots)]
        return self.x.fit([mark.x for mark in drawn]), self.y.fit([mark.y for mark in drawn])
