"""The level diagram, the error of each level, and a line-up of unlabelled levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dirac_core import Result
from dirac_core.arrays import Floats
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS
from dirac_core.names import orbital_momentum, state_name, symmetry_name
from dirac_core.studies.convergence import ROUNDING_FLOOR
from dirac_core.studies.schemes import scheme_label, scheme_name

from ..chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ..energy_axis import EnergyAxis
from ..model.palette import (
    EXACT,
    HIGHLIGHT,
    MARKERS,
    SPURIOUS,
    VERDICT_LOOKS,
    VERDICT_MARKERS,
    scheme_colour,
)
from ..model.quantities import signed, tiny

HALF_BAR = 0.38  # of a level's bar, in columns
WORD_ROOM = 1 / 26  # the share of the plot's height that a word needs between two lines


@dataclass(frozen=True)
class Column:
    """One result in `level_diagram` or `error_chart`.

    Parameters
    ----------
    result : Result
        From `solve`.
    x : float
        Where it stands in the diagram. The true levels are at 0, and columns are 1 apart.
    pinned : bool
        Draw it faintly, as an earlier result to compare with.

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_clouds.plots import Column
    >>> Column(solve(Problem(Z=92, kappa=1), Method(n=100), levels=2), x=1).name
    'hp-CPG'
    """

    result: Result
    x: float
    pinned: bool = False

    @property
    def name(self) -> str:
        return "pinned" if self.pinned else scheme_name(self.result.method)


def _column_marks(column: Column, scale: EnergyAxis, room: float) -> list[Mark]:
    result, x, alpha = column.result, column.x, 0.45 if column.pinned else 1.0
    colour, heights = scheme_colour(result.method), scale.height(result.energies)
    marks: list[Mark] = []
    for energy, y, verdict, name in zip(
        result.energies, heights, result.verdicts, result.names, strict=True
    ):
        tip = [f"{name or ''} " + scale.text(energy, bare=False) + f": {verdict}"]
        if verdict == "genuine":
            marks += [
                Line([x - HALF_BAR, x + HALF_BAR], [y, y], colour, width=2.5, alpha=alpha),
                Dots(x, y, colour, size=4, tips=tip),
            ]
            continue
        shade, label = VERDICT_LOOKS[verdict]
        marks += [
            Line([x - HALF_BAR, x + HALF_BAR], [y, y], shade, dash="dashed", alpha=alpha),
            Dots(x - HALF_BAR, y, shade, label, VERDICT_MARKERS[verdict], size=12, tips=tip),
        ]
    return marks if column.pinned else marks + _verdict_words(column, heights, room)


def _verdict_words(column: Column, heights: Floats, room: float) -> list[Mark]:
    """A word beside each level that is not genuine, or each cluster of them, if there is room."""
    gaps = np.diff(heights, prepend=-np.inf, append=np.inf)
    clusters: list[list[int]] = []
    for i in column.result.positions("unresolved", *SPURIOUS_VERDICTS):
        if clusters and clusters[-1][-1] == i - 1 and gaps[i] < room / 2:
            clusters[-1].append(i)
        else:
            clusters.append([i])
    words: list[Mark] = []
    taken = None  # the last gap written in: two words would overprint there
    for cluster in clusters:
        kinds = {column.result.verdicts[i] for i in cluster}
        text: str = (
            min(kinds) if len(kinds) == 1 else "mixed" if "unresolved" in kinds else "spurious"
        )
        if len(cluster) > 1:
            text = f"{len(cluster)} {'spurious' if text == 'coincidence' else text}"
        gap = max(cluster[-1] + 1, cluster[0], key=lambda side: gaps[side])
        if gaps[gap] > room and gap != taken:
            end, lift = (cluster[0], -0.8) if gap == cluster[0] else (cluster[-1], 0.7)
            words.append(Word(column.x + 0.05, heights[end], text, lift=lift))
            taken = gap
    return words


def true_ladder(scale: EnergyAxis, names: Sequence[str]) -> list[Mark]:
    """The true levels as bars at x = 0."""
    marks: list[Mark] = []
    for name, energy, y in zip(names, scale.reference, scale.height(scale.reference), strict=True):
        marks += [
            Line([-HALF_BAR, HALF_BAR], [y, y], EXACT, width=2.5),
            Dots(0, y, EXACT, size=4, tips=[f"{name} " + scale.text(energy, bare=False)]),
        ]
        if scale.stride == 1:  # else there is no room, and the names go on the axis
            marks.append(Word(0, y, name, lift=0.75))
    return marks


def level_diagram(
    columns: Sequence[Column], units: str = "hartree", selected: tuple[float, float] | None = None
) -> Chart:
    """Draw computed levels beside the true ones, with spurious levels marked and named.

    Parameters
    ----------
    columns : sequence of Column
        The true levels are those of the first.
    units : {"hartree", "Ry", "eV", "keV", "MeV"}
        Of the energy axis.
    selected : tuple of float, optional
        The column's x and the energy, in hartree, of a level to point at.

    Returns
    -------
    Chart
        Its energy axis is stretched: see `EnergyAxis`.

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_clouds.plots import Column, level_diagram
    >>> result = solve(Problem(Z=92, kappa=1), Method(n=100, stabilization="none"), levels=2)
    >>> chart = level_diagram([Column(result, x=1)], "eV")
    >>> chart.y.label, chart.legend()[0].label
    ('Energy λ − mc² (eV)', 'coincidence (spurious)')
    """
    first = columns[0].result
    scale = EnergyAxis(first.reference, units)
    marks: list[Mark] = []
    names = [state_name(first.problem.kappa, index) for index in range(first.levels)]
    shown = np.concatenate([column.result.energies for column in columns])
    energy_axis = scale.axis(shown, names if scale.stride > 1 else ())
    room = WORD_ROOM * float(np.ptp(energy_axis.fit([])))
    if selected is not None:  # pointers have no height to cover a neighbour with
        x, y = selected[0], float(scale.height(selected[1]))
        marks += [
            Word(x - HALF_BAR - 0.06, y, "▶", "right"),
            Word(x + HALF_BAR + 0.02, y, "◀", "left"),
        ]
    marks += true_ladder(scale, names)
    for column in columns:
        marks += _column_marks(column, scale, room)

    ticks = {0.0: "exact" if first.problem.has_exact_levels else "reference"}
    ticks |= {column.x: column.name for column in columns}
    return Chart(
        "Energy levels",
        Axis(limits=(min(ticks) - 0.6, max(ticks) + 0.55), ticks=ticks, grid=False, zooms=False),
        energy_axis,
        marks,
        "The axis is stretched so that the true levels are evenly spaced.",
    )


def _spurious_misses(result: Result) -> Floats:
    """The relative error of each spurious level, were it taken for the nearest true one."""
    distances = np.abs(result.spurious[:, None] - result.reference)
    nearest = result.reference[distances.argmin(axis=1)]
    return np.maximum(np.abs(result.spurious / nearest - 1), ROUNDING_FLOOR)


def _spurious_marks(result: Result, name: str) -> list[Mark]:
    """As in the level diagram."""
    misses = _spurious_misses(result)
    numbers = np.arange(1, result.levels + 1)
    x = np.interp(result.spurious, result.reference, numbers, 0.5, result.levels + 0.4)
    markers = [VERDICT_MARKERS[result.verdicts[i]] for i in result.positions(*SPURIOUS_VERDICTS)]
    tips = [f"{name}, spurious: {tiny(miss)} from the nearest true level" for miss in misses]
    return [
        Dots(place, miss, SPURIOUS, f"{name}, spurious", marker, 11, [tip])
        for place, miss, marker, tip in zip(x, misses, markers, tips, strict=True)
    ]


def price_of_cure(results: Sequence[Result]) -> str:
    """What the cure costs and buys, if it is the less accurate and τ alone sets the two apart."""
    ranked = sorted((r for r in results if r.errors), key=lambda r: max(r.errors.values()))
    if len(ranked) != 2 or not ranked[1].method.has_tau or not ranked[0].method.is_galerkin:
        return ""
    plain = [r.method.replace(stabilization="none", tau_scale=1.0) for r in ranked]
    if plain[0] != plain[1] or ranked[1].spurious.size:
        return ""
    if not ranked[0].spurious.size:
        return (
            " The larger error is the cure's price, and here there is no spurious level to remove."
        )
    miss = signed(100 * _spurious_misses(ranked[0]).max(), ".2g")
    return (
        f" That loss is the cure's price. {scheme_name(ranked[0].method)}'s spurious levels miss "
        f"by up to {miss}%, and can spoil a sum over levels."
    )


def _names(columns: Sequence[Column]) -> list[str]:
    """Short ones, unless two columns that differ would then share a name."""
    methods = [column.result.method for column in columns]
    is_clear = len(set(map(scheme_name, methods))) == len(set(map(scheme_label, methods)))
    name = scheme_name if is_clear else scheme_label
    return [("pinned " if c.pinned else "") + name(c.result.method) for c in columns]


def error_chart(columns: Sequence[Column], *, with_spurious: bool = False) -> Chart:
    """Plot the relative error of each true level, for one or more results.

    Parameters
    ----------
    columns : sequence of Column
        Results of one problem. A result of `solve` with no method shows its error estimates.
    with_spurious : bool
        Also mark each spurious level, at its relative distance from the nearest true one.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> from dirac_clouds.plots import Column, error_chart
    >>> result = solve(Problem(Z=92, kappa=1), Method(n=100, stabilization="none"), levels=2)
    >>> chart = error_chart([Column(result, x=1)], with_spurious=True)
    >>> [mark.label for mark in chart.legend()]
    ['Galerkin', 'Galerkin, spurious']
    """
    marks: list[Mark] = []
    spurious: list[Mark] = []
    worst = []
    for place, (column, name) in enumerate(zip(columns, _names(columns), strict=True)):
        result, colour = column.result, scheme_colour(column.result.method)
        errors, suffix = sorted(result.errors.items()), ""
        if not errors and result.is_true and result.error_estimates is not None:
            errors, suffix = list(enumerate(result.error_estimates.tolist())), " (estimated)"
        x, y = [i + 1 for i, _ in errors], [max(error, ROUNDING_FLOOR) for _, error in errors]
        if column.pinned:
            marks.append(Line(x, y, colour, name + suffix, "dotted"))
            continue
        states = (state_name(result.problem.kappa, i) for i, _ in errors)
        tips = [f"{state}: {tiny(error)}" for state, error in zip(states, y, strict=True)]
        marks += [
            Line(x, y, colour, width=1.5),
            Dots(x, y, colour, name + suffix, MARKERS[place % len(MARKERS)], 6, tips),
        ]
        if with_spurious and result.spurious.size:
            spurious += _spurious_marks(result, name)
        worst.append(f"{name} {tiny(max(y)) + suffix if y else 'matches none'}")
    first = columns[0].result
    lowest = orbital_momentum(first.problem.kappa) + 1
    ticks = {float(i + 1): str(lowest + i) for i in range(0, first.levels, -(-first.levels // 8))}
    label = f"Principal number of the {symmetry_name(first.problem.kappa)} level"
    trade = price_of_cure([column.result for column in columns if not column.pinned])
    return Chart(
        "Error of each level" if with_spurious else "Error of each true level",
        Axis(label, limits=(0.2 if with_spurious else 0.5, first.levels + 0.6), ticks=ticks),
        Axis("Relative error", "log"),
        marks + spurious,
        f"Worst true level: {'; '.join(dict.fromkeys(worst))}.{trade}",
    )


def lineup(result: Result, picked: Sequence[int], revealed: bool) -> Chart:
    """The levels as an unlabelled row of suspects."""
    marks: list[Mark] = []
    count, scale = result.energies.size, EnergyAxis(result.reference)
    heights = scale.height(result.energies)
    for i, (y, verdict) in enumerate(zip(heights, result.verdicts, strict=True)):
        exposed = revealed and verdict in SPURIOUS_VERDICTS
        colour = SPURIOUS if exposed else scheme_colour(result.method)
        if i in picked:
            half = 0.12 * scale.step
            marks.append(Box((i + 0.55, i + 1.45), (y - half, y + half), HIGHLIGHT, 0.5))
        marks.append(Line([i + 0.6, i + 1.4], [y, y], colour, width=3))
        marks.append(Word(i + 1, y, scale.text(result.energies[i], ".5g"), lift=1.1))
        if exposed:
            marks.append(Dots(i + 1, y, SPURIOUS, verdict, VERDICT_MARKERS[verdict], 12))
    if revealed:
        marks += [
            Line([0.5, count + 0.5], [y, y], EXACT, "true levels", "dotted", 1)
            for y in scale.height(result.reference)
        ]
    margin = 0.13 * (heights.max() - heights.min())
    return Chart(
        "The suspects",
        Axis(
            "Computed level",
            limits=(0.4, count + 0.6),
            ticks={float(i + 1): str(i + 1) for i in range(count)},
            grid=False,
        ),
        Axis(
            "Energy (hartree), stretched",
            limits=(heights.min() - margin, heights.max() + margin),
            ticks={},
        ),
        marks,
        "On this axis true levels are evenly spaced.",
    )
