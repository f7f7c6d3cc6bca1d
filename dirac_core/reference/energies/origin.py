"""What lies inside the first edge of the elements, for F = 1 at that edge."""

import numpy as np

from ...arrays import Floats, Ints
from ...numerics.quadrature import log_widths
from ..propagators import Propagators, squared_norms
from ..radial_equations import RadialEquations
from .mesh import Mesh, held_denominators


def _power_law(mesh: Mesh, energies: Floats) -> tuple[Floats, Floats, Ints]:
    """F = (r/edge)^γ, by the one-point Gauss-Jacobi rule of weight r^(2γ − 1)."""
    problem, (r, upper, lower) = mesh.problem, mesh.origin
    denominators = held_denominators(problem, energies, lower)
    motion = (problem.c * (mesh.power + problem.kappa) / r) ** 2 / denominators
    weight, no_nodes = r / (2 * mesh.power), np.zeros(energies.size, np.intp)
    return weight * (motion + upper - energies), weight * (1 + motion / denominators), no_nodes


def _through_core(
    equations: RadialEquations, edges: Floats, energy: float
) -> tuple[float, float, int]:
    """Where V − S is a repulsive Coulomb core, Q's denominator changes sign. The equations
    themselves are regular there, and their solution's part of Q is c·F·G at the edge."""
    kappa, widths = equations.kappa, log_widths(edges)
    energy = max(energy, -1.5 * equations.rest_energy)  # any lower, the core would reach the edge
    at_start = equations.couplings(energy, equations.sample(edges[[0, 0]])[:, 0, 0])
    start = equations.regular_start(at_start)
    samples = equations.sample(edges)
    couplings = equations.couplings(energy, samples)
    propagators = Propagators.of(equations, couplings, widths, np.zeros_like(couplings[0]))
    series, ((F, G),) = propagators.carry([(start, range(widths.size))])
    signs = np.sign(np.r_[1.0, series[:, 0].sum(axis=1)])
    # For κ > 0 the core gives F one zero that belongs to no level.
    nodes = np.count_nonzero(np.diff(signs)) - (kappa > 0)
    return equations.c * G / F, squared_norms(samples[0], widths, series).sum() / F**2, int(nodes)


def origin_term(mesh: Mesh, energies: Floats) -> tuple[Floats, Floats, Ints]:
    """For each energy: Q, the norm, and the number of levels that the inside adds to the count."""
    if mesh.core is None:
        return _power_law(mesh, energies)
    equations = RadialEquations.of(mesh.problem)
    form, norm, nodes = np.array([_through_core(equations, mesh.core, e) for e in energies]).T
    return form, norm, nodes.astype(np.intp)
