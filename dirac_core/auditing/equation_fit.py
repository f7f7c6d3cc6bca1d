"""Whether sampled functions solve the radial equations, and for which κ and energy.

Both equations are averaged over smooth windows, which removes zigzags and the noise of rounding.
So a true state is recognised even where it has mixed with its double, and no true state is needed.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from ..arrays import Floats
from ..settings import Problem
from .sampled_functions import G_from_F

SOLVING_MISFIT = 0.05  # a coarse grid stays under this, and a wrong κ or convention does not
_KNOT_SPACING = 0.07  # of the windows, in ln r; but two cells at least, or zigzags would pass
_DEGREE = 5  # of the windows' B-splines; cubics pass a twentieth of a zigzag's slope
_ROUNDS = 3  # G's scale and the energy depend on each other, but weakly
_LEAST_SAMPLES = 3  # a function that is spread over fewer radii fits any equation
_TINY = 1e-300


class Fit(NamedTuple):
    """For each level."""

    energies: Floats  # by least squares
    scales: Floats  # of G
    misfits: Floats  # (2, levels): of both equations, as in docs/verdicts.md

    @property
    def worse(self) -> Floats:
        return np.asarray(self.misfits.max(axis=0))


class _Averages(NamedTuple):
    """Of r times each term that one component f gives: (windows, levels)."""

    slope: Floats
    over_r: Floats
    value: Floats
    potential: Floats


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", first, second))


def _multiple(target: Floats, of: Floats) -> Floats:
    return _dot(target, of) / np.maximum(_dot(of, of), _TINY)


def _misfit(left: Floats, right: Floats) -> Floats:
    apart, *sizes = np.sqrt((np.array([left - right, left, right]) ** 2).sum(axis=1))
    return np.asarray((apart + _TINY) / (sum(sizes) + _TINY))


class AveragedEquations:
    """The two equations for F and G (radii, levels) in our conventions. G may be left out."""

    def __init__(self, problem: Problem, r: Floats, F: Floats, G: Floats | None) -> None:
        self._problem, self._r, self._F = problem, r, F
        places = np.minimum(np.diff(np.log(r)) / _KNOT_SPACING, 0.5).cumsum()
        knots = np.arange(-_DEGREE, places[-1] + _DEGREE + 2)
        self._windows = BSpline.design_matrix(places, knots, _DEGREE).T
        self._norms = np.sqrt(np.maximum(self._windows @ np.diff(r), _TINY))[:, None]
        upper, self._lower = problem.potentials(r)
        self._large = self._averages(F, upper)
        self._small = None if G is None else self._averages(G, self._lower)
        shares = (np.gradient(r) * r**2)[:, None] * F**2
        whole = np.maximum(shares.sum(axis=0), _TINY)
        self._is_sampled = _LEAST_SAMPLES * ((shares / whole) ** 2).sum(axis=0) < 1
        # Near 1 for a smooth F, 1/2 for an even mixture, and 0 for a zigzag.
        self.smooth_shares = _dot(self._large.value, self._large.value) / whole

    def _averages(self, f: Floats, potential: Floats) -> _Averages:
        r = self._r[:, None]
        sums = [self._windows @ ((r[1:] + r[:-1]) / 2 * np.diff(f, axis=0))]
        for factor in (1, r, r * potential[:, None]):  # in turn, since each is as large as F
            term = factor * f
            sums.append(self._windows @ ((term[1:] + term[:-1]) / 2 * np.diff(r, axis=0)))
        return _Averages(*(each / self._norms for each in sums))

    def fit(self, kappa: int, scale: float | None = 1.0) -> Fit:
        """With a `scale` of None, each level's G gets the one that suits it best."""
        problem, large, small = self._problem, self._large, self._small
        energies = np.zeros(self._F.shape[1])
        scales = energies + (scale or 1.0)
        rise = problem.c * (kappa * large.over_r + large.slope)
        for _ in range(1 if scale and small else _ROUNDS):
            if self._small is None:
                G = G_from_F(problem, kappa, energies, self._r, self._F)
                small = self._averages(G, self._lower)
            assert small is not None
            if scale is None:
                gap = (energies + 2 * problem.rest_energy) * small.value - small.potential
                scales = _multiple(rise, gap)
            fall = scales * problem.c * (kappa * small.over_r - small.slope)
            energies = _multiple(fall + large.potential, large.value)
        assert small is not None
        gap = (energies + 2 * problem.rest_energy) * small.value - small.potential
        first = _misfit(fall, energies * large.value - large.potential)
        misfits = np.array([first, _misfit(rise, scales * gap)])
        return Fit(energies, scales, np.where(self._is_sampled, np.fmin(misfits, 1), 1))

    def fits(self, scale: float | None = 1.0) -> dict[int, Fit]:
        """For the problem's κ, which comes first, its neighbours, and every κ up to i states."""
        own = self._problem.kappa
        near = (sign * own + step for sign in (1, -1) for step in (0, -1, 1))
        return {k: self.fit(k, scale) for k in dict.fromkeys((*near, *range(-7, 7))) if k}
