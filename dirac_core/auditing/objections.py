"""The reasons for which an audit gives no verdict, each with what would settle it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..judging.criteria import spacings, tolerances
from ..judging.thresholds import FAILING_MISFIT, GENUINE_OVERLAP, ZIGZAG_MISFIT
from ..names import listed, state_name
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import mirror_energy
from .bound_levels import MOST_JUDGED, PROBED_LEVELS, lowest_energies
from .conversion import ROUGH_SHARE, SMOOTH_SHARE, Converted
from .diagnosis import AMPLE_E_FOLDS, LARGE_ERROR, NO_RELATIVITY, Finding, Wording, kappa_text
from .equation_fit import SOLVING_MISFIT
from .ladder import CONDEMNED
from .solver_output import SolverOutput
from .speed_of_light import is_nonrelativistic

# Misfits of the averaged equations.
_UNCONFIRMED = 0.25  # some level stays under this, even in a poor basis
_AT_A_WALL = 0.6  # or under this, if the box squeezes it
_ENOUGH_RADII = 30  # for that to hold
_SAME_POTENTIAL = 0.03  # the relative error of a level on a coarse grid; screening gives more
_LEAD = 2.0  # a level that fits another κ so many times better may be of that κ
_FAR = 10.0  # times closer, or times larger
_SHARP = 1e-4  # the relative distance within which an energy is that of another κ, not by chance
_UNEVEN = 0.1  # of the mean step between an ion's levels; an extra level halves a step
_OTHER_STEP = 0.15  # of that step: a finite nucleus can lift the coincidence by so much
_FIRST_RUNG = (0.6, 6.5)  # in such steps: about the principal number of a ladder's lowest level
_STATE_THEM = (
    "state the conventions (units, rest_energy, r_unit, divided_by_r, swapped and G_scale), and "
    "for a file say with use which columns hold r, F, G and the energies"
)


class Objection(NamedTuple):
    finding: Finding
    levels: Sequence[int] = ()  # of the ladder, whose verdicts are withdrawn
    is_fundamental: bool = False  # whether it also voids the evidence for a spurious level


def other_kappa(given: int, fitting: Sequence[int]) -> Finding:
    sign = " Some codes give κ the opposite sign." if list(fitting) == [-given] else ""
    return Finding(
        "other kappa",
        f"These levels belong to {listed([*map(kappa_text, fitting)])}, not to "
        f"{kappa_text(given)}, so none is judged.{sign}",
        "Here κ = −(l + 1) for j = l + 1/2, and κ = l for j = l − 1/2. Audit them with "
        f"kappa = {fitting[0]}, or mend the solver's κ.",
    )


def no_fit(converted: Converted, words: Wording) -> Finding:
    ladder = converted.ladder
    if is_nonrelativistic(ladder):
        return NO_RELATIVITY
    problem, lowest = ladder.problem, ladder.truth[0]
    given = "none of these is bound"
    if ladder.energies.size:
        given = f"the lowest of these at {words.energy(ladder.energies[0])}"
    ample = SampledPotential.of(problem).reach(lowest, AMPLE_E_FOLDS)
    cause = "the grid may be far too coarse"
    if ladder.box is not None and ladder.box < ample / 2:
        cause = f"widen the box from {words.length(ladder.box)} to {words.length(ample)}"
    return Finding(
        "no fit",
        "No level fits this problem, so none is judged. Its lowest level, "
        f"{state_name(problem.kappa, 0)}, lies at {words.energy(lowest)}, and {given}.",
        f"Check Z, κ, the mass, the potential and c = {problem.c:.9g}; {_STATE_THEM}. If all of "
        f"these are right, {cause}.",
    )


def _has_zigzag(converted: Converted) -> bool:
    """Whether a condemned level is a zigzag, which no misread convention or potential gives."""
    ladder, shares = converted.ladder, converted.smooth_shares[converted.places]
    rough = SMOOTH_SHARE if converted.others else ROUGH_SHARE  # another κ has other nodes
    condemned = [i for i, level in enumerate(ladder.levels) if level.verdict in CONDEMNED]
    return ladder.case is not None and any(
        ladder.case.alternates(i) or (ladder.case.is_zigzag(i) and shares[i] < rough)
        for i in (*condemned, *ladder.suspects)
    )


def _out_of_step(converted: Converted, words: Wording) -> Iterator[Objection]:
    """Functions that solve the equation at a true energy, but not at the one given with them."""
    ladder, places = converted.ladder, converted.places
    if ladder.case is None:
        return
    own, overlaps = converted.own_energies[places], ladder.case.comparison.overlaps
    true = ladder.truth[overlaps.argmax(axis=1)]
    is_true = overlaps.max(axis=1) > GENUINE_OVERLAP
    is_true &= converted.misfits[places] < SOLVING_MISFIT
    is_true &= _FAR * np.abs(own - true) < np.abs(ladder.energies - true)
    astray = [
        i
        for i in np.flatnonzero(is_true).tolist()
        if not ladder.case.is_near(ladder.energies[i], int(overlaps[i].argmax()))
    ]
    if astray:
        first = astray[0]
        yield Objection(
            Finding(
                "out of step",
                f"Energies and functions are out of step: {words.levels_are(astray)} given an "
                f"energy that is not that of its F and G. Those of level {words.numbers[first]} "
                f"solve the equation at about {words.energy(own[first], '.3g')}, not at "
                f"{words.energy(ladder.energies[first])}.",
                "Sort the energies and the functions together. If they are, check the potential, "
                "and state units and rest_energy.",
            ),
            astray,
            is_fundamental=True,
        )


def _failing(converted: Converted, misfits: Floats, *, has_energies: bool) -> Iterator[int]:
    """The levels whose misfit neither the box nor the grid explains."""
    ladder, case = converted.ladder, converted.ladder.case
    assert case is not None
    errors = {i: abs(ladder.energies[i] / ladder.truth[k] - 1) for i, k in ladder.places.items()}
    # Above the highest match a basis may simply end, provided that the solver has this potential.
    least = min((errors.get(i, 1) for i in ladder.matches.values()), default=1)
    top = max(ladder.matches.values()) if least < _SAME_POTENTIAL else misfits.size
    is_smooth = converted.smooth_shares[converted.places] > ROUGH_SHARE
    for i, misfit in enumerate(misfits):
        if not ladder.can_tell(i) or ladder.places.get(i) in ladder.squeezed:
            continue
        if has_energies:
            # A grid spoils the energy too, by about the square of the misfit.
            is_odd = is_smooth[i] and misfit > max(ZIGZAG_MISFIT, _FAR * np.sqrt(errors.get(i, 1)))
            fails = is_odd or (misfit > FAILING_MISFIT and (i <= top or case.is_inexplicable(i)))
        else:  # only the equation shows that they are of this problem
            fails = misfit > SOLVING_MISFIT
        if fails:
            yield i


def _unsolved(converted: Converted, words: Wording, *, has_energies: bool) -> Iterator[Objection]:
    ladder = converted.ladder
    if ladder.case is None:
        return
    misfits = np.minimum(converted.misfits[converted.places], ladder.case.comparison.worse_misfits)
    # Misread radii can seem too few for a true state, or too short. So some level must do.
    allowed = _AT_A_WALL if ladder.squeezed and ladder.matches else _UNCONFIRMED
    is_unconfirmed = bool(misfits.min() > allowed) and converted.r.size >= _ENOUGH_RADII
    failing = list(_failing(converted, misfits, has_energies=has_energies))
    if failing := list(range(misfits.size)) if is_unconfirmed else failing:
        yield Objection(
            Finding(
                "unsolved",
                f"The functions do not solve the equation: {words.levels_are(failing)} left with "
                f"a misfit of up to {misfits[failing].max():.2g}, even at the best energy.",
                "Check that the solver has this potential, which a self-consistent field has not, "
                f"and that each G goes with its F. If so, {_STATE_THEM}.",
            ),
            failing,
            is_fundamental=is_unconfirmed,
        )


def _of_several_kappas(converted: Converted, words: Wording) -> Iterator[Objection]:
    """Energies alone that are too many, where one is sharply that of another |κ|."""
    ladder, problem = converted.ladder, converted.ladder.problem
    if not (ladder.is_only_counted and ladder.surplus):
        return
    errors = {}
    for kappa in {problem.kappa, -problem.kappa, -1, 1, -2, 2, -3}:
        try:
            true = lowest_energies(problem.replace(kappa=kappa))
        except SettingsError:  # it binds no level
            continue
        errors[kappa] = np.abs(ladder.energies[:, None] / true - 1).min(axis=1)
    own = np.minimum(errors[problem.kappa], errors.get(-problem.kappa, np.inf))
    own[ladder.energies > lowest_energies(problem)[-1]] = 0  # no higher ones were compared
    signs = [
        (np.flatnonzero((error < _SHARP) & (_FAR * error < own)), f"a level of {kappa_text(kappa)}")
        for kappa, error in sorted(errors.items(), key=lambda item: abs(item[0] + 0.5))
    ]
    for state, true in enumerate(ladder.truth[:3]):  # doubling gives a level twice, not thrice
        near = np.flatnonzero(np.abs(ladder.energies - true) < tolerances(ladder.truth)[state])
        signs += [(near, state_name(problem.kappa, state))] if near.size > 2 else []
    for levels, what in (each for each in signs if each[0].size):
        text = (
            f"The list seems to hold several κ: {words.levels_are(levels.tolist())} at the energy "
            f"of {what}."
        )
        cure = "Give the levels of one κ, or a column named kappa, or r, F and G."
        yield Objection(Finding("other kappa", text, cure), levels.tolist(), is_fundamental=True)
        return


def _rydberg_step(energies: Floats) -> float | None:
    """Of 1/√(−E), if the lowest levels are spaced as an ion's are, of whatever charge."""
    if energies.size < 2 or energies[:PROBED_LEVELS].max() >= 0:
        return None
    rungs = 1 / np.sqrt(-energies[:PROBED_LEVELS])
    steps = np.diff(rungs)[int(rungs.size > 3) :]  # relativity shortens the first one the most
    step = float(steps.mean())
    is_even = np.abs(steps - step).max() < _UNEVEN * step
    return step if is_even and _FIRST_RUNG[0] < rungs[0] / step < _FIRST_RUNG[1] else None


