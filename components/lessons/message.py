"""A lesson as the player takes it, for the dashboard and for the static course alike."""

from collections.abc import Mapping, Sequence

from dirac_core.settings.parsing import value_text

from ..messages.lessons import ContentsEntry, LessonMessage, StepMessage
from . import moved_steps
from .definition import Lesson, Step, minutes
from .figures import FIGURES
from .prose import to_html

_VIEW_TITLES = {"audit": "Your solver"}  # the others are called by their keys


def _step_message(step: Step, frames: str | None) -> StepMessage:
    figure, question = FIGURES.get(step.figure or ""), step.question
    view = str(step.explore.get("view", "compare"))
    return {
        "title": step.title,
        "text": to_html(step.text),
        "prompt": step.prompt,
        "layout": figure.layout if figure else None,
        "dragged": list(figure.dragged) if figure else [],
        "question": question.text if question else None,
        "answers": [a.text for a in question.answers] if question and question.fact else None,
        "explore": _VIEW_TITLES.get(view, view.capitalize()),
        "links": [
            (link.label, {key: value_text(value) for key, value in link.address.items()})
            for link in step.links
        ],
        "frames": frames,
    }


def _contents_entry(key: str, lesson: Lesson) -> ContentsEntry:
    return {
        "key": key,
        "title": lesson.label,
        "steps": len(lesson.steps),
        "minutes": minutes(lesson),
        "deeper": lesson.path == "deeper",
    }


def lesson_message(
    lessons: Mapping[str, Lesson], key: str, packed: Sequence[str | None], step: int = 1
) -> LessonMessage:
    """`packed` holds each step's frames, as far as they are computed."""
    steps = lessons[key].steps
    return {
        "key": key,
        "contents": [_contents_entry(*each) for each in lessons.items()],
        "moved": {str(number): place for number, place in moved_steps(lessons, key).items()},
        "step": min(step, len(steps)),
        "steps": [_step_message(*pair) for pair in zip(steps, packed, strict=True)],
    }
