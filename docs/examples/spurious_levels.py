"""The paper's Table 3: Galerkin has two spurious levels, and hp-CPG has none."""

from dirac_core import Method, Problem, solve

oganesson = Problem(Z=118, kappa=2)
for stabilization in ("none", "theorem"):
    result = solve(oganesson, Method(stabilization=stabilization, r_max=55))
    print(f"stabilization = {stabilization}")
    for energy, verdict, name in zip(result.energies, result.verdicts, result.names, strict=True):
        print(f"{energy:16.8f}  {name or verdict}")
