"""The min-max form on high-order elements, factorised at many energies at once.

With G eliminated as Talman does, and E = λ − mc²,

    Q_E(F) = ∫ c²·(F′ + κF/r)² / (2mc² + E − V + S) + (V + S − E)·F² dr.

Q_E falls as E grows, so its negative pivots count the levels below E. F is a polynomial in ln r on
each element, and r^γ inside the first edge.
"""

import functools
from dataclasses import dataclass, fields

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats, Ints
from .chain import twisted_solution
from .mesh import POINTS, WEIGHTS, Mesh
from .origin import origin_term

ROUNDING = 8 * float(np.finfo(float).eps)
_MOST_AT_ONCE = 1500  # element matrices: more would fall out of the processor's cache


@functools.cache
def _shapes(degree: int) -> tuple[Floats, Floats, Floats]:
    """Values, slopes and their products. Bubbles come by rising degree, and then 1 and x."""
    table = legendre.legvander(2 * POINTS - 1, degree).T
    bubbles = (table[2:] - table[:-2]) / (4 * np.arange(1, degree)[:, None] + 2)
    values = np.vstack([bubbles, np.ones_like(POINTS), POINTS])
    slopes = np.vstack([table[1:-1], np.zeros_like(POINTS), np.ones_like(POINTS)])
    mixed = values[:, None] * slopes
    pairs = (slopes[:, None] * slopes, mixed + mixed.swapaxes(0, 1), values[:, None] * values)
    products = np.concatenate([pair * WEIGHTS for pair in pairs], axis=2)
    return values, slopes, products[np.triu_indices(degree + 1)]


@dataclass(frozen=True)
class Trial:
    """What one factorisation at each energy shows."""

    below: Ints  # how many levels lie below the energy
    index: Ints  # the level that the step leads to
    step: Floats  # Newton's, toward Q_E(F) = 0
    peak: Floats  # the edge at which F is largest
    magnitude: Floats  # of the terms that cancel in Q, which sets the rounding
    shares: Floats  # (energies, elements): of the norm
    gains: Floats  # (energies, elements): what the two highest degrees lower the energy by

    def allowance(self, energies: Floats, tolerance: float) -> Floats:
        """The error that a relative tolerance allows, or else the one that rounding leaves."""
        return np.maximum(tolerance * np.abs(energies), ROUNDING * self.magnitude)


def _trial(mesh: Mesh, energies: Floats, degree: int) -> Trial:
    problem, h, r = mesh.problem, mesh.widths, mesh.r
    values, slopes, products = _shapes(degree)
    denominators = mesh.denominators(energies)
    kinetic = (problem.c**2 * h / r) / denominators
    potential = (mesh.upper - energies[:, None]) * (h * r)
    factors = (
        kinetic / h**2,
        kinetic * (problem.kappa / h),
        kinetic * problem.kappa**2 + potential,
    )
    packed = products @ np.concatenate(factors).reshape(3 * POINTS.size, -1)
    ends = np.arange(degree + 1, 0, -1).cumsum()
    rows = [packed[start:end] for start, end in zip((0, *ends), ends, strict=False)]
    multipliers = []
    for i, row in enumerate(rows[:-2]):  # LDLᵀ of all elements together
        multipliers.append(row[1:] / row[0])
        for j, multiplier in enumerate(multipliers[i], start=1):
            rows[i + j] -= multiplier * row[j:]
    shape = (energies.size, h.size)
    pivots = packed[np.r_[0, ends[:-3]]].reshape(-1, *shape)
    constant, mixed, linear = packed[-3:].reshape(3, *shape)
    origin, origin_norm, origin_nodes = origin_term(mesh, energies)
    at_edges, twist, nodes, is_above = twisted_solution(
        linear - mixed, constant - mixed, mixed, origin
    )

    weights = np.empty((degree + 1, packed.shape[1]))
    weights[-2], weights[-1] = at_edges[:, :-1].ravel(), np.diff(at_edges).ravel()
    for i in range(degree - 2, -1, -1):
        weights[i] = -np.einsum("ij,ij->j", multipliers[i], weights[i + 1 :])
    gained = sum(
        np.abs(rows[i][0]) * np.einsum("ij,ij->j", multipliers[i][-2:], weights[-2:]) ** 2
        for i in (degree - 2, degree - 3)
    )
    # Q from values at points, in which rounding in the factors counts only when squared.
    F, dF = ((each.T @ weights).reshape(-1, *shape) for each in (values, slopes))
    motion, F2 = kinetic * (dF / h + problem.kappa * F) ** 2, F * F

    def integral(density: Floats) -> Floats:
        return (WEIGHTS @ density.reshape(POINTS.size, -1)).reshape(shape)

    shares, inside = integral(F2 * (h * r) + motion / denominators), at_edges[:, 0] ** 2
    norm = shares.sum(axis=1) + origin_norm * inside
    form = integral(motion + potential * F2).sum(axis=1) + origin * inside
    # A potential that screens the nucleus cancels against it, and leaves one rounding of Z/r.
    terms = integral(motion + F2 * (h * (np.abs(mesh.upper) * r + problem.Z / 8))).sum(axis=1)
    index = origin_nodes + nodes + (pivots < 0).sum(axis=(0, 2))
    return Trial(
        index + is_above,
        index,
        form / norm,
        mesh.edges[twist],
        (terms + inside * (np.abs(origin) + problem.Z / mesh.power)) / norm,
        shares / norm[:, None],
        np.reshape(gained, shape) / norm[:, None],
    )


def try_energies(mesh: Mesh, energies: Floats, degree: int) -> Trial:
    groups = min(-(-energies.size * mesh.widths.size // _MOST_AT_ONCE), -(-energies.size // 8))
    if groups == 1:
        return _trial(mesh, energies, degree)
    parts = [vars(_trial(mesh, group, degree)) for group in np.array_split(energies, groups)]
    return Trial(*(np.concatenate([part[f.name] for part in parts]) for f in fields(Trial)))
