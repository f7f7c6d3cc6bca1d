"""True sums over the spectrum, against closed forms, a sum rule and a second method."""

import numpy as np
import pytest

from dirac_core import AccuracyWarning, Method, Problem, SettingsError, Tabulated, true_levels
from dirac_core.sums import polarizability, second_order_sum, true_sum
from dirac_core.sums.neighbours import neighbour
from dirac_core.sums.perturbation import dipole_channels

pytestmark = pytest.mark.filterwarnings("error::dirac_core.AccuracyWarning", "ignore:One small")

SPLINES = Method(basis="unequal", order=4, n=200, nodes="log-sqrt")


def assert_honest(found, right, known_to=0.0):
    assert found.error_estimate < 1e-8
    assert abs(found.value / right - 1) <= found.error_estimate + known_to


@pytest.mark.parametrize(
    ("Z", "right"), [(1, 4.4997514952), (20, 4.4008375986), (50, 3.8881790510), (92, 2.5065768163)]
)
def test_values_from_splines_of_unequal_degree(Z, right):
    assert Z**4 * polarizability(Problem(Z=Z, kappa=-1)).value == pytest.approx(right, abs=1e-10)


@pytest.mark.parametrize(("Z", "mass"), [(0.01, 1), (0.1, 206.768)])
def test_the_slow_limit_and_its_first_correction(Z, mass):
    problem = Problem(Z=Z, kappa=-1, mass=mass)
    series = 4.5 * (1 - 28 / 27 * problem.coupling**2) / (Z**4 * mass**3)
    assert_honest(polarizability(problem), series, known_to=problem.coupling**4)


@pytest.mark.parametrize("Z", [119, 137])
def test_the_heaviest_point_nuclei_against_the_one_basis_that_suits_them(Z):
    squared = SPLINES.replace(basis="squared", eps=1e-6)
    assert abs(polarizability(Problem(Z=Z, kappa=-1), squared, levels=3).relative_error) < 1e-8


@pytest.mark.parametrize("kappa", [-1, 1, -2, 2, 7, -30])
def test_every_level_of_a_slow_oscillator_has_the_same_polarizability(kappa):
    """α = 1/(m·ω²) holds only if the angular weights of all three κ′ are right."""
    problem = Problem(Z=0, kappa=kappa, c=1e6, mass=3.0, potential=lambda r: 3.0 * 0.25 * r**2 / 2)
    assert_honest(polarizability(problem), 1 / (3.0 * 0.25), known_to=1e-10)


def test_a_scalar_wall_gives_the_closed_form_of_a_hard_sphere():
    """F = −G at such a wall, which is F = 0 half a Compton wavelength further out."""
    c = 1e5
    bag = Problem(Z=0, kappa=-1, c=c, scalar_potential=lambda r: np.where(r > 1, 1e16, 0))
    right = (4 * np.pi**2 + 3) / (12 * np.pi**4) * (1 + 1 / (2 * c)) ** 4
    assert_honest(polarizability(bag), right, known_to=1e-8)


def test_the_weights_are_the_usual_ones():
    assert dict(dipole_channels(-1)) == pytest.approx({1: 2 / 9, -2: 4 / 9})
    assert dict(dipole_channels(2)) == pytest.approx({-2: 2 / 45, 3: 2 / 5, 1: 2 / 9})


def test_a_degenerate_level_is_left_out_and_named():
    with pytest.warns(AccuracyWarning, match="2s1/2 has the energy"):
        found = polarizability(Problem(Z=1, kappa=1, c=1e6))
    assert found.left_out == ("2s1/2",)
    assert_honest(found, 176, known_to=1e-10)  # the second-order Stark effect of hydrogen's 2p


def test_a_finite_nucleus_lifts_the_degeneracy_by_less_than_the_energies_show():
    """2s lies above 2p1/2 by Z⁴·⟨r²⟩/12, and |⟨2s|r|2p⟩|² = 27/Z²."""
    problem = Problem(Z=1, kappa=1, c=1e6, nucleus="uniform", rms_radius_fm=0.1)
    with pytest.warns(AccuracyWarning, match="2s1/2 lies only 3.0e-13 hartree"):
        found = polarizability(problem)
    assert not found.left_out
    assert_honest(found, 2 / 9 * 27 / (problem.rms_radius**2 / 12), known_to=1e-5)


