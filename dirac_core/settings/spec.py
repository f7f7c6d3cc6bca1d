"""How a setting describes, checks and documents itself."""

import contextlib
import dataclasses
import functools
import inspect
import json
import math
import numbers
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, field
from typing import Any, Self, TypeVar

from ..errors import SettingsError
from ..potentials.formulas import (
    MOST_BRACKETS,
    MOST_CHARACTERS,
    OPERATOR_CURE,
    Mistake,
    compiled,
    spaced_products,
)
from ..units import ENERGY_CHOICES

_EXCERPT = 24  # characters on either side of a formula's mistake
_PLACE = "{settings}"  # in a docstring, where the settings' entries go

Documented = TypeVar("Documented", bound=type)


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
        if value is self.default:
            return value
        if self.choices is not None:
            if isinstance(value, str) and value in self.choices:
                return str(value)
        elif isinstance(value, numbers.Real) and not isinstance(value, bool):
            number: Any = value
            low, high = self.bounds(on_page=on_page)
            if low <= number <= high and (self.kind is not int or number == int(number)):
                is_whole = self.keeps_whole and number == int(number)
                return int(number) if is_whole else self.kind(number)
        raise self.refusal(value, on_page=on_page)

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


@dataclass(frozen=True, kw_only=True)
class FormulaSetting(Setting):
    """Text in r. It is kept as typed, but with * for a space that multiplies. Empty is None."""

    default: Any = None
    kind: type = str

    def check(self, value: object, *, on_page: bool = False) -> Any:
        if not isinstance(value, str | None):
            raise self.refusal(value, on_page=on_page)
        if value is None or not value.strip():
            return None
        try:
            compiled(value[: MOST_CHARACTERS + 1], self.symbol)
        except Mistake as mistake:
            raise self._marking(value, mistake.place, mistake.reason) from None
        for space in reversed(spaced_products(value, self.symbol)):
            value = f"{value[: space.place]}*{value[space.end :]}"
        return " ".join(value.split())

    def check_in_address(self, text: str) -> None:
        if self.check(text) and (spaces := spaced_products(text, self.symbol)):
            raise self._marking(text, spaces[0].end, f"an operator is missing. {OPERATOR_CURE}")

    def _marking(self, text: str, place: int, reason: str) -> SettingsError:
        where = f"at character {place + 1} of “{_marked(text, place)}”"
        return SettingsError(f"{self.name}, {where}: {reason}")

    def allowed(self, *, on_page: bool = False) -> str:
        return (
            f"text such as -5*exp(-r^2), of at most {MOST_CHARACTERS} characters and "
            f"{MOST_BRACKETS} nested brackets"
        )


def _marked(text: str, place: int) -> str:
    """The text around a place, on one line, with a pointer before that place."""
    start, end = max(place - _EXCERPT, 0), place + _EXCERPT
    excerpt = f"{'…' if start else ''}{text[start:place]}▸{text[place:end]}"
    printable = "".join(each if each.isprintable() else " " for each in excerpt)
    return printable + ("…" if end < len(text) else "")


def setting(default: Any = MISSING, **description: Any) -> Any:
    """A dataclass field that carries its Setting."""
    return field(default=default, metadata={"setting": Setting(default=default, **description)})


def formula_setting(**description: Any) -> Any:
    return field(default=None, metadata={"setting": FormulaSetting(**description)})


