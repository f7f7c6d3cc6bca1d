"""Where to cut the radius, so that a perturbed state is a polynomial in ln r on each piece."""

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..numerics.chebyshev import chebyshev_radii, halve_until_resolved, last_terms, to_series
from ..numerics.quadrature import NARROWEST, log_distance, log_widths, subdivide
from ..reference.radial_equations import RadialEquations
from ..reference.true_states import TrueState
from ..settings import Problem
from .perturbation import Perturbation
from .response import Grid

_REACH = 2.5  # e-folds or radians of a solution in one piece, which 11 Gauss points follow
_WIDEST = 0.5  # in ln r
_NEGLIGIBLE = 1e-36  # a density, beside its largest value
_DEGREE = 16  # its last terms are those that the sum's 14 Gauss points cannot follow
_TOLERANCE = 1e-13  # of a piece's error, relative to ∫|ψ|·|O·ψ|
_SEARCHED = 0.05  # in ln r: the pieces on which a user's operator is first looked at
_MOST_HALVINGS = 5000  # a jump takes about 45


def _where_it_lives(state: TrueState, perturbation: Perturbation) -> Floats:
    """The state's own edges, as far in and out as either ψ or O·ψ counts."""
    edges = state.edges
    edges = subdivide(edges, log_widths(edges) / _WIDEST)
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

    def measure(left: Floats, right: Floats) -> Floats:
        r = chebyshev_radii(left, right, _DEGREE)
        pair = state.wavefunction(r.ravel())
        # Times √r, so that their product is a density in ln r.
        own, source = (
            np.reshape([pair, perturbation.on(pair, r.ravel())], (2, 2, *r.shape)) * r**0.5
        )
        misses, sizes = last_terms(source @ to_series(_DEGREE)), np.abs(source).max(axis=2)
        weights = np.abs(own).max(axis=(0, 2)) * log_distance(left, right)
        return np.array([misses.max(axis=0), sizes.max(axis=0)]) * weights

    def excess(widths: Floats, measured: Floats) -> Floats:
        return measured[0] * (widths > NARROWEST) / (_TOLERANCE * measured[1].sum() or 1.0)

    edges = subdivide(edges, log_widths(edges) / _SEARCHED)
    return halve_until_resolved(edges, measure, excess, _MOST_HALVINGS)[0]


def edges_for(problem: Problem, state: TrueState, perturbation: Perturbation, kappa: int) -> Floats:
    """Edges that suit the state, the operator, and every symmetry up to |`kappa`|."""
    edges = _where_it_lives(state, perturbation)
    if callable(perturbation.power):
        edges = _following_operator(state, perturbation, edges)
    b, a = RadialEquations.of(problem).couplings(
        state.energy, Grid.between(edges, 4, problem).samples
    )
    # A power of r in the operator adds to the rate at which the source changes.
    power = 0.0 if callable(perturbation.power) else abs(perturbation.power)
    rates = np.sqrt(kappa**2 + np.abs(a * b)).max(axis=1) + power
    return subdivide(edges, np.minimum(rates * log_widths(edges) / _REACH, 200))
