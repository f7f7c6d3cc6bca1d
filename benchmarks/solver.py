"""Time and memory of the solver. Every solve starts from an empty cache."""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import scipy.linalg

from dirac_core import Method, Problem, SettingsError, clear_cache, full_spectrum, solve
from dirac_core.forms.discretisation import weak_form
from dirac_core.truth.reference import true_states

from . import report

OG = Problem(Z=118, kappa=-2)


def seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        clear_cache()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_bytes(work: Callable[[], object]) -> int:
    clear_cache()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def refuse() -> None:
    for work in (
        lambda: Method(n=10**9),
        lambda: solve(OG, levels=10**6),
        lambda: full_spectrum(OG, Method(n=20_000)),
        lambda: solve(OG, Method(n=600, eps=1e-30, nu=10)),
    ):
        try:
            work()
        except SettingsError:
            continue
        raise AssertionError("settings past the limits were accepted")


def main() -> None:
    default, large = (partial(solve, OG, Method(n=n)) for n in (600, 6000))
    times = [seconds(default, 1) for _ in range(61)]
    usual = statistics.median(times)
    figure = f"{1e3 * usual:.0f} ms (best {1e3 * min(times):.0f})"
    report("Default solve with verdicts, n = 600", figure, "60 ms", usual <= 0.06)

    method = default().method
    a, b = weak_form(OG, method).pencil(method).dense()
    dense = seconds(lambda: scipy.linalg.eig(a, b), 1)
    figure = f"{dense / usual:.0f} times ({dense:.1f} s)"
    report("Faster than dense scipy.linalg.eig", figure, "100", dense >= 100 * usual)

    growth = statistics.median(seconds(large, 1) / seconds(default, 5) for _ in range(5))
    report("Time for ten times the nodes", f"{growth:.1f} times", "15", growth <= 15)
    growth = peak_bytes(large) / peak_bytes(default)
    report("Peak memory for ten times the nodes", f"{growth:.1f} times", "15", growth <= 15)

    precise = seconds(lambda: solve(OG, tol=1e-10), 21)
    report("15 levels to 1e-10", f"{1e3 * precise:.0f} ms", "250 ms", precise <= 0.25)
    whole = seconds(lambda: full_spectrum(OG, Method(n=1000)), 3)
    report("Full spectrum, n = 1000", f"{whole:.1f} s", "5 s", whole <= 5)
    shot = seconds(lambda: true_states(OG.replace(nucleus="fermi"), 15), 5)
    report("Reference for a Fermi nucleus, 15 levels", f"{1e3 * shot:.0f} ms")
    refusal = seconds(refuse, 3)
    report("Four refusals past the limits", f"{1e3 * refusal:.1f} ms", "1 s", refusal < 1)


if __name__ == "__main__":
    main()
