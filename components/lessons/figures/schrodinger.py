"""Schrödinger's equation beside Dirac's, on the same clouds and nodes."""

from dirac_core.studies.lessons.schrodinger import bohr_levels, schrodinger_levels

from ...plots.chart import Axis, Chart, Line, Mark
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import SERIES, scheme_colour
from ...plots.model.quantities import count_of
from .costs import cost_chart, cost_line, drawn_waves, wave_bead, zigzag_marks
from .figure import Figure, Picture, Position
from .parts import computed_rungs, roomy

_SCHRODINGER = SERIES[2]
_HALF = 0.4  # of a rung, in columns


def _draw(at: Position) -> Picture:
    result = at.solve(stabilization="none")
    relation, colour = at.dispersion, scheme_colour(result.method)
    assert relation.schrodinger is not None
    places, dearest = drawn_waves(relation), float(relation.schrodinger[-1])
    costs = [
        cost_line(relation, relation.schrodinger[places], _SCHRODINGER, "Schrödinger", 3.5),
        cost_line(relation, relation.galerkin[places], colour, "Dirac", 2.5),
        wave_bead(relation, relation.phase[-1], dearest, _SCHRODINGER),
        *zigzag_marks(relation, relation.galerkin[-1], colour),
    ]

    scale = EnergyAxis(bohr_levels(at.problem, at.levels))
    heights = scale.height(schrodinger_levels(at.problem, at.method, at.levels))
    rungs: list[Mark] = [Line([-_HALF, _HALF], [y, y], _SCHRODINGER, width=2.5) for y in heights]
    lowest = min(other.result.energies[0] for other in at.together)
    columns = Axis(limits=(-0.6, 1.6), ticks={0.0: "Schrödinger", 1.0: "Dirac"}, grid=False)
    spurious = count_of(result.spurious.size, "spurious level")
    return Picture(
        [
            cost_chart(relation, costs, dearest),
            Chart(
                "Galerkin's levels",
                columns,
                roomy(scale.axis([lowest])),
                [*rungs, *computed_rungs(result, 1, scale, _HALF)],
            ),
        ],
        f"A zigzag costs Schrödinger {float(f'{dearest:.2g}'):,.0f} hartree. It costs Dirac "
        f"{abs(relation.galerkin[-1]):.0f}, with {spurious}.",
    )


SCHRODINGER = Figure(_draw)
