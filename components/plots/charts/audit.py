"""Another solver's levels beside the true ones, and its functions over the true ones."""

from itertools import pairwise

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.auditing.ladder import CONDEMNED
from dirac_core.auditing.report import Audit
from dirac_core.names import state_name

from ..chart import Axis, Changes, Chart, Dots, Line, Mark, Word
from ..energy_axis import EnergyAxis
from ..model.palette import (
    OWN_SOLVER,
    SPURIOUS,
    VERDICT_LOOKS,
    VERDICT_MARKERS,
    VERDICT_SIGNS,
)
from .levels import HALF_BAR, WORD_ROOM, true_ladder
from .wavefunctions import (
    CLOSE_CELLS,
    OUTLINE_CELLS,
    StatePair,
    close_chart,
    turning_points,
    whole_chart,
)

_LEFT, _RIGHT = 0.55, 1.75  # of the solver's column
_ZIGZAG_SWINGS = 10  # beyond the true state's that mark a zigzag


def _clusters(heights: Floats, room: float) -> list[range]:
    """Runs of levels that are too close to be drawn one above the other."""
    starts = np.flatnonzero(np.diff(heights, prepend=-np.inf) > room)
    return [range(start, end) for start, end in pairwise([*starts.tolist(), heights.size])]


def _bar(report: Audit, i: int, ends: tuple[float, float], y: float, tip: str) -> list[Mark]:
    verdict, middle = report.judgements[i].verdict, sum(ends) / 2
    if verdict == "genuine":
        bar = Line(ends, [y, y], OWN_SOLVER, width=2.5)
        return [bar, Dots(middle, y, OWN_SOLVER, "genuine", size=5, tips=[tip])]
    colour, label = VERDICT_LOOKS[verdict]
    bar = Line(ends, [y, y], colour, dash="dashed")
    return [bar, Dots(middle, y, colour, label, VERDICT_MARKERS[verdict], 11, [tip])]


def audit_ladder(report: Audit, selected: int | None = None, key: str = "level") -> Chart:
    """Draw an audited solver's bound levels beside the true ones, with close levels side by side.

    Parameters
    ----------
    report : Audit
        From `audit`.
    selected : int, optional
        The place in `report.energies` of a level to point at.
    key : str
        The setting to which a click gives the nearest level's number, from 1.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Problem, audit
    >>> from dirac_core.auditing import central_differences
    >>> from dirac_clouds.plots import audit_ladder
    >>> problem = Problem(Z=92, kappa=1)
    >>> audit_ladder(audit(problem, *central_differences(problem))).legend()[0].label
    'coincidence (spurious)'
    """
    scale, kappa = EnergyAxis(report.reference), report.problem.kappa
    energies, names = report.energies[list(report.bound)], report.names
    true_names = [state_name(kappa, index) for index in range(scale.reference.size)]
    axis = scale.axis(energies, true_names if scale.stride > 1 else ())
    heights, room = scale.height(energies), WORD_ROOM * float(np.ptp(axis.fit([])))
    marks, centres = true_ladder(scale, true_names), np.zeros(heights.size)
    for cluster in _clusters(heights, room / 2):
        edges = np.linspace(_LEFT, _RIGHT, len(cluster) + 1)
        for k, (left, right) in zip(cluster, pairwise(edges), strict=True):
            i, gap = report.bound[k], 0.06 * (right - left)
            about = f"level {i + 1}: {names[i] or ''} " + scale.text(energies[k], bare=False)
            tip = about + f", {report.judgements[i].verdict}"
            marks += _bar(report, i, (left + gap, right - gap), heights[k], tip)
            centres[k] = (left + right) / 2
            if i == selected:
                marks.append(Word(centres[k], heights[k], "▼", lift=1.0))
    marks += [
        Word((_LEFT + _RIGHT) / 2, height, "skipped", colour=SPURIOUS)
        for name, height in zip(true_names, scale.height(scale.reference), strict=True)
        if name in report.missing
    ]

    bound = report.bound  # a chart that held the report would keep all its functions alive

    def pick(x: float, y: float) -> Changes:
        # Height decides, and among close levels the place across: the column counts as `room` wide.
        distances = np.hypot(heights - y, room * (centres - x) / (_RIGHT - _LEFT))
        return {key: bound[int(distances.argmin())] + 1}

    truth = "exact" if report.problem.has_exact_levels else "reference"
    ticks = {0.0: truth, (_LEFT + _RIGHT) / 2: "solver"}
    caption = "The axis is stretched to space the true levels evenly."
    if report.outcome == "undecided":
        caption = f"The true levels are drawn only up to {true_names[-1]}."
    return Chart(
        "Energy levels",
        Axis(limits=(-HALF_BAR - 0.1, _RIGHT + 0.05), ticks=ticks, grid=False, zooms=False),
        axis,
        marks,
        f"{caption} Close levels stand side by side.",
        pick if report.bound else None,
    )


def audit_state_charts(report: Audit, i: int) -> tuple[Chart, Chart]:
    """Draw one audited state, at the solver's own radii, over the true one or the nearest.

    Parameters
    ----------
    report : Audit
        From `audit`.
    i : int
        The level's place in `report.energies`.

    Returns
    -------
    whole, close_up : Chart
        As of `wavefunction_charts`.

    Raises
    ------
    SettingsError
        If the level is not bound, or came without functions.

    Examples
    --------
    >>> from dirac_core import Problem, audit
    >>> from dirac_core.auditing import central_differences
    >>> from dirac_clouds.plots import audit_state_charts
    >>> problem = Problem(Z=92, kappa=1)
    >>> audit_state_charts(audit(problem, *central_differences(problem)), 0)[1].caption
    'F flips sign in 14 of these 14 steps.'
    """
    level, r, own = report.judgements[i], report.r, np.array(report.wavefunction(i))
    partner = level.true_index
    if partner is None:
        partner = int(np.abs(report.reference - report.energies[i]).argmin())
    true = np.array(report.truth[partner].wavefunction(r))
    # The solver's own colour means "genuine" in the ladder beside this.
    colour = SPURIOUS if level.verdict in CONDEMNED else OWN_SOLVER
    pair = StatePair(r, own, true, report.problem.kappa, partner, colour)
    # A solver may give several radii to each of its cells; a zigzag tells how many.
    turns = turning_points(own[0])
    per_cell = round(np.median(np.diff(turns))) if turns.size > partner + _ZIGZAG_SWINGS else 1
    title = f"Level {i + 1}: {VERDICT_SIGNS[level.verdict]}{level.verdict}"
    component, peak = pair.densest()
    steps = CLOSE_CELLS * per_cell
    first = int(np.clip(peak - steps // 2, 0, max(r.size - 1 - steps, 0)))
    near = pair.part(slice(first, first + steps + 1))
    return (
        whole_chart(pair, OUTLINE_CELLS * per_cell, title, level.evidence),
        close_chart(near, component, 1, "the solver's radii", "steps"),
    )
