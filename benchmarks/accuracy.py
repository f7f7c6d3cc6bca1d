"""Accuracy over more settings than the tests have time for."""

import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from dirac_core import Method, Problem, solve, true_levels
from dirac_core.studies.convergence import measure, measure_timed

from . import report

KAPPAS = [kappa for kappa in range(-5, 6) if kappa]
SCHEMES = {
    "Galerkin": Method(stabilization="none"),
    "hp-CPG, Theorem 1": Method(),
    "hp-CPG, scaled": Method(stabilization="scaled"),
    "hp-CPG, full": Method(stabilization="full"),
    "hp-CPG, full, order 4, log-sqrt": Method(stabilization="full", order=4, nodes="log-sqrt"),
    "DKB, cubic": Method(basis="dkb"),
    "DKB, degree 6, log-sqrt": Method(basis="dkb", order=4, nodes="log-sqrt"),
}


def to_ten_digits(ion: tuple[int, int]) -> tuple[float, bool]:
    """The worst error, and whether all else is well."""
    result = solve(Problem(Z=ion[0], kappa=ion[1]), tol=1e-10)
    is_clean = result.verdicts == ("genuine",) * 15 and not result.warnings
    return max(result.errors.values()), is_clean


def scaled_rule(case: tuple[int, int, int, float]) -> int:
    Z, kappa, n, nu = case
    return measure(
        Problem(Z=Z, kappa=kappa), Method(n=n, nu=nu, stabilization="scaled"), 15
    ).spurious


def minmax() -> None:
    for charges in (range(1, 119), range(119, 138)):
        worst = np.zeros(3)
        for Z, kappa in itertools.product(charges, (*KAPPAS, -100, -20, 20, 100)):
            result = true_levels(Problem(Z=Z, kappa=kappa))
            errors, estimates = np.array(list(result.errors.values())), result.error_estimates
            assert estimates is not None
            worst = np.maximum(worst, np.max([errors, estimates, errors / estimates], axis=1))
        figure = "error {:.0e}, estimate {:.0e}, error/estimate {:.2f}".format(*worst)
        report(f"true_levels, Z = {charges[0]} to {charges[-1]}, 14 κ: the worst", figure)


def misfits() -> None:
    """Levels are sorted by their overlaps alone, so the misfit has no say in its own test."""
    rng, found = np.random.default_rng(0), []
    for _ in range(250):
        problem = Problem(Z=int(rng.integers(1, 119)), kappa=int(rng.choice(KAPPAS)))
        rule = str(rng.choice(["none", "theorem"]))
        method = Method(n=int(rng.integers(200, 601)), nu=rng.uniform(1.2, 3), stabilization=rule)
        found += [(j.overlap, j.misfit) for j in solve(problem, method).judgements]
    overlap, misfit = np.array(found).T
    for name, own in (("under 0.1", misfit[overlap < 0.1]), ("over 0.8", misfit[overlap > 0.8])):
        figure = (
            f"median {np.median(own):.2g}, least {own.min():.2g}, {np.sum(own > 0.5)} above 0.5"
        )
        report(f"Misfit of {own.size} levels with an overlap {name}", figure)


def main() -> None:
    minmax()
    misfits()
    for (Z, kappa), (name, method) in itertools.product(
        [(118, 2), (1, 2), (118, -1)], SCHEMES.items()
    ):
        points = [measure_timed(Problem(Z=Z, kappa=kappa), method, 15) for _ in range(7)]
        point, time = points[0], 1e3 * np.median([each.seconds or 0 for each in points])
        figure = f"{point.worst_error:.1e}, {point.spurious} spurious, {time:.0f} ms"
        report(f"Z = {Z}, κ = {kappa}, {name}", figure)

    with ProcessPoolExecutor() as pool:
        cases = list(
            itertools.product(
                (1, 20, 60, 118), (-3, -1, 1, 2, 5), (300, 600), (1.1, 1.5, 2.2, 3.0, 3.5, 4.0)
            )
        )
        polluted = np.count_nonzero(list(pool.map(scaled_rule, cases, chunksize=10)))
        report(f"Scaled τ: settings with a spurious level, of {len(cases)}", str(polluted))
        ions = list(itertools.product(range(1, 138), KAPPAS))
        errors, clean = zip(*pool.map(to_ten_digits, ions, chunksize=10), strict=True)
    figure = f"worst {max(errors):.1e}; {sum(clean)} with 15 genuine levels and no warning"
    report(f"tol = 1e-10, all {len(ions)} of Z ≤ 137, |κ| ≤ 5", figure)


if __name__ == "__main__":
    main()
