"""Two schemes side by side, with the true levels between them."""

import asyncio
from dataclasses import replace

import numpy as np

from dirac_core import Method, Result
from dirac_core.physics.names import ion_name, state_name
from dirac_core.schemes import SCHEMES, scheme_key, scheme_label, scheme_name
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import value_text
from dirac_core.verdicts import SPURIOUS

from ..plots.chart import Changes, Chart
from ..plots.energy_axis import EnergyAxis
from ..plots.levels import Column, error_chart, level_diagram
from ..plots.palette import VERDICT_SIGNS
from ..plots.text import count_of, signed, tiny
from ..plots.wavefunctions import wavefunction_charts
from ..scene import Field, Row, Scene, Table, button, choice, menu, request, select
from .visit import Option, Scenes, View, Visit, counter, option

_MOST_ORDER = int(SETTINGS["order"].limits[1])
LEFT = option("left", "Left", {"plain": Option("the right without τ"), **SCHEMES})
LEFT_ORDER = counter("left_order", "Left order", 1, _MOST_ORDER)
LEVEL = counter("level", "Level", -999, 999)  # from 1; negative on the left


def left_method(visit: Visit) -> Method:
    method, key = visit.method, visit.values["left"]
    if key == "plain":
        key = "fem" if method.basis == "fem" else "galerkin"
    left = SCHEMES[key].apply(method, visit.values["left_order"])
    return left.replace(tau_scale=1.0)


async def both_sides(visit: Visit) -> tuple[Result, Result]:
    return await asyncio.gather(visit.solve(left_method(visit)), visit.solve())


def _names(left: Result, right: Result) -> tuple[str, str]:
    """Short names, unless those would be the same."""
    name = scheme_label if scheme_name(left.method) == scheme_name(right.method) else scheme_name
    return name(left.method), name(right.method)


def _headline(left: Result, right: Result) -> str:
    def doubt(result: Result) -> str:
        unresolved = len(result.positions("unresolved"))
        return f" ({unresolved} unresolved)" if unresolved else ""

    (first, second), problem = _names(left, right), left.problem
    return (
        f"{ion_name(problem.Z)}, κ = {signed(problem.kappa, '+d')}: {first} adds "
        f"{count_of(left.spurious.size, 'spurious level')} to the first {left.levels} true "
        f"{'one' if left.levels == 1 else 'ones'}{doubt(left)}; {second} adds "
        f"{right.spurious.size or 'none'}{doubt(right)}."
    )


def selection(chosen: int | None, left: Result, right: Result) -> int:
    """The chosen level if it still exists; else a spurious one, since those make the point."""
    if chosen and abs(chosen) <= (left if chosen < 0 else right).energies.size:
        return chosen
    for side, result in ((-1, left), (1, right)):
        if result.spurious.size:
            return side * (result.positions(*SPURIOUS)[0] + 1)
    return 1


def _table(left: Result, right: Result, scale: EnergyAxis) -> Table:
    """A row for each true level, and one for each computed level that stands for none."""
    sides, names = (left, right), _names(left, right)
    rows: list[tuple[float, Row]] = []
    places = [{j.true_index: i for i, j in enumerate(side.judgements)} for side in sides]
    for index, exact in enumerate(left.reference):
        cells, notes, level = (
            [state_name(left.problem.kappa, index), scale.text(exact, ".11g")],
            [],
            None,
        )
        for sign, side, name, place in zip((-1, 1), sides, names, places, strict=True):
            if (i := place.get(index)) is None:
                cells += ["not found", ""]
                notes.append(f"{name}: no level matches it.")
                continue
            cells += [scale.text(side.energies[i], ".11g"), tiny(abs(side.energies[i] / exact - 1))]
            level = sign * (i + 1)
            if side.verdicts[i] != "genuine":
                notes.append(f"{name}: {side.evidence[i]}")
        overlaps = (
            f"{s.judgements[p[index]].overlap:.3f}" for s, p in zip(sides, places, strict=True)
        )
        reason = " ".join(notes) or f"Overlaps with the true state: {' and '.join(overlaps)}."
        verdict = "unresolved" if notes else "genuine"
        cells += [VERDICT_SIGNS[verdict] + verdict, reason]
        rows.append((exact, Row(cells, verdict, request({"level": level}))))
    for sign, side, name in zip((-1, 1), sides, names, strict=True):
        for i, judgement in enumerate(side.judgements):
            if judgement.true_index is None or judgement.true_index >= side.levels:
                energy, verdict = side.energies[i], judgement.verdict
                pair = [scale.text(energy, ".11g"), "", "", ""]
                cells = ["–", "", *(pair if sign < 0 else pair[2:] + pair[:2])]
                cells += [VERDICT_SIGNS[verdict] + verdict, f"{name}: {judgement.evidence}"]
                tone = "spurious" if verdict in SPURIOUS else verdict
                rows.append((energy, Row(cells, tone, request({"level": sign * (i + 1)}))))
    truth = "Exact" if left.problem.has_exact_levels else "Reference"
    columns = ["State", truth, names[0], "Error", names[1], "Error", "Verdict", "Evidence"]
    ordered = [row for _, row in sorted(rows, key=lambda entry: entry[0])]
    return Table(f"Levels, λ − mc² in {scale.units}", columns, ordered)


