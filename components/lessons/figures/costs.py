"""The plot of what a wave costs, on which each cure is shown."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dirac_core.arrays import Floats
from dirac_core.studies.stability.dispersion import Dispersion

from ...plots.chart import Axis, Chart, Line, Mark, Word
from ...plots.model.palette import EXACT, SCHEME_COLOURS, SPURIOUS
from .parts import PLAIN, WAVELENGTH, beads

GALERKIN = SCHEME_COLOURS["galerkin"]
_BELOW_PULL = 300  # the axis ends this many times below the nucleus's pull
_POINTS = 90


def drawn_waves(relation: Dispersion) -> list[int]:
    """The places in its arrays that are drawn: denser toward both ends, where the curves plunge."""
    spread = np.sin(np.linspace(0, np.pi / 2, _POINTS)) ** 2 * (relation.phase.size - 1)
    return sorted({int(place) for place in spread})


def _on_axis(relation: Dispersion, costs: ArrayLike) -> Floats:
    return np.asarray(np.maximum(costs, relation.attraction / _BELOW_PULL))


def cost_line(relation: Dispersion, costs: Floats, colour: str, label: str, **look: Any) -> Line:
    """`costs` are those of all its waves, or of the drawn ones alone."""
    places = drawn_waves(relation)
    drawn = costs if costs.size == len(places) else costs[places]
    return Line(relation.phase[places] / np.pi, _on_axis(relation, drawn), colour, label, **look)


def zigzag_marks(relation: Dispersion, cost: float, colour: str) -> list[Mark]:
    """A bead at the end of a curve, which is red while the nucleus can bind it."""
    height = float(_on_axis(relation, cost))
    bead = beads(1, height, SPURIOUS if cost < relation.attraction else colour, size=13)
    return [bead, Word(0.95, height, "a zigzag", "right", lift=0.6)]


def wave_bead(relation: Dispersion, phase: float, cost: float, colour: str) -> Mark:
    return beads(phase / np.pi, _on_axis(relation, cost), colour, size=13)


def true_cost_line(relation: Dispersion) -> Line:
    return cost_line(relation, relation.exact, EXACT, "true", dash="dashed")


def pull_in_words(relation: Dispersion) -> str:
    cost, pull = abs(relation.stabilized[-1]), relation.attraction
    return f"A zigzag costs {cost / pull:.2f} times the pull."


def cost_chart(relation: Dispersion, marks: Sequence[Mark], dearest: float | None = None) -> Chart:
    """The marks, over the line of the nucleus's pull. The axis has room for the `dearest` wave."""
    pull, top = relation.attraction, 3 * (dearest or float(relation.exact[-1]))
    floor = pull / _BELOW_PULL
    ticks = {10.0**k: f"{10**k:,}" for k in range(12) if 2.5 * floor < 10**k < top}
    ticks[floor], limits = "≈ 0", (floor / 1.5, top)
    energy = Axis("Kinetic energy (hartree)", "log", limits, ticks, reads=(limits, limits))
    scenery: list[Mark] = [
        Line([0, 1.1], [pull, pull], EXACT, dash="dotted"),
        Word(0.44, pull, "the nucleus's pull", lift=-0.9),
        Word(0.44, pull, f"at r = {relation.radius:.2g} bohr", lift=-2),
    ]
    return Chart("What a wave costs", WAVELENGTH, energy, [*scenery, *marks])


def both_equations(relation: Dispersion, phase: float) -> tuple[Chart, str]:
    """Galerkin's costs in Dirac's equation and in Schrödinger's, and those of one wave in words."""
    assert relation.schrodinger is not None
    marks, costs = list[Mark](), []
    for curve, colour, label in (
        (relation.schrodinger, PLAIN, "Schrödinger"),
        (relation.galerkin, GALERKIN, "Galerkin's Dirac"),
    ):
        cost = abs(float(np.interp(phase, relation.phase, curve)))
        line = cost_line(relation, curve, colour, label, width=3)
        marks += [line, wave_bead(relation, phase, cost, colour)]
        costs.append(f"{float(f'{cost:.2g}'):,.0f}")
    chart = cost_chart(relation, marks, float(relation.schrodinger[-1]))
    return chart, f"costs Schrödinger {costs[0]} hartree, and Dirac {costs[1]}"
