"""Random wells, barriers, steps and operators: right as stated, or a warning."""

import warnings

import numpy as np
import pytest

from dirac_core import Problem, radial_integral, solve, true_levels
from dirac_core.numerics.quadrature import gauss_rule

from .shooting import holds_level, levels_below

pytestmark = pytest.mark.slow

BOX = 3000  # in Bohr radii of the ion


def feature(rng, size):
    """A function of r, and the radii at which it is not smooth."""
    centre = size * 10 ** rng.uniform(-0.5, 1.5)
    width = centre * 10 ** rng.uniform(-2, -0.1)
    height = rng.choice([-1, -1, 1]) * 10 ** rng.uniform(-1, 0.7) / size**2
    left, right = centre - width, centre + width
    return [
        (lambda r: height * np.exp(-(((r - centre) / width) ** 2)), []),
        (lambda r: height * ((left < r) & (r < right)), [left, right]),
        (lambda r: height * (r < centre), [centre]),
        (lambda r: height * np.maximum(1 - abs(r - centre) / width, 0), [left, centre, right]),
    ][rng.integers(4)]


def draw(seed):
    rng = np.random.default_rng(seed)
    Z = rng.choice([0, 0.7, 1, 12, 40])
    (first, cuts), (second, more) = (feature(rng, 1 / max(Z, 1)) for _ in range(2))
    potentials = (
        {"potential": first, "scalar_potential": second}
        if rng.random() < 0.3
        else {"potential": lambda r: first(r) + second(r)}
    )
    declared = cuts + more if rng.random() < 0.5 else ()
    kappa = rng.choice([-1, -1, 1, -2, 3])
    return rng, Problem(Z=Z, kappa=kappa, breakpoints=declared, **potentials), cuts + more


@pytest.mark.parametrize("seed", range(30))
def test_levels_and_integrals(seed):
    rng, problem, cuts = draw(seed)
    box = BOX / max(problem.Z, 1)
    true = true_levels(problem, 3 if problem.Z else "all", tol=1e-10)
    if not problem.Z:
        assert levels_below(problem, -1e-4, box, cuts) == np.count_nonzero(true.energies < -1e-4)
    count = np.count_nonzero(true.energies[:3] < -1e-4)
    if not count:
        return
    assert true.warnings == ()
    for index in {0, count - 1}:
        assert holds_level(problem, index, true.energies[index], 1e-9, box, cuts)

    clouds = solve(problem, levels=count)
    if not clouds.warnings:
        assert np.all(np.abs(clouds.energies / true.energies[:count] - 1) < clouds.error_estimates)
        assert clouds.error_estimates.max() <= 1e-8

    (i, j), power = rng.integers(count, size=2), rng.uniform(-1.5, 12)
    edges = np.union1d(np.geomspace(1e-12, 2 * box, 3000), cuts)
    r, weights = (array.ravel() for array in gauss_rule(edges, 8))
    exact = weights @ (
        np.multiply(true.wavefunction(i, r), true.wavefunction(j, r)).sum(0) * r**power
    )
    assert radial_integral(true, i, true, j, power) == pytest.approx(exact, rel=1e-8, abs=0)
    assert radial_integral(true, i, true, j) == pytest.approx(float(i == j), abs=1e-10)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = radial_integral(clouds, i, clouds, j, power)
    assert caught or value == pytest.approx(exact, rel=1.01e-4, abs=0)
