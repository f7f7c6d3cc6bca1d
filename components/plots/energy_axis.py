"""An energy axis on which every level can be told apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dirac_core.arrays import Floats

from .chart import Axis
from .model.quantities import HARTREE, Sentence, Unit, quantity, with_unit

_MOST_TICKS = 18
_STRIP = 0.25  # the height left for all that lies beyond the true levels
_EVEN = 1.6  # the widest step over the narrowest, on an axis that counts as evenly spaced
_TABLE_POINTS = 400


def _squeezed(beyond: Floats) -> Floats:
    stretched = np.arcsinh(np.maximum(beyond, 0))
    return _STRIP * stretched / (1 + stretched)


@dataclass(frozen=True)
class EnergyAxis:
    """An energy axis on which the true levels are evenly spaced, with the highest at 1.

    They are spaced by 1/√(−E) if they are like an ion's, and else from one to the next. Whatever
    lies beyond them is squeezed into a strip.

    Parameters
    ----------
    reference : ndarray, shape (levels,)
        The true energies in hartree, ascending.
    units : {"hartree", "Ry", "eV", "keV", "MeV"}
        Of the ticks and readings. Energies are always given in hartree.

    Examples
    --------
    >>> import numpy as np
    >>> from dirac_clouds.plots import EnergyAxis
    >>> bohr = -0.5 / np.arange(1, 5) ** 2
    >>> EnergyAxis(bohr).height(bohr).round(2).tolist()
    [0.25, 0.5, 0.75, 1.0]
    """

    reference: Floats
    units: str = "hartree"

    @cached_property
    def _is_like_an_ion(self) -> bool:
        if self.reference[-1] >= 0:
            return False
        steps = np.diff(1 / np.sqrt(-self.reference))
        return bool(steps.size < 2 or steps.max() < _EVEN * steps.min())

    def height(self, energies: ArrayLike) -> Floats:
        """Where energies in hartree lie on the axis, to lay your own data over a chart."""
        energies, true = np.asarray(energies, dtype=float), self.reference
        if self._is_like_an_ion:
            top = true[-1]
            return np.sqrt(top / np.minimum(energies, top)) + _squeezed(2 * (1 - energies / top))
        gaps = np.diff(true) if true.size > 1 else np.abs(true)
        # Just beyond either end the axis goes on at about the slope that it had.
        below, above = (true[0] - energies) / gaps[0], (energies - true[-1]) / gaps[-1]
        pace = 1 / (true.size * _STRIP)
        among = np.interp(energies, true, np.arange(1, true.size + 1) / true.size)
        return among + _squeezed(pace * above) - _squeezed(pace * below)

    @property
    def step(self) -> float:
        """About the height from one true level to the next."""
        heights = self.height(self.reference)
        return float(np.diff(heights).mean()) if heights.size > 1 else 0.2

    @property
    def stride(self) -> int:
        """Every how many levels there is room for a label."""
        return -(-self.reference.size // _MOST_TICKS)

    def is_shown(self, energy: float) -> bool:
        """Whether a true level of this energy is one of the reference's, not one above."""
        return bool(self.height(energy) < 1 + min(self.step, _STRIP / 2) / 2)

    @cached_property
    def _unit(self) -> Unit:
        return HARTREE.in_units(self.units)

    def text(self, energy: float, spec: str = ".9g", *, bare: bool = True) -> Sentence:
        """An energy given in hartree, written in this axis's unit; if not `bare`, with its name."""
        return quantity(energy, self._unit, spec, bare=bare)

    def _table(self, farthest: float) -> tuple[Floats, Floats]:
        """Heights and energies, close enough to read linearly between, and well past both ends."""
        true = self.reference
        ladder = np.geomspace(1e-3 * np.abs(true).min(), 4 * farthest, 2000)
        rough = np.unique(
            np.r_[true[0] - ladder, true, true[-1] + ladder, np.linspace(true[0], true[-1], 2000)]
        )
        # Even in height, and also in the logarithm of the distance where the strips squeeze it.
        heights = self.height(rough)
        even = np.interp(np.linspace(heights[0], heights[-1], _TABLE_POINTS), heights, rough)
        energies = np.unique(np.r_[even, true, true[0] - ladder[::16], true[-1] + ladder[::16]])
        return self.height(energies), energies * self._unit.factor

    def axis(self, shown: ArrayLike, names: Sequence[str] = ()) -> Axis:
        """Ticked at the true levels, and at the ends of `shown` where those lie beyond them."""
        everything = np.r_[np.ravel(shown), self.reference]
        ticked = list(self.reference[:: self.stride])
        for end in (everything.min(), everything.max()):
            if np.abs(self.height(ticked) - self.height(end)).min() > 0.8 * self.step * self.stride:
                ticked.append(end)
        low, high = self.height([everything.min(), everything.max()])
        # Around a single level, a close fit would blow its small errors up to the whole axis.
        margin = max(0.055 * (high - low), self.step - (high - low))
        ticks = {float(self.height(energy)): self.text(energy, ".5g") for energy in ticked}
        for height, name in zip(list(ticks), names[:: self.stride], strict=False):
            ticks[height] = f"{name}  " + ticks[height]
        # Rounded up, so that the table is not sent again whenever a spurious level moves.
        farthest = 4 ** np.ceil(np.log(np.abs(everything).max()) / np.log(4))
        return Axis(
            with_unit("Energy λ − mc²", self._unit),
            limits=(low - margin, high + margin),
            ticks=ticks,
            reads=self._table(farthest),
            position_of=lambda energies: self.height(energies / self._unit.factor),
        )
