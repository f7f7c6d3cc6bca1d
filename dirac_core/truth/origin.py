"""What lies inside the first edge of the elements."""

import numpy as np

from ..arrays import Floats
from .mesh import Mesh


def origin_term(mesh: Mesh, energies: Floats) -> tuple[Floats, Floats]:
    """Q and the norm of F = (r/edge)^γ, by the one-point Gauss-Jacobi rule of weight r^(2γ − 1)."""
    problem = mesh.problem
    power, gap = mesh.power, 2 * problem.rest_energy
    r, upper, lower = mesh.origin
    denominators = np.maximum(gap + energies - lower, 1e-4 * np.clip(lower, 0, gap))
    motion = (problem.c * (power + problem.kappa) / r) ** 2 / denominators
    weight = r / (2 * power)
    return weight * (motion + upper - energies), weight * (1 + motion / denominators)