def _of_another_charge(converted: Converted, words: Wording) -> Iterator[Objection]:
    """Energies alone that upset the count, as those of a sound solver do under a wrong Z."""
    ladder = converted.ladder
    if not (ladder.is_only_counted and (ladder.surplus or ladder.missing)):
        return
    energies, truth = ladder.energies, ladder.truth
    step, true_step = _rydberg_step(energies), _rydberg_step(truth)
    expected = np.r_[truth[list(ladder.matches)], mirror_energy(ladder.problem) or []]
    closest = np.abs(energies[:, None] / expected - 1).min()
    has_twins = (np.abs(energies - truth[:, None]) < tolerances(truth)[:, None]).sum(axis=1) > 1
    if step and true_step and abs(step / true_step - 1) > _OTHER_STEP:
        text = "These levels are spaced as a sound solver's are, but for another Z or unit."
    elif closest > LARGE_ERROR and not has_twins.any():
        text = f"No level lies within {LARGE_ERROR:.0%} of a true one, so a match may be chance."
    else:
        return
    text += (
        f" The lowest lies at {words.energy(energies[0])}, and this problem's at "
        f"{words.energy(truth[0])}."
    )
    cure = "Check Z, κ and units. If they are right, refine the grid, or give r, F and G."
    yield Objection(Finding("no fit", text, cure), range(energies.size), is_fundamental=True)


