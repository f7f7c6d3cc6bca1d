"""Rules for the stability parameter τ: one value for each interior node's test functions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

SCALED_TAU_FACTOR = 0.25  # a zigzag is then lifted by three times the well's depth


@dataclass(frozen=True)
class Rows:
    """What a rule may use, for each interior node j."""

    h_before: Floats  # h_j
    h_after: Floats  # h_{j+1}
    mass_moment: Floats  # Σ_i (M_000)_ji·(x_i − x_j)
    convection_moment: Floats  # Σ_i (M_100)_ji·(x_i − x_j)
    depth: Floats  # of the potential at x_j, over c: Zα/x_j for a point nucleus


@dataclass(frozen=True)
class Stabilization:
    label: str
    tau: Callable[[Rows], Floats] | None  # the full test function has none to choose
    plain_label: str = ""  # for a reader who does not have the paper open


def _theorem_1(rows: Rows) -> Floats:
    return np.abs(rows.mass_moment / rows.convection_moment)


def _lemma_2(rows: Rows) -> Floats:
    return 3 / 17 * rows.h_after * (rows.h_after - rows.h_before) / (rows.h_after + rows.h_before)


def _scaled(rows: Rows) -> Floats:
    """Ours. τ lifts a zigzag by about 12·c·τ/h², which need only beat the well's depth."""
    return SCALED_TAU_FACTOR * rows.depth * rows.h_after**2


STABILIZATIONS = {
    "none": Stabilization("none (Galerkin)", lambda rows: np.zeros_like(rows.h_after)),
    "theorem": Stabilization("Theorem 1", _theorem_1, "the paper's"),
    "fem": Stabilization("Lemma 2", _lemma_2, "for hats (Lemma 2)"),
    "scaled": Stabilization("scaled (ours)", _scaled),
    "full": Stabilization("full test function (ours)", None),
}
