"""The true levels of a problem: the exact formula where there is one, else min-max."""

from typing import Protocol

from ..arrays import Floats
from ..cache import cached
from ..errors import SettingsError
from ..settings import Problem
from ..settings.problem import refusal
from .coulomb import CoulombState
from .energies.antiparticles import antiparticle_note
from .energies.minmax import Levels, lowest_levels
from .wavefunctions.states import traced_states

_SPARE_LEVELS = 3  # a computed level that lies too high is then still judged against its own state


class TrueState(Protocol):
    @property
    def energy(self) -> float: ...

    @property
    def edges(self) -> Floats:
        """Radii from well inside the state to its end, between which it is smooth."""

    def wavefunction(self, r: Floats) -> tuple[Floats, Floats]: ...

    def outline(self, r: Floats) -> tuple[Floats, Floats]:
        """The same, but perhaps 0 wherever it is negligible beside its largest value."""


def require(found: Levels, levels: int) -> None:
    """Refuse, with the cause, if fewer than `levels` were found."""
    problem, count = found.mesh.problem, found.energies.size
    if count >= levels:
        return
    if found.forbidden is not None:
        raise refusal(problem, found.forbidden.reason)
    if not count:
        raise refusal(
            problem,
            f"The potential binds no level of kappa = {problem.kappa}. Screen it less, make it "
            f"deeper, or lower |kappa|. {antiparticle_note(problem)}".rstrip(),
        )
    noun = "levels" if count > 1 else "level"
    raise refusal(
        problem,
        f"levels = {levels}: this potential binds only {count} {noun} of "
        f"kappa = {problem.kappa}. Ask for levels = {count} or fewer.",
    )


def reference_levels(problem: Problem, levels: int) -> Levels:
    return lowest_levels(problem, levels + _SPARE_LEVELS)


@cached
def true_states(problem: Problem, levels: int) -> tuple[TrueState, ...]:
    """The lowest `levels` true states and, to judge the topmost levels by, any few more."""
    if problem.has_exact_levels:
        return tuple(CoulombState(problem, index) for index in range(levels + _SPARE_LEVELS))
    found = reference_levels(problem, levels)
    require(found, levels)
    return traced_states(found)


def mirror_energy(problem: Problem) -> float | None:
    """For κ > 0, the lowest level of −κ: the energy that the coincidence level copies."""
    if problem.kappa < 0:
        return None
    mirrored = problem.replace(kappa=-problem.kappa)
    if problem.has_exact_levels:
        return CoulombState(mirrored, 0).energy
    try:
        energies = lowest_levels(mirrored, 1).energies
    except SettingsError:  # it has left the gap
        return None
    return float(energies[0]) if energies.size else None
