"""Node distributions. Each spaces n + 1 nodes evenly in some function of s = r + ε."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega

from ..arrays import Floats

SQRT_WEIGHT = 1.5


@dataclass(frozen=True)
class NodeMap:
    """A stretched coordinate of s, measured in Bohr radii of the ion, and its inverse."""

    label: str
    forward: Callable[[Floats], Floats]
    inverse: Callable[[Floats], Floats]

    def place(self, n: int, eps: float, r_min: float, r_max: float, length: float) -> Floats:
        low, high = self.forward((np.array([r_min, r_max]) + eps) / length)
        nodes = self.inverse(np.linspace(low, high, n + 1)) * length - eps
        nodes[0], nodes[-1] = r_min, r_max
        return nodes


def _log_sqrt(s: Floats) -> Floats:
    return np.log(s) + SQRT_WEIGHT * np.sqrt(s)


def _log_sqrt_inverse(u: Floats) -> Floats:
    half = SQRT_WEIGHT / 2
    return np.asarray((wrightomega(u / 2 + np.log(half)) / half) ** 2, dtype=float)


NODE_MAPS = {
    "exponential": NodeMap("exponential (the paper's)", np.log, np.exp),
    # The phase of a high Coulomb level grows as √r, so these keep the nodes per wavelength even.
    "log-sqrt": NodeMap("log-sqrt (ours)", _log_sqrt, _log_sqrt_inverse),
}
