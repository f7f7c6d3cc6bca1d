"""Linear finite elements."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .interface import Basis, Samples


@dataclass(frozen=True, eq=False)
class Hats(Basis):
    def sample(self, cells: Ints, r: Floats) -> Samples:
        left, right = self.nodes[cells, None], self.nodes[cells + 1, None]
        rising = (r - left) / (right - left)
        slope = np.broadcast_to(1 / (right - left), r.shape)
        return Samples(cells, np.array([1 - rising, rising]), np.array([-slope, slope]))
