"""True levels of any potential, by shooting with node counting.

The Prüfer angle atan2(G, F) of the solution regular at 0 and that of the solution decaying at
infinity differ by an amount that grows strictly with the energy, and equals k·π at the level whose
F has k nodes. So each level is found once, by its index, and none can be spurious. There is no
basis: steps use the sixth-order Magnus rule of Blanes, Casas and Ros (BIT 40, 2000).
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.linalg.lapack import dtbtrs

from ..arrays import Floats, ReadOnlyArrays
from ..basis.quadrature import gauss_rule
from ..errors import SettingsError
from ..settings import Problem
from .wkb import Landscape

_STEP = 0.06  # radians of phase, or e-folds, a step
_TAIL_E_FOLDS = 22.0
_TOLERANCE = 1e-13


@dataclass(frozen=True, eq=False)
class ShotState(ReadOnlyArrays):
    """A solution tabulated in ln r; a true level once `mismatch` is a multiple of π."""

    energy: float
    mismatch: float
    mismatch_slope: float  # d(mismatch)/d(energy)
    log_r: Floats
    values: Floats  # (2, points): F and G
    slopes: Floats  # their derivatives in ln r

    def wavefunction(self, r: Floats) -> tuple[Floats, Floats]:
        """Normalised F and G, with F > 0 near the origin."""
        spline = CubicHermiteSpline(self.log_r, self.values, self.slopes, axis=1, extrapolate=False)
        F, G = np.nan_to_num(spline(np.log(np.maximum(r, 1e-300))))
        return F, G


def _generator(problem: Problem, energy: float, log_r: Floats) -> Floats:
    """(a, b, c) of d(F, G)/d ln r = [[a, b], [c, −a]]·(F, G)."""
    r = np.exp(log_r)
    kinetic = energy - problem.total_potential(r)
    upper = r * (kinetic + 2 * problem.rest_energy) / problem.c
    return np.array([np.full_like(r, -problem.kappa), upper, -r * kinetic / problem.c])


def _commutator(x: Floats, y: Floats) -> Floats:
    return np.array(
        [
            x[1] * y[2] - x[2] * y[1],
            2 * (x[0] * y[1] - x[1] * y[0]),
            2 * (x[2] * y[0] - x[0] * y[2]),
        ]
    )


def _magnus_exponents(problem: Problem, energy: float, log_r: Floats) -> Floats:
    left, mid, right = np.moveaxis(_generator(problem, energy, gauss_rule(log_r, 3)[0].T), 1, 0)
    step = np.diff(log_r)
    first = step * mid
    second = step * np.sqrt(15) / 3 * (right - left)
    third = step * 10 / 3 * (right - 2 * mid + left)
    inner = _commutator(first, second)
    outer = second - _commutator(first, 2 * third + inner) / 60
    return np.asarray(first + third / 12 + _commutator(inner - 20 * first - third, outer) / 240)


def _march(exponents: Floats) -> Floats:
    """Carry the growing solution through the steps: (2, steps + 1), of unit size at the end."""
    a, b, c = exponents
    squared = a * a + b * c
    root = np.sqrt(np.abs(squared)) + 1e-300
    # Each step's growth is taken out and added up as a logarithm, so that nothing overflows.
    growth = np.where(squared > 0, root, 0.0)
    even = np.where(squared > 0, (1 + np.exp(-2 * root)) / 2, np.cos(root))
    odd = np.where(squared > 0, -np.expm1(-2 * root) / 2, np.sin(root)) / root
    # The recurrence is a unit triangular band system, which LAPACK runs without a Python loop.
    band = np.zeros((4, 2 * a.size + 2), order="F")
    band[2, 0:-2:2], band[3, 0:-2:2] = -(even + odd * a), -odd * c
    band[1, 1:-2:2], band[2, 1:-2:2] = -odd * b, -(even - odd * a)
    start = np.zeros((band.shape[1], 1))
    start[:2, 0] = (root[0] + a[0], c[0]) if a[0] > 0 else (b[0], root[0] - a[0])
    start *= np.copysign(1.0, start[0, 0])
    path = dtbtrs(band, start, uplo="L", diag="U")[0].reshape(-1, 2).T
    log_size = np.concatenate([[0.0], growth.cumsum()])
    return np.asarray(path * np.exp(np.maximum(log_size - log_size[-1], -600)))


def _steps(landscape: Landscape, energy: float) -> tuple[Floats, int]:
    """Points in ln r that follow the local wavelength, and the one at which the shots meet."""
    problem, log_r = landscape.problem, np.log(landscape.r)
    turning = log_r[landscape.turning_index(energy)]
    surface = np.log(problem.surface) if problem.is_finite else np.inf
    inner = min(turning, np.log(problem.bohr_radius), surface)
    power = abs(problem.kappa) if problem.is_finite else problem.gamma
    start = max(inner - 3 - 28 / (2 * power + 1), log_r[0])
    end = np.log(landscape.reach(energy, _TAIL_E_FOLDS))
    density = np.sqrt(np.abs(landscape.wavenumber_squared(energy)) + 4 + problem.kappa**2)
    if problem.is_finite:
        density += 6 * np.exp(-((log_r - surface) ** 2))
    phase = density.cumsum() * (log_r[1] - log_r[0])
    low, high = np.interp([start, end], log_r, phase)
    even = np.linspace(low, high, min(int((high - low) / _STEP), 200_000) + 8)
    points = np.interp(even, phase, log_r)
    if start < surface < end:
        points[np.abs(points - surface).argmin()] = surface
    return points, int(np.clip(np.searchsorted(points, turning), 2, points.size - 3))


def _shoot(landscape: Landscape, energy: float) -> ShotState:
    problem = landscape.problem
    log_r, meet = _steps(landscape, energy)
    exponents = _magnus_exponents(problem, energy, log_r)
    outward, inward = _march(exponents[:, :meet]), _march(-exponents[:, meet:][:, ::-1])
    # Stretching G to the size of F makes the mismatch nearly linear in the energy.
    stretch = np.sqrt(2 * problem.rest_energy / -energy)
    out_angle, in_angle = (np.unwrap(np.arctan2(stretch * G, F))[-1] for F, G in (outward, inward))
    outward, inward = (y / np.hypot(y[0, -1], stretch * y[1, -1]) for y in (outward, inward))
    inward *= np.copysign(1.0, np.cos(in_angle - out_angle))
    values = np.hstack([outward, inward[:, -2::-1]])
    a, b, c = _generator(problem, energy, log_r)
    slopes = np.array([a * values[0] + b * values[1], c * values[0] - a * values[1]])
    # ∫(F² + G²)dr by the trapezoid rule with its end correction on every step.
    density = np.exp(log_r) * (values**2).sum(axis=0)
    rise = density + 2 * np.exp(log_r) * (values * slopes).sum(axis=0)
    step = np.diff(log_r)
    norm = np.sum(step * (density[1:] + density[:-1]) / 2 - step**2 * np.diff(rise) / 12)
    return ShotState(
        energy,
        float(in_angle - out_angle),
        float(stretch * norm / problem.c),
        log_r,
        values / np.sqrt(norm),
        slopes / np.sqrt(norm),
    )


def _find_level(landscape: Landscape, index: int, low: float, guess: float) -> ShotState | None:
    """Newton's method on the mismatch, kept inside a bracket. None if the level is not bound."""
    weakest = -1e-9 * landscape.problem.mass
    high, energy = weakest, guess
    for _ in range(200):
        if not low < energy < high:
            energy = -float(np.sqrt(low * high))
        state = _shoot(landscape, energy)
        excess = state.mismatch - index * np.pi
        change = -excess / state.mismatch_slope
        low, high = (low, energy) if excess > 0 else (energy, high)
        if abs(excess) < 1e-3 and min(abs(change), high - low) < _TOLERANCE * -energy:
            return state
        if high - low < _TOLERANCE * -energy:
            return None if high == weakest else state
        energy = energy + change if abs(excess) < 2 else max(energy / 4 ** np.sign(change), low)
    return None


