"""Constants, names, nuclei and potentials."""
