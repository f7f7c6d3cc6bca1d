"""A lesson as JSON: written by lessons/message.py, played by static/lesson.js."""

from typing import Any, Literal, TypedDict

from .charts import ChartMessage


class ControlMessage(TypedDict):
    label: str
    slider: bool  # else a row of buttons
    stops: list[str]
    start: int  # an index into `stops`


class FrameMessage(TypedDict):
    charts: list[ChartMessage]
    readout: str
    handle: float | None  # where along x the first control stands, in a dragged chart
    stamp: str  # its settings, for an export
    explore: dict[str, str]  # the dashboard's settings that go on from it


class Solution(TypedDict):
    right: list[bool]  # by answer, or by suspect: whether it is spurious
    reveal: str
    stops: list[int | None]  # by control, the stop that shows the question's case
    evidence: list[list[str]]  # a table, headings first


class Film(TypedDict):
    whole: bool  # else it holds only the first frame, and no solution
    controls: list[ControlMessage]
    frames: list[FrameMessage]  # the last control changes fastest
    solution: Solution | None


class PackedFilm(TypedDict):
    """A Film in which {"@": i} stands for parts[i]."""

    parts: list[Any]
    film: Any


class StepMessage(TypedDict):
    title: str
    text: str  # HTML, with TeX left for MathJax
    prompt: str
    layout: Literal["pair", "stack"] | None  # None: it has no figure
    dragged: list[int]  # the charts in which a drag moves the first control
    question: str | None
    answers: list[str] | None  # None: pick among the first control's stops
    explore: str  # the view that the link leads to
    film: str | None  # a PackedFilm as JSON; None until it is computed


class LessonMessage(TypedDict):
    key: str
    contents: list[tuple[str, str, int]]  # every lesson's key, title and number of steps
    step: int  # the one to show, from 1
    steps: list[StepMessage]
