"""Every cure on one problem, at about the same number of unknowns."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..forms.discretisation import form_of
from ..judging.verdicts import Verdict
from ..settings import SETTINGS, Method, Problem
from ..solver import solve
from ..truth.reference import true_states
from .convergence import Point, measure_timed
from .schemes import SCHEMES, VARIANTS

PAPER = "cpg-theorem"
# Lemma 2 is the paper's rule for hats, and FEM without τ repeats what Galerkin shows.
CURES = tuple(key for key in SCHEMES if key not in (*VARIANTS, "cpg-fem", "fem"))
_TRUSTED = 1e-12
_CLEARLY = 2.0  # an error must be this much smaller to count as better


@dataclass(frozen=True)
class Score:
    """What the comparison keeps of one solve."""

    point: Point
    energies: Floats
    verdicts: tuple[Verdict, ...]
    names: tuple[str | None, ...]
    reference: Floats

    @property
    def is_clean(self) -> bool:
        """Every level is a true one."""
        return not self.point.spurious and not self.point.unresolved

    @property
    def error(self) -> float:
        """The worst, but no smaller than the reference can vouch for."""
        return max(self.point.worst_error, _TRUSTED)

    def beats(self, other: "Score") -> bool:
        """Clean, where the other is not, or is clearly less accurate."""
        is_closer = _CLEARLY * self.error < other.error
        return self.is_clean and (is_closer or not other.is_clean)


def about_unknowns(method: Method) -> int:
    return method.n * form_of(method).unknowns_per_cell(method)


def cure_methods(method: Method, levels: int, *, on_page: bool = False) -> dict[str, Method]:
    """Each cure on the box and order of `method`, with as many cells as match its unknowns."""
    fewest, most = SETTINGS["n"].bounds(on_page=on_page)
    plain = SCHEMES[PAPER].apply(method)
    cures = {key: SCHEMES[key].apply(plain) for key in CURES}
    per_cell = {key: about_unknowns(cure) // cure.n for key, cure in cures.items()}
    unknowns = min(about_unknowns(method), most * min(per_cell.values()))
    return {
        key: cure.replace(n=max(round(unknowns / per_cell[key]), fewest, levels + 3))
        for key, cure in cures.items()
    }


def score(problem: Problem, method: Method, levels: int) -> Score:
    point = measure_timed(problem, method, levels)
    result = solve(problem, method, levels=levels)
    return Score(point, result.energies, result.verdicts, result.names, result.reference)


def true_energies(problem: Problem, levels: int) -> Floats:
    return np.array([state.energy for state in true_states(problem, levels)[:levels]])
