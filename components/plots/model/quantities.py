"""Numbers as they are written on the page, with their units, and sentences that hold them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from dirac_core import names
from dirac_core.units import FM_PER_BOHR, PER_HARTREE, checked_unit

_WRITTEN_OUT = 1e7  # smaller numbers are easier to read with no exponent


def signed(value: float, spec: str = ".6g") -> str:
    """With a true minus sign. A "g" format gives −131490 and 2.5e-7, not −1.3149e+05, 2.5e-07."""
    text = format(value, spec)
    if spec.endswith("g") and "e" in text:
        mantissa, _, exponent = text.partition("e")
        is_short = 1 <= abs(float(text)) < _WRITTEN_OUT
        sign = "+" if text.startswith("+") else ""
        text = format(float(text), f"{sign}.0f") if is_short else f"{mantissa}e{int(exponent)}"
    return text.replace("-", "−", 1) if value < 0 else text


def listed(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return names.listed(words, most=len(words)) if len(words) > 1 else "".join(words)


def tiny(value: float | None) -> str:
    """An error, as 2.9e-5."""
    if value is None:
        return ""
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}e{int(exponent)}" if value else "0"


def count_of(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'' if number <= 1 else 's'}"


@dataclass(frozen=True)
class Unit:
    """A unit, and how many of it make one atomic unit of its dimension."""

    dimension: Literal["energy", "length", "amplitude"]
    name: str
    factor: float = 1.0

    def in_units(self, units: str) -> "Unit":
        """The unit of this dimension that goes with a unit of energy."""
        system = _SYSTEMS[units if units in _SYSTEMS else checked_unit(units, _SYSTEMS)]
        return next(unit for unit in system if unit.dimension == self.dimension)

    def __str__(self) -> str:
        return self.name


HARTREE = Unit("energy", "hartree")
BOHR = Unit("length", "bohr")
PER_ROOT_BOHR = Unit("amplitude", "1/√bohr")  # of F and G, whose squares integrate to 1
_ATOMIC_SCALE = (BOHR, PER_ROOT_BOHR)
_NUCLEAR_SCALE = (Unit("length", "fm", FM_PER_BOHR), Unit("amplitude", "1/√fm", FM_PER_BOHR**-0.5))
_SYSTEMS = {
    name: (Unit("energy", name, factor), *(_NUCLEAR_SCALE if name == "MeV" else _ATOMIC_SCALE))
    for name, factor in PER_HARTREE.items()
}


@dataclass(frozen=True)
class Quantity:
    """One or more values in atomic units, and how they are to be written."""

    values: tuple[float, ...]
    unit: Unit
    spec: str = ".4g"
    bare: bool = False  # with no unit after it, since an axis or a heading gives that

    def in_units(self, units: str) -> "Quantity":
        return replace(self, unit=self.unit.in_units(units))

    def __str__(self) -> str:
        numbers = listed([signed(value * self.unit.factor, self.spec) for value in self.values])
        return numbers if self.bare else f"{numbers} {self.unit}"


class Sentence(str):
    """A string that keeps the quantities and units in it.

    `+` keeps them too. An f-string or `join` gives a plain string, which stays true but no longer
    follows a change of units.

    Parameters
    ----------
    *parts : str, Quantity or Unit
        Written one after the other.

    Examples
    --------
    >>> from dirac_clouds.plots.model.quantities import Sentence, energy, length
    >>> caption = Sentence("At ", length(1e-4), " it costs ", energy([-1829.6, -33.2]), ".")
    >>> print(caption.in_units("MeV"))
    At 5.292 fm it costs −0.04979 and −0.0009034 MeV.
    """

    parts: tuple[str | Quantity | Unit, ...]

    def __new__(cls, *parts: str | Quantity | Unit) -> Self:
        made = super().__new__(cls, "".join(map(str, parts)))
        made.parts = ()
        for part in parts:
            made.parts += part.parts if isinstance(part, Sentence) else (part,)
        return made

    def __add__(self, other: str) -> "Sentence":
        return Sentence(self, other) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Sentence":
        return Sentence(other, self) if isinstance(other, str) else NotImplemented

    def in_units(self, units: str) -> "Sentence":
        """The same sentence in another unit of energy, such as "eV"; lengths are in fm with MeV."""
        return Sentence(*(p if isinstance(p, str) else p.in_units(units) for p in self.parts))


def restated(text: str, units: str) -> str:
    """A sentence in these units. A plain string holds no quantity, and stays as it is."""
    return text.in_units(units) if isinstance(text, Sentence) else text


def quantity(values: ArrayLike, unit: Unit, spec: str = ".4g", *, bare: bool = False) -> Sentence:
    """Write values with their unit. `energy` and `length` are this for hartree and bohr.

    Parameters
    ----------
    values : float or array_like
        In atomic units. Several are listed, with the unit once at the end.
    unit : Unit
    spec : str
        A format such as ".4g". Count digits, not decimals, which suit one unit only.
    bare : bool
        Leave the unit's name out, for a tick or a cell of a table.

    Returns
    -------
    Sentence

    Examples
    --------
    >>> from dirac_clouds.plots.model.quantities import HARTREE, quantity
    >>> print(quantity(-0.5, HARTREE, ".3g").in_units("eV"))
    −13.6 eV
    """
    numbers = [float(values)] if isinstance(values, float) else np.ravel(values).tolist()
    return Sentence(Quantity(tuple(numbers), unit, spec, bare))


def energy(hartrees: ArrayLike, spec: str = ".4g", *, bare: bool = False) -> Sentence:
    """A `quantity` in hartree."""
    return quantity(hartrees, HARTREE, spec, bare=bare)


def length(bohrs: ArrayLike, spec: str = ".4g", *, bare: bool = False) -> Sentence:
    """A `quantity` in bohr."""
    return quantity(bohrs, BOHR, spec, bare=bare)


def with_unit(name: str, unit: Unit) -> Sentence:
    """A label such as "r (bohr)". An axis with this label is in that unit, and follows it."""
    return Sentence(name, " (", unit, ")")
