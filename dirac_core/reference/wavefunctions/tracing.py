"""The functions of a true level, right in relative terms from the origin to the far tail.

Elements give an energy to rounding, but a function only relative to its largest value. So each
state is integrated again at its energy: outward and inward to its peak, the ways in which it grows.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, ReadOnlyArrays
from ...cache import cached
from ...numerics.chebyshev import Piecewise
from ...numerics.quadrature import subdivide
from ..energies.minmax import Levels
from ..propagators import Propagators, squared_norm
from ..radial_equations import GAUSS_POINTS, RadialEquations, Start
from ..sampling.panels import WIDEST, smooth_edges
from ..sampling.wkb import SampledPotential
from .pieces import E_FOLDS, Pieces, plan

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
    """For each piece, whether the last terms of all its series are negligible."""
    sizes = np.abs(series)
    return np.asarray((sizes[..., -2:].max(axis=2) <= _TOLERANCE * sizes.sum(axis=2)).all(axis=1))


def _past_run_up(factors: Piecewise, pieces: Pieces) -> tuple[Piecewise, Floats]:
    """In a hard core the start is a guess. Drop the pieces in which its error dies away, and read
    the powers of r off the next."""
    first = min(int(np.searchsorted(pieces.least_folds.cumsum(), 20)) + 1, pieces.widths.size - 1)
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

    def trace(self, energy: float, peak: float) -> Trace:
        smooth = Pieces.between(self.equations, energy, self.smooth, self.samples)
        pieces = plan(self.equations, energy, smooth, peak)
        while True:
            series, jump = self._meet(pieces, energy, peak)
            # Behind a jump or a kink the other solution shows in f and g, at twice the rate. And
            # where the rate passes through 0, a piece can hold more than its span says.
            finer = np.maximum(pieces.parts_to_follow(2), pieces.widths / _SAFE_WIDTH)
            parts = np.where(_has_converged(series[:, :2]), 1, finer)
            if parts.max() <= 1:
                break
            pieces = Pieces.between(self.equations, energy, subdivide(pieces.edges, parts))
        norm = squared_norm(pieces.edges, series)
        series[:, :2] /= np.sqrt(norm)
        factors, powers = Piecewise(pieces.edges, series), np.array(self.equations.powers)
        if self.equations.has_hard_core and pieces.edges[0] == self.smooth[0]:
            factors, powers = _past_run_up(factors, pieces)
        return Trace(factors, powers, jump / norm)

    def _starts(self, pieces: Pieces, energy: float) -> tuple[Start, Start]:
        """F and G at the first edge and at the last."""
        equations, couplings = self.equations, pieces.couplings
        last = equations.growing_start(couplings[:, -1, -1], -1)
        if pieces.edges[0] == self.smooth[0] and not equations.has_hard_core:
            return equations.regular_start(equations.couplings(energy, self.at_origin)), last
        return equations.growing_start(couplings[:, 0, 0], 1), last

    def _meet(self, pieces: Pieces, energy: float, peak: float) -> tuple[Floats, float]:
        """The series of both sides, outward and with F continuous; and c·F·ΔG where they meet."""
        middle = int(np.searchsorted(pieces.edges, peak))
        couplings, widths = pieces.couplings.copy(), pieces.widths.copy()
        rates = pieces.factored_rates
        # Beyond the peak each piece is crossed inward.
        widths[middle:] *= -1
        couplings[:, middle:], rates[middle:] = couplings[:, middle:, ::-1], rates[middle:, ::-1]
        propagators = Propagators.of(self.equations, couplings, widths, rates)
        first, last = self._starts(pieces, energy)
        rising, (F, G) = propagators.carry(first, slice(middle))
        falling, (F_outside, G_outside) = propagators.carry(last, slice(None, middle - 1, -1))
        falling = falling[::-1] * _MIRRORED
        falling[:, :2] *= F / F_outside
        jump = self.equations.c * F * (G - G_outside * F / F_outside)
        return np.concatenate([rising, falling]), float(jump)


@cached
def tracer_for(levels: Levels) -> Tracer:
    problem, middle = levels.mesh.problem, levels.mesh.edges
    sampled = SampledPotential.of(problem)
    end = max(sampled.reach(levels.energies[-1], E_FOLDS + 20), 1.1 * middle[-1])
    inner = smooth_edges(problem, sampled.r[0] / 2, middle[0], WIDEST, _MOST_FAR_PANELS)
    outer = smooth_edges(problem, middle[-1], end, _OUTER_WIDTH, _MOST_FAR_PANELS)
    smooth = np.concatenate([inner[:-1], middle, outer[1:]])
    equations = RadialEquations.of(problem, None if problem.is_fixed else smooth)
    at_origin = equations.sample(smooth[[0, 0]])[:, 0, 0]
    return Tracer(equations, smooth, equations.sample(smooth), at_origin)
