"""Every frame of one step and the answer to its question, computed and packed for the browser."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.settings.parsing import split_settings, value_text
from dirac_core.studies.lessons.facts import fact
from dirac_core.studies.lessons.wall import trapped_levels

from ..messages.charts import ChartMessage
from ..messages.lessons import FrameMessage, PackedFrames, Solution, StepFrames
from ..plots.chart import Axis, Chart
from ..plots.rendering.browser_columns import chart_message
from .definition import Control, Question, Settings, Step, Stop
from .figures import FIGURES
from .figures.figure import Figure, Picture, Position
from .figures.lineup import NUDGE, REFINEMENTS, Retrial, retrial
from .prose import to_html
from .reading import SOLVER_SETTINGS

_DIGITS = 6
_WORTH_SHARING = 16  # characters; a reference takes about 9


def computed(name: str, settings: Settings) -> float:
    return fact(*split_settings(settings), settings["levels"], name)


def _stop_of(control: Control, wanted: Settings) -> int | None:
    """The stop that shows the question's case."""
    for place, stop in enumerate(control.stops):
        if stop.settings and stop.settings.items() <= wanted.items():
            return place
    return None


def _answer(at: Position, question: Question, controls: Sequence[Control]) -> Solution:
    assert question.fact is not None
    value = computed(question.fact, {**at.values, **question.settings})
    return {
        "right": [answer.fits(value) for answer in question.answers],
        "reveal": question.reveal.format(value=value).replace(" -", " −"),
        "stops": [_stop_of(control, question.settings) for control in controls],
        "evidence": [],
    }


def _kind(fine: Retrial, suspect: int) -> str:
    """Judged on the finest nodes, where a coarse true level has shown what it is."""
    if suspect in trapped_levels(fine.first):
        return "trapped"
    place = fine.places[suspect]
    verdict = fine.first.verdicts[suspect] if place is None else fine.again.verdicts[place]
    return "true" if verdict == "genuine" else verdict


def _culprits(at: Position, question: Question) -> Solution:
    same = retrial(at)
    nudged = retrial(at, nu=round(at.method.dilation + NUDGE, 6))
    fine = retrial(at, n=at.method.n * REFINEMENTS[-1])
    kinds = [_kind(fine, i) for i in range(len(fine.places))]
    return {
        "right": [kind in (*SPURIOUS, "trapped") for kind in kinds],
        "reveal": question.reveal,
        "stops": [],
        "evidence": [
            ["Level", "Is", "Misfit", "Misfit, refined", "Nudged, moves"],
            *(
                [str(i + 1), kind, same.misfit(i), fine.misfit(i), nudged.shift(i)]
                for i, kind in enumerate(kinds)
            ),
        ],
    }


def solution(at: Position, controls: Sequence[Control]) -> Solution | None:
    question = at.step.question
    if question is None:
        return None
    return _answer(at, question, controls) if question.fact else _culprits(at, question)


def _positions(step: Step, combinations: Iterable[Sequence[Stop]]) -> list[Position]:
    positions: list[Position] = []
    for stops in combinations:
        changes = {name: value for stop in stops for name, value in stop.settings.items()}
        text = "".join(stop.text for stop in stops)
        positions.append(Position(step, {**step.settings, **changes}, positions, text))
    return positions


def _held(axis: Axis, spans: Sequence[tuple[float, float]]) -> Axis:
    lows, highs = zip(*spans, strict=True)
    return axis if axis.limits else replace(axis, limits=(min(lows), max(highs)))


def _hold_still(charts: Sequence[Chart]) -> list[ChartMessage]:
    """One chart's frames, on axes that hold them all, and under one legend."""
    across, up = zip(*(chart.limits() for chart in charts), strict=True)
    messages = [
        chart_message(replace(chart, x=_held(chart.x, across), y=_held(chart.y, up)))
        for chart in charts
    ]
    legend = list(dict.fromkeys(entry for message in messages for entry in message["legend"]))
    return [{**message, "legend": legend} for message in messages]


def _solver_settings(values: Settings) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in SOLVER_SETTINGS}


