"""The two radial equations of a problem, in a form that is sure to stay as it is:

    dF/d ln r = −κF + bG,   b = r·(E − V + S + 2mc²)/c,
    dG/d ln r = aF + κG,    a = r·(V + S − E)/c.

A user's function may give other values by the time that F and G are asked for. So it is copied, as
a polynomial on each panel, while it still gives those that the energies came from.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..numerics.chebyshev import Piecewise
from ..numerics.quadrature import log_distance, unit_rule
from ..potentials.scales import Potentials
from ..settings import Problem
from .sampling.panels import chebyshev_series

GAUSS_POINTS = 16  # on each element or piece: exact for Q_E of degree 12 in a potential of degree 7

Start = tuple[float, float]  # F and G, up to a factor


@dataclass(frozen=True, eq=False)
class RadialEquations:
    kappa: int
    c: float
    rest_energy: float
    powers: tuple[float, float]  # of r, with which F and G start, unless
    has_hard_core: bool
    source: Potentials | Piecewise

    @classmethod
    def of(cls, problem: Problem, copied_on: Floats | None = None) -> "RadialEquations":
        """With the potential itself, or with its copy on the panels between the given edges."""
        source: Potentials | Piecewise = problem.potentials
        if copied_on is not None:
            series = chebyshev_series(problem, copied_on[:-1], copied_on[1:])
            source = Piecewise(copied_on, series.swapaxes(0, 1).copy())
        power, (upper, lower) = problem.origin_power, problem.origin_charges
        # With no Coulomb singularity to feed it, one of the two starts a power later.
        of_F = power + 1 if problem.kappa > 0 and not lower else power
        of_G = power + 1 if problem.kappa < 0 and not upper else power
        return cls(
            problem.kappa,
            problem.c,
            problem.rest_energy,
            (of_F, of_G),
            problem.has_hard_core,
            source,
        )

    def potentials(self, r: Floats) -> tuple[Floats, Floats]:
        upper, lower = self.source(r)
        return upper, lower

    def sample(self, edges: Floats) -> Floats:
        """r, V + S and V − S at the Gauss points between ascending edges: (3, pieces, points)."""
        return self.sample_between(edges[:-1], edges[1:])

    def sample_between(self, left: Floats, right: Floats) -> Floats:
        """The same on any pieces, none of which may cross an edge of the copy."""
        r = left[:, None] * np.exp(log_distance(left, right)[:, None] * unit_rule(GAUSS_POINTS)[0])
        source = self.source.on_rows if isinstance(self.source, Piecewise) else self.source
        return np.array([r, *source(r)])

    def couplings(self, energy: float | Floats, samples: Floats) -> Floats:
        """b and a, from r, V + S and V − S."""
        r, upper, lower = samples
        return np.array([energy - lower + 2 * self.rest_energy, upper - energy]) * (r / self.c)

    def matrix(self, couplings: Floats, steps: Floats, growths: Floats | float = 0.0) -> Floats:
        """That of `collocate` on pieces of these widths in ln r, with `growths` factored out."""
        matrix = np.empty((len(steps), 2, 2, couplings.shape[2]))
        barrier = self.kappa * steps
        matrix[:, 0, 0], matrix[:, 1, 1] = -barrier - growths, barrier - growths
        matrix[:, 0, 1], matrix[:, 1, 0] = couplings * steps
        return matrix

    def regular_start(self, couplings: Floats) -> Start:
        """The regular solution, with F > 0, from b and a very near the origin."""
        (b, a), (of_F, of_G) = couplings, self.powers
        if self.kappa < 0:
            return 1.0, a / (of_G - self.kappa)
        return abs(b) / (of_F + self.kappa), math.copysign(1.0, b)

    def growing_start(self, couplings: Floats, direction: int) -> Start:
        """The solution that grows outward (+1) or inward (−1), were a and b constant; F > 0."""
        b, a = couplings
        rate = direction * math.sqrt(abs(self.kappa**2 + a * b))
        # Of the two forms of this eigenvector, the one in which κ and the rate do not cancel.
        F, G = (b, self.kappa + rate) if self.kappa * rate > 0 else (rate - self.kappa, a)
        return abs(F), G * math.copysign(1.0, F)
