"""The two schemes that are compared, and the pin that keeps an earlier pair in sight."""

import asyncio
from collections.abc import Mapping
from typing import Any

from dirac_core import Method, Result, SettingsError
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value, value_text
from dirac_core.settings.spec import shown
from dirac_core.studies.schemes import SCHEMES

from .presets import SOLVER_DEFAULTS
from .uploads import TABLE_SPECS
from .visit import Option, Visit, counter, option

MOST_ORDER = int(SETTINGS["order"].limits[1])
LEFT = option(
    "left",
    "Left",
    {"plain": Option("as on the right, with no cure"), **SCHEMES},
    "The scheme on the left, on the same nodes. The first entry is the right-hand scheme with τ "
    "switched off.",
)
LEFT_ORDER = counter(
    "left_order", "Left order", 1, MOST_ORDER, "The polynomial order of the left scheme's basis."
)
# What a reset clears and a pin keeps, with their defaults.
_OF_THE_PAGE = {**TABLE_SPECS, "left": LEFT, "left_order": LEFT_ORDER}
COMPARED = SOLVER_DEFAULTS | {name: spec.default for name, spec in _OF_THE_PAGE.items()}
_SPECS = SETTINGS | _OF_THE_PAGE
_NO_CHANGES = "default"


def left_method(visit: Visit) -> Method:
    method, key = visit.method, visit.values["left"]
    if key == "plain":
        key = "fem" if method.basis == "fem" else "galerkin"
    left = SCHEMES[key].apply(method, visit.values["left_order"])
    return left.replace(tau_scale=1.0)


async def both_sides(visit: Visit) -> tuple[Result, Result]:
    return await asyncio.gather(visit.solve(left_method(visit)), visit.solve())


def pin_text(values: Mapping[str, Any]) -> str:
    """Such as "Z:92;nu:1.5": like a link, it leaves out the defaults."""
    changed = (name for name, default in COMPARED.items() if values[name] != default)
    return ";".join(f"{name}:{value_text(values[name])}" for name in changed) or _NO_CHANGES


def pinned_values(text: str) -> dict[str, Any]:
    values = dict(COMPARED)
    for entry in () if text == _NO_CHANGES else text.split(";"):
        name, _, value = entry.partition(":")
        if name not in COMPARED:
            raise SettingsError(
                f"pin = {shown(text)} cannot be read: give settings such as Z:92;nu:1.5, or "
                "press Pin."
            )
        try:
            values[name] = parse_value(_SPECS[name], value, on_page=True, in_address=True)
        except SettingsError as error:
            raise SettingsError(f"In the pin, {error}") from None
    return values


def pinned_visit(visit: Visit) -> Visit:
    """A pin holds only a table's fingerprint, and the visit the table itself."""
    values = pinned_values(visit.values["pin"])
    if str(values["table"]) == str(visit.values["table"]):
        values["table"] = visit.values["table"]
    return visit.changed(values)
