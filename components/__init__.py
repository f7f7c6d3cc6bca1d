"""The dashboard and the command line. Installed as the package `dirac_clouds`."""

from typing import TYPE_CHECKING

from dirac_core import __version__
from dirac_core.lazy import on_first_use
from dirac_core.moved import keep_old_paths

if TYPE_CHECKING:
    from .dashboard import Dashboard

__all__ = ["Dashboard", "__version__"]

keep_old_paths(__name__, "dirac_clouds")
# Panel takes a second to import, which the command line need not pay.
__getattr__, __dir__ = on_first_use(__name__, ".dashboard")
