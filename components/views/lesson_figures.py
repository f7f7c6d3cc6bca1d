"""The live figures that a lesson can name."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace

from dirac_core import Result
from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.studies.dispersion import dispersion
from dirac_core.studies.shapes import even_clouds
from dirac_core.studies.spectrum import whole_spectrum

from ..plots.basis import nullity_chart, unity_chart
from ..plots.chart import Changes, Chart
from ..plots.levels import Column, error_chart, level_diagram
from ..plots.lineup import lineup
from ..plots.mechanism import dispersion_chart
from ..plots.spectrum import spectrum_chart
from ..plots.wavefunctions import wavefunction_charts
from ..workers import Job
from .compare import clickable_diagram, selection
from .sides import both_sides
from .visit import Visit


async def _spectrum(visit: Visit) -> Sequence[Chart]:
    spectrum = await visit.workers.run(Job(whole_spectrum, (visit.problem, visit.method)))
    return [spectrum_chart(spectrum, visit.method)]


async def _clouds(visit: Visit) -> Sequence[Chart]:
    shapes = await visit.workers.run(Job(even_clouds, (visit.method.dilation,)))
    return [unity_chart(shapes), nullity_chart(shapes)]


async def _levels(visit: Visit) -> Sequence[Chart]:
    result = await visit.solve()
    level = -abs(selection(visit.values["level"], result, result))
    diagram = clickable_diagram([Column(result, -1)], visit.values["units"], level)
    return [diagram, *wavefunction_charts(result, -level - 1)]


async def _dispersion(visit: Visit) -> Sequence[Chart]:
    diagram = level_diagram([Column(await visit.solve(), -1)], visit.values["units"])
    return [diagram, dispersion_chart(await visit.study(dispersion), visit.method)]


async def _compare(visit: Visit) -> Sequence[Chart]:
    left, right = await both_sides(visit)
    columns = [Column(left, -1), Column(right, 1)]
    return [level_diagram(columns, visit.values["units"]), error_chart(columns)]


def picked_levels(visit: Visit, result: Result) -> list[int]:
    return [i for i in range(result.energies.size) if (visit.values["picks"] or 0) >> i & 1]


async def _lineup(visit: Visit) -> Sequence[Chart]:
    result, revealed = await visit.solve(), visit.values["answer"] is not None
    chart = lineup(result, picked_levels(visit, result), revealed)
    if revealed:
        return [chart, wavefunction_charts(result, result.positions(*SPURIOUS)[0])[0]]

    def toggle(x: float, y: float) -> Changes:
        level = min(max(round(x), 1), result.energies.size)
        return {"picks": (visit.values["picks"] or 0) ^ 1 << level - 1}

    return [replace(chart, on_click=toggle)]


# A figure's charts, and the grid that holds them.
FIGURES: dict[str, tuple[Callable[[Visit], Awaitable[Sequence[Chart]]], str]] = {
    "spectrum": (_spectrum, "single"),
    "clouds": (_clouds, "stack"),
    "levels": (_levels, "tall-and-two"),
    "dispersion": (_dispersion, "pair"),
    "compare": (_compare, "wide-narrow"),
    "lineup": (_lineup, "stack"),
}
