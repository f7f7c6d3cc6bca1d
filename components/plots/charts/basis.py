"""Basis functions, their derivatives, and node distributions."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.studies.basis import Kind, Shapes

from ..chart import Axis, Chart, Dots, Line, Mark
from ..model.palette import EXACT, LEVEL_COLOURS, OTHER_COLOURS, SCHEME_COLOURS, SERIES
from ..model.quantities import BOHR, length, signed, tiny, with_unit

_SHADES = (OTHER_COLOURS[0], "#ab97e0")  # as in the course, and unlike any scheme
_KINDS: dict[Kind, tuple[str, str]] = {
    "hat": (SCHEME_COLOURS["fem"], "hat functions"),
    "widened": (SERIES[3], "widened clouds"),
    "blended": (SCHEME_COLOURS["fem"], "blended with hats"),
    "monomial": (SERIES[2], "times a monomial"),
}


def _functions(shapes: Shapes, curves: Floats, noun: str, total: int) -> list[Mark]:
    """Neighbours alternate between two shades, so that each can be followed. Their sum is drawn
    last and boldest."""
    marks: list[Mark] = []
    shades = cycle(_SHADES)
    for curve, kind in zip(curves, shapes.kinds, strict=True):
        colour, label = _KINDS.get(kind) or (next(shades), noun)
        width = 1.0 if kind == "monomial" else 1.6
        marks.append(Line(shapes.position, curve, colour, label, width=width, alpha=0.8))
    summed = curves[shapes.in_unity].sum(axis=0)
    whose = "their sum" if all(shapes.in_unity) else "sum of the clouds"
    numbers = shapes.first + np.arange(shapes.nodes.size)
    tips = [f"node {j}" for j in numbers]
    return [
        *marks,
        Line(shapes.position, summed, OTHER_COLOURS[1], f"{whose}: {total}", width=4),
        Dots(numbers, 0 * numbers, EXACT, "nodes", size=5, tips=tips),
    ]


def _node_axis(shapes: Shapes) -> Axis:
    places = range(0, shapes.nodes.size, 3)  # more would run together on a phone
    ticks = {float(shapes.first + i): length(shapes.nodes[i], ".3g", bare=True) for i in places}
    reads = shapes.first + np.arange(shapes.nodes.size), shapes.nodes
    label = with_unit("r, with the nodes drawn evenly spaced", BOHR)
    return Axis(label, ticks=ticks, reads=reads, follows=True)


def unity_chart(shapes: Shapes, title: str = "Partition of unity", noun: str = "clouds") -> Chart:
    """Draw basis functions and their sum.

    Parameters
    ----------
    shapes : Shapes
        From `dirac_core.studies.basis.basis_window`.
    title : str
    noun : str
        What the legend calls the functions.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import basis_window
    >>> from dirac_clouds.plots.charts.basis import unity_chart
    >>> shapes = basis_window(Problem(Z=92, kappa=1), Method(n=100), 2, first=40)
    >>> unity_chart(shapes).caption
    'Up to 5 functions cover each point, and they sum to 1 within ...'
    """
    values = shapes.values[shapes.in_unity]
    miss, most = np.abs(values.sum(axis=0) - 1).max(), np.count_nonzero(values, axis=0).max()
    caption = f"Up to {most} functions cover each point, and they sum to 1 within {tiny(miss)}."
    if "monomial" in shapes.kinds:
        caption += " Their products with monomials are not part of that sum."
    if "widened" in shapes.kinds:
        caption += " The bulge is deliberate: those clouds are widened to reach the edge."
    marks = _functions(shapes, shapes.values, noun, 1)
    return Chart(title, _node_axis(shapes), Axis("Basis function ψ"), marks, caption)


def nullity_chart(
    shapes: Shapes, noun: str = "clouds", title: str = "Partition of nullity"
) -> Chart:
    """Draw the slopes of basis functions and their sum.

    Parameters
    ----------
    shapes : Shapes
    noun, title : str
        As in `unity_chart`.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import basis_window
    >>> from dirac_clouds.plots.charts.basis import nullity_chart
    >>> shapes = basis_window(Problem(Z=92, kappa=1), Method(n=100), 2, first=40)
    >>> nullity_chart(shapes).caption
    'The derivatives sum to 0 within ...'
    """
    slopes = shapes.slopes[shapes.in_unity]
    miss = np.abs(slopes.sum(axis=0)).max() / np.abs(slopes).max()
    return Chart(
        title,
        _node_axis(shapes),
        Axis("Slope × mean cell width"),
        _functions(shapes, shapes.slopes * np.diff(shapes.nodes).mean(), noun, 0),
        f"The derivatives sum to 0 within {tiny(miss)}, relative to the largest derivative.",
    )


def node_chart(distributions: Mapping[float, Floats], current: float) -> Chart:
    """Draw where each node lies, for several ε.

    Parameters
    ----------
    distributions : mapping
        By ε, the nodes in bohr.
    current : float
        The ε to draw boldly.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import node_distributions
    >>> from dirac_clouds.plots.charts.basis import node_chart
    >>> eps, nodes = node_distributions(Problem(Z=92, kappa=1), Method(n=100), 2)
    >>> len(node_chart(nodes, eps).legend())
    5
    """
    marks: list[Mark] = []
    for place, (eps, nodes) in enumerate(sorted(distributions.items())):
        is_current = eps == current
        label = f"ε = {signed(eps, '.3g')}" + (" (in use)" if is_current else "")
        width = 3.5 if is_current else 1.5
        number = np.arange(1, nodes.size)
        colour = LEVEL_COLOURS[place % len(LEVEL_COLOURS)]
        marks.append(Line(nodes[1:], number, colour, label, width=width))
    nodes = distributions[current]
    growth, half = (
        np.diff(nodes)[-1] / np.diff(nodes)[0],
        (np.median(nodes) - nodes[0]) / np.ptp(nodes),
    )
    return Chart(
        "Where the nodes lie",
        Axis(with_unit("r", BOHR), "log"),
        Axis("Node number"),
        marks,
        f"With ε = {signed(current, '.3g')} the last cell is {float(f'{growth:.2g}'):,.12g} "
        f"times as wide as the first, and half the nodes lie in the first "
        f"{100 * half:.2g}% of the box.",
    )
