"""Node distributions. Each spaces n + 1 nodes evenly in some function of s = r + ε."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import wrightomega

from ..arrays import Floats, Ints

SQRT_WEIGHT = 1.5  # the two terms then space nodes alike at about two Bohr radii of the ion


def _share_out(n: int, lengths: Floats, least: int) -> Ints:
    """n cells among stretches of these lengths, in proportion, but `least` or more to each."""
    counts = np.maximum(np.floor((n - least * lengths.size) * lengths / lengths.sum()), least)
    for _ in range(n - int(counts.sum())):
        counts[np.argmax(lengths / counts)] += 1
    return counts.astype(np.intp)


@dataclass(frozen=True)
class NodeMap:
    """A stretched coordinate of s, measured in Bohr radii of the ion, and its inverse."""

    label: str
    forward: Callable[[Floats], Floats]
    inverse: Callable[[Floats], Floats]
    follows_potential: bool = False  # then forms/placement.py refines it where that asks for more

    def place(
        self,
        n: int,
        eps: float,
        r_min: float,
        r_max: float,
        length: float,
        walls: Sequence[float] = (),
        least: int = 1,
    ) -> Floats:
        """With a node on each of `walls`, and at least `least` cells from one to the next."""
        fixed = np.array([r_min, *walls, r_max])
        marks = self.forward((fixed + eps) / length)
        counts = _share_out(n, np.diff(marks), least)
        stretches = zip(pairwise(marks), counts, strict=True)
        even = [np.linspace(low, high, count + 1)[:-1] for (low, high), count in stretches]
        nodes = self.inverse(np.concatenate([*even, marks[-1:]])) * length - eps
        nodes[np.r_[0, counts.cumsum()]] = fixed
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
    "adaptive": NodeMap("adaptive (ours)", _log_sqrt, _log_sqrt_inverse, follows_potential=True),
}
