"""The dashboard and the command line. Installed as the package `dirac_clouds`."""

from dirac_core.moved import keep_old_paths

keep_old_paths(__name__, "dirac_clouds")
