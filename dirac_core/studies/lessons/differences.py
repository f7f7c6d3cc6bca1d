"""The sample solver by central differences: its audit, and what a wave costs in it."""

import numpy as np

from ...arrays import Floats
from ...auditing.auditor import audit
from ...auditing.finite_differences import central_differences
from ...auditing.report import Audit
from ...cache import cached
from ...forms.placement import local_depth
from ...settings import Problem
from ..stability.dispersion import Dispersion


@cached
def audited_differences(problem: Problem, wilson: float, points: int, levels: int) -> Audit:
    """The verdicts on its lowest `levels` eigenvalues, with Wilson's term of that strength."""
    return audit(problem, *central_differences(problem, wilson, points, levels))


def differences_dispersion(problem: Problem, wilson: float, r: Floats) -> Dispersion:
    """Free waves where the lowest level peaks: `galerkin` without Wilson's term, `stabilized` with.

    A central difference turns k into sin(kh)/h. The term adds wilson·depth·sin⁴(kh/2) to mc².
    """
    node = int(np.clip(np.searchsorted(r, problem.kappa**2 * problem.bohr_radius), 1, r.size - 2))
    h, depth = (r[node + 1] - r[node - 1]) / 2, local_depth(problem, r[[node]], r[-1])[0]
    phase, rest = np.pi * np.linspace(0, 1, 801), problem.rest_energy

    def kinetic(wavenumber: Floats, lift: Floats | float) -> Floats:
        return np.asarray(np.hypot(rest + lift, problem.c * wavenumber) - rest)

    return Dispersion(
        radius=float(r[node]),
        attraction=float(depth),
        phase=phase,
        exact=kinetic(phase / h, 0),
        galerkin=kinetic(np.sin(phase) / h, 0),
        stabilized=kinetic(np.sin(phase) / h, wilson * depth * np.sin(phase / 2) ** 4),
        zigzag_speed=1.0,
        blind_spots=1,
        cell_width=float(h),
    )
