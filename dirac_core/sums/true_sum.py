"""The true value of a second-order sum, with an estimate of its error."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..names import state_name
from ..reference.true_states import true_states
from ..settings import Problem
from ..solving.table_error import table_errors
from .grid_edges import edges_for
from .neighbours import STATE_ERROR, Neighbour, energies_and_errors, neighbour, spacing
from .perturbation import Channels, Perturbation
from .response import Grid, response
from .result import Term

_POINTS, _FEWER_POINTS = 14, 11  # the difference between the two is the estimate
_SIDESTEP = 1e-6  # of the spacing: how far the rest of the sum keeps from a neighbour's pole


@dataclass(frozen=True)
class TrueSum:
    terms: tuple[Term, ...]
    error: float  # absolute
    size: float  # what the sum would be if nothing in it cancelled
    degenerate: tuple[tuple[int, int], ...]  # κ′ and index of each level that is left out
    cause: str  # of most of the error
    table_warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Channel:
    """The sum over one κ′, on one grid."""

    strength: float  # the neighbour's squared matrix element
    rest: float  # the sum without the neighbour
    size: float
    slope: float  # d(rest)/dE₀
    inside: float  # a bound on what lies inside the first edge


def _inside(density: Floats, grid: Grid) -> float:
    """The integral below the first edge of a `density` in ln r that is a power of r there."""
    t, values = np.log(grid.r / grid.r[0, 0]).ravel(), density.ravel()
    # The boundary condition disturbs the first e-folds, so the power is read further out.
    near, far = (values[(t > end - 2) & (t < end)].max(initial=0.0) for end in (10, 14))
    if not (near and far) or values[t < 1].max() < 1e-20 * values.max():
        return 0.0
    rate = np.log(far / near) / 4
    if rate < 1e-3:
        raise SettingsError(
            f"power: the sum diverges at the origin, where its integrand goes as r^{rate - 1:.2g}. "
            "Use a higher power, or a finite nucleus."
        )
    return float(near * np.exp(-10 * rate) / rate)


def _channel(
    problem: Problem, kappa: int, energy: float, grid: Grid, source: Floats, near: Neighbour | None
) -> _Channel:
    element, energies = 0.0, [energy]
    if near:
        own = grid.sample(near.state)
        element = grid.products(own, source).sum()
        source = source - element * own
        # Rounding leaves a trace of the pole, which cancels between its two sides.
        energies = [energy + side * _SIDESTEP * near.spacing for side in (-1, 1)]
    x = np.mean([response(problem, kappa, each, grid, source) for each in energies], axis=0)
    parts = grid.products(source, x)
    inside = _inside(np.abs(source * x).sum(axis=0) * grid.r, grid)
    size = grid.products(np.abs(source), np.abs(x)).sum()
    return _Channel(element**2, parts.sum(), size, grid.products(x, x).sum(), inside)


def true_sum(
    problem: Problem, level: int, perturbation: Perturbation, channels: Channels
) -> TrueSum:
    """Σ weight·Σ_n |⟨n κ′|O|level⟩|²/(E_n − E_level), over every level of another energy."""
    state = true_states(problem, level + 1)[level]
    energies, energy_errors = energies_and_errors(problem, level + 1)
    energy, energy_error = state.energy, energy_errors[level]
    # An error in the energy mixes the neighbouring levels into the state.
    room = max(spacing(energies, level, energy), energy_error)
    state_error = STATE_ERROR + 4 * energy_error / room
    tables = table_errors(problem, [state])
    table_shift = tables.errors[0] * abs(energy)  # the other levels are taken to shift as much
    highest = max(abs(kappa) for kappa, _ in ((problem.kappa, 0), *channels))
    edges = edges_for(problem, state, perturbation, highest)
    grids = [Grid.between(edges, points, problem) for points in (_POINTS, _FEWER_POINTS)]
    sources = [np.array(perturbation.on(tuple(g.sample(state)), g.r)) for g in grids]

    terms, degenerate, size = [], [], 0.0
    errors = dict.fromkeys(("rough", "origin", "state", "gap", "table"), 0.0)
    for kappa, weight in channels:
        near = neighbour(problem, level, kappa)
        fine, coarse = (
            _channel(problem, kappa, energy, grid, source, near)
            for grid, source in zip(grids, sources, strict=True)
        )
        own_size, slope, difference = fine.size, fine.slope, abs(fine.rest - coarse.rest)
        errors["gap"] += weight * energy_error * fine.slope
        if near and near.is_degenerate:
            degenerate.append((kappa, near.index))
            # If O·ψ is that level and no more, as for a constant O, what is left is rounding.
            own_size += STATE_ERROR * fine.strength / max(near.spacing, near.gap_error)
        elif near:
            term = fine.strength / near.gap
            name = state_name(kappa, near.index)
            terms.append(Term(kappa, name, near.state.energy, "genuine", float(weight * term)))
            own_size, slope = own_size + abs(term), slope + term / near.gap
            difference += abs((fine.strength - coarse.strength) / near.gap)
            errors["gap"] += weight * abs(term * near.gap_error / near.gap)
        terms.append(Term(kappa, None, None, None, float(weight * fine.rest)))
        size += weight * own_size
        errors["rough"] += weight * difference
        errors["origin"] += weight * 10 * fine.inside
        errors["state"] += weight * own_size * state_error
        errors["table"] += weight * 4 * table_shift * (slope + own_size / room)
    cause = max(errors, key=lambda name: errors[name])
    error = float(sum(errors.values()))
    return TrueSum(tuple(terms), error, size, tuple(degenerate), cause, tables.warnings)