def _of_unknown_kappa(
    converted: Converted, words: Wording, output: SolverOutput
) -> Iterator[Objection]:
    """Poor levels that upset the count, and that may well be of another κ."""
    ladder = converted.ladder
    if ladder.case is None or not (ladder.is_polluted or ladder.missing):
        return
    unknown = []
    for i, place in enumerate(converted.places.tolist()):
        # F alone hardly tells the two values of j apart.
        is_unsure = output.G is None and (bool(converted.others) or ladder.levels[i].is_repeat)
        is_poor = converted.misfits[place] > SOLVING_MISFIT
        is_unsure |= is_poor and (bool(converted.others) or converted.leads[place] > _LEAD)
        unknown += [i] if is_unsure and len(output.kappas[place]) != 1 else []
    if unknown:
        text = f"The levels may be of several κ, and {words.levels_are(unknown)} of no sure one."
        cure = "Give the levels of one κ, or label them in the file."
        yield Objection(Finding("other kappa", text, cure), unknown, is_fundamental=True)


def _unjudged(converted: Converted, words: Wording, output: SolverOutput) -> Iterator[Objection]:
    ladder, kappa = converted.ladder, converted.ladder.problem.kappa
    if unjudged := converted.unjudged:
        reason = "Their energies are not bound, but their F and G are.", "Check which go together."
        if ladder.energies.size == MOST_JUDGED:
            reason = f"Only the lowest {MOST_JUDGED} bound levels are judged.", "Give fewer."
        elif output.values is None:
            reason = "They solve no equation, and have no energies.", "Give the energies."
        numbers = listed([i + 1 for i in unjudged])
        text = f"Left unjudged, although they could be bound: the levels {numbers}. {reason[0]}"
        yield Objection(Finding("unjudged", text, reason[1]))
    if labelled := [i for i in converted.others if output.kappas[i] == (kappa,)]:
        text = (
            f"Level {labelled[0] + 1} is labelled {kappa_text(kappa)}, but solves the equation of "
            f"{kappa_text(converted.others[labelled[0]][0])}."
        )
        cure = "Mend the solver's κ, or have the labels ignored with use kappa=none."
        yield Objection(Finding("other kappa", text, cure))
    # A box lifts levels, and a coarse grid spoils them by degrees.
    gaps = spacings(ladder.truth)
    shifts = {i: (ladder.truth[k] - ladder.energies[i]) / gaps[k] for i, k in ladder.places.items()}
    worst = max((abs(shifts[i]) for i in ladder.matches.values() if i in shifts), default=np.inf)
    last = max(ladder.matches.values(), default=-1) + 1
    if last in shifts and not ladder.can_tell(last) and shifts[last] > _FAR**2 * worst:
        text = (
            f"Left unjudged: {words.levels_are([last])} far too low for the next true level, "
            "although those below it are accurate. It may be spurious."
        )
        yield Objection(Finding("unjudged", text, "Give more levels, or r, F and G."), [last])


