"""What a chart is made of. It is plain data, so the page redraws one by pushing columns."""

from __future__ import annotations  # so that help() shows short type names

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from .palette import EXACT
from .quantities import Sentence, Unit, quantity, restated

_HALVINGS = 45
FONT = "system-ui, sans-serif"
FONT_PIXELS = 12
DASHES = {"solid": [], "dashed": [7, 5], "dotted": [2, 4]}


def _tick_with_unit(text: str, unit: Unit) -> str:
    """A tick that is a plain number stands for that many of its axis's unit."""
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        return text
    return text if isinstance(text, Sentence) else quantity(value / unit.factor, unit, bare=True)


@dataclass(frozen=True)
class Axis:
    """One axis of a chart.

    Parameters
    ----------
    label : str
        If it is made by `quantities.with_unit`, the axis follows `Chart.in_units`.
    scale : {"linear", "log"}
        How values are spaced along it.
    limits : tuple of float, optional
        By default they fit the marks.
    ticks : mapping, optional
        From positions to labels; by default round numbers.
    grid : bool
        Whether its ticks have grid lines.
    reads : tuple of array_like, optional
        For a stretched axis: ascending positions, and the values that they stand for. Between
        them it is read linearly, for hover and for the ticks of a zoom.
    position_of : callable, optional
        The exact way from values to positions, with which exports read it to every digit.
    zooms : bool
        Whether the reader can zoom along it on the page.
    follows : bool
        It is a moving window, whose limits are not held while a slider is dragged.

    Examples
    --------
    >>> from dirac_clouds.plots import Axis
    >>> Axis("Decades", reads=([0, 1, 2], [1, 10, 100])).values_at([2])
    [100.0]
    """

    label: str = ""
    scale: Literal["linear", "log"] = "linear"
    limits: tuple[float, float] | None = None
    ticks: Mapping[float, str] | None = None
    grid: bool = True
    reads: tuple[ArrayLike, ArrayLike] | None = field(default=None, compare=False)
    position_of: Callable[[Any], Any] | None = field(default=None, compare=False)
    zooms: bool = True
    follows: bool = False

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

    @property
    def unit(self) -> Unit | None:
        """The label holds it, so that the two cannot disagree: see `quantities.with_unit`."""
        parts = self.label.parts if isinstance(self.label, Sentence) else ()
        return next((part for part in reversed(parts) if isinstance(part, Unit)), None)

    def in_units(self, units: str) -> tuple[Axis, float]:
        """And the factor for positions along it, which on a stretched axis stay as they are."""
        axis, unit = replace(self, label=restated(self.label, units)), self.unit
        if unit is None or unit.in_units(units) == unit:
            ticks = self.ticks and {at: restated(text, units) for at, text in self.ticks.items()}
            return replace(axis, ticks=ticks), 1.0
        factor = unit.in_units(units).factor / unit.factor
        if self.is_plain and self.reads is None:
            limits = self.limits and (self.limits[0] * factor, self.limits[1] * factor)
            # Round numbers stay round in no other unit, so ticks go back to automatic.
            return replace(axis, limits=limits, ticks=None), factor
        ticks = self.ticks and {
            at: restated(_tick_with_unit(text, unit), units) for at, text in self.ticks.items()
        }
        reads = self.reads and (self.reads[0], np.multiply(self.reads[1], factor))
        exact = self.position_of
        position_of = exact and (lambda values: exact(values / factor))
        return replace(axis, ticks=ticks, reads=reads, position_of=position_of), 1.0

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
    """A curve in a chart.

    Parameters
    ----------
    x, y : array_like
        The points that it joins.
    colour : str
        As "#rrggbb".
    label : str
        Its name in the legend, which leaves out a line that has none.
    dash : {"solid", "dashed", "dotted"}
        The pattern of its stroke.
    width, alpha : float
        Its width in pixels, and its opacity from 0 to 1.

    Examples
    --------
    >>> from dirac_clouds.plots import Axis, Chart, Line
    >>> Chart("", Axis(), Axis(), [Line([0, 1], [0, 2], label="fit")]).legend()[0].label
    'fit'
    """

    x: ArrayLike
    y: ArrayLike
    colour: str = EXACT
    label: str = ""
    dash: Literal["solid", "dashed", "dotted"] = "solid"
    width: float = 2.0
    alpha: float = 1.0


