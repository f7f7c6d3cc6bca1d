"""The ways in: the polarizability, and the sum of any radial operator."""

from __future__ import annotations  # so that help() shows short type names

import numbers
import warnings
from collections.abc import Iterator
from dataclasses import replace

from ..cache import cached
from ..errors import AccuracyWarning, SettingsError
from ..forms.discretisation import complete
from ..names import state_name
from ..reference.true_states import true_states
from ..settings import LEVELS, SETTINGS, Method, Problem
from ..settings.spec import shown
from ..solver import check_types
from ..solving.table_error import WARNED
from .method_sum import bound_levels, method_terms, perturbed_state
from .perturbation import (
    DIPOLE,
    METHOD_ACCURACY,
    TRUE_ACCURACY,
    Channels,
    Factor,
    Perturbation,
    check_operator,
    dipole_channels,
    radial_factor,
)
from .result import SpectralSum
from .true_sum import TrueSum, true_sum

_BLURRED = 1e-12  # a relative gap that a method's rounding changes by a percent or more

_CAUSES = {
    "rough": "the potential or the operator is too rough to integrate accurately. Smooth it",
    "origin": "the sum barely converges at the origin. Use a finite nucleus",
    "state": "another level is nearly degenerate with the perturbed state, and rounding mixes them",
    "gap": "another level lies so near in energy that rounding blurs the energy denominator",
    "cancels": "its matrix elements cancel, and what is left of them is largely rounding",
    "fails": "the potential gives no usable value at radii that the intermediate levels reach. "
    "Give a finite value there",
    "table": "the table does not determine the potential any more accurately. Give the table more "
    "rows, more digits or a wider range",
}


def _warnings_of_true_sum(found: SpectralSum, true: TrueSum) -> Iterator[str]:
    if found.left_out:
        yield (
            f"{' and '.join(found.left_out)} has the energy of the perturbed state, to within "
            "rounding, and is left out of the sum. The two mix at first order, as in the linear "
            "Stark effect, which no second-order sum describes."
        )
    for term, gap in true.nearby.items():
        others = sum(other.value for other in found.terms if other is not term)
        if abs(term.value) > abs(others):
            yield (
                f"One small denominator makes most of this sum: {term.state} lies only "
                f"{abs(gap):.1e} hartree from the perturbed state, and its term is "
                f"{term.value:.7g}, beside {others:.7g} from all other levels. Whatever changes "
                "that splitting, as the Lamb shift does in an atom, changes the sum. The sum holds "
                "only for a perturbation that is too weak to mix the two levels."
            )
    if found.error_estimate > (WARNED if true.cause == "table" else TRUE_ACCURACY):
        yield (
            f"The true sum has an estimated relative error of {found.error_estimate:.1e}: "
            f"{_CAUSES[true.cause]}."
        )


def _warnings_of_method(found: SpectralSum, size: float) -> Iterator[str]:
    """`size` is what the true sum would be if nothing in it cancelled."""
    rest = found.value
    if found.is_polluted:
        rest -= found.spurious_part
        worst = max((t for t in found.terms if t.is_spurious), key=lambda term: abs(term.value))
        assert worst.energy is not None
        gap, energy = abs(worst.energy - found.energy), found.energy
        blurred = ", so near that rounding sets its term" if gap < _BLURRED * abs(energy) else ""
        yield (
            f"A spurious level carries {100 * worst.value / (found.value or 1):.3g}% of this sum: "
            f"the {worst.verdict} level of kappa = {worst.kappa:+d}, {gap:.1e} hartree from the "
            f"perturbed state{blurred}. Without spurious levels the sum is {rest:.7g}, and the "
            f"true one is {found.reference:.7g}. Use a method that has no spurious levels, or "
            "give no method to get the true sum."
        )
    if abs(rest - found.reference) > METHOD_ACCURACY * size:
        aside = ", spurious levels aside" if found.is_polluted else ""
        yield (
            f"This method misses the true sum, {found.reference:.7g}, by "
            f"{abs(rest - found.reference):.1e}{aside}. Check r_max and eps, refine the nodes, or "
            "give no method to get the true sum."
        )


def _check_reachable(problem: Problem, channels: Channels) -> None:
    for kappa, _ in channels:
        try:
            problem.replace(kappa=kappa)
        except SettingsError as error:
            raise SettingsError(f"The sum needs the levels of kappa = {kappa}. {error}") from None


def _summed(
    quantity: str,
    problem: Problem,
    method: Method | None,
    levels: int,
    level: int,
    perturbation: Perturbation,
    channels: Channels,
    own_state: bool,
) -> SpectralSum:
    _check_reachable(problem, channels)
    true = true_sum(problem, level, perturbation, channels)
    others = [entry for entry in true.degenerate if entry != (problem.kappa, level)]
    found = SpectralSum(
        f"{quantity} of {state_name(problem.kappa, level)}",
        problem,
        None,
        true_states(problem, level + 1)[level].energy,
        true.value,
        true.value,
        true.estimate,
        true.terms,
        tuple(state_name(*entry) for entry in others),
    )
    texts = [*_warnings_of_true_sum(found, true), *true.table_warnings]
    if method is not None:
        method = complete(problem, method, bound_levels(problem, max(levels, level + 1)))
        energy, state = perturbed_state(problem, level, method if own_state else None)
        terms = tuple(
            method_terms(
                problem, method, levels, energy, state, perturbation, channels, true.degenerate
            )
        )
        value = sum(term.value for term in terms)
        found = replace(found, method=method, energy=energy, value=value, terms=terms)
        texts += _warnings_of_method(found, true.size)
    return replace(found, warnings=tuple(texts))


