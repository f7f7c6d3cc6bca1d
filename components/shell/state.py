"""One visitor's settings. Every change, from a URL or a control, is text to be checked."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from dirac_core import SettingsError
from dirac_core.physics.constants import ENERGY_UNITS
from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import parse_value, split_settings, value_text
from dirac_core.settings.spec import shown

from ..plots.palette import THEMES
from ..views import VIEWS
from ..views.presets import SOLVER_DEFAULTS
from ..views.visit import Option, option

UNITS = option("units", "Energy unit", {name: Option(name) for name in ENERGY_UNITS})
_PAGE_OPTIONS = (
    option("view", "View", VIEWS),
    UNITS,
    option("theme", "Theme", THEMES),
    *(spec for view in VIEWS.values() for spec in view.options),
)
SPECS: dict[str, Setting] = {
    **{name: SETTINGS[name] for name in SOLVER_DEFAULTS},
    **{spec.name: spec for spec in _PAGE_OPTIONS},
}
DEFAULTS = {name: spec.default for name, spec in SPECS.items()} | SOLVER_DEFAULTS
COMPARED = (*SOLVER_DEFAULTS, "left", "left_order")  # what a reset clears and a pin keeps
_UNSHARED = ("trial", "answer", "picks")  # a link to a lesson should not give its answer away
_BY_LOWER_CASE = {name.lower(): name for name in SPECS}
_MOST_MESSAGES = 8


def _read(key: str, text: str) -> tuple[str, Any]:
    name = _BY_LOWER_CASE.get(key.strip().lower().replace("-", "_"))
    if name is None:
        near = difflib.get_close_matches(key[:40], SPECS, n=1)
        hint = f"Did you mean {near[0]}?" if near else "Remove it from the address."
        raise SettingsError(f"{shown(key)} is not a setting of this page. {hint}")
    value = parse_value(SPECS[name], text, on_page=True)
    if name == "kappa":  # 0 lies inside the limits, so ask the core
        split_settings({"Z": 1, "kappa": value})
    return name, value


def _conflict(values: Mapping[str, Any]) -> str | None:
    try:
        split_settings(values)
    except SettingsError as error:
        return str(error)
    return None


@dataclass
class State:
    """Each value is valid alone. Together they may not be, while the visitor is between two
    changes that belong together; the page then shows why, beside its last good result."""

    values: dict[str, Any] = field(default_factory=lambda: dict(DEFAULTS))
    pinned: dict[str, Any] | None = None

    def apply(self, texts: Iterable[tuple[str, str]], *, reset: bool = False) -> list[str]:
        """Take every good key, and return a message for each bad one."""
        values = self.values | (
            {name: DEFAULTS[name] for name in (*COMPARED, "level")} if reset else {}
        )
        messages = []
        for key, text in texts:
            try:
                name, value = _read(key, text)
            except SettingsError as error:
                messages.append(str(error))
            else:
                values[name] = value
        self.values = values
        return messages[:_MOST_MESSAGES]

    def fallback(self) -> dict[str, Any]:
        """What to draw when a link cannot be solved: itself less a clashing key, or defaults."""
        if _conflict(self.values):
            for name in reversed(SOLVER_DEFAULTS):
                if not _conflict(candidate := self.values | {name: DEFAULTS[name]}):
                    return candidate
        return self.values | {name: DEFAULTS[name] for name in COMPARED}

    def query(self) -> str:
        """The URL's query: whatever differs from the defaults."""
        return urlencode(
            {
                name: value_text(value)
                for name, value in self.values.items()
                if value != DEFAULTS[name] and name not in _UNSHARED
            }
        )
