"""The paper's figures, redrawn from live results."""

from dataclasses import replace

from dirac_core.forms.discretisation import complete, place_nodes
from dirac_core.settings.parsing import split_settings
from dirac_core.studies.basis import even_clouds
from dirac_core.studies.convergence import ROUNDING_FLOOR
from dirac_core.studies.paper_checks.tables import columns, printed_data
from dirac_core.studies.stability.spectrum import whole_spectrum

from ...plots.chart import Chart
from ...plots.charts.basis import node_chart, nullity_chart, unity_chart
from ...plots.charts.convergence import ABSCISSAS, FIRST_LEVELS, curves_chart, on_one_scale
from ...plots.charts.spectrum import tail_chart
from ...workers import Job
from ..common.scene import Scene
from ..common.visit import Scenes, Visit
from .tables import load_button, recompute_jobs, stamp_of

_IN_BASIS = {"view": "basis", "enrichment": "polynomial"}
_ON_EVEN_NODES = "Even nodes in [0, 1], enrichment = polynomial, nu = {}"


async def _clouds(visit: Visit, title: str, nu: float = 2.2, hats: int = 2) -> Chart:
    return unity_chart(await visit.workers.run(Job(even_clouds, (nu, hats, 8 + 2 * hats))), title)


async def figure_1(visit: Visit) -> Scenes:
    shapes = await visit.workers.run(Job(even_clouds, (2.2,)))
    yield Scene(
        "Figure 1: the clouds sum to one, and their derivatives to zero.",
        [unity_chart(shapes), nullity_chart(shapes)],
        actions=[load_button({**_IN_BASIS, "node": 300})],
        stamp=_ON_EVEN_NODES.format(2.2),
    )


async def figure_2(visit: Visit) -> Scenes:
    yield Scene(
        "Figure 2: clouds coupled to hat functions.",
        [
            await _clouds(visit, "General coupling: five hats at each end", hats=5),
            await _clouds(visit, "For the boundary conditions: two"),
        ],
        actions=[load_button({**_IN_BASIS, "node": 0})],
        stamp=_ON_EVEN_NODES.format(2.2),
    )


async def figure_3(visit: Visit) -> Scenes:
    sizes = (4, 2, 1.5, 1.2)
    yield Scene(
        "Figure 3: clouds of four sizes.",
        [await _clouds(visit, f"ν = {nu:g}", nu) for nu in sizes],
        "four",
        actions=[
            load_button({**_IN_BASIS, "nu": nu, "node": 300}, f"Load ν = {nu:g}") for nu in sizes
        ],
        stamp=_ON_EVEN_NODES.format(" / ".join(map(str, sizes))),
    )


async def error_figure(table: int, sweep: str, visit: Visit) -> Scenes:
    """Figures 4 to 6 plot the first five levels of Tables 4 to 6."""
    in_paper, abscissa = columns(table), ABSCISSAS[sweep]
    settings = [split_settings(column.settings) for column in in_paper]
    nodes = [place_nodes(problem, complete(problem, method)) for problem, method in settings]
    xs = [
        at[-1] - at[-2] if sweep == "h" else c.settings[sweep]
        for c, at in zip(in_paper, nodes, strict=True)
    ]
    loaded = {**columns(3)[2].settings, "integration": visit.values["quadrature"]}
    async for results in visit.sweep(recompute_jobs(visit, table)):
        done = [(x, ours.entries) for x, ours in zip(xs, results, strict=False) if ours]
        charts = []
        for title, source in (("Ours", "ours"), (f"From the printed Table {table}", "printed")):
            curves = {
                level: (
                    [x for x, _ in done],
                    [e[level].error(getattr(e[level], source)) or ROUNDING_FLOOR for _, e in done],
                )
                for level in range(FIRST_LEVELS if done else 0)
            }
            charts.append(curves_chart(title, curves, abscissa, loaded["kappa"]))
        charts = on_one_scale(charts)
        if sweep == "h":
            rates = ", ".join(map(str, printed_data()["convergence_rates_table6"]))
            charts[1] = replace(charts[1], caption=f"The paper's own fit gives {rates}.")
        if sweep == "eps":
            charts.append(node_chart(dict(zip(xs, nodes, strict=True)), loaded["eps"]))
        yield Scene(
            f"Figure {table}: the error of the first five levels against {abscissa.symbol}.",
            charts,
            "two-over-one" if sweep == "eps" else "pair",
            actions=[
                load_button({**loaded, "view": "convergence", "sweep": sweep}, "Sweep it yourself")
            ],
            progress=(len(results), len(in_paper)),
            stamp=stamp_of((column.settings for column in in_paper), loaded["integration"]),
        )


async def tail(visit: Visit) -> Scenes:
    lemma = {**columns(7)[1].settings, "integration": visit.values["quadrature"]}
    boxes = {"Box from 0": lemma, "Box from 1e-5": {**lemma, "r_min": 1e-5}}
    jobs = [Job(whole_spectrum, split_settings(settings), "heavy") for settings in boxes.values()]
    there = {"view": "stability", "study": "spectrum"}
    async for spectra in visit.sweep(jobs):
        yield Scene(
            "The tail of the spectrum under Lemma 2's τ.",
            [tail_chart(s, title) for title, s in zip(boxes, spectra, strict=False) if s],
            actions=[
                load_button({**s, **there}, f"Load: {name.lower()}") for name, s in boxes.items()
            ],
            progress=(len(spectra), len(jobs)),
            stamp=stamp_of(({"r_min": 0, **s} for s in boxes.values()), lemma["integration"]),
        )
