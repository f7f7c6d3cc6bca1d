"""The first screen's settings, and other places worth starting from."""

from collections.abc import Mapping
from typing import Any

from dirac_core.settings import SETTINGS
from dirac_core.solving.to_tolerance import HIGH_ACCURACY
from dirac_core.studies.paper_checks.tables import PAPER_BOX
from dirac_core.units import MUON_MASS, NUCLEON_MASS

# The page always has a method, so `tol` has no place on it.
SOLVER_DEFAULTS: dict[str, Any] = {
    **{name: spec.default for name, spec in SETTINGS.items() if name != "tol"},
    "Z": 118,
    "kappa": 2,
}

_NUCLEON = {"Z": 0, "model": "woods-saxon", "mass": NUCLEON_MASS, "units": "MeV"}

PRESETS: dict[str, dict[str, Any]] = {
    "Element 118 (start)": {},
    "Element 118 with the paper's box and integrals": {"r_max": PAPER_BOX, "integration": "scni"},
    "Many spurious levels": {"nu": 1.5},
    "Where the cure fails": {"nu": 3.5, "r_max": PAPER_BOX},
    "Hydrogen with hat functions": {"Z": 1, "kappa": 1, "basis": "fem", "n": 400, "levels": 5},
    "Uranium, Fermi nucleus": {"Z": 92, "kappa": 1, "nucleus": "fermi"},
    "Muonic lead": {"Z": 82, "kappa": -1, "nucleus": "fermi", "mass": MUON_MASS, "units": "MeV"},
    "An ion in a plasma (Debye)": {
        "Z": 26,
        "kappa": 1,
        "model": "debye",
        "screening_length": 2.0,
        "levels": 6,
    },
    "A nucleon in a Woods-Saxon well": {
        **_NUCLEON,
        "kappa": 1,
        "stabilization": "scaled",
        "levels": 3,
    },
    "High accuracy (ours)": {**HIGH_ACCURACY.as_dict(), "n": 700, "eps": 1e-7},
}


def switch_model(values: Mapping[str, Any], model: str) -> dict[str, Any]:
    """A nuclear well is for a nucleon and the others for an ion, so the particle changes too."""
    if model == _NUCLEON["model"]:
        return dict(_NUCLEON)
    ion = {"Z": SOLVER_DEFAULTS["Z"], "mass": 1, "units": "hartree"}
    return {"model": model, **(ion if values["model"] == _NUCLEON["model"] else {})}
