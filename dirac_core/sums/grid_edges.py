"""Where to cut the radius, so that a perturbed state is a polynomial in ln r on each piece."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..numerics.chebyshev import chebyshev_radii, halve_until_resolved, last_terms, to_series
from ..numerics.quadrature import NARROWEST, log_distance, log_widths, subdivide
from ..reference.radial_equations import RadialEquations
from ..reference.true_states import TrueState
from ..reference.wavefunctions.states import TracedState
from ..settings import Problem
from .perturbation import Perturbation
from .response import Grid

_REACH = 2.5  # e-folds or radians of a solution in one piece, which 11 Gauss points follow
_WIDEST = 0.5  # in ln r
_NEGLIGIBLE = 1e-18  # a state or a source, beside its largest value
_RESPONSE_FOLDS = 23.0  # a response is followed so far, since its square enters the sum
_OPAQUE = 25.0  # e-folds in one piece; or radians of an antiparticle, as in a hard core of V
_DEGREE = 16  # its last terms are those that the sum's 14 Gauss points cannot follow
_TOLERANCE = 1e-13  # of a piece's error, relative to ∫|ψ|·|O·ψ|
_SEARCHED = 0.05  # in ln r: the pieces on which a user's operator is first looked at
_MOST_HALVINGS = 5000  # a jump takes about 45


def _couplings(problem: Problem, state: TrueState, edges: Floats) -> Floats:
    """b and a of the radial equations at the state's energy, at a few points of each piece."""
    samples = Grid.between(edges, 4, problem).samples
    return RadialEquations.of(problem).couplings(state.energy, samples)


def _where_it_lives(
    problem: Problem, state: TrueState, perturbation: Perturbation, kappa: int
) -> Floats:
    """Edges as far in and out as ψ counts, or O·ψ, or a response of the symmetry ±`kappa`."""
    edges = state.edges
    if isinstance(state, TracedState):  # a state of high ℓ underflows long before the origin
        edges = np.r_[state.tracer.smooth[state.tracer.smooth < edges[0]], edges]
    edges = subdivide(edges, log_widths(edges) / _WIDEST)
    F, G = np.where(edges >= state.edges[0], state.wavefunction(edges), 0)
    of_state, of_source = np.hypot(F, G), np.hypot(*perturbation.on((F, G), edges))
    sizes = np.array([of_state, of_source]) * np.sqrt(edges) + 1e-300
    last = np.flatnonzero(of_state > 1e-140)[-1]
    if of_state[last] < 1e-40 and sizes[1, last] > max(1e-6 * sizes[1].max(), 1e-300):
        raise SettingsError(
            "power: the sum diverges far away, or converges only at radii where the state is too "
            "small for double precision. Use an operator that grows more slowly."
        )
    sizes /= sizes.max(axis=1, keepdims=True)
    sizes = sizes.max(axis=0) if of_source.any() else sizes[0]

    # From each place a response spreads both ways, and dies only as its own barrier makes it.
    b, a = _couplings(problem, state, edges)
    squared, widths = kappa**2 + a * b, log_widths(edges)[:, None]
    spans = np.sqrt(np.abs(squared)) * widths
    folds = np.where((squared > 0) | ((b < 0) & (spans > _OPAQUE)), spans, 0).mean(axis=1)
    depth = np.r_[0, np.minimum(folds, _OPAQUE).cumsum()]
    outward = np.maximum.accumulate(np.log(sizes) + depth) - depth
    inward = np.maximum.accumulate((np.log(sizes) - depth)[::-1])[::-1] + depth
    counts = (sizes > _NEGLIGIBLE) | (np.maximum(outward, inward) > -_RESPONSE_FOLDS)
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


def edges_for(
    problem: Problem, state: TrueState, perturbation: Perturbation, kappas: Sequence[int]
) -> Floats:
    """Edges that suit the state, the operator, and the responses of these symmetries."""
    edges = _where_it_lives(problem, state, perturbation, min(map(abs, kappas)))
    if callable(perturbation.power):
        edges = _following_operator(state, perturbation, edges)
    (b, a), kappa = _couplings(problem, state, edges), max(map(abs, (problem.kappa, *kappas)))
    # A power of r in the operator adds to the rate at which the source changes.
    power = 0.0 if callable(perturbation.power) else abs(perturbation.power)
    rates = np.sqrt(kappa**2 + np.abs(a * b)).max(axis=1) + power
    return subdivide(edges, np.minimum(rates * log_widths(edges) / _REACH, 200))