@dataclass(frozen=True)
class Checked:
    """Base of frozen settings that check their fields when built."""

    @classmethod
    @functools.cache
    def specs(cls) -> dict[str, Setting]:
        """The description of every setting that is a number or a text.

        Returns
        -------
        dict of str to Setting
            Each has the `label`, `help`, `default`, and `limits` or `choices`.

        Examples
        --------
        >>> from dirac_core import Method
        >>> Method.specs()["nu"].recommended
        (2.2, 2.7)
        """
        return {
            entry.name: dataclasses.replace(entry.metadata["setting"], name=entry.name)
            for entry in dataclasses.fields(cls)
            if "setting" in entry.metadata
        }

    def __post_init__(self) -> None:
        for name, spec in self.specs().items():
            object.__setattr__(self, name, spec.check(getattr(self, name)))

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some settings changed.

        Parameters
        ----------
        **changes
            New values, by the names that the class takes.

        Returns
        -------
        Problem or Method
            The copy; this object stays as it is.

        Raises
        ------
        SettingsError
            If a value, or the settings together, cannot be used.

        Examples
        --------
        >>> from dirac_core import Method
        >>> Method(n=200).replace(nu=2.5).as_code()
        'Method(n=200, nu=2.5)'
        """
        return dataclasses.replace(self, **changes)

    def as_dict(self) -> dict[str, Any]:
        """Every setting that is a number or a text.

        Returns
        -------
        dict
            The values by name. A problem's functions, tables and breakpoints are not among them.

        Examples
        --------
        >>> from dirac_core import Method
        >>> Method(n=200).as_dict()["n"]
        200
        """
        return {name: getattr(self, name) for name in self.specs()}

    def as_code(self) -> str:
        """The call that builds these settings, with defaults left out.

        Returns
        -------
        str
            Python. A function or a table appears as a variable of its setting's name.

        Examples
        --------
        >>> from dirac_core import Problem
        >>> Problem(Z=92, kappa=-1, mass=1).as_code()
        'Problem(Z=92, kappa=-1)'
        """
        return f"{type(self).__name__}({', '.join(self._arguments())})"

    def _arguments(self) -> list[str]:
        specs, values = self.specs(), self.as_dict().items()
        changed = ((name, value) for name, value in values if value != specs[name].default)
        return [f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in changed]


UNITS = Setting(
    name="units",
    default="hartree",
    label="Energy unit",
    help="The unit of energies in tables and files.",
    choices=dict.fromkeys(ENERGY_CHOICES),
)
LEVELS = Setting(
    name="levels",
    default=15,
    label="Levels",
    help="How many true levels to compute. Spurious levels are shown too, but not counted.",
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


def _entry(spec: Setting, default: Any, *, on_page: bool) -> str:
    if spec.choices is not None:
        kind = "str"
        named = (f"``{k!r}`` ({getattr(entry, 'label', k)})" for k, entry in spec.choices.items())
        allowed = f"One of {', '.join(named)}."
    else:
        kind, allowed = spec.kind.__name__, spec.allowed(on_page=on_page)
        allowed = f"{allowed[0].upper()}{allowed[1:]}."
    if spec.default is None:
        kind += " or None"
    if default is not MISSING:
        kind += f", default {default!r}"
    title = f"{spec.label}, {spec.symbol}." if spec.symbol else f"{spec.label}."
    text = " ".join(part for part in (title, spec.help, allowed) if part)
    lines = textwrap.wrap(text, 88, break_on_hyphens=False)
    return "\n    ".join([f"{spec.name} : {kind}", *lines])


def documents(
    specs: Iterable[Setting] | None = None,
    defaults: Mapping[str, Any] | None = None,
    *,
    on_page: bool = False,
) -> Callable[[Documented], Documented]:
    """A class decorator that puts the settings' entries in place of the line "{settings}".

    Without `specs` they are the class's own. `defaults` overrides theirs, and `on_page` gives the
    page's tighter limits.
    """

    def decorate(documented: Documented) -> Documented:
        own = documented.specs().values() if issubclass(documented, Checked) else ()
        entries = (
            _entry(spec, (defaults or {}).get(spec.name, spec.default), on_page=on_page)
            for spec in (own if specs is None else specs)
        )
        text = inspect.cleandoc(documented.__doc__ or "")  # there is none under python -OO
        documented.__doc__ = text.replace(_PLACE, "\n".join(entries))
        return documented

    return decorate