@dataclass(frozen=True)
class Dots:
    """Markers in a chart.

    Parameters
    ----------
    x, y : array_like
        The points.
    colour, label : str
        As in `Line`.
    marker : str
        Bokeh's name for the shape.
    size : float
        In pixels.
    tips : sequence of str
        What each point shows on hover; by default its coordinates.

    Examples
    --------
    >>> from dirac_clouds.plots import Dots
    >>> Dots([1], [-0.5], label="1s").hover()
    ['1s 1, -0.5']
    """

    x: ArrayLike
    y: ArrayLike
    colour: str = EXACT
    label: str = ""
    marker: str = "circle"
    size: float = 7.0
    tips: Sequence[str] = ()

    def hover(self) -> Sequence[str]:
        points = zip(np.ravel(self.x), np.ravel(self.y), strict=True)
        return self.tips or [f"{self.label} {x:.4g}, {y:.4g}".strip() for x, y in points]


@dataclass(frozen=True)
class Word:
    """Text at the point (x, y)."""

    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "center"
    lift: float = 0.0  # in lines of text
    colour: str | None = None  # None: the theme's ink


@dataclass(frozen=True)
class Box:
    """A shaded rectangle between two x and two y."""

    x: tuple[float, float]
    y: tuple[float, float]
    colour: str = EXACT
    alpha: float = 0.15


Mark = Line | Dots | Word | Box
Changes = Mapping[str, Any]


def _scaled(mark: Mark, x: float, y: float) -> Mark:
    if isinstance(mark, Word):
        return replace(mark, x=mark.x * x, y=mark.y * y)
    if isinstance(mark, Box):
        return replace(mark, x=(mark.x[0] * x, mark.x[1] * x), y=(mark.y[0] * y, mark.y[1] * y))
    return replace(mark, x=np.multiply(mark.x, x), y=np.multiply(mark.y, y))


def _reworded(mark: Mark, reword: Callable[[str], str]) -> Mark:
    if isinstance(mark, Word):
        return replace(mark, text=reword(mark.text))
    if isinstance(mark, Dots):
        return replace(mark, label=reword(mark.label), tips=[reword(tip) for tip in mark.tips])
    return replace(mark, label=reword(mark.label)) if isinstance(mark, Line) else mark


@dataclass(frozen=True)
class ChartData:
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    caption: str = ""
    # From a clicked point to the settings that the click changes.
    on_click: Callable[[float, float], Changes] | None = field(default=None, compare=False)
    offer: tuple[str, dict[str, str]] | None = None  # a button after the caption, and what it sets

    def in_units(self, units: str) -> Self:
        """The same chart in other units: its axes, marks, caption and tips.

        Parameters
        ----------
        units : {"hartree", "Ry", "eV", "keV", "MeV"}
            Lengths are in fm with MeV, and otherwise in bohr.

        Returns
        -------
        Chart

        Raises
        ------
        SettingsError
            If the units are none of those.

        Examples
        --------
        >>> from dirac_clouds.plots import Axis, Chart, Dots
        >>> from dirac_clouds.plots.model.quantities import HARTREE, with_unit
        >>> chart = Chart("1s", Axis("Z"), Axis(with_unit("E", HARTREE)), [Dots(1, -0.5)])
        >>> point = chart.in_units("eV").points()[0]
        >>> point["y_axis"], round(point["y"], 3)
        ('E (eV)', -13.606)
        """
        (x, x_factor), (y, y_factor) = self.x.in_units(units), self.y.in_units(units)
        chart = replace(self.reworded(lambda text: restated(text, units)), x=x, y=y)
        if x_factor == y_factor == 1:
            return chart
        click = self.on_click
        return replace(
            chart,
            marks=[_scaled(mark, x_factor, y_factor) for mark in chart.marks],
            on_click=click and (lambda at_x, at_y: click(at_x / x_factor, at_y / y_factor)),
        )

    def reworded(self, reword: Callable[[str], str]) -> Self:
        """With `reword` applied to every text but those of the axes."""
        marks = [_reworded(mark, reword) for mark in self.marks]
        return replace(self, title=reword(self.title), caption=reword(self.caption), marks=marks)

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
        """List every plotted point, in the units of the axes.

        Returns
        -------
        pandas.DataFrame
            Columns `series`, `curve`, `x`, `y`, `note`, `x_axis` and `y_axis`. A position on a
            stretched axis is given as the value that it stands for.

        Examples
        --------
        >>> from dirac_clouds.plots import Axis, Chart, Line
        >>> chart = Chart("A parabola", Axis("x"), Axis("y"), [Line([0, 1, 2], [0, 1, 4])])
        >>> len(chart.to_dataframe())
        3
        """
        import pandas as pd

        return pd.DataFrame(self.points())

    def limits(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of x and of y."""
        drawn = [mark for mark in self.marks if isinstance(mark, Line | Dots)]
        return self.x.fit([mark.x for mark in drawn]), self.y.fit([mark.y for mark in drawn])
