"""Read what a solver has saved. A file's first bytes tell its kind, not its name."""

import io
import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import IO

import numpy as np

from ..errors import SettingsError
from .orbital_arrays import array_content, json_arrays, numpy_arrays
from .orbital_columns import table_content
from .orbital_words import stated_in
from .orbitals import Content, Entry, Layout, Orbital, Use, first_values
from .printed_energies import assigned_table, printed_energies
from .text_cells import MOST_BYTES, file_bytes, text_lines
from .text_table import TextTable, read_text_table

Source = str | PathLike[str] | bytes

_REFUSED = {
    b"\x80[\2-\5]": "a pickle, which is never read",
    b"\x89HDF|MATLAB \\d\\.\\d MAT": "an HDF5 or a MATLAB file",
    b"\x1f\x8b": "compressed",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
}


def read_orbitals(
    source: Source, name: str, use: Use, most_values: int, energies: Sequence[complex] = ()
) -> Content:
    """`energies` are any that another file holds."""
    data = source if isinstance(source, bytes) else file_bytes(source)
    for start, kind in _REFUSED.items():
        if re.match(start, data):
            raise SettingsError(f"{name} is {kind}. Save a table as CSV, or with numpy.savez.")
    if data.startswith((b"PK\3\4", b"PK\5\6", np.lib.format.MAGIC_PREFIX)):

        def opened() -> IO[bytes]:  # arrays may be larger than any text that is read
            is_whole = isinstance(source, bytes) or len(data) <= MOST_BYTES
            return io.BytesIO(data) if is_whole else Path(str(source)).open("rb")

        with opened() as stream:
            arrays = numpy_arrays(stream, opened, name, most_values)
            if len(arrays) == 1 and len(arrays[0].shape) == 2 and not arrays[0].flaw:
                return table_content(TextTable.of(name, arrays[0].values), [], use, energies)
            return array_content(arrays, name, use, energies)
    lines = text_lines(data, name)
    first = next(filter(None, map(str.strip, lines)), "")
    if first.startswith("{") and any('"' in line for line in lines):
        return array_content(json_arrays("\n".join(lines).lstrip(), name), name, use, energies)
    if printed := printed_energies(lines, name):
        entry = Entry("", first_values(np.real_if_close(printed)), "")
        layout = Layout({"energies": [0]}, [Orbital(energy=energy) for energy in printed])
        return Content(name, "list", [entry], [layout], stated=stated_in(lines))
    if assigned := assigned_table(lines, name):
        return table_content(assigned, lines, use, energies)
    return table_content(read_text_table(data, name), lines, use, energies)
