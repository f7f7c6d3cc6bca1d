"""The audit of a finite-difference solver, before and after the Wilson term that cures it.

The solver is short enough to read and to copy: see dirac_core/auditing/finite_differences.py.
"""

import numpy as np

from dirac_core import Problem, audit
from dirac_core.auditing import central_differences

problem = Problem(Z=92, kappa=1)
radii = np.geomspace(1e-5, 2.5, 400)

for wilson in (0, 2):
    energies, r, F, G = central_differences(problem, wilson, r=radii)
    print(audit(problem, energies, r, F, G))