def test_a_gap_that_rounding_blurs_is_owned_up_to():
    problem = Problem(Z=1, kappa=-2, c=1e5)  # 2s lies below 2p3/2 by α²/32
    with pytest.warns(AccuracyWarning, match="rounding blurs|small denominator"):
        found = polarizability(problem)
    assert abs(found.value / (-2 / 9 * 27 * 32 * problem.c**2) - 1) < found.error_estimate < 1e-2
    assert "rounding blurs" in found.warnings[-1]


@pytest.mark.parametrize(("Z", "kappa"), [(1, -2), (40, -2), (20, 2), (3, -4)])
def test_a_sum_that_is_mostly_one_fine_structure_denominator_says_so(Z, kappa):
    with pytest.warns(AccuracyWarning):
        found = polarizability(Problem(Z=Z, kappa=kappa))
    largest = max(found.terms, key=lambda term: abs(term.value))
    assert f"makes most of this sum: {largest.state} lies only" in found.warnings[-1]


@pytest.mark.parametrize(
    ("problem", "power", "kappa", "right"),
    [
        (Problem(Z=0, formula="r^2/2", c=1e6, kappa=-8), 1, -1, -3.4328671),
        (Problem(Z=5, kappa=-5), -1, 1, -4.591265),
    ],
)
def test_a_response_of_low_l_reaches_where_the_state_does_not(problem, power, kappa, right):
    """The values are from independent Green's functions."""
    assert_honest(second_order_sum(problem, power, kappa=kappa), right, known_to=1e-7)


def test_an_element_that_vanishes_is_not_divided_by_a_tiny_gap():
    """r⁻² does not join 5g7/2 to 5f7/2, which a finite nucleus parts from it by 1e-35 hartree."""
    problem = Problem(Z=7, kappa=4, nucleus="uniform")
    with pytest.warns(AccuracyWarning, match="matrix elements cancel"):
        found = second_order_sum(problem, -2, kappa=-4)
    assert found.value == pytest.approx(-0.021782715966, rel=1e-9)  # by finite elements


def test_a_function_may_fail_where_only_the_intermediate_levels_reach():
    whole = Problem(Z=0, kappa=-12, formula="r^2/2", c=1e6)
    holed = whole.replace(formula=None, potential=lambda r: np.where(r < 0.3, np.nan, r * r / 2))
    with pytest.warns(AccuracyWarning, match="no usable value"):
        found = second_order_sum(holed, 1, kappa=-1)
    right = second_order_sum(whole, 1, kappa=-1).value
    assert 1e-8 < abs(found.value / right - 1) < found.error_estimate


def _screened(r):
    return -(1 + 9 * np.exp(-2 * r)) / r


ROWS = np.geomspace(1e-5, 60, 1500)
POTENTIALS = {
    "fermi": Problem(Z=137, kappa=-1, nucleus="fermi"),
    "fermi, 2p1/2": Problem(Z=92, kappa=1, nucleus="fermi"),
    "muon": Problem(Z=82, kappa=-2, nucleus="fermi", mass=206.768),
    "nucleon": Problem(Z=0, kappa=2, model="woods-saxon", mass=1838.68),
    "table": Problem(Z=0, kappa=-2, potential=Tabulated(ROWS, _screened(ROWS))),
    "formula": Problem(Z=0, kappa=-1, formula="-5*exp(-(r/2)^2)"),
    "scalar": Problem(Z=0, kappa=-1, c=3, scalar_potential=lambda r: -4 * np.exp(-r * r)),
    "well that binds no p": Problem(
        Z=0, kappa=-1, c=5, potential=lambda r: np.where(r < 2, -1.0, 0), breakpoints=[2]
    ),
}


@pytest.mark.parametrize("name", POTENTIALS)
def test_a_second_method_agrees(name):
    found = polarizability(POTENTIALS[name], SPLINES, levels=2)
    assert found.error_estimate < 1e-8
    assert abs(found.relative_error) < 1e-8


@pytest.mark.parametrize("seed", range(4))
def test_random_wells_against_the_second_method(seed):
    rng = np.random.default_rng(seed)
    depth, scalar, width = rng.uniform([6, -1, 1.5], [12, 1, 3])
    problem = Problem(
        Z=rng.uniform(0, 1),
        kappa=rng.choice([-3, -2, -1, 1, 2]),
        c=rng.uniform(4, 20),
        nucleus="point" if seed % 2 else "uniform",
        potential=lambda r: -depth * np.exp(-((r / width) ** 2)),
        scalar_potential=lambda r: scalar * np.exp(-r / width),
    )
    assert abs(polarizability(problem, SPLINES, levels=1).relative_error) < 1e-8


