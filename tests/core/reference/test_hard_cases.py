"""Small inputs that stand for the faults which users of radial solvers report.

The values are closed forms, or come from an independent shooting solver (good to about 1e-11).
"""

import re
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.optimize import brentq

from dirac_core import (
    Method,
    Problem,
    SettingsError,
    Tabulated,
    full_spectrum,
    radial_integral,
    solve,
    true_levels,
)
from dirac_core.reference.sampling.panels import resolve
from dirac_core.units import ENERGY_UNITS, FM_PER_BOHR, MUON_MASS

FM, MEV = 1 / FM_PER_BOHR, 1 / ENERGY_UNITS["MeV"]


def ion(Z, potential=None, kappa=-1, **more):
    return Problem(Z=Z, kappa=kappa, potential=potential, **more)


def woods_saxon(r):
    return MEV / (1 + np.exp((r - 7 * FM) / (0.6 * FM)))


def nucleon(kappa):
    vector, scalar = (lambda r: 292 * woods_saxon(r)), (lambda r: -358 * woods_saxon(r))
    return ion(0, vector, kappa, scalar_potential=scalar, mass=1838.68366)


def yukawa(screening):
    return ion(1, lambda r: -np.expm1(-screening * r) / r)


KINK = ion(26, lambda r: 26 / r - 26 / np.maximum(r, 3.84 * FM), mass=MUON_MASS)
CAGE = ion(1, lambda r: np.where((r > 5.8) & (r < 7.69), -1.03, 0))
STEP = ion(1, lambda r: np.where(r < 3, -10, 1 / r))
TWO_WELLS = ion(1, lambda r: -1.03 * np.exp(-((r - 40) ** 2)))
OSCILLATOR = ion(0, lambda r: r**2 / 2, c=137.03599907)
NAMED = ion(0, model="woods-saxon", mass=1838.68366)
BREAKS = {"kink": (KINK, [3.84 * FM]), "jumps": (CAGE, [5.8, 7.69]), "jump": (STEP, [3])}

# The problem, the index of the level, its energy, and how well that is known.
CASES = {
    "kink": (KINK, 0, -63002.6485578, 1e-11),
    "jumps": (CAGE, 0, -0.755047863583, 1e-11),
    "jump": (STEP, 0, -10.445553215212, 1e-11),
    "barrier": (ion(1, lambda r: 0.5 * np.exp(-((r - 6.7) ** 2))), 0, -0.499659425278, 1e-11),
    "repulsive tail": (ion(9, lambda r: -10 * np.expm1(-2 * r) / r), 0, -23.4930045872, 1e-11),
    "two wells": (TWO_WELLS, 1, -0.500006656597, 1e-11),
    "confining, first": (OSCILLATOR, 0, 1.4999950078, 1e-10),
    "confining, second": (OSCILLATOR, 1, 3.4998951705, 1e-10),
    "nucleon": (nucleon(-1), 0, -59.2102514 * MEV, 1e-9),
    "nucleon, κ = +1": (nucleon(1), 0, -52.2730696 * MEV, 1e-9),
    "named nucleon": (NAMED, 0, -59.2102514 * MEV, 1e-9),
}
CASES |= {
    f"declared {name}": (problem.replace(breakpoints=radii), *CASES[name][1:])
    for name, (problem, radii) in BREAKS.items()
}


@pytest.mark.parametrize("name", CASES)
def test_true_levels_and_the_clouds(name):
    problem, index, energy, known = CASES[name]
    true, clouds = true_levels(problem, index + 1), solve(problem, levels=index + 1, tol=1e-9)
    assert true.energies[index] == pytest.approx(energy, rel=known)
    assert clouds.reference[index] == pytest.approx(energy, rel=known)
    assert abs(clouds.energies[index] / energy - 1) < clouds.error_estimates[index] + known
    assert clouds.error_estimates.max() < 1e-9
    assert (true.warnings, clouds.warnings, set(clouds.verdicts)) == ((), (), {"genuine"})


@pytest.mark.parametrize("name", BREAKS)
def test_an_undeclared_break_is_found_or_warned_of(name):
    problem, radii = BREAKS[name]
    np.testing.assert_allclose(solve(problem, levels=1).problem.breakpoints, radii, rtol=1e-10)
    warning = solve(problem, Method(), levels=1).warnings[0]
    assert float(re.search(r"kink near r = (.*?),", warning)[1]) == pytest.approx(radii[0])
    declared = solve(problem.replace(breakpoints=radii), Method(), levels=1)
    assert not any("kink" in warning for warning in declared.warnings)


def test_hydrogen_in_a_distant_cage_is_not_called_spurious():
    result = solve(TWO_WELLS, Method(), levels=2)
    assert (result.verdicts[1], result.spurious.size) == ("genuine", 0)
    assert result.energies[1] == pytest.approx(-0.500006656597, rel=1e-5)


def test_a_confining_well_in_a_given_box():
    method = Method(order=4, nodes="adaptive", stabilization="scaled", r_max=10)
    result = solve(OSCILLATOR, method, levels=2)
    np.testing.assert_allclose(result.genuine, [1.4999950078, 3.4998951705], rtol=1e-8)


