"""The gap to scale, and the lowest state in it."""

import numpy as np

from dirac_core.names import ion_name
from dirac_core.studies.lessons.outlines import outline

from ...plots.chart import Axis, Chart, Line
from ...plots.model.palette import EXACT
from ...plots.model.quantities import signed
from .figure import Figure, Picture, Position
from .parts import beads, curve, gap_scenery, needle, padded, plain_log


def _draw(at: Position) -> Picture:
    result, Z, gap = at.result, at.problem.Z, 2 * at.problem.rest_energy
    charges, sweep = at.stops("Z"), at.sweep("Z")
    span = padded(charges)
    energy, marks = gap_scenery(gap, span)
    paths = zip(*(other.result.genuine for other in sweep), strict=False)
    marks += [Line([other.problem.Z for other in sweep], path, EXACT, width=1) for path in paths]
    marks += [needle(Z, -gap, 0), beads(Z, result.genuine, EXACT, "bound levels", 9)]

    lowest = int(next(iter(result.positions("genuine")), 0))
    state, size = outline(result, lowest), result.problem.bohr_radius * (Z or 1)
    smallest, largest = (size / (charge or 1) for charge in (charges[-1], charges[0]))
    radius = plain_log("r (bohr)", 0.01 * smallest, 20 * largest)
    depth = -100 * result.energies[lowest] / gap
    return Picture(
        [
            Chart("The gap, to scale", Axis("Nuclear charge Z", limits=span), energy, marks),
            Chart(
                "The lowest state",
                radius,
                Axis("F, G (peak of F = 1)"),
                [
                    curve(radius, state.r, state.F, EXACT, "F, large", width=3),
                    curve(radius, state.r, state.G, EXACT, "G, small", dash="dashed"),
                ],
            ),
        ],
        f"{ion_name(Z)}: the lowest level is {signed(result.energies[lowest], '.5g')} hartree, "
        f"{depth:.2g}% of the way down. G is {100 * np.abs(state.G).max():.2g}% of F.",
        Z,
    )


SPECTRUM = Figure(_draw, dragged=(0,))
