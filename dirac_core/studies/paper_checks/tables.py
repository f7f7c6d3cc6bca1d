"""The paper's tables: what it prints, beside what the same settings give here."""

import functools
import json
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from ...arrays import Floats
from ...judging.verdicts import SPURIOUS
from ...settings.parsing import split_settings
from ...solver import full_spectrum, solve

# The paper states no domain. This is what the first negative level of its Table 8 implies.
PAPER_BOX = 55.0
_HEADINGS = {
    1: "κ = {kappa:+d}",
    3: "{scheme}, κ = {kappa:+d}",
    4: "ν = {nu:g}",
    5: "ε = {eps:g}",
    6: "n = {n}",
    7: "{rule}, {light}",
    8: "uniform nucleus",
}
TABLES = tuple(_HEADINGS)
SPECTRUM_PARTS = {
    "first_negative": "First negative levels, λ + mc²",
    "last_positive": "Last positive levels, λ − mc²",
    "last_negative": "Last negative levels, λ + mc²",
}


@dataclass(frozen=True, eq=False)
class Column:
    """One printed column, and the settings that we take it to have."""

    table: int
    heading: str
    settings: dict[str, Any]  # with `levels`, and without `integration`
    printed: tuple[float, ...]
    printed_spurious: tuple[int, ...]  # the places that the paper marks
    spectrum_parts: dict[str, list[float]]


@dataclass(frozen=True)
class Entry:
    """One line of a comparison."""

    state: str  # the true state's name, or the verdict on our spurious level
    spurious: bool
    printed: float | None
    ours: float | None
    exact: float | None

    def error(self, value: float | None) -> float | None:
        return None if value is None or self.exact is None else abs(value / self.exact - 1)


@dataclass(frozen=True)
class Recomputed:
    entries: tuple[Entry, ...]

    @property
    def printed_error(self) -> float:
        return max(entry.error(entry.printed) or 0.0 for entry in self.entries)

    @property
    def our_error(self) -> float:
        return max(entry.error(entry.ours) or 0.0 for entry in self.entries)

    @property
    def difference(self) -> float:
        """The largest relative difference between our true levels and the printed ones."""
        both = [e for e in self.entries if not e.spurious]
        return max(abs(e.ours / e.printed - 1) for e in both if e.ours and e.printed)


@functools.cache
def printed_data() -> dict[str, Any]:
    return dict(json.loads(files(__package__).joinpath("paper_tables.json").read_text("utf-8")))


def _column(case: dict[str, Any]) -> Column:
    settings, marked = dict(case["settings"]), tuple(case.get("spurious_positions", ()))
    factor = settings.pop("c_factor", 1)
    settings |= {"c": printed_data()["c"] * factor, "levels": len(case["values"]) - len(marked)}
    if settings["Z"] > 1:
        settings["r_max"] = PAPER_BOX
    rule = settings["stabilization"]
    heading = _HEADINGS[case["table"]].format(
        scheme="Galerkin" if rule == "none" else "hp-CPG",
        rule="Lemma 2" if rule == "fem" else "Theorem 1",
        light="c" if factor == 1 else f"{factor}·c",
        **settings,
    )
    parts = {part: case[part] for part in SPECTRUM_PARTS if part in case}
    heading = heading.replace("= -", "= −")
    return Column(case["table"], heading, settings, tuple(case["values"]), marked, parts)


def columns(table: int) -> list[Column]:
    return [_column(case) for case in printed_data()["cases"] if case["table"] == table]


def recompute(table: int, index: int, integration: str = "gauss") -> Recomputed:
    """Solve one column of a table of the paper, and pair its levels with the printed ones.

    True levels are paired by their state, and spurious ones in order.

    Parameters
    ----------
    table : int
        One of `TABLES`.
    index : int
        The column, from 0, as in `columns(table)`.
    integration : {"gauss", "scni"}

    Returns
    -------
    Recomputed
        Each of its `entries` has the `printed` energy, `ours` and the `exact` one, in hartree.

    Examples
    --------
    >>> from dirac_core.studies.paper_checks.tables import recompute
    >>> [entry.state for entry in recompute(3, 0).entries[:2]]
    ['coincidence', '3d3/2']
    """
    column = columns(table)[index]
    problem, method = split_settings({**column.settings, "integration": integration})
    # One level more, in case a spurious one is printed last.
    result = solve(problem, method, levels=column.settings["levels"] + 1)
    ours = {j.true_index: e for j, e in zip(result.judgements, result.energies, strict=True)}
    names = dict(zip((j.true_index for j in result.judgements), result.names, strict=True))
    extra = [(result.verdicts[i], float(result.energies[i])) for i in result.positions(*SPURIOUS)]
    entries, true_index = [], 0
    for place, printed in enumerate(column.printed):
        if place in column.printed_spurious:
            verdict, energy = extra.pop(0) if extra else ("spurious", None)
            entries.append(Entry(verdict, True, printed, energy, None))
        else:
            found = float(ours[true_index]) if true_index in ours else None
            exact = float(result.reference[true_index])
            entries.append(Entry(names.get(true_index) or "missing", False, printed, found, exact))
            true_index += 1
    top = column.printed[-1]
    entries += [Entry(verdict, True, None, e, None) for verdict, e in extra if e < top]
    return Recomputed(tuple(entries))


def spectrum_ends(integration: str = "gauss") -> dict[str, Floats]:
    """Our values for the rest of Table 8, in its convention: negative levels are λ + mc²."""
    column = columns(8)[0]
    problem, method = split_settings({**column.settings, "integration": integration})
    spectrum, count = full_spectrum(problem, method).real, len(column.printed)
    floor = -2 * problem.rest_energy
    negative = np.flip(spectrum[spectrum < floor]) - floor
    ends = (negative[:count], spectrum[-count:], negative[-count:])
    return dict(zip(SPECTRUM_PARTS, ends, strict=True))
