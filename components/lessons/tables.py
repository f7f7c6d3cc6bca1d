"""A table of a lesson's file, whose entries are checked as they are read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from dirac_core import SettingsError
from dirac_core.settings import SETTINGS, Setting

SOLVER_SETTINGS = {name: spec for name, spec in SETTINGS.items() if name != "tol"}
_KINDS = {str: "text in quotes", dict: "a table", list: "a list", int: "a whole number"}
_REQUIRED: Any = object()


@dataclass(frozen=True)
class Table:
    source: Mapping[str, Any]
    place: str  # the file's name and the way to this table, for messages
    keys: Collection[str]

    def __post_init__(self) -> None:
        for key in self.source:
            if key not in self.keys:
                raise self.refusal(key, f"is not known here; use {', '.join(self.keys)}")

    def refusal(self, key: str, fault: str) -> SettingsError:
        return SettingsError(f"{self.place}{key} {fault}.")

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        value = self.source.get(key, default)
        if value is _REQUIRED:
            raise self.refusal(key, "is missing")
        if not isinstance(value, kind):
            raise self.refusal(key, f"must be {_KINDS[kind]}")
        return value

    def choice(self, key: str, choices: Collection[str], default: Any = _REQUIRED) -> str:
        value: str = self.get(key, str, default)
        if value not in choices:
            raise self.refusal(key, f"= {value!r} is not one of {', '.join(choices)}")
        return value

    def table(self, key: str, keys: Collection[str]) -> "Table":
        return Table(self.get(key, dict, {}), f"{self.place}{key}.", keys)

    def tables(self, key: str, keys: Collection[str]) -> list["Table"]:
        entries = self.get(key, list, [])
        if not all(isinstance(entry, dict) for entry in entries):
            raise self.refusal(key, "must be a list of tables")
        return [Table(e, f"{self.place}{key}[{i}].", keys) for i, e in enumerate(entries, start=1)]

    def between(self) -> tuple[float, float]:
        ends = self.get("between", list)
        if len(ends) != 2 or not all(isinstance(end, int | float) for end in ends):
            raise self.refusal("between", "must be two numbers, as in [1, 3]")
        return ends[0], ends[1]

    def checked(self, key: str, spec: Setting, value: object) -> Any:
        try:
            return spec.check(value)
        except SettingsError as error:
            raise SettingsError(f"{self.place}{key}: {error}") from None

    def settings(self, knobs: Mapping[str, Setting] | None = None) -> dict[str, Any]:
        specs = {**SOLVER_SETTINGS, **(knobs or {})}
        given = self.table("settings", specs).source
        return {name: self.checked("settings", specs[name], given[name]) for name in given}
