"""The cures: their scorecard, how often each fails, and the roads that the paper rejects."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from components.views.paper.roads import objections
from dirac_core import Method, Problem, SettingsError, solve
from dirac_core.studies.cures import (
    CURES,
    at_degree,
    cure_methods,
    degree,
    polarizability_on_nodes,
    score,
)
from dirac_core.studies.paper_checks.roads import gather
from dirac_core.studies.schemes import SCHEMES

from . import report

TRIALS = 400


def scorecard(problem: Problem, *, equal_degree: bool = True) -> None:
    for key, cure in cure_methods(Method(), 15, equal_degree=equal_degree).items():
        points = [score(problem, cure, 15).point for _ in range(3)]
        seconds, point = min(point.seconds or 0 for point in points), points[0]
        report(
            f"Z = {problem.Z}, κ = {problem.kappa}: {key}, degree {degree(cure)}",
            f"{point.worst_error:.1e}, {point.spurious} spurious, {1e3 * seconds:.0f} ms; "
            f"polarizability {polarizability_on_nodes(problem, cure, 15).relative_error:+.1e}",
        )


def harsh_settings() -> Iterator[tuple[Problem, Method]]:
    rng = np.random.default_rng(1)
    for _ in range(TRIALS):
        problem = Problem(
            Z=rng.choice([1, 30, 92, 118, 137]),
            kappa=rng.choice([-8, -2, -1, 1, 2, 8]),
            nucleus=rng.choice(["point", "uniform"]),
        )
        method = Method(
            n=rng.choice([30, 60, 120, 240]),
            order=rng.choice([1, 1, 2, 3]),
            eps=10.0 ** rng.integers(-12, 0),
            nodes=rng.choice(["exponential", "log-sqrt"]),
        )
        yield problem, method


def pollution() -> None:
    polluted, solved = Counter[str](), Counter[str]()
    for problem, method in harsh_settings():
        for key in CURES:
            cures = {key: SCHEMES[key].apply(method)}
            if cures[key].basis == "clouds":
                cures[f"{key}, at the splines' degree"] = at_degree(key, method, method.order + 2)
            for name, cure in cures.items():
                with suppress(SettingsError):
                    polluted[name] += bool(solve(problem, cure, levels=3).spurious.size)
                    solved[name] += 1
    for name, count in solved.items():
        report(f"Harsh settings with a spurious level: {name}", f"{polluted[name]} of {count}")


def main() -> None:
    scorecard(Problem(Z=118, kappa=2))
    scorecard(Problem(Z=118, kappa=2), equal_degree=False)
    scorecard(Problem(Z=137, kappa=-1))
    pollution()
    for entry in objections(gather()):
        report(f"{entry.road}: {entry.claim}", f"{entry.measured} This {entry.verdict}.")


if __name__ == "__main__":
    main()
