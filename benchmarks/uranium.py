"""Uranium's 49 levels with n ≤ 7, and their F and G at 371 radii, from an empty cache.

python -m benchmarks.uranium [FEATOM]

FEATOM is featom's program test_coulomb_dirac, or a folder that holds a build of it; see
docs/true-levels.md. It is run before each of our runs. Without it, only our own times are given.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from dirac_core import Problem, Tabulated, clear_cache, true_levels
from dirac_core.arrays import Floats

from . import report

Z, HIGHEST_N = 92, 7
RADII = np.geomspace(1e-6, 50, 371)
ROWS = np.geomspace(1e-8, 50, 2000)
ROUNDS = 21
PROGRAMS = ("test_coulomb_dirac", "testCoulombDirac")  # as fpm and meson name it
# The number of levels of each κ: those with ℓ < n.
LEVELS = {k: HIGHEST_N - max(k, -k - 1) for k in range(-HIGHEST_N, HIGHEST_N) if k}


def screened(r: Floats) -> Floats:
    return -(1 + (Z - 1) * np.exp(-4 * r)) / r


def built_in() -> Problem:
    return Problem(Z=Z, kappa=-1)


def as_function() -> Problem:
    return Problem(Z=0, kappa=-1, potential=screened)


def as_table() -> Problem:
    return Problem(Z=0, kappa=-1, potential=Tabulated(ROWS, screened(ROWS)))


def own_seconds(make: Callable[[], Problem], radii: Floats | None) -> float:
    clear_cache()
    start = time.process_time()
    problem = make()
    for kappa, levels in LEVELS.items():
        result = true_levels(problem.replace(kappa=kappa), levels)
        if radii is not None:
            for index in range(levels):
                result.wavefunction(index, radii)
    return time.process_time() - start


def featom_program(path: Path) -> Path:
    builds = [path] if path.is_file() else [p for name in PROGRAMS for p in path.rglob(name)]
    if len(builds) != 1:
        sys.exit(f"{path} holds {len(builds)} builds of {PROGRAMS[0]}: give the path of one.")
    return builds[0].resolve()


def featom_seconds(program: Path) -> float:
    """The processor time of its whole run, in which it checks its own energies."""
    with tempfile.TemporaryDirectory() as folder:  # it writes its functions to a file
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([program], cwd=folder, stdout=subprocess.DEVNULL, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def timing(make: Callable[[], Problem], radii: Floats | None, program: Path | None) -> str:
    rounds = [
        (featom_seconds(program) if program else np.nan, own_seconds(make, radii))
        for _ in range(ROUNDS)
    ]
    of_featom, own = 1e3 * np.median(rounds, axis=0)
    if program is None:
        return f"{own:.0f} ms"
    low, ratio, high = statistics.quantiles(ours / theirs for theirs, ours in rounds)
    share = f"{ratio:.2f} of featom's {of_featom:.0f} ms"
    return f"{own:.0f} ms, {share} (quartiles {low:.2f} and {high:.2f})"


def accuracy(problem: Problem, other: Problem) -> str:
    """The worst distance from the reference states of `other`: of an energy, and of F or G
    relative to their size nearby. And the worst misfit, which needs no reference."""
    of_energies, of_functions, misfits = [], [], []
    for kappa, levels in LEVELS.items():
        result = true_levels(problem.replace(kappa=kappa), levels)
        misfits.append(result.misfits.max())
        states = true_levels(other.replace(kappa=kappa), levels).truth[:levels]
        for index, state in enumerate(states):
            of_energies.append(abs(result.energies[index] / state.energy - 1))
            r = RADII[state.edges[-1] > 1.05 * RADII]
            size = np.abs([state.wavefunction(r * shift) for shift in (0.95, 1, 1.05)]).max(axis=0)
            error = np.abs(np.subtract(result.wavefunction(index, r), state.wavefunction(r)))
            of_functions.append((error / np.maximum(size, 1e-280)).max())
    distances = f"{max(of_energies):.0e} in E, {max(of_functions):.0e} in F and G"
    return f"{distances}; misfit {max(misfits):.0e}"


def main(featom: str | None = None) -> None:
    program = featom_program(Path(featom)) if featom else None
    report("Uranium, built in, energies alone", timing(built_in, None, program))
    report("Uranium, built in", timing(built_in, RADII, program))
    report("Uranium, screened, as a Python function", timing(as_function, RADII, program))
    report("Uranium, screened, as a table of 2000 rows", timing(as_table, RADII, program))
    report("Uranium, built in against the closed forms", accuracy(built_in(), built_in()))
    report("Uranium, the function against its table", accuracy(as_function(), as_table()))


if __name__ == "__main__":
    main(*sys.argv[1:2])