@pytest.mark.parametrize(("rows", "digits"), [(41, 16), (81, 16), (201, 5)])
def test_the_estimate_covers_what_a_table_leaves_open(rows, digits):
    def well(r):
        return -2.5 * (1 - np.tanh(r - 3))

    r = np.linspace(0, 20, rows)
    right = polarizability(Problem(Z=0, kappa=-1, potential=well)).value
    with pytest.warns(AccuracyWarning, match="table"):
        found = polarizability(Problem(Z=0, kappa=-1, potential=(r, well(r).round(digits))))
    assert abs(found.value / right - 1) < found.error_estimate


def test_a_tables_error_is_weighed_on_the_intermediate_levels():
    """2p3/2 keeps out of the nucleus, but the 2s1/2 that makes most of its sum does not."""
    uranium, r = Problem(Z=92, kappa=-2, nucleus="fermi"), np.geomspace(1.6e-4, 2, 400)
    with pytest.warns(AccuracyWarning, match="table"):
        found = polarizability(Problem(Z=0, kappa=-2, potential=(r, uranium.total_potential(r))))
    assert 0.02 < abs(found.value / -1.226439e-6 - 1) < found.error_estimate < 0.2
    assert "point nucleus" in found.warnings[-1]


def test_a_table_may_leave_open_which_well_holds_the_state():
    """The rows are dense in the well of level 1, and sparse in that of level 2, just above it."""
    r = np.geomspace(2.5e-6, 16.8, 162)
    wells = -34.258 * (np.exp(-(r**2)) + np.exp(-((r - 5.692) ** 2)))
    with pytest.warns(AccuracyWarning, match="the table does not determine"):
        found = second_order_sum(Problem(Z=0, kappa=-1, potential=(r, wells)), 1, level=1)
    assert found.error_estimate > 1


@pytest.mark.parametrize(("kappa", "operator"), [(-2, "FF+GG"), (1, "FG"), (2, "FF-GG")])
def test_the_weight_of_a_tables_error_is_the_derivative_of_the_sum(kappa, operator, monkeypatch):
    """κ′ = −2 leaves out the state itself, and κ′ = 1 has its spin partner close by."""
    rows, derivatives, sensitivity = np.linspace(0, 16, 800), [], true_sum._sensitivity
    well = -9 * np.exp(-(rows**2) / 6)
    problem = Problem(Z=0, kappa=-2, c=8, potential=(rows, well), scalar_potential=(rows, well / 3))

    def record(problem, level, perturbation, grid, *others):
        found = sensitivity(problem, level, perturbation, grid, *others)
        derivatives.append((found * np.exp(-grid.r) * grid.weights).sum(axis=(1, 2)))
        return found

    def summed(**added):
        return second_order_sum(problem.replace(**added), 2, kappa=kappa, operator=operator).value

    monkeypatch.setattr(true_sum, "_sensitivity", record)
    summed()
    for setting, signs in (("formula", (1, 1)), ("scalar_formula", (1, -1))):
        above, below = (summed(**{setting: f"{h}*exp(-r)"}) for h in (1e-3, -1e-3))
        assert (above - below) / 2e-3 == pytest.approx(derivatives[0] @ signs, rel=1e-5)


@pytest.mark.filterwarnings("error")
def test_a_good_table_brings_an_estimate_and_no_warning():
    r = np.geomspace(1e-5, 40, 1000)
    found = polarizability(Problem(Z=0, kappa=-1, c=1e6, potential=(r, (-1 / r).round(8))))
    assert 1e-8 < found.error_estimate < 1e-5
    assert abs(found.value / 4.5 - 1) < found.error_estimate


def test_a_jump_needs_no_declaring():
    declared = POTENTIALS["well that binds no p"]
    assert_honest(polarizability(declared.replace(breakpoints=())), polarizability(declared).value)


@pytest.mark.parametrize(
    ("Z", "kappa", "level"), [(1, -1, 0), (92, -1, 2), (130, 1, 1), (50, -6, 0)]
)
def test_the_sum_of_the_coulomb_potential_is_the_curvature_of_the_energy(Z, kappa, level):
    problem = Problem(Z=Z, kappa=kappa)
    assert_honest(second_order_sum(problem, -1, level=level), -_curvature(problem, level) / 2)


