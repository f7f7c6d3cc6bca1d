"""Every frame of one step, computed by the solver and packed for the browser."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from dirac_core.settings.parsing import value_text

from ..messages.charts import ChartMessage
from ..messages.lessons import Film, FrameMessage
from ..plots.chart import Axis, Chart
from ..plots.columns import chart_message
from .definition import Control, Settings, Step, Stop
from .figures import FIGURES
from .figures.figure import Frame, Shot
from .packing import pack
from .solutions import solution
from .tables import SOLVER_SETTINGS


def _reel(step: Step, positions: Iterable[Sequence[Stop]]) -> list[Shot]:
    reel: list[Shot] = []
    for stops in positions:
        changes = {name: value for stop in stops for name, value in stop.settings.items()}
        reel.append(Shot(step, {**step.settings, **changes}, reel))
    return reel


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


def _exploring(shot: Shot) -> dict[str, str]:
    settings = {**_solver_settings(shot.values), "view": "compare", **shot.step.explore}
    if settings["view"] == "compare" and shot.method.is_galerkin:
        # Compare puts Galerkin on the left by itself, so the right is free for the cure.
        settings |= {"stabilization": "theorem", "tau_scale": 1}
    return {name: value_text(value) for name, value in settings.items()}


def _stamp(shot: Shot) -> str:
    return ", ".join(f"{name} = {value_text(value)}" for name, value in shot.values.items())


def _frame_message(shot: Shot, frame: Frame, charts: Sequence[ChartMessage]) -> FrameMessage:
    return {
        "charts": list(charts),
        "readout": frame.readout,
        "handle": None if frame.handle is None else float(frame.handle),
        "stamp": _stamp(shot),
        "explore": _exploring(shot),
    }


def _controls(step: Step) -> tuple[Control, ...]:
    assert step.figure is not None
    return (*step.controls, *FIGURES[step.figure].controls(Shot(step, step.settings, ())))


def every_frame(step: Step) -> dict[str, Frame]:
    """By its settings, for a script or a notebook."""
    if step.figure is None:
        return {}
    reel = _reel(step, product(*(control.stops for control in _controls(step))))
    return {_stamp(shot): FIGURES[step.figure].draw(shot) for shot in reel}


def shoot(step: Step, is_whole: bool = True) -> Film:
    """All frames, with the last control changing fastest; or only the one that is shown first."""
    if step.figure is None:
        answer = solution(Shot(step, step.settings, ()), ()) if is_whole else None
        return {"whole": is_whole, "controls": [], "frames": [], "solution": answer}
    controls = _controls(step)
    start = [control.stops[control.start] for control in controls]
    reel = _reel(step, product(*(control.stops for control in controls)) if is_whole else [start])
    frames = [FIGURES[step.figure].draw(shot) for shot in reel]
    held = zip(
        *map(_hold_still, zip(*(frame.charts for frame in frames), strict=True)), strict=True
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
        "frames": [_frame_message(*each) for each in zip(reel, frames, held, strict=True)],
        "solution": solution(Shot(step, step.settings, ()), controls) if is_whole else None,
    }


def packed_film(step: Step, is_whole: bool) -> str:
    """As text, which a server can keep, weigh and pass on without walking through it."""
    packed = pack(shoot(step, is_whole))
    return json.dumps(packed, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
