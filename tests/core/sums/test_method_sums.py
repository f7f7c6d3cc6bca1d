"""Sums over a method's own spectrum: what a spurious level costs, and how the result shows it."""

import pickle

import numpy as np
import pytest
from scipy.linalg import eig

from dirac_core import AccuracyWarning, Method, Problem, SettingsError, solve
from dirac_core.forms.discretisation import weak_form
from dirac_core.reference.true_states import true_states
from dirac_core.studies.schemes import SCHEMES
from dirac_core.sums import polarizability, second_order_sum
from dirac_core.sums.second_order import dipole_sum

pytestmark = pytest.mark.filterwarnings("error::dirac_core.AccuracyWarning")

TIN, GALERKIN = Problem(Z=50, kappa=-1), Method(n=150, stabilization="none")


@pytest.mark.parametrize(
    ("Z", "n", "given"), [(50, 150, 4.678), (50, 300, 4.677), (92, 300, 2.891)]
)
def test_one_impostor_is_the_whole_of_galerkins_error(Z, n, given):
    with pytest.warns(AccuracyWarning, match="the coincidence level of kappa = \\+1"):
        found = polarizability(Problem(Z=Z, kappa=-1), GALERKIN.replace(n=n))
    assert Z**4 * found.value == pytest.approx(given, rel=3e-3)  # rounding blurs the tiny gap
    assert found.value - found.spurious_part == pytest.approx(found.reference, rel=1e-6)
    assert len(found.warnings) == 1


def test_the_cure_has_seven_digits():
    assert abs(polarizability(TIN, Method(n=300)).relative_error) < 1e-7


def test_galerkins_own_state_leaves_the_impostors_term_to_rounding():
    with pytest.warns(AccuracyWarning, match="rounding sets its term"):
        found = polarizability(TIN, GALERKIN.replace(eps=1e-4), levels=2, own_state=True)
    assert abs(found.relative_error) > 10
    assert found.value - found.spurious_part == pytest.approx(found.reference, rel=1e-4)


@pytest.mark.parametrize("key", ["galerkin", "minmax"])
def test_a_methods_own_state_gives_the_curvature_of_its_own_energy(key):
    """So it must for a symmetric form, even on nodes so coarse that the true sum is far off."""
    method = SCHEMES[key].apply(Method(n=12, r_max=1, eps=1e-3))
    energies = [
        solve(TIN.replace(formula=f"{h}*r*exp(-r)"), method, levels=2).genuine[1]
        for h in (-2, 0, 2)
    ]
    with pytest.warns(AccuracyWarning, match="misses the true sum"):
        found = second_order_sum(
            TIN, lambda r: r * np.exp(-r), method, level=1, levels=2, own_state=True
        )
    assert found.energy == pytest.approx(energies[1], rel=1e-10)
    curvature = -np.diff(energies, 2)[0] / 8
    assert abs(found.value - curvature) < 0.01 * abs(found.reference - curvature)


def test_a_method_that_lacks_the_state_is_refused():
    with pytest.raises(SettingsError, match=r"own_state: no level of this method matches .* 1s1/2"):
        polarizability(TIN, Method(n=30, r_max=0.004), levels=1, own_state=True)


def test_a_finite_nucleus_makes_the_impostor_harmless():
    found = polarizability(TIN.replace(nucleus="fermi"), GALERKIN, levels=3)
    assert any(term.is_spurious for term in found.terms)
    assert not found.is_polluted
    assert 50**4 * found.value == pytest.approx(3.888959, abs=1e-6)


@pytest.mark.parametrize("key", SCHEMES)
def test_every_scheme_leaves_out_the_degenerate_level_and_finds_the_rest(key):
    found = dipole_sum(Problem(Z=30, kappa=1), SCHEMES[key].apply(Method(n=150)), 2)
    assert "2s1/2" not in [term.state for term in found.terms]
    assert abs(found.relative_error) < 1e-4


@pytest.mark.parametrize(
    "method", [Method(n=60), Method(n=60, boundary="penalty"), Method(n=40, basis="kinetic")]
)
def test_the_terms_are_those_of_a_dense_decomposition(method):
    problem = TIN.replace(c=80)
    found = dipole_sum(problem, method.replace(eps=1e-3), 3)
    form, state = weak_form(problem.replace(kappa=-2), found.method), true_states(problem, 1)[0]
    pencil = form.pencil(found.method)
    mass = form.pencil(found.method.replace(stabilization="none")).dense()[1]
    overlaps = pencil.scale * form.overlaps(lambda r: r * np.array(state.wavefunction(r)))
    energies, vectors = eig(*pencil.dense())
    strengths = (overlaps @ vectors) * np.linalg.solve(mass @ vectors, overlaps)
    terms = (4 / 9 * strengths / (energies - state.energy)).real
    *listed, rest = (term for term in found.terms if term.kappa == -2)
    for term in listed:
        assert term.value == pytest.approx(terms[np.abs(energies - term.energy).argmin()], rel=1e-6)
    assert rest.value + sum(term.value for term in listed) == pytest.approx(terms.sum(), rel=1e-6)


def test_the_copy_is_named_even_where_its_kappa_binds_nothing():
    problem = Problem(Z=1, kappa=-1, model="debye", screening_length=2.0, c=3)
    copy, *_ = dipole_sum(problem, GALERKIN, 15).terms
    assert (copy.kappa, copy.verdict) == (1, "coincidence")


def test_the_squared_hamiltonian_keeps_the_antiparticle_that_mirrors_the_state():
    problem = Problem(Z=0, kappa=-1, c=1, scalar_potential=lambda r: -0.9 * np.exp(-r * r / 9))
    squared = Method(basis="squared", n=150, order=3, nodes="log-sqrt")
    assert abs(polarizability(problem, squared).relative_error) < 1e-7


def test_a_poor_method_is_not_passed_in_silence():
    with pytest.warns(AccuracyWarning, match="misses the true sum"):
        polarizability(TIN, Method(n=100, r_max=0.08), levels=1)


def test_a_users_operator_goes_through_a_method_too():
    splines = Method(basis="kinetic", n=150, order=2)
    found = second_order_sum(TIN, lambda r: np.sin(30 * r), splines, level=1, levels=1)
    assert abs(found.relative_error) < 1e-6
    assert [term.state for term in found.terms] == ["1s1/2", None]


def test_the_result_prints_and_converts():
    found = pickle.loads(pickle.dumps(dipole_sum(TIN, GALERKIN, 15)))
    frame = found.to_dataframe("eV")
    assert frame["term"].sum() == pytest.approx(float(found), rel=1e-12)
    assert frame["share"].sum() == pytest.approx(1)
    assert frame["energy"][0] == pytest.approx(27.211386 * found.terms[0].energy)
    assert frame.attrs["warnings"] == found.warnings
    for shown in (repr(found), found._repr_html_()):
        assert all(part in shown for part in ("coincidence", "all others", "A spurious level"))
    assert repr(found).isascii()
    assert "estimated relative error" in repr(polarizability(TIN))
