"""The sidebar, built from the settings' own descriptions."""

import math
from collections.abc import Mapping
from typing import Any

from dirac_core import Method, SettingsError
from dirac_core.forms.discretisation import usual_eps
from dirac_core.physics.names import SYMBOLS, symmetry_name
from dirac_core.settings import Setting
from dirac_core.settings.parsing import split_settings, value_text

from ..plots.text import signed
from ..views.presets import PRESETS, SOLVER_DEFAULTS
from ..views.scene import Field, button, choice, menu, request, select
from .state import SPECS, UNITS

_IN_SIGHT = ("Z", "kappa", "n", "nu", "eps", "enrichment", "stabilization", "tau_scale", "levels")
_STOPS: dict[str, list[float]] = {
    "Z": list(range(1, 138)),
    "n": [20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1250, 1500, 2000],
    "nu": [1.05, *(tenths / 10 for tenths in range(11, 41))],
    "eps": [float(f"{digit}e{power}") for power in range(-10, -1) for digit in (1, 3)],
    "tau_scale": [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10],
    "levels": list(range(1, 61)),
}


def _context(values: Mapping[str, Any]) -> tuple[frozenset[str], dict[str, float]]:
    """The settings that do not apply, and what "auto" stands for."""
    try:
        problem, method = split_settings(values)
    except SettingsError:  # leave everything open, so that the clash can be mended
        return frozenset(), {"nu": Method().dilation}
    unused = set(method.ignored)
    if not problem.is_finite:
        unused |= {"rms_radius_fm", "mass_number"}
    elif problem.rms_radius_fm is not None:
        unused.add("mass_number")
    return frozenset(unused), {"nu": method.dilation, "eps": usual_eps(problem)}


def _number(spec: Setting, values: Mapping[str, Any], automatic: float | None) -> Field:
    value = values[spec.name]
    entry: Field = {"type": "number", "key": spec.name, "value": ""}
    if value is not None:
        entry["value"] = value_text(value)
    if spec.default is None:
        entry["placeholder"] = (
            "auto" if automatic is None else f"auto: {automatic:.2g}".replace("e-0", "e-")
        )
    if stops := _STOPS.get(spec.name):
        recommended = spec.recommended
        if spec.name == "nu" and values["basis"] == "clouds" and values["order"] > 1:
            stops, recommended = [round(nu + values["order"] - 1, 2) for nu in stops], None

        def nearest(target: float) -> int:
            return min(
                range(len(stops)),
                key=lambda i: abs(math.log((stops[i] + 1e-20) / (target + 1e-20))),
            )

        entry |= {"stops": stops, "position": nearest(automatic or 0 if value is None else value)}
        if recommended:
            entry["recommended"] = [nearest(end) / (len(stops) - 1) for end in recommended]
    return entry


def _control(spec: Setting, values: Mapping[str, Any], automatic: float | None) -> Field:
    label = spec.label
    if spec.choices is not None:
        entry = choice(spec, values)
    elif spec.name == "kappa":
        most = int(spec.bounds(on_page=True)[1])
        kappas = [sign * size for size in range(1, most + 1) for sign in (-1, 1)]
        options = {str(kappa): f"{signed(kappa, '+d')}  {symmetry_name(kappa)}" for kappa in kappas}
        entry = select(label, options, "kappa", values["kappa"])
    else:
        entry = _number(spec, values, automatic)
    note = SYMBOLS[values["Z"] - 1] if spec.name == "Z" and values["Z"] <= len(SYMBOLS) else ""
    return entry | {"label": label, "symbol": spec.symbol, "help": spec.help, "note": note}


def sidebar(values: Mapping[str, Any]) -> dict[str, list[Field]]:
    """The controls in sight, and those folded away."""
    unused, automatic = _context(values)
    controls = {
        name: _control(SPECS[name], values, automatic.get(name)) | {"disabled": name in unused}
        for name in SOLVER_DEFAULTS
    }
    current = {name: values[name] for name in SOLVER_DEFAULTS}
    preset = next((name for name, own in PRESETS.items() if SOLVER_DEFAULTS | own == current), None)
    presets = menu("Preset", {n: request(own, reset=True) for n, own in PRESETS.items()}, preset)
    return {
        "main": [presets, button("Reset", request({}, reset=True)), *map(controls.pop, _IN_SIGHT)],
        "more": [*controls.values(), choice(UNITS, values)],
    }
