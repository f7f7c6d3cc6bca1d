"""Where to cut the radius, so that a perturbed state is a polynomial in ln r on each piece."""

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats
from ..errors import SettingsError
from ..reference.sampling.panels import log_widths, subdivide
from ..reference.true_states import TrueState
from ..settings import Problem
from .perturbation import Perturbation
from .response import Grid

_REACH = 2.5  # e-folds or radians of a solution in one piece
_WIDEST = 1.5  # in ln r
_NEGLIGIBLE = 1e-36  # a density, beside its largest value
_DEGREE = 16
_POINTS = chebyshev.chebpts2(_DEGREE + 1)  # with both ends, so that no jump hides beside one
_TO_TAIL = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE)).T[:, -2:]
_TOLERANCE = 1e-13
_SEARCHED = 0.05  # in ln r: the pieces on which a user's operator is first looked at
_MOST_HALVINGS = 5000


def _sampled(state: TrueState, perturbation: Perturbation, left: Floats, right: Floats) -> Floats:
    """(2, 2, pieces, points): ψ and O·ψ, times √r so that their squares are densities in ln r."""
    r = left[:, None] * np.exp(log_widths(left, right)[:, None] * (_POINTS + 1) / 2)
    own = state.wavefunction(r.ravel())
    return np.reshape([own, perturbation.on(own, r.ravel())], (2, 2, *r.shape)) * np.sqrt(r)


def _where_it_lives(state: TrueState, perturbation: Perturbation) -> Floats:
    """The state's own edges, as far in and out as either ψ or O·ψ counts."""
    edges = state.edges
    edges = subdivide(edges, log_widths(edges[:-1], edges[1:]) / (_WIDEST / 3))
    own = state.wavefunction(edges)
    of_state, of_source = (np.hypot(*part) for part in (own, perturbation.on(own, edges)))
    sizes = np.array([of_state, of_source]) * np.sqrt(edges)
    counts = (sizes > np.sqrt(_NEGLIGIBLE) * sizes.max(axis=1, keepdims=True)).any(axis=0)
    last = np.flatnonzero(of_state > 1e-140)[-1]
    if of_state[last] < 1e-40 and sizes[1, last] > 1e-6 * sizes[1].max():
        raise SettingsError(
            "power: the sum diverges far away, or converges only where the state underflows. "
            "Use an operator that grows more slowly."
        )
    first, last = np.flatnonzero(counts)[[0, -1]]
    return edges[max(first - 1, 0) : last + 2]


def _following_operator(state: TrueState, perturbation: Perturbation, edges: Floats) -> Floats:
    """Halve the pieces on which O·ψ is no polynomial, which closes in on a jump or a kink."""
    edges = subdivide(edges, log_widths(edges[:-1], edges[1:]) / _SEARCHED)
    left, right = edges[:-1], edges[1:]
    most, total = edges.size + _MOST_HALVINGS, None
    while left.size and edges.size < most:
        widths = log_widths(left, right)
        own, source = _sampled(state, perturbation, left, right)
        weights = np.abs(own).max(axis=(0, 2)) * widths
        if total is None:
            total = weights @ np.abs(source).max(axis=(0, 2))
        misses = weights * np.abs(source @ _TO_TAIL).max(axis=(0, 2))
        is_rough = (misses > _TOLERANCE * total) & (widths > 1e-14)
        middle = np.sqrt(left[is_rough] * right[is_rough])
        left, right = np.r_[left[is_rough], middle], np.r_[middle, right[is_rough]]
        edges = np.union1d(edges, middle)
    return edges


def edges_for(problem: Problem, state: TrueState, perturbation: Perturbation, kappa: int) -> Floats:
    """Edges that suit the state, the operator, and every symmetry up to |`kappa`|."""
    edges = _where_it_lives(state, perturbation)
    if callable(perturbation.power):
        edges = _following_operator(state, perturbation, edges)
    b, a = Grid.between(edges, 4, problem).couplings(problem, state.energy)
    # A power of r in the operator adds to the rate at which the source changes.
    power = 0.0 if callable(perturbation.power) else abs(perturbation.power)
    rates = np.sqrt(kappa**2 + np.abs(a * b)).max(axis=1) + power
    return subdivide(edges, np.minimum(rates * log_widths(edges[:-1], edges[1:]) / _REACH, 200))
