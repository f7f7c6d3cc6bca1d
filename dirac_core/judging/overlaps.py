"""Computed eigenvectors as functions, measured against the true states."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Complexes, Floats, Ints
from ..forms.discretisation import Form
from ..numerics.quadrature import gauss_rule
from ..reference.true_states import TrueState
from ..settings import Method
from .misfit import equation_misfits, telling_misfits

_LEAST_POINTS = 1200  # enough for the true states, however few the cells
WALL_CELLS = 10  # a level that the far wall has trapped lies mostly in so many last cells
_VISIBLE = 1e-3  # a lobe smaller than this share of the largest is noise


@dataclass(frozen=True)
class Comparison:
    coefficients: Floats  # (unknowns, levels): real, normalised, F > 0 near the origin
    overlaps: Floats  # (levels, true states): squared
    sign_changes: Ints  # of each level's F
    misfits: Floats
    wall_shares: Floats  # of each norm, in the last WALL_CELLS cells
    of_equations: Floats | None = None  # (2, levels): the misfits of both, where they differ

    @property
    def worse_misfits(self) -> Floats:
        return self.misfits if self.of_equations is None else self.of_equations.max(axis=0)


def real_vectors(values: Complexes, vectors: Complexes) -> Floats:
    """A conjugate pair becomes the two perpendicular real vectors that span its plane."""
    turned = vectors * np.exp(-0.5j * np.angle((vectors * vectors).sum(axis=0)))
    return np.where(values.imag > 0, turned.imag, turned.real)


def _lobe_signs(F: Floats) -> Floats:
    return np.sign(F[np.abs(F) >= _VISIBLE * np.abs(F).max()])


def signs_and_changes(F: Floats, products: Floats) -> tuple[Floats, Ints]:
    """The sign with which each F starts, and how often that changes.

    `products` (levels, true states) are the signed overlaps.
    """
    lobes = [_lobe_signs(column) for column in F.T]
    signs = np.array([lobe[0] or 1.0 for lobe in lobes])
    # A faint zigzag can ride on a true state near the origin; there, follow the true state's sign.
    closest = np.take_along_axis(products, np.abs(products).argmax(axis=1)[:, None], 1)[:, 0]
    changes = np.array([np.count_nonzero(np.diff(lobe)) for lobe in lobes], dtype=np.intp)
    return np.where(closest**2 > 0.5, np.sign(closest), signs), changes


def wall_shares(density: Floats, weights: Floats, points_per_cell: int) -> Floats:
    """Of each norm, in the last WALL_CELLS cells."""
    at_wall = WALL_CELLS * points_per_cell
    if weights.size < 4 * at_wall:  # on few nodes, any state lies in the last cells
        return np.zeros(density.shape[1])
    return np.asarray(weights[-at_wall:] @ density[-at_wall:] / (weights @ density))


def compare(
    form: Form, values: Complexes, vectors: Complexes, truth: Sequence[TrueState], method: Method
) -> Comparison:
    expansion = form.expansion
    nodes = expansion.basis.nodes
    # Wide clouds bend within a cell, as do extrinsic ones, and two points would miss it.
    least = (4 if method.dilation > method.order + 2 else 2) * (1 + method.extrinsic)
    count = max(least, math.ceil(_LEAST_POINTS / (nodes.size - 1)))
    r, weights = (array.ravel() for array in gauss_rule(nodes, count))
    coefficients = real_vectors(values, vectors)
    coefficients /= np.sqrt(form.squared_norms(coefficients))
    states = expansion.states(coefficients, r)
    F, G = states.F, states.G
    of_equations = equation_misfits(form.problem, values.real, states, r, weights)
    true_F, true_G = np.array([state.outline(r) for state in truth]).swapaxes(0, 1) * weights
    products = (true_F @ F + true_G @ G).T
    signs, changes = signs_and_changes(F, products)
    return Comparison(
        coefficients * signs,
        np.minimum(products**2, 1),
        changes,
        telling_misfits(of_equations, method),
        wall_shares(F**2 + G**2, weights, count),
        of_equations,
    )
