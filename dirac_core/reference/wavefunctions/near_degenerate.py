"""Levels of separate wells that all but coincide.

Rounding cannot tell how their functions mix, and two traces may even come out the same. So each is
traced from a well of its own if need be, and they are made orthogonal by Gram and Schmidt.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import expm

from ...arrays import Floats, Ints, ReadOnlyArrays
from ...cache import cached
from ...numerics.quadrature import log_gauss_rule
from ..energies.inertia_search import try_energies
from ..energies.minmax import Levels
from ..radial_equations import GAUSS_POINTS
from ..sampling.wkb import SampledPotential
from .tracing import Trace, Tracer

# Two functions mix by about their error over their distance. Beyond this, by under 1e-9.
_CLOSE = 1e8  # in errors
_NEARBY = 1e-3  # relative: far more than the error of a level that no element was cut for
_MOST_ANGLE = 0.6  # radians: for a mixture that is not known at all


@dataclass(frozen=True, eq=False)
class Mixture(ReadOnlyArrays):
    traces: tuple[Trace, ...]
    weights: Floats

    @property
    def edges(self) -> Floats:
        return np.unique(np.concatenate([trace.edges for trace in self.traces]))

    def values(self, r: Floats) -> Floats:
        return np.tensordot(self.weights, [trace.values(r) for trace in self.traces], 1)

    def slopes(self, r: Floats) -> Floats:
        return np.tensordot(self.weights, [trace.slopes(r) for trace in self.traces], 1)


def groups(levels: Levels) -> list[range]:
    """The indices of the levels, with those that all but coincide together."""
    errors = levels.error_parts[0]
    is_apart = np.diff(levels.energies) > _CLOSE * np.maximum(errors[:-1], errors[1:])
    starts = [0, *(np.flatnonzero(is_apart) + 1).tolist(), levels.energies.size]
    return [range(start, end) for start, end in pairwise(starts)]


def _wells(is_allowed: NDArray[np.bool_]) -> Ints:
    """The first place of each run, and the one after its last: (runs, 2)."""
    return np.flatnonzero(np.diff(is_allowed, prepend=False, append=False)).reshape(-1, 2)


def may_coincide_with_next(levels: Levels) -> bool:
    """Whether the first level that was not found could lie in another well, and near the last."""
    problem, last = levels.mesh.problem, levels.energies[-1]
    # With the barrier of κ(κ + 1), in place of κ².
    is_allowed = SampledPotential.of(problem).wavenumber_squared(last) > problem.kappa
    if len(_wells(is_allowed)) < 2:
        return False
    margin = max(_NEARBY * abs(last), 10 * _CLOSE * levels.errors[-1])
    if margin > 0.1 * abs(last):  # the elements were not made to count levels that high
        return True
    below = try_energies(levels.mesh, np.array([last + margin])).below[0]
    return bool(below > levels.energies.size)


def _from_each_well(tracer: Tracer, energy: float) -> Iterator[Trace]:
    pieces = tracer.smooth_pieces(np.array([energy]), tracer.smooth[:1])
    is_allowed = (pieces.squared_rates < -tracer.equations.kappa) & (pieces.couplings[0] > 0)
    for start, end in _wells(np.asarray(is_allowed.any(axis=1))):
        edges = tracer.smooth[max(start, 1) : min(end + 1, pieces.widths.size)]
        # F has no node where the well ends. That trace shows where it is largest.
        F = tracer.trace(energy, edges[-1]).values(edges)[0]
        yield tracer.trace(energy, edges[np.abs(F).argmax()])


def _overlaps(traces: Sequence[Trace]) -> Floats:
    edges = np.unique(np.concatenate([trace.edges for trace in traces]))
    r, weights = log_gauss_rule(edges, GAUSS_POINTS)
    values = np.array([(trace.values(r) * np.sqrt(weights)).ravel() for trace in traces])
    return values @ values.T


def _novelty(earlier: Sequence[Trace], trace: Trace) -> float:
    """The squared norm of its part that is orthogonal to the earlier traces."""
    overlaps = _overlaps([*earlier, trace])
    shared = overlaps[-1, :-1]
    return float(overlaps[-1, -1] - shared @ np.linalg.solve(overlaps[:-1, :-1], shared))


@cached
def orthonormal(tracer: Tracer, levels: Levels, group: range) -> tuple[tuple[Trace, ...], Floats]:
    """Traces, and a row of their weights for each level of the group."""
    energies = levels.energies[group]
    allowed = 10 * (np.ptp(energies) + levels.errors[group].max())
    traces: list[Trace] = []
    for energy, peak in zip(energies, levels.peaks[group], strict=True):
        trace = tracer.trace(energy, peak)
        if traces and _novelty(traces, trace) < 0.5:
            others = (own for own in _from_each_well(tracer, energy) if abs(own.mismatch) < allowed)
            trace = max([trace, *others], key=lambda own: _novelty(traces, own))
        traces.append(trace)
    # The inverse of Cholesky's factor is Gram and Schmidt's process.
    weights = np.linalg.inv(np.linalg.cholesky(_overlaps(traces) + 1e-15 * np.eye(len(traces))))
    for row in weights:
        mixture = Mixture(tuple(traces), row.copy())
        F = mixture.values(mixture.edges)[0]
        row *= np.sign(F[np.argmax(np.abs(F) > 1e-250)])  # F > 0 near the origin
    return tuple(traces), weights


def possible_rotation(levels: Levels, group: range) -> Floats:
    """One by which the group's functions could be off, given the errors of their energies."""
    energies, errors = levels.energies[group], levels.errors[group]
    distances = np.abs(energies[:, None] - energies)
    unsure = np.maximum(errors[:, None], errors)
    angles = np.triu(unsure / np.maximum(distances, unsure / _MOST_ANGLE), 1)
    return np.asarray(expm(angles - angles.T))
