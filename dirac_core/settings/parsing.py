"""Settings as people type them, in a URL, a field or a flag, and back to text."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from ..errors import SettingsError
from ..physics.names import SYMBOLS
from ..physics.tables import Tabulated
from .method import Method
from .problem import FUNCTIONS, Problem
from .spec import Setting

_ELEMENTS = {symbol.lower(): Z for Z, symbol in enumerate(SYMBOLS, start=1)}
_DASHES = str.maketrans("−–—‐", "----")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ]\d{3})+")


def _number(spec: Setting, text: str) -> float | None:
    if _THOUSANDS.fullmatch(text):
        as_thousands = float(re.sub("[, ]", "", text))
        low, high = spec.limits
        if spec.kind is int or " " in text or text.count(",") > 1:
            return as_thousands
        if low <= as_thousands <= high:
            raise SettingsError(
                f"{spec.name} = {text} could mean {text.replace(',', '.')} or {as_thousands:g}: "
                "write it with a point, or with no comma."
            )
    # A URL turns the plus of 1e+5 into a space.
    text = re.sub(r"(?<=^[+-]) +|(?<=e) (?=\d)", "", text.replace(",", "."))
    return float(text) if _NUMBER.fullmatch(text) else None


def parse_value(spec: Setting, text: str, *, on_page: bool = False) -> Any:
    """The checked value that `text` stands for, or a SettingsError."""
    plain = unicodedata.normalize("NFKC", text[:200]).translate(_DASHES).strip().lower()
    if spec.default is None and plain in ("", "auto", "none"):
        return None
    if spec.choices is not None:
        names = {name.lower(): name for name in spec.choices}
        return spec.check(names.get(re.sub("[ _]", "-", plain), text.strip()))
    number: float | None = _ELEMENTS.get(plain) if spec.name == "Z" else None
    number = number or _number(spec, plain)
    return spec.check(text.strip() if number is None else number, on_page=on_page)


def value_text(value: object) -> str:
    """The shortest text that parses back to exactly this value."""
    if value is None:
        return "auto"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _function(name: str, stored: Any) -> Any:
    if isinstance(stored, str):
        raise SettingsError(
            f"{name} is {stored[:60]}. Put the function in its place: settings[{name!r}] = …"
        )
    return Tabulated(stored["r"], stored["V"]) if isinstance(stored, Mapping) else stored


def split_settings(values: Mapping[str, Any]) -> tuple[Problem, Method]:
    """The Problem and the Method held in one flat mapping; other keys are passed over."""
    problem, method = (
        {name: values[name] for name in kind.specs() if name in values}
        for kind in (Problem, Method)
    )
    problem |= {name: _function(name, values.get(name)) for name in FUNCTIONS}
    return Problem(**problem, breakpoints=values.get("breakpoints", ())), Method(**method)
