"""The tridiagonal form that is left on the edges once each element's interior is eliminated."""

import numpy as np

from ..arrays import Floats, Ints

_WALL = 1e120  # so stiff that F = 0 at the last edge


def twisted_solution(
    springs: Floats, lefts: Floats, rights: Floats, origin: Floats
) -> tuple[Floats, Ints, Ints, Ints]:
    """Eliminate from both ends of Σ spring·(F₁ − F₀)² + left·F₀² + right·F₁², for each row.

    In this form a very narrow element, whose spring is huge, costs no digits. The two sides meet at
    the twist, where the last pivot is least and so F is largest. Gives F at the edges, the twist,
    the count of negative pivots but the last, and whether that one is negative.
    """
    count, elements = springs.shape
    spring, entry, exit_ = (
        np.concatenate([outward, inward[:, ::-1]]).T.copy()
        for outward, inward in ((springs, springs), (lefts, rights), (rights, lefts))
    )
    loads, pivots = np.empty((elements + 1, 2 * count)), np.empty((elements, 2 * count))
    loads[0, :count], loads[0, count:] = origin, _WALL
    with np.errstate(all="ignore"):
        for i in range(elements):
            load = loads[i] + entry[i]
            pivots[i] = pivot = load + spring[i]
            loads[i + 1] = exit_[i] + spring[i] * load / pivot
        ratios = spring / pivots
    last = loads[:, :count] + loads[::-1, count:]
    twist = np.nan_to_num(np.abs(last), nan=np.inf).argmin(axis=0)
    is_inside = np.arange(elements)[:, None] < twist
    F = np.ones((elements + 1, count))
    F[:-1] = np.where(is_inside, ratios[:, :count], 1)[::-1].cumprod(axis=0)[::-1]
    F[1:] *= np.where(is_inside, 1, ratios[::-1, count:]).cumprod(axis=0)
    F[np.abs(F) < 1e-100] = 0  # its square would be subnormal, and slow
    negative = np.where(is_inside, pivots[:, :count], pivots[::-1, count:]) < 0
    return F.T, twist, negative.sum(axis=0), (last[twist, np.arange(count)] < 0).astype(np.intp)
