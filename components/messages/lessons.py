"""A lesson as JSON: written by lessons/message.py, played by static/lesson/lesson.js."""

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
    text: str  # HTML, of the chosen buttons
    handle: float | None  # where along x the first control stands, in a dragged chart
    stamp: str  # its settings, for an export
    explore: dict[str, str]  # the dashboard's settings that go on from it


class Solution(TypedDict):
    right: list[bool]  # by answer, or by suspect: whether it is spurious
    reveal: str
    stops: list[int | None]  # by control, the stop that shows the question's case
    evidence: list[list[str]]  # a table, headings first


class StepFrames(TypedDict):
    whole: bool  # else it holds only the first frame, and no solution
    controls: list[ControlMessage]
    frames: list[FrameMessage]  # the last control changes fastest
    solution: Solution | None


class PackedFrames(TypedDict):
    """StepFrames in which {"@": i} stands for parts[i]."""

    parts: list[Any]
    root: Any


class StepMessage(TypedDict):
    title: str
    text: str  # HTML, with TeX left for MathJax
    prompt: str
    layout: Literal["pair", "stack"] | None  # None: it has no figure
    dragged: list[int]  # the charts in which a drag moves the first control
    question: str | None
    answers: list[str] | None  # None: pick among the first control's stops
    explore: str  # the view that the link leads to
    links: list[tuple[str, dict[str, str]]]  # each one's label, and the keys of its address
    frames: str | None  # PackedFrames as JSON; None until they are computed


class ContentsEntry(TypedDict):
    key: str
    title: str
    steps: int
    minutes: int
    deeper: bool  # else it is on the main path


class LessonMessage(TypedDict):
    key: str
    contents: list[ContentsEntry]  # every lesson, the main path first
    moved: dict[str, tuple[str, int]]  # by a released step's number: its lesson and step today
    step: int  # the one to show, from 1
    steps: list[StepMessage]
