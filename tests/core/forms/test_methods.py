"""One suite over every way to discretise. A new row of BASES or BOUNDARIES joins it by itself."""

import pickle

import numpy as np
import pytest
from scipy.linalg import eigvals

from dirac_core import Method, Problem, SettingsError, full_spectrum, solve
from dirac_core.basis.boundaries import BOUNDARIES, end_values
from dirac_core.forms.discretisation import weak_form
from dirac_core.numerics.pencil import as_sparse
from dirac_core.numerics.quadrature import gauss_rule
from dirac_core.settings.method import BASES
from dirac_core.studies.cures import about_unknowns
from dirac_core.units import ENERGY_UNITS, NUCLEON_MASS

WAYS = [
    *({"basis": basis} for basis in BASES),
    *({"boundary": boundary} for boundary in BOUNDARIES if boundary != "coupled"),
    {"extrinsic": 1},
    {"extrinsic": 2},
    {"extrinsic": 1, "boundary": "lagrange"},
]
every_way = pytest.mark.parametrize("way", WAYS, ids=lambda way: "-".join(map(str, way.values())))
OG = Problem(Z=118, kappa=2)
NUCLEON = Problem(Z=0, kappa=1, mass=NUCLEON_MASS, model="woods-saxon")


def cured(way, **settings):
    return Method(stabilization="scaled", **way, **settings)


def on_a_grid(result):
    basis = result.expansion.basis
    edges = np.unique(np.clip(np.r_[basis.nodes, basis.kinks()], 0, basis.nodes[-1]))
    r, weights = (part.ravel() for part in gauss_rule(edges, 10))
    return r, weights, result.expansion.states(result.coefficients, r)


@every_way
def test_order_of_convergence(way):
    """An eigenvalue's error goes as h^2p for degree p; clouds and hats gain two by symmetry."""
    errors = [max(solve(OG, cured(way, n=n), levels=3).errors.values()) for n in (120, 240)]
    rate = np.log2(errors[0] / errors[1])
    if way.get("extrinsic"):  # uneven, as branches of zigzags cross the levels (docs/cures.md)
        assert rate > 2
    elif way.get("basis") == "unequal":
        assert rate > 7.5
    elif "stabilization" in Method(**way).ignored:
        assert rate == pytest.approx(6, abs=0.4)
    else:
        assert rate > 3.7


@every_way
def test_states_are_orthonormal(way):
    """Exactly so without τ, spurious ones included; with τ, as nearly as they are right."""
    for method, tolerance in ((Method(stabilization="none", **way), 2e-6), (cured(way), 5e-3)):
        _, weights, (F, G, *_) = on_a_grid(solve(OG, method.replace(n=150), levels=4))
        products = (F.T * weights) @ F + (G.T * weights) @ G
        np.testing.assert_allclose(products, np.eye(len(products)), atol=tolerance)


@every_way
def test_derivatives_are_those_of_the_components(way):
    result = solve(Problem(Z=92, kappa=-1), cured(way, n=60), levels=3)
    h = np.diff(result.nodes)
    r, step = result.nodes[:-1] + 0.37 * h, 1e-5 * h
    states = result.expansion.states(result.coefficients, r)
    above, below = (result.expansion.components(result.coefficients, r + s) for s in (step, -step))
    differences = np.subtract(above, below) / (2 * step[:, None])
    np.testing.assert_allclose(differences, states[2:], rtol=1e-4, atol=1e-5)


@every_way
@pytest.mark.parametrize("problem", [OG, NUCLEON], ids=["ion", "nucleon"])
def test_nothing_that_a_dense_solve_finds_is_missed(way, problem):
    for rule in ["none"] if "stabilization" in Method(**way).ignored else ["none", "theorem"]:
        result = solve(problem, Method(n=45, stabilization=rule, **way), levels=3)
        dense = full_spectrum(problem, result.method)
        assert dense.size == result.unknowns
        assert about_unknowns(result.method) == pytest.approx(result.unknowns, abs=8)
        floor = max(problem.potentials(result.nodes + 1e-30)[1].max(), 0) - 2 * problem.rest_energy
        top = result.energies[-1] + 1e-6 * abs(result.energies[-1])
        inside = dense[(dense.real > floor + 1e-9 * abs(floor)) & (dense.real < top)]
        np.testing.assert_allclose(result.energies, inside.real, rtol=1e-6)


