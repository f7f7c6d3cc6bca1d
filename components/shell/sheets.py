"""What a scene shows, as CSV that opens cleanly in a spreadsheet and in pandas."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..plots.marks import ChartData
from ..views.scene import Table

_NUMBER = re.compile(r"[-−+]?\d+\.?\d*(e[-+]?\d+)?")


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    if _NUMBER.fullmatch(value):
        return value.replace("−", "-")
    return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


def _sheet(rows: Sequence[Mapping[str, Any]], stamp: str) -> str:
    """The first row alone holds the stamp, which would otherwise outweigh the numbers."""
    columns = [*dict.fromkeys(name for row in rows for name in row), "settings"]
    text = io.StringIO()
    text.write("\ufeff")  # without the mark, Excel takes UTF-8 for its own code page
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    for place, row in enumerate(rows):
        cells = {**row, "settings": "" if place else stamp}
        writer.writerow(_cell(cells.get(name, "")) for name in columns)
    return text.getvalue()


def plotted_numbers(charts: Iterable[ChartData], stamp: str) -> str:
    return _sheet([{"plot": c.title, **point} for c in charts for point in c.points()], stamp)


def _distinct(names: Iterable[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return distinct


def table_cells(tables: Iterable[Table], stamp: str) -> str:
    rows = [
        {"table": table.title, **dict(zip(_distinct(table.columns), row.cells, strict=True))}
        for table in tables
        for row in table.rows
    ]
    return _sheet(rows, stamp)
