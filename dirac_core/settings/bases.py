"""The ways to discretise that a Method can name. dirac_core/forms builds them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    label: str
    ignores: tuple[str, ...] = ()  # settings that have no effect on it


BASES = {
    "clouds": Family("hp-clouds"),
    "fem": Family("hat functions (FEM)", ignores=("nu", "enrichment", "order")),
    "dkb": Family(
        "DKB B-splines", ignores=("nu", "enrichment", "stabilization", "tau_scale", "integration")
    ),
}
