import numpy as np
import pytest

from dirac_core import AccuracyWarning, Method, Problem, SettingsError, radial_integral, solve

OG = Problem(Z=118, kappa=2)


@pytest.mark.parametrize("kappa", [-1, 1, -2, 3])
@pytest.mark.parametrize("settings", [{"stabilization": "none"}, {}, {"basis": "dkb"}], ids=str)
def test_f_keeps_its_sign_as_n_changes(kappa, settings):
    r = np.array([0.3 * abs(kappa) / 92])  # inside every level's first lobe
    for n in (150, 151, 400):
        result = solve(Problem(Z=92, kappa=kappa), Method(n=n, **settings), levels=6)
        assert all(result.wavefunction(i, r)[0] > 0 for i in result.positions("genuine"))


@pytest.mark.parametrize(
    ("method", "tolerance"),
    [
        (Method(stabilization="none"), 1e-9),
        (Method(), 2e-4),
        (Method(basis="dkb"), 1e-9),
        (None, 1e-7),
    ],
)
def test_genuine_states_are_orthonormal(method, tolerance):
    result = solve(OG, method, levels=5)
    genuine = result.positions("genuine")
    gram = [[radial_integral(result, i, result, j) for j in genuine] for i in genuine]
    np.testing.assert_allclose(gram, np.eye(5), atol=tolerance)


def test_a_spurious_state_is_normalised_too():
    result = solve(OG, Method(stabilization="none"))
    with pytest.warns(AccuracyWarning):
        assert radial_integral(result, 0, result, 0) == pytest.approx(1, abs=1e-4)


def test_the_ground_state_has_its_closed_form():
    result = solve(Problem(Z=92, kappa=-1), levels=1, tol=1e-10)
    gamma, r = result.problem.gamma, np.geomspace(1e-4, 0.1, 50)
    F, G = result.wavefunction(0, r)
    shape = F / (r**gamma * np.exp(-92 * r))
    np.testing.assert_allclose(shape, shape[25], rtol=1e-3)
    np.testing.assert_allclose(G / F, -np.sqrt((1 - gamma) / (1 + gamma)), rtol=1e-3)


def test_radii_keep_their_shape_and_are_checked():
    result = solve(OG, Method())
    assert result.wavefunction(0, 0.1)[0].shape == ()
    assert result.wavefunction(-1, [[0, 1e6]])[1].tolist() == [[0, 0]]
    with pytest.raises(SettingsError, match="radii"):
        result.wavefunction(0, [np.nan])


@pytest.mark.parametrize("Z", [1, 92])
def test_ground_state_moments(Z):
    result = solve(Problem(Z=Z, kappa=-1), levels=1, tol=1e-10)
    gamma = result.problem.gamma
    expected = {
        -1: Z / gamma,
        1: (2 * gamma + 1) / (2 * Z),
        2: (2 * gamma + 1) * (2 * gamma + 2) / (2 * Z) ** 2,
    }
    for power, value in expected.items():
        assert radial_integral(result, 0, result, 0, power) == pytest.approx(value, rel=1e-8)
    assert radial_integral(result, 0, result, 0, lambda r: 1 / r) == pytest.approx(
        Z / gamma, rel=1e-8
    )


def test_a_dipole_between_different_kappas():
    s, p = (solve(Problem(Z=1, kappa=kappa, c=1e6), levels=2) for kappa in (-1, -2))
    assert radial_integral(s, "1s1/2", p, "2p3/2", 1) == pytest.approx(128 * 6**0.5 / 243, rel=1e-7)
    assert radial_integral(s, "2s1/2", p, "2p3/2", 1) == pytest.approx(-3 * 3**0.5, rel=1e-7)


def test_a_divergent_integral_and_an_absent_state_are_refused():
    result = solve(Problem(Z=92, kappa=-1), levels=1)
    with pytest.raises(SettingsError, match="diverges"):
        radial_integral(result, 0, result, 0, -3)
    with pytest.raises(SettingsError, match="holds 1s1/2"):
        radial_integral(result, "2p1/2", result, 0)