def _unproved(converted: Converted, output: SolverOutput) -> Iterator[Objection]:
    """Levels that seem too many, with no positive evidence."""
    ladder, case = converted.ladder, converted.ladder.case
    if output.values is None:
        text = "Some functions seem surplus, but with no energies that cannot be proved."
        yield Objection(Finding("unjudged", text, "Give the energies."), is_fundamental=True)
        return
    top = max(ladder.matches.values(), default=0)
    is_shown = any(level.is_repeat or level.verdict in CONDEMNED for level in ladder.levels)
    if (
        case
        and not is_shown
        and all(ladder.can_tell(i) and not case.fails(i) for i in range(top + 1))
    ):
        text = "By count a level is surplus, but none fails the equation, as a spurious one would."
        cure = "Refine the grid, or give only the levels that it resolves."
        yield Objection(Finding("unjudged", text, cure), is_fundamental=True)


def objections(converted: Converted, words: Wording, output: SolverOutput) -> list[Objection]:
    """Evidence of a spurious level outweighs all but fundamental ones, and a zigzag even those."""
    raised = [
        *_out_of_step(converted, words),
        *_unsolved(converted, words, has_energies=output.values is not None),
        *_of_another_charge(converted, words),
        *_of_several_kappas(converted, words),
        *_of_unknown_kappa(converted, words, output),
        *_unjudged(converted, words, output),
    ]
    if not (converted.ladder.is_polluted and converted.ladder.fits):
        return raised
    raised += _unproved(converted, output)
    is_void = any(each.is_fundamental for each in raised) and not _has_zigzag(converted)
    return raised if is_void else []
