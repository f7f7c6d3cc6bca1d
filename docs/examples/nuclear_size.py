"""How far the size of its nucleus raises the ground state of hydrogen-like uranium."""

from dirac_core import Problem, solve
from dirac_core.units import EV_PER_HARTREE

point = Problem(Z=92, kappa=-1)
ground = solve(point, levels=1, tol=1e-10).energies[0]
for nucleus in ("uniform", "fermi", "gaussian"):
    result = solve(point.replace(nucleus=nucleus, rms_radius_fm=5.8571), levels=1, tol=1e-10)
    print(f"{nucleus:9} {(result.energies[0] - ground) * EV_PER_HARTREE:.3f} eV")
