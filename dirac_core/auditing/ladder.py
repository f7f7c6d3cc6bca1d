"""The solver's bound levels, in ascending order: judged, counted and named.

A level is matched to a true one by its functions where they can tell, and else by its energy.
Between two matches, a count of the levels and of the true ones shows what is surplus or missing.
"""

import dataclasses
import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import Floats
from ..judging.criteria import collapse_energy, spacings, tolerances
from ..judging.thresholds import GENUINE_OVERLAP, ZIGZAG_MISFIT
from ..judging.verdicts import SPURIOUS, Verdict, judge_case
from ..names import state_name
from ..reference.sampling.wkb import SampledPotential
from ..settings import Problem
from .sampled_functions import Cluster, SampledCase

_SHARP = 0.02  # of the spacing: past a gap, a looser match may be chance
_GROWTH = 3.0  # nor may the error grow by more than this factor across the gap
_REPEATED = 1.5  # the total overlap from which a true state was given twice: halfway from 1 to 2
_SQUEEZE_E_FOLDS = 4.0  # a level that decays less than this inside the box feels the wall
_LEAST_SQUEEZE = 1e-5  # of the spacing: a smaller shift is not worth a finding

AuditVerdict = Verdict | Literal["mixed"]
CONDEMNED = (*SPURIOUS, "mixed")


@dataclass(frozen=True)
class AuditJudgement:
    """What the audit makes of one level. Without functions, it has no measurements."""

    verdict: AuditVerdict
    evidence: str
    true_index: int | None = None  # the true level that it stands for, if any
    overlap: float | None = None  # the largest squared overlap with a true state
    sign_changes: int | None = None  # of F
    misfit: float | None = None
    is_repeat: bool = False  # of a true state that another level has given


Level = AuditJudgement  # its name in reports that version 1.2 pickled
_BY_COUNT_ONLY = AuditJudgement("unresolved", "")  # its functions are absent, or tell nothing


class _Interval(NamedTuple):
    """The levels and the true levels that lie between two matches."""

    levels: range
    states: range

    @property
    def surplus(self) -> int:
        return max(len(self.levels) - len(self.states), 0)


def _matches_by_energy(energies: Floats, truth: Floats) -> dict[int, int]:
    """The closest level for each true one, upward, until a box or a grid has moved them too far."""
    matches: dict[int, int] = {}
    allowed, scale = tolerances(truth), np.maximum(spacings(truth), tolerances(truth))
    free, worst = 0, 0.0
    for state, true in enumerate(truth):
        if free == energies.size:
            break
        level = free + int(np.abs(energies[free:] - true).argmin())
        distance = abs(energies[level] - true)
        error = distance / scale[state]
        is_nearest = np.abs(truth - energies[level]).min() > distance - _SHARP * allowed[state]
        if distance >= allowed[state] or not is_nearest:
            continue
        # Past a true level with no match, a level that a box has lifted may match by chance.
        if matches and state - 1 not in matches:
            is_sure = level == free and error < max(_GROWTH * worst, _SHARP / 20) < _SHARP
        else:
            is_sure = bool(matches) or state == 0 or error < _SHARP
        if is_sure:
            matches[state], free, worst = level, level + 1, max(worst, error)
    return matches


def _intervals_between(
    matches: Mapping[int, int], energies: Floats, truth: Floats
) -> list[_Interval]:
    """Below each match; and last, the levels above the highest that have its energy too."""
    found, state_before, level_before = [], -1, -1
    for state, level in zip(sorted(matches), sorted(matches.values()), strict=True):
        found.append(_Interval(range(level_before + 1, level), range(state_before + 1, state)))
        state_before, level_before = state, level
    if matches:
        top, allowed = truth[state_before], tolerances(truth)[state_before]
        near_degenerate = int(np.count_nonzero(truth[state_before + 1 :] < top + 2 * allowed))
        end = int(np.searchsorted(energies, top + allowed)) - near_degenerate
        found.append(_Interval(range(level_before + 1, max(end, level_before + 1)), range(0)))
    return found


