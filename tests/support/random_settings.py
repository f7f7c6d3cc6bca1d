"""Seeded harsh settings for the full test function, shared by its tests and its benchmark."""

from typing import Any

import numpy as np

from dirac_core import Method, Problem, Tabulated
from dirac_core.arrays import Floats
from dirac_core.basis.enrichments import ENRICHMENTS
from dirac_core.basis.nodes import NODE_MAPS


def _potential(rng: np.random.Generator) -> dict[str, Any]:
    Z, depth = int(rng.choice([1, 30, 92, 118, 137])), 10 ** rng.uniform(1.5, 3.5)
    size = rng.uniform(10, 30) / np.sqrt(depth)  # wide enough for three levels
    r = np.geomspace(1e-7, 1e3, 400) / Z

    def screening(r: Floats) -> Floats:
        return -(Z - 0.5) * np.expm1(-r * Z / 20) / r

    kinds: list[dict[str, Any]] = [
        {"Z": Z},
        {"Z": Z},
        {"Z": Z + 20, "nucleus": str(rng.choice(["uniform", "gaussian", "fermi"]))},
        {"Z": Z, "model": "debye", "screening_length": 100 / Z},
        {"Z": Z, "potential": screening},
        {"Z": Z, "potential": Tabulated(r, screening(r))},
        {"Z": 0, "formula": f"-{depth:.4g}*exp(-(r/{size:.4g})**2)"},
        {"Z": 0, "formula": f"where(r<{size:.4g},-{depth:.4g},0)"},
        {"Z": 0, "potential": lambda r: -depth * np.exp(-((r / size - 2) ** 2))},
        {"Z": Z // 2, "scalar_formula": f"{depth:.4g}*r"},
        {"Z": Z // 2, "scalar_formula": f"-{Z / 3:.4g}/r"},
        {"Z": 0, "formula": f"{depth:.4g}*r**2", "scalar_formula": f"{depth:.4g}*r**2"},
    ]
    return kinds[rng.integers(len(kinds))]


def random_setting(rng: np.random.Generator) -> tuple[Problem, Method]:
    """A problem that binds three levels, and few or badly placed clouds or hats for it."""
    problem = Problem(kappa=int(rng.choice([-3, -2, -1, -1, 1, 1, 2, 3])), **_potential(rng))
    order = int(rng.choice([1, 1, 1, 2, 3, 4, 5]))
    method = Method(
        stabilization="full",
        n=int(rng.choice([30, 60, 120, 240])),
        order=order,
        nu=order + rng.uniform(0.2, 2.5),
        eps=10 ** rng.uniform(-8, -1) * min(problem.bohr_radius, 1),
        enrichment=str(rng.choice(list(ENRICHMENTS))),
        nodes=str(rng.choice(list(NODE_MAPS))),
        boundary=str(rng.choice(["coupled", "coupled", "ramp", "lagrange"])),
        basis=str(rng.choice(["clouds"] * 5 + ["fem"])),
    )
    return problem, method
