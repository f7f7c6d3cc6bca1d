"""An energy axis on which every level can be told apart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dirac_core.arrays import Floats
from dirac_core.physics.constants import ENERGY_UNITS

from .chart import Axis
from .text import signed

_MOST_TICKS = 18


@dataclass(frozen=True)
class EnergyAxis:
    """Height goes as 1/√(−E), which spaces Coulomb levels evenly. Above the highest true level it
    is squeezed into a strip, so that levels pushed past zero still fit."""

    reference: Floats
    units: str = "hartree"

    def height(self, energies: ArrayLike) -> Floats:
        energies, top = np.asarray(energies, dtype=float), self.reference[-1]
        beyond = np.arcsinh(2 * np.maximum(energies - top, 0) / -top)
        return np.asarray(np.sqrt(top / np.minimum(energies, top)) + 0.25 * beyond / (1 + beyond))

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
        return bool(self.height(energy) < 1 + self.step / 2)

    def text(self, energy: float, spec: str = ".9g") -> str:
        return signed(energy * ENERGY_UNITS[self.units], spec)

    def axis(self, shown: ArrayLike, names: Sequence[str] = ()) -> Axis:
        """Ticked at the true levels, and at the ends of `shown` where those lie beyond them."""
        everything = np.r_[np.ravel(shown), self.reference]
        ticked = list(self.reference[:: self.stride])
        for end in (everything.min(), everything.max()):
            if np.abs(self.height(ticked) - self.height(end)).min() > 0.8 * self.step * self.stride:
                ticked.append(end)
        low, high = self.height([everything.min(), everything.max()])
        margin = 0.055 * (high - low) or self.step
        ticks = {float(self.height(energy)): self.text(energy, ".5g") for energy in ticked}
        for height, name in zip(list(ticks), names[:: self.stride], strict=False):
            ticks[height] = f"{name}  {ticks[height]}"
        label = f"Energy λ − mc² ({self.units})"
        return Axis(label, limits=(low - margin, high + margin), ticks=ticks)
