"""Solvers that take another value of c, or leave relativity out."""

import numpy as np

from ..arrays import Complexes, Floats
from ..errors import SettingsError
from ..settings import Problem
from ..units import SPEED_OF_LIGHT
from .bound_levels import PROBED_LEVELS, lowest_energies
from .conventions import Conventions
from .ladder import Ladder

LARGE_C = 1e6  # relativistic shifts go as 1/c², so this leaves 2e-8 of them
_ROUNDED = (137.0, 137.04, 137.036)
_FARTHEST = 1e-3  # the relative distance within which a speed is a value of our c
_STEP = 1e-4  # of c, for the slope of the levels
_EXPLAINED = 30.0  # a cause is named if it makes the errors so many times smaller
_NEGLIGIBLE = 1e-10  # a relative error that the true levels themselves may have
_ENOUGH_LEVELS = 3  # to fit c to; fewer can only confirm a rounded value


def speeds_in_rest_energy(
    problem: Problem, conventions: Conventions, values: Complexes
) -> list[Problem]:
    """The problem with each c that is worth trying. With mc² included, c = 137 moves all by 10."""
    if not conventions.rest_energy or conventions.units == "mc2":
        return []
    totals = conventions.energies(values, problem).real + problem.rest_energy
    rest_energy = totals[totals > 0].min(initial=np.inf) - lowest_energies(problem)[0]
    fitted = float(np.sqrt(max(rest_energy, 0) / problem.mass))
    if abs(fitted / problem.c - 1) > _FARTHEST + abs(lowest_energies(problem)[0]) / rest_energy:
        return []
    speeds = (*_ROUNDED, fitted) if values.size >= _ENOUGH_LEVELS else _ROUNDED
    return [problem.replace(c=c) for c in speeds if 0 < abs(c / problem.c - 1) < _FARTHEST]


def _lowest_at(ladder: Ladder, c: float) -> tuple[Floats, Floats, Floats]:
    """The solver's lowest levels, the true ones, and the true ones for this speed of light."""
    places = ladder.places or dict.fromkeys(range(ladder.energies.size)[:1], 0)
    try:
        other = lowest_energies(ladder.problem.replace(c=c))
    except SettingsError:  # it binds no level
        other = np.empty(0)
    usable = (i for i in sorted(places) if places[i] < min(other.size, PROBED_LEVELS))
    levels = [i for i in usable if places[i] not in ladder.squeezed][:_ENOUGH_LEVELS]
    states = [places[i] for i in levels]
    return ladder.energies[levels], ladder.truth[states], other[states]


def is_nonrelativistic(ladder: Ladder) -> bool:
    """Whether the lowest levels lie far closer to Schrödinger's than to Dirac's."""
    given, true, limit = _lowest_at(ladder, LARGE_C)
    shift = np.linalg.norm(true - limit)
    is_seen = shift > _NEGLIGIBLE * np.linalg.norm(true)
    return bool(is_seen and _EXPLAINED * np.linalg.norm(given - limit) < shift)


def solver_speed(ladder: Ladder, conventions: Conventions) -> float | None:
    """Another value of c, with as few digits as will do, if it explains the errors."""
    problem = ladder.problem
    if not ladder.matches or abs(problem.c / SPEED_OF_LIGHT - 1) > _FARTHEST:
        return None
    faster = problem.replace(c=problem.c * (1 + _STEP))
    given, true, moved = _lowest_at(ladder, faster.c)
    as_read = conventions.energies(conventions.written(moved, faster), problem).real
    errors, slopes = given - true, (as_read - true) / (faster.c - problem.c)
    size = np.linalg.norm(errors)
    if size <= _NEGLIGIBLE * np.linalg.norm(true) or not slopes.any():
        return None
    fitted = problem.c + float(errors @ slopes / (slopes @ slopes))
    speeds = [round(fitted, digits) for digits in range(10)]
    left = [np.linalg.norm(errors - (c - problem.c) * slopes) for c in speeds]
    enough = max(2 * left[-1], 10 * _STEP * size)  # the slopes are no better than that
    c, rest = next((c, rest) for c, rest in zip(speeds, left, strict=True) if rest <= enough)
    if c in _ROUNDED:
        return c if _EXPLAINED * rest < size else None
    # A grid's errors near the nucleus fall from level to level much as relativity does.
    needed = _EXPLAINED if conventions.rest_energy else _EXPLAINED**2
    is_likely = given.size >= _ENOUGH_LEVELS and abs(c / problem.c - 1) < _FARTHEST
    return c if is_likely and needed * rest < size else None