def _judge_cluster(
    case: SampledCase, cluster: Cluster, levels: list[AuditJudgement]
) -> dict[int, AuditJudgement]:
    """New verdicts for those of its levels that cannot be judged apart."""
    members, states = cluster
    shares = case.claims[np.ix_(members, states)]
    names, extra = " and ".join(map(case.name, states)), len(members) - len(states)
    changed = {}
    if extra > 0 and shares.sum(axis=0).max() >= _REPEATED:
        for level in (i for i in members if levels[i].true_index not in states):
            evidence = f"It repeats {names}, which another level has given."
            changed[level] = dataclasses.replace(
                levels[level], evidence=evidence, true_index=None, is_repeat=True
            )
    elif extra > 0 and any(map(case.is_zigzag, members)):
        for level, own in zip(members, shares, strict=True):
            evidence = (
                f"It holds {own.sum():.2f} of the true {names}, and its misfit is "
                f"{levels[level].misfit:.2f}. Here {len(members)} levels have mixed: together they "
                f"hold {shares.sum():.2f}, and {extra} of them {'are' if extra > 1 else 'is'} "
                "surplus."
            )
            changed[level] = dataclasses.replace(
                levels[level], verdict="mixed", evidence=evidence, true_index=states[own.argmax()]
            )
    elif extra == 0 and all(case.is_near(case.values[i].real, k) for i in members for k in states):
        for level, state in zip(members, states, strict=True):
            evidence = f"It is a combination of the true {names}, which have one energy."
            changed[level] = dataclasses.replace(
                levels[level], verdict="genuine", evidence=evidence, true_index=state
            )
    return changed


def _judge_levels(case: SampledCase) -> list[AuditJudgement]:
    levels = [
        AuditJudgement(j.verdict, j.evidence, j.true_index, j.overlap, j.sign_changes, j.misfit)
        if case.can_tell(i)
        else _BY_COUNT_ONLY
        for i, j in enumerate(judge_case(case, "the discretisation or the potential"))
    ]
    for cluster in case.clusters():
        for level, changed in _judge_cluster(case, cluster, levels).items():
            levels[level] = changed
    return levels


