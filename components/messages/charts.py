"""A chart as JSON: written by plots/rendering/browser_columns.py, drawn by static/plot."""

from typing import Literal, TypedDict


class Packed(TypedDict):
    """A long array as base64 of little-endian floats, which is quicker to write and to read."""

    bits: Literal[32, 64]
    base64: str


Numbers = list[float] | Packed


class AxisMessage(TypedDict):
    label: str
    scale: Literal["linear", "log"]
    limits: tuple[float, float]
    ticks: list[tuple[float, str]] | None  # None: round numbers
    # What a position stands for: itself, a (positions, values) table, or no number at all.
    reads: Literal["position"] | tuple[Numbers, Numbers] | None
    grid: bool
    zooms: bool
    follows: bool


class Lines(TypedDict):
    x: list[Numbers]
    y: list[Numbers]
    colour: list[str]
    dash: list[list[int]]
    width: list[float]
    alpha: list[float]
    label: list[str]


class Dots(TypedDict):
    x: list[float]
    y: list[float]
    colour: list[str]
    marker: list[str]
    size: list[float]
    stroke: list[float]
    tip: list[str]


class Words(TypedDict):
    x: list[float]
    y: list[float]
    text: list[str]
    align: list[Literal["left", "center", "right"]]
    offset: list[float]  # in pixels, downward
    colour: list[str | None]  # None: the theme's ink


class Boxes(TypedDict):
    x0: list[float]
    x1: list[float]
    y0: list[float]
    y1: list[float]
    colour: list[str]
    alpha: list[float]


class ChartMessage(TypedDict):
    title: str
    caption: str
    offer: tuple[str, dict[str, str]] | None  # a button's label, and the settings that it changes
    legend: list[tuple[str, str, str]]  # label, colour, and a dash or a marker
    clickable: bool
    x: AxisMessage
    y: AxisMessage
    lines: Lines
    dots: Dots
    words: Words
    boxes: Boxes
