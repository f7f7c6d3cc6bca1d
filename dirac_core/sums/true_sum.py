"""The true value of a second-order sum, with an estimate of its error."""

from dataclasses import dataclass

import numpy as np

from ..arrays import ROUNDING, Floats
from ..errors import SettingsError
from ..forms.interface import Spinor
from ..names import state_name
from ..reference.true_states import true_states
from ..settings import Problem
from ..solving.table_error import table_errors, weighed_errors
from .grid_edges import edges_for
from .neighbours import STATE_ERROR, Neighbour, energies_and_errors, neighbour, spacing
from .perturbation import CANCELLED, Channels, Perturbation
from .response import Grid, response
from .result import Term

_POINTS, _FEWER_POINTS = 14, 11  # the difference between the two is the estimate
_SIDESTEP = 1e-6  # of the spacing: how far the rest of the sum keeps from a neighbour's pole


@dataclass(frozen=True)
class TrueSum:
    value: float
    terms: tuple[Term, ...]
    estimate: float  # of the relative error
    size: float  # what the sum would be if nothing in it cancelled
    degenerate: tuple[tuple[int, int], ...]  # κ′ and index of each level that is left out
    nearby: dict[Term, float]  # the gap of each other neighbour, which its energy may not show
    cause: str  # of most of the error
    table_warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Channel:
    """The sum over one κ′, on one grid."""

    element: float  # the neighbour's matrix element
    element_error: float  # by rounding
    x: Floats  # the response, without the neighbour
    rest: float  # the sum without the neighbour
    size: float
    slope: float  # d(rest)/dE₀
    rounding: float  # of `rest`, by that of the whole source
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


def _without_neighbour(
    problem: Problem, kappa: int, energy: float, grid: Grid, source: Floats, near: Neighbour | None
) -> tuple[float, Floats, Floats]:
    """The neighbour's part of a source, the rest of the source, and the response to that rest."""
    element, energies = 0.0, [energy]
    if near:
        own = grid.sample(near.state)
        element = grid.products(own, source).sum()
        source = source - element * own
        # Rounding leaves a trace of the pole, which cancels between its two sides.
        energies = [energy + side * _SIDESTEP * near.spacing for side in (-1, 1)]
    x = np.mean([response(problem, kappa, each, grid, source) for each in energies], axis=0)
    return element, source, x


def _channel(
    problem: Problem, kappa: int, energy: float, grid: Grid, source: Floats, near: Neighbour | None
) -> _Channel:
    element, rest, x = _without_neighbour(problem, kappa, energy, grid, source, near)

    def size(first: Floats, second: Floats) -> float:
        return float(grid.products(np.abs(first), np.abs(second)).sum())

    element_error = STATE_ERROR * size(grid.sample(near.state), source) if near else 0.0
    return _Channel(
        # One that a selection rule makes 0 must not be divided by a tiny gap.
        element if abs(element) > element_error else 0.0,
        element_error,
        x,
        grid.products(rest, x).sum(),
        size(rest, x),
        size(x, x),
        10 * ROUNDING * size(source, x),
        _inside(np.abs(rest * x).sum(axis=0) * grid.r, grid),
    )


def _element_sensitivity(problem: Problem, level: int, grid: Grid, source: Floats) -> Floats:
    """The derivatives of ⟨ψ|source⟩ with respect to V + S and V − S at each point.

    They are −yψ, where y is the response of ψ's own κ to the source.
    """
    state, itself = true_states(problem, level + 1)[level], neighbour(problem, level, problem.kappa)
    y = _without_neighbour(problem, problem.kappa, state.energy, grid, source, itself)[2]
    return np.asarray(-y * grid.sample(state))


def _sensitivity(
    problem: Problem,
    level: int,
    perturbation: Perturbation,
    grid: Grid,
    kappa: int,
    near: Neighbour | None,
    channel: _Channel,
) -> Floats:
    """The derivatives of one κ′'s sum with respect to V + S and V − S at each point.

    With the response x, they are ⟨x|x⟩ψ² through E₀, −x² through the intermediate levels, and
    twice those of ⟨ψ|O†·x⟩ through the state ψ.
    """
    state, x = true_states(problem, level + 1)[level], channel.x
    own, of_left_out = grid.sample(state), np.zeros(x.shape)
    if near and near.is_degenerate:  # the potential mixes other levels into the one left out
        twice = _without_neighbour(problem, kappa, state.energy, grid, x, near)[2]
        of_left_out = 2 * channel.element * grid.sample(near.state) * twice
    elif near:
        x = x + channel.element / near.gap * grid.sample(near.state)
    back = np.array(perturbation.on(tuple(x), grid.r, is_adjoint=True))
    through_state = 2 * _element_sensitivity(problem, level, grid, back)
    return np.asarray(grid.products(x, x).sum() * own**2 - x**2 + through_state + of_left_out)


