"""The discrete dispersion relation, and the spurious levels that its zigzag branch predicts.

The relation is the energy that the matrices give a wave of each length.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...errors import SettingsError
from ...forms.discretisation import box_for, shared_form
from ...forms.placement import local_depth
from ...forms.shared import SharedForm
from ...reference.coulomb import sommerfeld_energy
from ...reference.true_states import mirror_energy, true_states
from ...settings import Method, Problem

_STEPS = 1200  # in ln r. Four times as many leave the worst error of a Coulomb level as it is
_TRIALS = 300  # 3.6% apart in depth below the top, so that neighbouring levels are told apart
_FINER = 40  # within each bracket, which places a level to 0.1% of that depth


@dataclass(frozen=True)
class Dispersion:
    """Free waves at one radius. Energies are kinetic: λ − mc² with no potential."""

    radius: float
    attraction: float  # the depth of the well there
    phase: Floats  # k·h, from 0 to π, which is the node-to-node zigzag
    exact: Floats
    galerkin: Floats
    stabilized: Floats
    zigzag_speed: float  # u: near k·h = π Galerkin's derivative acts as −u times a true one
    blind_spots: int  # the wavelengths, the zigzag included, at which that derivative is zero
    cell_width: float | None = None  # h there, in bohr
    schrodinger: Floats | None = None  # by Galerkin's form of Schrödinger's equation


def _symbols(form: SharedForm, node: int, phase: Floats) -> tuple[Floats, Floats, Floats]:
    """What the node's row of the mass, derivative and diffusion matrices does to exp(i·k·x)."""
    reach = len(form.m000) // 2
    steps = np.arange(-reach, reach + 1)
    columns = np.clip(node + steps, 0, form.basis.size - 1)
    # Growing cells make a wave's amplitude drift; the solver's own scaling takes that out.
    scale = 1 / np.sqrt(form.m000[reach, columns] * form.m000[reach, node])
    scale[columns != node + steps] = 0
    waves = np.exp(1j * np.outer(phase, steps))
    mass, derivative, diffusion = (
        waves @ (band[reach - steps, columns] * scale)
        for band in (form.m000, (form.m010 - form.m100) / 2, form.m110)
    )
    return mass.real, derivative.imag, diffusion.real


def _kinetic(problem: Problem, symbols: tuple[Floats, Floats, Floats], tau: float) -> Floats:
    """The positive root of the 2×2 determinant of the paper's limit equations."""
    m, d, s = symbols
    rest, c = problem.rest_energy, problem.c
    # λ² − (mc²)², multiplied out so that nothing large cancels.
    excess = tau * c * s * (2 * rest * m + tau * c * s) + d**2 * c * (c - 2 * tau * rest)
    excess /= m**2 + (tau * d) ** 2
    return np.asarray(excess / (np.sqrt(np.maximum(rest**2 + excess, 0)) + rest))


def dispersion_relation(problem: Problem, method: Method, levels: int) -> Dispersion:
    """Compute each free wave's kinetic energy, from the matrix rows at the lowest level's peak.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.

    Returns
    -------
    Dispersion
        Kinetic energies in hartree at 801 phases k·h from 0 to π, and the well's depth there.

    Raises
    ------
    SettingsError
        If the settings cannot be solved, or the clouds are extrinsic.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import dispersion_relation
    >>> round(dispersion_relation(Problem(Z=1, kappa=1), Method(basis="fem"), 3).zigzag_speed, 1)
    3.0
    """
    form, method = shared_form(problem, method, levels)
    if method.extrinsic:
        raise SettingsError(
            f"extrinsic = {method.extrinsic}: with several basis functions on each node, the "
            "dispersion relation has several branches, and this study can follow only one. Use "
            "extrinsic = 0."
        )
    nodes = form.basis.nodes
    peak = problem.kappa**2 * problem.bohr_radius
    if not problem.is_bare:
        peak = nodes[
            1 + np.abs(true_states(problem, levels)[0].wavefunction(nodes[1:])[0]).argmax()
        ]
    node = int(np.clip(np.searchsorted(nodes, peak), nodes.size // 8, 7 * nodes.size // 8))
    h = (nodes[node + 1] - nodes[node - 1]) / 2
    phase = np.pi * np.linspace(0, 1, 801)
    m, d, s = symbols = _symbols(form, node, phase)
    tau = method.tau_scale * form.tau(method.stabilization)[node - 1]
    return Dispersion(
        radius=float(nodes[node]),
        attraction=float(local_depth(problem, nodes[node : node + 1], nodes[-1])[0]),
        phase=phase,
        exact=_kinetic(problem, (np.ones_like(m), phase / h, np.zeros_like(s)), 0),
        galerkin=_kinetic(problem, symbols, 0),
        stabilized=_kinetic(problem, symbols, tau),
        zigzag_speed=float(h * d[-2] / (m[-2] * phase[1])),
        blind_spots=1 + int(np.count_nonzero(np.diff(np.sign(d[1:-1])))),
        cell_width=float(h),
        schrodinger=s / (2 * problem.mass * m),
    )


dispersion = dispersion_relation  # its released name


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
    """The levels of the zigzag's envelope under `below`, at which F changes sign at the wall."""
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


def zigzag_levels(
    problem: Problem, speed: float, below: float, r_max: float | None = None
) -> Floats:
    """The spurious levels that the zigzag branch predicts.

    Its envelope obeys the Dirac equation with d/dr replaced by −u·d/dr. That multiplies the radial
    quantum number by |u| and, for u > 0, swaps the sign of κ: κ > 0 gains the level 0 of −κ.
    A bare nucleus is taken as a point. Any other potential is integrated, in a box up to `r_max`.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    speed : float
        u, such as `Dispersion.zigzag_speed`.
    below : float
        The highest energy wanted, in hartree.
    r_max : float, optional
        In bohr. By default, a box that holds the lowest level.

    Returns
    -------
    ndarray, shape (levels,)
        λ − mc² in hartree, ascending.

    Raises
    ------
    SettingsError
        If the problem binds no level.

    Examples
    --------
    >>> from dirac_core import Problem
    >>> from dirac_core.studies import zigzag_levels
    >>> zigzag_levels(Problem(Z=1, kappa=1), 3, below=-0.02).round(4).tolist()
    [-0.5, -0.0313]
    """
    if not problem.is_bare:
        return envelope_levels(problem, speed, below, r_max)
    has_level_zero = problem.kappa * speed > 0
    energies = sommerfeld_energy(problem, abs(speed) * np.arange(0 if has_level_zero else 1, 400))
    return energies[energies < below]
