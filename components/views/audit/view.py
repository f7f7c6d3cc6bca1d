"""Your solver: the verdicts on the output of a visitor's own program."""

import re
from dataclasses import replace
from itertools import takewhile

from dirac_core.auditing.ladder import CONDEMNED
from dirac_core.auditing.report import NOT_BOUND, Audit
from dirac_core.names import state_name, symmetry_name

from ...plots.charts.audit import audit_ladder, audit_state_charts
from ...plots.model.palette import VERDICT_SIGNS
from ...plots.model.quantities import HARTREE, Sentence, count_of, energy, signed, tiny
from ..common.level_table import misfit_text
from ..common.scene import Field, Row, Scene, Table, button, choice, paragraph, request, select
from ..common.scripts import script, times
from ..common.subject import subject
from ..common.uploads import upload_field
from ..common.visit import Option, Scenes, View, Visit, counter, option
from .input import CONVENTIONS, OUTPUT, SAMPLE, SAMPLES, Examined, audited, stated_conventions
from .preview import USE

LEVEL = counter("output_level", "Level", 1, 10**5, "The level whose F and G are drawn.")
FOLD = option("conventions", "Conventions", {k: Option(k) for k in ("folded", "open", "columns")})
_INTRO = (
    "Which of your own program's levels are spurious? Set its problem in the settings, and give "
    "its output here."
)
_INVITATION = """
Any solver of the radial Dirac equation will do, on any grid. Give one file or several, in one of
these forms:

- **NumPy's arrays**, from `np.savez("out.npz", energies=E, r=r, F=F, G=G)`, with a column of F and
  of G for each level.
- **A text table** with the columns `r F1 G1 F2 G2 …`, under a line `# energies: -0.5 -0.125 …`.
- **Energies alone.** They can be counted, which shows how many are too many, but not which.

Other layouts are read too, and you can say which column is which. Units, the rest energy, and the
sign and size of G are taken as the equation confirms them, or can be stated. A file is held in
memory while this tab is open. It is not stored, and it is not in the link.

The samples come from a short solver that uses central differences, and so gives every level
twice. Wilson's term cures it.
"""
_SAMPLE_HELP = {
    "doubled": "Central differences on this problem: they give every level twice.",
    "wilson": "The same solver with Wilson's term, which makes a zigzag costly.",
}


_FOLDS = {
    "columns": ("Columns", "See the file's columns or arrays, and say which is which."),
    "open": ("Conventions", "State the file's units and conventions, and the error to allow."),
}
_MOST_OFFERS = 8


def _offers(visit: Visit, examined: Examined) -> list[Field]:
    """A button for each problem that the file speaks of, other than the one that is set, and for
    its unit."""
    now = visit.problem.Z, visit.problem.kappa
    Z, fields = now[0] if examined.Z is None else examined.Z, []
    for kappa in (examined.kappas or now[1:])[:_MOST_OFFERS]:
        if (Z, kappa) != now:
            label = f"κ = {signed(kappa, '+d')} ({symmetry_name(kappa)})"
            label = f"Use Z = {Z:g}, {label}" if now[0] != Z else f"Use {label}"
            message = request({"Z": f"{Z:g}", "kappa": kappa, LEVEL.name: None})
            is_due = now[0] != Z or not (examined.report and examined.report.bound)
            fields.append(button(label, message, help="As the file has it.", primary=is_due))
    units = examined.report.conventions.units if examined.report else None
    if units in ("eV", "MeV") and visit.values["units"] == "hartree":
        fields.append(button(f"Show in {units}", request({"units": units}), help="As in the file."))
    return fields


