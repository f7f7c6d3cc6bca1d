"""A student's solver by central differences, with Wilson's term and without."""

from dirac_core.auditing.report import Audit
from dirac_core.names import state_name
from dirac_core.studies.cures import true_energies
from dirac_core.studies.lessons.differences import audited_differences, differences_dispersion
from dirac_core.studies.lessons.outlines import Outline

from ...plots.chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, HIGHLIGHT, OWN_SOLVER, VERDICT_LOOKS, VERDICT_MARKERS
from ...plots.model.quantities import signed
from .costs import cost_chart, cost_line, pull_in_words, true_cost_line, zigzag_marks
from .figure import Figure, Picture, Position, knob
from .parts import PLAIN, SCALED, curve, plain_log, roomy

_LOOKS = {"genuine": (EXACT, "true"), **VERDICT_LOOKS}
_WILSON = knob("wilson", "Wilson's term", 0, 0, 10)


def _audit(at: Position) -> Audit:
    return audited_differences(at.problem, at.values["wilson"], at.method.n, at.levels)


def _staircase(at: Position, chosen: int | None = None) -> Chart:
    """Each eigenvalue in its own column, over the lines of the true levels."""
    report, true = _audit(at), true_energies(at.problem, at.levels)
    scale, span = EnergyAxis(true), (0.4, at.levels + 1.9)
    energy = roomy(scale.axis([min(_audit(other).energies[0] for other in at.together)]))
    assert energy.limits is not None
    marks: list[Mark] = []
    if chosen is not None:
        marks.append(Box((chosen + 0.55, chosen + 1.45), energy.limits, HIGHLIGHT, 0.22))
    for index, y in enumerate(scale.height(true)):
        name = Word(span[1] - 0.05, y, state_name(at.problem.kappa, index), "right", 0.7)
        marks += [Line(span, [y, y], EXACT, width=1), name]
    for i, (level, verdict) in enumerate(zip(report.energies, report.verdicts, strict=True)):
        marker, tip = VERDICT_MARKERS.get(verdict, "circle"), f"{signed(level)}: {verdict}"
        marks.append(Dots(i + 1, scale.height(level), *_LOOKS[verdict], marker, 13, [tip]))
    numbers = {float(i): str(i) for i in range(1, at.levels + 1)}
    return Chart(
        "Your levels", Axis("Eigenvalue", limits=span, ticks=numbers, grid=False), energy, marks
    )


def _surplus(report: Audit) -> str:
    return f"Surplus levels: {report.surplus or 'none'} of these {report.energies.size}."


def _draw_doubling(at: Position) -> Picture:
    report = _audit(at)
    chosen = min(round(at.values["eigenvalue"]), at.levels) - 1
    state = Outline.of(report.r, *report.wavefunction(chosen))
    radius = plain_log("r (bohr)", 0.1 * at.problem.bohr_radius, float(report.r[-1]))
    wave = curve(radius, state.r, state.F, _LOOKS[report.verdicts[chosen]][0], width=1.5)
    return Picture(
        [
            _staircase(at, chosen),
            Chart(f"The state of number {chosen + 1}", radius, SCALED, [wave]),
        ],
        f"Number {chosen + 1} is at {signed(report.energies[chosen])} hartree. {_surplus(report)}",
        chosen + 1,
    )


def _draw_wilson(at: Position) -> Picture:
    report, wilson = _audit(at), at.values["wilson"]
    relation = differences_dispersion(at.problem, wilson, report.r)
    marks: list[Mark] = [
        cost_line(relation, relation.galerkin, PLAIN, "plain", width=2.5),
        true_cost_line(relation),
    ]
    if wilson:
        marks.append(cost_line(relation, relation.stabilized, OWN_SOLVER, "Wilson", width=3.5))
    marks += zigzag_marks(relation, relation.stabilized[-1], OWN_SOLVER)
    return Picture(
        [_staircase(at), cost_chart(relation, marks)],
        f"{pull_in_words(relation)} {_surplus(report)}",
    )


DOUBLING = Figure(
    _draw_doubling, knobs=_WILSON | knob("eigenvalue", "Inspect", 1, 1, 100), dragged=(0,)
)
WILSON = Figure(_draw_wilson, knobs=_WILSON)
