"""What a lesson is made of, and how long it takes. docs/teaching.md describes its file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Settings = Mapping[str, Any]  # the solver's, and the knobs of a figure
PATHS = ("main", "deeper")
_WORDS_A_MINUTE = 100  # for new ideas with formulas
_MINUTES_A_FIGURE = 1
_MINUTES_A_CASE = 2  # of a line-up


@dataclass(frozen=True)
class Stop:
    label: str
    settings: Settings
    text: str = ""  # Markdown that is shown while it is chosen


@dataclass(frozen=True)
class Control:
    label: str
    stops: tuple[Stop, ...]
    start: int = 0
    is_slider: bool = True  # else a row of buttons


@dataclass(frozen=True)
class Answer:
    text: str
    between: tuple[float, float]  # it is right if the computed fact lies here

    def fits(self, value: float) -> bool:
        return self.between[0] <= value <= self.between[1]


@dataclass(frozen=True)
class Question:
    text: str
    reveal: str  # may hold {value}, with a format
    fact: str | None  # None: pick the spurious levels
    settings: Settings
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Claim:
    """Something that the text asserts, in a form that the tests can check."""

    fact: str
    between: tuple[float, float]
    settings: Settings


@dataclass(frozen=True)
class Link:
    """A way on: to a lesson, or to a view of the dashboard."""

    label: str
    address: Settings


@dataclass(frozen=True, eq=False)  # hashed by identity, so that it can be a worker's job
class Step:
    """One screen: one idea, and one thing to do."""

    title: str
    text: str
    figure: str | None
    settings: Settings
    prompt: str
    controls: tuple[Control, ...]
    question: Question | None
    claims: tuple[Claim, ...]
    explore: Settings  # what the link to the dashboard changes
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class Lesson:
    label: str
    steps: tuple[Step, ...]
    path: str | None = None  # one of PATHS; None until it is placed among the others


def written_words(step: Step) -> int:
    """All that its file gives the student to read, the question and its feedback included."""
    texts = [step.title, step.text, step.prompt, *(link.label for link in step.links)]
    texts += [stop.text for control in step.controls for stop in control.stops]
    if question := step.question:
        texts += [question.text, question.reveal, *(answer.text for answer in question.answers)]
    return len(" ".join(texts).split())


def minutes(lesson: Lesson) -> int:
    """An estimate: the reading, and some play with each figure."""
    words = sum(map(written_words, lesson.steps))
    figures = [step.figure for step in lesson.steps if step.figure]
    play = sum(_MINUTES_A_CASE if figure == "lineup" else _MINUTES_A_FIGURE for figure in figures)
    return max(round(words / _WORDS_A_MINUTE + play), 1)
