"""Accuracy over more settings than the tests have time for."""

import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from dirac_core import Method, Problem, solve
from dirac_core.studies.convergence import measure, measure_timed

from . import report

KAPPAS = [kappa for kappa in range(-5, 6) if kappa]
SCHEMES = {
    "Galerkin": Method(stabilization="none"),
    "hp-CPG, Theorem 1": Method(),
    "hp-CPG, scaled": Method(stabilization="scaled"),
    "hp-CPG, scaled, order 4, log-sqrt": Method(stabilization="scaled", order=4, nodes="log-sqrt"),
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


def main() -> None:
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
        ions = list(itertools.product(range(1, 119), KAPPAS))
        errors, clean = zip(*pool.map(to_ten_digits, ions, chunksize=10), strict=True)
    figure = f"worst {max(errors):.1e}; {sum(clean)} with 15 genuine levels and no warning"
    report(
        f"tol = 1e-10, all {len(ions)} of Z ≤ 118, |κ| ≤ 5",
        figure,
        "1e-10",
        all(clean) and max(errors) < 1e-10,
    )


if __name__ == "__main__":
    main()
