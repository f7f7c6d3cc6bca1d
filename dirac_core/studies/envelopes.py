"""The levels of a zigzag's envelope in any potential: the Dirac equation with −u·d/dr for d/dr."""

import numpy as np

from ..arrays import Floats
from ..forms.discretisation import box_for
from ..settings import Problem
from ..truth.reference import mirror_energy, true_states

_STEPS = 1200
_TRIALS, _FINER = 300, 40


def _at_the_wall(problem: Problem, speed: float, energies: Floats, r_max: float) -> Floats:
    """The sign of F(r_max), marching out in ln r with the potential frozen over each step."""
    x = np.linspace(np.log(1e-6 * problem.bohr_radius), np.log(r_max), _STEPS + 1)
    r, step = np.exp((x[:-1] + x[1:]) / 2), -(x[1] - x[0]) / speed
    upper, lower = (part[:, None] for part in problem.potentials(r))
    # r·F′ = −κF + pG and r·G′ = qF + κG, before the factor −1/u.
    p = r[:, None] * (energies + 2 * problem.rest_energy - lower) / problem.c
    q = r[:, None] * (upper - energies) / problem.c
    kappa = problem.kappa
    rate = np.sqrt(kappa**2 + p * q + 0j)
    mix = (np.tanh(step * rate) / rate).real
    # Start on the solution that grows outward.
    growth = np.sign(step) * rate[0].real
    F, G = (growth - kappa, q[0]) if kappa * step < 0 else (p[0], growth + kappa)
    for m, to_f, to_g in zip(mix * kappa, mix * p, mix * q, strict=True):
        F, G = (1 - m) * F + to_f * G, to_g * F + (1 + m) * G
        size = np.abs(F) + np.abs(G)
        F, G = F / size, G / size
    return np.asarray(np.sign(F))


def envelope_levels(problem: Problem, speed: float, below: float, r_max: float | None) -> Floats:
    """Those under `below`: a scan for the energies at which F changes sign at the wall."""
    lowest = min(true_states(problem, 1)[0].energy, mirror_energy(problem) or np.inf)
    span = max(abs(lowest), below - lowest)
    # Levels crowd toward the top, and so do the trial energies.
    energies = below + 1e-4 * span - span * np.geomspace(4, 1e-4, _TRIALS)
    energies = energies[energies > -2 * problem.rest_energy]
    box = r_max or box_for(problem, 1)
    changes = np.flatnonzero(np.diff(_at_the_wall(problem, speed, energies, box)))
    finer = np.linspace(energies[changes], energies[changes + 1], _FINER, axis=1)
    signs = _at_the_wall(problem, speed, finer.ravel(), box).reshape(finer.shape)
    return np.asarray(finer[np.arange(changes.size), np.abs(np.diff(signs)).argmax(axis=1)])
