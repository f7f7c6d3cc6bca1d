"""Which computed levels are true ones, and why. The rules are set out in docs/verdicts.md."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..arrays import Complexes, Floats
from ..names import state_name
from ..reference.true_states import mirror_energy
from ..settings import Method, Problem
from .criteria import Case, collapse_energy
from .overlaps import WALL_CELLS, Comparison
from .thresholds import (
    FAILING_MISFIT,
    GENUINE_OVERLAP,
    NAMING_OVERLAP,
    SAME_ENERGY,
    SPURIOUS_OVERLAP,
    ZIGZAG_MISFIT,
)

Verdict = Literal["genuine", "instilled", "coincidence", "unresolved"]
SPURIOUS: tuple[Verdict, ...] = ("instilled", "coincidence")

_Ruling = tuple[Verdict, str, int | None]  # with its evidence and its true level


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    evidence: str
    overlap: float  # the largest squared overlap with a true state
    sign_changes: int  # of F
    true_index: int | None = None  # the true level it stands for, if any
    misfit: float = 0.0  # see Result.misfits

    @property
    def has_zigzag(self) -> bool:
        """Whether a zigzag rides on the true state that this level stands for."""
        if self.true_index is None:
            return False
        return self.misfit >= ZIGZAG_MISFIT and self.sign_changes > self.true_index

    @property
    def is_odd(self) -> bool:
        """Whether the evidence says more than that all is well."""
        return self.verdict != "genuine" or self.has_zigzag or self.misfit >= FAILING_MISFIT


def _grounds(case: Case, level: int) -> str:
    """Why a level is spurious."""
    comparison = case.comparison
    if not (case.fails(level) and comparison.overlaps[level].sum() < SPURIOUS_OVERLAP):
        is_far = case.values[level].real < collapse_energy(case.truth)
        where = f"beneath the lowest true level, {case.name(0)},"
        where = f"far {where}" if is_far else f"{where} which is matched by another level,"
        return (
            f"It lies {where} and fails the equation (misfit "
            f"{comparison.worse_misfits[level]:.2f} in the worse of the two radial equations)."
        )
    nearest = int(np.abs(case.truth - case.values[level].real).argmin())
    return (
        f"It matches no true state (best overlap {comparison.overlaps[level].max():.2f}), fails "
        f"the equation (misfit {comparison.misfits[level]:.2f}), and its F changes sign "
        f"{comparison.sign_changes[level]} times where {case.name(nearest)} has {nearest}."
    )


def _spurious(case: Case, level: int, copy: int | None, shifter: str) -> _Ruling:
    value, seen = case.values[level], _grounds(case, level)
    above = int(np.searchsorted(case.truth, value.real))
    copied = f"{state_name(-case.kappa, 0)}, the lowest level of κ = −{case.kappa}"
    if copy is not None and (
        level == copy or (value.imag and value.real == case.values[copy].real)
    ):
        offset = case.mirror_offset(level)
        shift = f"{'lifted' if offset > 0 else 'lowered'} by {abs(offset):.1%} because of {shifter}"
        is_exact = abs(offset) < SAME_ENERGY
        what = f"Its energy copies {copied}." if is_exact else f"It is a copy of {copied}, {shift}."
        pair = " It is one of a complex pair, which shares that energy." if value.imag else ""
        return "coincidence", f"{seen} {what}{pair}", None
    place = f"between {case.name(above - 1)} and" if above else "below"
    extra = f"It is an extra level {place} {case.name(above)}"
    if case.is_trapped(level):
        share = case.comparison.wall_shares[level]
        extra += f", trapped at the far wall: {share:.0%} of it lies in the last {WALL_CELLS} cells"
    elif copy is not None and abs(case.mirror_offset(level)) < SAME_ENERGY:
        extra += f". It lies at {copied}, but level {copy + 1} is the closer copy"
    return "instilled", f"{seen} {extra}.", None


def _unmatched(case: Case, level: int) -> _Ruling:
    overlaps, misfit = case.comparison.overlaps[level], case.comparison.misfits[level]
    seen = (
        f"Its best overlap is {overlaps.max():.2f}, with {case.name(int(overlaps.argmax()))}"
        if overlaps.max() >= 0.005  # less would print as 0.00
        else "It matches no true state"
    )
    meaning = (
        f", but its misfit is only {misfit:.2g}: it may be a true level that the box or the nodes "
        "have changed, or a level of the box itself."
        if misfit < FAILING_MISFIT
        else f", and its misfit is {misfit:.2f}: it may be a poorly resolved true level, a "
        "spurious one, or a mixture."
    )
    wall = " It is trapped at the far wall." if case.is_trapped(level) else ""
    return "unresolved", seen + meaning + wall, None


def _matched(case: Case, level: int, partner: int) -> _Ruling:
    overlap, value = case.comparison.overlaps[level, partner], case.values[level]
    seen = (
        f"Its overlap with the true {case.name(partner)} is {overlap:.3f} and its misfit "
        f"{case.comparison.misfits[level]:.2g}"
    )
    if value.imag:
        flaw = "its energy is complex"
    elif overlap < GENUINE_OVERLAP:
        flaw = f"a genuine level needs an overlap of at least {GENUINE_OVERLAP}"
    elif not case.is_near(value.real, partner):
        flaw = f"its energy is off by {abs(value.real / case.truth[partner] - 1):.1%}"
    else:
        return "genuine", f"{seen}.", partner
    return "unresolved", f"{seen}, but {flaw}.", partner


def _judgement(comparison: Comparison, level: int, ruling: _Ruling) -> Judgement:
    verdict, evidence, partner = ruling
    facts = float(comparison.overlaps[level].max()), int(comparison.sign_changes[level]), partner
    misfit = float(comparison.misfits[level])
    if Judgement(verdict, evidence, *facts, misfit).has_zigzag:
        evidence += " A zigzag from node to node is superimposed on it."
    elif verdict == "genuine" and misfit >= FAILING_MISFIT:
        evidence += (
            " Its derivative is inaccurate: it carries a faint zigzag, or its nodes are too coarse."
        )
    return Judgement(verdict, evidence, *facts, misfit)


def judge_case(case: Case, shifter: str) -> list[Judgement]:
    """One judgement for each level. `shifter` names what may have moved the coincidence."""
    levels, states = linear_sum_assignment(case.claims, maximize=True)
    partners, copy = dict(zip(levels.tolist(), states.tolist(), strict=True)), case.copy_of_mirror()
    judgements = []
    for level in range(case.values.size):
        partner = partners.get(level)
        if case.is_spurious(level):
            ruling = _spurious(case, level, copy, shifter)
        elif partner is None or case.claims[level, partner] < NAMING_OVERLAP:
            ruling = _unmatched(case, level)
        else:
            ruling = _matched(case, level, partner)
        judgements.append(_judgement(case.comparison, level, ruling))
    return judgements


def judge(
    values: Complexes, comparison: Comparison, truth: Floats, problem: Problem, method: Method
) -> list[Judgement]:
    """One judgement for each of our eigenvalues. The method only words the evidence."""
    causes = {
        "τ": method.has_tau,
        "the nucleus's size": problem.is_finite,
        "the potential's shape": not problem.is_bare,
    }
    shifter = " and ".join(cause for cause, applies in causes.items() if applies) or "the nodes"
    case = Case(values, comparison, truth, problem.kappa, mirror_energy(problem))
    return judge_case(case, shifter)
