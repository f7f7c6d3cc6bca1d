"""F and G of one computed level, over the true ones."""

from dataclasses import dataclass, replace

import numpy as np

from dirac_core import Result
from dirac_core.arrays import Floats, Ints
from dirac_core.names import state_name
from dirac_core.studies.schemes import scheme_name

from ..chart import Axis, Chart, Dots, Line
from ..model.palette import EXACT, SERIES, VERDICT_SIGNS, scheme_colour
from ..model.quantities import BOHR, PER_ROOT_BOHR, with_unit

CLOSE_CELLS = 14
_CLOSE_POINTS = 12  # in each of those cells
_VISIBLE = 0.004
_MOST_SWINGS = 30  # beyond the true state's that a small plot can still show
OUTLINE_CELLS = 4  # as long as the waves that spurious states are made of
_NARROWEST = 0.06  # the share of the axis in which so many cells can still be told apart
_G_HEIGHT = 0.6  # of a magnified G, as a share of F's
_SMALL_COLOUR = SERIES[6]
_LEAST_SWING = 0.02  # of the peak
_TRUE_POINTS = 700


@dataclass(frozen=True)
class StatePair:
    """A computed state and a true one at the same radii, as F and G of shape (2, radii)."""

    r: Floats
    computed: Floats
    true: Floats
    kappa: int
    true_index: int
    colour: str

    @property
    def true_name(self) -> str:
        return f"true {state_name(self.kappa, self.true_index)}"

    def part(self, radii: slice) -> "StatePair":
        return replace(
            self, r=self.r[radii], computed=self.computed[:, radii], true=self.true[:, radii]
        )

    def densest(self) -> tuple[int, int]:
        """The component that holds most of the computed state, and where it holds most."""
        weights = self.computed**2 * np.gradient(self.r)
        component = int(weights.sum(axis=1).argmax())
        return component, int(weights[component].argmax())


def _between_nodes(nodes: Floats, per_cell: int) -> Floats:
    positions = np.linspace(0, nodes.size - 1, per_cell * (nodes.size - 1) + 1)
    return np.interp(positions, np.arange(nodes.size), nodes)


def _true_partner(result: Result, i: int) -> int:
    """The true level that this one stands for, or else the nearest in energy."""
    index = result.judgements[i].true_index
    distances = [abs(state.energy - result.energies[i]) for state in result.truth]
    return int(np.argmin(distances)) if index is None else index


def turning_points(y: Floats) -> Ints:
    """Where a curve turns into a swing that can be seen. One that rides on a smooth state need not
    cross zero."""
    steps = np.diff(y)
    turns = 1 + np.flatnonzero(steps[1:] * steps[:-1] < 0)
    return turns[:-1][np.abs(np.diff(y[turns])) > _LEAST_SWING * np.abs(y).max()]


def _magnification(large: Floats, small: Floats) -> int:
    """The largest of 1, 2, 5, 10, … that leaves G clearly under F."""
    room = _G_HEIGHT * np.abs(large).max() / (np.abs(small).max() or np.inf)
    steps = (step * 10**power for power in range(12) for step in (1, 2, 5))
    return max((step for step in steps if step <= room), default=1)


def _outline(r: Floats, y: Floats, block: int, colour: str, label: str) -> list[Line]:
    """The curve while its swings can be told apart, then lines through the highest and the lowest
    point of each `block` of points."""
    starts = np.arange(0, r.size - block + 1, block)
    blocks = y[: starts.size * block].reshape(-1, block)
    widths = np.log(r[starts + block - 1] / r[starts]) / np.log(r[-1] / r[0])
    crowded = int(np.argmax(widths < _NARROWEST))  # the first such block
    apart = slice(starts[crowded] + block)
    extremes = (
        (starts + blocks.argmax(axis=1))[crowded:],
        (starts + blocks.argmin(axis=1))[crowded:],
    )
    return [
        Line(r[apart], y[apart], colour, width=1),
        *(Line(r[at], y[at], colour, label, width=1.8) for at in extremes),
    ]


