"""Every bound s and p level of a neutron in a Woods-Saxon well, split by its scalar part."""

from dirac_core import Problem, true_levels
from dirac_core.units import NUCLEON_MASS

for kappa in (-1, 1, -2):
    problem = Problem(Z=0, kappa=kappa, mass=NUCLEON_MASS, model="woods-saxon")
    print(true_levels(problem, "all").to_text("MeV"))
