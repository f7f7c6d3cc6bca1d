"""Free waves in the cures that are built on splines: what each wave costs, and the G that it gets.

The cure's own matrices are built on even nodes far from the nucleus, where V and κ/r vanish. Their
rows then repeat from cell to cell, so a wave exp(i·k·r) reduces them to those of one cell.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ...arrays import Complexes, Floats
from ...basis.splines import Splines
from ...cache import cached
from ...errors import SettingsError
from ...forms.discretisation import form_of
from ...forms.spinors import SpinorForm
from ...forms.squared import SquaredExpansion, SquaredForm
from ...settings import Method, Problem

_CELLS = 32  # so that the middle ones feel neither end
_FAR = 1e7  # cells from the nucleus, so that κ/r is nothing beside 1/h
_POINTS_IN_CELL = 10


class _SameSplines(SpinorForm):
    """No cure: Galerkin's method with the same splines for F and G."""

    @classmethod
    def expansion_on(cls, basis: Splines, problem: Problem) -> SquaredExpansion:
        return SquaredExpansion(basis, problem.kappa)


@dataclass(frozen=True)
class Spinor:
    """Both components of a basis function at places x, which count cells."""

    x: Floats
    F: Floats
    G: Floats


@dataclass(frozen=True)
class SlopeAndSmall:
    """F′ of a wave and (E + 2mc²)·G/c, which the equation's second row asks to be equal.

    Both are in units of F's height over a cell's width, at places x that count cells.
    """

    x: Floats
    slope: Floats
    small: Floats


@dataclass(frozen=True)
class SplineWaves:
    """A method's matrices on even nodes. A `phase` is k·h: π is the zigzag."""

    form: SpinorForm
    a_rows: Floats  # (unknowns in a cell, unknowns): the middle cell's rows of A
    b_rows: Floats
    offsets: Floats  # (unknowns,): how many cells each unknown lies from the middle one
    kinds: Floats  # (unknowns, unknowns in a cell): 1 where it repeats that one of the middle cell

    def _electron(self, phase: float) -> tuple[float, Complexes]:
        """The lowest wave of positive energy: its eigenvalue and its coefficients."""
        waves = np.exp(1j * phase * self.offsets)[:, None] * self.kinds
        values, vectors = eigh(self.a_rows @ waves, self.b_rows @ waves)
        i = int(np.argmax(values > -self.form.problem.rest_energy))
        return float(values[i]), self.form.matrices.scale * (waves @ vectors[:, i])

    def cost(self, phase: float) -> float:
        """The wave's kinetic energy, in hartree."""
        value, rest = self._electron(phase)[0], self.form.problem.rest_energy
        if isinstance(self.form, SquaredForm):  # its eigenvalue is (λ² − m²c⁴)/2mc²
            return float(2 * value / (1 + np.sqrt(1 + 2 * value / rest)))
        return value

    def _around_middle(self, cells: int) -> tuple[Floats, Floats]:
        x, nodes = (
            np.linspace(0, cells, _POINTS_IN_CELL * cells + 1),
            self.form.expansion.basis.nodes,
        )
        return x, np.interp(x + (_CELLS - cells) // 2, np.arange(nodes.size), nodes)

    def slope_and_small(self, phase: float, cells: int) -> SlopeAndSmall:
        """Over that many cells of a wave whose F has a crest at x = 0."""
        problem, nodes = self.form.problem, self.form.expansion.basis.nodes
        (energy, coefficients), (x, r) = self._electron(phase), self._around_middle(cells)
        parts = self.form.expansion.states(np.c_[coefficients.real, coefficients.imag], r)
        F, G, dF = (part @ np.array([1, 1j]) for part in parts[:3])
        unit = F[0] / (nodes[1] - nodes[0])
        small = G * (energy + 2 * problem.rest_energy) / problem.c
        return SlopeAndSmall(x, (dF / unit).real, (small / unit).real)

    def functions(self, cells: int) -> list[Spinor]:
        """The basis spinors of the middle cell, with each component scaled to a peak of 1."""
        x, r = self._around_middle(cells)
        F, G = self.form.expansion.components(self.kinds * (self.offsets == 0)[:, None], r)
        F, G = (part / np.maximum(np.abs(part).max(axis=0), 1e-300) for part in (F, G))
        return [Spinor(x, large, small) for large, small in zip(F.T, G.T, strict=True)]


@cached
def spline_waves(problem: Problem, method: Method, h: float, is_cured: bool = True) -> SplineWaves:
    """Build a spline cure's matrices on even nodes, for the study of free waves.

    Parameters
    ----------
    problem : Problem
        Only its mass and speed of light are used.
    method : Method
    h : float
        The width of a cell, in bohr.
    is_cured : bool
        If not, F and G get the same splines, with no cure.

    Returns
    -------
    SplineWaves

    Raises
    ------
    SettingsError
        If the method is not built on splines.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies.lessons.spline_waves import spline_waves
    >>> waves = spline_waves(Problem(Z=1, kappa=-1), Method(basis="kinetic"), h=1.0)
    >>> round(waves.cost(0.5), 4)  # k²/2
    0.125
    """
    kind = form_of(method)
    if not issubclass(kind, SpinorForm):
        raise SettingsError(
            f"basis = {method.basis} is not built on splines. "
            "Use dkb, kinetic, minmax, squared or unequal."
        )
    kind = kind if is_cured else _SameSplines
    free = Problem(Z=1, kappa=-1, mass=problem.mass, c=problem.c)
    nodes = h * (_FAR + np.arange(_CELLS + 1.0))
    form = kind.integrate(free, method.replace(eps=1, r_max=float(nodes[-1])), nodes)
    a, b = form.matrices.dense()
    per_cell, places = kind.unknowns_per_cell(method), form.expansion.places()
    first = int(np.sum(places < _CELLS // 2 - 0.25))  # unknowns are numbered along r
    offsets, kinds = np.divmod(np.arange(len(a)) - first, per_cell)
    rows = slice(first, first + per_cell)
    return SplineWaves(form, a[rows], b[rows], offsets.astype(float), np.eye(per_cell)[kinds])


def energy_with_small(problem: Problem, cost: float, true_cost: float, amounts: Floats) -> Floats:
    """The energy of a wave F to which G is added, in `amounts` of the true G's size.

    With t = |G|/|F| it is (2·c·k·t − 2mc²·t²)/(1 + t²), where k is the part of F's slope that G's
    shape can copy. The highest value over t is the wave's `cost`, which fixes k.
    """
    gap = 2 * problem.rest_energy
    coupling = np.sqrt(max(cost, 0) * (cost + gap))  # c·k
    t = amounts * np.sqrt(true_cost / (true_cost + gap))
    return np.asarray((2 * coupling * t - gap * t**2) / (1 + t**2))
