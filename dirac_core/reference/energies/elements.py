"""The matrices of the min-max form on high-order elements, for many energies at once.

With G eliminated as Talman does, and E = λ − mc²,

    Q_E(F) = ∫ c²·(F′ + κF/r)² / (2mc² + E − V + S) + (V + S − E)·F² dr.

On an element of width h in ln r, F is a polynomial in x = ln(r/edge)/h, from 0 to 1, and

    Q_E(F) = ∫ kinetic·(dF/dx / h + κF)² + potential·F² dx.

Its unknowns are the amplitudes of bubbles, which vanish at both ends, and then those of 1 and x.
Once the bubbles are eliminated, a tridiagonal form is left on the edges:

    origin·F(first edge)² + Σ stiffness·(F₁ − F₀)² + left·F₀² + right·F₁².

Written so, a very narrow element, whose stiffness is huge, costs no digits. It is eliminated from
both ends, as in the twisted factorisation that gives eigenvectors of tridiagonal matrices.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ...arrays import Floats, Ints
from .mesh import POINTS, WEIGHTS, Mesh

DEGREE = 12  # halving an element then gains a factor of about 1e6


def _shapes(degree: int) -> tuple[Floats, Floats]:
    """Values and slopes, (degree + 1, points): the bubbles by rising degree, and then 1 and x."""
    table = legendre.legvander(2 * POINTS - 1, degree).T
    bubbles = (table[2:] - table[:-2]) / (4 * np.arange(1, degree)[:, None] + 2)
    values = np.vstack([bubbles, np.ones_like(POINTS), POINTS])
    slopes = np.vstack([table[1:-1], np.zeros_like(POINTS), np.ones_like(POINTS)])
    return values, slopes


def _weighted_products(values: Floats, slopes: Floats) -> Floats:
    """u′v′, uv′ + u′v and uv at the points, side by side, for each pair of shapes u and v."""
    mixed = values[:, None] * slopes
    pairs = (slopes[:, None] * slopes, mixed + mixed.swapaxes(0, 1), values[:, None] * values)
    return np.concatenate([pair * WEIGHTS for pair in pairs], axis=2).reshape(len(values) ** 2, -1)


VALUES, SLOPES = _shapes(DEGREE)
_PRODUCTS = _weighted_products(VALUES, SLOPES)


@dataclass(frozen=True)
class Coefficients:
    """Of Q_E at the quadrature points. Each is (points, energies, elements)."""

    denominators: Floats  # 2mc² + E − V + S
    kinetic: Floats  # c²·h / (r·denominator)
    potential: Floats  # (V + S − E)·h·r

    @classmethod
    def at(cls, mesh: Mesh, energies: Floats) -> "Coefficients":
        h, r, denominators = mesh.widths, mesh.r, mesh.denominators(energies)
        kinetic = (mesh.problem.c**2 * h / r) / denominators
        return cls(denominators, kinetic, (mesh.upper - energies[:, None]) * (h * r))


def assemble(mesh: Mesh, coefficients: Coefficients) -> Floats:
    """The elements' matrices: (shapes, shapes, energies·elements)."""
    h, kappa, kinetic = mesh.widths, mesh.problem.kappa, coefficients.kinetic
    factors = (kinetic / h**2, kinetic * (kappa / h), kinetic * kappa**2 + coefficients.potential)
    matrices = _PRODUCTS @ np.concatenate(factors).reshape(3 * POINTS.size, -1)
    return matrices.reshape(DEGREE + 1, DEGREE + 1, -1)


