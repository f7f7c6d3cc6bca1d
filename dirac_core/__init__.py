"""The radial Dirac eigenvalue problem by hp-clouds, with every level judged genuine or not."""

from .auditing.auditor import audit
from .auditing.report import Audit
from .cache import clear_cache
from .errors import AccuracyWarning, SettingsError
from .integrals import radial_integral
from .moved import keep_old_paths
from .potentials.tables import Tabulated
from .result import Result
from .settings import Method, Problem
from .solver import full_spectrum, solve, true_levels
from .sums import SpectralSum, polarizability, second_order_sum

__version__ = "1.2.0"

keep_old_paths(__name__, "dirac_core")

__all__ = [
    "AccuracyWarning",
    "Audit",
    "Method",
    "Problem",
    "Result",
    "SettingsError",
    "SpectralSum",
    "Tabulated",
    "audit",
    "clear_cache",
    "full_spectrum",
    "polarizability",
    "radial_integral",
    "second_order_sum",
    "solve",
    "true_levels",
]
