"""What is summed: a radial operator, and the symmetries that it leads to."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..integrals import OPERATORS, Pair, radial_factor

Factor = float | Callable[[Floats], Floats]  # a power of r, or a function of it
Channels = tuple[tuple[int, float], ...]  # each κ′ of the intermediate levels, with its weight


@dataclass(frozen=True)
class Perturbation:
    """The operator O whose matrix elements are `radial_integral(n, 0, power, operator)`."""

    power: Factor
    operator: str

    def on(self, state: Pair, r: Floats, *, is_adjoint: bool = False) -> Pair:
        """O·ψ, or else O†·ψ, at the radii r, given ψ there."""
        alive = np.hypot(*state) > 1e-140  # beyond, a factor that grows could overflow
        factor, one, zero = np.zeros(r.shape), np.ones(r.shape), np.zeros(r.shape)
        factor[alive] = radial_factor(self.power)(r[alive])
        product = OPERATORS[self.operator]
        F, G = (
            factor * (product(state, unit) if is_adjoint else product(unit, state))
            for unit in ((one, zero), (zero, one))
        )
        return F, G


DIPOLE = Perturbation(1, "FF+GG")


def dipole_channels(kappa: int) -> Channels:
    """The weights 2·|⟨κ′‖C¹‖κ⟩|²/(3·(2j + 1)) of j′ = j, j + 1 and j − 1. They add up to 2/3."""
    k, sign = abs(kappa), int(np.sign(kappa))
    channels = (
        (-kappa, 2 / (3 * (4 * k**2 - 1))),
        (kappa + sign, 2 * (k + 1) / (3 * (2 * k + 1))),
        (kappa - sign, 2 * (k - 1) / (3 * (2 * k - 1))),
    )
    return tuple(channel for channel in channels if channel[0])
