"""The rate at which an error falls, where it has one."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

NOISE = 1e-11  # below this, rounding and the reference's own error set the slope
_AGREE = 0.05  # slopes that differ by less than this share count as one
_LEAST_SLOPES = 3


@dataclass(frozen=True)
class Trend:
    """What the errors of one level say, read from the coarsest solve to the finest."""

    rate: float | None  # p in |error| ∝ x^p, fitted to the last points that share a slope
    fitted: int  # how many points those are
    last_slope: float | None  # between the last two points above rounding, if they share a sign
    sign_changes: tuple[tuple[float, float], ...]  # pairs of neighbouring x


def trend(x: Sequence[float], errors: Sequence[float]) -> Trend:
    """`errors` are signed. A fit across a change of sign, or a bend, would mean nothing."""
    points = [(at, error) for at, error in zip(x, errors, strict=True) if abs(error) > NOISE]
    flips = [i for i, (a, b) in enumerate(pairwise(points), start=1) if a[1] * b[1] < 0]
    changes = tuple((points[i - 1][0], points[i][0]) for i in flips)
    logs = np.log(np.abs(points[flips[-1] if flips else 0 :])).reshape(-1, 2)
    if len(logs) < 2 or not np.diff(logs[:, 0]).all():
        return Trend(None, 0, None, changes)
    slopes = np.diff(logs[:, 1]) / np.diff(logs[:, 0])
    spread = _AGREE * max(abs(slopes[-1]), 1)
    shared = max(k for k in range(1, slopes.size + 1) if np.ptp(slopes[-k:]) <= spread)
    if shared < _LEAST_SLOPES:
        return Trend(None, 0, float(slopes[-1]), changes)
    rate = np.polyfit(logs[-shared - 1 :, 0], logs[-shared - 1 :, 1], 1)[0]
    return Trend(float(rate), shared + 1, float(slopes[-1]), changes)
