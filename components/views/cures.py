"""Every cure for spurious levels, side by side on the current problem."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files

from dirac_core import Method
from dirac_core.export import as_code
from dirac_core.studies.cures import (
    CURES,
    PAPER,
    Score,
    about_unknowns,
    cure_methods,
    score,
    true_energies,
)
from dirac_core.studies.schemes import SCHEMES

from ..plots.chart import Changes
from ..plots.cures import cure_columns
from ..plots.text import count_of, tiny
from ..workers import Job
from .scene import Field, Row, Scene, Table, button, paragraph, request
from .scripts import script, times
from .visit import Scenes, View, Visit

NOTES = tomllib.loads(files(__package__).joinpath("cures.toml").read_text("utf-8"))
Scores = Mapping[str, Score | None]  # None: refused. A cure still being solved is absent.


def _note(key: str) -> dict[str, str]:
    """A cure that has no entry in cures.toml yet still gets its column."""
    label = SCHEMES[key].label
    return {"name": label, "column": label, "theorem": "", "about": "", **NOTES.get(key, {})}


def _in_compare(method: Method) -> Changes:
    return {**method.as_dict(), "view": "compare", "left": "plain", "left_order": None}


def _times(ratio: float) -> str:
    return f"{float(f'{ratio:.2g}'):,.10g}"


def _standing(ours: Score, paper: Score | None) -> str:
    if paper is None or ours is paper:
        return ""
    ratio = paper.error / ours.error
    if not ours.is_clean:
        return "worse: not clean" if paper.is_clean else "neither is clean"
    if not paper.is_clean:
        return "better: clean"
    if ours.beats(paper):
        return f"better: {_times(ratio)} times as accurate"
    return f"worse: {_times(1 / ratio)} times the error" if paper.beats(ours) else "about the same"


def _row(key: str, method: Method, scores: Scores) -> Row:
    note, found = _note(key), scores.get(key)
    measured, tone = ["", "", "", "", "", "refused: click to see why" * (key in scores)], ""
    if found:
        point = found.point
        measured = [
            str(point.spurious),
            tiny(point.worst_error) if point.worst_error < 1 else "a level is lost",
            str(point.unresolved),
            f"{1e3 * (point.seconds or 0):.0f} ms",
            str(point.unknowns),
            _standing(found, scores.get(PAPER)),
        ]
        tone = "spurious" if point.spurious else "unresolved" if point.unresolved else ""
    name = f"{CURES.index(key) + 1}. {note['name']}"
    return Row([name, *measured, note["theorem"]], tone, request(_in_compare(method)))


def _scorecard(methods: Mapping[str, Method], scores: Scores) -> Table:
    order = methods[PAPER].order
    columns = ["Spurious", "Worst error", "Unresolved", "Time", "Unknowns", "Against the paper's τ"]
    return Table(
        "Scorecard",
        ["Cure", *columns, "Proved clean"],
        [_row(key, method, scores) for key, method in methods.items()],
        f"Click a row to open it in Compare. Clouds have order {order} and splines "
        f"degree {order + 2} or more, which favours the splines. Order is under More.",
    )


def _counted(count: int, verb: str) -> str:
    return f"{count or 'none'} {verb}{'s' * (count <= 1)}"


def _headline(scores: Scores) -> str:
    if len(scores) < len(CURES):
        return "Solving the same problem with each cure…"
    solved = {key: found for key, found in scores.items() if found}
    clean = {key: found for key, found in solved.items() if found.is_clean and key != "galerkin"}
    plain, paper = solved.get("galerkin"), solved.get(PAPER)
    said = f"Galerkin has {count_of(plain.point.spurious, 'spurious level')}. " if plain else ""
    said += f"Of {len(CURES) - 1} cures, {_counted(len(clean), 'give')} only true levels"
    if solved and all(found.point.unresolved for found in solved.values()):
        return "Every cure leaves levels unresolved here, so none can be judged: raise n."
    if not (clean and paper):
        return f"{said}."
    better = sum(found.beats(paper) for found in clean.values())
    return f"{said}; {_counted(better, 'beat')} the paper's."


def _explanations() -> list[Field]:
    """Three fields for each cure, which cures.css sets in a row."""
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


def _code(visit: Visit, solved: Mapping[str, Method]) -> str:
    listed = "".join(f'    "{key}": {as_code(method)},\n' for key, method in solved.items())
    each = "for cure, found in scores.items()"
    return script(
        f"from dirac_core.studies.cures import score\nmethods = {{\n{listed}}}\n"
        f"scores = {{cure: score(problem, m, {visit.levels}) for cure, m in methods.items()}}",
        {
            "energies": f"{{cure: found.energies{times(visit, 'hartree')} {each}}}",
            "spurious levels": f"{{cure: found.point.spurious {each}}}",
            "worst error": f"{{cure: found.point.worst_error {each}}}",
        },
    )


async def _scenes(visit: Visit) -> Scenes:
    methods = cure_methods(visit.method, visit.levels, on_page=True)
    jobs = [visit.job(score, method=method, lane="sweep") for method in methods.values()]

    def pick(x: float, y: float) -> Changes:
        return _in_compare(methods[CURES[min(max(round(x), 1), len(CURES)) - 1]])

    reference = await visit.workers.run(Job(true_energies, (visit.problem, visit.levels)))
    async for results in visit.sweep(jobs):
        scores = dict(zip(CURES, results, strict=False))
        columns = {_note(key)["column"]: scores.get(key) for key in CURES}
        chart = cure_columns(columns, reference, visit.values["units"])
        caption = (
            f"About {about_unknowns(methods[PAPER])} unknowns each. Click a column to open it in "
            f"Compare. {chart.caption}"
        )
        yield Scene(
            _headline(scores),
            [replace(chart, caption=caption, on_click=pick)],
            "single",
            actions=_explanations(),
            tables=[_scorecard(methods, scores)],
            progress=(len(results), len(jobs)),
            method=methods[PAPER],
            varied=("basis", "stabilization"),
            code=_code(visit, {key: methods[key] for key in CURES if scores.get(key)}),
        )


VIEW = View("Cures", _scenes)
