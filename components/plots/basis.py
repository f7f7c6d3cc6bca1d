"""Basis functions, their derivatives, and node distributions."""

from collections.abc import Mapping

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.studies.shapes import Shapes

from .chart import Axis, Chart, Dots, Line, Mark
from .palette import EXACT, SCHEME_COLOURS, SERIES
from .text import tiny


def _functions(shapes: Shapes, curves: Floats, noun: str) -> list[Mark]:
    """Neighbours alternate between two shades, so that each can be followed."""
    marks: list[Mark] = []
    for i, (curve, is_hat) in enumerate(zip(curves, shapes.is_hat, strict=True)):
        if is_hat:
            marks.append(Line(shapes.position, curve, SCHEME_COLOURS["fem"], "hat functions"))
        else:
            marks.append(Line(shapes.position, curve, SERIES[4 * (i % 2)], noun))
    numbers = shapes.first + np.arange(shapes.nodes.size)
    tips = [f"node {j}: r = {x:.4g}" for j, x in zip(numbers, shapes.nodes, strict=True)]
    marks.append(Line(shapes.position, curves.sum(axis=0), EXACT, "their sum", "dashed", 2.5))
    return [*marks, Dots(numbers, 0 * numbers, EXACT, "nodes", size=6, tips=tips)]


def _node_axis(shapes: Shapes) -> Axis:
    places = range(0, shapes.nodes.size, 2 if shapes.nodes.size < 12 else 3)
    ticks = {float(shapes.first + i): f"{shapes.nodes[i]:.3g}" for i in places}
    return Axis("r, with the nodes drawn evenly spaced", ticks=ticks)


def unity_chart(shapes: Shapes, title: str = "Partition of unity", noun: str = "clouds") -> Chart:
    miss = np.abs(shapes.values.sum(axis=0) - 1).max()
    overlap = np.count_nonzero(shapes.values, axis=0).max()
    caption = f"Up to {overlap} functions overlap, and they sum to 1 within {tiny(miss)}."
    return Chart(
        title, _node_axis(shapes), Axis("ψ"), _functions(shapes, shapes.values, noun), caption
    )


def nullity_chart(shapes: Shapes, noun: str = "clouds") -> Chart:
    miss = np.abs(shapes.slopes.sum(axis=0)).max() / np.abs(shapes.slopes).max()
    return Chart(
        "Partition of nullity",
        _node_axis(shapes),
        Axis("dψ/dr × mean cell width"),
        _functions(shapes, shapes.slopes * np.diff(shapes.nodes).mean(), noun),
        f"The derivatives sum to 0 within {tiny(miss)} of the largest.",
    )


def node_chart(distributions: Mapping[float, Floats], current: float) -> Chart:
    """Where node i lies, for each ε."""
    marks: list[Mark] = []
    for place, (eps, nodes) in enumerate(sorted(distributions.items())):
        is_current = eps == current
        label = f"ε = {eps:.3g}" + (" (in use)" if is_current else "")
        width = 3.5 if is_current else 1.5
        number = np.arange(1, nodes.size)
        marks.append(Line(nodes[1:], number, SERIES[place], label, width=width))
    nodes = distributions[current]
    return Chart(
        "Where the nodes lie",
        Axis("r (bohr)", "log"),
        Axis("Node number"),
        marks,
        f"With ε = {current:.3g} the first cell is {nodes[1] - nodes[0]:.2g} bohr wide, the last "
        f"{nodes[-1] - nodes[-2]:.2g}, and half the nodes lie inside r = {np.median(nodes):.2g}.",
    )
