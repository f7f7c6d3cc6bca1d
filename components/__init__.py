"""The dashboard and the command line. Installed as the package `dirac_clouds`."""
