"""Plain-text tables for the command line."""

from collections.abc import Mapping

from dirac_core.arrays import Floats
from dirac_core.printing import aligned
from dirac_core.studies.paper_checks.tables import SPECTRUM_PARTS, Column, Recomputed

from ..plots.model.quantities import tiny


def _energy(value: float | None) -> str:
    return "" if value is None else f"{value:#.12g}"


def paper_report(column: Column, ours: Recomputed, ends: Mapping[str, Floats]) -> str:
    rows = [[e.state, *map(_energy, (e.printed, e.ours, e.exact))] for e in ours.entries]
    text = (
        f"Table {column.table}, {column.heading}\n"
        + aligned(["state", "printed", "ours", "exact"], rows)
        + f"worst error: printed {tiny(ours.printed_error)}, ours {tiny(ours.our_error)}; the "
        f"two sets of levels differ by up to {tiny(ours.difference)}\n"
    )
    for part, values in ends.items():
        pairs = zip(column.spectrum_parts[part], values, strict=True)
        text += f"\n{SPECTRUM_PARTS[part]}\n"
        text += aligned(["printed", "ours"], [list(map(_energy, pair)) for pair in pairs])
    return text
