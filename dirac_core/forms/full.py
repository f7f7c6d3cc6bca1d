"""hp-CPG with the full test function (H − σ)·v, which can add no level.

With σ in the gap below the lowest level, ⟨(H − σ)v, (H − θ)u⟩ = 0 for all v makes 1/(θ − σ) the
Rayleigh-Ritz values of (H − σ)⁻¹. So each θ is real, and the k-th above σ is an upper bound on the
k-th level. The energy is the Rayleigh quotient of u, which is far closer than θ, but is no bound.
docs/method.md has the proof and its sources. Here H, σ and θ are all measured from mc².
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import block_diag

from ..arrays import ROUNDING, Complexes, Floats
from ..basis.boundaries import BOUNDARIES
from ..basis.interface import Basis
from ..basis.origin_power import WithPower
from ..basis.quadrature import Quadrature, checked_gauss, gauss
from ..errors import SettingsError
from ..numerics.pencil import Pencil, as_bands, as_sparse, band_of_cells, is_definite, quadratic
from ..numerics.quadrature import log_widths, subdivide
from ..numerics.window_search import Gap, WindowSearch
from ..reference.coulomb import CoulombState
from ..reference.energies.antiparticles import antiparticle_binding
from ..reference.energies.minmax import lowest_levels
from ..reference.sampling.panels import resolve
from ..settings import Method, Problem
from .clouds import CloudForm, require_independent
from .fem import HatForm
from .interface import Form, Search, Spinor, gap_floor
from .shared import SharedExpansion, interleave

# σ lies this share of the way up from the gap's floor to the lowest level. Nearer the floor the
# bounds gain little, and the floor is known only from samples of the potential.
_SIGMA_SHARE = 0.1
_WIDEST_PIECE = 0.5  # in ln r: Gauss points must follow 1/r² too
# Gauss points beyond the basis's own, and the error allowed in ∫ψ′. Above degree 1 a bound lies so
# close to its level that the usual rule can put it below.
_RULE_FOR_LINEAR = 0, 1e-5
_RULE_FOR_HIGHER = 4, 1e-9
_POINTS_FOR_POTENTIAL = 10  # exact for a panel's polynomial, which has degree 18
_MOST_PANELS = 4000  # bounds the time spent on a noisy potential
_MOST_ROUNDING = 1e-4  # the bounds are then up to 1% too high, and beyond it the energies suffer
_NO_BOUNDS = "so the proof of stabilization = full does not hold, and no upper bounds are given."


def _spoiled_by_rounding(method: Method) -> SettingsError:
    return SettingsError(
        f"eps = {method.eps:g} with stabilization = full: the first cells are so small that "
        "rounding spoils the matrices. Raise eps, which costs this method little accuracy, or go "
        "back to the default nu and enrichment."
    )


def _expansion(problem: Problem, basis: Basis, method: Method) -> SharedExpansion:
    if not isinstance(basis, WithPower):
        return SharedExpansion.on(basis, method.boundary)
    # The first function now starts as r^γ. It gives one spinor more, with the true G/F.
    start = np.array(problem.origin_spinor)[:, None]
    others = SharedExpansion.on(basis.plain, method.boundary).admissible[2:]
    return SharedExpansion(basis, block_diag([start, others], format="csr"))


def _quadrature(problem: Problem, basis: Basis, method: Method) -> Quadrature:
    """The proof needs exact integrals, so the points follow the potential as well as the basis."""
    nodes, is_linear = basis.nodes, method.basis == "fem" or CloudForm.degree(method) == 1
    more_points, tolerance = _RULE_FOR_LINEAR if is_linear else _RULE_FOR_HIGHER
    edges, points = nodes[nodes > 0], basis.gauss_points + more_points
    if not problem.has_exact_levels:
        points = max(points, _POINTS_FOR_POTENTIAL)
        edges = edges if nodes[0] else np.r_[edges[0] / 100, edges]  # a nucleus may be smaller
    edges = subdivide(edges, log_widths(edges) / _WIDEST_PIECE)
    breaks = [*resolve(problem, edges, _MOST_PANELS).edges, *problem.cuts]
    power = 2 * basis.power if isinstance(basis, WithPower) else 0
    return checked_gauss(basis, breaks, points, tolerance, power)


def _moments(problem: Problem, basis: Basis, rule: Quadrature) -> tuple[Floats, Floats, Floats]:
    """⟨v, u⟩, ⟨v, Hu⟩ and ⟨Hv, Hu⟩ in band storage, with no boundary condition."""
    psi, slopes = rule.samples.values, problem.c * rule.samples.slopes
    (upper, lower), barrier = problem.potentials(rule.r), psi * (problem.c * problem.kappa / rule.r)
    # H takes (ψ, 0) to (ff, gf), and (0, ψ) to (fg, gg).
    ff, gf = upper * psi, barrier + slopes
    fg, gg = barrier - slopes, (lower - 2 * problem.rest_energy) * psi

    def inner(test: Floats, trial: Floats) -> Floats:
        return (test * rule.weights).transpose(1, 0, 2) @ trial.transpose(1, 2, 0)

    def symmetric(large: Floats, mixed: Floats, small: Floats) -> Floats:
        blocks = (large, mixed, mixed.transpose(0, 2, 1), small)
        return interleave(*(band_of_cells(each, rule.samples.first, basis.size) for each in blocks))

    mass = inner(psi, psi)
    energy = symmetric(inner(psi, ff), (inner(psi, fg) + inner(gf, psi)) / 2, inner(psi, gg))
    if isinstance(basis, WithPower):
        # The first F and G only ever come together. Their singular parts must cancel before they
        # are squared, or rounding is left. So F takes the image of both, and G none.
        first, (f, g) = (0, rule.samples.first == 0), problem.origin_spinor
        ff[first] += g / f * fg[first]
        gf[first] += g / f * gg[first]
        fg[first] = gg[first] = 0
    square = symmetric(
        inner(ff, ff) + inner(gf, gf), inner(ff, fg) + inner(gf, gg), inner(fg, fg) + inner(gg, gg)
    )
    return symmetric(mass, np.zeros_like(mass), mass), energy, square


def _sigma(problem: Problem, rule: Quadrature) -> tuple[float, str]:
    """An energy between the antiparticle's levels and the particle's; or why there is none."""
    if problem.has_exact_levels:
        lowest = CoulombState(problem, 0).energy
    else:
        lowest = next(iter(lowest_levels(problem, 1).energies.tolist()), 0.0)
    peak, bottom = float(problem.potentials(rule.r)[1].max()), -2 * problem.rest_energy
    floor, doubt = gap_floor(problem, peak, lowest), ""
    if bottom + peak >= lowest:  # V − S alone does not keep the antiparticle's levels down
        binding = antiparticle_binding(problem)
        if binding is not None and bottom + binding < lowest:
            floor = max(floor, bottom + binding)
        else:
            doubt = (
                "V − S exceeds E + 2mc² inside the box, and levels of the antiparticle may then "
                f"lie among those of the particle, {_NO_BOUNDS} Leave that region out with r_min "
                "or r_max."
            )
    return floor + _SIGMA_SHARE * (lowest - floor), doubt


@dataclass(frozen=True)
class FullForm(Form):
    functions: SharedExpansion
    matrices: Pencil  # ⟨(H − σ)v, Hu⟩ and ⟨(H − σ)v, u⟩, over 2mc²
    galerkin: Pencil  # ⟨v, Hu⟩ and ⟨v, u⟩, with the same scale
    sigma: float
    doubt: str  # why the proof does not hold, if it does not

    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        """Where states start as r^γ with γ < 1, Hψ is square integrable only by a cancellation
        that plain functions cannot make. So all get that power as a factor."""
        plain = (HatForm if method.basis == "fem" else CloudForm).basis_on(nodes, problem, method)
        if problem.origin_power >= 1 or nodes[0] > 0:
            return plain
        # The first cell holds terms of ∫F′²dr that cancel, and for γ < ½ they grow as it shrinks.
        growth = (nodes[1] / problem.bohr_radius) ** (2 * problem.origin_power - 1)
        if ROUNDING * growth > _MOST_ROUNDING:
            raise _spoiled_by_rounding(method)
        return WithPower(nodes, plain, problem.origin_power, problem.bohr_radius)

    @classmethod
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        basis = cls.basis_on(nodes, problem, method)
        rule = _quadrature(problem, basis, method)
        moments, functions = _moments(problem, basis, rule), _expansion(problem, basis, method)
        require_independent(moments[0], method)
        if BOUNDARIES[method.boundary].has_hats and not isinstance(basis, WithPower):
            mass, energy, square = (band[:, 2:-2] for band in moments)
        else:
            both = functions.admissible
            mass, energy, square = as_bands(*(both.T @ as_sparse(band) @ both for band in moments))
        (sigma, doubt), gap = _sigma(problem, rule), 2 * problem.rest_energy
        if problem.has_hard_core and not nodes[0]:
            doubt = (
                f"The potential rises faster than 1/r at the origin, {_NO_BOUNDS} Start the box "
                "inside this repulsive core, with a small r_min."
            )
        a, b = (square - sigma * energy) / gap, (energy - sigma * mass) / gap
        matrices = Pencil.scaled(a, b, symmetric=True, mass=mass)
        galerkin = Pencil.scaled(energy, mass, symmetric=True)
        return cls(problem, functions, matrices, galerkin, sigma, doubt)

    @property
    def expansion(self) -> SharedExpansion:
        return self.functions

    def pencil(self, method: Method) -> Pencil:
        return self.galerkin if method.is_galerkin else self.matrices

    def _scaled(self, coefficients: Floats | Complexes) -> Floats:
        return np.asarray(coefficients.real / self.matrices.scale[:, None])

    def squared_norms(self, coefficients: Floats) -> Floats:
        return quadratic(self.galerkin.b, self._scaled(coefficients))

    def overlaps(self, spinor: Spinor) -> Floats:
        return self.functions.overlaps(spinor, gauss(self.functions.basis, self.problem.cuts))

    def energies(self, values: Complexes, coefficients: Complexes) -> Complexes:
        x = self._scaled(coefficients)
        return (quadratic(self.galerkin.a, x) / quadratic(self.galerkin.b, x)).astype(complex)

    def upper_bounds(self, coefficients: Floats) -> Floats | None:
        """Each θ, raised by as much as rounding in the matrices could have lowered it."""
        if self.doubt:
            return None
        a, b, x = self.matrices.a, self.matrices.b, self._scaled(coefficients)
        norms = quadratic(b, x)
        theta = quadratic(a, x) / norms
        terms = quadratic(abs(a), abs(x)) + abs(theta) * quadratic(abs(b), abs(x))
        return np.asarray(theta + ROUNDING * terms / norms)

    def sum_correction(self, energy: float, response: Floats, overlaps: Floats) -> float:
        """By Hylleraas's functional, which does for a sum what the quotient does for a level."""
        curvature = quadratic(self.galerkin.a - energy * self.galerkin.b, response)
        return float(overlaps @ response - curvature)

    def search(self, method: Method, guides: Floats) -> Search:
        lowest, threshold = guides[0], self.gap(guides[0]).threshold
        depth = min(max(abs(lowest), guides[-1] - lowest), lowest - self.sigma) / 2
        # This is ⟨(H − σ)v, (H − x)u⟩. It is definite if no θ lies between σ and x, so one
        # factorisation stands for the search of nearly all the gap.
        if not is_definite(self.matrices.a - (lowest - depth) * self.matrices.b, 0):
            if not self.doubt:
                raise _spoiled_by_rounding(method)
            depth = lowest - self.sigma
        gap = Gap(lowest - depth, depth, threshold)
        return WindowSearch(self.matrices, gap, guides, is_stabilized=True)

    def spectrum(self, method: Method, smallest: float) -> Complexes:
        return super().spectrum(method, smallest).real.astype(complex)

    def warnings(self, method: Method, *, has_spurious: bool) -> Iterator[str]:
        yield from filter(None, [self.doubt])
        yield from super().warnings(method, has_spurious=has_spurious)
