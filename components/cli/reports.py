"""Plain-text tables for the command line."""

from collections.abc import Mapping, Sequence

from dirac_core import Result
from dirac_core.arrays import Floats
from dirac_core.export import as_code, level_rows
from dirac_core.studies.paper import SPECTRUM_PARTS, Column, Recomputed

from ..plots.text import tiny


def _aligned(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, cells)) for cells in zip(header, *rows, strict=True)]
    return "".join(
        "  ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in (header, *rows)
    )


def _energy(value: float | None) -> str:
    return "" if value is None else f"{value:#.12g}"


def solve_report(result: Result, units: str) -> str:
    levels = level_rows(result, units)
    header = ["level", "state", f"λ − mc² ({units})", "reference", "error", "verdict", "estimate"]
    rows = [
        [
            str(row["level"]),
            row["state"] or "",
            _energy(row["energy"]),
            _energy(row["reference"]),
            tiny(row["relative_error"]),
            row["verdict"],
            tiny(row["error_estimate"]),
        ]
        for row in levels
    ]
    width = len(header) - (result.error_estimates is None)
    notes = [f"level {r['level']}: {r['evidence']}\n" for r in levels if r["verdict"] != "genuine"]
    table = _aligned(header[:width], [row[:width] for row in rows])
    return f"{as_code(result.problem)}\n{as_code(result.method)}\n\n{table}{''.join(notes)}"


def paper_report(column: Column, ours: Recomputed, ends: Mapping[str, Floats]) -> str:
    rows = [[e.state, *map(_energy, (e.printed, e.ours, e.exact))] for e in ours.entries]
    text = (
        f"Table {column.table}, {column.heading}\n"
        + _aligned(["state", "printed", "ours", "exact"], rows)
        + f"worst error: printed {tiny(ours.printed_error)}, ours {tiny(ours.our_error)}; "
        f"they differ by up to {tiny(ours.difference)}\n"
    )
    for part, values in ends.items():
        pairs = zip(column.spectrum_parts[part], values, strict=True)
        text += f"\n{SPECTRUM_PARTS[part]}\n"
        text += _aligned(["printed", "ours"], [list(map(_energy, pair)) for pair in pairs])
    return text
