import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.studies.stability.dispersion import dispersion, zigzag_levels

OG = Problem(Z=118, kappa=2)


def zigzags(result, i):
    """An independent sign of spuriousness: F alternates on most of the nodes where it lives."""
    F = result.wavefunction(i, result.nodes)[0]
    alive = np.flatnonzero(np.abs(F) > 0.05 * np.abs(F).max())[:-1]
    return np.mean(F[alive] * F[alive + 1] < 0) > 0.6


@pytest.mark.parametrize("kappa", [2, -2])
@pytest.mark.parametrize("stabilization", ["none", "theorem"])
@pytest.mark.parametrize(
    ("settings", "cure"),
    [
        ({"n": 100, "r_max": 55}, "Raise n"),
        ({"r_max": 2}, "Raise r_max"),
        ({"r_max": 0.1}, "Raise r_max"),
    ],
)
def test_a_poorly_resolved_true_level_is_never_called_spurious(
    kappa, stabilization, settings, cure
):
    result = solve(Problem(Z=118, kappa=kappa), Method(stabilization=stabilization, **settings))
    assert all(zigzags(result, i) for i in result.positions("instilled", "coincidence"))
    assert len(result.positions("genuine", "unresolved")) == 15
    assert any(cure in warning for warning in result.warnings)


def test_the_coincidence_is_still_caught_on_coarse_nodes():
    result = solve(OG, Method(n=100, r_max=55, stabilization="none"))
    assert result.verdicts[0] == "coincidence"
    assert result.genuine.size >= 12


def test_overlaps_follow_an_extrinsic_cloud_within_its_cell():
    result = solve(Problem(Z=60, kappa=3), Method(stabilization="none", extrinsic=1), levels=3)
    assert result.energies[0] == pytest.approx(-201.0765, abs=1e-4)
    assert result.verdicts == ("coincidence", *["genuine"] * 3)
    assert result.judgements[0].overlap < 1e-3  # Galerkin's levels are orthogonal


@pytest.mark.parametrize(("Z", "kappa", "n", "eps"), [(110, 4, 33, 3.65e-9), (30, 3, 35, 1.4e-9)])
def test_a_copy_that_has_mixed_with_a_higher_state_is_still_the_coincidence(Z, kappa, n, eps):
    result = solve(Problem(Z=Z, kappa=kappa), Method(n=n, eps=eps, stabilization="none"), levels=3)
    assert result.judgements[0].overlap > 0.1
    assert result.verdicts[:2] == ("coincidence", "genuine")
    assert "which is matched by another level" in result.evidence[0]


@pytest.mark.parametrize("nu", [1.05, 1.5, 2.2, 2.7])
def test_on_fine_nodes_spurious_means_zigzag(nu):
    result = solve(OG, Method(nu=nu, stabilization="none"))
    assert [zigzags(result, i) for i in range(result.energies.size)] == [
        verdict != "genuine" for verdict in result.verdicts
    ]


@pytest.mark.parametrize("nu", [3.5, 4])
def test_cpg_is_judged_like_any_other_scheme(nu):
    assert solve(OG, Method(nu=nu, r_max=55)).spurious[-1] == pytest.approx(-137, abs=1)


def test_tau_lifts_the_coincidence_and_leaves_the_true_levels():
    results = [solve(OG, Method(tau_scale=scale, r_max=55)) for scale in (0, 0.001, 0.01, 0.03)]
    assert [result.verdicts[0] for result in results] == ["coincidence"] * 4
    assert np.all(np.diff([result.energies[0] for result in results]) > 30)
    assert "lifted" in results[2].evidence[0]
    for result in results:
        np.testing.assert_allclose(result.genuine, result.reference, rtol=5e-5)


def test_evidence_names_the_states():
    evidence = solve(OG, Method(stabilization="none")).evidence
    assert "copies 2p3/2" in evidence[0]
    assert "true 3d3/2" in evidence[1]
    assert "between 14d3/2 and 15d3/2" in evidence[13]


def test_hat_functions_carry_zigzags_three_times_too_fast():
    """The symbol 3·sin θ/(2 + cos θ) has slope −3 at θ = π."""
    relation = dispersion(OG, Method(basis="fem"), 15)
    expected = 3 * np.sin(relation.phase) / (2 + np.cos(relation.phase))
    momentum = np.sqrt(relation.galerkin * (relation.galerkin + 2 * OG.rest_energy))
    np.testing.assert_allclose(momentum / momentum.max(), expected / expected.max(), atol=2e-3)
    assert relation.zigzag_speed == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize(("Z", "kappa"), [(118, 2), (118, -2), (1, 1), (50, -1)])
@pytest.mark.parametrize("settings", [{"basis": "fem"}, {"nu": 1.5}, {"nu": 2.2}], ids=str)
def test_the_zigzag_branch_predicts_the_spurious_levels(Z, kappa, settings):
    problem, method = Problem(Z=Z, kappa=kappa), Method(n=1200, **settings)
    relation = dispersion(problem, method, 15)
    galerkin = solve(problem, method.replace(stabilization="none"))
    found = np.delete(galerkin.energies, galerkin.positions("genuine"))
    predicted = zigzag_levels(problem, relation.zigzag_speed, 0)[: found.size]
    assert found.size >= 1
    np.testing.assert_allclose(found, predicted, rtol=0.01)
    assert relation.galerkin[-1] < 1e-9 * relation.exact[-1]
    assert relation.stabilized[-1] > relation.attraction
