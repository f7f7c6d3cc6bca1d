"""Every table and figure of the paper, with a note wherever we differ from it."""

import tomllib
from dataclasses import replace
from functools import partial
from importlib.resources import files

from dirac_core.basis.quadrature import INTEGRATIONS
from dirac_core.studies.paper_checks.tables import TABLES

from ..common.scene import MergedInto, choice, chosen
from ..common.visit import Scenes, View, Visit, option
from . import figures, roads
from .tables import table_scenes

_NOTES = tomllib.loads(files(__package__).joinpath("notes.toml").read_text("utf-8"))
_PLOTTED = {4: "nu", 5: "eps", 6: "h"}  # Figure k plots Table k against this


async def _table_and_figure(number: int, visit: Visit) -> Scenes:
    async for figure in figures.error_figure(number, _PLOTTED[number], visit):
        if figure.is_partial:
            yield figure
    async for table in table_scenes(number, visit):  # its solves are the figure's
        yield replace(figure, headline=table.headline, tables=table.tables, progress=table.progress)


_ITEMS = {
    **{
        f"table{k}": View(
            f"Table {k}", partial(_table_and_figure if k in _PLOTTED else table_scenes, k)
        )
        for k in TABLES
    },
    "tail": View("The tail", figures.tail),
    "figure1": View("Figure 1", figures.figure_1),
    "figure2": View("Figure 2", figures.figure_2),
    "figure3": View("Figure 3", figures.figure_3),
    "roads": View("Roads not taken", roads.scenes),
}
_MERGED = {f"figure{k}": MergedInto(f"table{k}") for k in _PLOTTED}
_INTRO = (
    "The tables and figures of Almanasreh's paper on hp-CPG, computed afresh and set beside the "
    "printed ones. Table 3 is its main result, and Figures 4 to 6 stand above their tables. "
    "Energies are λ − mc² in hartree, unless marked."
)
_ONE_QUADRATURE = ("figure1", "figure2", "figure3", "roads")
ITEM = replace(
    option("item", "Table or figure", {**_ITEMS, **_MERGED}, "The part of the paper to recompute."),
    default="table3",
)
QUADRATURE = option(
    "quadrature",
    "Quadrature",
    INTEGRATIONS,
    "How our integrals are taken: by Gauss points, or by our reading of the paper's rule.",
)


async def _scenes(visit: Visit) -> Scenes:
    item = chosen(ITEM, visit.values)
    toolbar = [choice(ITEM, visit.values, "pills")]
    note = _NOTES[item]
    if item not in _ONE_QUADRATURE:
        toolbar.append(choice(QUADRATURE, visit.values))
        note += "" if item == "table1" else "\n" + _NOTES["assumed"]
    async for scene in _ITEMS[item].scenes(visit):
        yield replace(scene, toolbar=toolbar, prose=note, intro=_INTRO)


VIEW = View("Paper", _scenes, (ITEM, QUADRATURE), uses_controls=False)
