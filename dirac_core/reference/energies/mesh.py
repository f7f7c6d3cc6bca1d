"""The elements: where they lie, and the potentials at their quadrature points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...errors import SettingsError
from ...numerics.quadrature import log_widths, subdivide, unit_rule
from ...settings import Problem
from ..radial_equations import GAUSS_POINTS
from ..sampling.panels import Panels, resolve
from ..sampling.wkb import LOG_STEP, SampledPotential, e_folds_from_open, wavenumber_squared

POINTS, WEIGHTS = unit_rule(GAUSS_POINTS)

_E_FOLDS = 19.0  # at both ends: what is cut off costs exp(−38)
_PHASE = 2.8  # radians an element. Below π, no element holds a level of its own.
_DECAY = 3.5  # e-folds an element; more where little of the level is left
_STEEPEST = 1e12  # e-folds for each unit of ln r that elements can follow
_STEEPEST_TRACED = 1e16  # an e-fold in the last digit of r: wave functions overflow soon after
_MOST_PANELS = 4000  # bounds the time that a noisy potential can take


def _extent(sampled: SampledPotential, top: float, decay: Floats, first: int) -> slice:
    """The samples from _E_FOLDS inside the place `first` to as many beyond the last turn."""
    inward = np.maximum(decay[first::-1], 1).cumsum() * LOG_STEP
    # In a hard core the power of r that stands for F is wrong, which costs F²/r rather than F².
    folds = 2 * _E_FOLDS if sampled.problem.has_hard_core else _E_FOLDS
    start = max(first - int(np.searchsorted(inward, folds)) - 1, 0)
    end = int(np.searchsorted(sampled.r, sampled.reach(top, _E_FOLDS)))
    return slice(start, max(end, first + 50) + 1)


def _edges(sampled: SampledPotential, top: float) -> Floats:
    """Elements that follow the wavelength of a level at the energy `top`."""
    squared, first = sampled.wavenumber_squared(top), sampled.innermost(top)
    phase, decay = np.sqrt(np.maximum(squared, 0)), np.sqrt(np.maximum(-squared, 0))
    extent = _extent(sampled, top, decay, first)
    phase, decay, r = phase[extent], decay[extent], sampled.r[extent]
    depth = e_folds_from_open(decay * LOG_STEP, (decay == 0) | (r == sampled.r[first]))
    # Elements for each unit of ln r.
    least = np.where(r < sampled.r[first], 0.45, 0.9)
    # One sample in a high wall must not take all the elements: `edges_in_walls` follows its skin.
    for_decay = np.minimum(decay / (_DECAY + depth / 2), 2 / LOG_STEP)
    density = np.sqrt((phase / _PHASE) ** 2 + for_decay**2 + least**2)
    count = density.cumsum() * LOG_STEP
    even = np.linspace(count[0], count[-1], min(int(count[-1]), _MOST_PANELS) + 3)
    return np.exp(np.interp(even, count, np.log(r)))


def _too_high(edge: float, kind: str, height: float) -> SettingsError:
    """`height` gives a tenth of _STEEPEST: the rate is r·S/c, or 2r·√(mS) if V = S."""
    return SettingsError(
        f"The wall at r = {edge:.4g} bohr is so high that a state decays in it over a distance too "
        f"short for double precision to resolve. Lower it to {kind} = {height:.0e} hartree or less."
    )


def held_denominators(problem: Problem, energies: Floats | float, lower: Floats) -> Floats:
    """2mc² + E − V + S, held positive. A level that reaches a place so held is refused."""
    gap = 2 * problem.rest_energy
    return np.maximum(gap - lower + energies, 1e-4 * np.minimum(np.maximum(lower, 0), gap))


@dataclass(frozen=True)
class Mesh:
    """Arrays are (points, 1, elements), so that energies can take the middle axis."""

    problem: Problem
    panels: Panels  # those of the potential, which refinement leaves as they are
    edges: Floats
    widths: Floats  # in ln r
    r: Floats
    upper: Floats  # V + S
    lower: Floats  # V − S
    power: float  # γ
    origin: Floats  # r, V + S and V − S at the one point inside the first edge
    core: Floats | None  # edges across a repulsive Coulomb core, if that reaches the first edge

    @classmethod
    def on(cls, problem: Problem, panels: Panels, edges: Floats, core: Floats | None) -> "Mesh":
        widths = log_widths(edges)
        r = edges[:-1] * np.exp(widths * POINTS[:, None, None])
        power = problem.origin_power
        inner = edges[:1] * 2 * power / (2 * power + 1)
        origin = np.concatenate([inner, *problem.potentials(inner)])
        return cls(problem, panels, edges, widths, r, *problem.potentials(r), power, origin, core)

    @classmethod
    def up_to(cls, sampled: SampledPotential, top: float) -> "Mesh":
        problem, edges, core = sampled.problem, _edges(sampled, top), None
        # At this radius V − S has fallen to a quarter of the gap.
        rim = -2 * problem.origin_charges[1] / problem.rest_energy
        if edges[0] < rim < edges[-1]:
            edges = np.r_[rim, edges[edges > rim]]
            inner = rim * np.r_[np.geomspace(1e-14, 0.1, 30, endpoint=False), np.arange(1, 11) / 10]
            core = resolve(problem, inner, _MOST_PANELS // 20).edges
        panels = resolve(problem, edges, _MOST_PANELS)
        mesh = cls.on(problem, panels, panels.edges, core)
        if problem.functions and (in_walls := mesh.edges_in_walls(top)).size:
            return cls.on(problem, panels, np.union1d(mesh.edges, in_walls), core)
        return mesh

    def edges_in_walls(self, top: float) -> Floats:
        """Behind a high step a state dies within a thin skin, which even elements would miss."""
        squared = wavenumber_squared(self.problem, top, self.r, self.upper, self.lower)[:, 0]
        before, after = np.sqrt(np.maximum(-squared, 0))[[-1, 0]]  # rates, at each element's ends
        added = [np.empty(0)]
        for side, inside, outside in ((1, after[1:], before[:-1]), (-1, before[:-1], after[1:])):
            widths = self.widths[1:] if side > 0 else self.widths[:-1]
            for i in np.flatnonzero((inside * widths > 10 * _DECAY) & (inside > 10 * outside)):
                edge = self.edges[i + 1]
                if inside[i] <= _STEEPEST:
                    depths = _DECAY / inside[i] * 2.5 ** np.arange(32)
                    added.append(edge * np.exp(side * depths[depths < widths[i] / 2]))
                elif self.lower[0, 0, i + (side > 0)] < -1e3 * self.problem.rest_energy:
                    # F does not vanish at a scalar wall, however high, so its skin is needed.
                    raise _too_high(edge, "S", _STEEPEST / 10 * self.problem.c / edge)
                elif inside[i] > _STEEPEST_TRACED:
                    raise _too_high(edge, "V = S", (_STEEPEST / 20 / edge) ** 2 / self.problem.mass)
        return np.concatenate(added)

    def refined(self, parts: Floats) -> "Mesh":
        return self.on(self.problem, self.panels, subdivide(self.edges, parts), self.core)

    def on_elements(self, on_panels: Floats) -> Floats:
        return on_panels[np.searchsorted(self.panels.edges, self.edges[1:]) - 1]

    def denominators(self, energies: Floats) -> Floats:
        return held_denominators(self.problem, energies[:, None], self.lower)

    def is_klein(self, energy: float) -> NDArray[np.bool_]:
        """(points, elements): where V − S reaches E + 2mc², so that the denominator is held."""
        lower = self.lower[:, 0]
        own = 2 * self.problem.rest_energy - lower + energy
        return np.asarray(held_denominators(self.problem, energy, lower) > own)
