"""How a cloud is made, on nodes one unit apart and with a straight line as the local fit."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...basis.clouds import Clouds
from ...basis.least_squares import quartic_weight

REACH = 4  # nodes drawn to each side of the middle one, which stands at 0
_HALF = 30  # nodes to each side in all, so that the hat functions at the ends play no part
_POINTS = 97


@dataclass(frozen=True)
class LocalFit:
    """The weighted straight line through data that are 1 at the middle node and 0 elsewhere."""

    nodes: Floats
    weights: Floats  # of each node, at the point
    height: float  # of the line at the point: the middle node's cloud there
    slope: float


@dataclass(frozen=True)
class Bumps:
    """One function for each node, (nodes, points)."""

    nodes: Floats
    x: Floats
    values: Floats
    slopes: Floats

    @property
    def middle(self) -> int:
        return self.nodes.size // 2


def _clouds(nu: float, shift: float) -> Clouds:
    nodes = np.arange(-_HALF, _HALF + 1.0)
    nodes[_HALF] = shift
    return Clouds.on(nodes, nu)


def local_fit(nu: float, point: float) -> LocalFit:
    clouds = _clouds(nu, 0)
    offsets = clouds.nodes - point
    weights = quartic_weight(offsets / clouds.radii)[0]
    slope, height = np.polyfit(offsets, clouds.nodes == 0, 1, w=np.sqrt(weights))
    return LocalFit(clouds.nodes, weights, float(height), float(slope))


def weight_bumps(nu: float, shift: float = 0.0) -> Bumps:
    """The weights alone, with the middle node moved to `shift`."""
    clouds, x = _clouds(nu, shift), np.linspace(-REACH, REACH, _POINTS)
    radii = clouds.radii[:, None]
    values, slopes = quartic_weight((x - clouds.nodes[:, None]) / radii)
    return Bumps(clouds.nodes, x, values, slopes / radii)


def unfitted_bumps(nu: float, shift: float = 0.0) -> Bumps:
    """The weights at the one scale at which, on even nodes, their sum is 1 on average."""
    weights = weight_bumps(nu, shift)
    area = 0.8 * nu  # under the quartic weight of radius ν
    return Bumps(weights.nodes, weights.x, weights.values / area, weights.slopes / area)


def cloud_bumps(nu: float, shift: float = 0.0) -> Bumps:
    """The solver's clouds, with the middle node moved to `shift`."""
    clouds, x = _clouds(nu, shift), np.linspace(-REACH, REACH, _POINTS)
    return Bumps(clouds.nodes, x, *(matrix.toarray().T for matrix in clouds.evaluate(x)))
