"""The paper's tables: printed, ours and exact side by side."""

from collections.abc import Iterable
from typing import Any

from dirac_core.forms.discretisation import complete
from dirac_core.settings.parsing import split_settings, value_text
from dirac_core.studies.paper_checks.tables import (
    SPECTRUM_PARTS,
    Column,
    Recomputed,
    columns,
    recompute,
    spectrum_ends,
)

from ...plots.model.palette import VERDICT_SIGNS
from ...plots.model.quantities import count_of, signed, tiny
from ...workers import Job
from ..common.scene import Field, Row, Scene, Table, button, request
from ..common.visit import Scenes, Visit


def load_button(settings: dict[str, Any], label: str = "Load these settings") -> Field:
    message = request({"view": "compare", **settings}, reset=True)
    return button(
        label, message, help="Put these settings into the controls, to explore from there."
    )


def stamp_of(column_settings: Iterable[dict[str, Any]], quadrature: str) -> str:
    """The settings that some columns really use, with every value of those that differ."""
    values: dict[str, dict[str, None]] = {}
    for settings in column_settings:
        problem, method = split_settings({**settings, "integration": quadrature})
        method = complete(problem, method, settings["levels"])
        used = settings | problem.as_dict() | method.as_dict()
        for name in (*settings, "n", "nu", "eps", "r_max", "stabilization", "integration"):
            if name not in problem.ignored | method.ignored:
                values.setdefault(name, {})[value_text(used[name])] = None
    return ", ".join(f"{name} = {' / '.join(texts)}" for name, texts in values.items())


def recompute_jobs(visit: Visit, number: int) -> list[Job[Recomputed]]:
    return [
        Job(recompute, (number, index, visit.values["quadrature"]), "sweep")
        for index in range(len(columns(number)))
    ]


def _number(value: float | None) -> str:
    return "" if value is None else signed(value, ".11g")


def _column_table(column: Column, ours: Recomputed, quadrature: str) -> Table:
    rows = [
        Row(
            [
                VERDICT_SIGNS.get(entry.state, "") + entry.state,
                *map(_number, (entry.printed, entry.ours, entry.exact)),
                *(tiny(entry.error(value)) for value in (entry.printed, entry.ours)),
            ],
            "spurious" if entry.spurious else "",
        )
        for entry in ours.entries
    ]
    truth = "Exact" if column.settings["nucleus"] == "point" else "Reference"
    closer = (
        "ours is closer" if ours.our_error <= ours.printed_error else "the printed one is closer"
    )
    return Table(
        column.heading,
        ["State", "Printed", "Ours", truth, "Printed error", "Our error"],
        rows,
        f"Worst relative error: printed {tiny(ours.printed_error)}, ours {tiny(ours.our_error)}; "
        f"{closer} to the truth. The two differ by up to {tiny(ours.difference)}.",
        load_button({**column.settings, "integration": quadrature}),
    )


async def table_scenes(number: int, visit: Visit) -> Scenes:
    in_paper, quadrature = columns(number), visit.values["quadrature"]
    has_ends = bool(in_paper[0].spectrum_parts)
    headline, tables = f"Table {number}", []
    stamp = stamp_of((column.settings for column in in_paper), quadrature)
    async for results in visit.sweep(recompute_jobs(visit, number)):
        done = [(column, ours) for column, ours in zip(in_paper, results, strict=False) if ours]
        tables = [_column_table(column, ours, quadrature) for column, ours in done]
        if done:
            closer = sum(ours.our_error <= ours.printed_error for _, ours in done)
            headline = (
                f"Table {number}: our true levels differ from the printed ones by at most a "
                f"relative {tiny(max(ours.difference for _, ours in done))}. Ours are closer to "
                f"the truth in {closer} of {count_of(len(done), 'column')}."
            )
        progress = len(results), len(in_paper) + has_ends
        yield Scene(headline, tables=tables, progress=progress, stamp=stamp)
    if has_ends:
        ends = await visit.workers.run(Job(spectrum_ends, (quadrature,), "heavy"))
        for part, printed in in_paper[0].spectrum_parts.items():
            rows = [
                Row([_number(theirs), _number(ours), tiny(abs(ours / theirs - 1))])
                for theirs, ours in zip(printed, ends[part], strict=True)
            ]
            tables = [
                *tables,
                Table(SPECTRUM_PARTS[part], ["Printed", "Ours", "Difference"], rows),
            ]
        yield Scene(headline, tables=tables, stamp=stamp)
