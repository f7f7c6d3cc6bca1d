"""One dashboard's settings. Every change from a URL or a control is text to be checked."""

import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from dirac_core import SettingsError
from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import parse_value, split_settings, value_text
from dirac_core.settings.problem import FORMULAS
from dirac_core.settings.spec import shown
from dirac_core.units import ENERGY_UNITS

from ..plots.model.palette import THEMES
from ..views import VIEWS
from ..views.common.own_potential import has_own_potential
from ..views.common.presets import SOLVER_DEFAULTS
from ..views.common.sides import COMPARED, pin_text, pinned_values
from ..views.common.uploads import TABLE, TABLE_SPECS, Upload, UploadSetting
from ..views.common.visit import Option, option

UNITS = option(
    "units",
    "Energy unit",
    {name: Option(name) for name in ENERGY_UNITS},
    "With MeV, lengths are drawn in fm.",
)
_PAGE_OPTIONS = (
    option("view", "View", VIEWS),
    UNITS,
    option("theme", "Theme", THEMES),
    *(spec for view in VIEWS.values() for spec in view.options),
)
SPECS: dict[str, Setting] = {
    **{name: SETTINGS[name] for name in SOLVER_DEFAULTS},
    **TABLE_SPECS,
    **{spec.name: spec for spec in _PAGE_OPTIONS},
}
UPLOADS = {name: spec for name, spec in SPECS.items() if isinstance(spec, UploadSetting)}
DEFAULTS = {name: spec.default for name, spec in SPECS.items()} | SOLVER_DEFAULTS | {"pin": None}
_UNSHARED = ("trial", "answer", "picks")  # a link to a lesson should not give its answer away
_BY_LOWER_CASE = {name.lower(): name for name in DEFAULTS}
# What mail, chat, shops and learning platforms add to a link on its way.
_TRACKING = re.compile(
    r"(utm|mc|pk|mtm|hsa|oly|vero|bokeh|gad|at)_.*|_.*|.*clid|[gw]braid|igsh(id)?|mkt_tok|srsltid"
    r"|si|ref(_src|_url|errer)?|source|trk|s_cid|authuser|usp"
)
_MOST_MESSAGES = 8


def checked_pin(text: str | None) -> str | None:
    if text is None or text.strip().lower() in ("", "auto", "none"):
        return None
    return pin_text(pinned_values(text.strip()))


def _read(key: str, text: str, in_address: bool) -> dict[str, Any]:
    plain = key.strip().lower().replace("-", "_")
    name = _BY_LOWER_CASE.get(plain)
    if name is None and _TRACKING.fullmatch(plain):
        return {}
    if name is None:
        near = difflib.get_close_matches(key[:40], DEFAULTS, n=1)
        hint = f"Did you mean {near[0]}?" if near else "Remove it from the address."
        raise SettingsError(f"{shown(key)} is not a setting of this page. {hint}")
    if name == "pin":
        return {name: checked_pin(text)}
    value = parse_value(SPECS[name], text, on_page=True, in_address=in_address)
    if name == "kappa":  # 0 lies inside the limits, so ask the core
        split_settings({"Z": 1, "kappa": value})
    return {name: value}


def _clashes(values: Mapping[str, Any]) -> bool:
    try:
        split_settings(values)
    except SettingsError:
        return True
    return False


def _find_uploads(values: dict[str, Any], held: list[Upload | None]) -> list[str]:
    """Put this visitor's own file in place of each fingerprint, or say that there is none."""
    files = {upload.fingerprint: upload for upload in held if upload and upload.data}
    messages = []
    for name, spec in UPLOADS.items():
        if values[name] and not values[name].data:
            values[name] = files.get(values[name].fingerprint)
            if values[name] is None:
                place = " under More" if spec is TABLE else ""
                messages.append(
                    f"{spec.label}: a file is not in the link, so this page is without the one "
                    f"that the link was made with. Drop it{place}."
                )
    pinned = pinned_values(values["pin"])["table"] if values["pin"] else None
    if pinned and str(pinned) != str(values["table"]):
        values["pin"] = None
        messages.append("The pin has been removed, since its table is no longer here.")
    return messages


@dataclass
class State:
    """Each value is valid alone. Together they may not be, while the visitor is between two
    changes that belong together; the page then shows why, beside its last good result."""

    values: dict[str, Any] = field(default_factory=lambda: dict(DEFAULTS))

    def apply(
        self,
        texts: Iterable[tuple[str, str]],
        *,
        reset: bool = False,
        held: Iterable[Upload] = (),
        in_address: bool = False,
    ) -> list[str]:
        """Take every good key, and return a message for each bad one. `held` are this visitor's
        earlier files, which an address may name."""
        values = self.values | (COMPARED | {"level": None} if reset else {})
        if reset and values["units"] == "MeV":  # it came with the nucleon, and goes with it
            values["units"] = DEFAULTS["units"]
        messages = []
        for key, text in texts:
            try:
                values |= _read(key, text, in_address)
            except SettingsError as error:
                messages.append(str(error))
        for name, spec in UPLOADS.items():
            if self.values[name] and not values[name]:  # they would misread the next file, unseen
                values |= {key: DEFAULTS[key] for key in spec.options}
        messages += _find_uploads(values, [*held, *(self.values[name] for name in UPLOADS)])
        self.values = values
        return messages[:_MOST_MESSAGES]

    def receive(self, name: str, upload: Upload) -> list[str]:
        """Take a file. A new version of the same one is read as before, and another afresh."""
        before: Upload | None = self.values[name]
        if before is not None and before.name != upload.name:
            self.values = self.values | {key: DEFAULTS[key] for key in UPLOADS[name].options}
        self.values = self.values | {name: upload}
        return self.apply(())

    def fallback(self) -> dict[str, Any]:
        """What to draw when a link cannot be solved: itself less a clashing key, or defaults."""
        values = self.values | dict.fromkeys((*FORMULAS, "table"))  # only a worker may try those
        if _clashes(values):
            for name in reversed(SOLVER_DEFAULTS):
                if not _clashes(candidate := values | {name: DEFAULTS[name]}):
                    return candidate
        elif has_own_potential(self.values):
            return values
        return DEFAULTS | {name: self.values[name] for name in DEFAULTS} | COMPARED

    def changes(self) -> dict[str, Any]:
        """Whatever differs from the defaults, and may be shared."""
        return {
            name: self.values[name]
            for name, default in DEFAULTS.items()
            if self.values[name] != default and name not in _UNSHARED
        }

    def query(self) -> str:
        texts = {name: value_text(value) for name, value in self.changes().items()}
        return urlencode(texts, safe=":")
