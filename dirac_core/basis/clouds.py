"""hp-clouds, and their coupling to hat functions by the reproducing conditions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..errors import SettingsError
from .covers import alive_in_cells, cover
from .enrichments import ENRICHMENTS
from .hats import Hats
from .interface import Basis, Samples
from .least_squares import quartic_weight, shape_functions

_WALL_POINTS = 6  # extra Gauss points on each piece, if the potential has a break
_MOST_LENGTHS = 40.0  # a cloud's radius, in the enrichment's own unit
_CHUNK_ENTRIES = 12_000  # work arrays of this size stay in the processor's cache
_UNITY_TOLERANCE = 1e-7  # clouds that miss a sum of 1 by more have a singular moment matrix


@dataclass(frozen=True, eq=False)
class Clouds(Basis):
    radii: Floats  # this and the next three are a Cover's
    is_hat: NDArray[np.bool_]
    is_widened: NDArray[np.bool_]
    rims: Floats
    first: Ints  # the first function alive in each cell
    width: int  # the most functions alive in any cell
    order: int  # 0 gives Shepard's functions
    enrichment: str
    length: float  # the unit of the enrichment's argument, in bohr
    ell: int
    walls: tuple[int, ...]

    @classmethod
    def on(
        cls,
        nodes: Floats,
        nu: float,
        order: int = 1,
        enrichment: str = "polynomial",
        length: float = 1.0,
        ell: int = 0,
        hats: int = 2,
        walls: Sequence[int] = (),
    ) -> "Clouds":
        """Clouds of radius ν·h, with hat functions on the first and last `hats` nodes.

        No cloud reaches across a node in `walls`. It carries a hat, so the basis can bend there.
        """
        reach = cover(nodes, nu, order, hats, walls)
        alive = alive_in_cells(nodes, reach.rims, nu)
        # Over cells far wider than its length an enrichment overflows or turns back on itself, and
        # M is singular. Only then is the length stretched.
        length = max(length, reach.radii.max() / _MOST_LENGTHS)
        built = cls(nodes, *reach, *alive, order, enrichment, length, ell, tuple(walls))
        while order and nu <= 2 and (crossings := built._crossings()).size:
            if built.length > np.diff(nodes).max():
                raise built._singular(crossings[0])
            built = replace(built, length=2 * built.length)
        return built

    def _crossings(self) -> Floats:
        """Where only two clouds overlap and p takes the same value at both.

        M is singular at just those points, which a quadrature rule would step over.
        """
        cells = np.flatnonzero(~self.is_hat[:-1] & ~self.is_hat[1:])
        r = np.linspace(self.nodes[cells], self.nodes[cells + 1], 24, axis=1)
        (weight, _), (t, _) = self.ingredients(cells, r)
        slot, row = cells - self.first[cells], np.arange(cells.size)
        rising = t[slot + 1, row] > t[slot, row]
        is_pair = np.count_nonzero(weight, axis=0) <= 2
        return r[:, 1:][np.diff(rising) & is_pair[:, 1:] & is_pair[:, :-1]]

    def _singular(self, r: float) -> SettingsError:
        return SettingsError(
            f"enrichment = {self.enrichment}, order = {self.order}: the moment matrix is singular "
            f"near r = {r:.3g}. Raise n or nu, lower r_max, or use enrichment = polynomial at a "
            "lower order."
        )

    @property
    def gauss_points(self) -> int:
        # Between even clouds the errors of quadrature cancel; beside a wall they do not.
        return max(5, self.order + 2) + _WALL_POINTS * bool(self.walls)

    def kinks(self) -> Floats:
        """The clouds' rims, where the weight's third derivative jumps."""
        return self.rims[:, ~self.is_hat].ravel()

    def sample(self, cells: Ints, r: Floats) -> Samples:
        values, slopes = np.zeros((2, self.width, *r.shape))
        step = max(_CHUNK_ENTRIES // (self.width * r.shape[1]), 1)
        with np.errstate(all="ignore"):  # a singular moment matrix is reported just below
            for start in range(0, cells.size, step):
                part = slice(start, start + step)
                values[:, part], slopes[:, part] = self._sample_chunk(cells[part], r[part])
            sound = np.abs(values.sum(axis=0) - 1) < _UNITY_TOLERANCE
            sound &= np.isfinite(slopes.sum(axis=0))
        if not sound.all():
            raise self._singular(r[~sound][0])
        return Samples(self.first[cells], values, slopes)

    def ingredients(
        self, cells: Ints, r: Floats
    ) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """The weights w_i and the enrichment p(x_i − x) − p(0), each with its derivative in x."""
        members = self.first[cells] + np.arange(self.width)[:, None]
        radii, offsets = self.radii[members, None], self.nodes[members, None] - r
        left, right = self.rims[:, members]
        is_absent = (left >= self.nodes[cells + 1]) | (right <= self.nodes[cells])
        is_absent |= self.is_hat[members]
        weight, weight_slope = quartic_weight(np.where(is_absent[..., None], 1.0, offsets / radii))
        # Out of a function's reach its enrichment is never used, and might overflow.
        x = np.clip(offsets, -radii, radii) / self.length
        t, t_slope = ENRICHMENTS[self.enrichment].shape(x, self.ell)
        return (weight, weight_slope / -radii), (t, t_slope / -self.length)

    def _sample_chunk(self, cells: Ints, r: Floats) -> tuple[Floats, Floats]:
        weight, (t, t_slope) = self.ingredients(cells, r)
        target, target_slope = np.zeros((2, self.order + 1, *r.shape))
        target[0] = 1
        coupled = np.flatnonzero(self.is_hat[cells] | self.is_hat[cells + 1])
        if not coupled.size:
            return shape_functions(weight, (t, t_slope), (target, target_slope))

        # The clouds reproduce what the hats leave over: b = P(0) − Σ hat_i·P(x_i − x).
        hats, hat_slopes = np.zeros((2, *t.shape))
        linear = Hats(self.nodes).sample(cells[coupled], r[coupled])
        for side in (0, 1):
            node = cells[coupled] + side
            slot, present = node - self.first[cells[coupled]], self.is_hat[node, None]
            hats[slot, coupled] = present * linear.values[side]
            hat_slopes[slot, coupled] = present * linear.slopes[side]
        g, dg, u, du = (array[:, coupled] for array in (hats, hat_slopes, t, t_slope))
        for k in range(self.order + 1):
            target[k, coupled] -= (g * u**k).sum(axis=0)
            target_slope[k, coupled] -= (dg * u**k + k * g * u ** max(k - 1, 0) * du).sum(axis=0)
        values, slopes = shape_functions(weight, (t, t_slope), (target, target_slope))
        only_hats = self.is_hat[cells] & self.is_hat[cells + 1]
        values[:, only_hats] = slopes[:, only_hats] = 0
        return values + hats, slopes + hat_slopes
