"""The ladders of +κ and −κ, and why one of them lacks its bottom rung."""

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Result, SettingsError
from dirac_core.arrays import Floats
from dirac_core.names import state_name
from dirac_core.studies.lessons.outlines import Outline, outline, true_outline
from dirac_core.studies.stability.dispersion import dispersion_relation

from ...plots.chart import Axis, Box, Chart, Line, Mark, Word
from ...plots.charts.levels import HALF_BAR
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, HIGHLIGHT, SPURIOUS
from ...plots.model.quantities import signed
from .figure import Figure, Picture, Position
from .parts import PLAIN, SCALED, beads, computed_rungs, curve, first_spurious, radius_axis, roomy

_SMALL_RATIO, _LARGEST_RATIO = 0.04, 60  # the axis of G/F is logarithmic between these
_EVERY = 7  # nodes from one dot to the next


def _rungs(result: Result, true_x: int, x: int, scale: EnergyAxis) -> list[Mark]:
    marks: list[Mark] = []
    for index, y in enumerate(scale.height(result.reference)):
        marks += [
            Line([true_x - HALF_BAR, true_x + HALF_BAR], [y, y], EXACT, width=2.5),
            Word(true_x, y, state_name(result.problem.kappa, index), lift=0.75),
        ]
    return marks + computed_rungs(result, x, scale)


def _draw_ladders(at: Position) -> Picture:
    size = abs(at.problem.kappa)
    minus, plus = at.solve(kappa=-size, levels=at.levels + 1), at.solve(kappa=size)
    scale = EnergyAxis(minus.reference)
    marks = [*_rungs(minus, 1, 0, scale), *_rungs(plus, 2, 3, scale)]
    marks.append(Word(2, float(scale.height(minus.reference[0])), "no rung"))
    names = [f"{who}\nκ = {sign}{size}" for sign in "−+" for who in ("Galerkin", "true")]
    columns = dict(zip((0.0, 1.0, 3.0, 2.0), names, strict=True))

    lowest, copied = outline(plus, 0), true_outline(minus, 0)
    u = dispersion_relation(plus.problem, at.method, at.levels).zigzag_speed
    radius, name = radius_axis(plus, 0.03, 200), state_name(-size, 0)
    envelope, few = lowest.envelope, slice(None, None, _EVERY)
    states: list[Mark] = [
        curve(radius, lowest.r, lowest.F, SPURIOUS, width=0.7, alpha=0.45),
        curve(radius, envelope.r, envelope.F, SPURIOUS, "envelope", width=2.5),
        curve(radius, copied.r, copied.F, EXACT, f"true {name}", width=3),
        beads(envelope.r[few], np.abs(envelope.F[few]) ** abs(u), PLAIN, "envelopeᵘ", 6),
    ]
    return Picture(
        [
            Chart(
                "The two ladders",
                Axis(limits=(-0.55, 3.55), ticks=columns, grid=False),
                roomy(scale.axis(minus.reference)),
                marks,
            ),
            Chart(f"Galerkin's lowest state of κ = +{size}", radius, SCALED, states),
        ],
        f"u = {u:.1f}. Galerkin's lowest level is {signed(plus.energies[0], '.4f')} hartree, "
        f"and the true {name} is {signed(minus.reference[0], '.4f')}.",
    )


def _stretched(ratios: ArrayLike) -> Floats:
    return np.asarray(np.arcsinh(np.divide(ratios, _SMALL_RATIO)))


def _demands(
    title: str, radius: Axis, state: Outline, colour: str, signs: tuple[int, int]
) -> Chart:
    """G/F, and the sign that it must have at each end."""
    assert radius.limits is not None
    (inner, outer), top = radius.limits, float(_stretched(_LARGEST_RATIO))
    marks: list[Mark] = [Line(radius.limits, [0, 0], EXACT, width=1)]
    near, far = signs
    marks += [
        Box((inner, 6 * inner), (0, near * top), HIGHLIGHT, 0.2),
        Box((outer / 12, outer), (0, far * top), HIGHLIGHT, 0.2),
        Word(1.15 * inner, 0.9 * near * top, "must start here", "left"),
        Word(outer / 1.15, 0.72 * far * top, "must end here", "right"),
    ]
    r, ratio = state.ratio
    marks.append(curve(radius, r, _stretched(ratio), colour, width=3.5))
    ticks = {float(_stretched(y)): signed(y, "g") for y in (-10, -1, -0.1, 0, 0.1, 1, 10)}
    heights = np.linspace(-top, top, 401)
    reads = heights, _SMALL_RATIO * np.sinh(heights)
    ratios = Axis("G/F, stretched", limits=(-top, top), ticks=ticks, reads=reads)
    return Chart(title, radius, ratios, marks)


def _rung_words(state: Outline) -> str:
    return "must cross zero" if state.crossings else "has the bottom rung"


def _draw_rung(at: Position) -> Picture:
    result, kappa = at.result, at.problem.kappa
    impostor, true = first_spurious(result), true_outline(result, 0)
    if impostor is None:
        raise SettingsError('figure = "rung" needs a spurious level. Raise levels, or lower nu.')
    zigzag, near = outline(result, impostor).envelope, 1 if kappa > 0 else -1
    radius = radius_axis(result, 0.1, 130)
    return Picture(
        [
            _demands("The lowest true state", radius, true, EXACT, (near, -1)),
            _demands("The lowest zigzag", radius, zigzag, SPURIOUS, (near, 1)),
        ],
        f"κ = {signed(kappa, '+d')}: the true state {_rung_words(true)}, and the zigzag "
        f"{_rung_words(zigzag)}.",
    )


LADDERS = Figure(_draw_ladders)
RUNG = Figure(_draw_rung)
