"""What τ costs the true levels, and what it does at the wall."""

from dataclasses import replace

import numpy as np

from dirac_core.judging.overlaps import WALL_CELLS
from dirac_core.names import ion_name
from dirac_core.studies.convergence import ROUNDING_FLOOR
from dirac_core.studies.lessons.wall import trapped_levels, wall, wall_shapes

from ...plots.chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ...plots.charts.levels import Column, error_chart
from ...plots.model.palette import EXACT, MARKERS, SPURIOUS, scheme_colour
from ...plots.model.quantities import signed, tiny
from .figure import Figure, Picture, Position
from .ladders import ladder, tally
from .parts import PLAIN, SECOND, crosses, gap_scenery, needle, padded, two_bands

_RULES = {"none": "Galerkin", "theorem": "the paper's τ", "scaled": "scaled τ", "full": "all terms"}
_CLOUD_LINE, _CLOUD_SIZE = 2.0, 1.0  # where the cloud is drawn above the wiggle, and how large


def _errors(at: Position, *rules: str) -> tuple[Chart, list[str]]:
    """Of Galerkin and these rules, and how many times Galerkin's worst is that of each."""
    marks: list[Mark] = []
    worst = []
    for rule, marker in zip(("none", *rules), MARKERS, strict=False):
        result, label = at.solve(stabilization=rule), _RULES.get(rule, rule)
        x, y = np.array(sorted(result.errors.items())).reshape(-1, 2).T
        y, colour = np.maximum(y, ROUNDING_FLOOR), scheme_colour(result.method)
        marks += [Line(x + 1, y, colour), Dots(x + 1, y, colour, label, marker, 8, [*map(tiny, y)])]
        worst.append(y.max(initial=ROUNDING_FLOOR))
    ticks = {float(i): str(i) for i in range(1, at.levels + 1, -(-at.levels // 8))}
    levels = Axis("True level, from the lowest", limits=(0.6, at.levels + 0.4), ticks=ticks)
    chart = Chart("The error of each true level", levels, Axis("Relative error", "log"), marks)
    return chart, [f"{float(f'{error / worst[0]:.2g}'):g}" for error in worst[1:]]


def _draw_price(at: Position) -> Picture:
    chart, (paper, scaled) = _errors(at, "theorem", "scaled")
    return Picture(
        [chart],
        f"{ion_name(at.problem.Z)}: the worst error is {paper} times Galerkin's with the "
        f"paper's τ, and {scaled} times with the scaled τ.",
    )


def _trapped(at: Position) -> list[float]:
    return [float(at.result.energies[i]) for i in trapped_levels(at.result)]


def _last_cells(at: Position) -> Chart:
    """Above, the cloud with the largest τ. Below, the wiggle that the tests see least of."""
    found, shapes = wall(at.result), wall_shapes(at.result)
    leaning = int(found.tau.argmax())
    node, cloud = found.nodes[leaning], _CLOUD_LINE + _CLOUD_SIZE * shapes.clouds[leaning]
    ticks = {float(-x): str(x) if x else "wall" for x in range(0, WALL_CELLS + 1, 2)}
    ends = (-WALL_CELLS - 0.3, 0.6)
    bands = two_bands("wiggle", "cloud", _CLOUD_LINE, _CLOUD_SIZE, reach=1.3)
    assert bands.limits is not None
    marks: list[Mark] = [
        Box((0, 0.6), bands.limits, alpha=0.4),
        Line(found.x, cloud, PLAIN, width=3),
        needle(node, _CLOUD_LINE - 0.2, _CLOUD_LINE + _CLOUD_SIZE),
        Word(node, _CLOUD_LINE - 0.2, "its node", lift=-0.8),
        Line(found.x, shapes.wiggle, EXACT, "wiggle", "dashed"),
        Line(found.x, shapes.seen, SECOND, "as tested", width=3),
    ]
    cells = Axis(
        "Cells from the wall", limits=ends, ticks=ticks, grid=False, reads=(ends, np.negative(ends))
    )
    return Chart("At the wall", cells, bands, marks)


def _gap(at: Position) -> Chart:
    """The trapped levels, as the clouds widen."""
    nu = at.method.dilation
    span, gap = padded([size or nu for size in at.stops("nu")]), 2 * at.problem.rest_energy
    energy, marks = gap_scenery(gap, span)
    marks += [Line(span, [true, true], EXACT, "true levels", width=1) for true in at.result.genuine]
    trapping = [other for other in at.sweep("nu") if other.once(_trapped)]
    sizes = [other.method.dilation for other in trapping]
    for path in zip(*(other.once(_trapped) for other in trapping), strict=False):
        marks.append(Line(sizes, path, SPURIOUS, width=1.5))
    marks += [needle(nu, -gap, 0), crosses(nu, at.once(_trapped), "trapped at the wall")]
    return Chart("The gap", Axis("Cloud size ν", limits=span), energy, marks)


def _trapped_in_words(at: Position) -> str:
    listed = " and ".join(signed(level, ".0f") for level in at.once(_trapped))
    return f"Trapped: {listed} hartree." if listed else "Nothing is trapped."


def _draw_wall(at: Position) -> Picture:
    found = wall(at.result)
    return Picture(
        [_last_cells(at), _gap(at)],
        f"τ reaches {found.tau.max():.2f} of a cell, and the tests see "
        f"{signed(found.grip, '.0%')} of the wiggle. {_trapped_in_words(at)}",
        at.method.dilation,
    )


def _draw_trapped(at: Position) -> Picture:
    errors, (times,) = _errors(at, at.method.stabilization)
    readout = f"{_trapped_in_words(at)} The worst error is {times} times Galerkin's."
    return Picture([_gap(at), errors], readout, at.method.dilation)


def _draw_compare(at: Position) -> Picture:
    left, right = at.solve(stabilization="none", tau_scale=1), at.result
    errors = error_chart([Column(left, -1), Column(right, 1)])
    return Picture(
        [ladder(left, right), replace(errors, caption="")], f"On the right: {tally(right)}"
    )


PRICE = Figure(_draw_price)
WALL = Figure(_draw_wall, dragged=(1,))
TRAPPED = Figure(_draw_trapped, dragged=(0,))
COMPARE = Figure(_draw_compare)
