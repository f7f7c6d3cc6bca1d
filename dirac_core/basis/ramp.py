"""Clouds blended into hat functions by a ramp (Belytschko, Organ and Krongauz, 1995)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .clouds import Clouds
from .hats import Hats
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class Ramped(Basis):
    """R·cloud + (1 − R)·hat. R is 0 in the end cells, and rises to 1 across the next."""

    clouds: Clouds  # on every node

    @property
    def gauss_points(self) -> int:
        return self.clouds.gauss_points

    def kinks(self) -> Floats:
        return self.clouds.kinks()

    def sample(self, cells: Ints, r: Floats) -> Samples:
        clouds, linear = self.clouds.sample(cells, r), Hats(self.nodes).sample(cells, r)
        heights = np.pad(np.ones(self.nodes.size - 4), 2)[[cells, cells + 1], None]
        ramp, ramp_slope = ((heights * part).sum(axis=0) for part in (linear.values, linear.slopes))
        hats, hat_slopes = np.zeros((2, *clouds.values.shape))
        slots = cells - clouds.first + np.arange(2)[:, None], np.arange(cells.size)
        hats[slots], hat_slopes[slots] = linear.values, linear.slopes
        slopes = ramp * clouds.slopes + (1 - ramp) * hat_slopes
        slopes += ramp_slope * (clouds.values - hats)
        return Samples(clouds.first, ramp * clouds.values + (1 - ramp) * hats, slopes)
