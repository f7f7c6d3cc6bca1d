"""Questions asked of the solver: its basis, its convergence, its stability, and the cures."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .basis import basis_window, node_distributions
    from .convergence import measure, trend
    from .cures import cure_methods, polarizability_on_nodes, score
    from .lessons.shells import overbinding
    from .own_potential import potential_curves
    from .stability.dial import dial_frame
    from .stability.dispersion import dispersion_relation, zigzag_levels
    from .stability.profiles import condition_numbers, grid_numbers, tau_profiles
    from .stability.spectrum import whole_spectrum

__all__ = [
    "basis_window",
    "condition_numbers",
    "cure_methods",
    "dial_frame",
    "dispersion_relation",
    "grid_numbers",
    "measure",
    "node_distributions",
    "overbinding",
    "polarizability_on_nodes",
    "potential_curves",
    "score",
    "tau_profiles",
    "trend",
    "whole_spectrum",
    "zigzag_levels",
]

__getattr__, __dir__ = on_first_use(
    __name__,
    ".basis",
    ".convergence",
    ".cures",
    ".lessons.shells",
    ".own_potential",
    ".stability.dial",
    ".stability.dispersion",
    ".stability.profiles",
    ".stability.spectrum",
)
