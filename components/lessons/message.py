"""A lesson as the player takes it, for the dashboard and for the static course alike."""

from collections.abc import Mapping, Sequence

from ..messages.lessons import LessonMessage, StepMessage
from .definition import Lesson, Step
from .figures import FIGURES
from .prose import to_html


def _step_message(step: Step, film: str | None) -> StepMessage:
    figure, question = FIGURES.get(step.figure or ""), step.question
    return {
        "title": step.title,
        "text": to_html(step.text),
        "prompt": step.prompt,
        "layout": figure.layout if figure else None,
        "dragged": list(figure.dragged) if figure else [],
        "question": question.text if question else None,
        "answers": [a.text for a in question.answers] if question and question.fact else None,
        "explore": str(step.explore.get("view", "compare")).capitalize(),
        "film": film,
    }


def lesson_message(
    lessons: Mapping[str, Lesson], key: str, films: Sequence[str | None], step: int = 1
) -> LessonMessage:
    steps = lessons[key].steps
    return {
        "key": key,
        "contents": [(name, lesson.label, len(lesson.steps)) for name, lesson in lessons.items()],
        "step": min(step, len(steps)),
        "steps": [_step_message(*pair) for pair in zip(steps, films, strict=True)],
    }
