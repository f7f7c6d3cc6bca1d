"""Quadrature: where the basis is sampled, and with which derivative."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..numerics.quadrature import gauss_rule
from .interface import Basis, Samples


@dataclass(frozen=True)
class Quadrature:
    cells: Ints
    r: Floats  # (rows, points); each row lies in one cell
    weights: Floats
    samples: Samples


def _sample(basis: Basis, cells: Ints, edges: Floats, count: int) -> Quadrature:
    r, weights = (array.reshape(len(edges), -1) for array in gauss_rule(edges, count))
    return Quadrature(cells, r, weights, basis.sample(cells, r))


def gauss(basis: Basis, breaks: Sequence[float]) -> Quadrature:
    """Gauss points on pieces on which the basis is smooth, cut at the potential's `breaks` too."""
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
    return _sample(basis, cells, edges, basis.gauss_points)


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
