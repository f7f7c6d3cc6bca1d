"""Lays out a lesson. The words and settings are in components/lessons."""

from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.studies.facts import fact

from ..lessons import LESSONS, Lesson, Question
from ..plots.palette import VERDICT_SIGNS
from ..plots.text import signed
from .lesson_figures import FIGURES, picked_levels
from .presets import SOLVER_DEFAULTS
from .scene import Field, Row, Scene, Table, button, in_page_words, paragraph, request
from .visit import Scenes, View, Visit, counter, option

LESSON = option("lesson", "Lesson", LESSONS)
TRIAL = counter("trial", "Trial", -1, 99)  # −1: the question's own settings
ANSWER = counter("answer", "Answer", 0, 99)
PICKS = counter("picks", "Picks", 0, 2**40)  # one bit a level
_FRESH = {"trial": None, "answer": None, "picks": None, "level": None}


async def _ask(visit: Visit, question: Question) -> tuple[list[Field], list[Table]]:
    chosen = visit.values["answer"]
    fields = [
        button(answer.text, request({"answer": i, "trial": -1}), pressed=i == chosen)
        for i, answer in enumerate(question.answers)
    ]
    if chosen is not None and chosen < len(question.answers):
        value = await visit.changed(question.settings).study(fact, question.fact)
        right = " or ".join(answer.text for answer in question.answers if answer.fits(value))
        is_right = question.answers[chosen].fits(value)
        opening = "✓ Right." if is_right else f"✗ No, the answer is “{right}”."
        fields.append(paragraph(f"{opening} {question.reveal.format(value=value)}", "reveal"))
        if question.settings and visit.values["trial"] == -1:
            case = ", ".join(f"{name} = {value}" for name, value in question.settings.items())
            fields.append(paragraph(in_page_words(f"The figure now shows that case: {case}.")))
    return fields, []


async def _pick(visit: Visit, question: Question) -> tuple[list[Field], list[Table]]:
    result, bits = await visit.solve(), visit.values["picks"] or 0
    picked, guilty = picked_levels(visit, result), result.positions(*SPURIOUS)
    fields = [
        button(str(i + 1), request({"picks": bits ^ 1 << i, "answer": None}), pressed=i in picked)
        for i in range(result.energies.size)
    ]
    fields.append(button("Reveal", request({"answer": 0}), primary=True))
    if visit.values["answer"] is None:
        return fields, []
    culprits = ", ".join(str(i + 1) for i in guilty)
    opening = "✓ Right" if picked == guilty else "✗ Not quite"
    fields.append(
        paragraph(f"{opening}: the spurious ones are {culprits}. {question.reveal}", "reveal")
    )
    rows = [
        Row(
            [str(i + 1), signed(result.energies[i]), VERDICT_SIGNS[verdict] + verdict, evidence],
            "spurious" if i in guilty else verdict,
        )
        for i, (verdict, evidence) in enumerate(zip(result.verdicts, result.evidence, strict=True))
    ]
    return fields, [Table("The evidence", ["Level", "Energy", "Verdict", "Evidence"], rows)]


def _trials(lesson: Lesson, chosen: int) -> list[Field]:
    # A new line-up needs a new answer; any other question stays answered.
    restart = _FRESH if lesson.question.fact is None else {"level": None}
    return [
        button(trial.label, request({**restart, "trial": i}), pressed=i == chosen)
        for i, trial in enumerate(lesson.trials)
    ]


async def _scenes(visit: Visit) -> Scenes:
    key, keys = visit.values["lesson"], list(LESSONS)
    lesson, place = LESSONS[key], keys.index(key)
    chosen = min(visit.values["trial"] or 0, len(lesson.trials) - 1)
    base = visit.changed({**SOLVER_DEFAULTS, **lesson.settings})
    shown = base.changed(lesson.question.settings if chosen < 0 else lesson.trials[chosen].settings)
    draw, layout = FIGURES[lesson.figure]
    plots = await draw(shown)
    question = lesson.question
    answers, tables = await (_ask(base, question) if question.fact else _pick(shown, question))
    settings = {name: shown.values[name] for name in SOLVER_DEFAULTS}
    onward = [button("Explore this in Compare", request({**settings, "view": "compare"}))]
    if place + 1 < len(keys):
        following = request({**_FRESH, "lesson": keys[place + 1]})
        onward.insert(0, button("Next lesson →", following, primary=True))
    yield Scene(
        f"{place + 1}. {lesson.idea}",
        plots,
        layout,
        [
            button(
                f"{i + 1} {other.label}",
                request({**_FRESH, "lesson": name}),
                pressed=name == key,
                pill=True,
            )
            for i, (name, other) in enumerate(LESSONS.items())
        ],
        lesson.text,
        [
            paragraph(lesson.prompt, "try"),
            *_trials(lesson, chosen),
            paragraph(question.text, "predict"),
            *answers,
            paragraph(""),
            *onward,
        ],
        tables,
    )


VIEW = View("Learn", _scenes, (LESSON, TRIAL, ANSWER, PICKS), uses_controls=False)
