"""How the error falls with n, ν and ε, and what accuracy costs in each scheme."""

from dataclasses import replace

from dirac_core import Method
from dirac_core.forms.discretisation import usual_eps
from dirac_core.studies.convergence import measure, measure_timed
from dirac_core.studies.schemes import SCHEMES, scheme_label

from ..plots.convergence import (
    ABSCISSAS,
    cost_chart,
    curves_chart,
    level_curves,
    median_rate,
    on_one_scale,
)
from ..plots.text import signed
from .scene import Scene, choice
from .sides import left_method
from .visit import Option, Scenes, View, Visit, option

SWEEP = option(
    "sweep",
    "Error against",
    {
        "n": Option("cells n"),
        "h": Option("cell width h"),
        "nu": Option("cloud size ν"),
        "eps": Option("node intensity ε"),
        "cost": Option("cost, all schemes"),
    },
)
_CELLS = (200, 280, 400, 560, 800, 1120)
_COST_CELLS = (150, 300, 600, 1200)
_HIGHER_ORDERS = (("cpg-scaled", 2), ("cpg-scaled", 4), ("dkb", 4))


def _variants(visit: Visit, method: Method, sweep: str) -> list[Method]:
    if sweep == "nu":
        sizes = (0.2, 0.5, 0.8, 1.0, 1.2, 1.5, 1.7, 2.0, 2.5, 3.0)
        return [method.replace(nu=round(method.order + size, 1)) for size in sizes]
    if sweep == "eps":
        values = (usual_eps(visit.problem) * 10.0**power for power in range(-4, 4))
        return [method.replace(eps=eps) for eps in values if eps <= 1]
    return [method.replace(n=n) for n in _CELLS]


async def _against_setting(visit: Visit) -> Scenes:
    sweep, sides = visit.values["sweep"], (left_method(visit), visit.method)
    abscissa = ABSCISSAS[sweep]
    pairs = zip(*(_variants(visit, side, sweep) for side in sides), strict=True)
    jobs = [visit.job(measure, method=method, lane="sweep") for pair in pairs for method in pair]
    unaffected = [scheme_label(side) for side in sides if sweep in side.ignored]
    async for points in visit.sweep(jobs):
        charts, rates = [], []
        for i, side in enumerate(sides):
            solved = [point for point in points[i::2] if point]
            curves = level_curves(solved, abscissa)
            chart = curves_chart(scheme_label(side), curves, abscissa, visit.problem.kappa)
            polluted = sum(bool(point.spurious) for point in solved)
            note = f" Solves with spurious levels: {polluted} of {len(solved)}."
            charts.append(replace(chart, caption=chart.caption + note))
            if (rate := median_rate(curves, abscissa)) is not None:
                rates.append(signed(rate, ".1f"))
        yield Scene(
            f"The error goes as {abscissa.symbol} to the power {rates[0]} on the left, "
            f"and {rates[1]} on the right."
            if len(rates) == 2
            else f"The error of the first true levels against {abscissa.symbol}.",
            on_one_scale(charts),
            toolbar=[choice(SWEEP, visit.values, "pills")],
            warnings=[f"{abscissa.symbol} has no effect on {name}." for name in unaffected],
            progress=(len(points), len(jobs)),
        )


async def _against_cost(visit: Visit) -> Scenes:
    entrants = [*((key, 1) for key in SCHEMES), *_HIGHER_ORDERS]
    methods = [SCHEMES[key].apply(visit.method, order) for key, order in entrants]
    jobs = [
        visit.job(measure_timed, method=method.replace(n=n), lane="sweep")
        for n in _COST_CELLS
        for method in methods
    ]
    async for points in visit.sweep(jobs):
        series = [[p for p in points[i :: len(methods)] if p] for i in range(len(methods))]
        yield Scene(
            f"The worst error over {visit.levels} levels. Clouds above order 1 are ours.",
            [cost_chart(series, against_time=False), cost_chart(series, against_time=True)],
            toolbar=[choice(SWEEP, visit.values, "pills")],
            progress=(len(points), len(jobs)),
        )


def _scenes(visit: Visit) -> Scenes:
    return _against_cost(visit) if visit.values["sweep"] == "cost" else _against_setting(visit)


VIEW = View("Convergence", _scenes, (SWEEP,))
