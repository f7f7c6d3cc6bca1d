"""A problem in a few words, to open a headline with."""

import math

from dirac_core import Problem
from dirac_core.names import ion_name
from dirac_core.potentials.models import MODELS
from dirac_core.potentials.nuclei import NUCLEI
from dirac_core.units import MUON_MASS, NUCLEON_MASS

from ...plots.model.quantities import signed

_SAME_MASS = 2e-3  # a typed 206.8 is the muon's, and the proton is a nucleon too


def subject(problem: Problem) -> str:
    """Such as "Muon in Pb (Z = 82), κ = −1", with whatever a folded control has changed."""
    is_muon = math.isclose(problem.mass, MUON_MASS, rel_tol=_SAME_MASS)
    is_nucleon = math.isclose(problem.mass, NUCLEON_MASS, rel_tol=_SAME_MASS)
    about = [ion_name(problem.Z)] if problem.nuclear_charge else []
    if problem.model != "none":
        about.append(MODELS[problem.model].label)
    if problem.functions:
        about.append("plus your potential" if about else "your potential")
    if problem.nucleus == "none" and any(each.uses_charge for each in problem.formulas.values()):
        about.append(f"Z = {problem.Z}")
    about.append(f"κ = {signed(problem.kappa, '+d')}")
    if problem.is_finite:
        about.append(f"{NUCLEI[problem.nucleus].label} nucleus")
    if is_muon or is_nucleon:
        about[0] = f"{'muon' if is_muon else 'nucleon'} in {about[0]}"
    elif problem.mass != 1:
        about.append(f"mass {signed(problem.mass, '.4g')}")
    return about[0][0].upper() + ", ".join(about)[1:]
