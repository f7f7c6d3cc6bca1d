"""Cut the radius into panels on which the potential is a polynomial in ln r, to rounding.

Halving closes in on a jump or a kink that the problem does not declare, but leaves dozens of panels
around it. So each is located to the last digits, and the panels are made again with one edge there.

Far from a level most potentials need none of that. One quick survey shows it, and serves every κ.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...arrays import ROUNDING, Floats, read_only
from ...numerics.chebyshev import (
    chebyshev_radii,
    halve_until_resolved,
    last_terms,
    log_middles,
    polynomials,
    to_series,
)
from ...numerics.quadrature import NARROWEST, log_distance, log_widths, subdivide
from ...settings.problem import Problem, cached_for_any_kappa
from .scan import energy_scale, log_range, scan

WIDEST = 3.5  # in ln r: on such a panel a polynomial still follows r or 1/r to rounding
_DEGREE = 18  # its last three terms are those beyond the degree 15 of an element's 16 points
_TOLERANCE = 2e-14  # relative: about the rounding of a series of that degree
_INSIDE = 2e-15  # the end samples keep this far from an edge, where a jump may be
_SHARP = 1e-5  # in ln r: halving goes this far only at a break that costs the clouds accuracy
_FEW_PANELS = 8  # if halving adds no more, there is nothing to save
_SURVEYED = 0.3  # in ln r: the survey halves no narrower panel, so it takes only a few rounds
_MOST_SURVEYED = 150  # halvings, after which the rest is left to `resolve`
_SAMPLES = np.linspace(0, 1, 33)
_ORDER = 4  # of the differences, which also show a jump in the second or third derivative


@dataclass(frozen=True)
class Panels:
    edges: Floats
    roughness: Floats  # hartree: how far the potential is from a polynomial; 0 if by rounding only
    noise: Floats  # hartree: what cancellation in a user's function leaves open
    breaks: tuple[float, ...] = ()  # the sharp jumps and kinks that were found


def chebyshev_series(problem: Problem, left: Floats, right: Floats) -> Floats:
    """Of V + S and V − S in ln r on each panel: (2, panels, terms)."""
    r = chebyshev_radii(left, right, _DEGREE, _INSIDE)
    return np.array(problem.potentials(r)) @ to_series(_DEGREE)


def _misses_of_scan(problem: Problem, left: Floats, right: Floats, series: Floats) -> Floats:
    """How far each series is from the fine scan: a narrow feature can lie between its points."""
    fine = scan(problem)
    starts = fine.r.searchsorted(left * (1 + 4 * _INSIDE))
    counts = np.maximum(fine.r.searchsorted(right * (1 - 4 * _INSIDE)) - starts, 0)
    owner = np.arange(left.size).repeat(counts)
    held = np.arange(owner.size) + (starts - counts.cumsum() + counts)[owner]
    x = 2 * log_distance(left[owner], fine.r[held]) / log_distance(left, right)[owner] - 1
    terms, misses = polynomials(x, _DEGREE + 1), np.zeros(left.size)
    for row in range(2 if problem.has_own_scalar else 1):
        fitted = np.einsum("kr,kr->r", terms, series[row].T.repeat(counts, axis=1))
        np.maximum.at(misses, owner, np.abs(fitted - fine.values[row][held]))
    return misses


def _misses(problem: Problem, left: Floats, right: Floats) -> Floats:
    """How far a polynomial misses the potentials on each panel, and the energy scale there."""
    series = chebyshev_series(problem, left, right)
    misses = last_terms(series).max(axis=0)
    scales = np.abs(series).sum(axis=2).max(axis=0) + energy_scale(problem, left)
    if problem.functions:
        # What the function's own rounding leaves open, no halving will remove.
        scales += problem.terms.rounding_error(left) / _TOLERANCE
        smooth = np.flatnonzero(misses * log_distance(left, right) <= _TOLERANCE * scales)
        unseen = _misses_of_scan(problem, left[smooth], right[smooth], series[:, smooth])
        # An error at one point is about ten times the last terms of a series.
        misses[smooth] = np.maximum(misses[smooth], unseen / 10)
    return np.array([misses, scales])


def _middles(problem: Problem, left: Floats, right: Floats) -> Floats:
    """Where to halve. A table is smooth between its rows, so a row near the middle is taken."""
    middles = log_middles(left, right)
    for table in problem.tables:
        above = np.clip(np.searchsorted(table.r, middles), 1, table.r.size - 1)
        rows = table.r[above - (middles - table.r[above - 1] < table.r[above] - middles)]
        middles = np.where((rows > left) & (rows < right), rows, middles)
    return middles


def _excess(widths: Floats, measured: Floats, narrowest: float = NARROWEST) -> Floats:
    """The relative error that each panel could bring to a level, over the tolerance."""
    misses, scales = measured
    return np.where(widths > narrowest, misses / scales * np.minimum(widths, 1) / _TOLERANCE, 0)


def _halve_until_smooth(problem: Problem, edges: Floats, most: int) -> Panels:
    measure, middles = partial(_misses, problem), partial(_middles, problem)
    edges, measured = halve_until_resolved(edges, measure, _excess, most, middles)
    misses, scales = measured
    is_rough = (_excess(log_widths(edges), measured) > 1) | (misses > 1e3 * _TOLERANCE * scales)
    noise = problem.terms.rounding_error(np.sqrt(edges[:-1] * edges[1:]))
    return Panels(edges, np.where(is_rough, misses, 0.0), noise)


def _pinpoint(problem: Problem, low: Floats, high: Floats) -> Floats:
    """In each interval, close in on the largest difference for as long as it exceeds rounding.
    NaN where there is none to begin with."""
    found, active = np.full(low.size, np.nan), np.arange(low.size)
    low, high = low.copy(), high.copy()
    while active.size:
        r = low[active, None] + (high - low)[active, None] * _SAMPLES
        values = np.array(problem.potentials(r))
        bends = np.abs(np.diff(values, _ORDER)).max(axis=0)
        scales = np.abs(values).max(axis=(0, 2)) + problem.nuclear_charge / r[:, 0]
        rows = np.flatnonzero(bends.max(axis=1) > 2**_ORDER * 4 * ROUNDING * scales)
        active, first = active[rows], bends[rows].argmax(axis=1)
        low[active], high[active] = r[rows, first], r[rows, first + _ORDER]
        found[active] = (low[active] + high[active]) / 2
        active = active[high[active] - low[active] > 4 * ROUNDING * high[active]]
    return found


def _locate(problem: Problem, start: Floats, panels: Panels) -> tuple[Floats, Floats]:
    """The breaks that halving from the edges `start` has led to, and the sharp ones among them."""
    edges = panels.edges
    widths = log_widths(edges)
    at_start = log_widths(start)[np.searchsorted(start, edges[1:]) - 1]
    beside = np.pad(widths, 1, mode="edge")
    is_narrowest = (widths < 1.5 * np.minimum(beside[:-2], beside[2:])) & (widths < at_start / 3)
    places = np.flatnonzero(is_narrowest | ((panels.roughness > 0) & (widths > _SHARP)))
    # A break can lie just beyond the panel that was halved last.
    margin = np.exp(widths[places] / 4)
    found = _pinpoint(problem, edges[places] / margin, edges[places + 1] * margin)
    is_inside = (found > edges[0]) & (found < edges[-1])
    return found[is_inside], found[is_inside & (widths[places] < _SHARP)]


def _apart(radii: Floats, known: Floats) -> Floats:
    """Those, each once, that are not among the ascending `known` to within rounding."""
    radii = np.sort(radii)
    radii = radii[np.diff(radii, prepend=0) > 1e-9 * radii]
    below, above = (np.searchsorted(known, radii * (1 + side * 1e-13)) for side in (-1, 1))
    return radii[below == above]


def _unresolved(panels: Panels) -> float:
    return float(panels.roughness @ log_widths(panels.edges))


def _known_cuts(problem: Problem) -> list[float]:
    """The problem's own, and where a function gives way to its continuation."""
    terms = problem.terms
    cubics = (term.inner.radius for term in terms.terms if term.inner is not None)
    return [*problem.cuts, *cubics, *(gap.edge for gap in terms.unusable)]


