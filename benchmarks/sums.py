"""Sums over the spectrum: the time of a true polarizability, and what a spurious level costs."""

import time

import numpy as np

from dirac_core import Method, Problem, Tabulated, clear_cache
from dirac_core.arrays import Floats
from dirac_core.studies.lessons.shells import overbinding, seated, subshells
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
            found = dipole_sum(problem, None, 15)
            seconds.append(time.process_time() - start)
        figure = f"{1e3 * min(seconds):.0f} ms, estimate {found.error_estimate:.0e}"
        report(f"True polarizability: {name}", figure)


def filled_shells(name: str, problem: Problem, method: Method) -> None:
    methods = [method.replace(n=n) for n in (150, 600, 2400)]
    true = sum(level.energy for level in seated(subshells(problem, methods[0])[0], 10))
    excesses = (overbinding(problem, each)[9] for each in methods)
    figures = ", ".join(f"{true * (1 + excess):.1f} ({excess:+.1%})" for excess in excesses)
    report(f"Ten electrons at n = 150, 600, 2400: {name}", f"{figures}; true {true:.1f}")


def damage(name: str, problem: Problem, method: Method) -> None:
    for state in ("true", "own"):
        methods = (method.replace(n=300, eps=eps) for eps in (1e-8, 1e-7, 5e-7, 1e-6, 1e-5, 1e-4))
        sums = (dipole_sum(problem, each, 15, state == "own") for each in methods)
        errors = ", ".join(f"{found.relative_error:+.1e}" for found in sums)
        report(f"Polarizability at ε = 1e-8 to 1e-4: {name}, {state} state", errors)


def main() -> None:
    true_sums()
    tin, fermi = Problem(Z=50, kappa=-1), Problem(Z=50, kappa=-1, nucleus="fermi")
    for study in (filled_shells, damage):
        study("tin, Galerkin", tin, GALERKIN)
        study("tin, hp-CPG", tin, Method())
        study("tin, Fermi, Galerkin", fermi, GALERKIN)
    filled_shells("tin, Fermi, Galerkin, ν = 1.5", fermi, GALERKIN.replace(nu=1.5))
    filled_shells("tin, Fermi, hats", fermi, GALERKIN.replace(basis="fem"))
    damage("hydrogen, Galerkin", tin.replace(Z=1), GALERKIN)
    damage("tin's 2p3/2, Galerkin", tin.replace(kappa=-2), GALERKIN)


if __name__ == "__main__":
    main()
