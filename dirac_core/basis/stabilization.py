"""Rules for the stability parameter τ: one value for each interior node's test functions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

SCALED_TAU_FACTOR = 0.25


@dataclass(frozen=True)
class Rows:
    """What a rule may use, for each interior node j."""

    h_before: Floats  # h_j
    h_after: Floats  # h_{j+1}
    mass_moment: Floats  # Σ_i (M_000)_ji·(x_i − x_j)
    convection_moment: Floats  # Σ_i (M_100)_ji·(x_i − x_j)
    coupling: float  # Zα
    r: Floats  # x_j


@dataclass(frozen=True)
class Stabilization:
    label: str
    tau: Callable[[Rows], Floats]


def _theorem_1(rows: Rows) -> Floats:
    return np.abs(rows.mass_moment / rows.convection_moment)


def _lemma_2(rows: Rows) -> Floats:
    return 3 / 17 * rows.h_after * (rows.h_after - rows.h_before) / (rows.h_after + rows.h_before)


def _scaled(rows: Rows) -> Floats:
    """Ours. τ lifts a zigzag by about 12·c·τ/h², which need only beat Z/r (docs/method.md)."""
    return SCALED_TAU_FACTOR * rows.coupling * rows.h_after**2 / rows.r


STABILIZATIONS = {
    "none": Stabilization("none (Galerkin)", lambda rows: np.zeros_like(rows.h_after)),
    "theorem": Stabilization("Theorem 1", _theorem_1),
    "fem": Stabilization("Lemma 2", _lemma_2),
    "scaled": Stabilization("scaled (ours)", _scaled),
}
