"""The small studies behind the lessons' figures, against closed forms and second methods."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dirac_core import Method, Problem, SettingsError, solve
from dirac_core.basis.stabilization import STABILIZATIONS, Stabilization
from dirac_core.studies.lessons.differences import differences_dispersion
from dirac_core.studies.lessons.local_fit import cloud_bumps, local_fit, unfitted_bumps
from dirac_core.studies.lessons.outlines import (
    cloud_shares,
    follow,
    outline,
    survivors,
    true_outline,
)
from dirac_core.studies.lessons.schrodinger import bohr_levels, schrodinger_levels
from dirac_core.studies.lessons.shells import closed_shells, subshells
from dirac_core.studies.lessons.spline_waves import energy_with_small, spline_waves
from dirac_core.studies.lessons.wall import wall, wall_shapes
from dirac_core.studies.lessons.waves import even_rows
from dirac_core.studies.stability.dispersion import dispersion_relation

OGANESSON = Problem(Z=118, kappa=2)
WIDE = Method(nu=3.5, r_max=55)


def test_hat_functions_have_the_textbook_wavenumber():
    rows, phase = even_rows(Method(basis="fem")), np.linspace(0, np.pi, 30)
    assert rows.wavenumber(phase) == pytest.approx(
        3 * np.sin(phase) / (2 + np.cos(phase)), abs=1e-12
    )
    assert rows.zigzag_speed == pytest.approx(3)
    assert rows.blind_spots.tolist() == [np.pi]


def test_the_envelopes_discrete_slope_is_what_the_matrices_give():
    rows, cells = even_rows(Method(nu=1.5)), 32
    wave = rows.swelling_zigzag(0.7, cells)
    values, slopes = (y[wave.at_nodes][:-1] for y in (wave.values, wave.discrete_slopes))
    offsets = np.arange(rows.mass.size) - rows.mass.size // 2
    ring = np.equal.outer((np.arange(cells)[:, None] + offsets) % cells, np.arange(cells))
    mass, derivative = (np.einsum("k,ikj->ij", row, ring) for row in (rows.mass, rows.derivative))
    signs = (-1) ** np.arange(cells)
    assert signs * np.linalg.solve(mass, derivative @ values) == pytest.approx(slopes, abs=1e-10)
    assert wave.slopes == pytest.approx(np.gradient(wave.curve, wave.x), abs=1e-3)


@settings(max_examples=25)
@given(st.floats(1.2, 5), st.integers(0, 96), st.floats(-0.9, 0.9))
def test_a_cloud_is_the_height_of_the_local_fit_and_clouds_draw_a_constant(nu, place, shift):
    even, moved = cloud_bumps(nu), cloud_bumps(nu, shift)
    height = local_fit(nu, even.x[place]).height
    assert height == pytest.approx(even.values[even.middle, place], abs=1e-10)
    assert moved.values.sum(axis=0) == pytest.approx(1)
    assert moved.slopes.sum(axis=0) == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize("kappa", [-2, -1])
def test_the_clouds_shares_are_multiples_of_them_and_add_up_to_the_true_state(kappa):
    result = solve(Problem(Z=30, kappa=kappa), Method(n=60, stabilization="none"), levels=1)
    _, clouds, shares, true = cloud_shares(result)
    assert clouds.sum(axis=0) == pytest.approx(1)
    assert shares.sum(axis=0) == pytest.approx(true, abs=2e-3)
    assert true.max() == 1
    assert shares[29] * clouds[30].max() == pytest.approx(clouds[30] * shares[29].max())


def test_bare_weights_nearly_sum_to_one_only_on_even_nodes():
    even, moved = (unfitted_bumps(2.2, shift).values.sum(axis=0) for shift in (0, 0.5))
    assert np.abs(even - 1).max() < 0.02
    assert np.abs(moved - 1).max() > 0.3


@pytest.mark.parametrize("kappa", [-3, -2, -1, 1, 2, 3])
def test_each_end_demands_its_sign_of_g_over_f(kappa):
    problem = Problem(Z=92, kappa=kappa)
    result = solve(problem, Method(n=200, nu=1.2, stabilization="none"), levels=5)
    true = true_outline(result, 0)
    zigzag = outline(result, result.positions("coincidence", "instilled")[0]).envelope
    for state, far in ((true, -1), (zigzag, 1)):
        r, ratio = state.ratio
        inner = np.searchsorted(r, 0.1 * problem.bohr_radius)
        assert (np.sign(ratio[inner]), np.sign(ratio[-1])) == (np.sign(kappa), far)
    bottom = (zigzag if kappa > 0 else true).ratio[1]
    closed_form = np.sign(kappa) * (abs(kappa) - problem.gamma) / problem.coupling
    assert np.median(bottom) == pytest.approx(closed_form, rel=1e-3)
    assert (true.crossings, zigzag.crossings) == (kappa > 0, kappa < 0)


def test_levels_are_followed_across_each_other_with_no_true_level():
    before, after = (
        solve(OGANESSON, Method(n=150, nu=nu, r_max=5, stabilization="none"), levels=levels)
        for nu, levels in ((1.3, 5), (1.6, 7))
    )
    places = follow(before, after)
    assert places != sorted(places)
    assert [after.names[i] for i in places] == list(before.names)
    assert [after.verdicts[i] for i in places] == list(before.verdicts)


def test_the_trapped_pair_mirror_each_other_about_the_middle_of_the_gap():
    result = solve(OGANESSON, WIDE, levels=6)
    lower, upper = wall(result).trapped
    potential = -OGANESSON.Z / result.nodes[-2]
    middle = (result.energies[lower] + result.energies[upper]) / 2
    assert middle == pytest.approx(potential - OGANESSON.rest_energy, abs=0.2)
    sizes = [np.abs(result.wavefunction(i, result.nodes)).max(axis=1) for i in (lower, upper)]
    assert [int(size.argmax()) for size in sizes] == [1, 0]  # G below, F above


def test_without_its_spike_the_papers_tau_traps_nothing(monkeypatch):
    def clipped(rows):
        tau = STABILIZATIONS["theorem"].tau(rows)
        return np.minimum(tau, np.median((tau / rows.h_after)[-10:]) * rows.h_after)

    monkeypatch.setitem(STABILIZATIONS, "clipped", Stabilization("clipped", clipped))
    found = wall(solve(OGANESSON, WIDE, levels=6))
    assert found.nodes[found.tau.argmax()] == -2  # the last cloud
    result = solve(OGANESSON, WIDE.replace(stabilization="clipped"), levels=6)
    assert (result.spurious.size, result.genuine.size) == (0, 6)
    assert wall(result).grip > 0.9


def test_schrodingers_levels_fall_to_bohrs_from_above():
    ion = Problem(Z=30, kappa=-2, mass=2)
    exact = -2 * 30**2 / (2 * np.arange(2, 6) ** 2)
    assert bohr_levels(ion, 4) == pytest.approx(exact)
    coarse, fine = (1 - schrodinger_levels(ion, Method(n=n), 4) / exact for n in (60, 120))
    assert (fine > 0).all()
    assert (coarse > 3 * fine).all()
    with pytest.raises(SettingsError, match="nucleus = point"):
        bohr_levels(ion.replace(nucleus="fermi"), 4)


def test_schrodingers_zigzag_of_hats_costs_six_over_h_squared():
    relation = dispersion_relation(OGANESSON, Method(basis="fem", n=400), 3)
    assert relation.schrodinger[-1] == pytest.approx(6 / relation.cell_width**2, rel=2e-3)


def test_true_shells_close_at_2_and_10_and_only_galerkins_elsewhere():
    tin = Problem(Z=50, kappa=-1)
    true, plain = subshells(tin, Method(n=150, stabilization="none"))
    cured = subshells(tin, Method(n=150))[1]
    assert [level.name for level in true[:5]] == ["1s1/2", "2s1/2", "2p1/2", "2p3/2", "3s1/2"]
    assert [closed_shells(levels, 29) for levels in (true, cured)] == [[2, 10, 28]] * 2
    assert closed_shells(plain, 18) == [4, 16]
    assert [level.name for level in plain[:6] if level.is_spurious] == ["1p1/2", "2d3/2"]


def _free_energy(k):
    c = OGANESSON.c
    return np.hypot(c**2, c * k) - c**2


@pytest.mark.parametrize("basis", ["unequal", "kinetic", "dkb", "minmax", "squared"])
def test_every_spline_cure_gets_long_waves_right_and_has_no_second_zero(basis):
    h = 0.03
    waves = spline_waves(OGANESSON, Method(basis=basis), h)
    assert waves.cost(0.5) == pytest.approx(_free_energy(0.5 / h), rel=1e-5)
    assert all(waves.cost(p) > 0.9 * _free_energy(p / h) for p in np.linspace(0.1, np.pi, 20))


@settings(max_examples=10)
@given(st.floats(0.2, np.pi), st.floats(1e-3, 0.1))
def test_cubic_splines_have_the_waves_of_their_closed_form_rows(phase, h):
    # The integrals of products of cubic B-splines, and of their slopes, 0 to 3 cells apart.
    turns = np.arange(4) * phase
    mass = np.cos(turns) @ [2416, 2 * 1191, 2 * 120, 2] / 5040
    slope = np.sin(turns) @ [0, 2 * 245, 2 * 56, 2] / 720
    slope_squared = np.cos(turns) @ [80, -2 * 15, -2 * 24, -2] / 120
    plain, cured = (spline_waves(OGANESSON, Method(basis="kinetic"), h, x) for x in (False, True))
    assert plain.cost(phase) == pytest.approx(_free_energy(slope / mass / h), rel=1e-5, abs=1e-2)
    expected = _free_energy(np.sqrt(slope_squared / mass) / h)
    assert cured.cost(phase) == pytest.approx(expected, rel=1e-5, abs=1e-2)
    wave = cured.slope_and_small(phase, 4)
    assert wave.small == pytest.approx(wave.slope, abs=1e-3)


def test_clouds_have_no_spline_waves():
    with pytest.raises(SettingsError, match="not built on splines"):
        spline_waves(OGANESSON, Method(), 0.1)


def test_the_top_of_the_hill_is_the_waves_cost_at_the_true_amount_of_g():
    amounts = np.linspace(0, 2, 2001)
    full, poor = (energy_with_small(OGANESSON, cost, 5000, amounts) for cost in (5000, 700))
    assert (full.max(), amounts[full.argmax()]) == pytest.approx((5000, 1))
    assert poor.max() == pytest.approx(700, rel=1e-5)


def test_the_tests_see_the_wiggle_upside_down_where_levels_are_trapped():
    result = solve(OGANESSON, WIDE, levels=6)
    shapes, share = wall_shapes(result), wall(result).grip
    assert share < 0
    assert shapes.seen == pytest.approx(share * shapes.wiggle, abs=1e-9)


def test_a_trapped_level_is_gone_on_finer_nodes_and_the_true_ones_are_not():
    uranium, method = Problem(Z=92, kappa=-2), Method(n=200, nu=3.5, r_max=36)
    first, fine = solve(uranium, method, levels=4), solve(uranium, method.replace(n=800), levels=6)
    assert survivors(first, fine) == [None, 0, 1, 2, None, 3]


def test_waves_of_central_differences_are_those_of_their_matrix_on_a_ring():
    cells, wilson = 16, 0.7
    relation = differences_dispersion(OGANESSON, wilson, np.geomspace(1e-5, 3, 200))
    up, rest = np.roll(np.eye(cells), 1, axis=1), OGANESSON.rest_energy
    slope, second = (up - up.T) / (2 * relation.cell_width), up + up.T - 2 * np.eye(cells)
    mass = rest * np.eye(cells) + wilson * relation.attraction * second @ second / 16
    coupling = OGANESSON.c * slope
    found = np.linalg.eigvalsh(np.block([[mass, coupling.T], [coupling, -mass]]))[cells:] - rest
    waves = relation.stabilized[::100]  # the ring holds each twice, but for the two at the ends
    assert found == pytest.approx(np.sort(np.r_[waves, waves[1:-1]]), abs=1e-6)
