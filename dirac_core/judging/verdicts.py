"""Which computed levels are true ones. The rules are set out in docs/verdicts.md."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..arrays import Complexes, Floats
from ..physics.names import state_name
from ..settings import Method, Problem
from ..truth.reference import mirror_energy
from .overlaps import Comparison

Verdict = Literal["genuine", "instilled", "coincidence", "unresolved"]
SPURIOUS: tuple[Verdict, ...] = ("instilled", "coincidence")

MATCH = 0.8  # the squared overlap from which a true state counts as found
STRANGER = 0.1  # the total squared overlap below which a level resembles no true state
ZIGZAG = 0.3
_RESEMBLES = 0.3
_COPY = 1e-3  # the relative distance within which an energy copies another


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    evidence: str
    overlap: float  # the largest squared overlap with a true state
    sign_changes: int  # of F
    true_index: int | None = None  # the true level it stands for, if any
    misfit: float = 0.0  # Result.misfits

    @property
    def is_odd(self) -> bool:
        """Whether the evidence says more than that all is well."""
        return self.verdict != "genuine" or self.misfit >= ZIGZAG


def spacings(truth: Floats) -> Floats:
    """From each true level to the next; from the last, to the edge of the continuum."""
    return np.r_[np.diff(truth), abs(truth[-1])]


@dataclass(frozen=True)
class _Case:
    values: Complexes
    comparison: Comparison
    truth: Floats
    kappa: int
    mirror: float | None
    shifter: str  # what can move the coincidence level off the mirror

    def name(self, index: int) -> str:
        return state_name(self.kappa, int(index))

    def is_near(self, energy: float, index: int) -> bool:
        """Nearer to that true level than a quarter of the way to the next."""
        return bool(abs(energy - self.truth[index]) < spacings(self.truth)[index] / 4)

    def is_surplus(self, level: int) -> bool:
        """Like no true state, while other levels supply the true states on either side of it.

        A squeezed or coarse true level resembles nothing either, but leaves its state missing.
        """
        overlaps = self.comparison.overlaps
        above = int(np.searchsorted(self.truth, self.values[level].real))
        if overlaps[level].sum() >= STRANGER or above == self.truth.size:
            return False
        supplied = overlaps.sum(axis=0) - overlaps[level]
        return bool(np.all(supplied[max(above - 1, 0) : above + 1] >= MATCH))

    def mirror_offset(self, level: int, is_first_spurious: bool) -> float | None:
        """How far the level lies above the lowest of −κ, if it is that level's copy."""
        if self.mirror is None:
            return None
        energy = self.values[level].real
        offset = float(1 - energy / self.mirror)
        # τ, a finite nucleus or screening shift the copy, but it stays in the empty slot.
        in_slot = abs(energy - self.mirror) < self.truth[0] - self.mirror
        return offset if abs(offset) < _COPY or (is_first_spurious and in_slot) else None

    def judgement(
        self, level: int, verdict: Verdict, evidence: str, true_index: int | None = None
    ) -> Judgement:
        overlap, changes = (
            self.comparison.overlaps[level].max(),
            self.comparison.sign_changes[level],
        )
        return Judgement(
            verdict,
            evidence,
            float(overlap),
            int(changes),
            true_index,
            float(self.comparison.misfits[level]),
        )

    def spurious(self, level: int, is_first: bool) -> Judgement:
        overlap = float(self.comparison.overlaps[level].max())
        above = int(np.searchsorted(self.truth, self.values[level].real))
        nearest = int(np.abs(self.truth - self.values[level].real).argmin())
        seen = (
            f"It matches no true state (best overlap {overlap:.2f}), and its F changes sign "
            f"{self.comparison.sign_changes[level]} times where {self.name(nearest)} has {nearest}."
        )
        offset = self.mirror_offset(level, is_first)
        if offset is None:
            place = f"between {self.name(above - 1)} and" if above else "below"
            extra = f"It is an extra level {place} {self.name(above)}."
            return self.judgement(level, "instilled", f"{seen} {extra}")
        copied = f"{state_name(-self.kappa, 0)}, the lowest level of κ = −{self.kappa}"
        moved = "lifted" if offset > 0 else "lowered"
        shift = f"{moved} by {abs(offset):.1%} because of {self.shifter}"
        is_exact = abs(offset) < _COPY
        copy = f"Its energy copies {copied}." if is_exact else f"It is a copy of {copied}, {shift}."
        return self.judgement(level, "coincidence", f"{seen} {copy}")

    def not_spurious(self, level: int, partner: int | None) -> Judgement:
        overlaps, value = self.comparison.overlaps[level], self.values[level]
        best = float(overlaps.max())
        if partner is None or overlaps[partner] < _RESEMBLES:
            seen = (
                f"Its best overlap is {best:.2f}, with {self.name(int(overlaps.argmax()))}"
                if best >= 0.005
                else "It matches no true state"
            )
            doubt = "it may be a poorly resolved true level, a spurious one, or a mixture"
            return self.judgement(level, "unresolved", f"{seen}: {doubt}.")
        seen = f"Its overlap with the true {self.name(partner)} is {overlaps[partner]:.3f}"
        if value.imag:
            doubt = "its energy is complex"
        elif overlaps[partner] < MATCH:
            doubt = f"a genuine level needs {MATCH}"
        elif not self.is_near(value.real, partner):
            doubt = f"its energy is off by {abs(value.real / self.truth[partner] - 1):.1%}"
        else:
            return self.judgement(level, "genuine", f"{seen}.", partner)
        return self.judgement(level, "unresolved", f"{seen}, but {doubt}.", partner)


def judge(
    values: Complexes, comparison: Comparison, truth: Floats, problem: Problem, method: Method
) -> list[Judgement]:
    """One judgement for each eigenvalue. The method only words the evidence."""
    causes = {
        "τ": not method.is_galerkin,
        "the nucleus's size": problem.is_finite,
        "the added potential": problem.potential is not None,
    }
    shifter = " and ".join(cause for cause, applies in causes.items() if applies) or "the nodes"
    case = _Case(values, comparison, truth, problem.kappa, mirror_energy(problem), shifter)
    levels, states = linear_sum_assignment(comparison.overlaps, maximize=True)
    partners = dict(zip(levels.tolist(), states.tolist(), strict=True))
    judgements: list[Judgement] = []
    for level in range(values.size):
        if case.is_surplus(level):
            is_first = not any(earlier.verdict == "coincidence" for earlier in judgements)
            judgements.append(case.spurious(level, is_first))
        else:
            judgements.append(case.not_spurious(level, partners.get(level)))
    return judgements
