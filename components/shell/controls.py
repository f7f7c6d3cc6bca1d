"""The sidebar, built from the settings' own descriptions."""

from collections.abc import Mapping
from typing import Any

from dirac_core import Method, SettingsError
from dirac_core.forms.discretisation import usual_eps
from dirac_core.names import element_symbol, symmetry_name
from dirac_core.potentials.formulas import MOST_CHARACTERS
from dirac_core.potentials.models import MODELS
from dirac_core.settings import SETTINGS, Setting
from dirac_core.settings.parsing import value_text
from dirac_core.settings.problem import FORMULAS, ProblemFields

from ..messages.fields import Field, NumberField, SelectField
from ..messages.page import Controls
from ..plots.model.quantities import signed
from ..views import VIEWS
from ..views.common.own_potential import built, has_own_potential, readings
from ..views.common.presets import PRESETS, SOLVER_DEFAULTS, switch_model
from ..views.common.scene import button, choice, menu, paragraph, request, select, slider
from ..views.common.uploads import TABLE, TABLE_OPTIONS, upload_field
from ..views.common.visit import open_visit
from .state import SPECS, UNITS

_IN_SIGHT = ("Z", "kappa", "n", "nu", "eps", "enrichment", "stabilization", "tau_scale", "levels")
STOPS: dict[str, list[float]] = {
    "Z": list(range(1, 138)),
    "n": [20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1250, 1500, 2000],
    "nu": [1.05, *(tenths / 10 for tenths in range(11, 41))],
    "eps": [float(f"{digit}e{power}") for power in range(-10, -1) for digit in (1, 3)],
    "tau_scale": [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10],
    "levels": list(range(1, 61)),
}
_MOST_KAPPA = int(SPECS["kappa"].bounds(on_page=True)[1])
KAPPAS = [sign * size for size in range(1, _MOST_KAPPA + 1) for sign in (-1, 1)]
_KAPPA_OPTIONS = {str(kappa): f"{signed(kappa, '+d')}  {symmetry_name(kappa)}" for kappa in KAPPAS}
_PRESET_MENU = {name: request(own, reset=True) for name, own in PRESETS.items()}

# Of the fields for a visitor's own potential.
_EXAMPLES = {"formula": "-Z*exp(-r/3)/r", "scalar_formula": "-0.5*step(3 - r)"}
_HOW = f"Use r, Z, fm, eV, MeV, ^, exp, step and the like, in up to {MOST_CHARACTERS} characters."
_HELP = {
    "formula": f"The potential energy V, in hartree, with r in bohr. {_HOW}",
    "scalar_formula": "A scalar potential S adds to the particle's rest energy mc², where V adds "
    f"to its total energy. Most problems have none. {_HOW}",
}
_UNDER = {
    "formula": "In hartree, with r in bohr. Z is the number set above.",
    "scalar_formula": "Optional: S is added to the rest energy mc², as in nuclei or at a wall.",
}
_ROLE_HELP = "Whether the nucleus's −Z/r is there as well. Either way, your formula may use Z."
_NOT_SHARED = "The table is not in the link: send the file along with it."


def _entry(spec: Setting, values: Mapping[str, Any]) -> Field:
    return {
        "type": "entry",
        "key": spec.name,
        "label": spec.label,
        "help": _HELP.get(spec.name, spec.help),
        "value": values[spec.name] or "",
        "placeholder": f"such as {_EXAMPLES[spec.name]}" if spec.name in _EXAMPLES else "auto",
    }


def _own_potential_fields(values: Mapping[str, Any]) -> list[Field]:
    """A table's options appear once there is a table."""
    is_alone = values["nucleus"] == "none"
    roles = {
        "adds to the nucleus": request({"nucleus": "point" if is_alone else values["nucleus"]}),
        "replaces the nucleus": request({"nucleus": "none"}),
    }
    role = menu("Your potential", roles, [*roles][is_alone], _ROLE_HELP)
    fields: list[Field] = [paragraph("Your own potential", "heading"), role]
    for name in FORMULAS:
        fields += [_entry(SETTINGS[name], values), paragraph(_UNDER[name])]
    fields.append(upload_field(TABLE, values))
    if values["table"]:
        fields += [choice(s, values) if s.choices else _entry(s, values) for s in TABLE_OPTIONS]
        if own := built(values):
            fields += map(paragraph, readings(own.tables))
        fields.append(paragraph(_NOT_SHARED))
    return [*fields, paragraph("Nucleus, box and basis", "heading")]


