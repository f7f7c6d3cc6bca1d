"""The functions of a true level, right in relative terms from the origin to the far tail.

Elements give an energy to rounding, but a function only relative to its largest value. So each
state is integrated again at its energy: outward and inward to its peak, the ways in which it grows.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, ReadOnlyArrays
from ...cache import cached
from ...numerics.chebyshev import Piecewise
from ..energies.minmax import Levels
from ..propagators import Propagators, squared_norms
from ..radial_equations import GAUSS_POINTS, RadialEquations, Start
from ..sampling.panels import WIDEST, smooth_edges
from ..sampling.wkb import SampledPotential
from .pieces import E_FOLDS, Pieces, Targets, plan

_MOST_FAR_PANELS = 400  # a tenth of the elements' allowance: next to nothing of a state is there
_OUTER_WIDTH = 0.4  # in ln r, of the panels beyond the elements
_SAFE_WIDTH = 0.5  # in ln r: a narrower piece holds no more than its span says
_TOLERANCE = 2e-12  # of the last terms of a series, relative to all
_MIRRORED = (-1.0) ** np.arange(GAUSS_POINTS + 1)  # T_k(−x)/T_k(x)


@dataclass(frozen=True, eq=False)
class Trace(ReadOnlyArrays):
    """(F, G) = e^φ·(f, g) between edges; inside the first, powers of r; beyond the last, 0."""

    factors: Piecewise  # f, g and φ
    powers: Floats  # (2,)
    mismatch: float  # hartree: the change of energy that would remove the jump of G at the peak

    @property
    def edges(self) -> Floats:
        return self.factors.edges

    def _scaled(self, pair: Floats, exponent: Floats, r: Floats) -> Floats:
        values = pair * np.where(r > self.edges[-1], 0.0, np.exp(exponent))
        if (is_inner := r < self.edges[0]).any():
            values[:, is_inner] *= (r[is_inner] / self.edges[0]) ** self.powers[:, None]
        return values

    def values(self, r: Floats) -> Floats:
        """F and G."""
        factors = self.factors(r)
        return self._scaled(factors[:2], factors[2], r)

    def slopes(self, r: Floats) -> Floats:
        """dF/dr and dG/dr."""
        factors, by_log = self.factors(r), self.factors.derivative()(r)
        return self._scaled(by_log[:2] + by_log[2] * factors[:2], factors[2], r) / r


def _has_converged(series: Floats) -> NDArray[np.bool_]:
    """For each piece, whether the last terms of f and g are negligible."""
    sizes = np.abs(series)
    last = np.maximum(sizes[..., -1], sizes[..., -2])
    is_negligible = last <= _TOLERANCE * np.einsum("eck->ec", sizes)
    return np.asarray(is_negligible[:, 0] & is_negligible[:, 1])


def _past_run_up(factors: Piecewise, folds: Floats) -> tuple[Piecewise, Floats]:
    """In a hard core the start is a guess. Drop the pieces in which its error dies away, and read
    the powers of r off the next."""
    first = min(int(np.searchsorted(folds.cumsum(), 20)) + 1, folds.size - 1)
    kept = Piecewise(factors.edges[first:], factors.series[first:])
    values, slopes = kept(kept.edges[:1])[:, 0], kept.derivative()(kept.edges[:1])[:, 0]
    return kept, slopes[:2] / values[:2] + slopes[2]


@dataclass(frozen=True, eq=False)
class Tracer(ReadOnlyArrays):
    """All that it takes to trace some levels."""

    equations: RadialEquations
    smooth: Floats  # edges between which the potential is smooth, as far as any level reaches
    samples: Floats  # of the potential between them
    at_origin: Floats  # and at the first

    def smooth_pieces(self, energies: Floats, peaks: Floats) -> Pieces:
        return Pieces.between(Targets(self.equations, energies, peaks), self.smooth, self.samples)

    def trace(self, energy: float, peak: float) -> Trace:
        return self.traces(np.array([energy]), np.array([peak]))[0]

    def traces(self, energies: Floats, peaks: Floats) -> tuple[Trace, ...]:
        pieces, found = plan(self.smooth_pieces(energies, peaks)), dict[int, Trace]()
        while True:
            series, jumps = self._meet(pieces)
            # Behind a jump or a kink the other solution shows in f and g, at twice the rate. And
            # where the rate passes through 0, a piece can hold more than its span says.
            finer = np.maximum(pieces.parts_to_follow(2), pieces.widths / _SAFE_WIDTH)
            parts = np.where(_has_converged(series[:, :2]), 1, finer)
            is_open = np.maximum.reduceat(parts, pieces.ends[0]) > 1
            norms = squared_norms(pieces.samples[0], pieces.widths, series)
            for (first, last), jump in zip(pieces.ends.T[~is_open], jumps[~is_open], strict=True):
                own = slice(first, last + 1)
                trace = self._normalised(pieces, own, series[own], norms[own].sum(), jump)
                found[int(pieces.state[first])] = trace
            if not is_open.any():
                return tuple(found[state] for state in range(energies.size))
            is_kept = is_open.repeat(pieces.ends[1] - pieces.ends[0] + 1)
            pieces = pieces[is_kept].cut(parts[is_kept])

    def _normalised(
        self, pieces: Pieces, own: slice, series: Floats, norm: float, jump: float
    ) -> Trace:
        edges, series = np.append(pieces.left[own], pieces.right[own.stop - 1]), series.copy()
        series[:, :2] /= np.sqrt(norm)
        factors, powers = Piecewise(edges, series), np.array(self.equations.powers)
        if self.equations.has_hard_core and edges[0] == self.smooth[0]:
            factors, powers = _past_run_up(factors, pieces.least_folds[own])
        return Trace(factors, powers, float(jump / norm))

    def _legs(self, pieces: Pieces) -> Iterator[tuple[Start, range]]:
        """For each state, F and G at its first edge and the way out; then the same inward."""
        equations, couplings = self.equations, pieces.couplings
        middles = np.flatnonzero(pieces.left == pieces.peak)
        for first, last, middle in zip(*pieces.ends.tolist(), middles.tolist(), strict=True):
            if pieces.left[first] == self.smooth[0] and not equations.has_hard_core:
                energy = pieces.targets.energies[pieces.state[first]]
                start = equations.regular_start(equations.couplings(energy, self.at_origin))
            else:
                start = equations.growing_start(couplings[:, first, 0], 1)
            yield start, range(first, middle)
            yield equations.growing_start(couplings[:, last, -1], -1), range(last, middle - 1, -1)

    def _meet(self, pieces: Pieces) -> tuple[Floats, Floats]:
        """The series of both sides, outward and with F continuous; and c·F·ΔG where they meet."""
        # Beyond its peak each piece is crossed inward.
        beyond = np.flatnonzero(pieces.left >= pieces.peak)
        couplings, widths = pieces.couplings.copy(), pieces.widths.copy()
        rates = pieces.factored_rates
        widths[beyond] *= -1
        couplings[:, beyond], rates[beyond] = couplings[:, beyond, ::-1], rates[beyond, ::-1]
        propagators = Propagators.of(self.equations, couplings, widths, rates)
        series, at_peaks = propagators.carry(self._legs(pieces))
        F, G, F_outside, G_outside = at_peaks.reshape(-1, 4).T
        falling, ratios = series[beyond] * _MIRRORED, F / F_outside
        falling[:, :2] *= ratios[pieces.ends[1].searchsorted(beyond), None, None]
        series[beyond] = falling
        return series, self.equations.c * F * (G - G_outside * ratios)


@cached
def tracer_for(levels: Levels) -> Tracer:
    problem, middle = levels.mesh.problem, levels.mesh.edges
    sampled = SampledPotential.of(problem)
    end = max(sampled.reach(levels.energies[-1], E_FOLDS + 20), 1.1 * middle[-1])
    inner = smooth_edges(problem, sampled.r[0] / 2, middle[0], WIDEST, _MOST_FAR_PANELS)
    outer = smooth_edges(problem, middle[-1], end, _OUTER_WIDTH, _MOST_FAR_PANELS)
    smooth = np.concatenate([inner[:-1], middle, outer[1:]])
    equations = RadialEquations.of(problem, None if problem.is_fixed else smooth)
    samples = equations.sample(np.append(smooth[0], smooth))  # the first piece has no width
    return Tracer(equations, smooth, samples[:, 1:], samples[:, 0, 0])
