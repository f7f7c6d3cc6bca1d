"""Reads a lesson's TOML file, and says what is wrong with it in a teacher's words."""

import math
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources.abc import Traversable
from itertools import product
from typing import Any

import numpy as np

from dirac_core import SettingsError
from dirac_core.arrays import Floats
from dirac_core.settings import LEVELS, SETTINGS, Setting
from dirac_core.settings.parsing import split_settings
from dirac_core.studies.lessons.facts import FACTS

from ..plots.model.quantities import signed
from .definition import PATHS, Answer, Claim, Control, Lesson, Link, Question, Settings, Step, Stop
from .figures import FIGURES

SOLVER_SETTINGS = {name: spec for name, spec in SETTINGS.items() if name != "tol"}
_KINDS = {str: "text in quotes", dict: "a table", list: "a list", int: "a whole number"}
_REQUIRED: Any = object()
_MOST_STOPS = 200
_SPACINGS: dict[str, Callable[[float, float, int], Floats]] = {
    "even": np.linspace,
    "log": np.geomspace,
    "inverse": lambda low, high, count: 1 / np.linspace(1 / low, 1 / high, count),
}
_MOST_FRAMES = 400
_NEAR = 0.1  # an answer that is a bare number is right within this share of it
_USUAL = {"Z": 118, "kappa": 2, "levels": LEVELS.default}
_STEP_KEYS = ("idea", "text", "figure", "settings", "try", "question", "claims", "explore", "links")


@dataclass(frozen=True)
class _Table:
    source: Mapping[str, Any]
    place: str  # the file's name and the way to this table, for messages
    keys: Collection[str]

    def __post_init__(self) -> None:
        for key in self.source:
            if key not in self.keys:
                raise self.refusal(key, f"is not known here; use {', '.join(self.keys)}")

    def refusal(self, key: str, fault: str) -> SettingsError:
        return SettingsError(f"{self.place}{key} {fault}.")

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        value = self.source.get(key, default)
        if value is _REQUIRED:
            raise self.refusal(key, "is missing")
        if not isinstance(value, kind):
            raise self.refusal(key, f"must be {_KINDS[kind]}")
        return value

    def choice(self, key: str, choices: Collection[str], default: Any = _REQUIRED) -> str:
        value: str = self.get(key, str, default)
        if value not in choices:
            raise self.refusal(key, f"= {value!r} is not one of {', '.join(choices)}")
        return value

    def table(self, key: str, keys: Collection[str]) -> "_Table":
        return _Table(self.get(key, dict, {}), f"{self.place}{key}.", keys)

    def tables(self, key: str, keys: Collection[str]) -> list["_Table"]:
        entries = self.get(key, list, [])
        if not all(isinstance(entry, dict) for entry in entries):
            raise self.refusal(key, "must be a list of tables")
        return [_Table(e, f"{self.place}{key}[{i}].", keys) for i, e in enumerate(entries, start=1)]

    def between(self) -> tuple[float, float]:
        ends = self.get("between", list)
        if len(ends) != 2 or not all(isinstance(end, int | float) for end in ends):
            raise self.refusal("between", "must be two numbers, as in [1, 3]")
        return ends[0], ends[1]

    def checked(self, key: str, spec: Setting, value: object) -> Any:
        try:
            return spec.check(value)
        except SettingsError as error:
            raise SettingsError(f"{self.place}{key}: {error}") from None

    def settings(self, knobs: Mapping[str, Setting] | None = None) -> dict[str, Any]:
        specs = {**SOLVER_SETTINGS, **(knobs or {})}
        given = self.table("settings", specs).source
        return {name: self.checked("settings", specs[name], given[name]) for name in given}


def _spread(table: _Table, spec: Setting) -> list[Any]:
    low, high = (table.checked(key, spec, table.get(key, object)) for key in ("from", "to"))
    count, spacing = table.get("stops", int), table.choice("spacing", _SPACINGS, "even")
    if not 2 <= count <= _MOST_STOPS:
        raise table.refusal("stops", f"must be from 2 to {_MOST_STOPS}")
    if spacing != "even" and min(low, high) <= 0:
        raise table.refusal("spacing", f"= {spacing!r} needs both ends above 0")
    places = _SPACINGS[spacing](low, high, count)[1:-1]
    if spacing == "even":
        places = np.round(places, 9)  # or a stop at 0 is 1e-16
    is_whole = isinstance(low, int) and isinstance(high, int)
    return [low, *(round(x) if is_whole else float(f"{x:.3g}") for x in places), high]


def _slider(table: _Table, knobs: Mapping[str, Setting], settings: Settings) -> Control:
    """Its stops are the `values`, then those spread `from` one end `to` the other."""
    specs = {
        name: spec
        for name, spec in {**SOLVER_SETTINGS, **knobs}.items()
        if spec.choices is None and spec.kind is not str
    }
    name = table.choice("setting", specs)
    spec, values = specs[name], table.get("values", list, [])
    if not values or table.source.keys() & {"from", "to", "stops"}:
        values = [*values, *_spread(table, spec)]
    values = list(dict.fromkeys(table.checked("values", spec, value) for value in values))
    wanted = settings.get(name, spec.default)
    start = 0 if wanted is None else int(np.abs(np.subtract(values, wanted)).argmin())
    stops = (Stop(signed(x, "+g" if name == "kappa" else "g"), {name: x}) for x in values)
    return Control(f"{spec.label} {spec.symbol}".strip(), tuple(stops), start)


