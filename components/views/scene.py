"""What a view puts on the page, as plain data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import value_text

from ..plots.chart import Chart, Line
from ..plots.regime_map import RegimeMap

Field = dict[str, Any]  # drawn by static/fields.js
Plot = Chart | RegimeMap


def in_page_words(text: str) -> str:
    """The core names settings as Python does; the controls show symbols and plain names."""

    def on_page(match: re.Match[str]) -> str:
        spec = SETTINGS[match[0]]
        return spec.symbol or spec.label.partition(" (")[0].lower()

    return re.sub(r"\b(eps|nu|kappa|tau_scale|r_min|r_max)\b", on_page, text)


def request(changes: Mapping[str, Any], *, reset: bool = False) -> dict[str, Any]:
    """The message that sets these settings, after resetting the solver's if asked."""
    return {"set": {name: value_text(value) for name, value in changes.items()}, "reset": reset}


def button(label: str, message: Mapping[str, Any], **looks: Any) -> Field:
    return {"type": "button", "key": label, "label": label, "message": message, **looks}


def select(label: str, options: Mapping[str, str], key: str, value: object) -> Field:
    """`options` maps the text that is sent to the text that is shown."""
    listed = [[sent, shown] for sent, shown in options.items()]
    return {
        "type": "select",
        "key": key,
        "label": label,
        "options": listed,
        "value": value_text(value),
    }


def menu(label: str, entries: Mapping[str, Mapping[str, Any]], current: str | None) -> Field:
    """A select whose entries each send a message of their own."""
    options = {name: name for name in entries} | ({"": "(custom)"} if current is None else {})
    return {**select(label, options, label, current or ""), "messages": entries}


def choice(spec: Setting, values: Mapping[str, Any], kind: str = "select") -> Field:
    """A registry's entries, as a select or as "pills"."""
    options = {name: entry.label for name, entry in (spec.choices or {}).items()}
    return {**select(spec.label, options, spec.name, values[spec.name]), "type": kind}


def paragraph(text: str, tone: str = "") -> Field:
    return {"type": "text", "key": text, "label": text, "tone": tone}


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    tone: str = ""  # "spurious" or "unresolved"
    message: Mapping[str, Any] | None = None  # sent when it is clicked


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    caption: str = ""
    action: Field | None = None


@dataclass(frozen=True)
class Scene:
    headline: str
    plots: Sequence[Plot] = ()
    layout: str = "pair"  # a grid named in static/page.css
    toolbar: Sequence[Field] = ()
    prose: str = ""  # Markdown with $maths$; never a visitor's text
    actions: Sequence[Field] = ()  # under the prose
    tables: Sequence[Table] = ()
    warnings: Sequence[str] = ()
    progress: tuple[int, int] | None = None  # done, of how many
    player: Mapping[str, Any] | None = None  # for static/player.js

    @property
    def is_partial(self) -> bool:
        return self.progress is not None and self.progress[0] < self.progress[1]

    def as_json(self) -> dict[str, Any]:
        """All but the figures and the prose, which Panel carries."""
        return {
            "headline": self.headline,
            "layout": self.layout,
            "toolbar": self.toolbar,
            "hasProse": bool(self.prose),
            "actions": self.actions,
            "cards": [_card(plot) for plot in self.plots],
            "tables": [{**vars(t), "rows": [vars(row) for row in t.rows]} for t in self.tables],
            "warnings": [in_page_words(warning) for warning in self.warnings],
            "progress": self.progress if self.is_partial else None,
            "player": self.player,
        }


def _card(plot: Plot) -> dict[str, Any]:
    legend = [
        [mark.label, mark.colour, mark.dash if isinstance(mark, Line) else mark.marker]
        for mark in plot.legend()
    ]
    clickable = plot.on_click is not None
    return {"title": plot.title, "caption": plot.caption, "legend": legend, "clickable": clickable}
