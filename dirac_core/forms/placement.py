"""Where the nodes go: on every declared jump or kink, and densely where the potential asks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..basis.nodes import NODE_MAPS, SQRT_WEIGHT, NodeMap
from ..settings import Method, Problem

_SURVEY_CELLS = 4000  # on which the potential is sampled, whatever n is
_PER_RADIAN = SQRT_WEIGHT / np.sqrt(8)  # what log-sqrt nodes spend on a Coulomb level's phase
_CLOSEST = 1e-9  # relative: radii nearer than this are one
_MOST_PHASE = 30.0  # radians across a box: about those of its tenth level


def _box(method: Method) -> tuple[float, float, float]:
    assert method.eps is not None
    assert method.r_max is not None
    return method.eps, method.r_min, method.r_max


class _SheerWall(NamedTuple):
    """A declared jump of V + S to far above the levels beside it."""

    radius: float
    rim: float  # hartree: above those levels, and far below the top
    skin: float  # bohr: behind the wall a level falls by a factor e within this depth


def _sheer_walls(problem: Problem, r_max: float) -> Iterator[_SheerWall]:
    for cut in (r for r in problem.cuts if r < r_max):
        upper, lower = problem.potentials(cut * np.array([1 - _CLOSEST, 1 + _CLOSEST]))
        momentum = _MOST_PHASE / cut
        rim = max(upper.min(), 0) + momentum * min(momentum / (2 * problem.mass), problem.c)
        if (top := upper.max()) > rim:
            decay = np.sqrt(top * abs(2 * problem.rest_energy - lower[upper.argmax()])) / problem.c
            yield _SheerWall(cut, rim, max(1 / max(decay, 1 / cut), _CLOSEST * cut))


def local_depth(problem: Problem, r: Floats, r_max: float) -> Floats:
    """How far the potential that F feels lies below its rim: 0, or a confining well's wall."""
    upper = problem.potentials(np.r_[r, r_max])[0]
    rim = min([max(upper[-1], 0.0), *(wall.rim for wall in _sheer_walls(problem, r_max))])
    return np.asarray(np.maximum(rim - upper[:-1], 0))


def _least_cells(method: Method) -> int:
    """Between two walls, enough for a one-sided fit."""
    return method.order + 3


def breaks_in_box(problem: Problem, method: Method) -> Floats:
    """The declared jumps and kinks. A nucleus's surface is smooth enough to need no node."""
    _, r_min, r_max = _box(method)
    cuts = np.array([r for r in problem.cuts if r != problem.surface or r in problem.breakpoints])
    cuts = cuts[(cuts > r_min * (1 + _CLOSEST)) & (cuts < r_max * (1 - _CLOSEST))]
    return cuts[np.diff(cuts, prepend=0) > _CLOSEST * cuts]


def cells_for_breaks(problem: Problem, method: Method) -> int:
    """The least n at which every break gets a node: they may claim half of the cells."""
    return 2 * _least_cells(method) * (breaks_in_box(problem, method).size + 1)


def _walls(problem: Problem, method: Method) -> Floats:
    fits = method.n >= cells_for_breaks(problem, method)
    return breaks_in_box(problem, method) if fits else np.zeros(0)


def wall_nodes(nodes: Floats, problem: Problem, method: Method) -> Ints:
    """The numbers of the nodes at which the basis must be able to bend."""
    return np.searchsorted(nodes, _walls(problem, method))


def _adapted(plain: NodeMap, problem: Problem, method: Method) -> NodeMap:
    """`plain`, with cells no wider than the local wavelength and the potential's own bends ask."""
    (eps, r_min, r_max), length = _box(method), problem.bohr_radius
    edges = plain.place(_SURVEY_CELLS, eps, r_min, r_max, length)
    walls = list(_sheer_walls(problem, r_max))
    for radius, _, skin in walls:
        beside = radius + np.outer([-1, 1], np.r_[0, np.geomspace(skin / 4, radius / 10, 100)])
        edges = np.union1d(edges, beside[(beside > r_min) & (beside < r_max)])
    r, even = (edges[:-1] + edges[1:]) / 2, plain.forward((edges + eps) / length)
    slope = np.gradient(problem.potentials(r)[0], r)
    bend = np.abs(np.gradient(slope, r))
    for place in np.searchsorted(r, breaks_in_box(problem, method)):  # those get a node instead
        bend[max(place - 3, 0) : place + 3] = 0
    wavenumber = np.sqrt(2 * problem.mass * local_depth(problem, r, r_max))
    wanted = np.maximum(_PER_RADIAN * wavenumber, (problem.mass * bend) ** 0.25)
    for radius, _, skin in walls:
        # At twice this growth, the last clouds of the box would reach back to the wall.
        wanted = np.maximum(wanted, 2 / (2 * skin + np.abs(r - radius)))
    density = np.maximum(np.diff(even) / np.diff(edges), wanted)
    # A state decays away from its well, so the cells widen only as fast as they do from the origin.
    width = np.minimum.accumulate(1 / density - r) + r
    width = np.minimum.accumulate((width + r)[::-1])[::-1] - r
    marks = np.r_[0, np.cumsum(np.diff(edges) / width)]
    return NodeMap(
        plain.label,
        lambda at: np.interp(plain.forward(at), even, marks),
        lambda mark: plain.inverse(np.interp(mark, marks, even)),
    )


def _node_map(problem: Problem, method: Method) -> NodeMap:
    plain = NODE_MAPS[method.nodes]
    adapts = plain.follows_potential and not problem.is_bare
    return _adapted(plain, problem, method) if adapts else plain


def stretched_length(problem: Problem, method: Method) -> float:
    """The length of the box in the coordinate in which the nodes are even. `n` plays no part."""
    eps, *ends = _box(method)
    low, high = _node_map(problem, method).forward((np.array(ends) + eps) / problem.bohr_radius)
    return float(high - low)


def place_nodes(problem: Problem, method: Method) -> Floats:
    """The n + 1 nodes of a completed method: the paper's eq. (51) if they are exponential."""
    walls = _walls(problem, method).tolist()
    return _node_map(problem, method).place(
        method.n, *_box(method), problem.bohr_radius, walls, _least_cells(method)
    )
