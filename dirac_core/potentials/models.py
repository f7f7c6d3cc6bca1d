"""Named potentials. Each turns the potential of the nucleus into the whole V and S."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..arrays import Floats
from ..units import ENERGY_UNITS, FM_PER_BOHR


@dataclass(frozen=True)
class _Model:
    label: str
    potentials: Callable[..., tuple[Floats, Floats | float]]  # (r, nuclear V, *settings) -> V, S
    settings: tuple[str, ...] = ()  # the settings of Problem that it uses, in that order
    needs_charge: bool = True  # without Z it binds nothing


def _debye(r: Floats, nuclear: Floats, length: float) -> tuple[Floats, float]:
    return nuclear * np.exp(-r / length), 0.0


def _woods_saxon(
    r: Floats, nuclear: Floats, total: float, difference: float, radius: float, diffuseness: float
) -> tuple[Floats, Floats]:
    shape = expit((radius - r * FM_PER_BOHR) / diffuseness) / ENERGY_UNITS["MeV"]
    return nuclear + (total + difference) / 2 * shape, (total - difference) / 2 * shape


MODELS = {
    "none": _Model("none (the bare nucleus)", lambda r, nuclear: (nuclear, 0.0)),
    "debye": _Model("Debye screening", _debye, ("screening_length",)),
    "woods-saxon": _Model(
        "Woods-Saxon well",
        _woods_saxon,
        ("well_sum_mev", "well_difference_mev", "well_radius_fm", "well_diffuseness_fm"),
        needs_charge=False,
    ),
}
