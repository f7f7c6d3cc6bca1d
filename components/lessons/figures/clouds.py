"""The solver's clouds on its nodes, how a cloud is made, and what the fit is for."""

import numpy as np

from dirac_core import SettingsError
from dirac_core.arrays import Floats
from dirac_core.studies.lessons.local_fit import (
    REACH,
    cloud_bumps,
    local_fit,
    unfitted_bumps,
    weight_bumps,
)
from dirac_core.studies.lessons.outlines import cloud_shares

from ...plots.chart import Axis, Box, Chart, Line, Mark
from ...plots.model.palette import EXACT, HIGHLIGHT, SPURIOUS
from ...plots.model.quantities import signed
from .figure import Figure, Picture, Position, knob
from .ladders import percent
from .parts import PLAIN, SECOND, beads, needle

_PLACE = Axis(
    "Place, in cells",
    limits=(-REACH, REACH),
    ticks={float(x): signed(x, "g") for x in range(1 - REACH, REACH)},
    grid=False,
)


def _family(x: Floats, rows: Floats, colour: str = PLAIN, bold: int = 0) -> list[Mark]:
    """Every function in sight, with the one `bold` nodes past the middle in bold."""
    lines: list[Mark] = []
    x, rows = x.round(4), rows.round(3)  # more digits would only weigh on the page
    for i in np.flatnonzero(rows.any(axis=1)):
        alive, is_bold = np.flatnonzero(rows[i]), i == len(rows) // 2 + bold
        part = slice(max(alive[0] - 1, 0), alive[-1] + 2)
        width, alpha = (3, 1.0) if is_bold else (1, 0.55)
        lines.append(Line(x[part], rows[i, part], colour, width=width, alpha=alpha))
    return lines


def _draw_nodes(at: Position) -> Picture:
    result, nodes = at.result, at.result.nodes
    if 0 not in result.errors:
        raise SettingsError('figure = "nodes" needs the lowest true level. Raise n, or change eps.')
    r, clouds, shares, true = cloud_shares(result)
    radius = Axis("r (bohr)", limits=(-0.01 * r[-1], 1.01 * r[-1]), grid=False)
    bold = nodes.size // 10  # the middle one is too narrow to see when ε is small
    even = Box((0, result.method.eps or 0), (-1, 2), HIGHLIGHT, 0.2)
    bumps = [even, *_family(r, clouds, bold=bold), beads(nodes, 0 * nodes, EXACT, "nodes", 7)]
    summed = [
        *_family(r, shares, bold=bold),
        Line(r, true, EXACT, "true", width=7, alpha=0.5),
        Line(r, shares.sum(axis=0), SECOND, "their sum", width=3),
    ]
    return Picture(
        [
            Chart("The clouds", radius, Axis("ψ", limits=(-0.1, 1.05)), bumps),
            Chart("Each times its number", radius, Axis("F", limits=(-0.15, 1.15)), summed),
        ],
        f"The energy is {percent(result.errors[0])} off.",
    )


def _draw_fit(at: Position) -> Picture:
    nu, point = at.method.dilation, at.values["point"]
    fit, weights, clouds = local_fit(nu, point), weight_bumps(nu), cloud_bumps(nu)
    heard, ends = np.flatnonzero(fit.weights), np.array([-nu, nu])
    sizes = np.round(4 + 16 * np.sqrt(fit.weights), 1)
    votes = [
        beads(fit.nodes[i], float(i == clouds.middle), SECOND, "data, sized by weight", sizes[i])
        for i in heard
    ]
    near = fit.nodes[np.abs(fit.nodes) <= REACH]
    unit = {0.0: "0", 0.5: "0.5", 1.0: "1"}
    return Picture(
        [
            Chart(
                "First, weigh the nodes near the point",
                _PLACE,
                Axis("Weight", limits=(-0.08, 1.1), ticks=unit),
                [
                    *_family(weights.x, weights.values, SECOND),
                    needle(point, -1, 2),
                    beads(point, fit.weights[heard], SECOND, "each node's weight here"),
                    beads(near, 0 * near, EXACT, "nodes", 6),
                ],
            ),
            Chart(
                "Then fit a line, and keep its height",
                _PLACE,
                Axis("Value", limits=(-0.2, 1.15), ticks=unit),
                [
                    Line(clouds.x, clouds.values[clouds.middle], PLAIN, "the cloud", width=3),
                    Line(point + ends, fit.height + fit.slope * ends, SECOND, "the fit"),
                    needle(point, -1, 2),
                    beads(near, near == 0, EXACT, size=4),
                    *votes,
                    beads(point, fit.height, PLAIN, size=13),
                ],
            ),
        ],
        f"{heard.size} nodes have a say here. Their line passes the point at "
        f"{signed(round(fit.height, 2) + 0.0, '.2f')}: that is the cloud's value.",
        point,
    )


def _draw_sums(at: Position) -> Picture:
    shift, is_fitted = at.values["shift"], at.values["fitted"]
    bumps = (cloud_bumps if is_fitted else unfitted_bumps)(at.method.dilation, shift)
    total, slope = bumps.values.sum(axis=0), bumps.slopes.sum(axis=0)
    near = bumps.nodes[np.abs(bumps.nodes) <= REACH]
    noun, colour = ("clouds", SECOND) if is_fitted else ("bare weights", SPURIOUS)
    error, false_slope = np.abs(total - 1).max(), np.abs(slope).max()
    return Picture(
        [
            Chart(
                "Drawing the constant 1",
                _PLACE,
                Axis("Value"),
                [
                    *_family(bumps.x, bumps.values),
                    Line(bumps.x, total, colour, f"sum of {noun}", width=3),
                    beads(near, 0 * near, EXACT, size=6),
                    beads(shift, 0, PLAIN, "your node", 14),
                ],
            ),
            Chart(
                "Its slope, which should be 0",
                _PLACE,
                Axis("Slope"),
                [
                    *_family(bumps.x, bumps.slopes),
                    Line(bumps.x, slope, colour, f"sum, for {noun}", width=3),
                ],
            ),
        ],
        f"With {noun}, the constant is off by up to {error:.1%}, and has a slope of up to "
        f"{false_slope:.2f} per cell.",
        shift,
    )


NODES = Figure(_draw_nodes, "stack")
FIT = Figure(_draw_fit, "stack", knob("point", "Point", 0, -REACH, REACH), dragged=(0, 1))
SUMS = Figure(
    _draw_sums,
    "stack",
    knob("shift", "Node's place", 0, -0.9, 0.9) | knob("fitted", "With the fit", 1, 0, 1),
    dragged=(0, 1),
)
