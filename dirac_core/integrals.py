"""Radial integrals between computed states."""

import numbers
import warnings
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .arrays import Floats
from .errors import AccuracyWarning, SettingsError
from .forms.interface import Spinor
from .numerics.quadrature import gauss_rule
from .reference.integration import Integral, integrate
from .reference.true_states import TrueState
from .reference.wavefunctions.states import TracedState
from .result import Result
from .settings.spec import shown
from .solving.table_error import WARNED
from .sums.perturbation import (
    CANCELLED,
    METHOD_ACCURACY,
    OPERATORS,
    TRUE_ACCURACY,
    Perturbation,
    check_operator,
    radial_factor,
)
from .sums.true_sum import table_error_of_element


def _place(result: Result, level: int | str) -> int:
    if isinstance(level, str):
        return result.index(level)
    count = result.energies.size
    if not isinstance(level, numbers.Integral) or not -count <= level < count:
        raise SettingsError(
            f"level {shown(level)} is not in this result: give a name, or an index below {count}."
        )
    return level % count


def _stand_in(result: Result, i: int) -> TrueState:
    """A level that stands for no true state still starts, and ends, much as one does."""
    return result.true_state(i) or result.truth[-1]


def _remixed(state: TrueState) -> TrueState:
    return state.remixed() if isinstance(state, TracedState) else state


def _scale(true: Integral) -> float:
    """What an error is taken relative to."""
    return abs(true.value) if abs(true.value) > CANCELLED * true.size else true.size


def _error_warning(value: float, true: Integral, accuracy: float) -> str | None:
    error, scale = abs(value - true.value) + true.error, _scale(true)
    if error <= accuracy * scale:
        return None
    relative = f"{error / (scale or error):.1e} relative"
    return f"The integral {value:.9g} has an estimated error of {error:.1e} ({relative})"


def _table_error(result: Result, i: int, source: Spinor) -> float:
    level = result.judgements[i].true_index
    if level is None or not result.problem.tables:
        return 0.0
    return table_error_of_element(result.problem, level, source)


def radial_integral(
    a: Result,
    i: int | str,
    b: Result,
    j: int | str,
    power: float | Callable[[Floats], Floats] = 0,
    *,
    operator: str = "FF+GG",
) -> float:
    """∫ (F_a·F_b + G_a·G_b)·r^power dr between level i of `a` and level j of `b`.

    Parameters
    ----------
    a, b : Result
        From `true_levels` or `solve`. They may differ in κ, nodes or anything else.
    i, j : int or str
        A level of each: its place in `energies`, or its name, such as "2p3/2".
    power : float or callable, default 0
        From −3 to 20; or a function to take the place of r^power, which takes radii in bohr, of
        shape (n,). It must have no feature narrower than 2% of r, other than steps.
    operator : str, default "FF+GG"
        The product: "FF+GG", "FF-GG", "FG+GF", "FG-GF", "FF", "GG", "FG" or "GF". The first letter
        of each pair belongs to `a`.

    Returns
    -------
    float
        In bohr^power. It is right to 1e-8 from `true_levels`, and to 1e-4 from `solve`. An integral
        below 1e-10 of ∫|integrand| counts as 0, and its error is taken relative to ∫|integrand|.

    Raises
    ------
    SettingsError
        If the integral diverges, or a level or an argument does not exist.

    Warns
    -----
    AccuracyWarning
        If the value is less accurate than that. The message gives the error and its cause. The
        error that comes from a tabulated potential gives a warning only above a relative 1e-5.

    Examples
    --------
    >>> from dirac_core import Problem, radial_integral, true_levels
    >>> s, p = (true_levels(Problem(Z=1, kappa=kappa), levels=1) for kappa in (-1, -2))
    >>> round(radial_integral(s, "1s1/2", p, "2p3/2", power=1), 4)
    1.2902
    """
    check_operator(operator)
    i, j, factor, product = _place(a, i), _place(b, j), radial_factor(power), OPERATORS[operator]
    first, second = _stand_in(a, i), _stand_in(b, j)

    def between(one: TrueState, other: TrueState) -> Integral:
        return integrate(
            lambda r: product(one.wavefunction(r), other.wavefunction(r)),
            factor,
            (one.edges, other.edges),
            "power" if callable(power) else f"power = {power}",
        )

    true, remixed = between(first, second), (_remixed(first), _remixed(second))
    by_mixing = 0.0
    if remixed[0] is not first or remixed[1] is not second:
        other = between(*remixed)
        by_mixing = abs(other.value - true.value)
        true = Integral(true.value, true.error + by_mixing, max(true.size, other.size))
    if a.is_true and b.is_true:
        value = true.value
        cure = "its integrand cancels almost completely, or its operator is too rough to integrate"
        warning = _error_warning(value, true, TRUE_ACCURACY)
    else:
        pieces = [np.r_[side.nodes, side.expansion.basis.kinks()] for side in (a, b)]
        cuts = np.unique(np.clip(np.concatenate(pieces), 0, None))
        r, weights = (array.ravel() for array in gauss_rule(cuts, 7))
        value = float(weights @ (product(a.wavefunction(i, r), b.wavefunction(j, r)) * factor(r)))
        cure = (
            "the nodes or the box do not resolve the radii that contribute most to it. Take both "
            "states from true_levels"
        )
        warning = _error_warning(value, true, METHOD_ACCURACY)
        if a.true_state(i) is None or b.true_state(j) is None:
            warning = f"The integral {value:.9g} may be wrong altogether"
            cure = "one of its levels matches no true state. Take the states from true_levels"
    if by_mixing > true.error / 2:
        cure = (
            "one of its levels is nearly degenerate with another, so that level's wave function "
            "may be a mixture of the two"
        )
    on = Perturbation(power, operator).on
    by_tables = _table_error(a, i, lambda r: on(second.wavefunction(r), r))
    by_tables += _table_error(b, j, lambda r: on(first.wavefunction(r), r, is_adjoint=True))
    if not warning and by_tables > WARNED * _scale(true):
        warning = _error_warning(value, replace(true, error=true.error + by_tables), WARNED)
        cure = (
            "the table does not determine the potential any more accurately. Give the table more "
            "rows, more digits or a wider range"
        )
    if warning:
        warnings.warn(f"{warning}: {cure}.", AccuracyWarning, stacklevel=2)
    return value