@every_way
@pytest.mark.parametrize("kappa", [-2, 1])
def test_verdicts_agree_with_the_closed_form(way, kappa):
    """Whatever the method's reputation, a level is genuine just if it is one of Sommerfeld's."""
    for method in (Method(stabilization="none", **way), cured(way)):
        result = solve(Problem(Z=50, kappa=kappa), method.replace(n=200), levels=4)
        nearest = np.abs(result.energies[:, None] / result.reference - 1).argmin(axis=0)
        assert result.positions("genuine") == nearest.tolist()
        assert result.spurious.size == result.energies.size - 4
        np.testing.assert_allclose(result.genuine, result.reference, rtol=1e-3)
        has_no_cure = "stabilization" not in method.ignored and method.is_galerkin
        if kappa > 0 or not has_no_cure:
            assert bool(result.spurious.size) == has_no_cure


@every_way
def test_the_scalar_potential_is_honoured(way):
    """The level is from an independent shooting solver."""
    result = solve(NUCLEON, cured(way, n=200), levels=2)
    assert result.verdicts == ("genuine",) * 2
    assert result.energies[0] * ENERGY_UNITS["MeV"] == pytest.approx(-52.2730696, rel=2e-5)


@every_way
def test_a_declared_jump_costs_no_order_of_convergence(way):
    step = Problem(Z=1, kappa=-1, potential=lambda r: np.where(r < 3, -10, 1 / r), breakpoints=(3,))
    results = [solve(step, cured(way, n=n), levels=1) for n in (150, 300)]
    coarse, fine = (abs(result.genuine[0] / -10.445553215212 - 1) for result in results)
    assert 3 in results[0].nodes
    assert fine < (1e-7 if way.get("extrinsic") else max(coarse / 7, 1e-11))


@every_way
def test_a_result_survives_pickling_and_vanishes_at_the_wall(way):
    result = solve(OG, cured(way, n=80, r_max=0.1), levels=1)
    copy, r = pickle.loads(pickle.dumps(result)), [0.04, 0.1 * (1 - 1e-9)]
    np.testing.assert_array_equal(copy.wavefunction(0, r), result.wavefunction(0, r))
    inside, at_wall = np.abs(result.wavefunction(result.energies.size - 1, r)[0])
    assert at_wall < 1e-5 * inside


@pytest.mark.parametrize("basis", ["minmax", "squared"])
def test_the_proved_cures_bound_every_level_from_above(basis):
    rng = np.random.default_rng(12)
    for _ in range(25):
        problem = Problem(Z=rng.integers(1, 138), kappa=rng.choice([-5, -2, -1, 1, 2, 5]))
        settings = {"n": rng.integers(15, 60), "eps": 10.0 ** rng.integers(-9, -2)}
        result = solve(problem, Method(basis=basis, **settings), levels=4)
        assert result.energies.size == 4
        assert np.all(result.energies > result.reference * (1 + 1e-10))


@pytest.mark.parametrize(("Z", "kappa", "c"), [(1, -1, 1e5), (137, -1, 137.036), (137, 1, 137.036)])
def test_the_squared_hamiltonian_keeps_its_digits_at_both_extremes(Z, kappa, c):
    result = solve(
        Problem(Z=Z, kappa=kappa, c=c), Method(basis="squared", n=150, order=3), levels=3
    )
    assert max(result.errors.values()) < 1e-9


def test_the_squared_hamiltonian_unfolds_a_level_of_negative_energy():
    problem = Problem(Z=160, kappa=-1, nucleus="uniform")
    result = solve(problem, Method(basis="squared", n=200, order=2), levels=3)
    assert result.energies[0] < -problem.rest_energy < result.energies[1]
    np.testing.assert_allclose(result.energies, result.reference, rtol=1e-5)


def test_eliminating_the_multipliers_solves_the_bordered_problem():
    result = solve(OG, Method(boundary="lagrange", n=40, eps=1e-2, r_max=0.15), levels=2)
    form = weak_form(OG, result.method)
    a, b = (as_sparse(band).toarray() for band in form.free_bands(result.method))
    ends = np.kron(end_values(form.basis), np.eye(2))
    bordered = eigvals(np.block([[a, ends.T], [ends, np.zeros((4, 4))]]), np.pad(b, (0, 4)))
    assert np.abs(bordered[:, None] - result.eigenvalues).min(axis=0).max() < 1e-6


def test_nearly_dependent_extrinsic_functions_are_refused():
    with pytest.raises(SettingsError, match="Lower extrinsic"):
        solve(OG, Method(extrinsic=3, nu=7, n=60), levels=2)
