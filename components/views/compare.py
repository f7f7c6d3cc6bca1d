"""Two schemes side by side, with the true levels between them."""

from dataclasses import replace

import numpy as np

from dirac_core import Method, Result
from dirac_core.export import as_code
from dirac_core.judging.verdicts import SPURIOUS
from dirac_core.settings.parsing import value_text
from dirac_core.settings.problem import FORMULAS
from dirac_core.studies.own_potential import potential_curves
from dirac_core.studies.schemes import SCHEMES, scheme_key, scheme_name

from ..messages.fields import SelectField
from ..plots.chart import Changes, Chart
from ..plots.charts.levels import Column, error_chart, level_diagram, price_of_cure
from ..plots.charts.potential import potential_chart
from ..plots.charts.wavefunctions import wavefunction_charts
from ..plots.energy_axis import EnergyAxis
from ..plots.model.quantities import count_of, length
from ..workers import Job
from .common.level_table import level_table, side_names
from .common.own_potential import has_own_potential
from .common.scene import Field, Scene, button, choice, in_page_words, menu, request, select
from .common.scripts import script, times
from .common.sides import (
    COMPARED,
    LEFT,
    LEFT_ORDER,
    MOST_ORDER,
    both_sides,
    left_method,
    pin_text,
    pinned_visit,
)
from .common.subject import subject
from .common.visit import Scenes, View, Visit, counter

LEVEL = counter("level", "Level", -999, 999, "The level whose F and G are drawn.")  # left: negative
_ATOMIC_NAMES = "States are named as in an atom: our 2p is the nuclear 1p."
_INTRO = (
    "We compute the energy levels of one particle bound to a nucleus, as eigenvalues of the Dirac "
    "equation. The usual method, Galerkin's, also returns spurious levels: they look just as "
    "precise, but do not exist. The method hp-CPG is a cure."
)


def _headline(left: Result, right: Result) -> str:
    def aside(result: Result) -> str:
        unresolved = len(result.positions("unresolved"))
        return f" ({unresolved} unresolved)" if unresolved else ""

    first, second = side_names(left, right)
    if max(len(side.positions("unresolved")) for side in (left, right)) > left.levels / 3:
        return "too many levels are unresolved to count the spurious ones."
    added = (
        f"{first} adds {count_of(left.spurious.size, 'spurious level')} to the "
        f"first {'true one' if left.levels == 1 else f'{left.levels} true ones'}{aside(left)}"
    )
    if left.method == right.method:
        return f"{added}. Both sides show this scheme."
    return f"{added}; {second} adds {right.spurious.size or 'none'}{aside(right)}."


def selection(chosen: int | None, left: Result, right: Result) -> int:
    """The chosen level if it still exists; else a spurious one, since those make the point: a
    cure's before Galerkin's."""
    if chosen and abs(chosen) <= (left if chosen < 0 else right).energies.size:
        return chosen
    for side, result in ((1, right), (-1, left)):
        if result.spurious.size:
            return side * (result.positions(*SPURIOUS)[0] + 1)
    return 1


def _reworded(field: SelectField, value: str, text: str) -> SelectField:
    options = [(own, text if own == value else shown) for own, shown in field["options"]]
    return {**field, "options": options}


def _scheme_fields(visit: Visit) -> list[Field]:
    values, method = visit.values, visit.method
    uncured = scheme_name(left_method(visit.changed({"left": LEFT.default})))
    fields: list[Field] = [_reworded(choice(LEFT, values), LEFT.default, f"{uncured} (no cure)")]
    # Orders matter only to someone who has begun to choose schemes.
    if values["left"] != LEFT.default or values["left_order"] or method.order > 1:
        orders = {"auto": "as on the right"} | {str(k): str(k) for k in range(1, MOST_ORDER + 1)}
        fields.append(select("Order", orders, "left_order", values["left_order"], LEFT_ORDER.help))
    current = SCHEMES.get(scheme_key(method))
    right = menu(
        "Right",
        {scheme.label: request(scheme.apply(method).as_dict()) for scheme in SCHEMES.values()},
        current.label if current else None,
        "The scheme on the right. Choosing one changes the sidebar to match.",
    )
    return [*fields, _reworded(right, SCHEMES[scheme_key(Method())].label, "hp-CPG (the cure)")]


def _toolbar(visit: Visit, left: Result, right: Result, level: int) -> list[Field]:
    levels = {
        value_text(sign * (i + 1)): f"{side} {i + 1}: {name or verdict}"
        for sign, side, result in ((-1, "left", left), (1, "right", right))
        for i, (name, verdict) in enumerate(zip(result.names, result.verdicts, strict=True))
    }
    pin = visit.values["pin"]
    return [
        *_scheme_fields(visit),
        select("Level", levels, "level", level, LEVEL.help),
        button(
            "Unpin" if pin else "Pin",
            request({"pin": None if pin else pin_text(visit.values)}),
            key="pin",
            help="Keep this result in sight, and in the link, while you change the controls.",
        ),
        button(
            "Why it matters",
            request({"view": "cures", "topic": "cost"}),
            help="See what a spurious level does to filled shells and to a polarizability.",
        ),
        button("New here?", request({"view": "learn"}), primary=True, help="A short course."),
    ]