def _curvature(problem, level):
    """d²E/dZ² of Sommerfeld's formula, by Cauchy's integral."""
    radius = 0.2 * (abs(problem.kappa) * problem.c - problem.Z)
    turn = np.exp(2j * np.pi * np.arange(64) / 64)
    x = (problem.Z + radius * turn) / problem.c
    order = level + (problem.kappa > 0) + np.sqrt(problem.kappa**2 - x * x)
    return (
        2 * np.mean(problem.rest_energy / np.sqrt(1 + (x / order) ** 2) / turn**2).real / radius**2
    )


def test_a_sum_that_barely_converges_says_so():
    problem = Problem(Z=137, kappa=-1)
    with pytest.warns(AccuracyWarning, match="barely converges"):
        found = second_order_sum(problem, -1)
    assert abs(found.value / (-_curvature(problem, 0) / 2) - 1) < found.error_estimate


@pytest.mark.parametrize("name", ["fermi", "nucleon", "scalar"])
def test_the_two_continua_cancel_in_the_sum_rule(name):
    """Σ (E_n − E_0)·|⟨n|r|0⟩|² = 0, since (H − E_0)·rψ = c·(−G, F). Without the negative continuum
    it would be about 1/2m, as in Schrödinger's theory."""
    problem = POTENTIALS[name]
    total = problem.c**2 * second_order_sum(problem, 0, operator="FG-GF").value
    assert abs(total) < 1e-10 / problem.mass


def test_a_constant_operator_sums_to_nothing():
    assert abs(second_order_sum(Problem(Z=1, kappa=-1), lambda r: 2.0).value) < 1e-20


def test_an_operator_with_a_jump_gives_the_shift_of_the_level():
    def inside(r):
        return np.where(r < 1.234, 1.0, 0.0)

    def energy(strength):
        problem = Problem(Z=1, kappa=-1, c=2, potential=lambda r: strength * inside(r))
        return true_levels(problem, 1).energies[0]

    h = 4e-3
    curvature = np.dot([-1, 16, -30, 16, -1], [energy(k * h) for k in range(-2, 3)]) / (12 * h * h)
    found = second_order_sum(Problem(Z=1, kappa=-1, c=2), inside)
    assert_honest(found, -curvature / 2, known_to=2e-8)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"power": -2, "operator": "FG+GF"}, "diverges at the origin"),
        ({"power": lambda r: np.exp(60 * r)}, "diverges far away"),
        ({"power": "r"}, "power = "),
        ({"power": lambda r: np.nan * r}, "power"),
        ({"power": 1, "operator": "FF*GG"}, "operator = "),
        ({"power": 1, "kappa": 0}, "kappa = 0"),
        ({"power": 1, "kappa": 1.5}, "kappa"),
        ({"power": 1, "level": -1}, "level = "),
        ({"power": 1, "method": "galerkin"}, "method must be"),
    ],
)
def test_what_cannot_be_summed_is_refused(arguments, said):
    with pytest.raises(SettingsError, match=said):
        second_order_sum(Problem(Z=50, kappa=-1), **arguments)


def test_a_level_that_is_not_bound_is_refused_by_its_own_name():
    with pytest.raises(SettingsError, match=r"level = 1 is not bound: .* from 0 to 0"):
        second_order_sum(Problem(Z=0, kappa=-1, formula="-5*exp(-r^2)"), 1, level=1)


def test_even_a_logarithm_at_the_origin_is_seen_to_diverge():
    with pytest.raises(SettingsError, match="diverges at the origin"):
        second_order_sum(Problem(Z=1, kappa=-1), -2, operator="FG+GF")


def test_a_symmetry_with_no_regular_solution_is_refused():
    with pytest.raises(SettingsError, match="needs the levels of kappa = -1"):
        polarizability(Problem(Z=150, kappa=-2))


def test_a_function_that_changes_is_summed_again():
    stiffness = [1.0]
    problem = Problem(Z=0, kappa=-1, c=1e6, potential=lambda r: stiffness[0] * r * r / 2)
    assert polarizability(problem).value == pytest.approx(1)
    stiffness[0] = 4.0
    assert polarizability(problem).value == pytest.approx(0.25)


def test_a_degenerate_level_is_found_however_many_lie_below_it():
    """7i11/2 is the lowest level of its κ, and has the energy of the seventh s level as c → ∞."""
    near = neighbour(Problem(Z=1, kappa=6, c=1e6), 0, -1)
    assert (near.index, abs(near.gap) < 1e-12) == (6, True)