def _with_known_cuts(problem: Problem, edges: Floats) -> Floats:
    cuts = [cut for cut in _known_cuts(problem) if edges[0] < cut < edges[-1]]
    return np.union1d(edges, cuts) if cuts else edges


def resolve(problem: Problem, edges: Floats, most: int) -> Panels:
    """Add the problem's cuts to `edges`, and up to `most` more, until each panel is smooth."""
    if problem.has_exact_levels:
        return Panels(edges, np.zeros(edges.size - 1), np.zeros(edges.size - 1))
    edges = _with_known_cuts(problem, edges)
    panels = _halve_until_smooth(problem, edges, most)
    if panels.edges.size <= edges.size + _FEW_PANELS:
        return panels
    found, sharp = _locate(problem, edges, panels)
    if 0 < (found := _apart(found, edges)).size < most:
        again = _halve_until_smooth(problem, np.union1d(edges, found), most - found.size)
        is_leaner = again.edges.size < 0.9 * panels.edges.size
        # Otherwise it was noise, or a narrow feature that is smooth.
        if is_leaner or _unresolved(again) < _unresolved(panels) / 2:
            panels = again
    return replace(panels, breaks=tuple(_apart(sharp, np.empty(0)).tolist()))


@cached_for_any_kappa
def _survey(problem: Problem) -> tuple[Floats, Floats]:
    """Wide panels over the whole range of r, and the excess of each that is left unresolved."""
    ends = np.exp(log_range(problem)) * (0.4, 1)  # tracing starts inside that range
    edges = _with_known_cuts(problem, subdivide(ends, log_widths(ends) / WIDEST))
    measure, middles = partial(_misses, problem), partial(_middles, problem)
    excess = partial(_excess, narrowest=_SURVEYED)
    edges, measured = halve_until_resolved(edges, measure, excess, _MOST_SURVEYED, middles)
    return read_only(edges), read_only(_excess(log_widths(edges), measured))


def smooth_edges(problem: Problem, start: float, end: float, width: float, most: int) -> Floats:
    """Panels up to this width in ln r. Where the potential is plain, all κ share one look at it."""
    edges = np.array([start, end])
    if not problem.has_exact_levels:
        surveyed, excess = _survey(problem)
        first, after = surveyed.searchsorted(start, "right"), surveyed.searchsorted(end)
        if first == 0 or after == surveyed.size or excess[first - 1 : after].max() > 1:
            return resolve(problem, subdivide(edges, log_widths(edges) / width), most).edges
        edges = np.concatenate([[start], surveyed[first:after], [end]])
    return subdivide(edges, log_widths(edges) / width)


def undeclared(problem: Problem, panels: Panels) -> tuple[float, ...]:
    """The sharp breaks that were found, other than the problem's cuts."""
    known = _known_cuts(problem)
    return tuple(r for r in panels.breaks if all(abs(r / cut - 1) > 1e-9 for cut in known))
