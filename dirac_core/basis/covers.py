"""How far each cloud reaches, and so which functions are alive in each cell."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..errors import SettingsError

_RIM_MARGIN = 0.1  # in cells: how far a widened cloud reaches past the cell it must cover
_WALL_MARGIN = 1.0  # more where full accuracy is wanted right up to the edge
_MOST_OVERLAPPING = 128  # this and the next keep the cells' matrices within 160 MB each
_MOST_LOCAL_ENTRIES = 2e7


class Cover(NamedTuple):
    radii: Floats  # ρ of each node
    is_hat: NDArray[np.bool_]
    is_widened: NDArray[np.bool_]  # beyond ν·h, to cover a cell with clouds on one side only
    rims: Floats  # (2, nodes): where each cloud ends, at its radius or at a wall


def cover(nodes: Floats, nu: float, order: int, hats: int, walls: Sequence[int]) -> Cover:
    index, widths = np.arange(nodes.size), np.diff(nodes)
    is_hat = (index < hats) | (index >= nodes.size - hats)
    is_hat[list(walls)] = True
    spacing = np.maximum(np.r_[0, widths], np.r_[widths, 0])
    usual = np.where(is_hat, spacing, nu * spacing)
    radii, bounds = usual.copy(), np.full((2, nodes.size), [[-np.inf], [np.inf]])
    # A transition cell has clouds on one side only. Widen the nearest order + 1 to cover it, or
    # its moment matrix is singular.
    for low, high in pairwise([max(hats - 1, 0), *walls, nodes.size - max(hats, 1)]):
        clouds = index[low : high + 1][~is_hat[low : high + 1]]
        for side, near, end in ((0, clouds[: order + 1], low), (1, clouds[-order - 1 :], high)):
            margin = _WALL_MARGIN if end in walls else _RIM_MARGIN
            needed = np.abs(nodes[near] - nodes[end]) + margin * spacing[near]
            radii[near] = np.maximum(radii[near], needed)
            if end in walls:
                bounds[side, clouds] = nodes[end]
    rims = np.where(is_hat, nodes, np.clip([nodes - radii, nodes + radii], *bounds))
    return Cover(radii, is_hat, radii > usual, rims)


def alive_in_cells(nodes: Floats, rims: Floats, nu: float) -> tuple[Ints, int]:
    """The first function alive in each cell, and the most alive in any."""
    cells = np.arange(nodes.size - 1)
    right_rims = np.maximum.accumulate(rims[1])
    left_rims = np.minimum.accumulate(rims[0, ::-1])[::-1]
    first = np.minimum(np.searchsorted(right_rims, nodes[:-1], side="right"), cells)
    last = np.maximum(np.searchsorted(left_rims, nodes[1:]) - 1, cells + 1)
    width = int((last - first).max()) + 1
    if width > _MOST_OVERLAPPING or cells.size * width**2 > _MOST_LOCAL_ENTRIES:
        raise SettingsError(
            f"nu = {nu:g} with n = {cells.size}: up to {width} clouds overlap, which is too many "
            "to hold in memory. Lower nu, or raise n or eps so that the cells grow more slowly."
        )
    return np.minimum(first, nodes.size - width), width