def test_few_levels_and_none():
    """The 1s level of a Yukawa potential unbinds at a screening of 1.1906."""
    counts = [true_levels(yukawa(screening), "all").levels for screening in (0.1, 1.19, 1.191, 1.5)]
    assert counts == [3, 1, 0, 0]
    assert solve(yukawa(0.1), levels=3).verdicts == ("genuine",) * 3
    spectrum = full_spectrum(yukawa(0.1), Method(n=150)).real
    assert np.count_nonzero((spectrum > -1) & (spectrum < 0)) == 3
    for solver in (solve, true_levels):
        with pytest.raises(SettingsError, match="binds no level"):
            solver(yukawa(1.5), levels=1)
        with pytest.raises(SettingsError, match="binds only 3 levels"):
            solver(yukawa(0.1))


@pytest.mark.parametrize("solver", [solve, true_levels])
def test_a_function_that_changes_between_any_probes_is_not_served_from_the_cache(solver):
    def well(r):
        return np.where(r < radius, -10.0, 0.0)

    radius = 0.1
    problem, results = ion(10, well), []
    for radius in (0.101, 0.105, 0.110, 0.110 + 1e-7):  # noqa: B007 (the well reads it)
        results.append(solver(problem, levels=1))
    assert np.all(np.diff([result.energies[0] for result in results]) < 0)
    assert solver(problem, levels=1) is results[-1]
    # And a result keeps the functions of the potential that it was solved for.
    first = true_levels(ion(10, lambda r: np.where(r < 0.101, -10.0, 0.0)), 1)
    np.testing.assert_allclose(
        results[0].reference_wavefunction(0, 0.3), first.wavefunction(0, 0.3)
    )


@dataclass
class Screens:
    charges: np.ndarray

    def __call__(self, r):
        return self.charges.sum() / r


def test_callables_that_cannot_be_compared():
    first, second = (ion(5, Screens(np.array([1.0, 2.0]))) for _ in range(2))
    assert first != second
    for problem in (first, second):
        assert solve(problem, levels=1).energies[0] == pytest.approx(-2.000106514, rel=1e-8)


@pytest.mark.parametrize("solver", [solve, true_levels])
def test_a_table_gives_the_levels_of_its_function(solver):
    def screen(r):
        return -28 * np.expm1(-r / 0.3) / r

    r, expected = np.geomspace(1e-8, 50, 1000), true_levels(ion(29, screen), 8).energies
    for problem in (ion(29, Tabulated(r, screen(r))), ion(0, Tabulated(r, screen(r) - 29 / r))):
        result = solver(problem, levels=8)
        np.testing.assert_allclose(result.energies, expected, rtol=1e-8)
        assert result.warnings == ()


@pytest.mark.parametrize("centre", [43.9, 44.3, 44.5])
def test_a_narrow_well_far_beyond_the_atom_holds_the_lowest_level(centre):
    """It lies between the radii that place the elements, and neon's own 1s is at −50."""
    problem = ion(10, lambda r: -3e3 * np.exp(-(((r - centre) / 0.0443) ** 2)))
    assert true_levels(problem, 1).energies[0] == pytest.approx(-2219.446 - 10 / centre, abs=2e-3)


def test_a_coarse_table_is_cut_at_its_rows():
    r = np.linspace(0.01, 20, 30)
    edges = resolve(ion(0, Tabulated(r, -5 * np.exp(-(r**2) / 4))), r[[2, 10]], 100).edges
    assert np.isin(r[2:11], edges).all()
    assert edges.size < 2 * r[2:11].size


@pytest.mark.parametrize("height", [1e21, 1e22, 1e24, 1e30])
def test_a_huge_inner_wall_at_a_node_of_hydrogen_keeps_that_level(height):
    """F vanishes at a wall of V = S, so one at the node of 2s makes 2s the lowest level."""
    hydrogen = true_levels(ion(1), 2)
    node = brentq(lambda r: hydrogen.wavefunction(1, [r])[0][0], 1, 3, xtol=1e-15)
    wall = f"where(r < {node:.14g}, {height}, 0)"
    result = true_levels(ion(1, formula=wall, scalar_formula=wall), 1)
    assert result.energies[0] == pytest.approx(hydrogen.reference[1], rel=1e-11)
    assert not result.warnings
    F, exact = result.wavefunction(0, [3, 9])[0], hydrogen.wavefunction(1, [3, 9])[0]
    assert F[1] / F[0] == pytest.approx(exact[1] / exact[0], rel=1e-9)


@pytest.mark.parametrize("height", [1e22, 1e24, 1e30])
def test_a_free_particle_between_two_huge_walls(height):
    walls = f"where(r < 1, {height}, 0) + where(r > 3, {height}, 0)"
    result = true_levels(ion(0, formula=walls, scalar_formula=walls, c=2), 3)
    momenta = np.pi * np.arange(1, 4) / 2
    np.testing.assert_allclose(result.energies, np.hypot(2 * momenta, 4) - 4, rtol=1e-10)


@pytest.mark.parametrize("c", [1, 137])
@pytest.mark.parametrize("inside", ["r < 2", "r > 2"])
@pytest.mark.parametrize("names", [["scalar_formula"], ["formula", "scalar_formula"]])
def test_a_wall_that_is_too_high_is_told_a_height_that_works(c, inside, names):
    def walled(height):
        return true_levels(
            ion(0.5, c=c, **dict.fromkeys(names, f"where({inside}, {height}, 0)")), 1
        )

    with pytest.raises(SettingsError, match="Lower it") as refusal:
        walled(1e36)
    result = walled(re.search(r"S = (\S+) hartree", str(refusal.value))[1])
    assert radial_integral(result, 0, result, 0) == pytest.approx(1, rel=1e-8)
