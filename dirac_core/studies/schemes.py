"""Named ways of discretising, for comparing one with another on the same nodes."""

from dataclasses import dataclass, field
from typing import Any

from ..basis.stabilization import STABILIZATIONS
from ..settings import Method


@dataclass(frozen=True)
class Scheme:
    label: str
    changes: dict[str, Any] = field(default_factory=dict)

    def apply(self, method: Method, order: int | None = None) -> Method:
        """This scheme on the nodes of `method`. A new order brings its own usual ν."""
        changes = dict(self.changes)
        if order is not None and order != method.order:
            changes |= {"order": order, "nu": None}
        if changes.get("basis", method.basis) == "clouds" != method.basis:
            changes.setdefault("nu", None)
        return method.replace(**changes)


def _cloud_scheme(rule: str) -> Scheme:
    changes = {"basis": "clouds", "stabilization": rule, "tau_scale": 1.0}
    return Scheme(scheme_label(Method(stabilization=rule)), changes)


def scheme_key(method: Method) -> str:
    """The entry of SCHEMES that a method belongs to."""
    if method.basis == "clouds":
        return "galerkin" if method.is_galerkin else f"cpg-{method.stabilization}"
    if method.basis == "fem":
        return "fem" if method.is_galerkin else "fem-stabilized"
    return method.basis


def scheme_name(method: Method) -> str:
    """A short name, such as hp-CPG."""
    if method.basis == "clouds":
        return "Galerkin" if method.is_galerkin else "hp-CPG"
    return ("" if method.is_galerkin else "stabilized ") + method.basis.upper()


def scheme_label(method: Method) -> str:
    """The name with its τ rule and order."""
    parts = [scheme_name(method)]
    if not method.is_galerkin:
        scale = "" if method.tau_scale == 1 else f" × {method.tau_scale:g}"
        parts.append(STABILIZATIONS[method.stabilization].label + scale)
    if method.order > 1 and "order" not in method.ignored:
        parts.append(f"order {method.order}")
    return ", ".join(parts)


SCHEMES = {
    "galerkin": _cloud_scheme("none"),
    **{f"cpg-{rule}": _cloud_scheme(rule) for rule in STABILIZATIONS if rule != "none"},
    "fem": Scheme("FEM", {"basis": "fem", "stabilization": "none"}),
    "fem-stabilized": Scheme(
        "stabilized FEM", {"basis": "fem", "stabilization": "theorem", "tau_scale": 1.0}
    ),
    "dkb": Scheme("DKB", {"basis": "dkb"}),
}