def _toolbar(visit: Visit, examined: Examined | None = None, fold: str = "folded") -> list[Field]:
    values = visit.values
    fields: list[Field] = [upload_field(OUTPUT, values)]
    for key, help in _SAMPLE_HELP.items():
        message = request({"sample": key, "output": None, LEVEL.name: None})
        is_shown = values["sample"] == key and values["output"] is None
        fields.append(button(SAMPLES[key].label, message, help=help, pressed=is_shown))
    if examined is None or values["output"] is None:
        return fields
    for key, (label, help) in _FOLDS.items():
        toggle = request({FOLD.name: "folded" if fold == key else key})
        fields.append(button(label, toggle, help=help, pressed=fold == key))
    fields += _offers(visit, examined)
    if fold == "open":
        fields += [choice(spec, values) for spec in CONVENTIONS]
    if fold == "columns":
        typed = values[USE.name] or ""
        fields.append(
            {
                "type": "entry",
                "key": USE.name,
                "label": USE.label,
                "help": USE.help,
                "value": typed,
                "placeholder": "auto",
            }
        )
    return fields


def _outcome(report: Audit) -> str:
    if report.outcome == "undecided":
        return "undecided, so no level is called spurious."
    levels = count_of(len(report.bound), "bound level")
    if report.outcome == "inaccurate":
        return f"of {levels}, none is surplus, but one is off by {tiny(report.worst_error)}."
    if report.is_clean:
        return f"of {levels}, none is surplus, and no true one was skipped."
    faults = [f"{report.surplus} too many"] if report.surplus else []
    if report.missing:
        faults.append(f"{count_of(len(report.missing), 'true one')} skipped")
    return f"{levels}, with {' and '.join(faults) or 'zigzags in some'}."


def _account(report: Audit) -> str:
    """On one line, and of the first file alone."""
    heading, *lines = report.account
    own = list(takewhile(lambda line: line.startswith(" "), lines))
    more = sum(not line.startswith(" ") for line in lines)
    others = f" With it {'was' if more == 1 else 'were'} read {count_of(more, 'more file')}."
    return f"{heading} {'; '.join(map(str.strip, own))}.{others if more else ''}"


def _diagnosis(report: Audit) -> list[Field]:
    """As plain text, since it may quote the visitor's file."""
    texts = {_account(report): "assumed"} if report.account else {}
    for finding in report.findings:
        texts[finding.text] = ""
        if finding.cure:
            texts[_in_page_words(finding.cure)] = "cure"
    if report.worst_error is not None:
        texts[f"The worst relative error of an energy is {tiny(report.worst_error)}."] = ""
    if others := report.judgements.count(NOT_BOUND):
        texts[f"Outside the bound ladder, and not judged: {count_of(others, 'level')}."] = "assumed"
    if report.assumed:
        texts[f"Assumed: {' '.join(report.assumed)}"] = "assumed"
    return [paragraph(text, tone) for text, tone in texts.items()]


def _in_page_words(text: str) -> str:
    """The core names Python's keywords."""
    text = re.sub(r"the conventions \(units.*?\)|units and rest_energy", "the Conventions", text)
    return re.sub(r"with use (?=\w+=)", "under Columns, by typing ", text).replace(
        "with use", "under Columns"
    )


def _table(report: Audit) -> Table:
    def written(value: float | None) -> str:
        return "" if value is None else energy(value, ".11g", bare=True)

    rows, facts = [], report.rows()
    for row in (facts[i] for i in report.bound):
        verdict = row["verdict"]
        cells = [str(row["level"]), VERDICT_SIGNS[verdict] + verdict, row["state"] or ""]
        cells += [written(row["energy"]), written(row["reference"]), tiny(row["relative_error"])]
        cells += [misfit_text(row["misfit"]), row["evidence"]]
        tone = "spurious" if verdict in CONDEMNED else verdict
        rows.append((row["energy"], Row(cells, tone, request({LEVEL.name: row["level"]}))))
    for index, true in enumerate(report.reference):
        if (name := state_name(report.problem.kappa, index)) in report.missing:
            cells = ["", "skipped", name, "", written(true), "", "", "No level stands for it."]
            rows.append((true, Row(cells, "spurious")))
    return Table(
        Sentence("Levels, λ − mc² in ", HARTREE),
        ["Level", "Verdict", "State", "Solver", "True", "Error", "Misfit", "Evidence"],
        [row for _, row in sorted(rows, key=lambda entry: entry[0])],
        "Levels are numbered in the solver's own order.",
    )


