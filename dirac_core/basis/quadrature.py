"""Quadrature: where the basis is sampled, and with which derivative."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..numerics.quadrature import gauss_rule, jacobi_rule
from .interface import Basis, Samples

_FAINT = 1e-6  # a miss below this that outlasts a halving is the clouds' own rounding
# These bound the work on clouds whose rounding is larger still.
_MOST_HALVINGS = 12
_SPARE_ROWS = 2000


@dataclass(frozen=True)
class Quadrature:
    cells: Ints
    r: Floats  # (rows, points); each row lies in one cell
    weights: Floats
    samples: Samples


def _sample(basis: Basis, cells: Ints, edges: Floats, count: int, power: float = 0) -> Quadrature:
    r, weights = (array.reshape(len(edges), -1) for array in gauss_rule(edges, count))
    if power and edges[0, 0] == 0:
        r[0, :count], weights[0, :count] = jacobi_rule(edges[0, 1], count, power)
    return Quadrature(cells, r, weights, basis.sample(cells, r))


def _rows(basis: Basis, breaks: Sequence[float]) -> tuple[Ints, Floats]:
    """The cell of each row, and the edges of its pieces."""
    nodes = basis.nodes
    cuts = np.unique(np.clip(np.r_[nodes, basis.kinks(), breaks], nodes[0], nodes[-1]))
    at_node = np.searchsorted(cuts, nodes)
    # Pieces of one cell share their functions, so they are laid out in rows of the usual count.
    pieces = np.diff(at_node)
    per_row = int(np.median(pieces))
    rows = -(-pieces // per_row)
    cells = np.repeat(np.arange(rows.size), rows)
    start = at_node[cells] + per_row * (np.arange(cells.size) - (rows.cumsum() - rows)[cells])
    edges = cuts[np.minimum(start[:, None] + np.arange(per_row + 1), at_node[cells + 1, None])]
    return cells, edges


def gauss(basis: Basis, breaks: Sequence[float]) -> Quadrature:
    """Gauss points on pieces on which the basis is smooth, cut at the potential's `breaks` too."""
    return _sample(basis, *_rows(basis, breaks), basis.gauss_points)


def _joined(parts: Sequence[Quadrature]) -> Quadrature:
    rows = ((part.cells, part.r, part.weights, part.samples.first) for part in parts)
    cells, r, weights, first = map(np.concatenate, zip(*rows, strict=True))
    values, slopes = np.concatenate([(p.samples.values, p.samples.slopes) for p in parts], axis=2)
    return Quadrature(cells, r, weights, Samples(first, values, slopes))


def checked_gauss(
    basis: Basis, breaks: Sequence[float], count: int, tolerance: float, power: float
) -> Quadrature:
    """A Gauss rule whose pieces are halved until it gets every ∫ψ′ and ∫ψψ′ right.

    Clouds are not polynomials, and where their fit is nearly singular they have narrow spikes.
    `power` is that of r with which the integrands start at the origin, if it is no whole number.
    """
    (cells, edges), parts = _rows(basis, breaks), []
    spare_rows = cells.size + _SPARE_ROWS
    for halvings in range(_MOST_HALVINGS + 1):
        rule = _sample(basis, cells, edges, count, power)
        ends = basis.sample(cells, edges[:, [0, -1]]).values
        rises = rule.samples.slopes * rule.weights
        misses = abs(rises.sum(axis=2) - np.diff(ends)[..., 0])
        misses += abs(2 * (rises * rule.samples.values).sum(axis=2) - np.diff(ends**2)[..., 0])
        is_poor = misses.max(axis=0) > (max(tolerance, _FAINT) if halvings else tolerance)
        is_poor &= (edges[:, 0] > 0) | (not power)  # the rule at the origin is not made for these
        spare_rows -= 2 * int(is_poor.sum())
        parts.append(rule)
        if not is_poor.any() or spare_rows < 0 or halvings == _MOST_HALVINGS:
            break
        rule.weights[is_poor] = 0
        halved = np.repeat(edges[is_poor], 2, axis=1)
        halved = (halved[:, :-1] + halved[:, 1:]) / 2
        pieces = edges.shape[1] - 1
        cells = np.tile(cells[is_poor], 2)
        edges = np.vstack([halved[:, : pieces + 1], halved[:, pieces:]])
    return parts[0] if len(parts) == 1 else _joined(parts)


def scni(basis: Basis, breaks: Sequence[float]) -> Quadrature:
    """The paper's 10·n points: five sub-cells of two, with each sub-cell's mean derivative."""
    edges = np.linspace(basis.nodes[:-1], basis.nodes[1:], 6, axis=1)
    cells = np.arange(len(edges))
    plain = _sample(basis, cells, edges, 2)
    at_edges = basis.sample(cells, edges).values
    smoothed = np.repeat(np.diff(at_edges) / np.diff(edges), 2, axis=-1)
    samples = Samples(plain.samples.first, plain.samples.values, smoothed)
    return Quadrature(cells, plain.r, plain.weights, samples)


@dataclass(frozen=True)
class Integration:
    label: str
    rule: Callable[[Basis, Sequence[float]], Quadrature]


INTEGRATIONS = {
    "gauss": Integration("Gauss (ours)", gauss),
    "scni": Integration("SCNI (the paper's)", scni),
}
