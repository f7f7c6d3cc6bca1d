"""What the Export menu and the PNG buttons hand out: always of the scene in sight.

Its CSV opens cleanly in a spreadsheet and in pandas, and its stamp or script says where the numbers
come from.
"""

import asyncio
import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dirac_core import SettingsError
from dirac_core.export import to_csv, to_json, to_python, to_spreadsheet
from dirac_core.forms.discretisation import complete
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import value_text
from dirac_core.settings.problem import FUNCTIONS
from dirac_core.studies.schemes import scheme_label

from ..messages.fields import Field
from ..messages.page import Delivery
from ..messages.requests import Request
from ..plots.model.marks import ChartData
from ..plots.rendering.browser_columns import chart_of
from ..plots.rendering.slides import slide_json
from ..views import VIEWS
from ..views.common.own_potential import built
from ..views.common.scene import Scene, Table, button
from ..views.common.sides import left_method
from ..views.common.visit import Shown, open_visit
from ..workers import WORKERS, Job
from . import assets
from .state import UPLOADS, State

_NUMBER = re.compile(r"[-−+]?\d+\.?\d*(e[-+]?\d+)?")
_WRITERS = {
    "-sheet.csv": ("CSV for Excel and pandas", to_spreadsheet),
    ".csv": ("CSV", to_csv),
    ".json": ("JSON", to_json),
}
_FILES = {
    f"{side}-{content}{ending}": (side, content, ending)
    for side in ("right", "left")
    for content in ("levels", "wavefunctions")
    for ending in _WRITERS
}
_ALWAYS = ("Z", "kappa", "nucleus", "n", "nu", "eps", "r_max", "enrichment", "stabilization")
_BY_DASHBOARD = """from dirac_clouds import Dashboard

board = Dashboard({settings})
for shown in (*board.charts, *board.tables):
    print(shown.title, shown.to_dataframe().to_string(), sep="\\n")
"""


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    if _NUMBER.fullmatch(value):
        return value.replace("−", "-")
    return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


def _sheet(rows: Sequence[Mapping[str, Any]], stamp: str) -> str:
    """The first row alone holds the stamp, which would otherwise outweigh the numbers."""
    columns = [*dict.fromkeys(name for row in rows for name in row), "settings"]
    text = io.StringIO()
    text.write("\ufeff")  # without the mark, Excel takes UTF-8 for its own code page
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    for place, row in enumerate(rows):
        cells = {**row, "settings": "" if place else stamp}
        writer.writerow(_cell(cells.get(name, "")) for name in columns)
    return text.getvalue()


def plotted_numbers(charts: Iterable[ChartData], stamp: str) -> str:
    return _sheet([{"plot": c.title, **point} for c in charts for point in c.points()], stamp)