def _toolbar(visit: Visit, left: Result, right: Result, level: int) -> list[Field]:
    orders = {"auto": "same"} | {str(order): str(order) for order in range(1, _MOST_ORDER + 1)}
    schemes = {s.label: request(s.apply(visit.method).as_dict()) for s in SCHEMES.values()}
    levels = {
        value_text(sign * (i + 1)): f"{side} {i + 1}: {name or verdict}"
        for sign, side, result in ((-1, "left", left), (1, "right", right))
        for i, (name, verdict) in enumerate(zip(result.names, result.verdicts, strict=True))
    }
    current = SCHEMES.get(scheme_key(visit.method))
    return [
        choice(LEFT, visit.values),
        select("Order", orders, "left_order", visit.values["left_order"]),
        menu("Right", schemes, current.label if current else None),
        select("Level", levels, "level", level),
        button(
            "Unpin" if visit.pinned else "Pin",
            {"pin": not visit.pinned},
            key="pin",
            help="Keep this result in sight while you change the controls.",
        ),
    ]


def _pin_note(visit: Visit) -> str:
    assert visit.pinned is not None
    differences = [
        f"{name} = {value_text(visit.pinned[name])}"
        for name in (*SETTINGS, "left", "left_order")
        if name in visit.values and visit.pinned[name] != visit.values[name]
    ]
    return f"Pinned: {', '.join(differences) or 'these settings; now change a control'}."


def clickable_diagram(columns: list[Column], units: str, level: int) -> Chart:
    """The diagram with one level highlighted; a click picks the nearest."""
    sides = {int(column.x): column.result for column in columns if not column.pinned}
    scale, side = EnergyAxis(columns[0].result.reference), int(np.sign(level))

    def pick(x: float, y: float) -> Changes:
        sign = min(sides, key=lambda at: abs(at - x))
        return {"level": sign * (int(np.abs(scale.height(sides[sign].energies) - y).argmin()) + 1)}

    chart = level_diagram(columns, units, (side, sides[side].energies[abs(level) - 1]))
    return replace(
        chart, on_click=pick, caption=f"Click a level to see its F and G. {chart.caption}"
    )


async def _scenes(visit: Visit) -> Scenes:
    left, right = await both_sides(visit)
    columns, units = [Column(left, -1), Column(right, 1)], visit.values["units"]
    if visit.pinned:
        old_left, old_right = await both_sides(visit.changed(visit.pinned))
        columns += [Column(old_left, -2, pinned=True), Column(old_right, 2, pinned=True)]
    level = selection(visit.values["level"], left, right)
    diagram = clickable_diagram(columns, units, level)
    if visit.pinned:
        diagram = replace(diagram, caption=_pin_note(visit))
    warnings = [
        warning if warning in left.warnings and warning in right.warnings else f"{name}: {warning}"
        for name, result in zip(_names(left, right), (left, right), strict=True)
        for warning in result.warnings
    ]
    yield Scene(
        _headline(left, right),
        [
            diagram,
            *wavefunction_charts(left if level < 0 else right, abs(level) - 1),
            error_chart(columns),
        ],
        "compare",
        _toolbar(visit, left, right, level),
        tables=[_table(left, right, EnergyAxis(left.reference, units))],
        warnings=list(dict.fromkeys(warnings)),
    )


VIEW = View("Compare", _scenes, (LEFT, LEFT_ORDER, LEVEL))
