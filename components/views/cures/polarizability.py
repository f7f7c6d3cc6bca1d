"""Why a cure matters: what a spurious level does to filled shells and to the polarizability."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dirac_core import Method, SettingsError, SpectralSum
from dirac_core.arrays import Floats
from dirac_core.export import as_code
from dirac_core.forms.discretisation import usual_eps
from dirac_core.names import state_name
from dirac_core.studies.cures import polarizability_on_nodes
from dirac_core.studies.lessons.shells import overbinding
from dirac_core.studies.schemes import scheme_label, scheme_name

from ...plots.charts.sums import (
    binding_by_electrons,
    how_bound,
    how_far_off,
    is_harmed,
    is_harmless,
    sum_against_eps,
    sum_against_n,
    sum_by_level,
)
from ...plots.model.quantities import signed
from ...workers import Job
from ...workers.pool import DeadlineError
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
_CELLS = (100, 150, 200, 300, 400, 600)
_EPS_STEPS = (-8, -6, -4, -3, -2, -1, 0, 1, 2)  # half decades from the usual ε
_PROSE = r"""
**Filled shells go wrong systematically.** The coincidence is a copy of the lowest level of −κ, and
electrons fill it like any other. More nodes do not remove it, and a finite nucleus only lifts it.

**A sum over levels goes wrong erratically.** The polarizability says how far an electric field
pulls a state apart. It is a sum over all other levels,
$\sum_k w_k\,|\langle k|r|0\rangle|^2/(E_k - E_0)$, in which the weights $w_k$ come from the angles.
The coincidence barely couples to the state, but with a point nucleus it has almost the state's
energy. Its term is then one tiny number over another, and the sum can come out at any value. A real
code computes the state with the same method. The two energies then agree to rounding, so the
points marked “with its own state” differ from one computer to the next. A finite nucleus moves the
copy away, and the sum is then right.
"""
_EXAMPLES: dict[str, dict[str, object]] = {
    "Tin, point nucleus": {},
    "Tin, Fermi nucleus": {"nucleus": "fermi"},
    "Tin, wider clouds": {"nu": 3.0},
    "Hydrogen": {"Z": 1},
}


class _Sweeps(NamedTuple):
    by_n: list[SpectralSum]
    by_eps: list[tuple[SpectralSum, SpectralSum]]  # with the true state, and with the method's own


def _sweeps(found: Sequence[SpectralSum | None], count: int) -> _Sweeps:
    """From one method's sums: a pair for each of `count` values of ε, then one for each n."""
    pairs = zip(found[: 2 * count : 2], found[1 : 2 * count : 2], strict=False)
    return _Sweeps([*filter(None, found[2 * count :])], [(a, b) for a, b in pairs if a and b])


def _named(left: Method, right: Method) -> dict[str, Method]:
    """By the shortest names that tell the two apart. A scheme on both sides is drawn once."""
    name = scheme_label if scheme_name(left) == scheme_name(right) != "Galerkin" else scheme_name
    return {name(left): left, name(right): right}


def _headline(sums: Mapping[str, SpectralSum], excesses: Mapping[str, Floats]) -> str:
    (name, first), *others = sums.items()
    state = state_name(first.problem.kappa, 0)
    said = (
        f"{name} binds ten electrons {how_bound(excesses[name][9])}. Its"
        if excesses
        else f"{name}'s"
    )
    said += f" polarizability of {state} is {how_far_off(first)}"
    if is_harmed(first):
        said += " because of a spurious level, and erratic with its own state"
    elif is_harmless(first) and any(term.is_spurious for term in first.terms):
        said += ": a spurious level does no harm to this sum"
    return said + "".join(f". {name}'s is {how_far_off(found)}" for name, found in others) + "."


def _table(sums: Mapping[str, SpectralSum], with_own: Mapping[str, SpectralSum | None]) -> Table:
    true = next(iter(sums.values())).reference
    rows = [Row(["True", signed(true, ".9g"), "", "", ""])]
    own = {f"{name}, with its own state": found for name, found in with_own.items() if found}
    for name, found in sorted({**sums, **own}.items()):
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
        "Each scheme supplies the levels that are summed over. The perturbed state is the true "
        "one, unless the row says otherwise.",
    )


