"""Shift-invert against a dense solve: nothing in the window may be missed."""

import numpy as np
import pytest

from dirac_core import Method, Problem, SettingsError, clear_cache, full_spectrum, solve
from dirac_core.forms.discretisation import weak_form
from dirac_core.numerics import off_axis_search
from dirac_core.numerics.arnoldi import eigenpairs_in_disc
from dirac_core.numerics.dense_spectrum import all_eigenvalues
from dirac_core.numerics.pencil import Pencil
from dirac_core.numerics.window_search import Gap, WindowSearch


def assert_matches_dense(problem, method, levels):
    result = solve(problem, method, levels=levels)
    a, b = weak_form(problem, result.method).pencil(result.method).dense()
    dense = np.linalg.eigvals(np.linalg.solve(b, a))  # QZ loses digits on these graded matrices
    top = result.energies[-1] + 1e-6 * abs(result.energies[-1])
    dense = dense[(dense.real > -2 * problem.rest_energy) & (dense.real < top)]
    assert dense.size == result.energies.size
    distances = np.abs(dense[:, None] / result.eigenvalues - 1)
    assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 1e-6
    assert np.all(np.diff(result.energies) >= 0)
    return result


@pytest.mark.slow
def test_many_small_settings():
    rng = np.random.default_rng(7)
    solved = with_complex = with_spurious = 0
    for _ in range(150):
        problem = Problem(
            Z=rng.choice([1, 10, 50, 92, 118, 137]), kappa=rng.choice([-5, -2, -1, 1, 2, 4])
        )
        order = rng.choice([1, 1, 1, 2, 3])
        method = Method(
            n=rng.choice([25, 40, 60, 90]),
            order=order,
            nu=order + rng.uniform(0.05, 3),
            stabilization=rng.choice(["none", "theorem", "fem", "scaled"]),
            tau_scale=rng.choice([0.01, 1, 1, 10, 100]),
            basis=rng.choice(["clouds"] * 5 + ["fem", "dkb"]),
            integration=rng.choice(["gauss", "scni"]),
            enrichment=rng.choice(["2s", "1s", "2p", "polynomial", "gaussian"]),
        )
        try:
            result = assert_matches_dense(problem, method, rng.choice([2, 5, 8]))
        except SettingsError:
            continue
        solved += 1
        with_complex += result.eigenvalues.imag.any()
        with_spurious += bool(result.spurious.size)
    # The sample must really hold the hard cases.
    assert solved > 130
    assert with_complex >= 5
    assert with_spurious >= 10


@pytest.mark.parametrize(
    ("Z", "kappa", "n", "nu", "rule", "scale"),
    [(137, 1, 20, 2.1, "fem", 10), (1, 1, 30, 3.6, "theorem", 100), (1, 2, 40, 3.3, "theorem", 10)],
)
def test_complex_eigenvalues_far_from_the_axis(Z, kappa, n, nu, rule, scale):
    method = Method(n=n, nu=nu, stabilization=rule, tau_scale=scale, enrichment="polynomial")
    result = assert_matches_dense(Problem(Z=Z, kappa=kappa), method, 5)
    assert np.abs(result.eigenvalues.imag / result.energies).max() > 10
    assert any("complex" in warning for warning in result.warnings)
    assert not any(result.eigenvalues[result.positions("genuine")].imag)


def test_a_spurious_level_just_above_the_bottom_of_the_gap():
    problem = Problem(Z=118, kappa=2)
    result = solve(problem, Method(nu=3.5, r_max=55))
    dense = full_spectrum(problem, result.method).real
    in_window = dense[(dense > -2 * problem.rest_energy) & (dense < result.energies[-1] + 1e-3)]
    np.testing.assert_allclose(result.energies, in_window, rtol=1e-9)
    assert result.energies[0] < -1.99 * problem.rest_energy


