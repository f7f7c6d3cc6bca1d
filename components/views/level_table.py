"""The table under Compare: both schemes' levels beside the true ones."""

from dirac_core import Result
from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.physics.names import state_name
from dirac_core.studies.schemes import scheme_label, scheme_name

from ..plots.energy_axis import EnergyAxis
from ..plots.palette import VERDICT_SIGNS
from ..plots.text import tiny
from .scene import Row, Table, request


def side_names(left: Result, right: Result) -> tuple[str, str]:
    """Short names, unless those would be the same."""
    name = scheme_label if scheme_name(left.method) == scheme_name(right.method) else scheme_name
    return name(left.method), name(right.method)


def level_table(left: Result, right: Result, scale: EnergyAxis) -> Table:
    """A row for each true level, and one for each computed level that stands for none."""
    sides, names = (left, right), side_names(left, right)
    rows: list[tuple[float, Row]] = []
    places = [{j.true_index: i for i, j in enumerate(side.judgements)} for side in sides]
    for index, exact in enumerate(left.reference):
        cells = [state_name(left.problem.kappa, index), scale.text(exact, ".11g")]
        notes, level = [], None
        for sign, side, name, place in zip((-1, 1), sides, names, places, strict=True):
            if (i := place.get(index)) is None:
                cells += ["not found", ""]
                notes.append(f"{name}: no level matches it.")
                continue
            cells += [scale.text(side.energies[i], ".11g"), tiny(abs(side.energies[i] / exact - 1))]
            level = sign * (i + 1)
            if side.verdicts[i] != "genuine":
                notes.append(f"{name}: {side.evidence[i]}")
        overlaps = (
            f"{s.judgements[p[index]].overlap:.3f}" for s, p in zip(sides, places, strict=True)
        )
        reason = " ".join(notes) or f"Overlaps with the true state: {' and '.join(overlaps)}."
        verdict = "unresolved" if notes else "genuine"
        cells += [VERDICT_SIGNS[verdict] + verdict, reason]
        rows.append((exact, Row(cells, verdict, request({"level": level}))))
    for sign, side, name in zip((-1, 1), sides, names, strict=True):
        for i, judgement in enumerate(side.judgements):
            if judgement.true_index is None or judgement.true_index >= side.levels:
                energy, verdict = side.energies[i], judgement.verdict
                pair = [scale.text(energy, ".11g"), "", "", ""]
                cells = [
                    VERDICT_SIGNS[verdict] + verdict,
                    "",
                    *(pair if sign < 0 else pair[2:] + pair[:2]),
                ]
                cells += [VERDICT_SIGNS[verdict] + verdict, f"{name}: {judgement.evidence}"]
                tone = "spurious" if verdict in SPURIOUS else verdict
                rows.append((energy, Row(cells, tone, request({"level": sign * (i + 1)}))))
    truth = "Exact" if left.problem.has_exact_levels else "Reference"
    columns = ["State", truth, names[0], "Error", names[1], "Error", "Verdict", "Evidence"]
    ordered = [row for _, row in sorted(rows, key=lambda entry: entry[0])]
    return Table(f"Levels, λ − mc² in {scale.units}", columns, ordered)
