"""The exact formulas and the shooting solver, against each other and against outside values."""

import json
from pathlib import Path

import numpy as np
import pytest

from dirac_core import Method, Problem, SettingsError, solve
from dirac_core.numerics.quadrature import gauss_rule
from dirac_core.potentials.nuclei import NUCLEI
from dirac_core.reference.coulomb import CoulombState
from dirac_core.units import FM_PER_BOHR

from .shooting import holds_level

CASES = json.loads((Path(__file__).parents[2] / "data/finite_nuclei.json").read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(list(case["settings"].values())))
def test_finite_nuclei(case):
    result = solve(Problem(**case["settings"]), levels=3, tol=1e-10)
    np.testing.assert_allclose(result.reference, case["values"], rtol=1e-9)
    np.testing.assert_allclose(result.energies, case["values"], rtol=1e-9)
    assert result.warnings == ()


@pytest.mark.parametrize(("Z", "kappa"), [(1, -1), (1, 6), (118, 1), (137, -1), (50, -40)])
def test_shooting_agrees_with_the_closed_forms(Z, kappa):
    problem = Problem(Z=Z, kappa=kappa)
    for index in range(8):
        energy = CoulombState(problem, index).energy
        assert holds_level(problem, index, energy, 1e-10, 9000 / Z)
        assert not holds_level(problem, index, energy * (1 + 3e-10), 1e-10, 9000 / Z)


@pytest.mark.parametrize("name", [name for name in NUCLEI if name not in ("point", "none")])
def test_a_nucleus_has_the_rms_radius_it_was_given(name):
    """By Poisson's equation, ∫(1/r − U)·r² dr = ⟨r²⟩/6."""
    nucleus, rms = NUCLEI[name], 5.0 / FM_PER_BOHR
    r, weights = (a.ravel() for a in gauss_rule(np.linspace(0, 8, 161) * rms * nucleus.edge, 6))
    assert 6 * weights @ ((1 / r - nucleus.potential(r, rms)) * r**2) == pytest.approx(
        rms**2, rel=1e-8
    )


def test_the_radius_wins_over_the_mass_number_and_that_over_the_usual_one():
    def radius(**nucleus):
        return Problem(Z=92, kappa=-1, nucleus="uniform", **nucleus).rms_radius * FM_PER_BOHR

    assert radius(rms_radius_fm=5, mass_number=216) == pytest.approx(5)
    assert radius(mass_number=216) == pytest.approx(0.836 * 6 + 0.570)
    assert radius() == radius(mass_number=238)


def test_helium_has_no_fermi_distribution():
    with pytest.raises(SettingsError, match=r"2\.3 fm skin.*gaussian"):
        Problem(Z=2, kappa=-1, nucleus="fermi", rms_radius_fm=1.6755)
    cured = solve(Problem(Z=2, kappa=-1, nucleus="gaussian", rms_radius_fm=1.6755), levels=1)
    assert cured.energies[0] == pytest.approx(-2.0001065, abs=1e-6)


def test_a_finite_nucleus_goes_past_137_until_the_level_dives():
    deep = solve(Problem(Z=169, kappa=-1, nucleus="uniform"), levels=3)
    assert deep.verdicts == ("genuine",) * 3
    assert -2 < deep.energies[0] / deep.problem.rest_energy < -1.9
    np.testing.assert_allclose(deep.energies, deep.reference, rtol=1e-8)
    with pytest.raises(SettingsError, match="left the gap"):
        solve(Problem(Z=175, kappa=-1, nucleus="uniform"), Method())


def test_a_coulomb_screen_gives_the_levels_of_a_lighter_ion():
    screened = solve(Problem(Z=30, kappa=1, potential=lambda r: 10 / r), levels=6)
    lighter = solve(Problem(Z=20, kappa=1), levels=6).reference
    np.testing.assert_allclose(screened.reference, lighter, rtol=1e-10)
    np.testing.assert_allclose(screened.energies, lighter, rtol=1e-8)


def hulthen(r):
    """Turns −1/r into −δ/(exp(δr) − 1), δ = 0.05, whose s levels have a closed form."""
    return 1 / r - 0.05 / np.expm1(0.05 * r)


def test_a_short_range_potential_binds_only_so_many_levels():
    problem = Problem(Z=1, kappa=-1, c=1e5, potential=hulthen)
    n = np.arange(1, 5)
    result = solve(problem, levels=4)
    np.testing.assert_allclose(result.energies, -0.5 * (1 / n - 0.025 * n) ** 2, rtol=1e-7)
    with pytest.raises(SettingsError, match="binds only 6 levels"):
        solve(problem, levels=7)


def test_verdicts_work_with_a_screened_potential():
    problem = Problem(Z=80, kappa=2, potential=lambda r: -60 * np.expm1(-3 * r) / r)
    assert solve(problem, Method(stabilization="none"), levels=5).verdicts[0] == "coincidence"
    assert solve(problem, Method(), levels=5).verdicts == ("genuine",) * 5


@pytest.mark.parametrize(
    "potential",
    [
        3.0,
        lambda r: np.nan * r,
        lambda r: 1j * r,
        lambda r: r[:2],
        lambda r: 1 + 0 * r,
        lambda r: 3 / r,
    ],
)
def test_a_bad_potential_is_refused(potential):
    with pytest.raises(SettingsError, match="potential"):
        solve(Problem(Z=1, kappa=-1, potential=potential), levels=2)
