"""Settings as people type them, in a URL, a field or a flag, and back to text."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from ..errors import SettingsError
from ..names import SYMBOLS
from ..potentials.tables import Tabulated
from .method import Method
from .problem import FUNCTIONS, Problem
from .spec import FormulaSetting, Setting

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


def parse_value(
    spec: Setting, text: str, *, on_page: bool = False, in_address: bool = False
) -> Any:
    """Read a setting's value from text, and check it.

    Parameters
    ----------
    spec : Setting
        An entry of `dirac_core.settings.SETTINGS`.
    text : str
        As a person types it: with any case, a decimal comma, a typeset minus, or an element's
        symbol for Z. Where a setting may be None, "auto" or an empty text gives None.
    on_page : bool, default False
        Hold it to the page's limits, which are tighter.
    in_address : bool, default False
        The text comes from a web address, where a space in a formula may have been a plus.

    Returns
    -------
    int, float, str or None
        In the setting's own type and unit.

    Raises
    ------
    SettingsError
        If the text cannot be read, could mean two numbers, or lies outside the limits.

    Examples
    --------
    >>> from dirac_core.settings import SETTINGS
    >>> from dirac_core.settings.parsing import parse_value
    >>> parse_value(SETTINGS["Z"], "U"), parse_value(SETTINGS["nu"], "2,5")
    (92, 2.5)
    """
    plain = unicodedata.normalize("NFKC", text[:200]).translate(_DASHES).strip().lower()
    if spec.default is None and plain in ("", "auto", "none") and not text[200:].strip():
        return None
    if spec.choices is not None:
        names = {name.lower(): name for name in spec.choices}
        return spec.check(names.get(re.sub("[ _]", "-", plain), text.strip()))
    if in_address and isinstance(spec, FormulaSetting):
        spec.check_in_address(text)
    if spec.kind not in (int, float):
        return spec.check(text)
    number: float | None = _ELEMENTS.get(plain) if spec.name == "Z" else None
    number = number or _number(spec, plain)
    return spec.check(text.strip() if number is None else number, on_page=on_page)


def value_text(value: object) -> str:
    """The shortest text that parses back to exactly this value.

    Parameters
    ----------
    value : int, float, str or None
        A setting's value.

    Returns
    -------
    str
        What `parse_value` takes.

    Examples
    --------
    >>> from dirac_core.settings.parsing import value_text
    >>> value_text(100.0), value_text(None)
    ('100', 'auto')
    """
    if value is None:
        return "auto"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _function(name: str, stored: Any) -> Any:
    if isinstance(stored, str):
        raise SettingsError(
            f"{name} is {stored[:60]}. Supply the function again: settings[{name!r}] = …"
        )
    return Tabulated(stored["r"], stored["V"]) if isinstance(stored, Mapping) else stored


def split_settings(values: Mapping[str, Any]) -> tuple[Problem, Method]:
    """The problem and the method that one flat mapping holds.

    Parameters
    ----------
    values : mapping
        Arguments of `Problem` and `Method` by name, such as the "settings" of an exported JSON
        file. Other keys are passed over. A table may be ``{"r": [...], "V": [...]}``.

    Returns
    -------
    problem : Problem
    method : Method

    Raises
    ------
    SettingsError
        If the settings cannot be used, or a Python function that was not stored is still missing.

    Examples
    --------
    >>> from dirac_core.settings.parsing import split_settings
    >>> problem, method = split_settings({"Z": 92, "kappa": -1, "n": 200, "levels": 3})
    >>> problem.as_code(), method.as_code()
    ('Problem(Z=92, kappa=-1)', 'Method(n=200)')
    """
    problem, method = (
        {name: values[name] for name in kind.specs() if name in values}
        for kind in (Problem, Method)
    )
    problem |= {name: _function(name, values.get(name)) for name in FUNCTIONS}
    return Problem(**problem, breakpoints=values.get("breakpoints", ())), Method(**method)
