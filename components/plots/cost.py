"""What accuracy costs: a few schemes at a time, each named on its curve."""

from collections.abc import Sequence

import numpy as np

from dirac_core.studies.convergence import Point
from dirac_core.studies.schemes import scheme_label

from .chart import Axis, Chart, Dots, Line, Mark, Word
from .palette import MARKERS, SPURIOUS, scheme_colour
from .text import tiny

ERROR_AXIS = Axis("Relative error", "log")
_NAME_ROOM = 0.85  # to the right of the curves, as a share of their width
_LINE_HEIGHT = 0.034  # of a name, as a share of the plot's height


def _spread(heights: Sequence[float], least_gap: float) -> list[float]:
    """Each as near its own height as it can be, at least `least_gap` above the one below."""
    placed, floor = list(heights), -np.inf
    for i in np.argsort(heights):
        placed[i] = floor = max(heights[i], floor + least_gap)
    return placed


def _short(label: str) -> str:
    """A variant of hp-CPG goes by what sets it apart."""
    return label.removeprefix("hp-CPG, Theorem 1, ").replace("hp-CPG, scaled (ours)", "scaled τ")


def cost_chart(series: Sequence[Sequence[Point]], against_time: bool) -> Chart:
    """The worst error of each scheme; a cross marks a solve that has spurious levels."""
    series = [points for points in series if points]
    xs = [[1e3 * (p.seconds or 0) if against_time else p.unknowns for p in s] for s in series]
    ys = [[point.worst_error for point in points] for points in series]
    left, right = Axis(scale="log").fit([np.array(x) for x in xs])
    low, high = ERROR_AXIS.fit([np.array(y) for y in ys])
    heights = _spread([np.log(y[-1]) for y in ys], _LINE_HEIGHT * np.log(high / low))
    marks: list[Mark] = []
    crosses: list[Mark] = []
    for place, (points, x, y) in enumerate(zip(series, xs, ys, strict=True)):
        method, named_at = points[0].method, float(np.exp(heights[place]))
        name, colour = scheme_label(method), scheme_colour(method)
        tips = [f"{name}, n = {point.method.n}: {tiny(point.worst_error)}" for point in points]
        marks += [
            Line(x, y, colour, dash="solid" if method.order == 1 else "dashed", width=1.5),
            Dots(x, y, colour, marker=MARKERS[place % len(MARKERS)], size=8, tips=tips),
            Line([x[-1], right], [y[-1], named_at], colour, dash="dotted", width=1),
            Word(right, named_at, f" {_short(name)}", "left"),
        ]
        crosses += [
            Dots(x[i], y[i], SPURIOUS, "has spurious levels", "x", 17, [tips[i]])
            for i, point in enumerate(points)
            if point.spurious
        ]
    clean = [point for points in series for point in points if not point.spurious]
    caption = ""
    if against_time:
        caption = "Processor time of one uncached solve with verdicts, on this server: it is noisy."
    elif clean:
        best = min(clean, key=lambda point: point.worst_error)
        caption = (
            f"Most accurate with no spurious level: {scheme_label(best.method)}, "
            f"{tiny(best.worst_error)} with {best.unknowns} unknowns."
        )
    steps = (m * 10.0**k for k in range(6) for m in (1, 2, 5))
    axis = Axis(
        "Time (ms)" if against_time else "Unknowns",
        "log",
        (left, right * (right / left) ** _NAME_ROOM),
        {step: f"{step:g}" for step in steps if step <= right},
    )
    title = f"Worst error against {'time' if against_time else 'unknowns'}"
    return Chart(title, axis, ERROR_AXIS, crosses + marks, caption)
