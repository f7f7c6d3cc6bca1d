"""A dashboard's `param` parameters: the settings, from their one table, and Panel's layout.

They are checked before they are set, so a value that is refused leaves a dashboard as it was.
"""

import inspect
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import param
from panel.viewable import Layoutable, Viewer
from param.parameterized import Parameters, resolve_ref

from dirac_core import Method, Problem, SettingsError
from dirac_core.potentials.functions import as_function, sample
from dirac_core.settings import Setting
from dirac_core.settings.parsing import parse_value
from dirac_core.settings.spec import shown

from .controls import KAPPAS, STOPS
from .state import DEFAULTS, SPECS, State, checked_pin

LAYOUT_DEFAULTS: dict[str, Any] = {
    name: Layoutable.param[name].default
    for name in Layoutable.param
    if name not in ("name", "design")
}
# A dashboard lays itself out by the room that it is given, so it has no size of its own.
_WIDTH_PIXELS, _LEAST_HEIGHT_PIXELS = 1100, 400
_STEPS = {"Z": 1, "nu": 0.05, "tau_scale": 0.01}
_OWN_POTENTIAL = {"potential": None, "scalar_potential": None, "breakpoints": ()}
_TRIAL_RADII = np.geomspace(1e-3, 1, 4)


def _check_layout(name: str, value: Any) -> None:
    try:
        Layoutable(**{name: value})
    except (TypeError, ValueError) as error:
        raise SettingsError(f"{name} cannot be used: {error}") from None


