"""A visitor's files as settings of the page, and the options that say how to read a table.

A file is kept as bytes, and only a worker reads it.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from dirac_core import SettingsError
from dirac_core.reading.potential_meaning import HOLDS
from dirac_core.settings import Setting
from dirac_core.units import PER_BOHR

from ...messages.fields import UploadField
from ...workers import LaneName
from .visit import Option, option

_LONGEST_NAME = 60
_SEVERAL = b"\0several files "  # then their names and sizes as a line of JSON, and their contents
_MOST_FILES = 100
_LARGE_BYTES = 2**20  # a smaller file is read in a moment, and need not queue behind large ones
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

    def lane(self, usual: LaneName) -> LaneName:
        """In which to read it."""
        return "file" if len(self.data) > _LARGE_BYTES else usual

    def files(self) -> list[Self]:
        """Itself, or the files that static/controls/upload.js has joined into it."""
        if not self.data.startswith(_SEVERAL):
            return [self]
        start, files = self.data.find(b"\n") + 1, []
        try:
            listed = json.loads(self.data[len(_SEVERAL) : start])
            for name, size in listed if len(listed) <= _MOST_FILES else ():
                files.append(self.of(name, self.data[start : start + max(size, 0)]))
                start += max(size, 0)
        except (ValueError, TypeError, AttributeError, RecursionError):
            files = []
        if not files:
            raise SettingsError(f"These files cannot be told apart. Drop up to {_MOST_FILES}.")
        return files


@dataclass(frozen=True, kw_only=True)
class UploadSetting(Setting):
    """List it among a view's options, and draw it with `upload_field`."""

    default: Any = None
    kind: type = Upload
    most_megabytes: int
    takes_several: bool = False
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
        "takes_several": spec.takes_several,
    }


@dataclass(frozen=True, kw_only=True)
class TextSetting(Setting):
    """Names some columns. Only the file can tell whether it has them."""

    default: Any = None
    kind: type = str
    longest: int = 80
    example: str = "the columns' numbers or names, such as 2, 3"

    def check(self, value: object, *, on_page: bool = False) -> Any:
        if value is None:
            return None
        if not (isinstance(value, str) and len(value) <= self.longest):
            raise self.refusal(value)
        return " ".join(value.replace(";", ",").split()) or None  # ; parts a pin's settings

    def allowed(self, *, on_page: bool = False) -> str:
        return self.example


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
    TextSetting(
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
