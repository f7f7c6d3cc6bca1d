"""Sums over the spectrum: the time of a true polarizability, and what a spurious level costs."""

import time

import numpy as np

from dirac_core import Method, Problem, Tabulated, clear_cache, polarizability
from dirac_core.arrays import Floats
from dirac_core.sums.second_order import dipole_sum
from dirac_core.units import MUON_MASS

from . import report

GALERKIN = Method(stabilization="none")


def _screened(r: Floats) -> Floats:
    return -(1 + 9 * np.exp(-2 * r)) / r


def true_sums() -> None:
    rows = np.geomspace(1e-5, 60, 2000)
    problems = {
        "point nucleus, Z = 137": Problem(Z=137, kappa=-1),
        "Fermi nucleus, 2p1/2": Problem(Z=92, kappa=1, nucleus="fermi"),
        "muonic lead": Problem(Z=82, kappa=-1, nucleus="fermi", mass=MUON_MASS),
        "formula": Problem(Z=0, kappa=-1, formula="-5*exp(-(r/2)^2)"),
        "Python function": Problem(Z=0, kappa=-1, potential=_screened),
        "undeclared jump": Problem(Z=0, kappa=-1, potential=lambda r: np.where(r < 2, -1.0, 0)),
        "table of 2000 rows": Problem(Z=0, kappa=-1, potential=Tabulated(rows, _screened(rows))),
    }
    for name, problem in problems.items():
        seconds = []
        for _ in range(3):
            clear_cache()
            start = time.process_time()
            found = polarizability(problem)
            seconds.append(time.process_time() - start)
        figure = f"{1e3 * min(seconds):.0f} ms, estimate {found.error_estimate:.0e}"
        report(f"True polarizability: {name}", figure)


def damage(name: str, problem: Problem, method: Method) -> None:
    sums = [dipole_sum(problem, method.replace(n=n), 15) for n in (150, 300, 600)]
    errors = ", ".join(f"{found.relative_error:+.1e}" for found in sums)
    report(f"Polarizability at n = 150, 300, 600: {name}", errors)


def main() -> None:
    true_sums()
    for Z in (1, 20, 50, 92):
        damage(f"Z = {Z}, Galerkin", Problem(Z=Z, kappa=-1), GALERKIN)
        damage(f"Z = {Z}, hp-CPG", Problem(Z=Z, kappa=-1), Method())
    tin = Problem(Z=50, kappa=-1)
    damage("tin, Galerkin, Fermi", tin.replace(nucleus="fermi"), GALERKIN)
    damage("tin, Galerkin, ν = 3", tin, GALERKIN.replace(nu=3))
    damage("tin, Galerkin, ε = 1e-7", tin, GALERKIN.replace(eps=1e-7))
    damage("tin's 2p3/2, Galerkin", tin.replace(kappa=-2), GALERKIN)


if __name__ == "__main__":
    main()