def component_layout(given: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters of the component that draws a dashboard with these."""
    layout = LAYOUT_DEFAULTS | dict(given)
    mode, height = layout["sizing_mode"], layout["height"]
    if mode is None and layout["width"] is None:
        layout["sizing_mode"] = "stretch_width"
    if mode in ("fixed", "stretch_height") and layout["width"] is None:
        layout["width"] = _WIDTH_PIXELS
    fills_height = mode in ("stretch_both", "stretch_height")
    if fills_height and layout["min_height"] is None:
        layout["min_height"] = _LEAST_HEIGHT_PIXELS
    styles = {}
    if fills_height or height or layout["max_height"]:
        styles["overflow"] = "auto"
    if height:
        styles["--dirac-height"] = f"{height}px"  # static/common/base.css fits the plots to it
    return layout | {"styles": styles | layout["styles"]}


def checked(name: str, value: Any) -> Any:
    """The value as it is kept, or a SettingsError. Text is read as in the address: Z = "U"."""
    if name in _OWN_POTENTIAL:
        return _checked_potential(name, value)
    if _is_reference(value):
        return value  # its values come here one by one
    if name in LAYOUT_DEFAULTS:
        _check_layout(name, value)
    elif name == "pin":
        if not isinstance(value, str | None):
            raise SettingsError(
                f"pin = {shown(value)} cannot be used: give text, as 'Z:92;nu:1.5'."
            )
        value = checked_pin(value)
    elif name in SPECS:
        value = _checked_setting(SPECS[name], value)
    return value


def _is_reference(value: Any) -> bool:
    """Whether param follows it: a widget, an expression, or a function that yields values."""
    if isinstance(value, int | float | str | None):  # the usual case, which is worth deciding fast
        return False
    kinds = (inspect.iscoroutinefunction, inspect.isgeneratorfunction, inspect.isasyncgenfunction)
    return bool(resolve_ref(value)) or any(is_kind(value) for is_kind in kinds)


def _checked_setting(spec: Setting, value: Any) -> Any:
    if isinstance(value, str):
        value = parse_value(spec, value, on_page=True)
    value = spec.check(value, on_page=True)
    if spec.name == "kappa" and value == 0:
        raise SettingsError("kappa = 0 does not exist: use -1 for s1/2, +1 for p1/2, and so on.")
    return value


def _checked_potential(name: str, value: Any) -> Any:
    if name == "breakpoints":
        return Problem(Z=1, kappa=-1, breakpoints=value).breakpoints
    if value is None:
        return None
    function = as_function(name, value)
    sample(name, function, _TRIAL_RADII)
    return function


def _parts(name: str, whole: Problem | Method | None) -> dict[str, Any]:
    """The settings that a `problem` or a `method` stands for. None stands for the page's own."""
    kind, example = (Problem, "Z=1, kappa=-1") if name == "problem" else (Method, "n=400")
    if not isinstance(whole, kind | None):
        raise SettingsError(
            f"{name} must be a {kind.__name__}, such as {kind.__name__}({example}), or None."
        )
    values = whole.as_dict() if whole else {key: DEFAULTS[key] for key in kind.specs()}
    if name == "method":
        return values
    own = {key: getattr(whole, key, default) for key, default in _OWN_POTENTIAL.items()}
    return values | own | {"table": None}


def all_checked(given: Mapping[str, Any], known: Mapping[str, Any]) -> dict[str, Any]:
    """With `problem` and `method` taken apart. Single settings override theirs."""
    values: dict[str, Any] = {}
    for name in given.keys() & {"problem", "method"}:
        values |= _parts(name, given[name])
    values |= {name: value for name, value in given.items() if name not in ("problem", "method")}
    for name in values.keys() - known.keys():
        raise SettingsError(State().apply([(name, "")])[0].partition(" Remove")[0])
    return {name: checked(name, value) for name, value in values.items()}


class _Checked(param.Parameter):  # type: ignore[type-arg]
    """A refusal is the core's own: a SettingsError that names the setting and what would do."""

    __slots__ = ()

    def _validate(self, value: Any) -> None:
        if self.name in SPECS:  # it has no name while its class is being built
            _checked_setting(SPECS[self.name], value)


class _Number(_Checked, param.Number):  # type: ignore[type-arg]
    __slots__ = ()


class _Integer(_Checked, param.Integer):  # type: ignore[type-arg]
    __slots__ = ()


class _Selector(_Checked, param.Selector):  # type: ignore[type-arg]
    __slots__ = ()


class _Text(_Checked, param.String):  # type: ignore[type-arg]
    __slots__ = ()


def _parameter(spec: Setting) -> Any:
    name = spec.name
    common: dict[str, Any] = {"default": DEFAULTS[name], "allow_refs": True}
    common |= {"label": f"{spec.symbol} {spec.label}".strip(), "doc": spec.help or None}
    if name == "kappa":
        return _Selector(objects=KAPPAS, **common)
    if spec.choices is not None:
        return _Selector(objects=list(spec.choices), **common)
    if spec.kind is str:
        return _Text(allow_None=True, **common)
    if spec.kind not in (int, float):
        return _Checked(precedence=-1, **common)
    common |= {"bounds": spec.bounds(on_page=True), "allow_None": spec.default is None}
    if name in STOPS:
        common["softbounds"] = (STOPS[name][0], STOPS[name][-1])
    return _Integer(**common) if spec.kind is int else _Number(step=_STEPS.get(name), **common)


class _AllOrNothing(Parameters):
    """param's own `update` keeps the values before a bad one, and tells no watcher of them."""

    def update(self, arg: Any = (), /, **values: Any) -> Any:
        return super().update(all_checked(dict(arg, **values), self.objects("existing")))


class _Namespace:
    """Gives an instance's `param` that `update`."""

    def __get__(self, instance: Any, owner: Any) -> Parameters:
        if instance is None:
            return vars(param.Parameterized)["param"].__get__(None, owner)
        return _AllOrNothing(owner, self=instance)


def _members() -> dict[str, Any]:
    hidden: dict[str, Any] = {"precedence": -1, "instantiate": True}
    return {
        **{name: _parameter(spec) for name, spec in SPECS.items()},
        "pin": param.String(None, allow_None=True, doc="Pinned settings, such as 'Z:92;nu:1.5'."),
        **{
            name: param.Parameter(default, doc="As in `Problem`.", **hidden)
            for name, default in _OWN_POTENTIAL.items()
        },
        **{
            name: param.Parameter(default, allow_refs=True, doc="As in Panel.", **hidden)
            for name, default in LAYOUT_DEFAULTS.items()
        },
        "param": _Namespace(),
    }


if TYPE_CHECKING:
    SettingsViewer = Viewer
else:
    SettingsViewer = type("Settings", (Viewer,), _members())
