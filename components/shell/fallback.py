"""What the page shows while its settings cannot be solved: an earlier result, marked as old, under
controls that show the present settings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from dirac_core.settings.parsing import value_text

from ..messages.fields import Field, SelectField
from ..views import VIEWS
from ..views.common.scene import button, menu, request
from ..views.common.sides import COMPARED
from ..views.common.uploads import upload_field
from ..views.common.visit import FUNCTIONS, Shown
from .state import DEFAULTS, UPLOADS, State

_OF_FILES = tuple(key for name, spec in UPLOADS.items() for key in (name, *spec.options))
_SOLVED_FROM = (*COMPARED, *FUNCTIONS, *_OF_FILES)


def stand_ins(state: State, good: Mapping[str, Any] | None) -> Iterator[dict[str, Any]]:
    """Settings to try in turn. They follow the tabs and the theme, and take what is solved from
    `good`, the last settings that could be."""
    values, source = state.values, good or state.fallback()
    kept = {name: source[name] for name in _SOLVED_FROM if name in source}
    others = {name: value for name, value in values.items() if name not in FUNCTIONS}
    pin = values["pin"] if good and values["pin"] == good["pin"] else None
    earlier = others | kept | {"pin": pin}
    own_files = [spec.name for spec in VIEWS[values["view"]].options if spec.name in UPLOADS]
    if any(values[name] and not earlier[name] for name in own_files):  # the likeliest cause
        yield without_replaced_files(values, DEFAULTS)
    yield earlier
    # The other views do not read a view's own file, so `good` does not vouch for it.
    if any(earlier[name] for name in own_files):
        yield without_replaced_files(earlier, DEFAULTS)


def without_replaced_files(good: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A view's own file is not kept as a stand-in: with its report it would double what a visitor
    holds. The view shows what it does with no file."""
    gone = (s for name, s in UPLOADS.items() if name not in COMPARED and good[name] != values[name])
    return {**good, **{key: DEFAULTS[key] for spec in gone for key in (spec.name, *spec.options)}}


def _true_menu(field: SelectField, values: Mapping[str, Any]) -> Field:
    """What all entries set alike comes from the earlier settings, and must not bring them back."""
    sets = {name: action.get("set", {}).items() for name, action in field["messages"].items()}
    keys = {key for one in sets.values() for other in sets.values() for key, _ in one - other}
    own = {name: {key: text for key, text in one if key in keys} for name, one in sets.items()}
    held = {key: value_text(values[key]) for key in keys}
    current = next((name for name, one in own.items() if one.items() <= held.items()), None)
    true = menu(field["label"], {name: request(one) for name, one in own.items()}, current)
    options = [(name, dict(field["options"]).get(name, text)) for name, text in true["options"]]
    return {**true, "options": options, "help": field.get("help", "")}


def _true_field(field: Any, drawn: Mapping[str, Any], values: Mapping[str, Any]) -> Any:
    key = field["key"]
    if key in UPLOADS:
        return upload_field(UPLOADS[key], values)
    if "messages" in field:
        keys = {key for action in field["messages"].values() for key in action.get("set", {})}
        return _true_menu(field, values) if any(drawn[k] != values[k] for k in keys) else field
    if key not in DEFAULTS or drawn[key] == values[key]:
        return field
    if key == "pin":
        return button("Unpin", request({"pin": None}), key=key)
    if field["type"] == "entry":
        return field | {"value": values[key] or ""}
    return field | {"value": value_text(values[key])}


def with_true_controls(shown: Shown, values: Mapping[str, Any]) -> Shown:
    """A view's toolbar comes with its scene, and so would show the settings of a stand-in."""
    toolbar = [_true_field(field, shown.values, values) for field in shown.scene.toolbar]
    return replace(shown, scene=replace(shown.scene, toolbar=toolbar))
