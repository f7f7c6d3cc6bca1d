"""Rows of levels as a table to read: in plain text, or in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

Rows = Sequence[Mapping[str, Any]]

LEVEL_COLUMNS = (
    *("level", "state", "energy", "imaginary_part", "reference", "relative_error"),
    *("error_estimate", "verdict", "evidence", "misfit"),
)

_SPELLED = str.maketrans(
    {"κ": "kappa", "τ": "tau", "α": "*alpha", "ν": "nu", "ε": "eps", "−": "-"}
    | {"λ": "lambda", "ħ": "hbar"}
)


def spelled_out(text: str) -> str:
    """Without the letters that would stop `print` where output goes through a Windows code page."""
    return text.translate(_SPELLED)


def aligned(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, cells)) for cells in zip(header, *rows, strict=True)]
    return "".join(
        "  ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in (header, *rows)
    )


def _cells(rows: Rows, units: str) -> tuple[list[str], list[list[str]]]:
    """The headings and the cells, without the columns that apply to no level."""
    columns = {
        "level": ("level", "d"),
        "state": ("state", ""),
        "energy": (f"energy ({units})", "#.12g"),
        "reference": ("reference", "#.12g"),
        "relative_error": ("error", ".1e"),
        "error_estimate": ("estimate", ".1e"),
        "misfit": ("misfit", ".2g"),
        "verdict": ("verdict", ""),
    }
    used = {key: own for key, own in columns.items() if any(row[key] is not None for row in rows)}
    cells = [
        ["" if row[key] is None else format(row[key], spec) for key, (_, spec) in used.items()]
        for row in rows
    ]
    return [heading for heading, _ in used.values()], cells


def as_text(calls: Sequence[str], rows: Rows, units: str, notes: Sequence[str]) -> str:
    table = aligned(*_cells(rows, units)) if rows else "No level is bound.\n"
    return "\n".join(calls) + f"\n\n{table}" + "".join(f"{note}\n" for note in notes)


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


def as_html(calls: Sequence[str], rows: Rows, units: str, warnings: Sequence[str]) -> str:
    if not rows:
        return html_report(calls, "<p>No level is bound.</p>", warnings)
    bold = [row["verdict"] != "genuine" for row in rows]
    table = html_table(*_cells(rows, units), bold, [row["evidence"] for row in rows])
    return html_report(calls, table, warnings)


def as_dataframe(rows: Rows, **attrs: object) -> Any:
    import pandas as pd  # slow to import, and needed nowhere else

    numbers = dict.fromkeys((*LEVEL_COLUMNS[2:7], "misfit"), float)
    frame = pd.DataFrame(rows, columns=LEVEL_COLUMNS).astype(numbers)
    frame.attrs.update(attrs)
    return frame