@cached
def dipole_sum(
    problem: Problem, method: Method | None, levels: int, own_state: bool = False
) -> SpectralSum:
    """`polarizability` of checked arguments, which keeps its warnings to itself."""
    channels = dipole_channels(problem.kappa)
    return _summed("Polarizability", problem, method, levels, 0, DIPOLE, channels, own_state)


def _warned(found: SpectralSum) -> SpectralSum:
    """Most callers keep only the value, and would never see the result's own warnings."""
    for text in found.warnings:
        warnings.warn(text, AccuracyWarning, stacklevel=3)
    return found


def polarizability(
    problem: Problem,
    method: Method | None = None,
    *,
    levels: int = LEVELS.default,
    own_state: bool = False,
) -> SpectralSum:
    """The static dipole polarizability of the problem's lowest level.

    It is Σ_κ′ w·Σ_n |⟨n κ′|r|0⟩|²/(E_n − E_0) over the bound levels and both continua, for a
    particle of unit charge. For j > 1/2 this is the scalar part: the mean over m. A level with the
    very energy E_0, as 2s1/2 has for 2p1/2 of a point nucleus, is left out with a warning.
    Another warning says if a level that lies very near, as 2s1/2 does to 2p3/2, makes most of it.

    A method supplies the levels n. If one of them is the coincidence of a point nucleus, its term
    is one tiny number over another, and the sum can come out at any value.

    Parameters
    ----------
    problem : Problem
        The particle, its κ and the potential.
    method : Method, optional
        Without a method the result is the true value, accurate to 1e-8 unless a warning says
        otherwise. The error that comes from a tabulated potential enters the estimate, and gives
        a warning above 1e-5. With a method, the sum runs over that method's spectrum, spurious
        levels included.
    levels : int, optional
        With a method, how many true levels of each κ′ get a term of their own; the others are
        summed as one. As in `solve`, it sets the box if `r_max` is None.
    own_state : bool, optional
        With a method, whether |0⟩ and E_0 are that method's own too, as in a real code. By default
        they are the true ones. Galerkin's own E_0 equals the coincidence's to rounding, so that
        sum differs from one machine to the next.

    Returns
    -------
    SpectralSum
        Its `value` is in atomic units, bohr³.

    Raises
    ------
    SettingsError
        If no level is bound, or a κ′ has no regular solution.

    Warns
    -----
    AccuracyWarning
        For each of the result's `warnings`, such as a spurious level that carries part of the sum.

    Examples
    --------
    >>> from dirac_core import Method, Problem, polarizability
    >>> tin = Problem(Z=50, kappa=-1)
    >>> print(f"{50**4 * polarizability(tin).value:.8f}")
    3.88817905
    >>> print(f"{50**4 * polarizability(tin, Method(n=300)).value:.5f}")
    3.88818
    """
    check_types(problem, method)
    return _warned(dipole_sum(problem, method, LEVELS.check(levels), bool(own_state)))


def second_order_sum(
    problem: Problem,
    power: Factor,
    method: Method | None = None,
    *,
    kappa: int | None = None,
    operator: str = "FF+GG",
    level: int = 0,
    levels: int = LEVELS.default,
    own_state: bool = False,
) -> SpectralSum:
    """Σ_n |⟨n κ′|O|0⟩|²/(E_n − E_0) over the bound levels and both continua of one κ′.

    The matrix element is `radial_integral` between n and 0, with no angular factor. A perturbation
    O shifts the level at second order by minus this sum. The state itself is left out, and so, with
    a warning, is any other level of its energy.

    Parameters
    ----------
    problem : Problem
        The particle, its κ and the potential.
    power : float or callable
        O is r to this power, or this function of a (radii,) array in bohr. It may jump.
    method : Method, optional
        Without a method the result is the true sum, accurate to 1e-8 unless a warning says
        otherwise. With a method, the sum runs over that method's levels.
    kappa : int, optional
        κ′, the symmetry of the levels n. By default the problem's own.
    operator : str, optional
        How O joins the components, as in `radial_integral`. The first letter belongs to n.
    level : int, optional
        The perturbed state: its index among the true levels, from 0.
    levels : int, optional
        As in `polarizability`.
    own_state : bool, optional
        As in `polarizability`.

    Returns
    -------
    SpectralSum
        Its `value` is in the units of O, squared, over hartree.

    Raises
    ------
    SettingsError
        If the state is not bound, an argument cannot be used, or the sum diverges.

    Warns
    -----
    AccuracyWarning
        For each of the result's `warnings`.

    Examples
    --------
    Raising Z by δ adds −δ/r, and a slow electron's energy −(Z + δ)²/2 has −δ²/2 at second order:

    >>> from dirac_core import Problem, second_order_sum
    >>> print(f"{second_order_sum(Problem(Z=1, kappa=-1, c=1e6), -1).value:.8f}")
    0.50000000
    """
    check_types(problem, method)
    check_operator(operator)
    most = int(LEVELS.limits[1])
    if isinstance(level, bool) or not isinstance(level, numbers.Integral) or not 0 <= level < most:
        raise SettingsError(f"level = {shown(level)}: give an index from 0 to {most - 1}.")
    if 0 < (bound := bound_levels(problem, int(level) + 1)) <= level:
        raise SettingsError(f"level = {level} is not bound: give an index from 0 to {bound - 1}.")
    radial_factor(power)  # refuses what is neither a usable power nor a function
    channels = ((SETTINGS["kappa"].check(problem.kappa if kappa is None else kappa), 1.0),)
    perturbation, levels = Perturbation(power, operator), LEVELS.check(levels)
    asked = int(level), perturbation, channels, bool(own_state)
    return _warned(_summed("Second-order sum", problem, method, levels, *asked))
