"""A student's solver by central differences, with Wilson's term and without."""

from dirac_core.auditing.report import Audit
from dirac_core.names import state_name
from dirac_core.studies.cures import true_energies
from dirac_core.studies.lessons.differences import audited_differences, differences_dispersion
from dirac_core.studies.lessons.outlines import Outline

from ...plots.chart import Axis, Box, Chart, Dots, Line, Mark, Word
from ...plots.energy_axis import EnergyAxis
from ...plots.model.palette import EXACT, HIGHLIGHT, SERIES, SPURIOUS
from ...plots.model.quantities import signed
from .costs import cost_chart, cost_line, drawn_waves, true_cost_line, zigzag_marks
from .figure import Figure, Picture, Position, knob
from .parts import SCALED, curve, plain_log, roomy

_LOOKS: dict[str, tuple[str, str, str]] = {  # by verdict: its name, colour and marker
    "genuine": ("true", SERIES[0], "circle"),
    "mixed": ("mixed", SERIES[3], "square"),
    "unresolved": ("unresolved", EXACT, "triangle"),
    "instilled": ("spurious", SPURIOUS, "x"),
    "coincidence": ("spurious", SPURIOUS, "x"),
}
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
        (label, colour, marker), tip = _LOOKS[verdict], f"{signed(level)}: {verdict}"
        marks.append(Dots(i + 1, scale.height(level), colour, label, marker, 13, [tip]))
    numbers = {float(i): str(i) for i in range(1, at.levels + 1)}
    return Chart(
        "Your levels", Axis("Eigenvalue", limits=span, ticks=numbers, grid=False), energy, marks
    )


def _surplus(report: Audit) -> str:
    return f"Too many: {report.surplus or 'none'} of these {report.energies.size}."


def _draw_doubling(at: Position) -> Picture:
    report = _audit(at)
    chosen = min(round(at.values["eigenvalue"]), at.levels) - 1
    state = Outline.of(report.r, *report.wavefunction(chosen))
    radius = plain_log("r (bohr)", 0.1 * at.problem.bohr_radius, float(report.r[-1]))
    wave = curve(radius, state.r, state.F, _LOOKS[report.verdicts[chosen]][1], width=1.5)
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
    places, zigzag = drawn_waves(relation), relation.stabilized[-1]
    marks: list[Mark] = [
        cost_line(relation, relation.galerkin[places], SERIES[1], "plain", 2.5),
        true_cost_line(relation),
    ]
    if wilson:
        marks.append(cost_line(relation, relation.stabilized[places], SERIES[0], "Wilson", 3.5))
    marks += zigzag_marks(relation, zigzag, SERIES[0])
    return Picture(
        [_staircase(at), cost_chart(relation, marks)],
        f"A zigzag costs {zigzag:.0f} hartree, and the pull is {relation.attraction:.0f}. "
        + _surplus(report),
    )


DOUBLING = Figure(
    _draw_doubling, knobs=_WILSON | knob("eigenvalue", "Inspect", 1, 1, 100), dragged=(0,)
)
WILSON = Figure(_draw_wilson, knobs=_WILSON)
