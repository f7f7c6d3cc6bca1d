"""Every cure for spurious levels, side by side on the current problem."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dirac_core import Method
from dirac_core.export import as_code
from dirac_core.studies.cures import (
    CURES,
    PAPER,
    about_unknowns,
    cure_methods,
    degree,
    polarizability_on_nodes,
    score,
    true_energies,
)
from dirac_core.studies.schemes import SCHEMES

from ...plots.chart import Changes
from ...plots.charts.cures import cure_columns
from ...workers import Job
from ..common.scene import Field, Scene, button, choice, paragraph, request
from ..common.scripts import script, times
from ..common.visit import Option, Scenes, View, Visit, option
from . import polarizability
from .scorecard import NOTES, headline, in_compare, note_on, scorecard

DEGREE = option(
    "degree",
    "Degree",
    {"own": Option("each its own"), "equal": Option("the same for all")},
    "With “each its own”, hp-CPG has the degree that it has in Compare, and the splines are "
    "cubic. With “the same for all”, the ranking compares the cures and not the degrees of their "
    "bases.",
)


def _explanations() -> list[Field]:
    """Three fields for each cure, which cures-view.css sets in a row."""
    fields: list[Field] = []
    for key, note in NOTES.items():
        fields += [paragraph(note["name"], "name"), paragraph(note["about"])]
        if "failure" in note:
            # Galerkin fails on the left, where it stands beside its cure.
            scheme = {} if key == "galerkin" else SCHEMES[key].changes
            settings = {**scheme, **note["failure"], "view": "compare"}
            label = f"See it fail {note['fails']}"
            help = f"Load settings in which {note['name']} has a spurious level."
            fields.append(button(label, request(settings, reset=True), help=help))
        else:
            absent = "We found no setting in which it has a spurious level."
            fields.append({"type": "text", "key": key, "label": absent, "tone": "sound"})
    return fields


def _code(visit: Visit, solved: Mapping[str, Method], summed: list[str]) -> str:
    listed = "".join(f'    "{key}": {as_code(method)},\n' for key, method in solved.items())
    each = "for cure, found in scores.items()"
    return script(
        "from dirac_core.studies import polarizability_on_nodes, score\n"
        f"methods = {{\n{listed}}}\n"
        f"scores = {{cure: score(problem, m, {visit.levels}) for cure, m in methods.items()}}\n"
        f"sums = {{cure: polarizability_on_nodes(problem, methods[cure], {visit.levels})\n"
        f"        for cure in {summed}}}",
        {
            "energies": f"{{cure: found.energies{times(visit, 'hartree')} {each}}}",
            "spurious levels": f"{{cure: found.point.spurious {each}}}",
            "worst error": f"{{cure: found.point.worst_error {each}}}",
            "polarizability error": "{cure: found.relative_error for cure, found in sums.items()}",
        },
    )


def _degree_notes(visit: Visit, compared: Method) -> list[str]:
    """A cloud size suits one order only, so equal degree sets the sidebar's aside."""
    if visit.method.nu is None or compared.nu is not None or "nu" in visit.method.ignored:
        return []
    return [
        f"At degree {degree(compared)} the clouds take their usual size, not ν = "
        f"{visit.method.nu:g}. To use yours, set Degree to “each its own”."
    ]


def _intro(visit: Visit, compared: Method) -> str:
    """Says why Galerkin and hp-CPG may count otherwise here than on the first screen."""
    here, there = degree(compared), degree(visit.method)
    if here == there or visit.values["degree"] == "own":
        return (
            "Each cure solves the sidebar's problem with about the same number of unknowns. A "
            "cure's degree is that of the polynomials in its basis, and a higher degree is more "
            "accurate."
        )
    return (
        f"For a fair ranking, clouds and splines all have degree {here} here. Compare has degree "
        f"{there}, so its counts can differ: to match it, set Degree to “each its own”."
    )


async def _side_by_side(visit: Visit) -> Scenes:
    is_equal = visit.values["degree"] == "equal"
    methods = cure_methods(visit.method, visit.levels, on_page=True, equal_degree=is_equal)
    jobs: list[Job[Any]] = [
        visit.job(study, method=method, lane="sweep")
        for study in (score, polarizability_on_nodes)
        for method in methods.values()
    ]

    def pick(x: float, y: float) -> Changes:
        return in_compare(methods[CURES[min(max(round(x), 1), len(CURES)) - 1]])

    reference = await visit.workers.run(Job(true_energies, (visit.problem, visit.levels)))
    async for results in visit.sweep(jobs):
        scores = dict(zip(CURES, results, strict=False))
        sums = dict(zip(CURES, results[len(CURES) :], strict=False))
        headings = {k: f"{note_on(k)['column']}\ndegree {degree(methods[k])}" for k in CURES}
        chart = cure_columns({headings[key]: scores.get(key) for key in CURES}, reference)
        caption = (
            f"About {about_unknowns(methods[PAPER])} unknowns each. Click a column to open it in "
            f"Compare. {chart.caption}"
        )
        solved = {key: methods[key] for key in CURES if scores.get(key)}
        yield Scene(
            headline(scores),
            [replace(chart, caption=caption, on_click=pick)],
            "single",
            toolbar=[choice(DEGREE, visit.values)],
            actions=_explanations(),
            tables=[scorecard(methods, scores, sums)],
            warnings=_degree_notes(visit, methods[PAPER]),
            intro=_intro(visit, methods[PAPER]),
            progress=(len(results), len(jobs)),
            method=methods[PAPER],
            varied=("basis", "stabilization", "order"),
            code=_code(visit, solved, [key for key in solved if sums.get(key)]),
        )


_TOPICS = {
    "cures": View("Every cure", _side_by_side),
    "cost": View("What a spurious level costs", polarizability.scenes),
}
TOPIC = option("topic", "Study", _TOPICS, "The cures side by side, or why one is needed.")


async def _scenes(visit: Visit) -> Scenes:
    async for scene in _TOPICS[visit.values["topic"]].scenes(visit):
        yield replace(scene, toolbar=[choice(TOPIC, visit.values, "pills"), *scene.toolbar])


VIEW = View("Cures", _scenes, (TOPIC, DEGREE, polarizability.STATE))