def table_error_of_element(problem: Problem, level: int, source: Spinor) -> float:
    """How far the problem's tables may move ⟨level|source⟩, for a source that stays as it is."""
    state = true_states(problem, level + 1)[level]
    edges = edges_for(problem, state, Perturbation(0, "FF+GG"), [problem.kappa])
    grid = Grid.between(edges, _POINTS, problem)
    sampled = np.reshape(source(grid.r.ravel()), (2, *grid.r.shape))
    weights = np.abs(_element_sensitivity(problem, level, grid, sampled)).sum(axis=0)
    return float(weighed_errors(problem, grid.r.ravel(), weights.reshape(1, -1)).errors[0])


def _may_change_places(problem: Problem, level: int) -> bool:
    """Whether the tables leave open which of two levels is this one, as they can for two wells.
    No derivative shows that."""
    if not problem.tables:
        return False
    states = true_states(problem, level + 1)[max(level - 1, 0) : level + 2]
    energies = np.array([state.energy for state in states])
    shifts = table_errors(problem, states).errors * np.abs(energies)
    return bool(np.any(shifts[:-1] + shifts[1:] > np.diff(energies)))


def _where_function_fails(problem: Problem, energy: float, grid: Grid, x: Floats) -> float:
    """A bound on the part of the sum that rests on a function's continuation. A response of low ℓ
    can reach there although the state does not."""
    error = 0.0
    for span in problem.terms.unusable:
        is_within = grid.r > span.edge if span.is_outer else grid.r < span.edge
        # A wall there would cost the kinetic energy of a state of that size.
        wall = 10 * span.is_infinite / (problem.mass * span.edge**2)
        at_stake = np.abs(grid.samples[1]) + abs(energy) + wall
        error += grid.products(x, x * is_within * at_stake).sum()
    return error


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
    edges = edges_for(problem, state, perturbation, [kappa for kappa, _ in channels])
    grids = [Grid.between(edges, points, problem) for points in (_POINTS, _FEWER_POINTS)]
    sources = [np.array(perturbation.on(tuple(g.sample(state)), g.r)) for g in grids]

    terms, degenerate, nearby, size, sensitivity = [], [], {}, 0.0, np.zeros(sources[0].shape)
    errors = dict.fromkeys(("rough", "origin", "state", "gap", "cancels", "fails"), 0.0)
    for kappa, weight in channels:
        near = neighbour(problem, level, kappa)
        fine, coarse = (
            _channel(problem, kappa, energy, grid, source, near)
            for grid, source in zip(grids, sources, strict=True)
        )
        own_size, difference = fine.size, abs(fine.rest - coarse.rest)
        errors["gap"] += weight * energy_error * fine.slope
        if near and near.is_degenerate:
            degenerate.append((kappa, near.index))
            # If O·ψ is that level and no more, as for a constant O, what is left is rounding.
            own_size += STATE_ERROR * fine.element**2 / max(near.spacing, near.gap_error)
        elif near:
            term = fine.element**2 / near.gap
            name = state_name(kappa, near.index)
            terms.append(Term(kappa, name, near.state.energy, "genuine", float(weight * term)))
            nearby[terms[-1]], own_size = near.gap, own_size + abs(term)
            difference += abs(term - coarse.element**2 / near.gap)
            errors["gap"] += weight * abs(term * near.gap_error / near.gap)
            blur = fine.element_error * (2 * abs(fine.element) + fine.element_error)
            errors["cancels"] += weight * blur / abs(near.gap)
        terms.append(Term(kappa, None, None, None, float(weight * fine.rest)))
        size += weight * own_size
        errors["rough"] += weight * difference
        errors["origin"] += weight * 10 * fine.inside
        errors["cancels"] += weight * fine.rounding
        errors["state"] += weight * own_size * state_error
        errors["fails"] += weight * _where_function_fails(problem, energy, grids[0], fine.x)
        if problem.tables:
            part = _sensitivity(problem, level, perturbation, grids[0], kappa, near, fine)
            sensitivity += weight * part
    value = float(sum(term.value for term in terms))
    scale = (abs(value) if abs(value) > CANCELLED * size else size) or 1.0
    weights = np.abs(sensitivity).sum(axis=0).reshape(1, -1) / scale
    tables = weighed_errors(problem, grids[0].r.ravel(), weights, "the sum")
    errors["table"] = scale * (tables.errors[0] + _may_change_places(problem, level))
    cause = max(errors, key=lambda name: errors[name])
    estimate = float(sum(errors.values()) / scale)
    return TrueSum(
        value, tuple(terms), estimate, size, tuple(degenerate), nearby, cause, tables.warnings
    )