def whole_chart(pair: StatePair, block: int, title: str, caption: str) -> Chart:
    """F and G wherever either state is visible. `block` points make one step of an outline."""
    # Each state by its own peak: one that is trapped at the wall is wide and low, and may be all G.
    sizes = np.array([np.hypot(*pair.computed), np.hypot(*pair.true)])
    seen = np.flatnonzero((sizes > _VISIBLE * sizes.max(axis=1, keepdims=True)).any(axis=0))
    pair = pair.part(slice(max(seen[0] - 1, 0), seen[-1] + 2))
    r, (F, G), (true_F, true_G) = pair.r, pair.computed, pair.true
    boost = min(_magnification(F, G), _magnification(true_F, true_G))
    small = "G" if boost == 1 else f"G × {boost}"
    curves = (F, pair.colour, "F"), (boost * G, _SMALL_COLOUR, small)
    smooth = slice(None, None, 1 + r.size // _TRUE_POINTS)  # a true state has no zigzag to resolve
    surplus_swings = max(turning_points(F).size, turning_points(G).size) - pair.true_index
    if surplus_swings > _MOST_SWINGS and r.size > block:
        # Drawn in full, so many swings would merge into a block of colour.
        marks = [Line(r, y, colour, width=0.5, alpha=0.2) for y, colour, _ in curves]
        for y, colour, name in curves:
            marks += _outline(r, y, block, colour, f"{name}, outline")
        marks.append(Line(r[smooth], true_F[smooth], EXACT, f"{pair.true_name}: F", "dashed"))
    else:
        width = 1.2 if surplus_swings > _MOST_SWINGS / 3 else 2.5
        marks = [
            *(Line(r, y, colour, name, width=width) for y, colour, name in curves),
            Line(r[smooth], true_F[smooth], EXACT, f"{pair.true_name}: F, {small}", "dashed"),
            Line(r[smooth], boost * true_G[smooth], EXACT, dash="dashed", width=1.2),
        ]
    axes = Axis(with_unit("r", BOHR), "log"), Axis(with_unit("F, G", PER_ROOT_BOHR))
    return Chart(title, *axes, marks, caption)


def close_chart(pair: StatePair, component: int, stride: int, points: str, gaps: str) -> Chart:
    """One component, with a dot at every `stride`-th radius. `points` and `gaps` name those."""
    r, computed, name = pair.r, pair.computed[component], "FG"[component]
    dotted = computed[::stride]
    flips = np.count_nonzero(dotted[1:] * dotted[:-1] < 0)
    caption = f"{name} flips sign in {flips} of these {dotted.size - 1} {gaps}."
    if turning_points(dotted).size > max(2 * flips, dotted.size / 2):
        caption = f"{name} zigzags about a smooth curve."
    return Chart(
        "A closer look",
        Axis(with_unit("r", BOHR), follows=True),
        Axis(with_unit(name, PER_ROOT_BOHR)),
        [
            Line(r, computed, pair.colour),
            Dots(r[::stride], dotted, pair.colour, points, size=5),
            Line(r, pair.true[component], EXACT, pair.true_name, "dashed"),
            Line(r[[0, -1]], [0, 0], EXACT, width=0.5),
        ],
        caption,
    )


def _pair(result: Result, i: int, r: Floats) -> StatePair:
    partner = _true_partner(result, i)
    states = result.wavefunction(i, r), result.reference_wavefunction(partner, r)
    computed, true = np.array(states)
    return StatePair(r, computed, true, result.problem.kappa, partner, scheme_colour(result.method))


def wavefunction_charts(result: Result, i: int) -> tuple[Chart, Chart]:
    """Draw one computed state over the true one that it approximates, or else the nearest.

    Parameters
    ----------
    result : Result
        From `solve` or `true_levels`.
    i : int
        The level's place in `result.energies`, from 0.

    Returns
    -------
    whole : Chart
        F and G against r. A state that swings too often to draw is shown by its outline.
    close_up : Chart
        The few cells in which most of the state lies.

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_clouds.plots import wavefunction_charts
    >>> result = solve(Problem(Z=92, kappa=1), Method(n=100, stabilization="none"), levels=2)
    >>> whole, close_up = wavefunction_charts(result, 0)
    >>> close_up.caption
    'F flips sign in 14 of these 14 cells.'
    """
    nodes, verdict = result.nodes, result.verdicts[i]
    per_cell = max(3, 1800 // nodes.size)
    pair = _pair(result, i, _between_nodes(nodes, per_cell)[1:])
    title = f"{scheme_name(result.method)} level {i + 1}: {VERDICT_SIGNS[verdict]}{verdict}"
    component, peak = pair.densest()
    centre = int(np.searchsorted(nodes, pair.r[peak]))
    first = int(np.clip(centre - CLOSE_CELLS // 2, 0, max(nodes.size - 1 - CLOSE_CELLS, 0)))
    near = _pair(result, i, _between_nodes(nodes[first : first + CLOSE_CELLS + 1], _CLOSE_POINTS))
    return (
        whole_chart(pair, OUTLINE_CELLS * per_cell, title, result.evidence[i]),
        close_chart(near, component, _CLOSE_POINTS, "grid nodes", "cells"),
    )
