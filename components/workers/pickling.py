"""Pickles in which a table arrives as the copy that is already there, if there is one.

A table takes up to 14 MB, and every problem and result that comes back from a worker holds it.
"""

import copyreg
import io
import pickle
from typing import Any
from weakref import WeakValueDictionary

from dirac_core import Tabulated

_HERE: WeakValueDictionary[tuple[bytes, str], Tabulated] = WeakValueDictionary()


def _shared_table(fields: dict[str, Any]) -> Tabulated:
    table = Tabulated.__new__(Tabulated)
    table.__setstate__(fields)
    return _HERE.setdefault((fields["cache_key"], table.reading), table)


def dumps(value: object) -> bytes:
    pickler = pickle.Pickler(file := io.BytesIO())
    pickler.dispatch_table = copyreg.dispatch_table | {
        Tabulated: lambda table: (_shared_table, (vars(table),))
    }
    pickler.dump(value)
    return file.getvalue()
