"""A potential from a table of r and V."""

from __future__ import annotations  # so that help() shows short type names

import copy
import hashlib
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Ints, ReadOnlyArrays
from ...errors import SettingsError
from ...reading.potential_columns import Columns, layout
from ...reading.potential_meaning import Meaning, checked_options
from ...reading.text_cells import file_bytes
from ...reading.text_table import MOST_ROWS, read_text_table
from .extrapolation import PLATEAU, InnerEnd, Inside, OuterEnd, kinks
from .interpolation import Curve
from .interpolation_error import InterpolationError, radial_rounding, rounding_of

LEAST_ROWS = 4  # with fewer, no third difference can estimate the error
_FOR_ZERO = 1e-12  # of the next radius: it stands for r = 0 where V is singular there
# Within these limits, r·V and its square do not overflow.
_HUGE = 1e100
_LEAST_RADIUS, _MOST_RADIUS = 1e-60, 1e30


def as_column(name: str, values: ArrayLike) -> Floats:
    try:
        column = np.asarray(values).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        column = np.zeros(())
    if column.ndim != 1:
        raise SettingsError(f"Tabulated: {name} must be a flat list of real numbers.")
    return column


def checked_rows(r: Floats, V: Floats, source: str, noun: str, at: Ints) -> tuple[Floats, Floats]:
    """The columns with r ascending, or a SettingsError that names a row by its number in `at`."""
    if not LEAST_ROWS <= r.size <= MOST_ROWS:
        raise SettingsError(
            f"{source} holds {r.size} rows of r and V: give {LEAST_ROWS} to {MOST_ROWS:,}."
        )
    if np.count_nonzero(r[1:] < r[:-1]) > r.size / 2:
        r, V, at = r[::-1].copy(), V[::-1].copy(), at[::-1]
    if 0 < r[0] < _LEAST_RADIUS:
        r = np.r_[0, r[1:]]
    repeats = r[1:] == r[:-1]
    is_infinite = ~(np.maximum(np.abs(r), np.abs(V)) < _HUGE)
    is_extreme = (r > _MOST_RADIUS) | ((r > 0) & (r < _LEAST_RADIUS))
    falls = np.r_[False, r[1:] < r[:-1]]
    is_no_jump = np.r_[False, repeats & (np.r_[True, repeats[:-1]] | (r[1:] == r[-1]))]
    faults = {
        "r and V must be finite; leave out r = 0 if V is singular there": is_infinite,
        "r is negative; the columns must be r and then V, unless columns names others": r < 0,
        f"r must be 0, or from {_LEAST_RADIUS:g} to {_MOST_RADIUS:g}": is_extreme,
        "r is out of order; sort the rows by r, and leave out any that is not r and V": falls,
        "r repeats, which is allowed only to mark a jump: two rows, with other rows on both "
        "sides. If r was rounded, save it with more digits": is_no_jump,
    }
    for cause, is_bad in faults.items():
        if is_bad.any():
            raise SettingsError(f"{source}, {noun} {at[is_bad.argmax()]}: {cause}.")
    return r, V


def _converted(r: Floats, column: Floats, meaning: Meaning) -> tuple[Floats, Floats]:
    """r in bohr and V in hartree, row for row."""
    if r[0] == 0 and meaning.holds != "V":
        r, column = r.copy(), column.copy()
        r[0] = _FOR_ZERO * r[1]
        if column[0] == 0:  # then V is finite there, and the next rows tell its value
            near = np.unique(r[1:6], return_index=True)[1] + 1
            weights = [np.prod(r[near[near != k]] / (r[near[near != k]] - r[k])) for k in near]
            V = column[near] / r[near]
            spread = np.ptp(V)
            column[0] = r[0] * np.clip(weights @ V, V[0] - spread, V[0] + spread)
    return meaning.radii(r), meaning.potential(r, column)


