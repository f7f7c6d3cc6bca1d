"""Jumps and kinks that a problem does not declare."""

import numpy as np

from ..settings import Problem
from .panels import Panels, log_widths

_NARROW = 1e-5  # in ln r: halving goes this far only where the potential is not smooth
_ROUNDING = 64 * float(np.finfo(float).eps)


def _pinpoint(problem: Problem, low: float, high: float) -> float:
    """Close in on the largest second difference, for as long as it stands above rounding."""
    while high - low > _ROUNDING * high:
        r = np.linspace(low, high, 33)
        values = np.array(problem.potentials(r))
        bends = np.abs(np.diff(values, 2)).max(axis=0)
        if bends.max() < _ROUNDING * (np.abs(values).max() + problem.Z / low):
            break
        low, high = r[bends.argmax()], r[bends.argmax() + 2]
    return float(low + high) / 2


def undeclared(problem: Problem, panels: Panels) -> tuple[float, ...]:
    """The radii, other than the problem's cuts, on which the halving of panels has closed in."""
    edges = panels.edges
    widths = log_widths(edges[:-1], edges[1:])
    narrow, found = np.flatnonzero(widths < _NARROW), []
    for run in np.split(narrow, np.flatnonzero(np.diff(np.log(edges[narrow])) > 10 * _NARROW) + 1):
        if run.size > 1:
            finest = run[widths[run] < 3 * widths[run].min()]
            found.append(
                _pinpoint(problem, edges[max(finest[0] - 1, 0)], edges[finest[-1] + 1 :][:2][-1])
            )
    return tuple(r for r in found if all(abs(r / cut - 1) > 1e-9 for cut in problem.cuts))
