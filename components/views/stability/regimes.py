"""A map of where the cure works and where it fails."""

from dataclasses import dataclass, replace

import numpy as np

from dirac_core.forms.discretisation import complete
from dirac_core.settings import SETTINGS
from dirac_core.studies.convergence import measure
from dirac_core.studies.schemes import scheme_label

from ...plots.chart import Changes
from ...plots.charts.regime_map import COLOURINGS, RegimeMap
from ...plots.model.quantities import length
from ..common.scene import Scene, choice
from ..common.scripts import script, sweep_code
from ..common.visit import Scenes, Visit, option


@dataclass(frozen=True)
class Rows:
    label: str
    name: str
    values: tuple[float, ...]


_ROWS = {
    "tau": Rows("τ scale", "tau_scale", (0, 0.001, 0.01, 0.03, 0.1, 1, 10)),
    "n": Rows("cells n", "n", (100, 150, 200, 300, 450, 600, 900)),
    "box": Rows("box end in bohr", "r_max", (0.5, 1, 2, 4, 6, 10, 20)),  # times the automatic one
}
_ABOVE_ORDER = (0.1, 0.5, 1.0, 1.2, 1.5, 1.7, 2.0, 2.3, 2.5, 3.0)
MAP = option("map", "Map ν against", _ROWS, "The setting that changes from row to row.")
COLOUR = option("colour", "Colour by", COLOURINGS, "What the colour and number of a tile show.")


async def _rows_and_box(visit: Visit) -> tuple[Rows, str]:
    """The rows, and a sentence on the box: it decides some tiles, and its control is folded."""
    rows = _ROWS[visit.values["map"]]
    method = visit.method.replace(r_max=None) if rows.name == "r_max" else visit.method
    box = (await visit.study(complete, method=method)).r_max
    assert box is not None
    if rows.name != "r_max":
        warning = (
            ". In a wider box, large clouds can trap spurious levels at the far wall. To see "
            "that, map ν against the box."
        )
        return rows, "The box ends at " + length(box, ".3g") + warning
    ends = np.clip(np.multiply(rows.values, box), *SETTINGS["r_max"].limits)
    rounded = sorted({float(f"{end:.2g}") for end in ends})
    return replace(rows, values=tuple(rounded)), "The automatic box ends at " + length(
        box, ".3g"
    ) + "."


async def map_scenes(visit: Visit) -> Scenes:
    (rows, about_box), method = await _rows_and_box(visit), visit.method
    fixed: dict[str, object] = {"basis": "clouds"}
    if rows.name == "tau_scale" and method.stabilization in ("none", "full"):
        fixed["stabilization"] = "theorem"
    sizes = [round(method.order + extra, 1) for extra in _ABOVE_ORDER]
    grid = {
        (i, j): {**fixed, "nu": nu, rows.name: value}
        for j, value in enumerate(rows.values)
        for i, nu in enumerate(sizes)
    }
    jobs = [
        visit.job(measure, method=method.replace(**cell), lane="sweep") for cell in grid.values()
    ]
    # What the tiles have in common, for the title.
    mapped = method.replace(**fixed, nu=None)
    if rows.name == "tau_scale":
        mapped = mapped.replace(tau_scale=1.0)

    def load(x: float, y: float) -> Changes:
        cell = grid.get((round(x), round(y)))
        return {**cell, "view": "compare"} if cell else {}

    async for points in visit.sweep(jobs):
        clean = sum(bool(p and not p.spurious and not p.unresolved) for p in points)
        polluted = sum(bool(point and point.spurious) for point in points)
        solved = [
            {"nu": cell["nu"], rows.name: cell[rows.name]}
            for cell, point in zip(grid.values(), points, strict=False)
            if point
        ]
        plot = RegimeMap(
            f"{scheme_label(mapped)}: {COLOURINGS[visit.values['colour']].label}",
            "Cloud size ν",
            rows.label,
            sizes,
            rows.values,
            dict(zip(grid, points, strict=False)),
            COLOURINGS[visit.values["colour"]],
            "Click a tile to load its settings into Compare. "
            + about_box
            + " A star marks a solve with spurious levels." * (visit.values["colour"] == "error"),
            load,
        )
        yield Scene(
            f"Of {len(points)} settings, {clean} give only true levels and {polluted} give "
            "spurious ones.",
            [plot.chart()],
            "single",
            [choice(MAP, visit.values), choice(COLOUR, visit.values)],
            progress=(len(points), len(jobs)),
            intro="Where the cure works and where it fails. Each tile is one solve.",
            method=mapped,
            varied=["nu", rows.name],
            code=script(
                sweep_code(visit, "tiles", mapped, solved),
                {
                    "spurious levels": "[tile.spurious for tile in tiles]",
                    "worst error": "[tile.worst_error for tile in tiles]",
                },
            ),
        )
