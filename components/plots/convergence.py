"""Error against a setting, and against cost."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dirac_core.physics.names import state_name
from dirac_core.studies.convergence import Point, fitted_rate
from dirac_core.studies.schemes import scheme_label

from .chart import Axis, Chart, Dots, Line, Mark
from .palette import MARKERS, SERIES, SPURIOUS, scheme_colour
from .text import signed, tiny

FIRST_LEVELS = 5
ERROR_AXIS = Axis("Relative error", "log")


@dataclass(frozen=True)
class Abscissa:
    symbol: str
    axis: Axis
    of: Callable[[Point], float]
    has_rate: bool = False


ABSCISSAS = {
    "n": Abscissa("n", Axis("Cells n", "log"), lambda point: point.method.n, has_rate=True),
    "h": Abscissa("h", Axis("Widest cell h (bohr)", "log"), lambda p: p.widest_cell, has_rate=True),
    "nu": Abscissa("ν", Axis("Cloud size ν"), lambda point: point.method.dilation),
    "eps": Abscissa("ε", Axis("Node intensity ε", "log"), lambda point: point.method.eps or 0),
}

Curves = Mapping[int, tuple[Sequence[float], Sequence[float]]]  # by true level: x and errors


def level_curves(points: Sequence[Point], abscissa: Abscissa) -> Curves:
    curves = {}
    for level in range(FIRST_LEVELS):
        found = [point for point in points if level in point.errors]
        if found:
            curves[level] = [abscissa.of(p) for p in found], [p.errors[level] for p in found]
    return curves


def _ticked(axis: Axis, values: Sequence[float]) -> Axis:
    """A short logarithmic axis would have one tick or none, so tick the data."""
    distinct = sorted(set(values))
    ticks = {
        x: f"{x:.4g}" if x >= 1 else f"{x:.2g}" for x in distinct[:: -(-len(distinct) // 7) or 1]
    }
    return Axis(axis.label, axis.scale, ticks=ticks)


def median_rate(curves: Curves, abscissa: Abscissa) -> float | None:
    rates = [fitted_rate(*curve) for curve in curves.values() if abscissa.has_rate]
    fitted = [rate for rate in rates if rate is not None]
    return float(np.median(fitted)) if fitted else None


def curves_chart(title: str, curves: Curves, abscissa: Abscissa, kappa: int) -> Chart:
    marks: list[Mark] = []
    for level, (x, errors) in curves.items():
        label = state_name(kappa, level)
        rate = fitted_rate(x, errors) if abscissa.has_rate else None
        if rate is not None:
            label += f" (p = {signed(rate, '.2f')})"
        tips = [f"{abscissa.symbol} = {at:.4g}: {tiny(e)}" for at, e in zip(x, errors, strict=True)]
        marks += [
            Line(x, errors, SERIES[level], width=1.5),
            Dots(x, errors, SERIES[level], label, MARKERS[level], tips=tips),
        ]
    caption = "" if curves else "No computed level has matched a true one."
    if (rate := median_rate(curves, abscissa)) is not None:
        caption = f"Fitted to error ∝ {abscissa.symbol}^p; the median is {signed(rate, '.1f')}."
    elif curves and not abscissa.has_rate:
        x, errors = curves[max(curves)]
        best = x[int(np.argmin(errors))]
        caption = f"{state_name(kappa, max(curves))} is best at {abscissa.symbol} = {best:.3g}."
    everywhere = [at for x, _ in curves.values() for at in x]
    return Chart(title, _ticked(abscissa.axis, everywhere), ERROR_AXIS, marks, caption)


def on_one_scale(charts: Sequence[Chart]) -> list[Chart]:
    """The same error axis for all, so that heights can be compared."""
    errors = [mark.y for chart in charts for mark in chart.marks if isinstance(mark, Dots)]
    axis = replace(ERROR_AXIS, limits=ERROR_AXIS.fit(errors))
    return [replace(chart, y=axis) for chart in charts]


def cost_chart(series: Sequence[Sequence[Point]], against_time: bool) -> Chart:
    """The worst error of each scheme; a cross marks a solve that has spurious levels."""
    marks: list[Mark] = []
    crosses: list[Mark] = []
    for place, points in enumerate(filter(None, series)):
        method = points[0].method
        x = [1e3 * (p.seconds or 0) if against_time else p.unknowns for p in points]
        y = [point.worst_error for point in points]
        tips = [f"{scheme_label(method)}, n = {p.method.n}: {tiny(p.worst_error)}" for p in points]
        colour, marker = scheme_colour(method), MARKERS[place % len(MARKERS)]
        marks += [
            Line(x, y, colour, dash="solid" if method.order == 1 else "dashed", width=1.5),
            Dots(x, y, colour, scheme_label(method), marker, 8, tips),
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
    steps = [m * 10.0**k for k in range(5) for m in (1, 2, 5)]
    axis = Axis(
        "Time (ms)" if against_time else "Unknowns", "log", ticks={s: f"{s:g}" for s in steps}
    )
    title = f"Worst error against {'time' if against_time else 'unknowns'}"
    return Chart(title, axis, ERROR_AXIS, crosses + marks, caption)
