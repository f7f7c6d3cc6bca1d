"""What a view puts on the page, as plain data."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, cast

from dirac_core import Method
from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import value_text

from ...messages.fields import ButtonField, Field, SelectField, Slider
from ...messages.lessons import LessonMessage
from ...messages.page import Dial, TableMessage
from ...messages.requests import Action
from ...plots.chart import Chart
from ...plots.model.quantities import restated

__all__ = [
    "Field",
    "MergedInto",
    "Row",
    "Scene",
    "Table",
    "button",
    "choice",
    "chosen",
    "in_page_words",
    "menu",
    "paragraph",
    "request",
    "select",
    "slider",
]


def in_page_words(text: str) -> str:
    """The core names settings as Python does; the controls show symbols and plain names."""

    def on_page(match: re.Match[str]) -> str:
        spec = SETTINGS[match[0]]
        return spec.symbol or spec.label.partition(" (")[0].lower()

    return re.sub(r"\b(eps|nu|kappa|tau_scale|r_min|r_max)\b", on_page, text)


def request(changes: Mapping[str, Any], *, reset: bool = False) -> Action:
    """The message that sets these settings, after resetting the solver's if asked."""
    return {"set": {name: value_text(value) for name, value in changes.items()}, "reset": reset}


def button(label: str, message: Action, **looks: Any) -> Field:
    """`looks` are the other keys of a ButtonField."""
    made = {"type": "button", "key": label, "label": label, "message": message, **looks}
    return cast(ButtonField, made)


def select(
    label: str, options: Mapping[str, str], key: str, value: object, help: str = ""
) -> SelectField:
    """`options` maps the text that is sent to the text that is shown."""
    return {
        "type": "select",
        "key": key,
        "label": label,
        "help": help,
        "options": list(options.items()),
        "value": value_text(value),
    }


def menu(
    label: str, entries: Mapping[str, Action], current: str | None, help: str = ""
) -> SelectField:
    """A select whose entries each send a message of their own."""
    options = {name: name for name in entries} | ({"": "(custom)"} if current is None else {})
    return {**select(label, options, label, current or "", help), "messages": entries}


@dataclass(frozen=True)
class MergedInto:
    """An entry of a choice that a released address may name, and the one that now shows it."""

    key: str
    label: str = ""


def chosen(spec: Setting, values: Mapping[str, Any]) -> str:
    key: str = values[spec.name]
    entry = (spec.choices or {}).get(key)
    return entry.key if isinstance(entry, MergedInto) else key


def choice(
    spec: Setting, values: Mapping[str, Any], kind: Literal["select", "pills"] = "select"
) -> SelectField:
    """A registry's entries, as a select or as "pills"."""
    options = {
        name: getattr(entry, "plain_label", "") or entry.label
        for name, entry in (spec.choices or {}).items()
        if not isinstance(entry, MergedInto)
    }
    field = select(spec.label, options, spec.name, chosen(spec, values), spec.help)
    return {**field, "type": kind}


def slider(
    stops: Sequence[float], value: float, advised: tuple[float, float] | None = None
) -> Slider:
    """At the stop nearest to `value`, by ratio, since stops may span decades."""

    def nearest(target: float) -> int:
        logs = [abs(math.log((stop + 1e-20) / (target + 1e-20))) for stop in stops]
        return logs.index(min(logs))

    last = max(len(stops) - 1, 1)
    track = advised and (nearest(advised[0]) / last, nearest(advised[1]) / last)
    return {"stops": list(stops), "nearest_stop": nearest(value), "advised": track}


def paragraph(text: str, tone: str = "") -> Field:
    return {"type": "text", "key": text, "label": text, "tone": tone}


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    tone: str = ""  # "spurious" or "unresolved"
    message: Action | None = None  # sent when it is clicked
    field: Field | None = None  # a control in the last cell


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    caption: str = ""
    action: Field | None = None

    def in_units(self, units: str) -> "Table":
        """With every quantity in its title, headings, cells and caption restated."""
        return replace(
            self,
            title=restated(self.title, units),
            columns=[restated(heading, units) for heading in self.columns],
            rows=[replace(row, cells=[restated(c, units) for c in row.cells]) for row in self.rows],
            caption=restated(self.caption, units),
        )

    def message(self) -> TableMessage:
        return {
            "title": self.title,
            "caption": self.caption,
            "columns": self.columns,
            "rows": [
                {"cells": r.cells, "tone": r.tone, "message": r.message, "field": r.field}
                for r in self.rows
            ],
            "action": self.action,
        }

    def to_dataframe(self) -> Any:
        """The cells as they are written."""
        import pandas as pd

        return pd.DataFrame([row.cells for row in self.rows], columns=self.columns)


@dataclass(frozen=True)
class Scene:
    headline: str
    plots: Sequence[Chart] = ()
    layout: str = "pair"  # a grid named in shell/static/plot/cards.css
    toolbar: Sequence[Field] = ()
    prose: str = ""  # Markdown with $maths$; never a visitor's text
    actions: Sequence[Field] = ()  # under the prose
    tables: Sequence[Table] = ()
    warnings: Sequence[str] = ()
    progress: tuple[int, int] | None = None  # done, of how many
    player: Dial | None = None
    lesson: LessonMessage | None = None  # for shell/static/lesson/lesson.js
    intro: str = ""  # plain sentences above the headline
    # For exports, which say what was solved:
    method: Method | None = None  # if it is not the sidebar's
    varied: Sequence[str] = ()  # the settings that the view sweeps
    stamp: str = ""  # in place of those two, for a view with no method
    code: str = ""  # Python that gives the plotted numbers from `problem`, `left` and `right`

    def in_units(self, units: str) -> "Scene":
        """Views work in atomic units; this restates all that one shows in the reader's."""
        return replace(
            self,
            headline=restated(self.headline, units),
            plots=[chart.in_units(units) for chart in self.plots],
            prose=restated(self.prose, units),
            tables=[table.in_units(units) for table in self.tables],
            warnings=[restated(warning, units) for warning in self.warnings],
            intro=restated(self.intro, units),
        )

    @property
    def is_partial(self) -> bool:
        return self.progress is not None and self.progress[0] < self.progress[1]