def _answers(table: _Table) -> list[Answer]:
    given = table.get("answers", list, [])
    if all(isinstance(x, int | float) for x in given):
        return [Answer(signed(x, "g"), (x - _NEAR * abs(x), x + _NEAR * abs(x))) for x in given]
    tables = table.tables("answers", ("text", "between"))
    return [Answer(each.get("text", str), each.between()) for each in tables]


def _question(table: _Table) -> Question:
    has_fact, answers = "fact" in table.source, _answers(table)
    if has_fact and len(answers) < 2:
        raise table.refusal("answers", "needs two entries or more")
    reveal = table.get("reveal", str)
    try:
        reveal.format(value=1.0)
    except (KeyError, IndexError, ValueError, AttributeError, TypeError):
        raise table.refusal("reveal", "may hold braces only as in {value:.0f}") from None
    fact = table.choice("fact", FACTS) if has_fact else None
    return Question(table.get("text", str), reveal, fact, table.settings(), tuple(answers))


def _controls(table: _Table, figure: str, settings: Mapping[str, Any]) -> Iterator[Control]:
    knobs = FIGURES[figure].knobs
    for slider in table.tables("sliders", ("setting", "from", "to", "stops", "spacing", "values")):
        yield _slider(slider, knobs, settings)
    if own := table.tables("choices", ("label", "settings", "text")):
        stops = (Stop(c.get("label", str), c.settings(knobs), c.get("text", str, "")) for c in own)
        yield Control(table.get("label", str, ""), tuple(stops), is_slider=False)


def _check_frames(step: Step, table: _Table) -> None:
    count = math.prod(len(control.stops) for control in step.controls)
    if count > _MOST_FRAMES:
        raise table.refusal("try", f"makes {count} frames; use fewer stops, for {_MOST_FRAMES}")
    ends = ((control.stops[0], control.stops[-1]) for control in step.controls)
    for stops in product(*ends):
        try:
            split_settings(
                {**step.settings, **{k: v for s in stops for k, v in s.settings.items()}}
            )
        except SettingsError as error:
            raise table.refusal("settings", f"cannot be solved. {error}".rstrip(".")) from None


def _steps(table: _Table, shared: Mapping[str, Any]) -> list[Step]:
    figure = table.choice("figure", FIGURES) if "figure" in table.source else None
    knobs = FIGURES[figure].knobs if figure else {}
    settings = {**{name: k.default for name, k in knobs.items()}, **shared, **table.settings(knobs)}
    trying = table.table("try", ("text", "label", "sliders", "choices"))
    asking = table.table("question", ("text", "fact", "settings", "reveal", "answers"))
    if trying.source and not figure:
        raise table.refusal("figure", f"is missing; give one of {', '.join(FIGURES)}")
    step = Step(
        table.get("idea", str),
        table.get("text", str),
        figure,
        settings,
        trying.get("text", str, ""),
        tuple(_controls(trying, figure, settings)) if figure else (),
        _question(asking) if asking.source else None,
        tuple(
            Claim(claim.choice("fact", FACTS), claim.between(), claim.settings())
            for claim in table.tables("claims", ("fact", "between", "settings"))
        ),
        table.get("explore", dict, {}),
        tuple(
            Link(link.get("label", str), link.get("to", dict))
            for link in table.tables("links", ("label", "to"))
        ),
    )
    _check_frames(step, table)
    if step.question is None or step.question.fact:
        return [step]
    if figure != "lineup":
        raise asking.refusal("fact", 'is missing; only figure = "lineup" asks without one')
    # Each line-up has its own answer, so each of its cases is a step.
    cases = [stop for control in step.controls for stop in control.stops]
    return [
        replace(
            step,
            title=f"{step.title} {case.label}".strip(),
            settings={**settings, **case.settings},
            prompt="" if cases else step.prompt,
            controls=(),
            claims=() if i else step.claims,
        )
        for i, case in enumerate(cases or [Stop("", {})])
    ]


def _lesson(whole: _Table, steps: Sequence[Step]) -> Lesson:
    path = whole.choice("path", PATHS) if "path" in whole.source else None
    return Lesson(whole.get("title", str), tuple(steps), path)


def read_lesson(path: Traversable) -> Lesson:
    try:
        source = tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, ValueError) as error:
        raise SettingsError(
            f"{path.name} cannot be read as a TOML file in UTF-8: {error}"
        ) from None
    if "steps" not in source:
        whole = _Table(source, f"{path.name}: ", ("title", "path", *_STEP_KEYS))
        return _lesson(whole, _steps(whole, _USUAL))
    whole = _Table(source, f"{path.name}: ", ("title", "path", "settings", "steps"))
    shared = {**_USUAL, **whole.settings()}
    steps = [step for table in whole.tables("steps", _STEP_KEYS) for step in _steps(table, shared)]
    if not steps:
        raise whole.refusal("steps", "is empty")
    return _lesson(whole, steps)
