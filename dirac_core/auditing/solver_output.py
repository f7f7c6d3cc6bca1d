"""Another solver's arrays, checked and put in order."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicSpline

from ..arrays import Complexes, Floats
from ..errors import SettingsError
from ..judging.overlaps import real_vectors
from ..settings.spec import shown

_MOST_LEVELS = 20_000
MOST_RADII = 50_000
MOST_VALUES = 10_000_000  # in F, and in G
_LEAST_RADII = 6  # with fewer, the functions are set aside and the levels only counted
_DIED_AWAY = 0.05  # of the largest F so far
_RUNAWAY = 10.0  # how many times steeper such a tail ends than it starts
_LARGEST = 1e50  # no unit gives such a number, and products of smaller ones cannot overflow
_ROUNDING = 1e-8  # an imaginary part below this share of the real one

_Numbers = NDArray[np.inexact]


@dataclass(frozen=True)
class SolverOutput:
    """Real functions on ascending radii above 0, still in the solver's conventions."""

    values: Complexes | None  # None if only functions were given
    r: Floats
    F: Floats | None  # (radii, levels)
    G: Floats | None
    kappas: Sequence[tuple[int, ...]]  # for each level, those that its label allows, if it has one
    notes: tuple[str, ...] = ()  # what was taken for granted
    has_factor_i: bool = False  # between the two components; it was taken out of G

    @property
    def count(self) -> int:
        return len(self.kappas)

    def small_sign(self, *, swapped: bool) -> int:
        """The factor i counts as the small component's, whichever that is."""
        return -1 if swapped and self.has_factor_i else 1


def check_size(radii: int, levels: int) -> None:
    for count, most, what in (
        (levels, _MOST_LEVELS, "levels"),
        (radii, MOST_RADII, "radii"),
        (radii * levels, MOST_VALUES, "values of F"),
    ):
        if count > most:
            raise SettingsError(
                f"{count:,} {what} are too many: the audit takes up to {most:,} {what}. Leave out "
                "the continua, or some of the radii."
            )


def _array(name: str, given: ArrayLike) -> _Numbers:
    """Not yet copied or converted, so that its size can be refused first."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise SettingsError(f"{name} has rows of unequal length. Give a regular array.") from None
    if array.dtype == object and array.size <= MOST_VALUES:
        with contextlib.suppress(TypeError, ValueError, OverflowError):
            array = array.astype(complex)
    if array.dtype.kind not in "iufc":
        raise SettingsError(f"{name} must be an array of numbers, not {shown(given)}.")
    return array


def _list(name: str, given: ArrayLike) -> _Numbers:
    array = _array(name, given)
    if not array.size or array.size != max(array.shape, default=1):
        raise SettingsError(f"{name} must be one list of numbers, but its shape is {array.shape}.")
    check_size(*((1, array.size) if name == "energies" else (array.size, 1)))
    with np.errstate(over="ignore"):  # of extended precision; it is refused next
        numbers = array.astype(complex).ravel()
    if (bad := np.flatnonzero(~np.isfinite(numbers))).size:
        raise SettingsError(f"{name}[{bad[0]}] is {numbers[bad[0]].real}. Leave that entry out.")
    if np.abs(numbers).max() > _LARGEST:
        raise SettingsError(f"{name} holds a number too large for any unit. Leave that entry out.")
    return numbers


def _radii(name: str, given: ArrayLike) -> Floats:
    radii = _list(name, given)
    if radii.imag.any() or radii.real.min() < 0:
        raise SettingsError(f"{name} must hold real radii of 0 or more, and not their logarithms.")
    return np.asarray(radii.real)


def _columns(name: str, given: ArrayLike, radii: int, levels: int | None) -> tuple[_Numbers, bool]:
    """With a column for each level, and whether it had to be transposed for that."""
    array = _array(name, given)
    columns = array[:, None] if array.ndim == 1 else array
    for candidate in (columns, columns.T) if columns.ndim == 2 else ():
        if len(candidate) == radii and levels in (None, candidate.shape[1]) and candidate.size:
            check_size(*candidate.shape)
            return candidate, candidate is not columns
    staggered = " If G has radii of its own, give them as r_G." if name == "G" else ""
    raise SettingsError(
        f"{name} has the shape {array.shape}, but needs a row for each radius and a column for "
        f"each energy: ({radii}, {levels or 'levels'}).{staggered}"
    )


def _on_ascending_radii(name: str, r: Floats, columns: _Numbers) -> tuple[Floats, _Numbers]:
    """Each radius once, and without r = 0, where F/r may be anything."""
    radii, rows = np.unique(r, return_index=True)
    if 2 * radii.size < r.size and radii.size >= _LEAST_RADII:
        raise SettingsError("r repeats itself. Give each radius once, and a column for each level.")
    with np.errstate(over="ignore"):
        kind = complex if np.iscomplexobj(columns) else float
        kept: _Numbers = columns[rows[radii > 0]].astype(kind, copy=False)
    radii = radii[radii > 0]
    if not np.isfinite(kept).all():
        row, level = np.argwhere(~np.isfinite(kept))[0]
        raise SettingsError(
            f"{name} of level {level + 1} is {kept[row, level]} at r = {radii[row]:g}. Leave out "
            "that level or that radius."
        )
    return radii, kept


def _cut_runaway_tails(r: Floats, parts: list[_Numbers]) -> bool:
    """Cut off, in place, each tail that dies away and then grows without bound.

    Integrating outward does that to a true state. A last lobe rises too, but ever less steeply.
    """
    ends, has_cut = np.abs(parts[0][-3:]), False
    for level in np.flatnonzero((ends[1] > ends[0]) & (ends[2] > ends[1])):
        size = np.abs(parts[0][:, level])
        start = np.flatnonzero(np.r_[True, np.diff(size) <= 0])[-1]
        slopes = np.diff(size[start + 1 :]) / np.diff(r[start + 1 :])
        if slopes.size < _LEAST_RADII or size[start] > _DIED_AWAY * size[: start + 1].max():
            continue
        if start > 0 and slopes[-1] > max(_RUNAWAY * slopes.min(), slopes[:-1].max()):
            for part in parts:
                part[start:, level] = 0
            has_cut = True
    return has_cut


def _made_real(values: Complexes | None, parts: list[_Numbers]) -> tuple[list[Floats], bool]:
    """Without each level's size and phase, and whether G had a factor i beside F."""
    sizes = np.max([np.abs(part).max(axis=0) for part in parts], axis=0)
    if not sizes.all():
        level = int(sizes.argmin()) + 1
        raise SettingsError(f"level {level} is 0 at every radius. Leave it out.")
    parts = [part / sizes for part in parts]
    if not any(np.iscomplexobj(part) for part in parts):
        return [part.real for part in parts], False
    first, last = ((part * part).sum(axis=0) for part in (parts[0], parts[-1]))
    has_factor = bool(np.sign((last * first.conj()).real).sum() < 0)
    if has_factor:
        parts[-1] = parts[-1] / 1j
    values = np.zeros(sizes.size, dtype=complex) if values is None else values
    stacked = real_vectors(values, np.vstack(parts).astype(complex, copy=False))
    return np.split(stacked, len(parts)), has_factor


