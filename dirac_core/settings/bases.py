"""The ways to discretise that a Method can name. Each has the file of its name in forms/."""

from dataclasses import dataclass

_OF_CLOUDS = ("nu", "enrichment", "boundary", "extrinsic")
_ON_SPLINES = (*_OF_CLOUDS, "stabilization", "tau_scale", "integration")


@dataclass(frozen=True)
class Family:
    label: str
    ignores: tuple[str, ...] = ()  # settings that have no effect on it
    name: str = "clouds"  # short, for a legend


BASES = {
    "clouds": Family("hp-clouds"),
    "fem": Family("hat functions (FEM)", (*_OF_CLOUDS, "order"), "FEM"),
    "dkb": Family("DKB B-splines", _ON_SPLINES, "DKB"),
    "minmax": Family("min-max on B-splines", _ON_SPLINES, "min-max"),
    "unequal": Family("B-splines of unequal degree", _ON_SPLINES, "unequal splines"),
    "kinetic": Family("kinetic balance on B-splines", _ON_SPLINES, "kinetic balance"),
    "squared": Family("squared Hamiltonian on B-splines", _ON_SPLINES, "squared H"),
}
