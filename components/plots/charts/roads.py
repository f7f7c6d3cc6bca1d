"""What the paper objects to in other boundary conditions and in extrinsic enrichment."""

from collections.abc import Mapping

import numpy as np

from dirac_core.studies.paper_checks.roads import Bordered, Conditioning, Interface, Wiggles

from ..chart import Axis, Chart, Dots, Line, Mark
from ..model.palette import EXACT, OTHER_COLOURS, SCHEME_COLOURS

_PAPERS, _OTHER = SCHEME_COLOURS["cpg-theorem"], OTHER_COLOURS[1]
_BY_DEGREE = (_PAPERS, *OTHER_COLOURS[1:])


def pattern_chart(matrix: Bordered) -> Chart:
    rows, columns = np.nonzero(matrix.pattern)
    size = len(matrix.pattern)
    in_border = np.maximum(rows, columns) >= size - 2
    marks = [
        Dots(columns[part] + 1, size - rows[part], colour, label, "square", 5, [label] * part.sum())
        for part, colour, label in ((~in_border, _PAPERS, "clouds"), (in_border, _OTHER, "border"))
    ]
    ticks = {float(size + 1 - row): str(row) for row in range(1, size + 1, 10)}
    return Chart(
        "Lagrange multipliers: the matrix",
        Axis("Column", grid=False),
        Axis("Row", ticks=ticks, grid=False),
        marks,
        "The mass matrix of one component. Only the first multiplier lies outside the band.",
    )


def penalty_chart(conditioning: Conditioning) -> Chart:
    penalties, numbers = zip(*conditioning.penalised.items(), strict=True)
    ends = [penalties[0], penalties[-1]]
    return Chart(
        "Penalty: the condition number",
        Axis("Penalty / c", "log"),
        Axis("Condition number", "log"),
        [
            Line(penalties, numbers, _OTHER),
            Dots(penalties, numbers, _OTHER, "penalty"),
            Line(ends, [conditioning.coupled] * 2, _PAPERS, "the paper's coupling"),
        ],
        "The condition number of the Hamiltonian matrix, scaled as the solver scales it.",
    )


def interface_chart(interfaces: Mapping[str, Interface]) -> Chart:
    """The derivative that jumps most, of each coupling."""
    marks: list[Mark] = []
    looks = {"coupled": (_PAPERS, "the paper's coupling"), "ramp": (_OTHER, "ramp")}
    for name, (colour, label) in looks.items():
        marks.append(Line(interfaces[name].position, interfaces[name].slope, colour, label))
    reach = [f(f(i.slope) for i in interfaces.values()) for f in (min, max)]
    return Chart(
        "Ramp: the derivative at the interface",
        Axis("Node number"),
        Axis("dψ/dr × h"),
        [Line([2, 2], reach, EXACT, "interface", "dotted", 1), *marks],
        "For each coupling, the plot shows the basis function whose derivative jumps most at node "
        "2.",
    )


def wiggles_chart(wiggles: Mapping[int, Wiggles]) -> Chart:
    marks = [
        Line(each.offsets, each.slope, _BY_DEGREE[k], f"degree {k}" if k else "the paper's")
        for k, each in wiggles.items()
    ]
    return Chart(
        "Extrinsic enrichment: derivatives",
        Axis("Distance from the node, in cells"),
        Axis("dψ/dr × h"),
        marks,
        "For each degree, the plot shows the derivative that oscillates most, with ψ scaled to a "
        "height of 1.",
    )
