"""Second-order sums by finite elements: a check that imports nothing from the product.

The product integrates the two radial equations. Here G is eliminated, and the state and its
response both make a quadratic form in F stationary, on polynomials in ln r.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import solve_banded

DEGREE = 14
X, W = legendre.leggauss(DEGREE + 8)
# Two hats, and between them the integrals of Legendre's polynomials, which vanish at both ends.
_SERIES = np.zeros((DEGREE + 1, DEGREE + 1))
_SERIES[:, 1:-1] = legendre.legint(np.eye(DEGREE)[:, 1:], lbnd=-1)
_SERIES[:2, 0], _SERIES[:2, -1] = (0.5, -0.5), (0.5, 0.5)
SHAPES, SLOPES = (legendre.legval(X, each).T for each in (_SERIES, legendre.legder(_SERIES)))
RUNNING = legendre.legval(
    X, legendre.legint(np.linalg.inv(legendre.legvander(X, X.size - 1)), lbnd=-1)
)


@dataclass(frozen=True)
class Field:
    V: object  # functions of r
    S: object
    c: float
    mass: float
    size: float  # bohr: about that of the lowest state
    cuts: tuple = ()  # jumps and kinks

    def gaps(self, energy, r):
        """V + S − E, and 2mc² + E − V + S."""
        V, S = self.V(r), self.S(r)
        return V + S - energy, 2 * self.mass * self.c**2 + energy - (V - S)


def mesh(field, energy, kappas, cuts):
    """Edges in ln r, from where the lowest |κ| has died away to 70 e-folds into the tail."""
    low, high = min(map(abs, kappas)), max(map(abs, kappas))
    t, step = np.linspace(-90 / low - 3, 14, 8000, retstep=True)
    r = field.size * np.exp(t)
    upper, lower = field.gaps(energy, r)
    squared = upper * lower * (r / field.c) ** 2
    last_turn = np.flatnonzero(upper < 0)[-1]
    folds = np.cumsum(np.sqrt(np.abs(squared)) * (t > t[last_turn])) * step
    kept = folds < 70
    density = np.sqrt(np.abs(squared) + high**2) / 3 + np.where(t > -9, 3, 0.2)
    count = density[kept].cumsum() * step
    edges = np.interp(np.linspace(count[0], count[-1], int(count[-1]) + 2), count, np.log(r[kept]))
    cuts = np.log([cut for cut in (*field.cuts, *cuts) if cut < r[kept][-1]])
    # An edge next to a cut would leave a sliver, and with it rounding.
    is_clear = np.abs(edges[:, None] - cuts).min(axis=1, initial=1) > 0.2 * np.gradient(edges)
    return np.union1d(edges[is_clear], cuts)


class Elements:
    def __init__(self, field, kappa, edges):
        half = np.diff(edges)[:, None] / 2
        self.field, self.r = field, np.exp(edges[:-1, None] + half * (X + 1))
        self.kappa, self.half = kappa, half
        self.weights = half * W * self.r
        self.lowered = field.c * (SLOPES / half[..., None] + kappa * SHAPES) / self.r[..., None]
        self.places = DEGREE * np.arange(half.size)[:, None] + np.arange(DEGREE + 1)

    def dot(self, a, b):
        return float((a * b * self.weights).sum())

    def response(self, energy, source):
        """(F, G) with (H − energy)·(F, G) = source, and F = 0 at both ends."""
        upper, lower = self.field.gaps(energy, self.r)
        weighted = self.lowered * (self.weights / lower)[..., None]
        blocks = weighted.swapaxes(1, 2) @ self.lowered
        blocks += (SHAPES.T * (self.weights * upper)[:, None]) @ SHAPES
        loads = (self.weights * source[0]) @ SHAPES + np.einsum("eq,eqi->ei", source[1], weighted)
        rows, columns = self.places[:, :, None], self.places[:, None]
        scale = (
            np.bincount(self.places.ravel(), np.abs(np.einsum("eii->ei", blocks)).ravel()) ** -0.5
        )
        band = np.zeros((2 * DEGREE + 1, scale.size))
        np.add.at(band, (DEGREE + rows - columns, columns), blocks * scale[rows] * scale[columns])
        load, f = scale * np.bincount(self.places.ravel(), loads.ravel()), np.zeros(scale.size)
        f[1:-1] = solve_banded((DEGREE, DEGREE), band[:, 1:-1], load[1:-1])
        f = (f * scale)[self.places]
        return np.array(
            [f @ SHAPES.T, (np.einsum("eqi,ei->eq", self.lowered, f) - source[1]) / lower]
        )

    def level_near(self, guess):
        """Its energy and its state, by inverse iteration."""
        energy, state = guess, np.array([np.cos(np.log(self.r)), 0 * self.r])
        for step in range(8):
            shift = (energy if step > 2 else guess) * (1 + 1e-9)
            x = self.response(shift, state)
            energy, state = shift + self.dot(state, x) / self.dot(x, x), x / self.dot(x, x) ** 0.5
        if -4 < self.kappa < 0:  # F′ + κF/r cancels near the origin, so G is integrated there
            power = self.r**-self.kappa
            slope = power * self.r * self.field.gaps(energy, self.r)[0] * state[0] * self.half
            G = (np.r_[0, (slope @ W).cumsum()[:-1]][:, None] + slope @ RUNNING) / power
            state[1] = np.where(self.r < 0.1 * self.field.size, G / self.field.c, state[1])
        return energy, state


def second_order(field, kappa, guess, other_kappa, factor, operator, leaves_out, cuts=()):
    """The sum for the level of `kappa` next to `guess`; and how far rounding may have moved it."""
    edges = mesh(field, guess, (kappa, other_kappa), cuts)
    own, other = Elements(field, kappa, edges), Elements(field, other_kappa, edges)
    energy, state = own.level_near(guess)
    source = np.zeros(state.shape)
    for sign, left, right in zip(("+" + operator)[::3], operator[::3], operator[1::3], strict=True):
        source["FG".index(left)] += int(f"{sign}1") * factor(own.r) * state["FG".index(right)]
    energies, floor = [energy], 1e-20 * own.dot(source, source) / abs(energy)
    if leaves_out:
        pole = other.level_near(energy)[1]
        source -= own.dot(pole, source) * pole
        energies = [energy * (1 - 1e-10), energy * (1 + 1e-10)]
    x = np.mean([other.response(each, source) for each in energies], axis=0)
    kinetic = own.dot(state, np.abs(field.V(own.r) + field.S(own.r)) * state) + abs(energy)
    rounding = 1e-10 * own.dot(abs(source), abs(x)) + 1e-12 * kinetic * own.dot(x, x)
    return own.dot(source, x), rounding + floor
