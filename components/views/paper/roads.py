"""The paper's objections to the roads that it does not take, each judged by a measurement."""

from dataclasses import dataclass

from dirac_core.basis.boundaries import BOUNDARIES, PENALTY
from dirac_core.studies.convergence import Point
from dirac_core.studies.paper_checks.roads import DEGREES, LEVELS, METHOD, PROBLEM, Evidence, gather

from ...plots.charts import roads
from ...plots.model.quantities import listed, tiny
from ...workers import Job
from ..common.scene import Row, Scene, Table, request
from ..common.visit import Scenes, Visit
from .tables import load_button

__all__ = ["DEGREES", "objections", "scenes"]  # DEGREES was released under this module's old path

_MUCH = 2.0  # a ratio from which a difference counts
_NO_JUMP = 1e-6
_SETTINGS = {"Z": PROBLEM.Z, "kappa": PROBLEM.kappa, "levels": LEVELS}
_IN_BASIS: dict[str, dict[str, object]] = {
    "ramp": {"boundary": "ramp"},
    "multipliers": {"boundary": "lagrange"},
    "penalty": {"boundary": "penalty"},
    "extrinsic enrichment": {"extrinsic": 1, "node": 300},
}


@dataclass(frozen=True)
class Objection:
    road: str
    claim: str  # the paper's, in our words
    measured: str
    verdict: str


def _verdict(holds: bool, excuse: str = "") -> str:
    if not holds:
        return "does not hold"
    return f"holds, but {excuse}" if excuse else "holds"


def _harmless(evidence: Evidence, boundary: str) -> str:
    theirs, papers = (evidence.by_boundary[name].stabilized for name in (boundary, "coupled"))
    same = theirs.spurious <= papers.spurious and theirs.worst_error < _MUCH * papers.worst_error
    return "the levels are no worse" if same else ""


def _lagrange(evidence: Evidence) -> list[Objection]:
    matrix = evidence.bordered
    is_cured = matrix.reordered_reach <= matrix.plain_reach
    return [
        Objection(
            "Lagrange multipliers",
            "The matrix is not positive definite.",
            f"The bordered mass matrix has {matrix.zeros_on_diagonal} zeros on its diagonal and "
            f"{matrix.negative_eigenvalues} negative eigenvalues.",
            _verdict(matrix.negative_eigenvalues > 0, _harmless(evidence, "lagrange")),
        ),
        Objection(
            "Lagrange multipliers",
            "The matrix is not banded.",
            f"With the multipliers last, entries lie up to {matrix.reach} places off the "
            "diagonal. With each multiplier beside its own end of the box they lie up to "
            f"{matrix.reordered_reach} places off, and with no multipliers up to "
            f"{matrix.plain_reach}.",
            _verdict(matrix.reach > matrix.plain_reach, "reordering mends it" if is_cured else ""),
        ),
    ]


def _penalty(evidence: Evidence) -> list[Objection]:
    coupled, penalised = evidence.conditioning.coupled, evidence.conditioning.penalised[PENALTY]
    return [
        Objection(
            "Penalty",
            "It spoils the condition number.",
            f"It is {penalised / coupled:,.0f} times as large at our penalty, {PENALTY:,.0f}·c.",
            _verdict(penalised > _MUCH * coupled, _harmless(evidence, "penalty")),
        )
    ]


def _ramp(evidence: Evidence) -> list[Objection]:
    ramp, coupled = evidence.interfaces["ramp"], evidence.interfaces["coupled"]
    return [
        Objection(
            "Ramp",
            "The derivative jumps at the interface.",
            f"It jumps by {ramp.jump:.2f}/h.",
            _verdict(ramp.jump > _NO_JUMP, _harmless(evidence, "ramp")),
        ),
        Objection(
            "Ramp",
            "The paper's own coupling has no such jump.",
            f"It jumps by {coupled.jump:.2f}/h, since the clouds make up for the last hat's kink.",
            _verdict(coupled.jump <= _NO_JUMP),
        ),
        Objection(
            "Ramp",
            "It is consistent to first order only.",
            f"In the transition cell, clouds of order 3 reproduce degree {ramp.consistency} with "
            f"the ramp and {coupled.consistency} with the paper's coupling.",
            _verdict(ramp.consistency < coupled.consistency, _harmless(evidence, "ramp")),
        ),
    ]