@dataclass(frozen=True)
class Ladder:
    """Bound levels beside the true ones: which match, which are surplus and which are missing."""

    problem: Problem
    energies: Floats
    truth: Floats
    case: SampledCase | None  # None without functions
    box: float | None  # the last radius

    def can_tell(self, level: int) -> bool:
        return self.case is not None and self.case.can_tell(level)

    @property
    def is_only_counted(self) -> bool:
        return not any(map(self.can_tell, range(self.energies.size)))

    @cached_property
    def _by_functions(self) -> list[AuditJudgement]:
        return _judge_levels(self.case) if self.case else [_BY_COUNT_ONLY] * self.energies.size

    @cached_property
    def matches(self) -> dict[int, int]:
        """For each true level that was surely found, one level that stands for it."""
        by_functions = {
            level.true_index: i
            for i, level in enumerate(self._by_functions)
            if level.true_index is not None and level.verdict in ("genuine", "mixed")
        }
        by_energy = _matches_by_energy(self.energies, self.truth).items()
        return {state: i for state, i in by_energy if not self.can_tell(i)} | by_functions

    @cached_property
    def _intervals(self) -> list[_Interval]:
        return _intervals_between(self.matches, self.energies, self.truth)

    @cached_property
    def _uncounted(self) -> range:
        """The levels above the highest match."""
        return range(self._intervals[-1].levels.stop if self.matches else 0, self.energies.size)

    @cached_property
    def suspects(self) -> list[int]:
        """Above the highest match, where no count can prove a level extra."""
        case, levels = self.case, self._by_functions
        doubtful = (i for i in self._uncounted if levels[i].verdict == "unresolved")
        found = [i for i in doubtful if case and case.is_suspect(i)]
        return [] if case and case.are_last_in_the_box(found) else found

    @cached_property
    def places(self) -> dict[int, int]:
        """For each level that may be true, the true level that its order suggests."""
        places = {level: state for state, level in self.matches.items()}
        beyond = _Interval(
            self._uncounted, range(max(self.matches, default=-1) + 1, self.truth.size)
        )
        for interval in (*self._intervals, beyond):
            free = [i for i in interval.levels if not self._is_extra(i) and i not in self.suspects]
            if interval is beyond or len(free) == len(interval.states):
                places |= dict(zip(free, interval.states, strict=False))
        return places

    def _is_extra(self, level: int) -> bool:
        """Of a level that is no match: whether its functions show that it stands for nothing."""
        found = self._by_functions[level]
        return found.is_repeat or found.verdict in CONDEMNED

    @cached_property
    def surplus(self) -> int:
        counted = sum(
            max(interval.surplus, sum(map(self._is_extra, interval.levels)))
            for interval in self._intervals
        )
        return counted + sum(map(self._is_extra, self._uncounted))

    @cached_property
    def _absent(self) -> list[int]:
        """Where an interval has too few levels, the true ones that lie farthest from any."""
        missing = []
        for interval in self._intervals:
            states = list(interval.states)
            for level in interval.levels:
                if states and not self._is_extra(level):
                    states.pop(int(np.abs(self.truth[states] - self.energies[level]).argmin()))
            missing += states
        return missing

    @cached_property
    def _first_state(self) -> int:
        return next(k for k in itertools.count() if k not in self._absent)

    @property
    def missing(self) -> list[int]:
        """The true levels that were skipped between those given."""
        return [k for k in self._absent if k > self._first_state]

    @property
    def not_given(self) -> list[int]:
        """The true levels below the lowest that was given."""
        return list(range(self._first_state))

    def _is_squeezed(self, level: int, state: int) -> bool:
        if self.case is None or self.box is None or not self.can_tell(level):
            return False
        reach = SampledPotential.of(self.problem).reach(self.truth[state], _SQUEEZE_E_FOLDS)
        shift = abs(self.energies[level] - self.truth[state]) / spacings(self.truth)[state]
        # Radii that merely stop short of the solver's own box leave the energy as it is.
        cut_off = 1 - self.case.sampled_truth.inside[state]
        return bool(self.box < reach and shift > max(_LEAST_SQUEEZE, cut_off / 10))

    @cached_property
    def squeezed(self) -> list[int]:
        """The true levels that the box has moved."""
        return sorted(k for i, k in self.places.items() if self._is_squeezed(i, k))

    def _counted(self, level: int) -> AuditJudgement:
        """Of a level whose functions are absent, or tell nothing."""
        state, kappa = self.places.get(level), self.problem.kappa
        interval = next((each for each in self._intervals if level in each.levels), None)
        if state is not None and self.matches.get(state) == level:
            seen = f"Its energy is that of {state_name(kappa, state)}"
        elif self.energies[level] < collapse_energy(self.truth):
            seen = f"It lies far beneath the lowest true level, {state_name(kappa, 0)}"
        elif interval is not None and interval.surplus:
            seen = "By count it is extra, or a level next to it is"
        else:
            seen = "Its energy is not that of a true level"
        lack = "no functions were given" if self.box is None else "the radii are too few to tell"
        named = state if level not in self._uncounted else None
        return AuditJudgement("unresolved", f"{seen}, but {lack}.", named)

    def _placed(self, level: int) -> AuditJudgement:
        """A poor level is better named by its order and its nodes than by its overlaps."""
        found, state = self._by_functions[level], self.places.get(level)
        if found.verdict == "unresolved":
            is_named = state is not None and state in (found.sign_changes, found.true_index)
            found = dataclasses.replace(found, true_index=state if is_named else None)
        if level in self.suspects:
            addition = (
                f"Its F changes sign {found.sign_changes} times, and it is probably polluted."
            )
        elif state in self.squeezed:
            addition = (
                f"The box squeezes {state_name(self.problem.kappa, state)}, which is due here."
            )
        else:
            return found
        return dataclasses.replace(found, evidence=f"{found.evidence} {addition}")

    @cached_property
    def levels(self) -> list[AuditJudgement]:
        return [
            self._placed(i) if self.can_tell(i) else self._counted(i)
            for i in range(self.energies.size)
        ]

    @property
    def is_polluted(self) -> bool:
        return bool(self.surplus or self.suspects)

    @property
    def measured(self) -> list[int]:
        """The levels that surely stand for a true one, so that their errors mean something."""
        top = max(self.matches.values(), default=-1)
        return [
            i
            for i, level in enumerate(self.levels)
            if level.true_index is not None
            and (
                i <= top
                or (
                    (level.overlap or 0) >= GENUINE_OVERLAP
                    and level.true_index not in self.squeezed
                )
            )
        ]

    @property
    def fits(self) -> bool:
        """Whether any level is surely one of this problem, if only in a box too small for it."""
        if self.matches:
            # High levels of another κ can pass for ours, but have too few nodes.
            state = min(self.matches)
            changes = self._by_functions[self.matches[state]].sign_changes
            return changes is None or changes >= state
        if self.case is None:
            return False
        copies = [i for i, level in enumerate(self.levels) if level.verdict == "coincidence"]
        if copies and abs(self.case.mirror_offset(copies[0])) < _SHARP:
            return True
        if 0 not in self.squeezed:
            return False
        misfits = self.case.comparison.worse_misfits
        return any(
            misfits[i] < ZIGZAG_MISFIT and k in self.squeezed for i, k in self.places.items()
        )
