"""A visitor's formula or table becomes a Problem in a worker, since even checking it samples it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

from dirac_core import Problem, SettingsError, Tabulated
from dirac_core.settings.problem import FORMULAS, FUNCTIONS
from dirac_core.studies.own_potential import checked_problem, read_tables

from ...workers import WORKERS, Job, LaneName, Runner, Threads, owned

BUILT = "built"  # the key, among a visit's values, of its OwnPotential
TABLE_ROLES = {"V": FUNCTIONS[:1], "S": FUNCTIONS[1:], "both": FUNCTIONS}
_SYMBOLS = dict(zip(FUNCTIONS, "VS", strict=True))
_MEANING = ("table_holds", "table_r_unit", "table_energy_unit")
_TABLE_KEYS = ("table", "table_gives", "table_columns", *_MEANING)


class _Tables(dict[str, Tabulated]):
    """One reading of a file. It lasts while a page's scenes hold it, and owns what is solved."""


_READ: WeakValueDictionary[tuple[object, ...], _Tables] = WeakValueDictionary()


@dataclass(frozen=True)
class OwnPotential:
    source: tuple[object, ...]  # the values that it was built from
    problem: Problem
    usual_eps: float
    tables: Mapping[str, Tabulated]  # those that were uploaded, by the problem's setting


def _source(values: Mapping[str, Any]) -> tuple[object, ...]:
    plain = (values[name] for name in (*Problem.specs(), *_TABLE_KEYS))
    # A Python function may have no == that works.
    return (*plain, *(id(values.get(name)) for name in FUNCTIONS), values.get("breakpoints"))


def has_own_potential(values: Mapping[str, Any]) -> bool:
    return any(values.get(name) for name in (*FORMULAS, "table"))


def built(values: Mapping[str, Any]) -> OwnPotential | None:
    """The one that these values carry, unless they have changed since."""
    own: OwnPotential | None = values.get(BUILT)
    return own if own is not None and own.source == _source(values) else None


def readings(tables: Mapping[str, Tabulated]) -> list[str]:
    return [f"{_SYMBOLS[name]} is from {table.reading}" for name, table in tables.items()]


@contextmanager
def naming_readings(tables: Mapping[str, Tabulated]) -> Iterator[None]:
    """A table that cannot be solved has often been read in the wrong units, so say which."""
    try:
        yield
    except SettingsError as refusal:
        if not tables:
            raise
        remarks = (remark for table in tables.values() for remark in table.remarks)
        raise SettingsError(" ".join([str(refusal), *readings(tables), *remarks])) from None


async def _tables(
    values: Mapping[str, Any], workers: Runner, lane: LaneName
) -> dict[str, Tabulated]:
    if (upload := values["table"]) is None:
        return {}
    if not upload.data:
        raise SettingsError("The table is not here. Drop it again under More, or press Unpin.")
    names = TABLE_ROLES[values["table_gives"]]
    for name in names:
        if values.get(name) is not None:
            raise SettingsError(f"{name} is set from Python here. Remove the table.")
    meaning = (None if values[key] == "auto" else values[key] for key in _MEANING)
    asked = upload.data, names, values["table_columns"], *meaning
    if (tables := _READ.get(asked)) is not None:
        return tables
    job = Job(read_tables, asked, upload.lane(lane), is_private=True)
    try:
        read = await (WORKERS if isinstance(workers, Threads) else workers).run(job)
    except SettingsError as refusal:
        raise SettingsError(f"{upload.name}: {refusal}") from None
    return _READ.setdefault(asked, _Tables(read))


async def build(values: Mapping[str, Any], workers: Runner, lane: LaneName) -> OwnPotential:
    tables = await _tables(values, workers, lane)
    from_python = {name: values[name] for name in (*FUNCTIONS, "breakpoints") if name in values}
    settings = {name: values[name] for name in Problem.specs()} | from_python | tables
    job = Job(checked_problem, (tuple(settings), *settings.values()), lane)
    with naming_readings(tables):
        problem, eps = await owned(workers, tables).run(job)
    return OwnPotential(_source(values), problem, eps, tables)
