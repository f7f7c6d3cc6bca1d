"""A fine scan of a user's potential, so that no narrow feature slips between other samples."""

from dataclasses import dataclass

import numpy as np

from ...arrays import ROUNDING, Floats, ReadOnlyArrays
from ...settings.problem import Problem, cached_for_any_kappa

SCAN_STEP = 2.5e-4  # in ln r: a narrower feature can slip between the samples
_KEPT_STEP = 0.01  # where the scan shows nothing, samples this far apart stand for the rest
_MOST_AT_ONCE = 12_000  # radii: larger arrays take fresh memory, and several times as long
_ORDER = 8  # of the differences: they are rounding alone unless a feature is narrower than that
_NOISE = 2**_ORDER * 16 * ROUNDING  # of such a difference, where each value is off by 16 roundings


@dataclass(frozen=True, eq=False)
class Scan(ReadOnlyArrays):
    r: Floats  # ascending
    values: Floats  # (2, radii): V + S and V − S


def log_range(problem: Problem) -> tuple[float, float]:
    """ln r from well inside the nucleus to past any level."""
    size = problem.bohr_radius
    inner = min(size, problem.rms_radius) if problem.is_finite else size
    return float(np.log(1e-14 * inner) - 14), float(np.log(1e9 * size))


def energy_scale(problem: Problem, r: Floats) -> Floats:
    """The nucleus's potential plus the kinetic energy of a state of size r. An error in the
    potential at r does no harm if it is as small as their rounding."""
    return (problem.nuclear_charge + np.minimum(1 / (problem.mass * r), problem.c)) / r


def _telling_samples(problem: Problem, low: float, high: float, step: float) -> Floats:
    """r, V + S and V − S: at every step of ln r near a narrow feature, and sparsely elsewhere."""
    r = np.exp(np.arange(low, high + _ORDER * step, step))
    blocks = np.array_split(r, 1 + r.size // _MOST_AT_ONCE)
    upper, lower = np.hstack([problem.potentials(block) for block in blocks])
    is_kept = np.zeros(r.size, bool)
    is_kept[:: round(_KEPT_STEP / step)] = True
    for values in (upper, lower) if problem.has_own_scalar else (upper,):
        bends = np.abs(np.diff(values, _ORDER))
        middle = slice(_ORDER // 2, -_ORDER // 2)
        scales = np.abs(values[middle]) + energy_scale(problem, r[middle])
        is_kept[middle] |= bends > _NOISE * scales
    return np.array([r[is_kept], upper[is_kept], lower[is_kept]])


@cached_for_any_kappa
def scan(problem: Problem) -> Scan:
    """Finest where levels usually live, and on both sides of each of the problem's cuts."""
    centre, end = np.log(problem.bohr_radius), log_range(problem)[1]
    beside_cuts = np.outer(problem.cuts, [1 - 1e-13, 1 + 1e-13]).ravel()
    samples = np.hstack(
        [
            _telling_samples(problem, centre - 16, centre - 6, 10 * SCAN_STEP),
            _telling_samples(problem, centre - 6.01, centre + 10, SCAN_STEP),
            _telling_samples(problem, centre + 9.99, end, 10 * SCAN_STEP),
            [beside_cuts, *problem.potentials(beside_cuts)],
        ]
    )
    samples = samples[:, samples[0].argsort()]
    return Scan(samples[0], samples[1:])
