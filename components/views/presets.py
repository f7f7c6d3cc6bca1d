"""The first screen's settings, and other places worth starting from."""

from typing import Any

from dirac_core.physics.constants import MUON_MASS, NUCLEON_MASS
from dirac_core.settings import SETTINGS
from dirac_core.solving.to_tolerance import HIGH_ACCURACY
from dirac_core.studies.paper import PAPER_BOX

# The page always has a method, so `tol` has no place on it.
SOLVER_DEFAULTS: dict[str, Any] = {
    **{name: spec.default for name, spec in SETTINGS.items() if name != "tol"},
    "Z": 118,
    "kappa": 2,
}

PRESETS: dict[str, dict[str, Any]] = {
    "Table 3's case": {},
    "The same in the paper's box, by SCNI": {"r_max": PAPER_BOX, "integration": "scni"},
    "Many spurious levels": {"nu": 1.5},
    "Where the cure fails": {"nu": 3.5, "r_max": PAPER_BOX},
    "Hydrogen with hat functions": {"Z": 1, "kappa": 1, "basis": "fem", "n": 400, "levels": 5},
    "Uranium, Fermi nucleus": {"Z": 92, "kappa": 1, "nucleus": "fermi"},
    "Muonic lead": {"Z": 82, "kappa": -1, "nucleus": "fermi", "mass": MUON_MASS},
    "An ion in a plasma (Debye)": {"Z": 26, "kappa": 1, "model": "debye", "screening_length": 2.0, "levels": 6},
    "A nucleon in a Woods-Saxon well": {
        **{"Z": 0, "kappa": 1, "model": "woods-saxon", "mass": NUCLEON_MASS},
        **{"stabilization": "scaled", "levels": 3, "units": "MeV"},
    },
    "High accuracy (ours)": {**HIGH_ACCURACY.as_dict(), "n": 700, "eps": 1e-12},
}
