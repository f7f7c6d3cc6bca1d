"""How a setting describes and checks itself."""

import contextlib
import dataclasses
import functools
import json
import math
import numbers
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from typing import Any, Self

from ..errors import SettingsError
from ..physics.constants import ENERGY_UNITS


def shown(value: object) -> str:
    """A user's value, short enough and flat enough for a one-line message."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        with contextlib.suppress(OverflowError):
            return f"{float(value):.10g}"
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 40 else text[:39] + "…"


@dataclass(frozen=True, kw_only=True)
class Setting:
    """One setting. The controls, the URL and the command line are all built from these."""

    name: str = ""
    default: Any = MISSING
    symbol: str = ""
    label: str
    help: str
    kind: type = float
    keeps_whole: bool = False  # a float setting whose whole values are given back as int
    limits: tuple[float, float] = (-math.inf, math.inf)
    page_limits: tuple[float, float] | None = None  # tighter, since a server is shared
    recommended: tuple[float, float] | None = None  # by the paper
    choices: Mapping[str, Any] | None = None  # a registry whose entries have a `label`

    def check(self, value: object, *, on_page: bool = False) -> Any:
        """The value in its proper type, or a SettingsError."""
        if value is None and self.default is None:
            return None
        if self.choices is not None:
            if isinstance(value, str) and value in self.choices:
                return str(value)
            raise self.refusal(value, on_page=on_page)
        low, high = self.bounds(on_page=on_page)
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise self.refusal(value, on_page=on_page)
        number: Any = value
        if not low <= number <= high or (self.kind is int and number != int(number)):
            raise self.refusal(value, on_page=on_page)
        return int(number) if self.keeps_whole and number == int(number) else self.kind(number)

    def bounds(self, *, on_page: bool = False) -> tuple[float, float]:
        return self.page_limits if on_page and self.page_limits else self.limits

    def allowed(self, *, on_page: bool = False) -> str:
        if self.choices is not None:
            return "one of " + ", ".join(self.choices)
        low, high = self.bounds(on_page=on_page)
        return f"a {'whole ' if self.kind is int else ''}number from {low:g} to {high:g}"

    def refusal(self, value: object, *, on_page: bool = False) -> SettingsError:
        allowed = self.allowed(on_page=on_page)
        return SettingsError(f"{self.name} = {shown(value)} cannot be used: give {allowed}.")


def setting(default: Any = MISSING, **description: Any) -> Any:
    """A dataclass field that carries its Setting."""
    return field(default=default, metadata={"setting": Setting(default=default, **description)})


@dataclass(frozen=True)
class Checked:
    """Base of frozen settings that check their fields when built."""

    @classmethod
    @functools.cache
    def specs(cls) -> dict[str, Setting]:
        return {
            entry.name: dataclasses.replace(entry.metadata["setting"], name=entry.name)
            for entry in dataclasses.fields(cls)
            if "setting" in entry.metadata
        }

    def __post_init__(self) -> None:
        for name, spec in self.specs().items():
            object.__setattr__(self, name, spec.check(getattr(self, name)))

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some settings changed."""
        return dataclasses.replace(self, **changes)

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.specs()}

    def as_code(self) -> str:
        """The call that builds these settings, with defaults left out."""
        return f"{type(self).__name__}({', '.join(self._arguments())})"

    def _arguments(self) -> list[str]:
        specs, values = self.specs(), self.as_dict().items()
        return [f"{name}={json.dumps(v)}" for name, v in values if v != specs[name].default]


UNITS = Setting(
    name="units",
    default="hartree",
    label="Energy unit",
    help="The unit of energies in tables and files.",
    choices=ENERGY_UNITS,
)
LEVELS = Setting(
    name="levels",
    default=15,
    label="Levels",
    help="How many true levels to compute; spurious ones come on top.",
    kind=int,
    limits=(1, 150),
    page_limits=(1, 60),
)
TOL = Setting(
    name="tol",
    default=1e-8,
    label="Tolerance",
    help="The relative error to reach when the solver picks its own discretisation.",
    limits=(1e-16, 0.1),
)
