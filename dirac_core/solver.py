"""The ways in: the lowest levels with verdicts, the true levels, or the whole spectrum."""

from typing import Literal

from .arrays import Complexes
from .cache import cached
from .errors import SettingsError
from .forms.discretisation import complete, weak_form
from .reference.true_states import reference_levels
from .result import Result
from .settings import LEVELS, TOL, Method, Problem
from .solving.by_minmax import TrueMethod, solve_by_minmax
from .solving.given_method import solve_levels
from .solving.to_tolerance import solve_to_tolerance

MOST_DENSE_CELLS = 2500  # clouds then have 5000 unknowns
TRUE_TOL = 1e-12


def check_types(problem: object, method: object) -> None:
    if not isinstance(problem, Problem):
        raise SettingsError("problem must be a Problem, such as Problem(Z=1, kappa=-1).")
    if not isinstance(method, Method | None):
        raise SettingsError("method must be a Method, such as Method(n=400), or None.")


def _solve_to_tolerance(problem: Problem, levels: int, tol: float) -> Result:
    try:
        return solve_to_tolerance(problem, levels, tol)
    except SettingsError as error:
        if not problem.has_hard_core:
            raise
        true_levels(problem, levels)  # which may refuse, with a better reason
        raise SettingsError(
            "The potential's repulsive core is too steep for clouds to follow. Use true_levels."
        ) from error


def solve(
    problem: Problem,
    method: Method | None = None,
    *,
    levels: int = LEVELS.default,
    tol: float = TOL.default,
) -> Result:
    """Every eigenvalue up to the `levels`-th that is not spurious, each with its verdict.

    Parameters
    ----------
    problem : Problem
        The particle, its symmetry κ and the potential.
    method : Method, optional
        The discretisation. Without one, an hp-CPG discretisation is picked, and refined until its
        own error estimate meets `tol`. The `method` of a result of `true_levels` gives the true
        levels again.
    levels : int, default 15
        How many levels to find, from 1 to 150. Spurious levels are returned too, but not counted.
    tol : float, default 1e-8
        The relative error to reach. With a method it plays no part.

    Returns
    -------
    Result
        Energies λ − mc² in hartree, with verdicts and functions. If `tol` was missed, its
        `warnings` say so.

    Raises
    ------
    SettingsError
        If a setting cannot be used, or the potential binds fewer than `levels` levels.

    Examples
    --------
    >>> from dirac_core import Method, Problem, solve
    >>> solve(Problem(Z=1, kappa=-1), levels=2).energies.round(7)
    array([-0.5000067, -0.1250021])

    Without the paper's stabilization, κ = +2 gains a copy of the lowest level of κ = −2:

    >>> galerkin = solve(Problem(Z=118, kappa=2), Method(stabilization="none"), levels=1)
    >>> galerkin.verdicts
    ('coincidence', 'genuine')
    """
    check_types(problem, method)
    levels, tol = LEVELS.check(levels), TOL.check(tol)
    if method is None:
        return _solve_to_tolerance(problem, levels, tol)
    if isinstance(method, TrueMethod) and method.basis == "minmax":
        return true_levels(problem, levels)
    return solve_levels(problem, complete(problem, method, levels), levels)


def true_levels(
    problem: Problem, levels: int | Literal["all"] = LEVELS.default, tol: float = TRUE_TOL
) -> Result:
    """The lowest bound levels, by the min-max principle: none spurious, and none missed.

    Only the particle's levels are given. Those of the antiparticle, which rise from −2mc², are the
    levels of the problem with the signs of V and κ reversed.

    Parameters
    ----------
    problem : Problem
        The particle, its symmetry κ and the potential.
    levels : int or "all", default 15
        How many, from 1 to 150. "all" gives every bound level, which may be none.
    tol : float, default 1e-12
        Levels are always computed as accurately as rounding allows. The result carries a warning
        if their estimated relative error exceeds this value.

    Returns
    -------
    Result
        Energies λ − mc² in hartree, with relative `error_estimates`. Its functions are right
        relative to their local size, from r = 0 until they underflow.

    Raises
    ------
    SettingsError
        If the potential binds fewer than `levels` levels; if "all" would be more than 150; or if
        a level has left the gap, reaches a place where V − S > E + 2mc² (Klein's paradox), or
        reaches one where a function gives no finite value.

    Examples
    --------
    >>> from dirac_core import Problem, true_levels
    >>> true_levels(Problem(Z=92, kappa=-1, nucleus="fermi"), levels=2).energies.round(2)
    array([-4854.09, -1256.05])
    >>> true_levels(Problem(Z=1, kappa=-1, model="debye", screening_length=10), "all").names
    ('1s1/2', '2s1/2', '3s1/2')
    """
    check_types(problem, None)
    is_all = isinstance(levels, str) and levels == "all"
    return solve_by_minmax(problem, None if is_all else LEVELS.check(levels), TOL.check(tol))


@cached
def _spectrum(problem: Problem, method: Method) -> Complexes:
    # In a very large box the weakest levels are bound by no more than Z/r_max.
    size = problem.bohr_radius
    level = -1 / (problem.mass * size * max(2 * LEVELS.default**2 * size, method.r_max or 1))
    return weak_form(problem, method).spectrum(method, level)


def full_spectrum(problem: Problem, method: Method | None = None) -> Complexes:
    """All eigenvalues of a discretisation, of both branches, by a dense solve.

    Parameters
    ----------
    problem : Problem
        The particle, its symmetry κ and the potential.
    method : Method, optional
        The discretisation, with n up to 2500. The default is the paper's.

    Returns
    -------
    ndarray of complex, shape (unknowns,)
        λ − mc² in hartree, by ascending real part. The array is read-only.

    Raises
    ------
    SettingsError
        If a setting cannot be used, or n is too large.

    Examples
    --------
    Half of the eigenvalues belong to the negative continuum, below −2mc²:

    >>> from dirac_core import Method, Problem, full_spectrum
    >>> problem = Problem(Z=1, kappa=-1)
    >>> spectrum = full_spectrum(problem, Method(n=41, stabilization="none"))
    >>> spectrum.size, int((spectrum.real < -2 * problem.rest_energy).sum())
    (80, 40)
    """
    check_types(problem, method)
    method = method or Method()
    if method.n > MOST_DENSE_CELLS:
        raise SettingsError(
            f"n = {method.n} is too large for the full spectrum, which takes a dense solve. "
            f"Use n = {MOST_DENSE_CELLS} or less."
        )
    levels = LEVELS.default  # they set the box
    if not problem.is_bare and method.r_max is None:
        levels = min(levels, max(reference_levels(problem, levels).energies.size, 1))
    spectrum = _spectrum(problem, complete(problem, method, levels))
    spectrum.setflags(write=False)
    return spectrum


def solve_with(problem: Problem, method: Method, levels: int) -> Result:
    """`solve` with positional arguments, for callers that queue calls as tuples."""
    return solve(problem, method, levels=levels)