def _pin_note(visit: Visit, pinned: Visit) -> str:
    def described(name: str, value: object) -> str:
        if value is None and name in (*FORMULAS, "table"):
            return f"no {name.replace('_', ' ')}"
        return f"{in_page_words(name)} = {value_text(value)}"

    changed = (name for name in COMPARED if pinned.values[name] != visit.values[name])
    differences = [described(name, pinned.values[name]) for name in changed]
    return f"Pinned: {', '.join(differences) or 'these settings; now change a control'}."


def _clickable_diagram(columns: list[Column], level: int) -> Chart:
    """The diagram with one level highlighted; a click picks the nearest."""
    sides = {int(column.x): column.result for column in columns if not column.pinned}
    scale, side = EnergyAxis(columns[0].result.reference), int(np.sign(level))

    def pick(x: float, y: float) -> Changes:
        sign = min(sides, key=lambda at: abs(at - x))
        return {"level": sign * (int(np.abs(scale.height(sides[sign].energies) - y).argmin()) + 1)}

    chart = level_diagram(columns, selected=(side, sides[side].energies[abs(level) - 1]))
    caption = f"Click a level to see the two parts of its wave function, F and G. {chart.caption}"
    return replace(chart, on_click=pick, caption=caption)


def _errors(columns: list[Column]) -> Chart:
    """Where τ on the right has a price, one click removes it."""
    chart, (left, right) = error_chart(columns, with_spurious=True), (c.result for c in columns[:2])
    if not (right.method.has_tau and price_of_cure([left, right])):
        return chart
    full = {"stabilization": "full", "integration": "gauss"}
    if right.method.boundary == "penalty":
        full["boundary"] = "coupled"
    return replace(chart, offer=("Remove the price", full))


def _code(visit: Visit, pinned: Visit | None, level: int) -> str:
    energy, side = times(visit, "hartree"), "left" if level < 0 else "right"
    plotted = {"true energies": f"left.reference{energy}"}
    for name in ("left", "right"):
        plotted[f"{name} energies"] = f"{name}.energies{energy}"
        plotted[f"{name} errors"] = f"list({name}.errors.values())"
    plotted["r"] = f"{side}.nodes{times(visit, 'bohr')}"
    plotted["F at those r"] = f"{side}.wavefunction({abs(level) - 1}, {side}.nodes)[0]" + times(
        visit, "1/√bohr"
    )
    setup = ""
    if pinned:
        for name, method in (("left", left_method(pinned)), ("right", pinned.method)):
            settings = f"{as_code(pinned.problem)}, {as_code(method)}, levels={pinned.levels}"
            setup += f"pinned_{name} = solve({settings})\n"
            plotted[f"pinned {name} energies"] = f"pinned_{name}.energies{energy}"
    if visit.problem.functions:
        setup += "from dirac_core.studies import potential_curves\n"
        setup += f"curves = potential_curves(problem, {visit.levels})\n"
        plotted["r of the potential"] = f"curves.r{times(visit, 'bohr')}"
        plotted["V + S at those r"] = f"curves.upper{energy}"
    return script(setup, plotted)


async def _wavefunctions(visit: Visit, result: Result, i: int) -> tuple[Chart, Chart]:
    if has_own_potential(visit.values):  # tracing a true state samples the potential
        return await visit.workers.run(Job(wavefunction_charts, (result, i), visit.lane))
    return wavefunction_charts(result, i)


async def _own_potential(visit: Visit) -> list[Chart]:
    if not visit.problem.functions:
        return []
    job = Job(potential_curves, (visit.problem, visit.levels), visit.lane)
    return [potential_chart(visit.problem, await visit.workers.run(job))]


async def _scenes(visit: Visit) -> Scenes:
    left, right = await both_sides(visit)
    columns = [Column(left, -1), Column(right, 1)]
    pinned = None
    if visit.values["pin"]:
        pinned = await pinned_visit(visit).with_bound_levels()
        old_left, old_right = await both_sides(pinned)
        columns += [Column(old_left, -2, pinned=True), Column(old_right, 2, pinned=True)]
    level = selection(visit.values["level"], left, right)
    diagram = _clickable_diagram(columns, level)
    if pinned:
        diagram = replace(diagram, caption=_pin_note(visit, pinned))
    elif visit.problem.model == "woods-saxon":
        diagram = replace(diagram, caption=f"{diagram.caption} {_ATOMIC_NAMES}")
    warnings = [
        warning if warning in left.warnings and warning in right.warnings else f"{name}: {warning}"
        for name, result in zip(side_names(left, right), (left, right), strict=True)
        for warning in result.warnings
    ]
    box = ", box of " + length(visit.method.r_max, ".3g") if visit.method.r_max else ""
    yield Scene(
        subject(visit.problem) + box + f": {_headline(left, right)}",
        [
            diagram,
            *await _wavefunctions(visit, left if level < 0 else right, abs(level) - 1),
            _errors(columns),
            *await _own_potential(visit),
        ],
        "compare",
        _toolbar(visit, left, right, level),
        tables=[level_table(left, right)],
        warnings=list(dict.fromkeys(warnings)),
        intro=_INTRO,
        code=_code(visit, pinned, level),
    )


VIEW = View("Compare", _scenes, (LEFT, LEFT_ORDER, LEVEL), has_two_sides=True, prepare=both_sides)
