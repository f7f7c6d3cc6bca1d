"""Axes and marks that several figures share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import Result
from dirac_core.arrays import Floats
from dirac_core.judging.verdicts import SPURIOUS as SPURIOUS_VERDICTS

from ...plots.chart import Axis, Box, Dots, Line, Mark, Word
from ...plots.charts.levels import HALF_BAR
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, OTHER_COLOURS, SPURIOUS, VERDICT_MARKERS, scheme_colour
from ...plots.model.quantities import signed

PLAIN, SECOND = OTHER_COLOURS[:2]  # for what is no scheme, true or spurious
SCALED = Axis("F (peak = 1)", limits=(-1.15, 1.15), ticks={-1.0: "−1", 0.0: "0", 1.0: "1"})
_SHORTNESS = np.geomspace(1e-4, 1, 400)  # k·h/π
WAVELENGTH = Axis(
    "Wavelength in cells",
    limits=(-0.04, 1.1),
    ticks={0.0: "∞", 0.25: "8", 0.5: "4", 0.75: "2.7", 1.0: "2: zigzag"},
    reads=(_SHORTNESS, 2 / _SHORTNESS),
)


def plain_log(label: str, low: float, high: float, steps: Sequence[int] = (1,)) -> Axis:
    """A logarithmic axis that is labelled with plain numbers."""
    decades = range(int(np.log10(low)) - 1, int(np.log10(high)) + 1)
    marks = (step * 10.0**decade for decade in decades for step in steps)
    return Axis(label, "log", (low, high), {x: f"{x:g}" for x in marks if low <= x <= high})


def radius_axis(result: Result, inner: float = 0.1, outer: float = 1000) -> Axis:
    """From `inner` to `outer` times the ion's own size, within the box."""
    size = result.problem.bohr_radius
    return plain_log("r (bohr)", inner * size, min(outer * size, float(result.nodes[-1])))


def roomy(energy: Axis) -> Axis:
    """A ladder's axis, with room for a word beyond its outermost rungs even on a phone."""
    assert energy.limits is not None
    return replace(energy, label="Energy (hartree), stretched", limits=padded(energy.limits, 0.06))


def curve(axis: Axis, r: Floats, y: Floats, colour: str, label: str = "", **look: Any) -> Line:
    """The part of a function that the axis shows."""
    assert axis.limits is not None
    first, last = np.searchsorted(r, axis.limits)
    part = slice(max(first - 1, 0), last + 1)
    return Line(r[part], y[part], colour, label, **look)


def needle(x: float, low: float, high: float) -> Line:
    return Line([x, x], [low, high], EXACT, width=1)


def beads(x: ArrayLike, y: ArrayLike, colour: str, label: str = "", size: float = 10) -> Dots:
    y = np.ravel(y)
    return Dots(np.broadcast_to(x, y.shape), y, colour, label, size=size, tips=[label] * y.size)


def crosses(x: ArrayLike, y: ArrayLike, label: str = "spurious") -> Dots:
    y = np.ravel(y)
    return Dots(np.broadcast_to(x, y.shape), y, SPURIOUS, label, "x", 12, [label] * y.size)


def computed_rungs(result: Result, x: float, scale: EnergyAxis) -> list[Mark]:
    """A result's levels as bars in the column at x, with a sign on all but the genuine."""
    marks: list[Mark] = []
    for y, verdict in zip(scale.height(result.energies), result.verdicts, strict=True):
        ends = [x - HALF_BAR, x + HALF_BAR], [y, y]
        if verdict == "genuine":
            marks.append(Line(*ends, scheme_colour(result.method), width=2.5))
        else:
            sign = Dots(x, y, SPURIOUS, verdict, VERDICT_MARKERS[verdict], 12, [verdict])
            marks += [Line(*ends, SPURIOUS, dash="dashed"), sign]
    return marks


def two_bands(lower: str, upper: str, line: float, size: float, reach: float = 3.9) -> Axis:
    """An axis for values within ±reach and, above them, a curve that is drawn at line + size·y."""
    edges = np.array([-reach, reach, reach + 0.001, line + 1.3 * size])
    return Axis(
        limits=(edges[0], edges[-1]),
        ticks={0.0: lower, line: upper},
        reads=(edges, np.r_[edges[:2], (edges[2:] - line) / size]),
        zooms=False,
    )


def first_spurious(result: Result) -> int | None:
    return next(iter(result.positions(*SPURIOUS_VERDICTS)), None)


def gap_scenery(gap: float, span: tuple[float, float]) -> tuple[Axis, list[Mark]]:
    """The gap to scale, between its two continua."""
    top, bottom = 0.16 * gap, -1.16 * gap
    ticks = {0.0: "0", -gap / 2: signed(-gap / 2, ".0f"), -gap: signed(-gap, ".0f")}
    middle = sum(span) / 2
    return Axis("Energy (hartree)", limits=(bottom, top), ticks=ticks, grid=False), [
        Box(span, (0, top)),
        Box(span, (bottom, -gap)),
        Word(middle, top / 2, "upper continuum"),
        Word(middle, (bottom - gap) / 2, "lower continuum"),
        Word(middle, -0.62 * gap, "the gap"),
    ]


def padded(values: Sequence[float], share: float = 0.05) -> tuple[float, float]:
    margin = share * (max(values) - min(values)) or 0.5
    return min(values) - margin, max(values) + margin
