"""Solvers as other people write them. They share no code with the product.

Each takes an `Equation` and returns every eigenvalue λ − mc², with r, F and G (radii, levels).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import eigh, eigh_tridiagonal


@dataclass(frozen=True)
class Equation:
    kappa: int
    V: Callable
    S: Callable = np.zeros_like
    mass: float = 1.0
    c: float = 137.035999177

    def diagonal(self, r):
        return self.V(r) + self.S(r), self.V(r) - self.S(r) - 2 * self.mass * self.c**2


def even(r_max, points):
    return np.linspace(0, r_max, points + 2)[1:-1]


def central(equation, r, wilson=0.0):
    """On even or logarithmic radii. Wilson's term is a fourth difference over the step."""
    n, root = r.size, np.sqrt(np.gradient(r, edge_order=2))
    up, down = np.eye(n, k=1), np.eye(n, k=-1)
    slope = (up - down) / 2 / np.outer(root, root)
    fourth = np.linalg.matrix_power(up + down - 2 * np.eye(n), 2) / np.outer(root, root)
    barrier, (for_F, for_G) = np.diag(equation.kappa / r), equation.diagonal(r)
    H = equation.c * np.block(
        [[wilson * fourth, barrier - slope], [barrier + slope, -wilson * fourth]]
    )
    energies, vectors = eigh(H + np.diag(np.r_[for_F, for_G]))
    return energies, r, vectors[:n] / root[:, None], vectors[n:] / root[:, None]


def chebyshev(equation, r_max, points):
    """Collocation in √r, with both F and G held at 0 at the ends."""
    k = np.arange(points + 1)
    x, weights = (1 - np.cos(np.pi * k / points)) / 2, (-1.0) ** k * np.where(k % points, 1, 2)
    slope = np.outer(weights, 1 / weights) / (x[:, None] - x + np.eye(points + 1))
    slope = (slope - np.diag(slope.sum(axis=1)))[1:-1, 1:-1] / (2 * r_max * x[1:-1, None])
    r = r_max * x[1:-1] ** 2
    barrier, zero = np.diag(equation.kappa / r), 0 * slope
    H = equation.c * np.block([[zero, barrier - slope], [barrier + slope, zero]])
    energies, vectors = np.linalg.eig(H + np.diag(np.r_[equation.diagonal(r)]))
    return energies, r, *np.split(vectors, 2)


def staggered(equation, both):
    """G lives on both[0::2] and F on both[1::2]. Also returns the radii of G."""
    r_G, r = both[0::2], both[1::2]
    root = np.sqrt(np.gradient(both, edge_order=2))
    diagonal = np.empty(both.size)
    diagonal[1::2], diagonal[0::2] = equation.diagonal(r)[0], equation.diagonal(r_G)[1]
    is_G = np.arange(both.size - 1) % 2 == 0
    at_G = np.where(is_G, np.arange(both.size - 1), np.arange(1, both.size))
    links = np.where(is_G, 0.5, -0.5) + equation.kappa * root[at_G] ** 2 / both[at_G] / 2
    beside = equation.c * links / (root[1:] * root[:-1])
    # The default driver of SciPy 1.13 fails on a matrix so graded.
    energies, vectors = eigh_tridiagonal(diagonal, beside, lapack_driver="stev")
    vectors /= root[:, None]
    return energies, r, vectors[1::2], vectors[0::2], r_G


def _galerkin(equation, edges, large, small, r):
    """`large` gives its functions and their slopes at any radii; `small` its functions."""
    x, w = np.polynomial.legendre.leggauss(10)
    half = np.diff(edges)[:, None] / 2
    x, w = (edges[:-1, None] + half * (1 + x)).ravel(), (half * w).ravel()
    (f, df), g, (for_F, for_G) = large(x), small(x), equation.diagonal(x)
    # Orthonormal combinations, without those that rounding has made dependent.
    to_f, to_g = (_orthonormal((b.T * w) @ b) for b in (f, g))
    f, df, g = f @ to_f, df @ to_f, g @ to_g
    coupling = equation.c * (g.T * w) @ (df + equation.kappa * f / x[:, None])
    H = np.block([[(f.T * w * for_F) @ f, coupling.T], [coupling, (g.T * w * for_G) @ g]])
    energies, vectors = eigh(H)
    n = f.shape[1]
    return energies, r, large(r)[0] @ to_f @ vectors[:n], small(r) @ to_g @ vectors[n:]


