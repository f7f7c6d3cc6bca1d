"""What every basis gives: values and derivatives at points."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, ReadOnlyArrays


@dataclass(frozen=True)
class Samples:
    """The few functions alive in each cell: entry [k, c, q] is function first[c] + k."""

    first: Ints  # (cells,)
    values: Floats  # (width, cells, points)
    slopes: Floats

    def spread(self, local: Floats, size: int) -> csr_array:
        """`values` or `slopes` as a sparse (cells·points, size) matrix."""
        width, cells, points = local.shape
        columns = np.repeat(self.first, points)[:, None] + np.arange(width)
        starts = np.arange(cells * points + 1) * width
        data = local.reshape(width, -1).T.ravel()
        return csr_array((data, columns.ravel(), starts), shape=(cells * points, size))


@dataclass(frozen=True, eq=False)
class Basis(ReadOnlyArrays, ABC):
    nodes: Floats

    @property
    def size(self) -> int:
        """The number of functions, those at the two ends included."""
        return self.nodes.size

    @property
    def owners(self) -> Ints:
        """The node that each function belongs to, in a basis built node by node."""
        return np.arange(self.size)

    @property
    def unity(self) -> Ints:
        """The functions that sum to 1."""
        return np.arange(self.size)

    @property
    def gauss_points(self) -> int:
        """Gauss points needed on each smooth piece."""
        return 4

    @abstractmethod
    def sample(self, cells: Ints, r: Floats) -> Samples:
        """The functions at r[c, q], which lies in cell cells[c]."""

    def kinks(self) -> Floats:
        """Radii, other than the nodes, at which some function is not smooth."""
        return np.zeros(0)

    def cell_of(self, r: Floats) -> Ints:
        return np.clip(np.searchsorted(self.nodes, r, side="right") - 1, 0, self.nodes.size - 2)

    def evaluate(self, r: Floats) -> tuple[csr_array, csr_array]:
        """Values and derivatives of all functions at radii in the box: (radii, size) each."""
        samples = self.sample(self.cell_of(r), r[:, None])
        return samples.spread(samples.values, self.size), samples.spread(samples.slopes, self.size)
