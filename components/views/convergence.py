"""How the error falls with n, ν and ε, and what accuracy costs in each scheme."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dirac_core import Method
from dirac_core.forms.discretisation import usual_eps
from dirac_core.studies.convergence import measure, measure_timed
from dirac_core.studies.schemes import SCHEMES, VARIANTS, scheme_label, scheme_name

from ..plots.charts.convergence import (
    ABSCISSAS,
    cost_chart,
    curves_chart,
    level_curves,
    median_rate,
    on_one_scale,
)
from ..plots.model.quantities import signed
from .common.scene import MergedInto, Scene, choice, chosen
from .common.scripts import script, sweep_code
from .common.sides import left_method
from .common.visit import Option, Scenes, View, Visit, option


@dataclass(frozen=True)
class Group:
    """Schemes whose curves can be told apart in one plot, as (key of SCHEMES, order)."""

    label: str
    entrants: tuple[tuple[str, int], ...]


def _beside_the_paper(label: str, *keys: str) -> Group:
    return Group(label, tuple((key, 1) for key in ("cpg-theorem", *keys)))


_GROUPS = {
    "tau": _beside_the_paper("Galerkin and the rules for τ", "galerkin", "cpg-scaled", "cpg-fem"),
    "elements": _beside_the_paper("finite elements", "fem", "fem-stabilized"),
    "balance": _beside_the_paper("kinetic balance, single and dual", "kinetic", "dkb"),
    "splines": _beside_the_paper("other cures on splines", "minmax", "unequal", "squared"),
    "variants": _beside_the_paper("the roads not taken", *VARIANTS),
    "orders": Group(
        "the full test function, at higher orders too",
        (("cpg-theorem", 1), ("cpg-full", 1), ("cpg-full", 2), ("cpg-full", 4), ("dkb", 4)),
    ),
}
SWEEP = option(
    "sweep",
    "Error against",
    {
        "n": Option("cells n"),
        "h": MergedInto("n"),
        "nu": Option("cloud size ν"),
        "eps": Option("node intensity ε"),
        "cost": Option("cost of each scheme"),
    },
    "What to vary. Every point is a solve with the sidebar's other settings.",
)
GROUP = option(
    "group",
    "Schemes",
    _GROUPS,
    "The schemes to compare. They are shown a few at a time, so that each curve can be followed.",
)
_INTRO = (
    "The error of the true levels against the setting chosen below, for the two schemes of the "
    "Compare tab. Spurious levels are counted, but not plotted."
)
_COST_INTRO = "What accuracy costs. Each curve is one scheme, solved with more and more cells."
_CELLS = (200, 280, 400, 560, 800, 1120, 1600, 2240, 3200)
_COST_CELLS = (150, 300, 600, 1200)


def _values(visit: Visit, method: Method, name: str) -> list[float]:
    if name == "nu":
        sizes = (0.2, 0.5, 0.8, 1.0, 1.2, 1.5, 1.7, 2.0, 2.5, 3.0)
        return [round(method.order + size, 1) for size in sizes]
    if name == "eps":
        values = (usual_eps(visit.problem) * 10.0**power for power in range(-4, 4))
        return [eps for eps in values if eps <= 1]
    return list(_CELLS)


def _headline(symbol: str, sides: Sequence[Method], rates: Sequence[float | None]) -> str:
    if not any(rates):
        return f"The error of the first true levels against {symbol}."
    names = [scheme_name(method) for method in sides]
    if names[0] == names[1]:
        names = ["the left scheme", "the right scheme"]
    left, right = (
        f"goes as {symbol} to the power {signed(rate, '.1f')}" if rate else "has no steady rate"
        for rate in rates
    )
    return f"With {names[0]} the error {left}; with {names[1]} it {right}."


async def _against_setting(visit: Visit) -> Scenes:
    sweep = chosen(SWEEP, visit.values)
    sides = {"left": left_method(visit), "right": visit.method}
    abscissa = ABSCISSAS[sweep]
    changes = [[{sweep: value} for value in _values(visit, m, sweep)] for m in sides.values()]
    jobs = [
        visit.job(measure, method=method.replace(**change), lane="sweep")
        for pair in zip(*changes, strict=True)
        for method, change in zip(sides.values(), pair, strict=True)
    ]
    unaffected = [scheme_label(method) for method in sides.values() if sweep in method.ignored]
    async for points in visit.sweep(jobs):
        charts, rates, setup = [], [], ""
        plotted: dict[str, str] = {}
        for i, (side, method) in enumerate(sides.items()):
            solved = [point for point in points[i::2] if point]
            curves = level_curves(solved, abscissa, signed=True)
            chart = curves_chart(scheme_label(method), curves, abscissa, visit.problem.kappa)
            polluted = sum(bool(point.spurious) for point in solved)
            note = f" Solves with spurious levels: {polluted} of {len(solved)}."
            charts.append(replace(chart, caption=chart.caption + note))
            rates.append(median_rate(curves, abscissa))
            done = [change for change, p in zip(changes[i], points[i::2], strict=False) if p]
            setup += sweep_code(visit, f"{side}_points", method, done)
            plotted |= {
                f"{side}, error of level {k + 1}": f"[p.errors[{k}] for p in {side}_points "
                f"if {k} in p.errors]"
                for k in curves
            }
        yield Scene(
            _headline(
                abscissa.symbol, [*sides.values()], rates if len(points) == len(jobs) else ()
            ),
            on_one_scale(charts),
            toolbar=[choice(SWEEP, visit.values, "pills")],
            warnings=[f"{abscissa.symbol} has no effect on {label}." for label in unaffected],
            progress=(len(points), len(jobs)),
            intro=_INTRO,
            varied=[sweep],
            code=script(setup, plotted),
        )


async def _against_cost(visit: Visit) -> Scenes:
    entrants = _GROUPS[visit.values["group"]].entrants
    methods = [SCHEMES[key].apply(visit.method, order) for key, order in entrants]
    jobs = [
        visit.job(measure_timed, method=method.replace(n=n), lane="sweep")
        for n in _COST_CELLS
        for method in methods
    ]
    async for points in visit.sweep(jobs):
        series = [[p for p in points[i :: len(methods)] if p] for i in range(len(methods))]
        setup = "".join(
            sweep_code(visit, f"points_{i}", method, [{"n": p.method.n} for p in series[i]])
            for i, method in enumerate(methods)
        )
        plotted = {
            f"worst error, {scheme_label(method)}": f"[p.worst_error for p in points_{i}]"
            for i, method in enumerate(methods)
        }
        yield Scene(
            f"The worst error over {visit.levels} levels: lower and further left is better.",
            [cost_chart(series, against_time=False), cost_chart(series, against_time=True)],
            toolbar=[choice(SWEEP, visit.values, "pills"), choice(GROUP, visit.values)],
            progress=(len(points), len(jobs)),
            intro=_COST_INTRO,
            varied=["n", "basis", "stabilization", "order"],
            code=script(setup, plotted),
        )


def _scenes(visit: Visit) -> Scenes:
    return _against_cost(visit) if visit.values["sweep"] == "cost" else _against_setting(visit)


VIEW = View("Convergence", _scenes, (SWEEP, GROUP), has_two_sides=True)
