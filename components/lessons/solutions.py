"""The right answer to a step's question, which the solver works out."""

from collections.abc import Sequence

from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.settings.parsing import split_settings
from dirac_core.studies.facts import fact

from ..messages.lessons import Solution
from .definition import Control, Question, Settings
from .figures.figure import Shot
from .figures.lineup import NUDGE, REFINEMENTS, retrial


def computed(name: str, settings: Settings) -> float:
    return fact(*split_settings(settings), settings["levels"], name)


def _stop_of(control: Control, wanted: Settings) -> int | None:
    """The stop that shows the question's case."""
    for place, stop in enumerate(control.stops):
        if stop.settings and stop.settings.items() <= wanted.items():
            return place
    return None


def _answer(shot: Shot, question: Question, controls: Sequence[Control]) -> Solution:
    assert question.fact is not None
    value = computed(question.fact, {**shot.values, **question.settings})
    return {
        "right": [answer.fits(value) for answer in question.answers],
        "reveal": question.reveal.format(value=value).replace(" -", " −"),
        "stops": [_stop_of(control, question.settings) for control in controls],
        "evidence": [],
    }


def _culprits(shot: Shot, question: Question) -> Solution:
    """Judged on the finest nodes, where a coarse true level has shown what it is."""
    first = shot.result
    nudged, moved = retrial(shot, nu=round(shot.method.dilation + NUDGE, 6))
    fine, places = retrial(shot, n=shot.method.n * REFINEMENTS[-1])
    verdicts = [fine.verdicts[place] for place in places]
    return {
        "right": [verdict in SPURIOUS for verdict in verdicts],
        "reveal": question.reveal,
        "stops": [],
        "evidence": [
            ["Level", "It is", "Misfit", "Misfit, refined", "Nudged, moves"],
            *(
                [
                    str(i + 1),
                    "true" if verdict == "genuine" else verdict,
                    f"{first.misfits[i]:.2f}",
                    f"{fine.misfits[places[i]]:.2f}",
                    f"{abs(nudged.energies[moved[i]] / first.energies[i] - 1):.1%}",
                ]
                for i, verdict in enumerate(verdicts)
            ),
        ],
    }


def solution(shot: Shot, controls: Sequence[Control]) -> Solution | None:
    question = shot.step.question
    if question is None:
        return None
    return _answer(shot, question, controls) if question.fact else _culprits(shot, question)