def _selection(chosen: int | None, report: Audit) -> int | None:
    """The chosen level if it can be drawn; else the lowest that is polluted, or the lowest."""
    if report.functions is None:
        return None
    if chosen and chosen - 1 in report.bound:
        return chosen - 1
    return min(report.bound, key=lambda i: report.judgements[i].verdict not in CONDEMNED)


def _code(visit: Visit, level: int | None) -> str:
    if upload := visit.values["output"]:
        options = stated_conventions(visit) | {"use": visit.values[USE.name]}
        stated = "".join(f", {key}={v!r}" for key, v in options.items() if v is not None)
        names = [each.name for each in upload.files()]
        setup = (
            "from dirac_core.auditing import audit_file\n"
            f"report = audit_file(problem, {names if names[1:] else names[0]!r}{stated})\n"
        )
    else:
        keywords = SAMPLES[visit.values["sample"]].keywords
        given = ", ".join(f"{key}={value}" for key, value in keywords.items())
        setup = (
            "from dirac_core import audit\n"
            "from dirac_core.auditing import central_differences\n"
            f"report = audit(problem, *central_differences(problem, {given}))\n"
        )
    plotted = {
        "true energies": f"report.reference{times(visit, 'hartree')}",
        "the solver's energies": f"report.energies[list(report.bound)]{times(visit, 'hartree')}",
    }
    if level is not None:
        plotted["r"] = f"report.r{times(visit, 'bohr')}"
        plotted["F"] = f"report.wavefunction({level})[0]{times(visit, '1/√bohr')}"
    return script(f"{setup}print(report)", plotted)


def _judged(visit: Visit, report: Audit, toolbar: list[Field]) -> Scene:
    level = _selection(visit.values[LEVEL.name], report)
    plots = [audit_ladder(report, level, LEVEL.name)] if report.bound else []
    if level is not None:
        plots[0] = replace(plots[0], caption=f"Click a level to see it. {plots[0].caption}")
        plots += audit_state_charts(report, level)
        levels = {str(i + 1): f"{i + 1}: {report.judgements[i].verdict}" for i in report.bound}
        toolbar.append(select(LEVEL.label, levels, LEVEL.name, level + 1, LEVEL.help))
    upload = visit.values["output"]
    return Scene(
        f"{subject(report.problem)}: {_outcome(report)}",
        plots,
        "single" if level is None else "tall-and-two",
        toolbar,
        actions=_diagnosis(report),
        tables=[_table(report)] if report.bound else [],
        intro=_INTRO,
        stamp=f"levels from {upload.name}" if upload else f"sample = {visit.values['sample']}",
        code=_code(visit, level),
    )


async def _scenes(visit: Visit) -> Scenes:
    examined = await audited(visit)
    if examined is None:
        headline = f"{subject(visit.problem)}: drop or paste your solver's output, or try a sample."
        yield Scene(headline, toolbar=_toolbar(visit), prose=_INVITATION, intro=_INTRO)
        return
    fold, report = visit.values[FOLD.name], examined.report
    if report is None:
        fold = "columns" if examined.asks_for_roles else "open"
    toolbar = _toolbar(visit, examined, fold)
    previews = [examined.preview.table()] if examined.preview and fold == "columns" else []
    if report is None:
        headline = "What does your file hold?" if previews else "What do your energies mean?"
        question = [_in_page_words(examined.question)]
        yield Scene(headline, toolbar=toolbar, tables=previews, warnings=question, intro=_INTRO)
    elif previews:  # in place of the plots, so that it is in sight
        scene = _judged(visit, report, list(toolbar))
        yield replace(scene, plots=(), toolbar=toolbar, tables=[*previews, *scene.tables])
    else:
        yield _judged(visit, report, toolbar)


VIEW = View(
    "Your solver", _scenes, (OUTPUT, SAMPLE, LEVEL, FOLD, USE, *CONVENTIONS), uses_method=False
)
