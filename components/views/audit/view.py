"""Your solver: the verdicts on the output of a visitor's own program."""

from dataclasses import replace

from dirac_core import SettingsError
from dirac_core.auditing.report import Audit
from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.names import state_name

from ...plots.charts.audit import audit_ladder, audit_state_charts
from ...plots.model.palette import VERDICT_SIGNS
from ...plots.model.quantities import HARTREE, Sentence, count_of, energy, tiny
from ..common.level_table import misfit_text
from ..common.scene import Field, Row, Scene, Table, button, choice, paragraph, request, select
from ..common.scripts import script, times
from ..common.subject import subject
from ..common.uploads import upload_field
from ..common.visit import Option, Scenes, View, Visit, counter, option
from .input import CONVENTIONS, OUTPUT, SAMPLE, SAMPLES, audited, stated_conventions

LEVEL = counter("output_level", "Level", 1, 10**5, "The level whose F and G are drawn.")
FOLD = option("conventions", "Conventions", {"folded": Option("folded"), "open": Option("open")})
_POLLUTED = (*SPURIOUS, "mixed")
_ASKS_FOR_UNITS = "fit in more than one way"
_INTRO = (
    "Which of your own program's levels are spurious? Set its problem in the settings, and give "
    "its output here."
)
_INVITATION = """
Any solver of the radial Dirac equation will do, on any grid. A file holds one κ, in one of these
forms:

- **NumPy's arrays**, from `np.savez("out.npz", energies=E, r=r, F=F, G=G)`, with a column of F and
  of G for each level.
- **A text table** with the columns `r F1 G1 F2 G2 …`, under a line `# energies: -0.5 -0.125 …`.
- **Energies alone.** They can be counted, which shows how many are too many, but not which.

Units, the rest energy, and the sign and size of G are detected, or can be stated. The file is held
in memory while this tab is open. It is not stored, and it is not in the link.

The samples come from a short solver that uses central differences, and so gives every level
twice. Wilson's term cures it.
"""
_SAMPLE_HELP = {
    "doubled": "Central differences on this problem: they give every level twice.",
    "wilson": "The same solver with Wilson's term, which makes a zigzag costly.",
}


def _toolbar(visit: Visit, *, asks: bool = False) -> list[Field]:
    values, has_file = visit.values, visit.values["output"] is not None
    fields: list[Field] = [upload_field(OUTPUT, values)]
    for key, help in _SAMPLE_HELP.items():
        message = request({"sample": key, "output": None, LEVEL.name: None})
        is_shown = values["sample"] == key and not has_file
        fields.append(button(SAMPLES[key].label, message, help=help, pressed=is_shown))
    is_open = values["conventions"] == "open"
    if has_file and not asks:
        toggle = request({"conventions": "folded" if is_open else "open"})
        help = "State the file's units and conventions, if they were detected wrongly."
        fields.append(button("Conventions", toggle, help=help, pressed=is_open))
    if has_file and (asks or is_open):
        fields += [choice(spec, values) for spec in CONVENTIONS]
    return fields


def _outcome(report: Audit) -> str:
    if report.outcome == "undecided":
        return "these levels do not fit this problem, so none is judged."
    levels = count_of(len(report.bound), "bound level")
    if report.is_clean:
        return f"of {levels}, none is surplus, and no true one was skipped."
    faults = [f"{report.surplus} too many"] if report.surplus else []
    if report.missing:
        faults.append(f"{count_of(len(report.missing), 'true one')} skipped")
    return f"{levels}, with {' and '.join(faults) or 'zigzags in some'}."


def _diagnosis(report: Audit) -> list[Field]:
    """As plain text, since it may quote the visitor's file."""
    texts = {}
    for finding in report.findings:
        texts[finding.text] = ""
        if finding.cure:
            texts[finding.cure] = "cure"
    if others := report.energies.size - len(report.bound):
        texts[f"Outside the bound ladder, and not judged: {count_of(others, 'level')}."] = "assumed"
    if report.assumed:
        texts[f"Assumed: {' '.join(report.assumed)}"] = "assumed"
    return [paragraph(text, tone) for text, tone in texts.items()]


def _table(report: Audit) -> Table:
    def written(value: float | None) -> str:
        return "" if value is None else energy(value, ".11g", bare=True)

    rows, facts = [], report.rows()
    for row in (facts[i] for i in report.bound):
        verdict = row["verdict"]
        cells = [str(row["level"]), VERDICT_SIGNS[verdict] + verdict, row["state"] or ""]
        cells += [written(row["energy"]), written(row["reference"]), tiny(row["relative_error"])]
        cells += [misfit_text(row["misfit"]), row["evidence"]]
        tone = "spurious" if verdict in _POLLUTED else verdict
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
    return min(report.bound, key=lambda i: report.judgements[i].verdict not in _POLLUTED)


def _code(visit: Visit, level: int | None) -> str:
    if upload := visit.values["output"]:
        stated = "".join(f", {key}={value!r}" for key, value in stated_conventions(visit).items())
        setup = (
            "from dirac_core.auditing.files import audit_file\n"
            f"report = audit_file(problem, {upload.name!r}{stated})\n"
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


def _judged(visit: Visit, report: Audit) -> Scene:
    level, toolbar = _selection(visit.values[LEVEL.name], report), _toolbar(visit)
    plots = [audit_ladder(report, level, LEVEL.name)]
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
        tables=[_table(report)],
        intro=_INTRO,
        stamp=f"levels from {upload.name}" if upload else f"sample = {visit.values['sample']}",
        code=_code(visit, level),
    )


async def _scenes(visit: Visit) -> Scenes:
    try:
        report = await audited(visit)
    except SettingsError as refusal:
        if _ASKS_FOR_UNITS not in str(refusal):
            raise
        question = str(refusal).partition("?")[0] + "? Choose above, or give more levels."
        toolbar = _toolbar(visit, asks=True)
        headline = "What do your energies mean?"
        yield Scene(headline, toolbar=toolbar, warnings=[question], intro=_INTRO)
        return
    if report is None:
        headline = f"{subject(visit.problem)}: drop or paste your solver's output, or try a sample."
        yield Scene(headline, toolbar=_toolbar(visit), prose=_INVITATION, intro=_INTRO)
    else:
        yield _judged(visit, report)


VIEW = View("Your solver", _scenes, (OUTPUT, SAMPLE, LEVEL, FOLD, *CONVENTIONS), uses_method=False)
