"""Functions of r that users supply, sampled with checks."""

import contextlib
import functools
import textwrap
from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..cache import watched
from ..errors import SettingsError
from .formulas import Formula
from .tables import Tabulated
from .tables.scipy_interpolators import as_table

Function = Callable[[Floats], ArrayLike]

HUGE = 1e60  # hartree: as good as infinite, and its square does not overflow
_MOST_REMOVABLE = 8  # a function that is 0/0 at more radii of one sample fails on a whole range
# Relative steps from such a radius. They lose six digits to cancellation, and keep ten.
_BESIDE = np.array([-1e-6, 1e-6, -2e-6, 2e-6])


class _UnfitError(Exception):
    """What a function gave is not one real number for each radius."""


def as_function(name: str, given: Any) -> Function:
    """A pair of arrays becomes a table, and so does one of SciPy's interpolators."""
    if isinstance(given, tuple | list) and len(given) == 2:
        given = Tabulated(*given)
    if not callable(given):
        raise SettingsError(
            f"{name} must be a function of an array of radii, a Tabulated(r, V), or None."
        )
    return as_table(name, given)


def _values(function: Function, r: Floats) -> Floats:
    """Whatever the function gives for a flat array of radii. It may raise anything."""
    if isinstance(function, np.vectorize) and function.otypes is None:
        # Left to itself it takes the type of its first value, and a 0 there would round the rest.
        function = np.vectorize(function.pyfunc, otypes=[float])
    given = np.asarray(function(r))
    if given.dtype == float and given.shape == r.shape:
        return given.copy()  # the function may use its array again
    if given.dtype == object and all(isinstance(value, Real) for value in given.flat):
        given = given.astype(float)  # as from np.frompyfunc
    if not np.can_cast(given.dtype, float, "same_kind"):
        kind = "complex numbers" if np.iscomplexobj(given) else type(given.item(0)).__name__
        raise _UnfitError(f"gives {kind}")
    if given.shape not in ((), (1,), r.shape):
        raise _UnfitError(f"gives the shape {given.shape} for {r.size} radii")
    return np.array(np.broadcast_to(given, r.shape), dtype=float)


def _value_at(function: Function, radius: float) -> float:
    """From a short array, since code that cannot take arrays may still take one of length 1."""
    return float(_values(function, np.full(5, radius))[0])


def _values_or_nan(function: Function, r: Floats) -> Floats:
    """NaN at each radius at which the function raises; at all, if only their number is at fault."""
    with contextlib.suppress(Exception):
        return _values(function, r)
    values = np.full(r.size, np.nan)
    for i, radius in enumerate(r):
        with contextlib.suppress(Exception):
            values[i] = _value_at(function, radius)
    return values if np.isnan(values).any() else np.full(r.size, np.nan)


def probe(function: Function, r: Floats) -> Floats:
    """The values, and NaN wherever the function raises."""
    if isinstance(function, Formula):  # which cannot change
        with np.errstate(all="ignore"):
            return function(r)
    return watched(functools.partial(_values_or_nan, function), r.flatten()).reshape(r.shape)


def fault_at(function: Function, radius: float) -> str:
    """What is wrong with the function there, as the rest of a sentence about it."""
    try:
        with np.errstate(all="ignore"):
            value = _value_at(function, radius)
    except _UnfitError as error:
        return str(error)
    except Exception as error:
        return f"raises {type(error).__name__} ({textwrap.shorten(str(error), 160)})"
    return f"is {value:.3g}" if np.isfinite(value) else f"is not finite ({value})"


def refusal(name: str, function: Function, r: Floats) -> SettingsError:
    """For a function that fails at these radii."""
    fault = fault_at(function, r[0])
    if np.isfinite(probe(function, np.geomspace(1e-6, 1e4, 11))).any():
        return SettingsError(
            f"{name} {fault} at r = {r[0]:.6g} bohr. Give a finite value there, below {HUGE:g}."
        )
    if isinstance(function, Formula):
        return SettingsError(f"{name} {fault} at every radius. Give a finite value.")
    return SettingsError(
        f"{name} {fault}, whatever the radii. It must take a NumPy array of radii and give one "
        "real number for each; np.vectorize makes a function of one radius do that."
    )


def sample(name: str, function: Function, r: Floats) -> Floats:
    """One finite, real value for each radius, or a SettingsError that names the setting."""
    if isinstance(function, Tabulated):
        return function(r)
    if not r.size:
        return np.zeros(r.shape)
    values = probe(function, r)
    is_missing = ~np.isfinite(values)
    if is_missing.any():
        # 0/0 at a single radius, as in sin(r − 1)/(r − 1), is the limit from both sides.
        values, missing = values.copy(), r[is_missing]
        sides = probe(function, np.outer(1 + _BESIDE, missing[:_MOST_REMOVABLE]))
        # The tolerance can be loose: at a pole the sides differ by a factor of 2 or more.
        has_limit = np.isfinite(sides).all() and np.allclose(sides, sides[0], rtol=1e-2, atol=1e-4)
        if missing.size > _MOST_REMOVABLE or not has_limit:
            raise refusal(name, function, missing)
        values[is_missing] = sides[:2].mean(axis=0)
    return values


def identity(function: Function | None) -> Hashable:
    """What tells one function from another. Its own == may be missing, or may raise."""
    if isinstance(function, Tabulated):
        return function.cache_key
    if isinstance(function, Formula):
        return function
    if hasattr(function, "__self__") and hasattr(function, "__func__"):
        return id(function.__self__), id(function.__func__)  # type: ignore[union-attr]
    return None if function is None else id(function)


def are_equal(first: Function | None, second: Function | None) -> bool:
    try:
        return first is second or bool(first == second)
    except ValueError:  # as from dataclasses that hold arrays
        return False
