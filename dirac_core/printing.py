"""Tables to read, in plain text or in a notebook."""

from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Context
from html import escape
from typing import Any

from .units import checked_unit

_SPELLED = str.maketrans(
    {"κ": "kappa", "τ": "tau", "α": "*alpha", "ν": "nu", "ε": "eps", "−": "-"}
    | {"λ": "lambda", "ħ": "hbar"}
)


def printable(report: str, warnings: Sequence[str]) -> str:
    """With its warnings, and without the letters that stop `print` under a Windows code page."""
    text = report + "".join(f"warning: {warning}\n" for warning in warnings)
    return text.translate(_SPELLED).rstrip()


def rounded_up(bound: float, digits: int) -> float:
    """An upper bound that is still one when printed to so many significant digits."""
    return float(Context(digits, ROUND_CEILING).create_decimal(bound))


def formatted(
    rows: Sequence[Mapping[str, Any]], columns: Mapping[str, tuple[str, str]], units: str
) -> tuple[list[str], list[list[str]]]:
    """The headings and the cells, without the columns that apply to no row.

    `columns` gives the heading and the format for each key. A heading may hold "{units}".
    """
    used = {
        key: own for key, own in columns.items() if any(row.get(key) is not None for row in rows)
    }
    cells = [
        ["" if row[key] is None else format(row[key], spec) for key, (_, spec) in used.items()]
        for row in rows
    ]
    return [heading.format(units=checked_unit(units)) for heading, _ in used.values()], cells


def aligned(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, cells)) for cells in zip(header, *rows, strict=True)]
    return "".join(
        "  ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in (header, *rows)
    )


def html_table(
    header: Sequence[str],
    cells: Sequence[Sequence[str]],
    bold: Sequence[bool],
    evidence: Sequence[str] = (),
) -> str:
    """`evidence`, if given, is a last column of prose."""
    headings = (*header, "evidence") if evidence else header
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    prose = [
        f'<td style="text-align: left; font-weight: normal">{escape(text)}</td>'
        for text in evidence
    ]
    body = "".join(
        ('<tr style="font-weight: bold">' if is_bold else "<tr>")
        + "".join(f'<td style="white-space: nowrap">{escape(cell)}</td>' for cell in own)
        + f"{last}</tr>"
        for own, is_bold, last in zip(cells, bold, prose or [""] * len(cells), strict=True)
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def html_report(calls: Sequence[str], body: str, warnings: Sequence[str]) -> str:
    """`body` is HTML already."""
    return (
        f"<p>{'<br>'.join(f'<code>{escape(call)}</code>' for call in calls)}</p>"
        + body
        + "".join(f"<p><strong>Warning:</strong> {escape(text)}</p>" for text in warnings)
    )