def checked_output(
    energies: ArrayLike | None,
    r: ArrayLike | None,
    F: ArrayLike | None,
    G: ArrayLike | None,
    r_G: ArrayLike | None,
    kappas: Sequence[tuple[int, ...]] = (),
) -> SolverOutput:
    values = None
    if energies is not None:
        values = _list("energies", energies).astype(complex)
        values.imag[np.abs(values.imag) < _ROUNDING * np.abs(values.real)] = 0
    if F is None and G is None and values is not None:
        return SolverOutput(values, np.empty(0), None, None, kappas or [()] * values.size)
    if r is None or F is None or (values is None and G is None):
        raise SettingsError(
            "energies, r, F and G: give all four, or leave out G, or the energies, or all but the "
            "energies."
        )
    given_radii = _radii("r", r)
    large, is_transposed = _columns(
        "F", F, given_radii.size, None if values is None else values.size
    )
    kappas = kappas or [()] * large.shape[1]
    notes = ["F has a row for each level."] if is_transposed else []
    radii, large = _on_ascending_radii("F", given_radii, large)
    if radii.size < _LEAST_RADII:
        if values is None:
            raise SettingsError(f"r has too few radii to tell the energies: give {_LEAST_RADII}+.")
        return SolverOutput(values, radii, None, None, kappas)
    parts = [large]
    if G is not None:
        own = given_radii if r_G is None else _radii("r_G", r_G)
        own, small = _on_ascending_radii("G", own, _columns("G", G, own.size, large.shape[1])[0])
        if own.size < _LEAST_RADII:
            raise SettingsError(f"r_G must hold at least {_LEAST_RADII} radii above 0.")
        parts.append(small if r_G is None else CubicSpline(own, small)(radii))
    if _cut_runaway_tails(radii, parts):
        notes.append("A tail that grows again, as in shooting outward, is cut off.")
    real, has_factor = _made_real(values, parts)
    if has_factor:
        notes.append("The small component carries a factor i.")
    small_parts = None if G is None else real[1]
    return SolverOutput(values, radii, real[0], small_parts, kappas, tuple(notes), has_factor)
