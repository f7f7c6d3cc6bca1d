"""Named ways of discretising, for comparing one with another on the same nodes."""

from dataclasses import dataclass, field
from typing import Any

from ..basis.boundaries import BOUNDARIES
from ..basis.stabilization import STABILIZATIONS
from ..settings import Method
from ..settings.method import BASES

_PLAIN_CLOUDS = {"boundary": "coupled", "extrinsic": 0}


@dataclass(frozen=True)
class Scheme:
    label: str
    changes: dict[str, Any] = field(default_factory=dict)

    def apply(self, method: Method, order: int | None = None) -> Method:
        """This scheme on the nodes of `method`. A new kind of cloud brings its own usual ν."""
        changes = dict(self.changes)
        if order is not None and order != method.order:
            changes |= {"order": order, "nu": None}
        if changes.get("basis", method.basis) == "clouds" != method.basis:
            changes.setdefault("nu", None)
        if bool(changes.get("extrinsic", method.extrinsic)) != bool(method.extrinsic):
            changes.setdefault("nu", None)
        if changes.get("stabilization") == "full":  # SCNI would void its proof
            changes["integration"] = "gauss"
        return method.replace(**changes)


def _cloud_scheme(rule: str, **variant: Any) -> Scheme:
    """Galerkin only switches τ off, so it keeps whatever clouds it is compared with."""
    changes = {"basis": "clouds", "stabilization": rule, "tau_scale": 1.0}
    label = scheme_label(Method(stabilization=rule, **variant))
    return Scheme(label, changes if rule == "none" else changes | _PLAIN_CLOUDS | variant)


def scheme_key(method: Method) -> str:
    """The entry of SCHEMES that a method belongs to."""
    if method.basis == "clouds":
        if method.is_galerkin:
            return "galerkin"
        if method.is_full:
            return "cpg-full"
        if method.extrinsic:
            return "cpg-extrinsic"
        return f"cpg-{method.stabilization if method.boundary == 'coupled' else method.boundary}"
    if method.basis == "fem":
        return "fem" if method.is_galerkin else "fem-stabilized"
    return method.basis


def scheme_name(method: Method) -> str:
    """A short name, such as hp-CPG."""
    if method.basis == "clouds":
        return "Galerkin" if method.is_galerkin else "full hp-CPG" if method.is_full else "hp-CPG"
    name = BASES[method.basis].name
    return name if method.is_galerkin else f"stabilized {name}"


def scheme_label(method: Method) -> str:
    """Name a method's scheme, with its τ rule, its order and any variant of the clouds.

    Parameters
    ----------
    method : Method

    Returns
    -------
    str

    Examples
    --------
    >>> from dirac_core import Method
    >>> from dirac_core.studies.schemes import scheme_label
    >>> scheme_label(Method(order=2))
    'hp-CPG, Theorem 1, order 2'
    """
    parts = [scheme_name(method).removeprefix("full ")]
    if not method.is_galerkin:
        scale = "" if method.tau_scale == 1 or method.is_full else f" × {method.tau_scale:g}"
        parts.append(STABILIZATIONS[method.stabilization].label + scale)
    if method.order > 1 and "order" not in method.ignored:
        parts.append(f"order {method.order}")
    if method.basis == "clouds":
        parts += [f"extrinsic degree {method.extrinsic}"] * bool(method.extrinsic)
        parts += [BOUNDARIES[method.boundary].label] * (method.boundary != "coupled")
    return ", ".join(parts)


# The roads that the paper describes and does not take.
VARIANTS = {
    **{f"cpg-{k}": _cloud_scheme("theorem", boundary=k) for k in BOUNDARIES if k != "coupled"},
    "cpg-extrinsic": _cloud_scheme("theorem", extrinsic=1),
}
SCHEMES = {
    "galerkin": _cloud_scheme("none"),
    **{f"cpg-{rule}": _cloud_scheme(rule) for rule in STABILIZATIONS if rule != "none"},
    "fem": Scheme("FEM", {"basis": "fem", "stabilization": "none"}),
    "fem-stabilized": Scheme(
        "stabilized FEM", {"basis": "fem", "stabilization": "theorem", "tau_scale": 1.0}
    ),
    **{
        key: Scheme(family.name, {"basis": key})
        for key, family in BASES.items()
        if "stabilization" in family.ignores
    },
    **VARIANTS,
}