def _distinct(names: Iterable[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return distinct


def table_cells(tables: Iterable[Table], stamp: str) -> str:
    rows = [
        {"table": table.title, **dict(zip(_distinct(table.columns), row.cells, strict=True))}
        for table in tables
        for row in table.rows
    ]
    return _sheet(rows, stamp)


def _short(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float) else value_text(value)


async def stamp(shown: Shown) -> str:
    """The settings as they were really used, with nothing left on auto."""
    scene, visit, view = shown.scene, open_visit(shown.values), VIEWS[shown.values["view"]]
    if not view.uses_controls:
        return scene.stamp or f"{view.label}. {scene.headline}"
    problem = visit.problem
    settings, unused = problem.as_dict(), problem.ignored
    if view.uses_method:
        method = await visit.study(complete, method=scene.method)
        settings, unused = settings | method.as_dict(), unused | method.ignored
    parts = [
        f"{name} varied" if name in scene.varied else f"{name} = {_short(value)}"
        for name, value in settings.items()
        if name in scene.varied
        or (name not in unused and (name in _ALWAYS or value != SETTINGS[name].default))
    ]
    parts.append(f"levels = {visit.levels}" if view.uses_method else scene.stamp)
    uploaded = own.tables if (own := built(visit.values)) else {}
    for name in FUNCTIONS:
        if name in uploaded:
            reading = uploaded[name].reading.removesuffix(".")
            parts.append(f"{name} from {visit.values['table'].name} ({reading})")
        elif name in problem.functions:
            parts.append(f"{name} from Python")
    if view.has_two_sides and "basis" not in scene.varied:
        parts.append(f"for the right scheme; the left one is {scheme_label(left_method(visit))}")
    if visit.values["pin"] and visit.values["view"] == "compare":
        parts.append(f"pin = {visit.values['pin']}")
    return ", ".join(parts)


def python_lines(shown: Shown) -> str:
    """Calls of the core where the view names them, and else the view itself."""
    visit, code = open_visit(shown.values), shown.scene.code
    view = VIEWS[visit.values["view"]]
    if not view.uses_controls or not (code or visit.problem.functions):
        changes = State(dict(shown.values)).changes().items()
        settings = ", ".join(f"{name}={value!r}" for name, value in changes if name not in UPLOADS)
        return code or _BY_DASHBOARD.format(settings=settings)
    methods = {"left": left_method(visit), "right": visit.method} if view.uses_method else {}
    solves = to_python(visit.problem, methods, visit.levels, visit.values["units"])
    lines = f"{solves}\n{code}".splitlines()
    imports = sorted({line for line in lines if line.startswith(("from ", "import "))})
    rest = "\n".join(line for line in lines if line not in imports).strip()
    return "\n".join([*imports, "", rest, ""]).replace("\n\n\n", "\n\n")


def export_menu(scene: Scene, values: Mapping[str, Any]) -> list[Field]:
    entries = {"python": "Python for this view"}
    if scene.plots or scene.lesson:
        entries["plots"] = "Plotted numbers (CSV)"
    if scene.tables:
        entries["tables"] = "Tables as shown (CSV)"
    view = VIEWS[values["view"]]
    if view.uses_controls and view.uses_method:
        for name, (side, content, ending) in _FILES.items():
            entries[name] = f"{content.capitalize()}, {side} scheme ({_WRITERS[ending][0]})"
    return [button(label, {"download": name}) for name, label in entries.items()]


def _file_name(title: str, ending: str) -> str:
    words = "".join(c if c.isascii() and c.isalnum() else " " for c in title.lower()).split()
    return "-".join(["dirac", *words[:12]]) + ending


async def _result_file(shown: Shown, name: str) -> Delivery:
    visit, (side, content, ending) = open_visit(shown.values), _FILES[name]
    result = await visit.solve(left_method(visit) if side == "left" else visit.method)
    text = await asyncio.to_thread(_WRITERS[ending][1], result, content, visit.values["units"])
    return {"save": f"dirac-Z{visit.problem.Z}-kappa{visit.problem.kappa:+d}-{name}", "text": text}


async def deliver(request: Request, shown: Shown | None) -> Delivery:
    if request.get("mathjax"):
        return {"mathjax": assets.bokeh_bundle("bokeh-mathjax.min.js")}
    if shown is None:
        raise SettingsError("There is nothing to export yet: wait until the view has been drawn.")
    name, view = request.get("download"), shown.values["view"]
    if name in _FILES:
        return await _result_file(shown, name)
    if name == "python":
        return {"python": python_lines(shown)}
    settings = request.get("stamp") or await stamp(shown)
    if "slide" in request:
        job = Job(slide_json, (json.dumps(request["slide"]), settings), "heavy")
        figure = await WORKERS.run(job)
        return {"save": _file_name(request["slide"]["title"], ".png"), "figure": figure}
    if name == "tables":
        text = table_cells(shown.scene.tables, settings)
    else:  # a lesson's figures are steered in the browser, which sends them along
        charts = [*shown.scene.plots, *map(chart_of, request.get("shown", ()))]
        text = await asyncio.to_thread(plotted_numbers, charts, settings)
    return {"save": _file_name(f"{view} {name}", ".csv"), "text": text}