def _exploring(at: Position) -> dict[str, str]:
    settings = {**_solver_settings(at.values), "view": "compare", **at.step.explore}
    if settings["view"] == "compare" and at.method.is_galerkin:
        # Compare puts Galerkin on the left by itself, so the right is free for the cure.
        settings |= {"stabilization": "theorem", "tau_scale": 1}
    return {name: value_text(value) for name, value in settings.items()}


def _stamp(at: Position) -> str:
    return ", ".join(f"{name} = {value_text(value)}" for name, value in at.values.items())


def _frame_messages(positions: Sequence[Position], figure: Figure) -> list[FrameMessage]:
    """A choice with a text of its own is another picture, and keeps its own axes and legends."""
    messages: dict[Position, FrameMessage] = {}
    for text in {at.text for at in positions}:
        pictures = {at: figure.draw(at) for at in positions if at.text == text}
        held = map(_hold_still, zip(*(each.charts for each in pictures.values()), strict=True))
        for (at, picture), *charts in zip(pictures.items(), *held, strict=True):
            messages[at] = {
                "charts": charts,
                "readout": picture.readout,
                "text": to_html(text),
                "handle": None if picture.handle is None else float(picture.handle),
                "stamp": _stamp(at),
                "explore": _exploring(at),
            }
    return [messages[at] for at in positions]


def _controls(step: Step) -> tuple[Control, ...]:
    assert step.figure is not None
    return (*step.controls, *FIGURES[step.figure].controls(Position(step, step.settings, ())))


def every_frame(step: Step) -> dict[str, Picture]:
    """Draw a step of a lesson at every position of its controls.

    Parameters
    ----------
    step : Step
        One of ``LESSONS[name].steps``.

    Returns
    -------
    dict
        By the settings, as text: the `charts` there, and the `readout` that describes them.

    Raises
    ------
    SettingsError
        If the step's figure cannot be drawn with its settings.

    Examples
    --------
    >>> from dirac_clouds.lessons import LESSONS, every_frame
    >>> list(every_frame(LESSONS["zigzag"].steps[0]).values())[-1].readout
    'Galerkin finds 0% of the slope. The wave costs Schrödinger 540,000 hartree, and Dirac 0.'
    """
    if step.figure is None:
        return {}
    positions = _positions(step, product(*(control.stops for control in _controls(step))))
    return {_stamp(at): FIGURES[step.figure].draw(at) for at in positions}


def _step_frames(step: Step, is_whole: bool = True) -> StepFrames:
    """All frames, with the last control changing fastest; or only the one that is shown first."""
    if step.figure is None:
        answer = solution(Position(step, step.settings, ()), ()) if is_whole else None
        return {"whole": is_whole, "controls": [], "frames": [], "solution": answer}
    controls = _controls(step)
    start = [control.stops[control.start] for control in controls]
    positions = _positions(
        step, product(*(control.stops for control in controls)) if is_whole else [start]
    )
    return {
        "whole": is_whole,
        "controls": [
            {
                "label": control.label,
                "slider": control.is_slider,
                "stops": [stop.label for stop in control.stops],
                "start": control.start,
            }
            for control in controls
        ],
        "frames": _frame_messages(positions, FIGURES[step.figure]),
        "solution": solution(Position(step, step.settings, ()), controls) if is_whole else None,
    }


def pack(value: object) -> PackedFrames:
    """Each sizeable part is listed once, after its own parts, and {"@": place} stands for it."""
    places: dict[str, int] = {}
    parts: list[Any] = []

    def visit(part: Any) -> Any:
        if isinstance(part, float):
            return float(f"{part:.{_DIGITS}g}")
        if isinstance(part, dict):
            part = {key: visit(entry) for key, entry in part.items()}
        elif isinstance(part, list | tuple):
            part = [visit(entry) for entry in part]
        elif not isinstance(part, str):
            return part
        text = part if isinstance(part, str) else repr(part)
        if len(text) < _WORTH_SHARING:
            return part
        key = f"{type(part).__name__}{text}"
        if key not in places:
            places[key] = len(parts)
            parts.append(part)
        return {"@": places[key]}

    root = visit(value)
    return {"parts": parts, "root": root}


def packed_frames(step: Step, is_whole: bool) -> str:
    """As text, which a server can keep, weigh and pass on without walking through it."""
    packed = pack(_step_frames(step, is_whole))
    return json.dumps(packed, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
