"""Suspects to question. Nothing drawn here comes from a true level or a verdict."""

import numpy as np

from dirac_core import Result
from dirac_core.arrays import Floats
from dirac_core.cache import cached
from dirac_core.studies.outlines import follow, outline

from ...plots.chart import Axis, Box, Chart, Line, Mark
from ...plots.palette import EXACT, HIGHLIGHT, SERIES
from ...plots.text import signed
from ..definition import Control, Stop
from .figure import Figure, Frame, Shot
from .parts import SCALED, curve, plain_log, radius_axis

NUDGE = 0.1
REFINEMENTS = (1, 2, 4)
_SPARE = 2  # levels solved above the suspects, so that one that moves up is not lost
_ROOM = 1.45  # above and below the suspects, as a factor of the energy

_follow = cached(follow)


def suspects(shot: Shot) -> Result:
    """The solve that is on trial, whatever the controls say."""
    return shot.solve(n=shot.step.settings.get("n", shot.method.n), nu=shot.step.settings.get("nu"))


def retrial(shot: Shot, **changes: object) -> tuple[Result, list[int]]:
    """Another solve in the same box, and the place of each suspect in it."""
    first = suspects(shot)
    again = shot.solve(r_max=first.method.r_max, levels=shot.levels + _SPARE, **changes)
    return again, _follow(first, again)


def _controls(shot: Shot) -> tuple[Control, ...]:
    count, nu, n = shot.result.energies.size, shot.method.dilation, shot.method.n
    sizes = [round(nu + step * NUDGE, 6) for step in range(3)]
    return (
        Control("Inspect level", tuple(Stop(str(i + 1), {"suspect": i}) for i in range(count))),
        Control("Nudge ν", tuple(Stop(f"{size:g}", {"nu": size}) for size in sizes)),
        Control("Refine n", tuple(Stop(str(n * k), {"n": n * k}) for k in REFINEMENTS)),
    )


def _energy_axis(energies: Floats) -> Axis:
    """Downward in the logarithm of the binding energy, and just wide enough for the suspects."""
    depths = np.abs(energies)
    sizes = plain_log("", depths.min() / _ROOM, depths.max() * _ROOM, (1, 3))
    assert sizes.limits is not None
    assert sizes.ticks is not None
    high, low = -np.log10(sizes.limits)
    ticks = {float(-np.log10(size)): f"−{text}" for size, text in sizes.ticks.items()}
    heights = np.linspace(low, high, 400)
    reads = heights, -(10**-heights)
    return Axis("Energy (hartree), log scale", limits=(low, high), ticks=ticks, reads=reads)


def _suspects_chart(before: Floats, after: Floats, chosen: int) -> Chart:
    energy = _energy_axis(before)
    assert energy.limits is not None
    marks: list[Mark] = [Box((chosen + 0.52, chosen + 1.48), energy.limits, HIGHLIGHT, 0.22)]
    for energies, colour, label, width in (
        (before, EXACT, "as first solved", 7),
        (after, SERIES[1], "with your ν and n", 3),
    ):
        # A level above zero sits at the top.
        heights = -np.log10(np.maximum(-energies, 10 ** -energy.limits[1]))
        marks += [
            Line([i + 0.62, i + 1.38], [y, y], colour, label, width=width)
            for i, y in enumerate(heights)
        ]
    numbers = {float(i + 1): str(i + 1) for i in range(before.size)}
    levels = Axis("Computed level", limits=(0.4, before.size + 0.6), ticks=numbers, grid=False)
    return Chart("The suspects", levels, energy, marks)


def _draw(shot: Shot) -> Frame:
    first, (again, places), chosen = suspects(shot), retrial(shot), int(shot.values["suspect"])
    before, after = first.energies, again.energies[places]
    state, misfit = outline(again, places[chosen]), again.misfits[places[chosen]]
    radius, moved = radius_axis(first), ""
    if again.method != first.method:
        moved = f", and has moved by {abs(after[chosen] / before[chosen] - 1):.1%}"
    wave = curve(radius, state.r, state.F, SERIES[1], width=1.3)
    return Frame(
        [
            _suspects_chart(before, after, chosen),
            Chart(f"Level {chosen + 1}: misfit {misfit:.2f}", radius, SCALED, [wave]),
        ],
        f"Level {chosen + 1} is at {signed(after[chosen], '.5g')} hartree{moved}. "
        f"Its misfit is {misfit:.2f}.",
        chosen + 1,
    )


LINEUP = Figure(_draw, dragged=(0,), controls=_controls)