def _code(
    visit: Visit, kappa: int, sweeps: Mapping[str, _Sweeps], filled: Mapping[str, Method]
) -> str:
    setup = (
        "from dirac_core.studies import overbinding, polarizability_on_nodes\n\n"
        "def summed(result, own_state=False, **changes):\n"
        "    method = None if result is None else result.method.replace(**changes)\n"
        f"    return polarizability_on_nodes(problem, method, {visit.levels}, {kappa}, own_state)\n"
    )
    plotted = {"true value": "summed(None).value"}
    names = [*sweeps]
    for side, name in (("left", names[0]), ("right", names[-1])):
        by_n, by_eps = sweeps[name]
        cells = f"for n in {[found.method.n for found in by_n if found.method]}"
        eps = f"for x in {[found.method.eps for found, _ in by_eps if found.method]}"
        plotted |= {
            f"{side}, value": f"summed({side}).value",
            f"{side}, terms": f"[(t.state or t.verdict, t.value) for t in summed({side}).terms]",
            f"{side}, error against n": f"[summed({side}, n=n).relative_error {cells}]",
            f"{side}, error against eps": f"[summed({side}, eps=x).relative_error {eps}]",
            f"{side}, with its own state": f"[summed({side}, True, eps=x).relative_error {eps}]",
        }
        if name in filled:
            plotted[f"{side}, overbinding"] = f"overbinding(problem, {as_code(filled[name])})"
    return script(setup, plotted)


async def _excesses(visit: Visit, methods: Mapping[str, Method]) -> dict[str, Floats]:
    """Empty unless the problem is an ion whose shells can all be solved, as Z = 150's cannot."""
    if not visit.problem.is_bare or visit.problem.mass != 1:
        return {}
    try:
        return {
            name: await visit.workers.run(Job(overbinding, (visit.problem, method), visit.lane))
            for name, method in methods.items()
        }
    except DeadlineError:
        raise
    except SettingsError:
        return {}


async def scenes(visit: Visit) -> Scenes:
    problem = visit.problem
    kappa = -1 if visit.values["of"] == "ground" else problem.kappa
    methods = _named(left_method(visit), visit.method)
    true = await visit.workers.run(
        Job(polarizability_on_nodes, (problem, None, visit.levels, kappa), visit.lane)
    )
    sums = {
        name: await visit.study(polarizability_on_nodes, kappa, method=method)
        for name, method in methods.items()
    }
    excesses = await _excesses(visit, methods)
    filled = {name: methods[name] for name in excesses}
    decade = math.floor(math.log10(usual_eps(problem)))
    eps = sorted({min(float(f"{10 ** (decade + step / 2):.0e}"), 1.0) for step in _EPS_STEPS})
    # The method's own state at these settings; both states at each ε; and the true state at each n.
    asked = [({}, True), *(({"eps": x}, own) for x in eps for own in (False, True))]
    asked += [({"n": n}, False) for n in _CELLS]
    jobs = [
        visit.job(
            polarizability_on_nodes, kappa, own, method=method.replace(**changes), lane="sweep"
        )
        for changes, own in asked
        for method in methods.values()
    ]
    here = {"view": "cures", "topic": "cost", "of": "ground", "Z": 50, "kappa": -1}
    async for found in visit.sweep(jobs):
        of_each = {name: found[i :: len(sums)] for i, name in enumerate(sums)}
        sweeps = {name: _sweeps(each[1:], len(eps)) for name, each in of_each.items()}
        yield Scene(
            _headline(sums, excesses),
            [
                *([binding_by_electrons(filled, excesses)] if filled else []),
                sum_against_eps({name: sweep.by_eps for name, sweep in sweeps.items()}),
                sum_by_level(sums),
                sum_against_n({name: sweep.by_n for name, sweep in sweeps.items()}),
            ],
            toolbar=[choice(STATE, visit.values)],
            intro="Why care? Electrons fill a spurious level, and a sum over levels includes it.",
            prose=_PROSE,
            actions=[
                button(label, request(here | changes, reset=True), help="Load this case.")
                for label, changes in _EXAMPLES.items()
            ],
            tables=[_table(sums, {name: each[0] for name, each in of_each.items() if each})],
            warnings=true.warnings,
            varied=("basis", "stabilization") if len(sums) > 1 else (),
            progress=(len(found), len(jobs)),
            code=_code(visit, kappa, sweeps, filled),
        )
