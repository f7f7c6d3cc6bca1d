"""What is wrong with a solver, in plain words, and the known cure."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..errors import SettingsError
from ..judging.criteria import collapse_energy, copy_reach, spacings, tolerances
from ..judging.thresholds import GENUINE_OVERLAP, SAME_ENERGY
from ..judging.verdicts import SPURIOUS
from ..names import state_name
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import mirror_energy
from ..settings import Problem
from .bound_levels import PROBED_LEVELS, lowest_states
from .ladder import Ladder

Kind = Literal[
    "coincidence", "doubling", "instilled", "collapse", "surplus", "suspects", "skipped",
    "small box", "coarse grid", "few radii", "energies alone", "other kappa", "no fit",
    "no relativity", "clean",
]  # fmt: skip

_MOST_LISTED = 6  # levels or states in one sentence
_DOUBLED = 0.75  # surplus levels for each true one: doubling gives 1, but the list may end early
_LARGE_ERROR = 1e-2  # the relative error from which a level is called poorly resolved
_AMPLE_E_FOLDS = 10.0  # of a state's decay, inside the box that is recommended
_LARGE_C = 1e6  # relativistic shifts go as 1/c², so this leaves 2e-8 of them
_FAR_CLOSER = 0.05  # of the relativistic shift: a level this near to Schrödinger's lacks it

_FOR_DIFFERENCES = (
    "With finite differences, add a Wilson term (a fourth difference, + on F and − on G), or put G "
    "halfway between the radii of F."
)
_FOR_BASES = (
    "With B-splines or elements, give G a degree one higher than F, or use dual kinetic balance; "
    "with Gaussians, build G from F by kinetic balance."
)


class Finding(NamedTuple):
    kind: Kind
    text: str
    cure: str = ""

    def __str__(self) -> str:
        return f"{self.text} {self.cure}".rstrip()


_NO_RELATIVITY = Finding(
    "no relativity",
    "No relativity: the lowest level lies where Schrödinger's equation has it, not Dirac's.",
    f"If that is meant, audit the levels with c = {_LARGE_C:.0f}. If not, check the solver's c.",
)


def _listed(items: Sequence[object]) -> str:
    words = [str(item) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        words.append(f"{len(items) - _MOST_LISTED} more")
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _how_many(count: int) -> str:
    return "1 level is" if count == 1 else f"{count} levels are"


class _Wording(NamedTuple):
    """Names a ladder's levels by their numbers in the solver's own list."""

    ladder: Ladder
    numbers: Sequence[int]

    def levels_are(self, levels: Sequence[int]) -> str:
        listed = _listed(sorted(self.numbers[i] for i in levels))
        return f"level {listed} is" if len(levels) == 1 else f"levels {listed} are"

    def states(self, states: Sequence[int]) -> str:
        return _listed([state_name(self.ladder.problem.kappa, k) for k in states])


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
        states = lowest_states(problem.replace(kappa=-problem.kappa), PROBED_LEVELS)
    except SettingsError:  # it binds no level
        return False
    doubles = np.array([state.energy for state in states])
    first = min(int(problem.kappa > 0), doubles.size - 1)  # the very first is the coincidence
    return bool(np.abs(ladder.energies - doubles[first]).min() < tolerances(doubles)[first])


def _other_surplus(ladder: Ladder, words: _Wording, count: int, known: list[int]) -> Finding:
    cure = f"{_FOR_BASES} {_FOR_DIFFERENCES}"
    others = {i: level for i, level in enumerate(ladder.levels) if i not in known}
    if seen := [i for i, level in others.items() if level.verdict in (*SPURIOUS, "mixed")]:
        text = f"Instilled levels: {words.levels_are(seen)} spurious, or mixed with a spurious one."
        if ladder.case and any(map(ladder.case.alternates, seen)):
            text += " F zigzags from radius to radius: the doubling of central differences or hats."
            cure = f"{_FOR_DIFFERENCES} {_FOR_BASES}"
        return Finding("instilled", f"{text} A finer grid does not remove them.", cure)
    text = f"Too many: by count, {_how_many(count)} surplus among the true ones."
    twice = "A search for roots may have found one twice. " if ladder.case is None else ""
    return Finding("surplus", text, twice + cure)


def _pollution(ladder: Ladder, words: _Wording) -> Iterator[Finding]:
    kappa, copies = ladder.problem.kappa, _coincidence_levels(ladder)
    beneath = np.flatnonzero(ladder.energies < collapse_energy(ladder.truth)).tolist()
    deep = [i for i in beneath if ladder.levels[i].true_index is None and i not in copies]
    repeats = [i for i, level in enumerate(ladder.levels) if level.is_repeat]
    others = ladder.surplus - len({*copies, *deep, *repeats})
    is_doubled = _is_doubled(ladder, others)
    if is_doubled:
        yield Finding(
            "doubling",
            f"Doubling: {_how_many(others)} surplus, about one for each true level. A central "
            "difference sees no slope in a zigzag, so zigzags form a second ladder: that of −κ.",
            _FOR_DIFFERENCES,
        )
    if copies:
        or_else = (
            "" if ladder.can_tell(copies[0]) else " Or else the solver's κ has the other sign."
        )
        yield Finding(
            "coincidence",
            f"The coincidence: {words.levels_are(copies)} a copy of {state_name(-kappa, 0)}, which "
            f"only κ = −{kappa} has. It comes of treating F and G alike.{or_else}",
            "The same cure removes it." if is_doubled else f"{_FOR_BASES} {_FOR_DIFFERENCES}",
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
        yield _other_surplus(ladder, words, others, [*copies, *deep])


def _is_poorly_resolved(ladder: Ladder, level: int, state: int) -> bool:
    found, true = ladder.levels[level], ladder.truth[state]
    if found.verdict == "unresolved" and ladder.can_tell(level):
        return True
    least = SAME_ENERGY * spacings(ladder.truth)[state]  # where the true energy is about 0
    is_off = abs(ladder.energies[level] - true) > max(_LARGE_ERROR * abs(true), least)
    return bool(is_off) and found.true_index is not None and found.verdict != "mixed"


def _is_cut_off(ladder: Ladder, level: int) -> bool:
    case, state = ladder.case, ladder.places[level]
    if case is None or not case.is_near(ladder.energies[level], state):
        return False
    return bool(case.sampled_truth.inside[state] < GENUINE_OVERLAP)


def _is_nonrelativistic(ladder: Ladder) -> bool:
    """Whether the lowest level lies far closer to Schrödinger's than to Dirac's."""
    try:
        limit = lowest_states(ladder.problem.replace(c=_LARGE_C), PROBED_LEVELS)[0].energy
    except SettingsError:  # it binds no level
        return False
    errors = np.abs(ladder.energies[:1] - limit)
    return bool(np.any(errors < _FAR_CLOSER * abs(limit - ladder.truth[0])))


def _resolution(ladder: Ladder, words: _Wording) -> Iterator[Finding]:
    squeezed = ladder.squeezed
    if squeezed:
        ample = SampledPotential.of(ladder.problem).reach(
            ladder.truth[squeezed[-1]], _AMPLE_E_FOLDS
        )
        yield Finding(
            "small box",
            f"A small box: the radii end at {ladder.box:.3g} bohr, which squeezes "
            f"{words.states(squeezed)}. A squeezed level is moved, but not spurious.",
            f"Widen the box to {ample:.3g} bohr, or use only the levels below.",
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
    if poor and _is_nonrelativistic(ladder):
        yield _NO_RELATIVITY
    elif poor:
        cause = "a small box" if ladder.box is None else "a basis that ends too soon"
        yield Finding(
            "coarse grid",
            f"A coarse grid, or {cause}: {words.levels_are(poor)} off by more than "
            f"{_LARGE_ERROR:.0%}, or too unlike a true state to be sure of.",
            "Add radii or functions. If the error stays, check that the solver has the same Z, "
            f"potential and c = {ladder.problem.c:.12g}.",
        )


def _limits(ladder: Ladder, words: _Wording) -> Iterator[Finding]:
    if ladder.missing:
        hint = (
            f" The ladder of κ = +{-ladder.problem.kappa} starts so: check the sign of κ."
            if ladder.missing == [0] and ladder.problem.kappa < 0 and not ladder.can_tell(0)
            else ""
        )
        yield Finding(
            "skipped",
            f"Skipped: no level stands for {words.states(ladder.missing)}.{hint}",
            "A search for roots should count the nodes of F; an eigensolver should start lower.",
        )
    if ladder.suspects and not ladder.surplus:
        yield Finding(
            "suspects",
            f"Probably polluted: {words.levels_are(ladder.suspects)} far from satisfying the "
            "equation, and full of zigzags or like no true state. Proof needs a true level above.",
            "Widen the box, refine the grid, or give more levels.",
        )
    blind = [i for i in range(ladder.energies.size) if not ladder.can_tell(i)]
    if ladder.box is None:
        yield Finding(
            "energies alone",
            f"With energies alone, counting shows how many levels are too many or too few, up to "
            f"{words.states([max(ladder.matches)])}. It cannot show which of two close levels is "
            "true, nor a spurious level in a true one's place, nor why higher levels have moved.",
            "For verdicts, give r, F and G.",
        )
    elif blind:
        yield Finding(
            "few radii",
            f"Too few radii: {words.levels_are(blind)} only counted, since even a true state "
            "would fail the equation if it were known at these radii alone.",
            "Give F and G at more radii: at least one to each cell of the solver's grid.",
        )


def diagnose(ladder: Ladder, numbers: Sequence[int]) -> tuple[Finding, ...]:
    """`numbers` are those of the ladder's levels in the solver's own list, from 1."""
    words = _Wording(ladder, numbers)
    findings = list(_pollution(ladder, words)) if ladder.surplus else []
    if not ladder.is_polluted:
        how = "Clean by count" if ladder.is_only_counted else "Clean"
        findings.append(Finding("clean", f"{how}: no level is surplus, and none was skipped."))
    return (*findings, *_resolution(ladder, words), *_limits(ladder, words))


def other_kappa(problem: Problem, kappa: int) -> Finding:
    fitting, given = (f"κ = {each:+d}".replace("-", "−") for each in (kappa, problem.kappa))
    sign = " Some codes give κ the opposite sign." if kappa == -problem.kappa else ""
    return Finding(
        "other kappa",
        f"These levels fit {fitting}, not {given}, so none is judged.{sign}",
        "Here κ = −(l + 1) for j = l + 1/2, and κ = l for j = l − 1/2. Audit them with "
        f"kappa = {kappa}, or mend the solver's κ.",
    )


def no_fit(ladder: Ladder) -> Finding:
    if _is_nonrelativistic(ladder):
        return _NO_RELATIVITY
    problem, lowest = ladder.problem, ladder.truth[0]
    given = "none of these is bound"
    if ladder.energies.size:
        given = f"the lowest of these at {ladder.energies[0]:.6g} hartree"
    text = (
        "No level fits this problem, so none is judged. Its lowest level, "
        f"{state_name(problem.kappa, 0)}, lies at {lowest:.6g} hartree, and {given}."
    ).replace(" -", " −")
    ample = SampledPotential.of(problem).reach(lowest, _AMPLE_E_FOLDS)
    cause = "the grid is far too coarse"
    if ladder.box is not None and ladder.box < ample / 2:
        cause = f"the box is too small: widen it from {ladder.box:.3g} to {ample:.3g} bohr"
    return Finding(
        "no fit",
        text,
        f"Check Z, κ, the mass, the potential and c = {problem.c:.9g}, and state the conventions. "
        f"If all of these are right, {cause}.",
    )
