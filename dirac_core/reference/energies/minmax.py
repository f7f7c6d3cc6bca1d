"""The lowest levels of any potential by the min-max principle, each with an error estimate.

On any subspace the levels are upper bounds, in order (Dolbeault, Esteban and Séré,
arXiv:2206.11679), so none is spurious; and inertia counts them, so none is missed.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, ReadOnlyArrays
from ...cache import cached
from ...errors import SettingsError
from ...settings import Problem
from ...settings.problem import refusal
from ..sampling.wkb import SampledPotential
from .first_guesses import Window, semiclassical
from .forbidden_regions import (
    ForbiddenRegion,
    continuation_errors,
    first_forbidden_region,
    region_hiding_levels,
)
from .inertia_search import FORM_ROUNDING, Trial, find_levels, try_energies
from .mesh import Mesh

_AIM = 1e-13  # of each relative error
_MOST_ROUNDS = 12  # this and the next bound the time; the estimate tells if they were too few
_MOST_ELEMENTS = 8000


@dataclass(frozen=True, eq=False)
class Levels(ReadOnlyArrays):
    energies: Floats
    # In hartree, (3, levels): the solver's own, a rough potential's, and a failing function's.
    error_parts: Floats
    peaks: Floats  # a radius at which each F is large
    mesh: Mesh
    forbidden: ForbiddenRegion | None  # why the next level is left out, if it may be bound

    @property
    def errors(self) -> Floats:
        """Estimated, in hartree."""
        return np.asarray(self.error_parts.sum(axis=0))

    def lowest(self, count: int) -> "Levels":
        energies, peaks = self.energies[:count], self.peaks[:count]
        return replace(
            self, energies=energies, error_parts=self.error_parts[:, :count], peaks=peaks
        )


def _dived(problem: Problem) -> SettingsError:
    cause, cure = (
        (f"Z = {problem.Z}", "Lower Z, or use a larger nucleus or |kappa|")
        if problem.is_bare
        else (
            f"The potential is too deep for mass = {problem.mass:g}",
            "Raise mass, or make the potential weaker",
        )
    )
    return refusal(
        problem,
        f"{cause}: the lowest level of kappa = {problem.kappa} has left the gap and dived into the "
        f"negative continuum. {cure}.",
    )


def _count_and_try(
    mesh: Mesh, guesses: Floats, bounds: tuple[float, float], least: int = 0
) -> tuple[Floats, Trial]:
    """As many of the guesses as there are levels within the bounds, and their trial."""
    guesses = guesses.clip(*bounds)
    trial = try_energies(mesh, np.concatenate([bounds, guesses]))
    dived, below = trial.below[:2]
    if dived > 0:
        raise _dived(mesh.problem)
    count = max(int(below), least)
    return guesses[:count], trial[2 : 2 + count]


def _first_mesh(problem: Problem, count: int) -> tuple[Mesh, tuple[float, float], Floats, Trial]:
    """A mesh that reaches above `count` levels or all there are, its energies, and guesses."""
    sampled = SampledPotential.of(problem)
    window, spare = Window.of(sampled), 0.0
    while True:
        guesses = semiclassical(sampled, window, np.append(np.arange(count), count - 0.3 + spare))
        bounds = window.floor, float(max(guesses[-1], window.floor / 2 if spare else -np.inf))
        mesh = Mesh.up_to(sampled, bounds[1])
        guesses, trial = _count_and_try(mesh, guesses[:-1], bounds)
        if guesses.size == count or bounds[1] >= window.ceiling:
            return mesh, bounds, guesses, trial
        spare = 2 * spare + count - guesses.size


def _parts(excess: Floats) -> Floats:
    """Into how many to cut each element, from its gain over each unfinished level's allowance."""
    worst = excess.max(axis=0)
    # Those that are left whole may use up half of the allowance between them.
    needs_cutting = worst > 0.5 / np.count_nonzero(worst > 1e-4)
    is_far_off = worst > 1e6  # one halving gains about this much
    return np.select([is_far_off, needs_cutting], [4.0, 2.0], 1.0)


def _refine(
    mesh: Mesh, energies: Floats, trial: Trial, bounds: tuple[float, float], count: int
) -> tuple[Mesh, Floats, Trial, ForbiddenRegion | None]:
    """Settle the levels, and cut elements until the highest degrees gain nothing."""
    for round_ in range(_MOST_ROUNDS + 1):
        energies, trial = find_levels(mesh, energies, trial, bounds, _AIM)
        forbidden = first_forbidden_region(mesh, energies, trial)
        excess = trial.gains / trial.allowance(energies, _AIM)[:, None]
        excess = excess[: forbidden.clear if forbidden else None]
        excess = excess[excess.sum(axis=1) > 1]
        if not excess.size or round_ == _MOST_ROUNDS or mesh.widths.size > _MOST_ELEMENTS:
            break
        mesh = mesh.refined(_parts(excess))
        # Finer elements lower every level, which can bind one more.
        guesses = np.append(energies, [bounds[1]] * (count - energies.size))
        energies, trial = _count_and_try(mesh, guesses, bounds, energies.size)
    return mesh, energies, trial, forbidden


def _error_parts(mesh: Mesh, energies: Floats, trial: Trial) -> Floats:
    """In hartree, as `Levels` holds them."""
    of_solver = 2 * trial.gains.sum(axis=1) + np.abs(trial.step) + FORM_ROUNDING * trial.magnitude
    of_roughness = 4 * trial.shares @ mesh.on_elements(mesh.panels.roughness)
    of_function = trial.shares @ mesh.on_elements(mesh.panels.noise)
    for span in mesh.problem.terms.unusable:
        of_function += continuation_errors(mesh, span, energies, trial.shares)
    return np.array([of_solver, of_roughness, of_function])


@cached
def lowest_levels(problem: Problem, count: int) -> Levels:
    """The lowest `count` levels, or as many as are bound and keep clear of forbidden regions."""
    mesh, bounds, guesses, trial = _first_mesh(problem, count)
    if not guesses.size:
        forbidden = region_hiding_levels(mesh, bounds[1], 0)
        return Levels(guesses, np.empty((3, 0)), guesses, mesh, forbidden)
    mesh, energies, trial, forbidden = _refine(mesh, guesses, trial, bounds, count)
    if forbidden is None and energies.size < count:
        forbidden = region_hiding_levels(mesh, bounds[1], energies.size)
    ordered = np.maximum.accumulate(energies)  # two that all but coincide may swap by rounding
    found = Levels(ordered, _error_parts(mesh, energies, trial), trial.peak, mesh, forbidden)
    return found.lowest(forbidden.clear) if forbidden else found
