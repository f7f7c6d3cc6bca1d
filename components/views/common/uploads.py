"""A visitor's files as settings of the page, and the options that say how to read a table.

A file is kept as bytes, and only a worker reads it.
"""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from dirac_core.reading.potential_meaning import HOLDS
from dirac_core.settings import Setting
from dirac_core.units import PER_BOHR

from ...messages.fields import UploadField
from .visit import Option, option

_LONGEST_NAME = 60
_LONGEST_COLUMNS = 80
_FINGERPRINT = re.compile(r"[0-9a-f]{10}")


@dataclass(frozen=True)
class Upload:
    """A link or a pin holds only the fingerprint, which gives an Upload with no `data`."""

    fingerprint: str
    name: str = ""
    data: bytes = field(default=b"", repr=False)

    @classmethod
    def of(cls, name: str, data: bytes) -> Self:
        """Of the name only the end is kept, on one line. It is shown, and never used as a path."""
        printable = "".join(each if each.isprintable() else " " for each in name[-_LONGEST_NAME:])
        return cls(hashlib.sha256(data).hexdigest()[:10], printable.strip() or "the file", data)

    def __str__(self) -> str:
        return self.fingerprint


@dataclass(frozen=True, kw_only=True)
class UploadSetting(Setting):
    """List it among a view's options, and draw it with `upload_field`."""

    default: Any = None
    kind: type = Upload
    most_megabytes: int
    options: tuple[str, ...] = ()  # the settings that say how to read it; another file clears them

    def check(self, value: object, *, on_page: bool = False) -> Any:
        if isinstance(value, str) and _FINGERPRINT.fullmatch(value):
            return Upload(value)
        if not isinstance(value, Upload | None):
            raise self.refusal(value)
        return value

    def allowed(self, *, on_page: bool = False) -> str:
        return f"a file of up to {self.most_megabytes} MB, dropped on the page"

    @property
    def most_bytes(self) -> int:
        return self.most_megabytes * 2**20


def upload_field(spec: UploadSetting, values: Mapping[str, Any]) -> UploadField:
    upload: Upload | None = values[spec.name]
    return {
        "type": "upload",
        "key": spec.name,
        "label": spec.label,
        "help": spec.help,
        "name": upload.name if upload else "",
        "most_bytes": spec.most_bytes,
    }


@dataclass(frozen=True, kw_only=True)
class _ColumnsSetting(Setting):
    """Only the file can tell whether it has such columns."""

    default: Any = None
    kind: type = str

    def check(self, value: object, *, on_page: bool = False) -> Any:
        if value is None:
            return None
        if not (isinstance(value, str) and len(value) <= _LONGEST_COLUMNS):
            raise self.refusal(value)
        return " ".join(value.replace(";", ",").split()) or None  # ; parts a pin's settings

    def allowed(self, *, on_page: bool = False) -> str:
        return "the columns' numbers or names, such as 2, 3"


def _meaning(name: str, label: str, labels: Mapping[str, str], usual: str) -> Setting:
    choices = {key: Option(text) for key, text in {"auto": "auto", **labels}.items()}
    return option(name, label, choices, f"Auto follows the table's header, or else takes {usual}.")


TABLE_OPTIONS = (
    option(
        "table_gives",
        "Table gives",
        {"V": Option("V"), "S": Option("S"), "both": Option("V and S")},
        "Whether the table is added to the potential V, to the scalar potential S, or to both.",
    ),
    _ColumnsSetting(
        name="table_columns",
        label="Columns",
        help="That of r first, by number from 1 or by name: 2, 3. For V and S, give three.",
    ),
    _meaning("table_holds", "Holds", HOLDS, "V"),
    _meaning("table_r_unit", "r is in", {unit: unit for unit in PER_BOHR}, "bohr"),
    _meaning(
        "table_energy_unit",
        "Energies are in",
        {u: u for u in ("hartree", "Ry", "eV", "MeV")},
        "hartree",
    ),
)
TABLE = UploadSetting(
    name="table",
    label="Table",
    help="A text file with columns of r and V, added to the nucleus's potential. It stays in this "
    "tab, and is not in the link.",
    most_megabytes=4,
    options=tuple(spec.name for spec in TABLE_OPTIONS),
)
TABLE_SPECS = {spec.name: spec for spec in (TABLE, *TABLE_OPTIONS)}