@dataclass(frozen=True)
class Condensed:
    """The LDLᵀ factors of the bubbles of every element, and the form that is left on its ends:
    stiffness·(F₁ − F₀)² + left·F₀² + right·F₁². The last axis runs over energies and elements."""

    pivots: Floats  # D, one row for each bubble
    multipliers: Floats  # Lᵀ above the diagonal; the rest is not part of it
    ends: Floats  # three rows: stiffness, left and right

    @classmethod
    def of(cls, matrices: Floats) -> "Condensed":
        """In place, and in Crout's order, which takes one step for each row. L goes below the
        diagonal, and D·Lᵀ on and above it."""
        bubbles = len(matrices) - 2
        for i in range(len(matrices)):
            row, done = matrices[i, i:], min(i, bubbles)
            if done:
                row -= np.einsum("kn,kjn->jn", matrices[i, :done], matrices[:done, i:])
            if i < bubbles:
                np.divide(row[1:], row[0], out=matrices[i + 1 :, i])
        (constant, mixed), linear = matrices[-2, -2:], matrices[-1, -1]
        ends = np.array([linear - mixed, constant - mixed, mixed])
        return cls(matrices.diagonal().T[:bubbles], matrices.swapaxes(0, 1)[:bubbles], ends)

    def negative_pivots(self) -> Ints:
        return np.asarray((self.pivots < 0).sum(axis=0))

    def amplitudes(self, at_edges: Floats) -> Floats:
        """Of every shape, where Q_E is stationary for these F at the edges: Lᵀu = 0."""
        amplitudes = np.empty((len(self.pivots) + 2, self.ends.shape[1]))
        amplitudes[-2], amplitudes[-1] = at_edges[:, :-1].ravel(), np.diff(at_edges).ravel()
        for i in reversed(range(len(self.pivots))):
            amplitudes[i] = -np.einsum(
                "ij,ij->j", self.multipliers[i, i + 1 :], amplitudes[i + 1 :]
            )
        return amplitudes

    def gain(self, amplitudes: Floats) -> Floats:
        """What the two highest bubbles lower Q_E by: Σ |D_i|·(L_i·ends)²."""
        products = np.einsum("ijn,jn->in", self.multipliers[-2:, -2:], amplitudes[-2:])
        return np.asarray((np.abs(self.pivots[-2:]) * products**2).sum(axis=0))


_WALL = 1e120  # so stiff that F = 0 at the last edge


class Twisted(NamedTuple):
    """One row for each energy."""

    F: Floats  # at the edges; 1 at the twist, where the two sides meet and the pivot is least
    negative: Ints  # how many of the other pivots are negative
    is_twist_negative: Ints


def _eliminate(
    stiffness: Floats, near: Floats, far: Floats, start: Floats
) -> tuple[Floats, Floats]:
    """Element by element (the first axis): the Schur complement S at each edge, and the pivots.

    pivot = S + near + stiffness, and the next S = far + stiffness·(S + near)/pivot.
    """
    complements, pivots = np.empty((len(stiffness) + 1, start.size)), np.empty_like(stiffness)
    complements[0] = complement = start
    for i, own in enumerate(stiffness):
        behind = complement + near[i]
        pivots[i] = pivot = behind + own
        complements[i + 1] = complement = far[i] + own * behind / pivot
    return complements, pivots


def twisted_solution(ends: Floats, origin: Floats) -> Twisted:
    """`ends` is (3, energies, elements): the stiffness, left and right of each element."""
    _, count, elements = ends.shape
    # Both directions share one loop: the outward one in the first columns, then the inward one.
    inward = ends[[0, 2, 1], :, ::-1]
    stiffness, near, far = np.concatenate([ends, inward], axis=1).transpose(0, 2, 1).copy()
    with np.errstate(all="ignore"):
        start = np.concatenate([origin, np.full(count, _WALL)])
        complements, pivots = _eliminate(stiffness, near, far, start)
        ratios = stiffness / pivots  # of F at an edge to F at the next
    joined = complements[:, :count] + complements[::-1, count:]
    twist = np.fmin(np.abs(joined), np.inf).argmin(axis=0)  # fmin passes over a NaN
    is_inside = np.arange(elements)[:, None] < twist
    F = np.ones((elements + 1, count))
    F[:-1] = np.where(is_inside, ratios[:, :count], 1)[::-1].cumprod(axis=0)[::-1]
    F[1:] *= np.where(is_inside, 1, ratios[::-1, count:]).cumprod(axis=0)
    F[np.abs(F) < 1e-100] = 0  # its square would be subnormal, and slow
    is_negative = np.where(is_inside, pivots[:, :count], pivots[::-1, count:]) < 0
    at_twist = joined[twist, np.arange(count)]
    return Twisted(F.T, is_negative.sum(axis=0), (at_twist < 0).astype(np.intp))
