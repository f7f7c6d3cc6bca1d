"""The polarizability, as Galerkin and the cure add it up."""

import numpy as np

from dirac_core.studies.schemes import scheme_name
from dirac_core.sums import SpectralSum, Term
from dirac_core.sums.second_order import dipole_sum

from ...plots.chart import Axis, Chart, Dots, Line, Mark
from ...plots.charts.sums import stretched, stretched_axis
from ...plots.model.palette import EXACT, scheme_colour
from ...plots.model.quantities import signed
from .figure import Figure, Picture, Position
from .parts import beads, crosses, plain_log

_PARTS = ("spurious", "shell 2", "shell 3", "the rest")
_PERCENT = Axis("% of the true sum", limits=(-60, 160))
_MOST_ERROR = 1e8  # percent


def _sums(at: Position) -> list[SpectralSum]:
    """Galerkin's, the cure's, and Galerkin's with its own state."""
    galerkin, cured = (at.method.replace(stabilization=rule) for rule in ("none", "theorem"))
    asked = ((galerkin, False), (cured, False), (galerkin, True))
    return [dipole_sum(at.problem, method, at.levels, own) for method, own in asked]


def _part(term: Term) -> int:
    """Its place in _PARTS."""
    if term.is_spurious:
        return 0
    shell = f"shell {(term.state or '')[:1]}"
    return _PARTS.index(shell) if shell in _PARTS else len(_PARTS) - 1


def _height(found: SpectralSum) -> float:
    return float(stretched(np.clip(100 * found.relative_error, -_MOST_ERROR, _MOST_ERROR)))


def _building_up(found: SpectralSum, name: str, colour: str, width: float) -> list[Mark]:
    values = [100 * term.value / found.reference for term in found.terms]
    running = np.bincount([*map(_part, found.terms)], values, len(_PARTS)).cumsum()
    places, tips = np.arange(len(_PARTS)), [f"{name}: {value:.1f}%" for value in running]
    return [
        Line(places, running, colour, name, width=width),
        Dots(places, running, colour, size=9, tips=tips),
        *([crosses(0, running[0], "")] if found.is_polluted else []),
    ]


def _error(found: SpectralSum) -> str:
    percent = float(f"{round(100 * found.relative_error, 2):.2g}") + 0.0  # the rest may be noise
    return f"{signed(percent, ',.0f' if abs(percent) >= 10 else 'g')}%"


def _draw(at: Position) -> Picture:
    swept = "eps" if any("eps" in each.stops[0].settings for each in at.step.controls[:1]) else "n"
    stops, sweep, here = at.stops(swept), at.sweep(swept), getattr(at.method, swept)
    if swept == "eps":
        along = Axis("Node intensity ε", "log", (stops[0] / 1.5, stops[-1] * 1.5))
    else:
        along = plain_log("Cells n", stops[0] / 1.15, stops[-1] * 1.15, (1, 2, 3, 5))
    parts = Axis(limits=(-0.5, len(_PARTS) - 0.5), ticks=dict(enumerate(_PARTS)), grid=False)
    building: list[Mark] = [Line(parts.fit([]), [100, 100], EXACT, "true", "dashed")]
    totals: list[Mark] = []
    names, x = [], [getattr(other.method, swept) for other in sweep]
    for i, found in enumerate(at.once(_sums)):
        assert found.method is not None
        names.append(scheme_name(found.method))
        colour, y = scheme_colour(found.method), [_height(other.once(_sums)[i]) for other in sweep]
        if i < 2:
            building += _building_up(found, names[i], colour, 5 - 2.5 * i)
            totals.append(Line(x, y, colour, names[i], width=5 - 2.5 * i))
        else:
            totals.append(Line(x, y, colour, "Galerkin, own state", "dotted"))
        totals.append(beads(here, _height(found), colour, size=9 if i else 13))
    galerkin, cured, own = map(_error, at.once(_sums))
    return Picture(
        [
            Chart("Adding up the levels", parts, _PERCENT, building),
            Chart("The total", along, stretched_axis(_MOST_ERROR), totals),
        ],
        f"Errors: {names[0]} {galerkin} ({own} with its own state), {names[1]} {cured}.",
        here,
    )


POLARIZABILITY = Figure(_draw, dragged=(1,))
