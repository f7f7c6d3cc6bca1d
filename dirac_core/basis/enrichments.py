"""Intrinsic enrichments: the function p in P = [1, p], taken at x_i − x."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

# The paper's functions, in bohr, suit its own ion; lengths are scaled from that one.
PAPER_Z = 118


@dataclass(frozen=True)
class Enrichment:
    label: str
    # (x, ℓ) -> p(x) − p(0) and p′(x). Taking p(0) out first keeps the digits when x is tiny.
    shape: Callable[[Floats, int], tuple[Floats, Floats]]
    at_origin: Callable[[int], float] = lambda ell: 0.0  # p(0)


def _slater_2s(x: Floats, ell: int) -> tuple[Floats, Floats]:
    decay = np.exp(-x / 2)
    return x * (1 - x / 2) * decay, (1 + x * (x / 4 - 1.5)) * decay


def _slater_1s(x: Floats, ell: int) -> tuple[Floats, Floats]:
    return np.expm1(-x), -np.exp(-x)


def _slater_2p(x: Floats, ell: int) -> tuple[Floats, Floats]:
    decay = np.exp(-x / 2)
    return x * decay, (1 - x / 2) * decay


def _hydrogenic(x: Floats, ell: int) -> tuple[Floats, Floats]:
    """Hydrogen's lowest radial function of this ℓ, x^ℓ·exp(−x/(ℓ + 1))."""
    if ell == 0:
        return _slater_1s(x, ell)
    decay = np.exp(-x / (ell + 1))
    return x**ell * decay, x ** (ell - 1) * (ell - x / (ell + 1)) * decay


def _gaussian(x: Floats, ell: int) -> tuple[Floats, Floats]:
    return np.expm1(-x * x), -2 * x * np.exp(-x * x)


ENRICHMENTS = {
    "2s": Enrichment("2s: x(1 − x/2)e^(−x/2)", _slater_2s),
    "1s": Enrichment("1s: e^(−x)", _slater_1s, at_origin=lambda ell: 1.0),
    "2p": Enrichment("2p: x·e^(−x/2)", _slater_2p),
    "polynomial": Enrichment("polynomial", lambda x, ell: (x, np.ones_like(x))),
    "hydrogenic": Enrichment("hydrogenic", _hydrogenic, at_origin=lambda ell: float(ell == 0)),
    "gaussian": Enrichment("Gaussian: e^(−x²)", _gaussian, at_origin=lambda ell: 1.0),
}
