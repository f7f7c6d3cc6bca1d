"""Nodes, τ and the studies, away from −Z/r."""

import numpy as np
import pytest

from dirac_core import Method, Problem, SettingsError, solve
from dirac_core.forms.discretisation import complete, place_nodes, shared_form, weak_form
from dirac_core.studies.stability.dial import dial_frame, dial_scales
from dirac_core.studies.stability.dispersion import dispersion, zigzag_levels
from dirac_core.studies.stability.profiles import condition_numbers, grid_numbers, tau_profiles
from dirac_core.units import FM_PER_BOHR, MUON_MASS, NUCLEON_MASS

NUCLEON = Problem(Z=0, kappa=1, mass=NUCLEON_MASS, model="woods-saxon")
DEBYE = Problem(Z=50, kappa=1, model="debye", screening_length=2)
OSCILLATOR = Problem(Z=0, kappa=1, potential=lambda r: r * r / 2)
SHELL = 3.84 / FM_PER_BOHR
# From an independent shooting solver.
BREAKS = {
    "kink": (26, MUON_MASS, lambda r: 26 / r - 26 / np.maximum(r, SHELL), (SHELL,), -63002.6485578),
    "jumps": (1, 1, lambda r: -1.03 * ((r > 5.8) & (r < 7.69)), (5.8, 7.69), -0.755047863583),
    "jump": (1, 1, lambda r: np.where(r < 3, -10, 1 / r), (3,), -10.445553215212),
}
beyond_ions = pytest.mark.parametrize(
    "problem", [NUCLEON, DEBYE, OSCILLATOR], ids=["nucleon", "debye", "oscillator"]
)


@pytest.mark.parametrize("case", BREAKS)
def test_clouds_reach_the_tolerance_at_declared_breaks(case):
    Z, mass, potential, breaks, energy = BREAKS[case]
    problem = Problem(Z=Z, kappa=-1, mass=mass, potential=potential, breakpoints=breaks)
    result = solve(problem, levels=1, tol=1e-10)
    assert result.warnings == ()
    assert result.energies == pytest.approx([energy], rel=1e-10)


def test_every_break_gets_a_node_however_close_or_it_is_said():
    rng = np.random.default_rng(4)
    for _ in range(20):
        breaks = 10 ** rng.uniform(-4, 1, 3)
        breaks = (*breaks, breaks[0] * (1 + 1e-6), 1e7)
        problem = Problem(Z=1, kappa=-1, potential=np.zeros_like, breakpoints=breaks)
        method = complete(problem, Method(n=int(rng.integers(40, 90)), r_max=40), 1)
        nodes = place_nodes(problem, method)
        assert (nodes.size, np.diff(nodes).min() > 0) == (method.n + 1, True)
        assert np.isin(breaks[:-1], nodes).all()
    few = method.replace(n=39)
    assert "Raise n to 40" in next(weak_form(problem, few).warnings(few, has_spurious=False))


@pytest.mark.parametrize("Z", [0, 1])
def test_adaptive_nodes_find_a_distant_well(Z):
    problem = Problem(Z=Z, kappa=-1, potential=lambda r: -5 * np.exp(-((r - 40) ** 2)))
    result = solve(problem, Method(n=300, nodes="adaptive", stabilization="scaled"), levels=2)
    assert result.verdicts == ("genuine",) * 2
    assert max(result.errors.values()) < 1e-5


def test_the_scaled_tau_is_unchanged_for_a_point_nucleus():
    problem = Problem(Z=92, kappa=-1)
    form, _ = shared_form(problem, Method(n=80), 5)
    r, h = form.basis.nodes[1:-1], np.diff(form.basis.nodes)[1:]
    np.testing.assert_allclose(form.tau("scaled"), problem.coupling * h**2 / (4 * r), rtol=1e-13)


@beyond_ions
@pytest.mark.parametrize("clouds", [{"nu": 1.3}, {}, {"order": 3}, {"basis": "fem"}], ids=str)
def test_the_scaled_tau_cures_any_well(problem, clouds):
    levels = 12 if problem is OSCILLATOR else 3  # its zigzag levels start high
    plain, cured = (
        solve(problem, Method(n=250, stabilization=rule, **clouds), levels=levels)
        for rule in ("none", "scaled")
    )
    assert plain.spurious.size
    assert cured.verdicts == ("genuine",) * levels


@beyond_ions
def test_the_zigzag_predicts_the_spurious_levels_of_any_well(problem):
    galerkin = solve(problem, Method(basis="fem", stabilization="none"), levels=3)
    speed = dispersion(problem, galerkin.method, 3).zigzag_speed
    predicted = zigzag_levels(problem, speed, galerkin.energies[-1], galerkin.method.r_max)
    np.testing.assert_allclose(predicted, galerkin.spurious, rtol=0.01)


@beyond_ions
def test_the_dial_spans_the_cure_and_the_profiles_are_finite(problem):
    method = Method(n=120)
    scales = dial_scales(problem, method)
    first, last = (dial_frame(problem, method, 1, scale) for scale in (scales[1], scales[-1]))
    assert (None in first.owners, None in last.owners) == (True, False)
    for study in (grid_numbers, tau_profiles, condition_numbers):
        assert np.isfinite(list(study(problem, method, 2).curves.values())).all()


def test_the_dispersion_relation_says_why_it_leaves_out_extrinsic_clouds():
    with pytest.raises(SettingsError, match="Use extrinsic = 0"):
        dispersion(DEBYE, Method(n=60, extrinsic=1), 2)


@pytest.mark.parametrize("basis", ["clouds", "unequal", "squared"])
@pytest.mark.parametrize("strength", [60, 400])
def test_antiparticle_levels_are_left_out(basis, strength):
    """S = −s/r binds both alike, at λ = ±mc²·√(1 − s²/(c²(n_r + γ)²)) with γ² = κ² + s²/c²."""
    problem = Problem(Z=0, kappa=-1, scalar_potential=lambda r: -strength / r)
    s = strength / problem.c
    exact = problem.rest_energy * (np.sqrt(1 - (s / (np.arange(3) + np.hypot(1, s))) ** 2) - 1)
    method = complete(
        problem, Method(n=200, basis=basis, stabilization="scaled", r_max=2, eps=1e-5)
    )
    search = weak_form(problem, method).search(method, exact)
    search.extend(0.95 * exact[-1])
    np.testing.assert_allclose(search.found()[0], exact, rtol=1e-4)
    minmax = method.replace(basis="minmax")
    with pytest.raises(SettingsError, match="no maximum over G"):
        weak_form(problem, minmax).search(minmax, exact)
