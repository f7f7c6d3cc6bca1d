"""The dashboard and the command line. Installed as the package `dirac_clouds`."""

from typing import TYPE_CHECKING, Any

from dirac_core import __version__
from dirac_core.moved import keep_old_paths

if TYPE_CHECKING:
    from .dashboard import Dashboard

__all__ = ["Dashboard", "__version__"]

keep_old_paths(__name__, "dirac_clouds")


def __getattr__(name: str) -> Any:
    """Panel takes a second to import, which the command line need not pay."""
    if name != "Dashboard":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .dashboard import Dashboard

    return Dashboard
