"""What can be read off any potential: its size, and its strength at the origin."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError

Potentials = Callable[[Floats], tuple[Floats, Floats]]  # r -> (V + S, V − S)

_RADII = np.geomspace(1e-9, 1e7, 641)  # 40 to a decade, which gives a size within 3%
_INNERMOST = np.array([1e-22, 2e-22, 4e-22])  # far inside any nucleus; r and 2r extrapolate to 0
_STEEP = 1.1  # a charge that grows by this factor as r halves has no limit
_NO_CHARGE = 1e-9  # in protons: less counts as a finite potential


def ground_state_size(potentials: Potentials, mass: float) -> float:
    """The r at which 1/(2mr²) + V + S is least; for a Coulomb potential, 1/(Zm)."""
    felt = potentials(_RADII)[0]
    energy = 1 / (2 * mass * _RADII**2) + felt
    best = int(energy.argmin())
    if energy[best] >= felt[-1] or best == _RADII.size - 1:
        # It barely binds, if at all: take the place where it comes closest.
        inner = _RADII < 1e4
        pull = (_RADII**2 * (max(felt[-1], 0) - felt))[inner]
        return float(_RADII[pull.argmax()]) if pull.max() > 0 else 1 / mass
    return float(_RADII[best])


def origin_charges(potentials: Potentials) -> tuple[float, float] | None:
    """The limits of −r·(V + S) and −r·(V − S) at r = 0. None for a hard core: a V + S that rises
    faster than 1/r, and so keeps the particle out."""
    near, far, farther = (-_INNERMOST * np.array(potentials(_INNERMOST))).T
    is_steep = (np.abs(near) > _STEEP * np.abs(far)) & (np.abs(near) > 1e-6)
    # A nucleus under a huge constant can look steep too, but both pairs then give the same limit.
    is_steep &= ~np.isclose(2 * near - far, 2 * far - farther, rtol=1e-9, atol=0)
    if is_steep[0] and near[0] < 0:
        return None
    if is_steep.any():
        raise SettingsError(
            f"The potential's V {'+' if is_steep[0] else '−'} S grows faster than 1/r at the "
            "origin. Such a singularity can be solved only where V + S is repulsive, so that it "
            "keeps the particle away from the origin. Soften the singularity, as a nucleus of "
            "finite size does."
        )
    upper, lower = (float(charge) if abs(charge) > _NO_CHARGE else 0.0 for charge in 2 * near - far)
    return upper, lower
