"""How badly a state fails the radial equations, from the state alone."""

import numpy as np

from ..arrays import Floats
from ..forms.discretisation import form_of
from ..forms.interface import States
from ..reference.radial_equations import RadialEquations
from ..settings import Method, Problem


def equation_misfits(
    problem: Problem | RadialEquations, energies: Floats, states: States, r: Floats, weights: Floats
) -> Floats:
    """‖r(a − b)‖ / (‖ra‖ + ‖rb‖) for the two sides a and b of each equation: (2, states).

    A zigzag has the slope of its nodes, not of its energy, so its sides have nothing in common. The
    factor r keeps the origin, where every basis is poor, from drowning the rest.
    """
    F, G, dF, dG = states
    upper, lower = (felt[:, None] for felt in problem.potentials(r))
    barrier, measure = problem.kappa / r[:, None], weights * r**2
    sides = (
        (problem.c * (barrier * G - dG), (energies - upper) * F),
        (problem.c * (barrier * F + dF), (energies - lower + 2 * problem.rest_energy) * G),
    )
    norms = np.sqrt([[measure @ part**2 for part in (a - b, a, b)] for a, b in sides])
    return np.asarray(np.minimum(norms[:, 0] / np.maximum(norms[:, 1] + norms[:, 2], 1e-300), 1))


def telling_misfits(of_equations: Floats, method: Method) -> Floats:
    """That of the better equation; or of the first, where the second holds by construction."""
    return of_equations[0] if form_of(method).builds_G_from_F else of_equations.min(axis=0)
