"""What is wrong with a solver, in plain words, and the known cure."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..errors import SettingsError
from ..judging.criteria import collapse_energy, copy_reach, spacings, tolerances
from ..judging.thresholds import GENUINE_OVERLAP, SAME_ENERGY
from ..names import listed, state_name
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import mirror_energy
from ..units import per_bohr, per_hartree
from .bound_levels import lowest_energies
from .conventions import Conventions
from .ladder import CONDEMNED, Ladder
from .speed_of_light import LARGE_C, is_nonrelativistic

Kind = Literal[
    "coincidence", "doubling", "instilled", "collapse", "surplus", "suspects", "skipped",
    "small box", "coarse grid", "few radii", "energies alone", "other kappa", "no fit",
    "no relativity", "other c", "not given", "out of step", "unsolved", "unjudged", "inaccurate",
    "clean",
]  # fmt: skip

_DOUBLED = 0.75  # surplus levels for each true one: doubling gives 1, but the list may end early
LARGE_ERROR = 1e-2  # the relative error from which a level is called poorly resolved
AMPLE_E_FOLDS = 10.0  # of a state's decay, inside the box that is recommended

_FOR_DIFFERENCES = (
    "With finite differences, add a Wilson term (a fourth difference, + on F and − on G), or put G "
    "halfway between the radii of F."
)
_FOR_BASES = (
    "With B-splines or elements, give G a degree one higher than F, or use dual kinetic balance; "
    "with Gaussians, build G from F by kinetic balance."
)
_EITHER_CURE = f"{_FOR_BASES} {_FOR_DIFFERENCES}"


class Finding(NamedTuple):
    kind: Kind
    text: str
    cure: str = ""

    def __str__(self) -> str:
        return f"{self.text} {self.cure}".rstrip()


NO_RELATIVITY = Finding(
    "no relativity",
    "No relativity: the lowest levels lie where Schrödinger's equation has them, not Dirac's.",
    f"If that is meant, audit the levels with c = {LARGE_C:.0f}. If not, check the solver's c.",
)


def kappa_text(kappa: int) -> str:
    return f"κ = {kappa:+d}".replace("-", "−")


def _how_many(count: int) -> str:
    return "1 level is" if count == 1 else f"{count} levels are"


class Wording(NamedTuple):
    """Names a ladder's levels by their numbers in the solver's own list, and keeps to its units."""

    ladder: Ladder
    numbers: Sequence[int]  # from 1
    conventions: Conventions

    def energy(self, hartrees: float, digits: str = ".6g") -> str:
        units = self.conventions.units
        value = hartrees * per_hartree(units, self.ladder.problem.rest_energy)
        return f"{'−' * int(value < 0)}{abs(value):{digits}} {units.replace('mc2', 'mc²')}"

    def length(self, bohrs: float) -> str:
        unit, problem = self.conventions.r_unit, self.ladder.problem
        value = bohrs * per_bohr(unit, problem.mass, problem.c)
        return f"{value:.3g} {unit.replace('compton', 'ħ/mc').replace('1/MeV', 'ħc/MeV')}"

    def levels_are(self, levels: Sequence[int]) -> str:
        numbers = listed(sorted(self.numbers[i] for i in levels))
        return f"level {numbers} is" if len(levels) == 1 else f"levels {numbers} are"

    def states(self, states: Sequence[int]) -> str:
        return listed([state_name(self.ladder.problem.kappa, k) for k in states])


def _coincidence_levels(ladder: Ladder) -> list[int]:
    """The coincidence: by its verdict, or else by its energy."""
    levels, mirror = ladder.levels, mirror_energy(ladder.problem)
    judged = [i for i, level in enumerate(levels) if level.verdict == "coincidence"]
    if judged or mirror is None:
        return judged
    closest = int(np.abs(ladder.energies - mirror).argmin())
    is_copy = abs(ladder.energies[closest] - mirror) < copy_reach(mirror, ladder.truth)
    return [closest] if is_copy and levels[closest].true_index is None else []


def _is_doubled(ladder: Ladder, surplus: int) -> bool:
    """Whether about every level comes twice, and the first double lies at a level of −κ."""
    problem = ladder.problem
    if surplus < max(_DOUBLED * (len(ladder.matches) - 1), 1):
        return False
    try:
        doubles = lowest_energies(problem.replace(kappa=-problem.kappa))
    except SettingsError:  # it binds no level
        return False
    first = min(int(problem.kappa > 0), doubles.size - 1)  # the very first is the coincidence
    return bool(np.abs(ladder.energies - doubles[first]).min() < tolerances(doubles)[first])


def _other_surplus(
    ladder: Ladder, words: Wording, count: int, known: list[int], cure: str
) -> Finding:
    others = {i: level for i, level in enumerate(ladder.levels) if i not in known}
    if seen := [i for i, level in others.items() if level.verdict in CONDEMNED]:
        text = f"Instilled levels: {words.levels_are(seen)} spurious, or mixed with a spurious one."
        if ladder.case and any(map(ladder.case.alternates, seen)):
            text += " F zigzags from radius to radius: the doubling of central differences or hats."
            cure = f"{_FOR_DIFFERENCES} {_FOR_BASES}"
        return Finding("instilled", f"{text} A finer grid does not remove them.", cure)
    text = f"Too many: by count, {_how_many(count)} surplus among the true ones."
    twice = "A search for roots may have found one twice. " if ladder.case is None else ""
    return Finding("surplus", text, twice + cure)


def _pollution(ladder: Ladder, words: Wording) -> Iterator[Finding]:
    kappa, copies = ladder.problem.kappa, _coincidence_levels(ladder)
    beneath = np.flatnonzero(ladder.energies < collapse_energy(ladder.truth)).tolist()
    deep = [i for i in beneath if ladder.levels[i].true_index is None and i not in copies]
    repeats = [i for i, level in enumerate(ladder.levels) if level.is_repeat]
    others = ladder.surplus - len({*copies, *deep, *repeats})
    is_doubled = _is_doubled(ladder, others)
    if is_doubled:
        besides = " besides the coincidence" * bool(copies)
        yield Finding(
            "doubling",
            f"Doubling: {_how_many(others)} surplus{besides}, about one for each true level. A "
            "central difference sees no slope in a zigzag, so zigzags form a second ladder: that "
            "of −κ.",
            _FOR_DIFFERENCES,
        )
    if copies:
        or_else = (
            "" if ladder.can_tell(copies[0]) else " Or else the solver's κ has the other sign."
        )
        yield Finding(
            "coincidence",
            f"The coincidence: {words.levels_are(copies)} a copy of {state_name(-kappa, 0)}, which "
            f"only κ = −{kappa} has. It arises when F and G share one basis or grid."
            f"{or_else}",
            "The same cure removes it." if is_doubled else _EITHER_CURE,
        )
    if deep:
        yield Finding(
            "collapse",
            f"Collapse: {words.levels_are(deep)} far beneath the lowest true level. Where G cannot "
            "follow the slope of F, a state is spared its kinetic energy.",
            f"{_FOR_BASES} Eliminating G (the min-max principle) rules it out.",
        )
    if repeats:
        yield Finding(
            "surplus",
            f"Given twice: {words.levels_are(repeats)} the same state as another level.",
            "A search for roots should count the nodes of F, and keep one root for each count.",
        )
    if others > 0 and not is_doubled:
        cure = "The cure for the coincidence serves here too." if copies else _EITHER_CURE
        yield _other_surplus(ladder, words, others, [*copies, *deep], cure)


def _is_poorly_resolved(ladder: Ladder, level: int, state: int) -> bool:
    found, true = ladder.levels[level], ladder.truth[state]
    if found.verdict == "unresolved" and ladder.can_tell(level):
        return True
    least = SAME_ENERGY * spacings(ladder.truth)[state]  # where the true energy is about 0
    is_off = abs(ladder.energies[level] - true) > max(LARGE_ERROR * abs(true), least)
    return bool(is_off) and found.true_index is not None and found.verdict != "mixed"


def _is_cut_off(ladder: Ladder, level: int) -> bool:
    case, state = ladder.case, ladder.places[level]
    if case is None or not case.is_near(ladder.energies[level], state):
        return False
    return bool(case.sampled_truth.inside[state] < GENUINE_OVERLAP)


def _resolution(ladder: Ladder, words: Wording) -> Iterator[Finding]:
    squeezed = ladder.squeezed
    if squeezed:
        ample = SampledPotential.of(ladder.problem).reach(ladder.truth[squeezed[-1]], AMPLE_E_FOLDS)
        yield Finding(
            "small box",
            f"A small box: the radii end at {words.length(ladder.box or 0)}, which squeezes "
            f"{words.states(squeezed)}. A squeezed level is moved, but not spurious.",
            f"Widen the box to {words.length(ample)}, or use only the levels below.",
        )
    first_squeezed = min(squeezed, default=ladder.truth.size)
    poor = [
        i
        for i, k in ladder.places.items()
        if k < first_squeezed and _is_poorly_resolved(ladder, i, k)
    ]
    if cut := [i for i in poor if _is_cut_off(ladder, i)]:
        yield Finding(
            "few radii",
            f"The radii stop short: {words.levels_are(cut)} right in energy, but much of the true "
            "state lies outside them.",
            "Give F and G over the solver's whole box.",
        )
    poor = [i for i in poor if i not in cut]
    if is_nonrelativistic(ladder):
        yield NO_RELATIVITY
    elif poor:
        cause = "a small box" if ladder.box is None else "a basis that ends too soon"
        yield Finding(
            "coarse grid",
            f"Poorly resolved: {words.levels_are(poor)} off by more than {LARGE_ERROR:.0%}, or "
            f"too unlike a true state to be sure of. The cause may be a coarse grid, {cause}, or "
            "another potential.",
            "Add radii or functions. If the error stays, check that the solver has the same Z, "
            f"potential and c = {ladder.problem.c:.12g}.",
        )


def _limits(ladder: Ladder, words: Wording) -> Iterator[Finding]:
    if ladder.not_given:
        hint = (
            f" The ladder of κ = +{-ladder.problem.kappa} starts so: check the sign of κ."
            if ladder.not_given == [0] and ladder.problem.kappa < 0 and not ladder.can_tell(0)
            else ""
        )
        text = f"The list starts above the ground state, without {words.states(ladder.not_given)}."
        yield Finding("not given", text + hint)
    if ladder.missing:
        yield Finding(
            "skipped",
            f"Skipped: no level stands for {words.states(ladder.missing)}.",
            "A search for roots should count the nodes of F, and keep a root for each count.",
        )
    if ladder.suspects and not ladder.surplus:
        yield Finding(
            "suspects",
            f"Probably polluted: {words.levels_are(ladder.suspects)} far from satisfying the "
            "equation, and full of zigzags. Proof needs a true level above.",
            "Widen the box, refine the grid, or give more levels.",
        )
    blind = [i for i in range(ladder.energies.size) if not ladder.can_tell(i)]
    if ladder.box is None:
        yield Finding(
            "energies alone",
            f"With energies alone, counting shows how many levels are too many or too few, up to "
            f"{words.states([max(ladder.matches)])}. It cannot show which of two close levels is "
            "true, nor a spurious level in a true one's place, nor why higher levels have moved. "
            "A list that holds both κ and −κ looks doubled.",
            "For verdicts, give r, F and G.",
        )
    elif blind:
        yield Finding(
            "few radii",
            f"Too few radii: {words.levels_are(blind)} only counted, since even a true state "
            "would fail the equation if it were known at these radii alone.",
            "Give F and G at more radii: at least one to each cell of the solver's grid.",
        )


def diagnose(ladder: Ladder, words: Wording) -> list[Finding]:
    findings = list(_pollution(ladder, words)) if ladder.surplus else []
    return [*findings, *_resolution(ladder, words), *_limits(ladder, words)]
