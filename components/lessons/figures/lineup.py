"""Suspects to question. Nothing drawn here comes from a true level or a verdict."""

from dataclasses import dataclass

import numpy as np

from dirac_core import Result
from dirac_core.arrays import Floats
from dirac_core.cache import cached
from dirac_core.studies.lessons.outlines import outline, survivors

from ...plots.chart import Axis, Box, Chart, Line, Mark, Word
from ...plots.model.palette import HIGHLIGHT
from ...plots.model.quantities import signed
from ..definition import Control, Stop
from .figure import Figure, Picture, Position
from .parts import PLAIN, SCALED, curve, plain_log

NUDGE = 0.1
REFINEMENTS = (1, 2, 4)
_SPARE = 2  # levels solved above the suspects, so that one that moves up is not lost
_ROOM = 1.45  # above and below the suspects, as a factor of the energy
_WALL_WIDTH = 1.3  # as a factor of the radius
_survivors = cached(survivors)


@dataclass(frozen=True)
class Retrial:
    """The suspects as first solved, and another solve in the same box."""

    first: Result
    again: Result
    places: list[int | None]  # of each suspect in `again`; None if it is gone

    def shift(self, suspect: int) -> str:
        place = self.places[suspect]
        if place is None:
            return "gone"
        return f"{abs(self.again.energies[place] / self.first.energies[suspect] - 1):.1%}"

    def misfit(self, suspect: int) -> str:
        place = self.places[suspect]
        return "gone" if place is None else f"{self.again.misfits[place]:.2f}"


def retrial(at: Position, **changes: object) -> Retrial:
    """With the controls as they stand, and any further `changes`."""
    written = at.step.settings
    first = at.solve(n=written.get("n", at.method.n), nu=written.get("nu"))
    again = at.solve(r_max=first.method.r_max, levels=at.levels + _SPARE, **changes)
    return Retrial(first, again, _survivors(first, again))


def _controls(at: Position) -> tuple[Control, ...]:
    count, nu, n = at.result.energies.size, at.method.dilation, at.method.n
    tests = {
        "Nudge ν": [Stop(f"{size:g}", {"nu": size}) for size in (nu, round(nu + NUDGE, 6))],
        "Refine n": [Stop(str(n * k), {"n": n * k}) for k in REFINEMENTS],
        "Misfit": [Stop("hide", {"misfit": 0}), Stop("measure", {"misfit": 1})],
    }
    return (
        Control("Inspect level", tuple(Stop(str(i + 1), {"suspect": i}) for i in range(count))),
        *(Control(label, tuple(stops), is_slider=False) for label, stops in tests.items()),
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


def _suspects_chart(tried: Retrial, chosen: int) -> Chart:
    before = tried.first.energies
    energy = _energy_axis(before)
    assert energy.limits is not None
    low, high = energy.limits

    def bar(suspect: int, level: float, colour: str, label: str, width: float) -> Line:
        y = max(-np.log10(max(-level, 10**-high)), low)  # beyond the axis, it sits at the end
        return Line([suspect + 0.62, suspect + 1.38], [y, y], colour, label, width=width)

    marks: list[Mark] = [Box((chosen + 0.52, chosen + 1.48), energy.limits)]
    for i, place in enumerate(tried.places):
        marks.append(bar(i, before[i], HIGHLIGHT, "before", 7))
        if place is not None:
            marks.append(bar(i, tried.again.energies[place], PLAIN, "now", 3))
    numbers = {float(i + 1): str(i + 1) for i in range(before.size)}
    levels = Axis("Computed level", limits=(0.4, before.size + 0.6), ticks=numbers, grid=False)
    return Chart("Suspects", levels, energy, marks)


def _state_chart(tried: Retrial, chosen: int) -> Chart:
    """Out to the wall, where a trapped state lives."""
    inner, wall = 0.1 * tried.first.problem.bohr_radius, float(tried.first.nodes[-1])
    radius, place = plain_log("r (bohr)", inner, _WALL_WIDTH * wall), tried.places[chosen]
    marks: list[Mark] = [
        Box((wall, _WALL_WIDTH * wall), (-2, 2), alpha=0.4),
        Word(wall / 1.05, -1.05, "wall", "right"),
    ]
    if place is None:
        state = outline(tried.first, chosen)
        marks += [
            curve(radius, state.r, state.F, PLAIN, width=1, alpha=0.3),
            Word(np.sqrt(inner * wall), 0.5, "gone"),
        ]
    else:
        state = outline(tried.again, place)
        marks.append(curve(radius, state.r, state.F, PLAIN, width=1.3))
    return Chart(f"Level {chosen + 1}", radius, SCALED, marks)


def _readout(tried: Retrial, chosen: int, *, with_misfit: bool) -> str:
    place = tried.places[chosen]
    if place is None:
        return f"Level {chosen + 1} is gone."
    parts = [f"Level {chosen + 1}: {signed(tried.again.energies[place], '.5g')} hartree"]
    if tried.again.method != tried.first.method:
        parts.append(f"moved {tried.shift(chosen)}")
    if with_misfit:
        parts.append(f"misfit {tried.misfit(chosen)}")
    return f"{', '.join(parts)}."


def _draw(at: Position) -> Picture:
    tried, chosen = retrial(at), int(at.values["suspect"])
    return Picture(
        [_suspects_chart(tried, chosen), _state_chart(tried, chosen)],
        _readout(tried, chosen, with_misfit=bool(at.values["misfit"])),
        chosen + 1,
    )


LINEUP = Figure(_draw, dragged=(0,), controls=_controls)
