"""A chart's marks as columns, and the chart as a message for the browser and back."""

import base64
from collections.abc import Callable, Iterator, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from dirac_core.arrays import Floats

from ...messages.charts import AxisMessage, ChartMessage, Numbers
from ..model.marks import DASHES, FONT_PIXELS, Axis, Box, ChartData, Dots, Line, Mark, Word

_SHORT = 24  # numbers; fewer are smaller as text
_LONG = 300  # more are worth halving
_NAMES = {
    "lines": "x y colour dash width alpha label",
    "dots": "x y colour marker size stroke tip",
    "words": "x y text align offset colour",
    "boxes": "x0 x1 y0 y1 colour alpha",
}


def _flat(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).ravel()


def pack(values: ArrayLike) -> Numbers:
    array = _flat(values)
    if array.size <= _SHORT and np.isfinite(array).all():
        return cast(list[float], array.tolist())
    # Single precision is finer than any zoom, unless the numbers are extreme or nearly equal.
    largest = np.abs(array).max()
    is_single = array.size > _LONG and 1e-25 < largest < 1e25 and np.ptp(array) > 0.05 * largest
    packed = base64.b64encode(array.astype("<f4" if is_single else "<f8").tobytes()).decode()
    return {"bits": 32 if is_single else 64, "base64": packed}


def unpack(numbers: Numbers) -> Floats:
    if isinstance(numbers, list):
        return _flat(numbers)
    return _flat(np.frombuffer(base64.b64decode(numbers["base64"]), f"<f{numbers['bits'] // 8}"))


def mark_columns(
    chart: ChartData, zoom: float = 1.0, numbers: Callable[[ArrayLike], Any] = _flat
) -> dict[str, dict[str, Any]]:
    rows: dict[str, list[tuple[Any, ...]]] = {kind: [] for kind in _NAMES}
    for mark in chart.marks:
        if isinstance(mark, Line):
            style = mark.colour, DASHES[mark.dash], mark.width * zoom, mark.alpha, mark.label
            rows["lines"].append((numbers(mark.x), numbers(mark.y), *style))
        elif isinstance(mark, Dots):
            look = mark.colour, mark.marker, mark.size * zoom, (3 if mark.marker == "x" else 1)
            points = zip(_flat(mark.x).tolist(), _flat(mark.y).tolist(), mark.hover(), strict=True)
            rows["dots"] += [(x, y, *look, tip) for x, y, tip in points]
        elif isinstance(mark, Word):
            place, offset = (float(mark.x), float(mark.y)), -mark.lift * FONT_PIXELS * zoom
            rows["words"].append((*place, mark.text, mark.align, offset, mark.colour))
        else:
            rows["boxes"].append((*map(float, (*mark.x, *mark.y)), mark.colour, mark.alpha))
    return {
        kind: {name: [row[i] for row in rows[kind]] for i, name in enumerate(names.split())}
        for kind, names in _NAMES.items()
    }


def _axis_message(axis: Axis, limits: tuple[float, float]) -> AxisMessage:
    return {
        "label": axis.label,
        "scale": axis.scale,
        "limits": (float(limits[0]), float(limits[1])),
        "ticks": None if axis.ticks is None else [(float(x), t) for x, t in axis.ticks.items()],
        "reads": (pack(axis.reads[0]), pack(axis.reads[1]))
        if axis.reads is not None
        else ("position" if axis.is_plain else None),
        "grid": axis.grid,
        "zooms": axis.zooms,
        "follows": axis.follows,
    }


def chart_message(chart: ChartData) -> ChartMessage:
    x_limits, y_limits = chart.limits()
    columns: dict[str, Any] = mark_columns(chart, numbers=pack)
    return {
        "title": chart.title,
        "caption": chart.caption,
        "offer": chart.offer,
        "legend": [
            (mark.label, mark.colour, mark.dash if isinstance(mark, Line) else mark.marker)
            for mark in chart.legend()
        ],
        "clickable": chart.on_click is not None,
        "x": _axis_message(chart.x, x_limits),
        "y": _axis_message(chart.y, y_limits),
        "lines": columns["lines"],
        "dots": columns["dots"],
        "words": columns["words"],
        "boxes": columns["boxes"],
    }


def _axis(message: AxisMessage) -> Axis:
    ticks, reads, (low, high) = message["ticks"], message["reads"], message["limits"]
    table = None if reads is None or reads == "position" else (unpack(reads[0]), unpack(reads[1]))
    ticked = None if ticks is None else dict(ticks)
    return Axis(message["label"], message["scale"], (low, high), ticked, message["grid"], table)


def _marks(message: ChartMessage) -> Iterator[Mark]:
    def rows(kind: str) -> Iterator[tuple[Any, ...]]:
        columns = cast(Mapping[str, Any], message)[kind]
        return zip(*(columns[name] for name in _NAMES[kind].split()), strict=True)

    labels = {(colour, look): label for label, colour, look in message["legend"]}
    dashes: dict[tuple[int, ...], Any] = {tuple(steps): name for name, steps in DASHES.items()}
    for x0, x1, y0, y1, colour, alpha in rows("boxes"):
        yield Box((x0, x1), (y0, y1), colour, alpha)
    for x, y, colour, dash, width, alpha, label in rows("lines"):
        yield Line(unpack(x), unpack(y), colour, label, dashes[tuple(dash)], width, alpha)
    for x, y, colour, marker, size, _, tip in rows("dots"):
        yield Dots(x, y, colour, labels.get((colour, marker), ""), marker, size, [tip])
    for (colour, look), label in labels.items():
        if look not in DASHES:  # a key may stand for areas, as on the map
            yield Dots([], [], colour, label, look)
    for x, y, text, align, offset, colour in rows("words"):
        yield Word(x, y, text, align, -offset / FONT_PIXELS, colour)


def chart_of(message: ChartMessage) -> ChartData:
    """The chart that a browser shows, for exports."""
    axes = _axis(message["x"]), _axis(message["y"])
    return ChartData(message["title"], *axes, list(_marks(message)), message["caption"])
