"""A radial dipole integral between states of different κ, bare and in a screened potential."""

import numpy as np

from dirac_core import Problem, radial_integral, true_levels


def screening(r: np.ndarray) -> np.ndarray:
    """A cloud of 20 electrons, about 0.2 bohr across."""
    return -20 * np.expm1(-r / 0.1) / r


for label, potential in (("bare", None), ("screened", screening)):
    s, p = (true_levels(Problem(Z=54, kappa=k, potential=potential), levels=1) for k in (-1, -2))
    print(f"{label:9} <1s|r|2p> = {radial_integral(s, '1s1/2', p, '2p3/2', power=1):.8f} bohr")
