"""Why a cure matters: what a spurious level does to the polarizability."""

from collections.abc import Mapping

from dirac_core import Method, SpectralSum
from dirac_core.names import state_name
from dirac_core.studies.cures import SUMMED_LEVELS, polarizability_on_nodes
from dirac_core.studies.schemes import scheme_label, scheme_name

from ...plots.charts.sums import how_far_off, is_harmed, is_harmless, sum_against_n, sum_by_level
from ...plots.model.quantities import signed
from ...workers import Job
from ..common.scene import Row, Scene, Table, button, choice, request
from ..common.scripts import script
from ..common.sides import left_method
from ..common.visit import Option, Scenes, Visit, option

STATE = option(
    "of",
    "Polarizability of",
    {"ground": Option("the ground state"), "kappa": Option("this κ's lowest level")},
    "The ground state has κ = −1, whatever κ the sidebar has.",
)
_CELLS = (100, 150, 200, 300, 400, 600, 900)
_PROSE = r"""
The polarizability says how far an electric field pulls a state apart. It is a sum over all other
levels, $\sum_k w_k\,|\langle k|r|0\rangle|^2/(E_k - E_0)$. A spurious level barely couples to the
state, so it does harm only if it has nearly the state's energy, as the coincidence can. Its term is
then one tiny number over another, so the damage is erratic. A finite nucleus moves the copy away.
"""
_EXAMPLES: dict[str, dict[str, object]] = {
    "Tin, point nucleus": {},
    "Tin, Fermi nucleus": {"nucleus": "fermi"},
    "Tin, wider clouds": {"nu": 3.0},
    "Hydrogen": {"Z": 1},
}


def _named(left: Method, right: Method) -> dict[str, Method]:
    """By the shortest names that tell the two apart. A scheme on both sides is drawn once."""
    name = scheme_label if scheme_name(left) == scheme_name(right) != "Galerkin" else scheme_name
    return {name(left): left, name(right): right}


def _headline(sums: Mapping[str, SpectralSum]) -> str:
    (name, first), *others = sums.items()
    state = state_name(first.problem.kappa, 0)
    said = f"{name}'s polarizability of {state} is {how_far_off(first)}"
    if is_harmed(first):
        said += " because of a spurious level"
    elif is_harmless(first) and any(term.is_spurious for term in first.terms):
        said += ": its spurious level does no harm here"
    return said + "".join(f". {name}'s is {how_far_off(found)}" for name, found in others) + "."


def _table(sums: Mapping[str, SpectralSum]) -> Table:
    true = next(iter(sums.values())).reference
    rows = [Row(["True", signed(true, ".9g"), "", "", ""])]
    for name, found in sums.items():
        cells = (
            signed(found.value, ".9g"),
            signed(found.relative_error, "+.2g"),
            signed(found.spurious_part, ".3g"),
            signed(found.value - found.spurious_part, ".9g"),
        )
        rows.append(Row([name, *cells], "spurious" if is_harmed(found) else ""))
    return Table(
        "In atomic units",
        ["Scheme", "Polarizability", "Relative error", "From spurious levels", "Without them"],
        rows,
        "Each scheme supplies the levels that are summed over; the state itself is the true one.",
    )


def _code(kappa: int, levels: int, cells: Mapping[str, list[int]]) -> str:
    setup = f"from dirac_core import polarizability\nstate = problem.replace(kappa={kappa})\n"
    plotted = {"true value": "polarizability(state).value"}
    for side, solved in cells.items():
        of_side = f"polarizability(state, {side}.method, levels={levels})"
        of_n = f"polarizability(state, {side}.method.replace(n=n), levels={levels})"
        setup += f"{side}_sum = {of_side}\n{side}_sums = [{of_n} for n in {solved}]\n"
        plotted |= {
            f"{side}, value": f"{side}_sum.value",
            f"{side}, terms": f"[(t.state or t.verdict, t.value) for t in {side}_sum.terms]",
            f"{side}, error against n": f"[s.relative_error for s in {side}_sums]",
        }
    return script(setup, plotted)


async def scenes(visit: Visit) -> Scenes:
    kappa = -1 if visit.values["of"] == "ground" else visit.problem.kappa
    methods = _named(left_method(visit), visit.method)
    true = await visit.workers.run(
        Job(polarizability_on_nodes, (visit.problem, None, visit.levels, kappa), visit.lane)
    )
    sums = {
        name: await visit.study(polarizability_on_nodes, kappa, method=method)
        for name, method in methods.items()
    }
    jobs = [
        visit.job(polarizability_on_nodes, kappa, method=method.replace(n=n), lane="sweep")
        for n in _CELLS
        for method in methods.values()
    ]
    listed = min(visit.levels, SUMMED_LEVELS)
    here = {"view": "cures", "topic": "cost", "of": "ground", "Z": 50, "kappa": -1}
    async for found in visit.sweep(jobs):
        series = {name: [s for s in found[i :: len(sums)] if s] for i, name in enumerate(sums)}
        cells = [[s.method.n for s in each if s.method] for each in series.values()]
        yield Scene(
            _headline(sums),
            [sum_by_level(sums), sum_against_n(series)],
            toolbar=[choice(STATE, visit.values)],
            intro="Why care? A spurious level can spoil whatever is a sum over levels.",
            prose=_PROSE,
            actions=[
                button(label, request(here | changes, reset=True), help="Load this case.")
                for label, changes in _EXAMPLES.items()
            ],
            tables=[_table(sums)],
            warnings=true.warnings,
            varied=("basis", "stabilization") if len(sums) > 1 else (),
            progress=(len(found), len(jobs)),
            code=_code(kappa, listed, {"left": cells[0], "right": cells[-1]}),
        )
