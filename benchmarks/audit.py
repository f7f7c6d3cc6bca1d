"""An audit of 50 levels on 5000 radii, with nothing cached, and a refusal past the limit."""

import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from dirac_core import Problem, SettingsError, audit, clear_cache, true_levels
from dirac_core.arrays import Floats
from dirac_core.auditing.solver_output import MOST_RADII, MOST_VALUES

from . import report

LEVELS, RADII = 50, 5000
PROBLEMS = {
    "point nucleus": Problem(Z=92, kappa=-1),
    "Fermi nucleus": Problem(Z=92, kappa=1, nucleus="fermi"),
    "a function": Problem(Z=1, kappa=-1, potential=lambda r: -9 * np.exp(-2 * r) / r),
}


def seconds(work: Callable[[], object]) -> float:
    """Processor time: the least of three runs."""
    times = []
    for _ in range(3):
        clear_cache()
        start = time.process_time()
        with suppress(SettingsError):
            work()
        times.append(time.process_time() - start)
    return min(times)


def output(problem: Problem, radii: int) -> tuple[Floats, Floats, Floats, Floats]:
    true = true_levels(problem, LEVELS)
    r = np.geomspace(1e-5, 8000, radii) / problem.Z
    F, G = np.stack([true.wavefunction(i, r) for i in range(LEVELS)], axis=-1)
    return true.energies, r, F, G


def main() -> None:
    for name, problem in PROBLEMS.items():
        energies, r, F, G = output(problem, RADII)
        ways = {
            "": (energies, r, F, G),
            ", in Ry, G first, F/r": (2 * energies, r, G / r[:, None], F / r[:, None]),
        }
        for way, arrays in ways.items():
            work = partial(audit, problem, *arrays)
            report(f"Audit, {name}{way}", f"{seconds(work):.2f} s, {work().genuine.size} genuine")
        wrong = partial(audit, problem.replace(kappa=-problem.kappa), energies, r, F, G)
        report(f"Audit, {name}, under −κ", f"{seconds(wrong):.2f} s, {wrong().findings[0].kind}")

    problem = PROBLEMS["point nucleus"]
    energies, r, F, G = output(problem, MOST_RADII)
    copies = MOST_VALUES // F.size
    largest = partial(audit, problem, np.tile(energies, copies), r, *np.tile([F, G], copies))
    tracemalloc.start()
    largest()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    report("Audit at the limit of size", f"{seconds(largest):.1f} s, {peak / 1e6:.0f} MB")
    too_large = np.broadcast_to(1.0, (r.size, 20_000))
    refused = partial(audit, problem, too_large[0], r, too_large, too_large)
    report("Refusal past the limit", f"{1e3 * seconds(refused):.0f} ms")


if __name__ == "__main__":
    main()
