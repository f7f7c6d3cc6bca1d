"""What is integrated or summed: a radial operator, and the symmetries that it leads to."""

import numbers
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import SettingsError
from ..potentials.continuation import Continued, continued
from ..settings.spec import shown

Factor = float | Callable[[Floats], Floats]  # a power of r, or a function of it
Channels = tuple[tuple[int, float], ...]  # each κ′ of the intermediate levels, with its weight
Pair = tuple[Floats, Floats]  # F and G

# The first letter of a product belongs to `a`, and the second to `b`.
OPERATORS: dict[str, Callable[[Pair, Pair], Floats]] = {
    "FF+GG": lambda a, b: a[0] * b[0] + a[1] * b[1],
    "FF-GG": lambda a, b: a[0] * b[0] - a[1] * b[1],
    "FG+GF": lambda a, b: a[0] * b[1] + a[1] * b[0],
    "FG-GF": lambda a, b: a[0] * b[1] - a[1] * b[0],
    "FF": lambda a, b: a[0] * b[0],
    "GG": lambda a, b: a[1] * b[1],
    "FG": lambda a, b: a[0] * b[1],
    "GF": lambda a, b: a[1] * b[0],
}
POWERS = (-3, 20)  # from the hyperfine r⁻³ to the highest moment that is tested
TRUE_ACCURACY, METHOD_ACCURACY = 1e-8, 1e-4  # what the docstrings promise, or else warn of
CANCELLED = 1e-10  # below this share of its terms an integral or a sum is 0, as by orthogonality


def check_operator(operator: object) -> None:
    if not isinstance(operator, str) or operator not in OPERATORS:
        raise SettingsError(f"operator = {shown(operator)}: give one of {', '.join(OPERATORS)}.")


def radial_factor(power: float | Callable[[Floats], Floats]) -> Callable[[Floats], Floats]:
    if callable(power):
        # It may be 0/0 at the origin, as a potential may. Nothing here could weigh a wider gap.
        term = continued("power", power)
        is_harmless = all(gap.edge < 1e-12 and not gap.is_huge for gap in term.unusable)
        return term if is_harmless else Continued("power", power)
    if not isinstance(power, numbers.Real) or not POWERS[0] <= power <= POWERS[1]:
        raise SettingsError(
            f"power = {shown(power)} cannot be used: give a number from {POWERS[0]} to "
            f"{POWERS[1]}, or a function of r."
        )
    return lambda r: r**power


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