def _context(values: Mapping[str, Any]) -> tuple[frozenset[str], dict[str, float]]:
    """The settings that do not apply, and what "auto" stands for."""
    visit, own = open_visit(values), built(values)
    try:
        plain = ProblemFields(**{name: values[name] for name in ProblemFields.specs()})
        automatic = {"nu": visit.method.dilation}
        if own or not has_own_potential(values):  # else a worker has yet to find ε
            automatic["eps"] = own.usual_eps if own else usual_eps(visit.problem)
    except SettingsError:  # leave everything open, so that the clash can be mended
        return frozenset(), {"nu": Method().dilation}
    return plain.ignored | visit.method.ignored, automatic


def _number(spec: Setting, values: Mapping[str, Any], automatic: float | None) -> NumberField:
    value, stops, advised = values[spec.name], STOPS.get(spec.name), spec.recommended
    if stops and spec.name == "nu" and values["basis"] == "clouds" and values["order"] > 1:
        stops, advised = [round(nu + values["order"] - 1, 2) for nu in stops], None
    hint = "auto" if automatic is None else f"auto: {automatic:.2g}".replace("e-0", "e-")
    position = (automatic or 0) if value is None else value
    return {
        "type": "number",
        "key": spec.name,
        "label": spec.label,
        "value": "" if value is None else value_text(value),
        "placeholder": hint if spec.default is None else "",
        "slider": slider(stops, position, advised) if stops else None,
    }


def _control(spec: Setting, values: Mapping[str, Any], automatic: float | None) -> Field:
    entry: NumberField | SelectField
    if spec.choices is not None:
        entry = choice(spec, values)
        if spec.name == "model":
            entry["messages"] = {name: request(switch_model(values, name)) for name in MODELS}
    elif spec.name == "kappa":
        entry = select(spec.label, _KAPPA_OPTIONS, "kappa", values["kappa"])
    else:
        entry = _number(spec, values, automatic)
    entry["symbol"], entry["help"] = spec.symbol, spec.help
    entry["note"] = (element_symbol(values["Z"]) or "") if spec.name == "Z" else ""
    return entry


def sidebar(values: Mapping[str, Any]) -> Controls:
    """The controls in sight, and those folded away."""
    unused, automatic = _context(values)
    # A potential's own settings appear only once it is chosen.
    absent = {name for model in MODELS.values() for name in model.settings}
    absent -= set(MODELS[values["model"]].settings)
    absent |= set(FORMULAS)
    if not VIEWS[values["view"]].uses_method:
        absent |= {*Method.specs(), "levels"}
    controls = {
        name: _control(SPECS[name], values, automatic.get(name))
        for name in SOLVER_DEFAULTS
        if name not in absent
    }
    for name, control in controls.items():
        control["disabled"] = name in unused
    current = {name: values[name] for name in SOLVER_DEFAULTS}
    preset = next((n for n, own in PRESETS.items() if _solver_part(own) == current), None)
    preset = None if values["table"] else preset
    presets = menu("Preset", _PRESET_MENU, preset, "Settings that are worth starting from.")
    reset = button("Reset", request({}, reset=True), help="Back to the first screen's settings.")
    return {
        "main": [presets, reset, *(controls.pop(name) for name in _IN_SIGHT if name in controls)],
        "more": [*_own_potential_fields(values), *controls.values(), choice(UNITS, values)],
    }


def _solver_part(preset: Mapping[str, Any]) -> dict[str, Any]:
    return {name: preset.get(name, default) for name, default in SOLVER_DEFAULTS.items()}


def neighbouring_stops(values: Mapping[str, Any], name: str) -> list[float]:
    """The two stops on either side of a slider's position, nearest first."""
    if name not in STOPS:
        return []
    track = _number(SPECS[name], values, _context(values)[1].get(name))["slider"]
    assert track is not None
    places = (track["nearest_stop"] + step for step in (1, -1, 2, -2))
    return [track["stops"][place] for place in places if 0 <= place < len(track["stops"])]
