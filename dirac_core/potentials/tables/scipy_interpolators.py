"""A user's SciPy interpolator: itself within its range, and a table's rules beyond."""

import copy
import hashlib
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import SettingsError
from .interpolation import SHARES
from .interpolation_error import InterpolationError
from .tabulated import LEAST_ROWS, Tabulated, as_column, as_scalar, checked_rows

_MOST_KINKS = 200  # more are left for the solver to find
_NAMES_OF_KNOTS = ("x", "xi", "_support_points")  # the last for the rational ones


def _knots(interpolator: Any) -> Floats:
    """The radii between which it is smooth, from one end of its range to the other."""
    if hasattr(interpolator, "get_knots"):
        knots = interpolator.get_knots()
    elif hasattr(interpolator, "t") and hasattr(interpolator, "k"):
        knots = interpolator.t[interpolator.k : interpolator.t.size - interpolator.k]
    else:
        names = (name for name in _NAMES_OF_KNOTS if hasattr(interpolator, name))
        knots = getattr(interpolator, next(names, "x"), ())
    return np.unique(np.maximum(knots, 0.0))


def _kinks(interpolator: Any, r: Floats, V: Floats) -> Floats:
    """The inner knots at which its value or its slope jumps."""
    widths = np.diff(r)
    nearest = np.minimum(widths[:-1], widths[1:])
    around = interpolator(r[1:-1] + 1e-5 * nearest * np.arange(-2, 3)[:, None])
    # A millionth of what a kink would give at this step, and room for rounding.
    scale = 1e-11 * (np.abs(V[2:] - V[1:-1]) + np.abs(V[1:-1] - V[:-2])) + 1e-14 * np.abs(V[1:-1])
    # The fourth difference sees a jump in slope, and none in curvature.
    found = r[1:-1][np.abs(np.diff(around, 4, axis=0)[0]) > scale + 1e-300]
    return found if found.size <= _MOST_KINKS else found[:0]


class _Interpolated(Tabulated):
    """The curve is the user's own, so it has an error only beyond its ends."""

    def __init__(self, interpolator: Any, knots: Floats) -> None:
        inside = copy.deepcopy(interpolator)  # the user may change theirs
        r = knots
        while r.size < LEAST_ROWS:
            r = np.union1d(r, (r[:-1] + r[1:]) / 2)
        V = as_column("the interpolator's values", inside(r))
        checked_rows(r, V, "The interpolator", "knot", np.arange(1, r.size + 1))
        between = inside(r[:-1] + SHARES[1:-1] * np.diff(r))
        if not np.isfinite(between).all():
            raise SettingsError(
                "The interpolator is not finite between its knots. Check the data that it was "
                "built from."
            )
        self._assemble(
            r,
            V,
            inside,
            _kinks(inside, r, V),
            InterpolationError(r, *np.zeros((3, r.size - 1))),
            reading=f"SciPy's {type(inside).__name__}: r in bohr and V in hartree.",
            remarks=(),
            stated=frozenset(),
            _digest=hashlib.sha256(r.tobytes() + V.tobytes() + between.tobytes()).digest(),
        )

    def __repr__(self) -> str:
        return f"<{type(self._inside).__name__}: r from {self.r[0]:g} to {self.r[-1]:g}>"


def _vanishes_far_away(interpolator: Any, end: float) -> bool:
    try:
        return not np.any(interpolator(np.array([10 * end])))
    except (TypeError, ValueError):
        return False


def _as_interpolated(function: Any) -> Any:
    """Any other function comes back as it is, and so does an interpolator that is 0 beyond its end.
    The rest would refuse to go on there, or run wild."""
    if not type(function).__module__.startswith("scipy.interpolate"):
        return function
    knots = _knots(function)
    if knots.size < 2 or _vanishes_far_away(function, knots[-1]):
        return function
    try:
        return _Interpolated(function, knots)
    except TypeError:  # one of two variables, which sampling refuses with the cause
        return function


def as_table(name: str, function: Any) -> Any:
    """What the setting `name` holds, if `function` is a table or an interpolator; else itself."""
    function = _as_interpolated(function)
    is_scalar_table = name == "scalar_potential" and isinstance(function, Tabulated)
    return as_scalar(function) if is_scalar_table else function
