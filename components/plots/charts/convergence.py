"""Error against a setting, and against what it costs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dirac_core.names import state_name
from dirac_core.studies.convergence import NOISE, Point, Trend, trend
from dirac_core.studies.schemes import scheme_label

from ..chart import Axis, Chart, Dots, Line, Mark, Word
from ..model.palette import LEVEL_COLOURS, MARKERS, SPURIOUS, scheme_colour
from ..model.quantities import BOHR, listed, quantity, tiny, with_unit
from ..model.quantities import signed as signed_text

FIRST_LEVELS = 5
ERROR_AXIS = Axis("Relative error", "log")
_NAME_ROOM = 0.85  # to the right of the curves, as a share of their width
_LINE_HEIGHT = 0.034  # of a name, as a share of the plot's height


@dataclass(frozen=True)
class Abscissa:
    symbol: str
    axis: Axis
    of: Callable[[Point], float]
    has_rate: bool = False
    unit: str = ""  # written after a value, if the axis holds no unit

    def written(self, *values: float) -> str:
        """Such as "h = 0.2 and 0.4 bohr"."""
        if self.axis.unit is not None:
            return f"{self.symbol} = " + quantity(values, self.axis.unit)
        return f"{self.symbol} = {listed([signed_text(at, '.4g') for at in values])}{self.unit}"


ABSCISSAS = {
    "n": Abscissa("n", Axis("Cells n", "log"), lambda point: point.method.n, has_rate=True),
    "h": Abscissa(
        "h", Axis(with_unit("Widest cell h", BOHR), "log"), lambda p: p.widest_cell, True
    ),
    "nu": Abscissa("ν", Axis("Cloud size ν"), lambda point: point.method.dilation),
    "eps": Abscissa("ε", Axis("Node intensity ε", "log"), lambda point: point.method.eps or 0),
}

Curves = Mapping[int, tuple[Sequence[float], Sequence[float]]]  # by true level: x and errors


def level_curves(points: Sequence[Point], abscissa: Abscissa, signed: bool = False) -> Curves:
    """Gather the errors of the first five true levels from a sweep.

    Parameters
    ----------
    points : sequence of Point
        From `dirac_core.studies.measure`.
    abscissa : Abscissa
        One of `ABSCISSAS`: "n", "h", "nu" or "eps".
    signed : bool
        Make an error negative where the level came out too low.

    Returns
    -------
    dict
        By true level, from 0: its x and its relative errors.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import measure
    >>> from dirac_clouds.plots.charts.convergence import ABSCISSAS, level_curves
    >>> points = [measure(Problem(Z=92, kappa=1), Method(n=n), 1) for n in (50, 100)]
    >>> level_curves(points, ABSCISSAS["n"])[0][0]
    [50, 100]
    """
    curves = {}
    for level in range(FIRST_LEVELS):
        if found := [point for point in points if level in point.errors]:
            errors = [p.errors[level] * (-1 if signed and level in p.too_low else 1) for p in found]
            curves[level] = [abscissa.of(point) for point in found], errors
    return curves


def _ticked(axis: Axis, values: Sequence[float]) -> Axis:
    """A short logarithmic axis would have one tick or none, so tick the data."""
    distinct = sorted(set(values))
    ticks = {
        x: signed_text(x, ".4g" if x >= 1 else ".2g")
        for x in distinct[:: -(-len(distinct) // 7) or 1]
    }
    return Axis(axis.label, axis.scale, ticks=ticks)


def _trends(curves: Curves, abscissa: Abscissa) -> dict[int, Trend]:
    return {level: trend(*curve) for level, curve in curves.items() if abscissa.has_rate}


def median_rate(curves: Curves, abscissa: Abscissa) -> float | None:
    """Take the median of the levels' rates of convergence, as `studies.trend` fits them.

    Parameters
    ----------
    curves : mapping
        From `level_curves`.
    abscissa : Abscissa

    Returns
    -------
    float or None
        None unless at least half of the levels have a rate.

    Examples
    --------
    >>> from dirac_clouds.plots.charts.convergence import ABSCISSAS, median_rate
    >>> curves = {0: ([100, 200, 400, 800], [64e-6, 16e-6, 4e-6, 1e-6])}
    >>> round(median_rate(curves, ABSCISSAS["n"]), 6)
    -2.0
    """
    rates = [each.rate for each in _trends(curves, abscissa).values() if each.rate is not None]
    return float(np.median(rates)) if rates and 2 * len(rates) >= len(curves) else None


def _rate_caption(curves: Curves, abscissa: Abscissa) -> str:
    trends = list(_trends(curves, abscissa).values())
    slopes = [each.last_slope for each in trends if each.last_slope is not None]
    if (rate := median_rate(curves, abscissa)) is not None:
        caption = (
            "Rates are fitted to the thick parts of the curves, where the slope is steady, and "
            f"the median is {signed_text(rate, '.1f')}."
        )
    elif slopes:
        last = signed_text(float(np.median(slopes)), ".1f")
        caption = f"No rate is fitted: the slope is not steady (it ends near {last})."
    else:
        caption = (
            "No rate is fitted: too few errors of the same sign are larger than rounding error."
        )
    if changes := [pair for each in trends for pair in each.sign_changes]:
        ends = abscissa.written(np.min(changes), np.max(changes))
        caption += " The error changes sign between " + ends + ", so a dip there is accidental."
    return caption


def curves_chart(title: str, curves: Curves, abscissa: Abscissa, kappa: int) -> Chart:
    """Draw the size of each level's error against a setting, with its rate where it has one.

    Parameters
    ----------
    title : str
    curves : mapping
        From `level_curves`; the errors may be signed.
    abscissa : Abscissa
    kappa : int
        Names the levels.

    Returns
    -------
    Chart

    Examples
    --------
    >>> from dirac_clouds.plots.charts.convergence import ABSCISSAS, curves_chart
    >>> curves = {0: ([100, 200, 400, 800], [64e-6, 16e-6, 4e-6, 1e-6])}
    >>> curves_chart("Mine", curves, ABSCISSAS["n"], kappa=-1).legend()[0].label
    '1s1/2 (rate −2.00)'
    """
    marks: list[Mark] = []
    trends = _trends(curves, abscissa)
    for level, (x, errors) in curves.items():
        label, sizes = state_name(kappa, level), np.abs(errors)
        marks.append(Line(x, sizes, LEVEL_COLOURS[level], width=1.2))
        if (fit := trends.get(level)) and fit.rate is not None:
            label += f" (rate {signed_text(fit.rate, '.2f')})"
            steady = [i for i, size in enumerate(sizes) if size > NOISE][-fit.fitted :]
            marks.append(Line(np.take(x, steady), sizes[steady], LEVEL_COLOURS[level], width=3))
        tips = [
            f"{state_name(kappa, level)}, " + abscissa.written(at) + f": {tiny(size)}"
            for at, size in zip(x, sizes, strict=True)
        ]
        marks.append(Dots(x, sizes, LEVEL_COLOURS[level], label, MARKERS[level], tips=tips))
    if not curves:
        caption = "No computed level has matched a true one."
    elif abscissa.has_rate:
        caption = _rate_caption(curves, abscissa)
    else:
        x, errors = curves[max(curves)]
        best = x[int(np.argmin(np.abs(errors)))]
        caption = f"{state_name(kappa, max(curves))} is best at " + abscissa.written(best) + "."
    everywhere = [at for x, _ in curves.values() for at in x]
    return Chart(title, _ticked(abscissa.axis, everywhere), ERROR_AXIS, marks, caption)


def on_one_scale(charts: Sequence[Chart]) -> list[Chart]:
    """Give charts of errors the same error axis, so that heights can be compared.

    Parameters
    ----------
    charts : sequence of Chart

    Returns
    -------
    list of Chart

    Examples
    --------
    >>> from dirac_clouds.plots import Axis, Chart, Dots
    >>> from dirac_clouds.plots.charts.convergence import on_one_scale
    >>> a, b = on_one_scale([Chart("", Axis(), Axis(), [Dots(1, y)]) for y in (1e-9, 1e-3)])
    >>> a.y.limits == b.y.limits
    True
    """
    errors = [mark.y for chart in charts for mark in chart.marks if isinstance(mark, Dots)]
    axis = replace(ERROR_AXIS, limits=ERROR_AXIS.fit(errors))
    return [replace(chart, y=axis) for chart in charts]


def _spread(heights: Sequence[float], least_gap: float) -> list[float]:
    """Each as near its own height as it can be, at least `least_gap` above the one below."""
    placed, floor = list(heights), -np.inf
    for i in np.argsort(heights):
        placed[i] = floor = max(heights[i], floor + least_gap)
    return placed


def _short(label: str) -> str:
    """A variant of hp-CPG goes by what sets it apart."""
    label = label.replace("hp-CPG, full test function (ours)", "full test function")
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
        caption = (
            "Processor time on this server for one uncached solve, with its verdicts. Timings "
            "vary from run to run."
        )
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