def _orthonormal(overlap):
    scale = 1 / np.sqrt(np.diag(overlap))
    sizes, vectors = eigh(overlap * np.outer(scale, scale))
    kept = sizes > 1e-11
    return scale[:, None] * vectors[:, kept] / np.sqrt(sizes[kept])


def bsplines(equation, knots, degrees, per_cell=4):
    """`knots` start at 0. Both components vanish at both ends."""

    def functions(degree):
        t = np.r_[[0] * degree, knots, [knots[-1]] * degree]
        return BSpline(t, np.eye(t.size - degree - 1)[:, 1:-1], degree)

    large, small = map(functions, degrees)
    r = np.interp(np.arange(per_cell * (knots.size - 1) + 1) / per_cell, range(knots.size), knots)
    return _galerkin(equation, knots, lambda x: (large(x), large(x, 1)), small, r)


def gaussians(equation, exponents, *, is_balanced):
    kappa = equation.kappa
    power = kappa + 1 if kappa > 0 else -kappa

    def large(x):
        x = x[:, None]
        values = x**power * np.exp(-exponents * x**2)
        return values, values * (power / x - 2 * exponents * x)

    def small(x):
        values, slopes = large(x)
        return slopes + kappa * values / x[:, None] if is_balanced else values

    ends = 1e-3 / np.sqrt(exponents.max()), 7 / np.sqrt(exponents.min())
    return _galerkin(
        equation, np.r_[0, np.geomspace(*ends, 80)], large, small, np.geomspace(*ends, 900)
    )


def _steps(equation, r, energies):
    """The matrices (steps, energies, 2, 2) that carry F and G from each radius to the next."""
    middle, h = np.sqrt(r[1:] * r[:-1])[:, None], np.diff(np.log(r))[:, None]
    for_F, for_G = equation.diagonal(middle)
    b, a = (h * middle / equation.c * x for x in (energies - for_G, for_F - energies))
    k = equation.kappa * h + 0 * a
    rate = np.sqrt(k**2 + a * b + 0j)
    even_part, odd_part = np.cosh(rate).real, np.sinc(1j * rate / np.pi).real
    steps = [[even_part - odd_part * k, odd_part * b], [odd_part * a, even_part + odd_part * k]]
    return np.moveaxis(np.array(steps), (0, 1), (2, 3))


def _carried(steps, start):
    states = [np.broadcast_to(start, (steps.shape[1], 2))[..., None]]
    for step in steps:
        states.append(step @ states[-1])
    return np.array(states)[..., 0]


def shooting(equation, r, trials, *, from_both_ends=True):
    """The roots of F(r[-1]) among the ascending `trials`. Outward alone, a tail blows up."""

    def outward(energies):
        return _carried(_steps(equation, r, energies), (1.0, 1.0))

    signs = np.sign(outward(trials)[-1, :, 0])
    cells = np.flatnonzero(np.diff(signs))
    low, high = trials[cells], trials[cells + 1]
    for _ in range(7):
        finer = np.linspace(low, high, 17)
        ends = np.sign(outward(finer.ravel())[-1, :, 0]).reshape(finer.shape)
        last = (ends != ends[0]).argmax(axis=0)
        low, high = (finer[last + shift, range(cells.size)] for shift in (-1, 0))
    states = outward(low)
    if from_both_ends:
        inward = _carried(np.linalg.inv(_steps(equation, r, low))[::-1], (0.0, 1.0))[::-1]
        for level, energy in enumerate(low):
            turn = np.flatnonzero(equation.diagonal(r[:-5])[0] < energy)[-1]
            scale = states[turn, level, 0] / inward[turn, level, 0]
            states[turn:, level] = scale * inward[turn:, level]
    return low, r, states[..., 0], states[..., 1]
