"""What the Export menu hands out."""

import asyncio
import json
from typing import Any

from bokeh.embed import json_item
from bokeh.models.annotations.labels import Title

from dirac_core.export import as_code, to_csv, to_json, to_python

from ..views.compare import left_method
from ..views.scene import Field, Plot, button
from ..views.visit import Visit

SLIDE = (1920, 1080)
_WRITERS = {"csv": to_csv, "json": to_json}
_FILES = {
    f"{side}-{content}.{ending}": (side, content, ending)
    for side in ("right", "left")
    for content in ("levels", "wavefunctions")
    for ending in _WRITERS
}
_STUDY_CODE = {
    "basis": ("shapes", "basis_window(problem, right.method, right.levels, first={node})"),
    "convergence": ("convergence", "measure(problem, right.method.replace(n=400), right.levels)"),
    "dial": ("dial", "dial_frame(problem, right.method, right.levels, scale=0.01)"),
    "map": ("convergence", "measure(problem, right.method.replace(tau_scale=0.01), right.levels)"),
    "why": ("dispersion", "dispersion(problem, right.method, right.levels)"),
    "profiles": ("profiles", "grid_numbers(problem, right.method, right.levels)"),
    "spectrum": ("spectrum", "whole_spectrum(problem, right.method)"),
}


def export_menu() -> list[Field]:
    return [
        button(f"{content.capitalize()}, {side} scheme ({ending.upper()})", {"download": name})
        for name, (side, content, ending) in _FILES.items()
    ] + [button("Python for this view", {"download": "python"})]


def python_lines(visit: Visit) -> str:
    """Both solves, and the call behind the open view (for a sweep, behind one of its points)."""
    methods = {"left": left_method(visit), "right": visit.method}
    script, view = to_python(visit.problem, methods, visit.levels), visit.values["view"]
    if study := _STUDY_CODE.get(visit.values["study"] if view == "stability" else view):
        module, call = study[0], study[1].format(node=visit.values["node"] or 0)
        importing = f"from dirac_core.studies.{module} import {call.partition('(')[0]}\n"
        script = script.replace("\n", f"\n{importing}", 1) + f"print({call})\n"
    return script


async def download(visit: Visit, name: str) -> dict[str, Any]:
    """The message that makes the browser save, or show, one entry of the menu."""
    if name not in _FILES:
        return {"python": python_lines(visit)}
    side, content, ending = _FILES[name]
    method = left_method(visit) if side == "left" else visit.method
    result = await visit.solve(method)
    text = await asyncio.to_thread(_WRITERS[ending], result, content, visit.values["units"])
    return {"save": f"dirac-Z{visit.problem.Z}-kappa{visit.problem.kappa:+d}-{name}", "text": text}


def slide(plot: Plot, visit: Visit | None) -> dict[str, Any]:
    """The plot at slide size with large type; the browser draws it and saves the image."""
    name = "".join(c if c.isascii() and c.isalnum() else " " for c in plot.title.lower()).split()
    drawn = plot.figure(*SLIDE)
    if visit is not None:
        settings = f"{as_code(visit.problem)}   {as_code(visit.method)}"
        drawn.add_layout(
            Title(text=settings, text_font_size="20px", text_font_style="normal"), "below"
        )
    figure = json.dumps(json_item(drawn))
    return {"save": f"dirac-{'-'.join(name)}.png", "figure": figure}
