"""The cures: their scorecard, how often each fails, and the roads that the paper rejects."""

from collections import Counter

import numpy as np

from dirac_core import Method, Problem, SettingsError, solve
from dirac_core.studies.cures import CURES, cure_methods, score
from dirac_core.studies.objections import gather, objections
from dirac_core.studies.schemes import SCHEMES

from . import report

TRIALS = 400


def scorecard(problem: Problem, method: Method) -> None:
    for key, cure in cure_methods(method, 15).items():
        points = [score(problem, cure, 15).point for _ in range(5)]
        seconds, point = min(point.seconds or 0 for point in points), points[0]
        report(
            f"Z = {problem.Z}, κ = {problem.kappa}, order {method.order}: {key}",
            f"{point.worst_error:.1e}, {point.spurious} spurious, {1e3 * seconds:.0f} ms",
        )


def harsh_settings() -> None:
    rng = np.random.default_rng(1)
    polluted, solved = Counter[str](), Counter[str]()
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
        for key in CURES:
            try:
                result = solve(problem, SCHEMES[key].apply(method), levels=3)
            except SettingsError:
                continue
            solved[key] += 1
            polluted[key] += bool(result.spurious.size)
    for key in CURES:
        report(f"Harsh settings with a spurious level: {key}", f"{polluted[key]} of {solved[key]}")


def main() -> None:
    scorecard(Problem(Z=118, kappa=2), Method())
    scorecard(Problem(Z=118, kappa=2), Method(order=3))
    scorecard(Problem(Z=137, kappa=-1), Method())
    harsh_settings()
    for entry in objections(gather()):
        report(f"{entry.road}: {entry.claim}", f"{entry.measured} This {entry.verdict}.")


if __name__ == "__main__":
    main()
