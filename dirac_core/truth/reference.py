"""The true levels of a problem: the exact formula where there is one, else shooting."""

from typing import Protocol

from ..arrays import Floats
from ..cache import cached
from ..errors import SettingsError
from ..settings import Problem
from .coulomb import CoulombState
from .shooting import shoot_levels

_SPARE_LEVELS = 3


class TrueState(Protocol):
    @property
    def energy(self) -> float: ...

    def wavefunction(self, r: Floats) -> tuple[Floats, Floats]: ...


@cached
def _lowest(problem: Problem, count: int) -> tuple[TrueState, ...]:
    if problem.has_exact_levels:
        return tuple(CoulombState(problem, index) for index in range(count))
    return tuple(shoot_levels(problem, count))


def true_states(problem: Problem, levels: int) -> tuple[TrueState, ...]:
    """The lowest `levels` true states and, to judge the topmost levels by, a few more."""
    states = _lowest(problem, levels + _SPARE_LEVELS)
    if len(states) < levels:
        cure = f"Ask for levels = {len(states)} or fewer" if states else "Screen it less"
        raise SettingsError(
            f"levels = {levels}: this potential binds only {len(states)} levels of "
            f"kappa = {problem.kappa}. {cure}."
        )
    return states


def mirror_energy(problem: Problem) -> float | None:
    """For κ > 0, the lowest level of −κ: the energy that the coincidence level copies."""
    if problem.kappa < 0:
        return None
    try:
        states = _lowest(problem.replace(kappa=-problem.kappa), 1)
    except SettingsError:  # it has left the gap
        return None
    return states[0].energy if states else None
