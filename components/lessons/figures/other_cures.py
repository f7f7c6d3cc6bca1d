"""Each cure that is built on splines: what it changes, beside what a wave then costs."""

from collections.abc import Callable

import numpy as np

from dirac_core.arrays import Floats
from dirac_core.studies.lessons.spline_waves import SplineWaves, energy_with_small, spline_waves
from dirac_core.studies.schemes import scheme_name

from ...plots.chart import Axis, Chart, Line, Mark, Word
from ...plots.model.palette import EXACT, scheme_colour
from .costs import GALERKIN, cost_chart, cost_line, drawn_waves, true_cost_line, wave_bead
from .figure import Figure, Picture, Position, knob
from .parts import PLAIN, beads, two_bands

_CELLS = 8
_FUNCTIONS_LINE, _FUNCTIONS_SIZE = 6.6, 1.7  # where basis functions are drawn, and how large
_NODES = Axis(
    "Node", limits=(-0.2, _CELLS + 0.2), ticks={float(x): str(x) for x in range(_CELLS + 1)}
)
_MOST_G = 1.5  # times the true amount


def _waves(at: Position, *, is_cured: bool) -> SplineWaves:
    h = at.dispersion.cell_width
    assert h is not None
    return spline_waves(at.problem, at.method, h, is_cured)


def _phase(at: Position) -> float:
    return float(2 * np.pi / at.values["wavelength"])


def _curves(at: Position) -> list[Floats]:
    """The costs of the drawn waves, without the cure and with it."""
    relation = at.dispersion
    phases = relation.phase[drawn_waves(relation)][1:]  # a constant costs nothing
    both = (_waves(at, is_cured=is_cured) for is_cured in (False, True))
    return [np.array([0, *map(waves.cost, phases)]) for waves in both]


def _slopes(at: Position) -> Chart:
    """Above, what F and G are built from. Below, the G that a wave gets, against its slope."""
    cured, phase = _waves(at, is_cured=True), _phase(at)
    spinors = cured.functions(_CELLS)
    large = next(each for each in spinors if each.F.any())
    small = next(each for each in spinors if each.G.any())
    wave = cured.slope_and_small(phase, _CELLS)
    plain = _waves(at, is_cured=False).slope_and_small(phase, _CELLS)
    marks: list[Mark] = [
        Line(large.x, _FUNCTIONS_LINE + _FUNCTIONS_SIZE * large.F, PLAIN, width=2.5),
        Line(small.x, _FUNCTIONS_LINE + _FUNCTIONS_SIZE * small.G, PLAIN, dash="dashed", width=2.5),
        Word(0, _FUNCTIONS_LINE, "— for F", "left", 2.2, PLAIN),
        Word(_CELLS, _FUNCTIONS_LINE, "- - for G", "right", 2.2, PLAIN),
        Line(wave.x, wave.slope, EXACT, "true slope", width=9, alpha=0.35),
        Line(plain.x, plain.small, GALERKIN, "Galerkin", "dashed", 2.5),
        Line(wave.x, wave.small, scheme_colour(at.method), scheme_name(at.method), width=2.5),
    ]
    bands = two_bands("slope", "basis", _FUNCTIONS_LINE, _FUNCTIONS_SIZE)
    return Chart("G should copy F's slope", _NODES, bands, marks)


def _hill(at: Position) -> Chart:
    """One F's energy against the amount of G, for the best shape of G that each basis has."""
    true_cost = float(np.interp(_phase(at), at.dispersion.phase, at.dispersion.exact))
    amounts, marks = np.linspace(0, _MOST_G, 61), list[Mark]()
    for is_cured, colour, label in (
        (False, GALERKIN, "Galerkin"),
        (True, scheme_colour(at.method), scheme_name(at.method)),
    ):
        cost = _waves(at, is_cured=is_cured).cost(_phase(at))
        energies = energy_with_small(at.problem, cost, true_cost, amounts) / true_cost
        top = energies.argmax()
        marks += [
            Line(amounts, energies, colour, label, width=3),
            beads(amounts[top], energies[top], colour, size=12),
        ]
    marks += [
        Line([0, _MOST_G], [1, 1], EXACT, dash="dashed"),
        Word(0.03, 1, "the true energy", "left", 0.8),
    ]
    return Chart(
        "The highest energy over G",
        Axis("Amount of G (1 is the true amount)", limits=(-0.05, _MOST_G)),
        Axis("Energy of the wave (1 is true)", limits=(-0.5, 1.25)),
        marks,
    )


def _fold(at: Position) -> Chart:
    """Every energy of the equation, and its square."""
    levels = 1 + at.result.genuine / at.problem.rest_energy
    whole, upper = np.linspace(-1.5, 1.5, 61), np.linspace(1, 1.5, 11)
    marks: list[Mark] = [
        Line(whole, whole**2, EXACT, dash="dotted"),
        Line(upper, upper**2, EXACT, "continua", width=6, alpha=0.5),
        Line(-upper, upper**2, EXACT, width=6, alpha=0.5),
        Word(-1.2, 2.05, "the lower one, folded up", "left"),
        Line([-1.5, 1.5], [levels[0] ** 2] * 2, PLAIN, dash="dashed"),
        Word(0, levels[0] ** 2, "the floor: no state lies below", lift=-0.9),
        beads(levels, levels**2, EXACT, "bound levels", 9),
    ]
    return Chart(
        "Squaring makes a floor",
        Axis("Energy, rest energy included (mc²)", limits=(-1.6, 1.6)),
        Axis("Its square", limits=(-0.1, 2.35)),
        marks,
    )


_OWN_CHARTS: dict[str, Callable[[Position], Chart]] = {"minmax": _hill, "squared": _fold}


def _draw(at: Position) -> Picture:
    relation, phase, colour = at.dispersion, _phase(at), scheme_colour(at.method)
    name, (plain, cured) = scheme_name(at.method), at.sweep("wavelength")[0].once(_curves)
    before, after = (_waves(at, is_cured=is_cured).cost(phase) for is_cured in (False, True))
    marks = [
        cost_line(relation, plain, GALERKIN, "Galerkin", width=2.5),
        cost_line(relation, cured, colour, name, width=3.5),
        true_cost_line(relation),
        wave_bead(relation, phase, before, GALERKIN),
        wave_bead(relation, phase, after, colour),
    ]
    true = np.interp(phase, relation.phase, relation.exact)
    length = at.values["wavelength"]
    wave = "A zigzag" if length == 2 else f"A wave {length:g} cells long"
    return Picture(
        [_OWN_CHARTS.get(at.method.basis, _slopes)(at), cost_chart(relation, marks)],
        f"{wave} pays {after / true:.0%} of its true cost with this cure, and "
        f"{abs(before) / true:.0%} with Galerkin on the same splines.",
        2 / length,
    )


SPLINE_CURE = Figure(_draw, knobs=knob("wavelength", "Wavelength", 8, 2, 100), dragged=(1,))
