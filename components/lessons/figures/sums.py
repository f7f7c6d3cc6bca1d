"""The polarizability, as Galerkin and the cure add it up."""

import numpy as np

from dirac_core import Method
from dirac_core.studies.schemes import scheme_name
from dirac_core.sums import SpectralSum, Term
from dirac_core.sums.second_order import dipole_sum

from ...plots.chart import Axis, Chart, Dots, Line, Mark
from ...plots.model.palette import EXACT, scheme_colour
from ...plots.model.quantities import signed
from .figure import Figure, Picture, Position
from .parts import beads, crosses, plain_log

_PARTS = ("spurious", "shell 2", "shell 3", "the rest")
_PERCENT = Axis("% of the true sum", limits=(-6, 130))


def _sums(at: Position) -> list[tuple[Method, SpectralSum]]:
    methods = (at.method.replace(stabilization=rule) for rule in ("none", "theorem"))
    return [(method, dipole_sum(at.problem, method, at.levels)) for method in methods]


def _part(term: Term) -> int:
    """Its place in _PARTS."""
    if term.is_spurious:
        return 0
    shell = f"shell {(term.state or '')[:1]}"
    return _PARTS.index(shell) if shell in _PARTS else len(_PARTS) - 1


def _percent(found: SpectralSum) -> float:
    return 100 * found.value / found.reference


def _draw(at: Position) -> Picture:
    stops, sweep = at.stops("n"), at.sweep("n")
    cells = plain_log("Cells n", stops[0] / 1.15, stops[-1] * 1.15, (1, 2, 3, 5))
    parts = Axis(limits=(-0.5, len(_PARTS) - 0.5), ticks=dict(enumerate(_PARTS)), grid=False)
    building: list[Mark] = [Line(parts.fit([]), [100, 100], EXACT, "true", "dashed")]
    refining: list[Mark] = [Line(cells.fit([]), [100, 100], EXACT, dash="dashed")]
    said = []
    for i, (method, found) in enumerate(at.once(_sums)):
        name, colour, width = scheme_name(method), scheme_colour(method), 5 - 2.5 * i
        values = [100 * term.value / found.reference for term in found.terms]
        running = np.bincount([*map(_part, found.terms)], values, len(_PARTS)).cumsum()
        places = np.arange(len(_PARTS))
        tips = [f"{name}: {value:.1f}%" for value in running]
        building += [
            Line(places, running, colour, name, width=width),
            Dots(places, running, colour, size=9, tips=tips),
        ]
        if found.is_polluted:
            building.append(crosses(0, running[0], ""))
        totals = [_percent(other.once(_sums)[i][1]) for other in sweep]
        refining += [
            Line([other.method.n for other in sweep], totals, colour, width=width),
            beads(at.method.n, _percent(found), colour, size=13 - 4 * i),
        ]
        said.append(f"{name} {signed(round(100 * found.relative_error, 2) + 0.0, '.2f')}%")
    return Picture(
        [
            Chart("Adding up the levels", parts, _PERCENT, building),
            Chart("The total", cells, _PERCENT, refining),
        ],
        f"Errors: {', '.join(said)}.",
        at.method.n,
    )


POLARIZABILITY = Figure(_draw, dragged=(1,))
