"""The full test function: its proof in harsh settings, its error beside Galerkin's, its time."""

import itertools
import time
from collections import Counter
from collections.abc import Iterable

import numpy as np

from dirac_core import Method, Problem, SettingsError, clear_cache, solve
from tests.support.random_settings import random_setting

from . import report
from .cures import harsh_settings

FULL = Method(stabilization="full")
SMOOTH = [
    *(Problem(Z=Z, kappa=kappa) for Z in (1, 50, 118) for kappa in (-2, -1, 1, 2)),
    Problem(Z=92, kappa=1, nucleus="fermi"),
    Problem(Z=165, kappa=-1, nucleus="fermi"),  # its lowest level lies near −mc²
    Problem(Z=26, kappa=1, model="debye", screening_length=2),
    Problem(Z=0, kappa=1, model="woods-saxon", mass=1836),
    Problem(Z=0, kappa=1, formula="r**2/2"),
    Problem(Z=1, kappa=-1, scalar_formula="r"),
]


def proof(name: str, settings: Iterable[tuple[Problem, Method]]) -> None:
    counts = Counter[str]()
    for problem, method in settings:
        try:
            result = solve(problem, method, levels=3)
        except SettingsError as error:
            counts["refused for rounding" if "rounding" in str(error) else "with no clouds"] += 1
            continue
        counts["solved"] += 1
        counts["with a spurious level"] += bool(result.spurious.size)
        # A bound that fell below its true level would have been withheld.
        counts["without bounds"] += result.upper_bounds is None
    report(name, ", ".join(f"{count} {what}" for what, count in counts.items()))


def against_galerkin() -> None:
    """Galerkin's errors below 1e-11 are left out: there rounding and quadrature decide."""
    ratios = {}
    for problem, n, order in itertools.product(SMOOTH, (150, 300, 600), (1, 2, 3)):
        levels, method = 15 if problem.has_exact_levels else 3, FULL.replace(n=n, order=order)
        full, galerkin = (
            max(solve(problem, each, levels=levels).errors.values())
            for each in (method, method.replace(stabilization="none"))
        )
        if galerkin > 1e-11:
            ratios[f"{problem.as_code()}, n = {n}, order {order}"] = full / galerkin
    above = {name: ratio for name, ratio in ratios.items() if ratio > 2}
    figure = f"median {np.median([*ratios.values()]):.2f}; {len(above)} above 2"
    report(f"Worst error over Galerkin's, in {len(ratios)} smooth settings", figure)
    for name, ratio in above.items():
        report(f"  {name}", f"{ratio:.1f}")


def seconds(problem: Problem, *methods: Method) -> list[float]:
    """The least of several cold solves, in alternation."""
    times = []
    for method in methods * 9:
        clear_cache()
        start = time.process_time()
        solve(problem, method)
        times.append(time.process_time() - start)
    return np.reshape(times, (9, -1)).min(axis=0).tolist()


def speed() -> None:
    for Z, kappa in (118, 2), (118, -1), (1, -1):
        full, paper = seconds(Problem(Z=Z, kappa=kappa), FULL, Method())
        report(f"Z = {Z}, κ = {kappa}: time over that of the paper's τ", f"{full / paper:.2f}")
    few, many = seconds(Problem(Z=118, kappa=2), FULL.replace(n=2000), FULL.replace(n=16_000))
    report("Time for 8 times as many cells", f"{many / few:.1f} times")


def main() -> None:
    speed()
    against_galerkin()
    for order in range(1, 6):
        harsh = [(p, m.replace(stabilization="full", order=order)) for p, m in harsh_settings()]
        proof(f"Harsh settings, order {order}", harsh)
    proof("Random settings", (random_setting(np.random.default_rng(seed)) for seed in range(2100)))


if __name__ == "__main__":
    main()
