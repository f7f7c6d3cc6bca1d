"""The whole spectrum, sorted into its parts."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Complexes, Floats
from ...settings import Method, Problem
from ...solver import full_spectrum

_TAIL = 40  # the highest eigenvalues, whose gaps are drawn one by one
PAIRED = 0.6  # a gap this much smaller than both of its neighbours joins a pair


@dataclass(frozen=True)
class Spectrum:
    values: Complexes
    floor: float  # −2mc², the bottom of the gap
    lift: float = 0.0  # the peak of V − S, which binds antiparticles up to that far above the floor

    @property
    def in_gap(self) -> Complexes:
        return self.values[(self.values.real > self.floor) & (self.values.real < 0)]

    @property
    def antiparticle_levels(self) -> int:
        """How many of the levels in the gap, from its bottom up, are the antiparticle's."""
        return int(np.sum(self.in_gap.real < self.floor + self.lift))

    @property
    def tail_gaps(self) -> Floats:
        """The relative distances between neighbours at the top of the spectrum."""
        top = self.values.real[-_TAIL:]
        top = top[top > 0]
        return np.diff(top) / top[1:]

    @property
    def tail_pairs(self) -> int:
        gaps = self.tail_gaps
        return int(np.sum(gaps[1:-1] < PAIRED * np.minimum(gaps[:-2], gaps[2:])))


def whole_spectrum(problem: Problem, method: Method) -> Spectrum:
    """Find every eigenvalue by a dense solve, whose time grows as n³.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.

    Returns
    -------
    Spectrum
        `values` are λ − mc² in hartree, complex, by ascending real part; `in_gap` are those
        between the continua.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import whole_spectrum
    >>> spectrum = whole_spectrum(Problem(Z=92, kappa=1), Method(n=100))
    >>> spectrum.values.size, round(float(spectrum.in_gap[0].real))
    (198, -1257)
    """
    peak = problem.potentials(problem.bohr_radius * np.geomspace(1e-3, 1e3, 601))[1].max()
    # A higher one, as of a wall, leaves no line between the two kinds of level.
    lift = float(peak) if 0 < peak < problem.rest_energy else 0.0
    return Spectrum(full_spectrum(problem, method), -2 * problem.rest_energy, lift)
