"""The table under Compare: both schemes' levels beside the true ones."""

from dirac_core import Result
from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.names import state_name
from dirac_core.studies.schemes import scheme_label, scheme_name

from ...plots.model.palette import VERDICT_SIGNS
from ...plots.model.quantities import HARTREE, Sentence, energy, tiny
from .scene import Row, Table, request

_CAPTION = (
    "The misfit is a state's relative residual in the Dirac equation: 0 for an exact solution, "
    "and near 1 for a state that fails the equation altogether. It needs no true level to compare "
    "with."
)
_OF_BOUNDS = (
    " The true level is proved to lie at or below its upper bound. The computed energy is much "
    "closer to the true level, but may lie on either side of it."
)


def _energy(value: float) -> str:
    return energy(value, ".11g", bare=True)


def _bound(side: Result, index: int) -> list[str]:
    """The cell for that true level, if the side has a column of bounds."""
    if side.upper_bounds is None:
        return []
    # Raised by a unit of the last digit shown, so that it stays a bound in any units.
    shown = [_energy(bound + 1e-10 * abs(bound)) for bound in side.upper_bounds[index : index + 1]]
    return shown or [""]


def misfit_text(misfit: float | None) -> str:
    if misfit is None:
        return ""
    return f"{misfit:.3f}" if misfit >= 0.0005 else "<0.001"


def side_names(left: Result, right: Result) -> tuple[str, str]:
    """Short names, unless those would be the same."""
    name = scheme_label if scheme_name(left.method) == scheme_name(right.method) else scheme_name
    return name(left.method), name(right.method)


def level_table(left: Result, right: Result) -> Table:
    """A row for each true level, and one for each computed level that stands for none."""
    sides, names = (left, right), side_names(left, right)
    headings = [
        [name, "Error", "Misfit", *["Upper bound"] * (side.upper_bounds is not None)]
        for name, side in zip(names, sides, strict=True)
    ]
    rows: list[tuple[float, Row]] = []
    places = [{j.true_index: i for i, j in enumerate(side.judgements)} for side in sides]
    for index, exact in enumerate(left.reference):
        cells = [state_name(left.problem.kappa, index), _energy(exact)]
        notes, level, is_genuine = [], None, True
        for sign, side, name, place in zip((-1, 1), sides, names, places, strict=True):
            if (i := place.get(index)) is None:
                cells += ["not found", "", "", *_bound(side, index)]
                notes.append(f"{name}: no level matches this true state.")
                is_genuine = False
                continue
            cells += [_energy(side.energies[i]), tiny(abs(side.energies[i] / exact - 1))]
            cells += [misfit_text(side.misfits[i]), *_bound(side, index)]
            level = sign * (i + 1)
            is_genuine &= side.verdicts[i] == "genuine"
            if side.judgements[i].is_odd:
                notes.append(f"{name}: {side.evidence[i]}")
        overlaps = (
            f"{s.judgements[p[index]].overlap:.3f}" for s, p in zip(sides, places, strict=True)
        )
        reason = " ".join(notes) or f"Overlaps: {' and '.join(overlaps)}."
        verdict = "genuine" if is_genuine else "unresolved"
        cells += [VERDICT_SIGNS[verdict] + verdict, reason]
        rows.append((exact, Row(cells, verdict, request({"level": level}))))
    for sign, side, name in zip((-1, 1), sides, names, strict=True):
        for i, judgement in enumerate(side.judgements):
            if judgement.true_index is None or judgement.true_index >= side.levels:
                value, verdict = side.energies[i], judgement.verdict
                parts = [[""] * len(each) for each in headings]
                parts[sign > 0][:3] = _energy(value), "", misfit_text(side.misfits[i])
                cells = [VERDICT_SIGNS[verdict] + verdict, "", *parts[0], *parts[1]]
                cells += [VERDICT_SIGNS[verdict] + verdict, f"{name}: {judgement.evidence}"]
                tone = "spurious" if verdict in SPURIOUS else verdict
                rows.append((value, Row(cells, tone, request({"level": sign * (i + 1)}))))
    truth = "Exact" if left.problem.has_exact_levels else "Reference"
    columns = ["State", truth, *headings[0], *headings[1], "Verdict", "Evidence"]
    ordered = [row for _, row in sorted(rows, key=lambda entry: entry[0])]
    caption = _CAPTION + _OF_BOUNDS * ("Upper bound" in columns)
    return Table(Sentence("Levels, λ − mc² in ", HARTREE), columns, ordered, caption)