def _extrinsic(evidence: Evidence) -> list[Objection]:
    plain, *enriched = (wiggles.variation for wiggles in evidence.wiggles.values())
    outcomes, papers = list(evidence.by_degree.values()), evidence.by_boundary["coupled"]
    is_unstable = any(o.complex_eigenvalues > papers.complex_eigenvalues for o in outcomes)
    clean = [str(k) for k, o in evidence.by_degree.items() if not o.stabilized.spurious]
    degrees = ", ".join(map(str, evidence.by_degree))
    return [
        Objection(
            "Extrinsic enrichment",
            "The derivatives oscillate strongly.",
            "The largest total variation of a derivative is "
            f"{', '.join(f'{v:.1f}' for v in enriched)} at "
            f"degrees {degrees}, against {plain:.1f} for the paper's clouds.",
            _verdict(min(enriched) > _MUCH * plain),
        ),
        Objection(
            "Extrinsic enrichment",
            "That makes a Petrov-Galerkin scheme unstable.",
            f"With τ, at degrees {degrees}: "
            f"{', '.join(str(o.complex_eigenvalues) for o in outcomes)} complex eigenvalues (plain "
            f"clouds have {papers.complex_eigenvalues}). Spurious levels: "
            f"{', '.join(str(o.stabilized.spurious) for o in outcomes)}.",
            _verdict(is_unstable, f"τ cures this case at degree {listed(clean)}" if clean else ""),
        ),
    ]


def objections(evidence: Evidence) -> list[Objection]:
    """Each of the paper's objections, with what `gather` measured and whether it holds."""
    return [*_lagrange(evidence), *_penalty(evidence), *_ramp(evidence), *_extrinsic(evidence)]


def _cells(point: Point) -> list[str]:
    return [str(point.spurious), tiny(point.worst_error)]


def _outcomes(evidence: Evidence) -> Table:
    named = {BOUNDARIES[name].label: found for name, found in evidence.by_boundary.items()}
    named |= {f"extrinsic degree {k}": found for k, found in evidence.by_degree.items()}
    rows = []
    for name, found in named.items():
        used = found.stabilized.method
        settings = {key: getattr(used, key) for key in ("n", "boundary", "extrinsic")}
        cells = [*_cells(found.galerkin), *_cells(found.stabilized), str(found.complex_eigenvalues)]
        load = request({"view": "compare", **_SETTINGS, **settings}, reset=True)
        rows.append(Row([name, *cells], "spurious" if found.stabilized.spurious else "", load))
    return Table(
        "What each road gives",
        ["Road", "Spurious, no τ", "Error, no τ", "Spurious, τ", "Error, τ", "Complex, τ"],
        rows,
        f"The worst error of {LEVELS} levels, with about {2 * METHOD.n} unknowns, the automatic ν "
        "and Theorem 1's τ. Complex eigenvalues are counted in the whole spectrum. Click a row to "
        "open it in Compare.",
        load_button({**_SETTINGS, "n": METHOD.n, "view": "cures"}, "See the other cures"),
    )


async def scenes(visit: Visit) -> Scenes:
    job = Job(gather, (), "sweep")
    if not visit.workers.is_ready(job):
        yield Scene("Measuring the roads that the paper did not take…", progress=(0, 1))
    evidence = await visit.workers.run(job)
    judged = objections(evidence)
    holding = sum(entry.verdict.startswith("holds") for entry in judged)
    plainly = sum(entry.verdict == "holds" for entry in judged)
    yield Scene(
        f"Of the paper's {len(judged)} reasons against other approaches, {holding} hold, but only "
        f"{plainly} with no reservation.",
        [
            roads.pattern_chart(evidence.bordered),
            roads.penalty_chart(evidence.conditioning),
            roads.interface_chart(evidence.interfaces),
            roads.wiggles_chart(evidence.wiggles),
        ],
        "roads",
        actions=[
            load_button({"view": "basis", "node": 0, **changes}, f"Draw: {name}")
            for name, changes in _IN_BASIS.items()
        ],
        tables=[
            Table(
                "The objections",
                ["Road", "The paper says", "We measure", "Our finding"],
                [Row([o.road, o.claim, o.measured, o.verdict]) for o in judged],
                action=load_button({**_SETTINGS, "n": METHOD.n}),
            ),
            _outcomes(evidence),
        ],
        stamp=f"Z = {PROBLEM.Z}, kappa = {PROBLEM.kappa}, n = {METHOD.n}, levels = {LEVELS}, "
        "boundary and extrinsic varied; shapes and pattern on even nodes",
    )
