"""The levels that rise from the negative continuum, which the min-max principle leaves out."""

from ...errors import SettingsError
from ...settings import Problem
from ...settings.problem import MOST_BREAKPOINTS
from ..sampling.wkb import SampledPotential
from .minmax import lowest_levels


def antiparticle_binding(problem: Problem) -> float | None:
    """How far above −2mc² the most bound antiparticle level lies: 0 if none, None if unknown.

    By charge conjugation it is the lowest level of −V, S and −κ.
    """
    if SampledPotential.of(problem).lower.max() <= 0:  # an antiparticle feels −(V − S)
        return 0.0
    try:
        conjugate = Problem(
            Z=0,
            kappa=-problem.kappa,
            mass=problem.mass,
            c=problem.c,
            potential=lambda r: -problem.total_potential(r),
            scalar_potential=lambda r: problem.potentials(r)[0] - problem.total_potential(r),
            breakpoints=problem.cuts[:MOST_BREAKPOINTS],
        )
        found = lowest_levels(conjugate, 1)
    except SettingsError:
        return None
    is_unknown = found.forbidden is not None and not found.energies.size
    return None if is_unknown else -float(found.energies.min(initial=0))


def antiparticle_note(problem: Problem, least_binding: float = 0.0) -> str:
    """Empty unless an antiparticle is bound by more than `least_binding`, in hartree."""
    binding = antiparticle_binding(problem) or 0.0
    if binding <= least_binding:
        return ""
    return (
        "Levels of the antiparticle are left out: the most bound is at λ − mc² = "
        f"{binding - 2 * problem.rest_energy:.9g} hartree. To find them, solve with the signs of "
        "V and kappa reversed, and convert each energy E to −2mc² − E."
    )
