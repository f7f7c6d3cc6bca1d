"""Computed states at their nodes, scaled and signed alike, so that they can be compared by eye."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...arrays import Floats
from ...result import Result

_POINTS_IN_CELL = 5  # for drawing
_VISIBLE = 0.1  # of the peak: smaller wiggles do not count as lobes
_CLEAR = 1e-4  # of the peak: below it, the sign of F may be that of its error
_SAME_STATE = 0.5  # of orthogonal states, only one can have a squared overlap above this
_SAME_PLACE = 3.0  # the largest ratio of mean radii at which a level is still the same one


@dataclass(frozen=True)
class Outline:
    """F has a peak of 1 and a positive first lobe. G is on the same scale."""

    r: Floats
    F: Floats
    G: Floats

    @classmethod
    def of(cls, r: Floats, F: Floats, G: Floats) -> "Outline":
        peak = np.abs(F).max()
        scale = peak * np.sign(F[np.argmax(np.abs(F) > _VISIBLE * peak)])
        return cls(r, F / scale, G / scale)

    @property
    def envelope(self) -> "Outline":
        """With the sign flipped at every other node."""
        signs = (-1.0) ** np.arange(self.r.size)
        return Outline.of(self.r, signs * self.F, signs * self.G)

    @property
    def ratio(self) -> tuple[Floats, Floats]:
        """Radii and G/F there, wherever F stands clear of the noise."""
        clear = np.abs(self.F) > _CLEAR
        return self.r[clear], self.G[clear] / self.F[clear]

    @property
    def crossings(self) -> int:
        """How often F or G crosses zero."""
        return int(np.count_nonzero(np.diff(np.sign(self.ratio[1]))))


def outline(result: Result, i: int) -> Outline:
    """The computed state of `energies[i]`, at the interior nodes."""
    r = result.nodes[1:-1]
    return Outline.of(r, *result.wavefunction(i, r))


def true_outline(result: Result, index: int) -> Outline:
    """The true state of `reference[index]`, at the interior nodes."""
    r = result.nodes[1:-1]
    return Outline.of(r, *result.reference_wavefunction(index, r))


def cloud_shares(result: Result) -> tuple[Floats, Floats, Floats, Floats]:
    """Radii, each basis function, its share in F of the lowest level, and the true F, of peak 1."""
    nodes, expansion = result.nodes, result.expansion
    places = np.arange(_POINTS_IN_CELL * (nodes.size - 1) + 1) / _POINTS_IN_CELL
    r = np.interp(places, np.arange(nodes.size), nodes)
    numbers = result.coefficients[:, result.positions("genuine")[0]]
    shares = expansion.components(np.diag(numbers), r)[0].T
    shares, true = shares[shares.any(axis=1)], result.reference_wavefunction(0, r)[0]
    clouds = expansion.basis.evaluate(r)[0].toarray().T
    peak = true[np.abs(true).argmax()]
    return r, clouds, np.sign(shares.sum(axis=0) @ true) * shares / peak, true / peak


def follow(before: Result, after: Result) -> list[int]:
    """The place in `after` of each level of `before`, found with no true level.

    A state that is still there is known by its overlap. The rest go by their energies.
    """
    r = after.nodes
    root_width = np.sqrt(np.gradient(r))

    def states(result: Result) -> Floats:
        rows = np.array(
            [np.ravel(result.wavefunction(i, r) * root_width) for i in range(result.energies.size)]
        )
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    overlaps = (states(before) @ states(after).T) ** 2
    sizes = np.add.outer(np.abs(before.energies), np.abs(after.energies))
    distances = np.abs(np.subtract.outer(before.energies, after.energies)) / sizes
    cost = np.where(overlaps > _SAME_STATE, -before.energies.size * overlaps, distances)
    return [int(place) for place in linear_sum_assignment(cost)[1]]


def mean_radius(result: Result, i: int) -> float:
    """Where the state of `energies[i]` lives, in bohr."""
    r = result.nodes
    weights = np.square(result.wavefunction(i, r)).sum(axis=0) * np.gradient(r)
    return float(np.average(r, weights=weights))


def survivors(before: Result, after: Result) -> list[int | None]:
    """As `follow`, but None for a level that is gone: its best match lives somewhere else."""
    places = follow(before, after)
    ratios = (mean_radius(after, j) / mean_radius(before, i) for i, j in enumerate(places))
    return [
        place if 1 / _SAME_PLACE < ratio < _SAME_PLACE else None
        for place, ratio in zip(places, ratios, strict=True)
    ]