def shoot_levels(problem: Problem, count: int) -> list[ShotState]:
    """The lowest `count` levels, or as many as are bound."""
    landscape = Landscape.of(problem)
    low = -2 * problem.rest_energy * (1 - 1e-9)
    if abs(landscape.potential[-1]) > 1e-6 * problem.Z**2 * problem.mass:
        raise SettingsError(
            "potential must vanish far away, since energies are measured from the edge of the "
            "continuum. Subtract its value at infinity."
        )
    at_floor = _shoot(landscape, low).mismatch
    if at_floor < -np.pi:
        raise SettingsError(
            "potential is repulsive enough to lift antiparticle levels into the gap. "
            "Keep its screening charge no larger than Z."
        )
    if at_floor > 0:
        raise SettingsError(
            f"Z = {problem.Z}: the lowest level of kappa = {problem.kappa} has left the gap and "
            "dived into the negative continuum. Lower Z, or use a larger nucleus or |kappa|."
        )
    states: list[ShotState] = []
    rydberg = problem.Z**2 * problem.mass / 2
    # Levels are nearly evenly spaced in the effective quantum number √(Rydberg/−E).
    numbers = [abs(problem.kappa) + (problem.kappa > 0) - 1.0]
    for index in range(count):
        spacing = numbers[-1] - numbers[-2] if index > 1 else 1.0
        state = _find_level(landscape, index, low, -rydberg / (numbers[-1] + spacing) ** 2)
        if state is None:
            break
        states.append(state)
        low = state.energy
        numbers.append(float(np.sqrt(rydberg / -low)))
    return states