def test_a_repeated_eigenvalue_is_found_as_often_as_it_occurs():
    diagonal = np.r_[1.0, 2.0, 2.0, 2.0, np.linspace(10, 50, 196)]
    pencil = Pencil.scaled(diagonal[None], np.ones((1, 200)), symmetric=True)
    values, _ = eigenpairs_in_disc(pencil, 1.4, 2.0, expected=2)
    np.testing.assert_allclose(np.sort(values.real), [1, 2, 2, 2])


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (Problem(Z=118, kappa=-2), Method(n=200)),
        (Problem(Z=1, kappa=-1, c=13703.6), Method(n=200, eps=1e-10, stabilization="scaled")),
        (Problem(Z=92, kappa=2), Method(n=200, basis="dkb")),
    ],
)
def test_full_spectrum_holds_both_branches_and_the_bound_levels(problem, method):
    result = solve(problem, method)
    spectrum = full_spectrum(problem, method)
    assert spectrum.dtype == complex
    assert spectrum.size == result.unknowns
    assert np.all(np.diff(spectrum.real) >= 0)
    above = spectrum.real[spectrum.real > -problem.rest_energy]
    assert above.size == result.unknowns // 2
    np.testing.assert_allclose(above[: result.energies.size], result.energies, rtol=1e-7)


def test_few_nodes_far_into_the_non_relativistic_limit():
    """The negative branch is then invisible to shift-invert, so Arnoldi runs out of directions."""
    problem = Problem(Z=1, kappa=-1, mass=206.8, c=1e6)
    method = Method(n=30, basis="fem", r_min=1e-3, stabilization="none")
    energies, dense = solve(problem, method).energies, full_spectrum(problem, method).real
    np.testing.assert_allclose(energies, dense[29 : 29 + energies.size], rtol=1e-8)


@pytest.mark.parametrize("dense_cost", [0, np.inf], ids=["dense", "subspace iteration"])
def test_both_searches_off_the_axis_find_every_complex_level(dense_cost, monkeypatch):
    monkeypatch.setattr(off_axis_search, "_DENSE_COST", dense_cost)
    clear_cache()
    method = Method(n=30, nu=3.6, tau_scale=100, enrichment="polynomial")
    assert assert_matches_dense(Problem(Z=1, kappa=1), method, 5).eigenvalues.imag.any()


def test_coarse_wide_clouds_take_few_banded_solves(monkeypatch):
    monkeypatch.setattr(off_axis_search, "_iterate", lambda *_: pytest.fail("dense is less work"))
    method = Method(n=60, nu=3.35, eps=1e-8, enrichment="polynomial", stabilization="fem")
    result = assert_matches_dense(Problem(Z=36, kappa=-1), method, 25)
    assert np.count_nonzero(result.eigenvalues.imag) >= 10


def test_a_shift_that_is_exactly_an_eigenvalue_gives_its_vector():
    pencil = Pencil.scaled(np.array([[1.0, 2.0, 3.0]]), np.ones((1, 3)), symmetric=True)
    image = pencil.shift_invert(2.0)(np.ones(3))
    np.testing.assert_allclose(image / np.abs(image).max(), [0, 1, 0], atol=1e-14)


def test_matrices_that_lapack_cannot_use_are_refused_in_words():
    with pytest.raises(SettingsError, match="unstable"):
        Pencil.scaled(np.array([[1.0, np.nan]]), np.ones((1, 2)), symmetric=True)
    singular = Pencil.scaled(np.ones((3, 2)), np.ones((3, 2)), symmetric=False)
    with pytest.raises(SettingsError, match="unstable"):
        all_eigenvalues(singular, -1.0)


def test_an_eigenvalue_on_the_cut_between_two_discs_is_found_once():
    values = np.arange(-30.0, 10.0)
    pencil = Pencil.scaled(values[None], np.ones((1, values.size)), symmetric=True)
    search = WindowSearch(pencil, Gap(-30.5, 1.0, 0.0), values[:3])
    for top in range(-28, -10):
        assert search.extend(top) == top + 31
    assert search.found()[0].real == pytest.approx(values[:20])