class Tabulated(ReadOnlyArrays):
    """A potential given by rows of r and V, for `potential` or `scalar_potential` of a `Problem`.

    Between its rows r·V is a quintic spline, except where that would turn and the rows do not:
    there the curve goes monotonically from row to row. A radius given twice marks a jump.

    Inside the first row V keeps its value; but if the table starts as a Coulomb potential does,
    r·V goes on along its tangent. Beyond the last row r·V keeps its value, which is a Coulomb tail;
    but a V that is decaying continues to decay, and a positive V that still rises continues in a
    straight line. The rows determine V only up to an error, which comes from their spacing, their
    rounding and this extrapolation. It enters a result's `error_estimates` and `warnings`.

    Parameters
    ----------
    r : array_like, shape (rows,)
        4 to 100,000 radii, rising or falling, in `r_unit`.
    V : array_like, shape (rows,)
        The potential at each, or what `holds` says.
    holds : {"V", "rV", "charge"}, optional
        By default V itself. r·V is in `energy_unit` times `r_unit`. A charge counts protons, so
        that V = −charge/r in atomic units.
    r_unit : {"bohr", "Å", "fm"}, optional
        By default bohr.
    energy_unit : {"hartree", "Ry", "eV", "keV", "MeV"}, optional
        By default hartree.

    Attributes
    ----------
    r : ndarray, shape (rows,)
        The radii of the rows in bohr, rising.
    V : ndarray, shape (rows,)
        The potential at those radii, in hartree.
    reading : str
        A sentence that says how the rows were understood.
    remarks : tuple of str
        Signs in the file that its columns may mean something other than was assumed. Every result
        repeats them as warnings.

    Raises
    ------
    SettingsError
        If a row or an option cannot be used. The message names it.

    Examples
    --------
    >>> from dirac_core import Tabulated
    >>> table = Tabulated([1, 2, 3, 4], [2, 2, 2, 2], holds="charge")
    >>> table([0.5, 2.5, 10]).round(6).tolist()
    [-4.0, -0.8, -0.2]
    """

    r: Floats
    V: Floats
    reading: str
    remarks: tuple[str, ...]
    stated: frozenset[str]  # the options that were given, or that a header settled
    cache_key: bytes
    inner: InnerEnd
    outer: OuterEnd
    interpolation_error: InterpolationError
    _breakpoints: tuple[float, ...]
    _inside: Inside
    _digest: bytes  # of the curve alone

    def __init__(
        self,
        r: ArrayLike,
        V: ArrayLike,
        *,
        holds: str | None = None,
        r_unit: str | None = None,
        energy_unit: str | None = None,
    ) -> None:
        options = checked_options(holds=holds, r_unit=r_unit, energy_unit=energy_unit)
        r, V = as_column("r", r), as_column("V", V)
        if r.size != V.size:
            raise SettingsError(f"Tabulated: r has {r.size} values, and V has {V.size}.")
        self._fit(*checked_rows(r, V, "Tabulated", "row", np.arange(1, r.size + 1)), options)

    def _fit(
        self,
        radii: Floats,
        column: Floats,
        options: dict[str, str],
        source: str = "",
        remarks: tuple[str, ...] = (),
    ) -> None:
        meaning = Meaning(**options)
        r, V = _converted(radii, column, meaning)
        rounding = np.abs(_converted(radii, rounding_of(column), meaning)[1])
        if not rounding.any() and r[0] > 0:  # it may be a rounded r·V, divided by r since
            rounding = rounding_of(r * V) / r
        rounding += radial_rounding(radii, V)
        curve = Curve.through(r, V)
        self._assemble(
            r,
            V,
            curve,
            r[1:][np.diff(r) == 0],
            InterpolationError.of(curve, r, rounding),
            reading=f"{r.size} rows{source}: {meaning}.",
            remarks=remarks,
            stated=frozenset(options),
            _digest=hashlib.sha256(r.tobytes() + V.tobytes()).digest(),
        )

    def _assemble(
        self,
        r: Floats,
        V: Floats,
        inside: Inside,
        breaks: Floats,
        error: InterpolationError,
        **fields: Any,
    ) -> None:
        """Continue a curve past both ends, and freeze it."""
        inner = InnerEnd.of(inside, float(r[0]), np.r_[breaks, r[-1]][0])
        outer = OuterEnd.of(inside, r, V, np.r_[r[0], breaks][-1])
        breaks = np.union1d(breaks, kinks(inside, inner, outer, np.abs(r * V).max()))
        # Results hold warnings, so they are cached by all that those depend on.
        said = repr((fields["remarks"], sorted(fields["stated"]))).encode()
        key = hashlib.sha256(fields["_digest"] + error.rounding.tobytes() + said).digest()
        fields |= {"r": r, "V": V, "_breakpoints": tuple(breaks.tolist()), "cache_key": key}
        fields |= {"inner": inner, "outer": outer, "interpolation_error": error, "_inside": inside}
        self.__setstate__(fields)

    @classmethod
    def read(
        cls,
        path: str | PathLike[str],
        columns: Columns | None = None,
        holds: str | None = None,
        r_unit: str | None = None,
        energy_unit: str | None = None,
        *,
        scalar: bool | None = None,
    ) -> Tabulated:
        """Read a table from a text file. What is not given is taken from the file's header.

        Parameters
        ----------
        path : str or path
            A text file of up to 20 MB, with one row on each line.
        columns : pair of int or str, optional
            Those of r and of the potential, counted from 1 or named as in the header. Needed if
            there are more than two and the header does not single them out.
        holds, r_unit, energy_unit : str, optional
            As for `Tabulated`.
        scalar : bool, optional
            Whether to look in the header for the column of S, or for that of V. A file that holds
            both needs this or `columns`.

        Returns
        -------
        Tabulated
            Its `reading` says what was taken.

        Raises
        ------
        SettingsError
            If the file cannot be read, or its meaning is unclear. The message names the line, or
            the option that settles it.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> from dirac_core import Tabulated
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "well.dat")
        ...     _ = path.write_text("1 0.0 -8\\n2 0.5 -6\\n3 1.0 -2\\n4 1.5 0\\n")
        ...     table = Tabulated.read(path, columns=(2, 3), energy_unit="Ry")
        >>> table.V.tolist()
        [-4.0, -3.0, -1.0, 0.0]
        """
        return cls.from_bytes(
            file_bytes(path), str(path), columns, holds, r_unit, energy_unit, scalar=scalar
        )

    @classmethod
    def from_bytes(
        cls,
        data: bytes | str,
        name: str = "the table",
        columns: Columns | None = None,
        holds: str | None = None,
        r_unit: str | None = None,
        energy_unit: str | None = None,
        *,
        scalar: bool | None = None,
    ) -> Tabulated:
        """Read a table from the content of a file, such as an upload.

        Parameters
        ----------
        data : bytes or str
            What the file holds.
        name : str, optional
            What messages call it.
        columns, holds, r_unit, energy_unit, scalar : optional
            As for `read`.

        Returns
        -------
        Tabulated

        Raises
        ------
        SettingsError
            As `read` does.

        Examples
        --------
        >>> from dirac_core import Tabulated
        >>> Tabulated.from_bytes(b"r  r*V (Ry)\\n1 -2\\n2 -2\\n4 -2\\n8 -2\\n").V.tolist()
        [-1.0, -0.5, -0.25, -0.125]
        """
        given = checked_options(holds=holds, r_unit=r_unit, energy_unit=energy_unit)
        content = data.encode(errors="replace") if isinstance(data, str) else bytes(data)
        text = read_text_table(content, name)
        (first, second), options, remarks = layout(text, columns, given, scalar=scalar)
        rows = checked_rows(text.column(first), text.column(second), name, "line", text.lines)
        del text  # its lines take ten times the file's size, and the fit needs room too
        table = cls.__new__(cls)
        table._fit(*rows, options, f" of {name}, columns {first + 1} and {second + 1}", remarks)
        return table

    def __call__(self, r: ArrayLike) -> Floats:
        """The potential anywhere, by the rules above.

        Parameters
        ----------
        r : array_like
            Radii in bohr, of any shape.

        Returns
        -------
        ndarray
            V in hartree, of the same shape.

        Examples
        --------
        >>> from dirac_core import Tabulated
        >>> round(float(Tabulated([0, 1, 2, 3], [0, 1, 4, 9])(1.5)), 9)
        2.25
        """
        radii = np.maximum(np.asarray(r, dtype=float), 1e-200).ravel()
        V = np.empty(radii.size)
        below, above = radii < self.inner.radius, radii > self.outer.radius
        within = ~(below | above)
        for rule, where in ((self.inner, below), (self.outer, above), (self._inside, within)):
            if where.any():
                V[where] = rule(radii[where])
        return V.reshape(np.shape(r))[()]

    @property
    def breakpoints(self) -> tuple[float, ...]:
        """In bohr: its jumps, and each end at which the rule beyond leaves a kink."""
        return self._breakpoints

    def doubts(self) -> tuple[Floats, Floats]:
        """An estimate of the error between the rows, from their spacing and their digits.

        Returns
        -------
        r : ndarray, shape (intervals,)
            Halfway between the rows, in bohr.
        doubts : ndarray, shape (intervals,)
            How far V may be off there, times the interval's width, in hartree·bohr.

        Examples
        --------
        >>> from dirac_core import Tabulated
        >>> r, doubts = Tabulated([0, 1, 2, 3, 4, 5], [-1, -1, -1, 0, 0, 0]).doubts()
        >>> float(r[doubts.argmax()])
        2.5
        """
        rows = self.interpolation_error
        middles = (rows.edges[:-1] + rows.edges[1:]) / 2
        return middles, (rows.spacing + rows.digits) * np.diff(rows.edges)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Tabulated cannot be changed: make a new one.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tabulated) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        return f"<Tabulated: {self.r.size} rows, r from {self.r[0]:g} to {self.r[-1]:g}>"


def as_scalar(table: Tabulated) -> Tabulated:
    """The same; but an S that ends on a positive plateau is a wall, and keeps that height."""
    last = table(table.outer.radius * np.linspace(1 - table.outer.stretch, 1, 5))
    if table.outer.kind != "tail" or np.ptp(last) >= PLATEAU * last[-1] * table.outer.stretch:
        return table
    outer = replace(table.outer, kind="wall", spread=float(np.ptp(last)))
    wall = copy.copy(table)
    wall.__setstate__({"outer": outer, "cache_key": table.cache_key + b"wall"})
    return wall
