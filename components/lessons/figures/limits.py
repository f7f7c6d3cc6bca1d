"""What τ costs the true levels, and what it does at the wall."""

from dataclasses import replace

import numpy as np

from dirac_core import Result
from dirac_core.judging.overlaps import WALL_CELLS
from dirac_core.physics.names import ion_name
from dirac_core.studies.convergence import ROUNDING_FLOOR
from dirac_core.studies.wall import Wall, wall

from ...plots.chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ...plots.levels import Column, error_chart
from ...plots.palette import MARKERS, SPURIOUS, scheme_colour
from ...plots.text import signed, tiny
from .figure import Figure, Frame, Shot
from .ladders import ladder, tally
from .parts import beads, crosses, gap_scenery, needle, padded

_RULES = {"none": "Galerkin", "theorem": "the paper's τ", "scaled": "scaled τ"}
_STATE_HEIGHT = 0.3  # on the axis of τ


def _times(ratio: float) -> str:
    return f"{float(f'{ratio:.2g}'):g}"


def _draw_price(shot: Shot) -> Frame:
    marks: list[Mark] = []
    worst = {}
    for (rule, label), marker in zip(_RULES.items(), MARKERS, strict=False):
        result = shot.solve(stabilization=rule)
        x, y = np.array(sorted(result.errors.items())).reshape(-1, 2).T
        y, colour = np.maximum(y, ROUNDING_FLOOR), scheme_colour(result.method)
        marks += [Line(x + 1, y, colour), Dots(x + 1, y, colour, label, marker, 8, [*map(tiny, y)])]
        worst[rule] = y.max(initial=ROUNDING_FLOOR)
    ticks = {float(i): str(i) for i in range(1, shot.levels + 1, -(-shot.levels // 8))}
    levels = Axis("True level, from the lowest", limits=(0.6, shot.levels + 0.4), ticks=ticks)
    paper, scaled = (_times(worst[rule] / worst["none"]) for rule in ("theorem", "scaled"))
    return Frame(
        [Chart("The error of each true level", levels, Axis("Relative error", "log"), marks)],
        f"{ion_name(shot.problem.Z)}: the worst error is {paper} times Galerkin's with the "
        f"paper's τ, and {scaled} times with the scaled τ.",
    )


def _wall(shot: Shot) -> Wall:
    return wall(shot.result)


def _trapped(shot: Shot) -> list[float]:
    return [float(shot.result.energies[i]) for i in shot.once(_wall).trapped]


def _last_cells(found: Wall, result: Result) -> Chart:
    colour = scheme_colour(result.method)
    marks: list[Mark] = [
        Box((0, 0.6), (-1, 1), alpha=0.4),
        Line(found.nodes, found.tau, colour, width=2.5),
        beads(found.nodes, found.tau, colour, "τ at each node", 7),
    ]
    if found.state is None:
        marks.append(Word(-WALL_CELLS / 2, -_STATE_HEIGHT / 2, "nothing is trapped"))
    else:
        marks.append(Line(found.x, _STATE_HEIGHT * found.state, SPURIOUS, "trapped F, rescaled"))
    ticks = {float(-x): str(x) if x else "wall" for x in range(0, WALL_CELLS + 1, 2)}
    ends = (-WALL_CELLS - 0.3, 0.6)
    reads = ends, np.negative(ends)
    return Chart(
        "The last cells of the box",
        Axis("Cells from the wall", limits=ends, ticks=ticks, grid=False, reads=reads),
        Axis("τ, in cells", limits=(-0.33, 0.5), ticks={0.0: "0", 0.2: "0.2", 0.4: "0.4"}),
        marks,
    )


def _draw_wall(shot: Shot) -> Frame:
    result, found, nu = shot.result, shot.once(_wall), shot.method.dilation
    span, gap = padded([size or nu for size in shot.stops("nu")]), 2 * shot.problem.rest_energy
    energy, marks = gap_scenery(gap, span)
    colour = scheme_colour(shot.method)
    marks += [
        Line(span, [level, level], colour, "true levels", width=1) for level in result.genuine
    ]
    trapping = [other for other in shot.sweep("nu") if _trapped(other)]
    sizes = [other.method.dilation for other in trapping]
    for path in zip(*map(_trapped, trapping), strict=False):
        marks.append(Line(sizes, path, SPURIOUS, width=1.5))
    marks += [needle(nu, -gap, 0), crosses(nu, _trapped(shot), "trapped at the wall")]
    listed = " and ".join(signed(level, ".0f") for level in _trapped(shot))
    return Frame(
        [
            _last_cells(found, result),
            Chart("The gap", Axis("Cloud size ν", limits=span), energy, marks),
        ],
        f"τ reaches {found.tau.max():.2f} of a cell, and the tests' grip is "
        f"{signed(found.grip, '.2f')}. " + (f"Trapped: {listed} hartree." if listed else ""),
        nu,
    )


def _draw_compare(shot: Shot) -> Frame:
    left, right = shot.solve(stabilization="none", tau_scale=1), shot.result
    errors = error_chart([Column(left, -1), Column(right, 1)])
    return Frame(
        [ladder(left, right), replace(errors, caption="")], f"On the right: {tally(right)}"
    )


PRICE = Figure(_draw_price)
WALL = Figure(_draw_wall, dragged=(1,))
COMPARE = Figure(_draw_compare)
