"""Users' functions: what they do where no level lives, walls, cores, many kinks, and change."""

import math
import tracemalloc

import numpy as np
import pytest
from numpy import exp, where
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.special import gammainc

from dirac_core import (
    Method,
    Problem,
    SettingsError,
    clear_cache,
    radial_integral,
    solve,
    true_levels,
)
from dirac_core.units import SPEED_OF_LIGHT

from ..reference.shooting import holds_level

pytestmark = pytest.mark.filterwarnings("error")


def problem_of(**settings):
    return Problem(**{"Z": 0, "kappa": -1} | settings)


def equal_parts(function):
    return {"potential": function, "scalar_potential": function}


def within(low, high, function):
    """Raises outside the range, as an interpolator does."""

    def bounded(r):
        if r.min() < low or r.max() > high:
            raise ValueError("out of range")
        return function(r)

    return bounded


def well(r):
    return -5 / (1 + exp((r - 3) / 0.5))


# From an independent shooting solver.
KNOWN = {
    "0/0": ({"potential": lambda r: -0.1 * exp(-0.1 * r) / (1 - exp(-0.1 * r))}, -0.4512566344),
    "0/0, typed": ({"formula": "-.1*exp(-.1*r)/(1-exp(-.1*r))"}, -0.4512566344),
    "raises at both ends": (
        {"potential": np.vectorize(lambda r: -0.1 / (math.exp(0.1 * r) - 1))},
        -0.4512566344,
    ),
    "overflow": (equal_parts(lambda r: exp(r) / 2), 3.8245807638),
    "overflow, typed": ({"formula": "exp(r)/2", "scalar_formula": "exp(r)/2"}, 3.8245807638),
    "OverflowError": (
        {"potential": np.vectorize(lambda r: -5 / (1 + math.exp((r - 3) / 0.5)))},
        -4.1749464761,
    ),
    "a range": ({"potential": within(1e-7, 25, well)}, -4.1749464761),
    "a hard core": (equal_parts(lambda r: (1 / r**2 - 2 / r) / 2), -0.4999977812),
}


@pytest.mark.parametrize("name", KNOWN)
def test_a_function_may_fail_where_no_level_lives(name):
    settings, energy = KNOWN[name]
    true, clouds = true_levels(problem_of(**settings), 1), solve(problem_of(**settings), levels=1)
    assert true.energies[0] == pytest.approx(energy, abs=6e-11)
    assert clouds.energies[0] == pytest.approx(energy, rel=1e-8)
    assert true.warnings == clouds.warnings == ()


def damped(r):
    return -30 / r**6 * (1 - exp(-2 * r) * sum((2 * r) ** k / math.factorial(k) for k in range(7)))


# Z, the function as it is usually typed, the same without its fault, and the error to expect.
TWO_WAYS = {
    "strong": (0, lambda r: -90 / (exp(r) - 1), lambda r: -90 / np.expm1(r), 1e-12),
    "finite, but 0 at 1e-22": (
        *(0, lambda r: (exp(-r) - 1) / r**2, lambda r: np.expm1(-r) / r**2, 1e-12),
    ),
    "polarization": (
        *(
            1,
            lambda r: 4 * (exp(-(r**6)) - 1) / r**4,
            lambda r: 4 * np.expm1(-(r**6)) / r**4,
            1e-11,
        ),
    ),
    "dispersion": (1, damped, lambda r: -30 / r**6 * gammainc(7, 2 * r), 1e-6),
    "inf/inf in a Coulomb tail": (
        *(0, lambda r: -np.sinh(r) / np.cosh(r) / r, lambda r: -np.tanh(r) / r, 1e-12),
    ),
    "0/0 at one radius": (
        0,
        lambda r: -9 * np.sin(r - 1) / (r - 1) * exp(-r),
        lambda r: -9 * np.sinc((r - 1) / np.pi) * exp(-r),
        1e-12,
    ),
    "a hard core": (
        0,
        lambda r: 0.02 * exp(-0.2 * r) / (1 - exp(-0.1 * r)) ** 2 - 0.4 / (exp(0.1 * r) - 1),
        lambda r: 0.02 / np.expm1(0.1 * r) ** 2 - 0.4 / np.expm1(0.1 * r),
        1e-12,
    ),
    "np.vectorize starts with an int": (
        *(0, np.vectorize(lambda r: -5.5 if 1 < r < 3 else 0), lambda r: -5.5 * (abs(r - 2) < 1)),
        1e-12,
    ),
}


@pytest.mark.parametrize("name", TWO_WAYS)
def test_it_gives_the_levels_of_the_function_that_was_meant(name):
    Z, typed, meant, most = TWO_WAYS[name]
    parts = equal_parts if "core" in name else lambda function: {"potential": function}
    ours, right = (true_levels(problem_of(Z=Z, **parts(f)), 2) for f in (typed, meant))
    allowed = ours.error_estimates + right.error_estimates
    assert np.all(np.abs(ours.energies / right.energies - 1) < allowed)
    assert allowed.max() < most
    assert ours.problem.origin_charges == pytest.approx(right.problem.origin_charges, rel=1e-9)


def test_few_digits_are_not_taken_for_cancellation():
    rng = np.random.default_rng(5)
    r = np.geomspace(1e-12, 30, 50)
    for charge, length, digits in zip(
        *rng.uniform([1, 0.05, 3], [90, 5, 9], (30, 3)).T, strict=True
    ):

        def rounded(r, charge=charge, length=length, digits=int(digits)):
            mantissa, power = np.frexp(-charge * exp(-r / length) / r)
            return np.ldexp(mantissa.round(digits), power)

        assert np.array_equal(problem_of(potential=rounded).total_potential(r), rounded(r))


def test_a_coulomb_potential_that_fails_near_the_origin_keeps_its_charge():
    problem = problem_of(potential=within(1e-12, np.inf, lambda r: -80 / r))
    assert problem.origin_charges == pytest.approx((80, 80))


def raises_key_error(r):
    raise KeyError("depth")


@pytest.mark.parametrize(
    ("settings", "levels", "words"),
    [
        ({"potential": lambda r: -np.sqrt(r - 1) * exp(-r)}, 1, r"\(nan\) inside r = 1 bohr"),
        ({"potential": within(0.01, 50, well)}, 1, "raises ValueError .* inside r = 0.01 bohr"),
        ({"potential": within(0, 3.5, well)}, 1, "raises ValueError .* beyond r = 3.5 bohr"),
        (
            {"formula": "-sinh(r)/cosh(r)/r"},
            30,
            "formula is not finite .* r = 710.5 .* level 1[0-9]",
        ),
        ({"scalar_potential": lambda r: where(r > 2, np.inf, 0)}, "all", "beyond r = 2 .* 1e6"),
        ({"Z": 1, "scalar_potential": lambda r: where(r > 2, np.inf, 0)}, 1, "beyond r = 2 .* 1e6"),
        ({"Z": 1, "potential": lambda r: where(r < 0.5, np.inf, 0)}, 1, "inside r = 0.5"),
        ({"Z": 1, "potential": lambda r: where(abs(r - 2) < 0.1, np.nan, 0)}, 1, "at r = [12]"),
        ({"Z": 1, "potential": lambda r: 1 / (r - 1)}, 1, "at r = 1 bohr"),
        ({"potential": lambda r: -1 if r < 2 else 0}, 1, "np.vectorize"),
        ({"potential": raises_key_error}, 1, "raises KeyError .*depth"),
        ({"potential": lambda r: None}, 1, "gives NoneType"),
        ({"potential": lambda r: 1j * r}, 1, "gives complex numbers"),
        ({"potential": lambda r: [r, r]}, 1, "gives the shape"),
        ({"formula": "-1/r - r/1000"}, 3, "runs away beyond r = 3.* level [23].* give Tabulated"),
        ({"formula": "-r/1000", "Z": 1}, 1, "must vanish far away.* V = -"),
        ({"formula": "-exp(-r) - 0.001", "Z": 1}, 1, "V = -0.001 and S = 0 .* offset"),
        ({"formula": "(-1)^r"}, 1, r"not finite \(nan\)"),
        ({"formula": "-1e300*exp(-r)"}, 1, "too deep"),
        ({"scalar_potential": lambda r: 1e20 * (r > 2)}, 1, "wall at r = 2 .* Lower it"),
        ({"potential": lambda r: 1 / r**2 - 2 / r}, 1, "Klein"),
        (equal_parts(lambda r: -0.01 / r**2 - 1 / r), 1, "only where V . S is repulsive"),
    ],
)
def test_a_refusal_gives_the_true_reason(settings, levels, words):
    with pytest.raises(SettingsError, match=words):
        true_levels(problem_of(**settings), levels)


@pytest.mark.parametrize("start", [1e7, 5e8])
def test_a_potential_that_turns_up_only_far_beyond_its_levels(start):
    result = true_levels(
        problem_of(potential=lambda r: -1 / r + np.maximum(r / start - 1, 0) ** 2), 2
    )
    np.testing.assert_allclose(
        result.energies, true_levels(problem_of(Z=1), 2).reference, rtol=1e-13
    )


@pytest.mark.parametrize("bend", [-1e-6, -1e-12, 0, 1e-12])
def test_a_spline_in_a_function_may_run_either_way_past_its_rows(bend):
    r = np.geomspace(1e-6, 50, 800)
    spline = CubicSpline(r, -1 - 9 * exp(-2 * r) + bend * np.maximum(r - 45, 0) ** 3)
    result = true_levels(problem_of(potential=lambda r: spline(r) / r), 1)
    assert result.energies[0] == pytest.approx(-34.472154, abs=1e-6)
    assert result.warnings == ()


def level_in_a_box(V, S, bracket):
    """Of κ = −1, in a box of radius 2 with V and S outside it: G/F is continuous at the wall."""
    c = SPEED_OF_LIGHT

    def mismatch(E):
        inner, outer = E + 2 * c**2, E + 2 * c**2 - V + S
        k, decay = math.sqrt(E * inner) / c, math.sqrt((V + S - E) * outer) / c
        F, slope = math.sin(2 * k), k * math.cos(2 * k)
        return (slope - F / 2) / inner + F * (decay + 1 / 2) / outer

    return brentq(mismatch, *bracket, xtol=1e-15, rtol=1e-15)


@pytest.mark.parametrize(("V", "S"), [(0, 3), (0, 1e6), (0, 1e12), (5, 5), (1e9, 1e9), (-20, 100)])
def test_a_wall_that_ends_at_a_constant(V, S):
    box = problem_of(potential=lambda r: V * (r > 2), scalar_potential=lambda r: S * (r > 2))
    result = true_levels(box, 1)
    assert result.energies[0] == pytest.approx(level_in_a_box(V, S, (0.3, 1.3)), rel=1e-12)
    assert result.warnings == ()
    assert radial_integral(result, 0, result, 0) == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize(("V", "S"), [(0, 1e4), (0, 1e6), (0, 1e9), (1e8, 1e8)])
def test_the_clouds_follow_a_state_into_a_sheer_wall(V, S):
    box = problem_of(potential=lambda r: V * (r > 2), scalar_potential=lambda r: S * (r > 2))
    result = solve(box, levels=1)
    assert result.energies[0] == pytest.approx(level_in_a_box(V, S, (0.3, 1.3)), rel=1e-8)
    assert (result.warnings, result.method.n < 600) == ((), True)


@pytest.mark.parametrize(
    "settings",
    [
        {"Z": 1, **equal_parts(lambda r: where(r > 2, 1e8 * (r / 2) ** 2, 0))},
        {"Z": 2, "scalar_formula": "2e4*(r > 10.3)"},  # where the level has all but died away
        {"potential": well, "scalar_formula": "1e6*(r < 1)"},
        {"mass": 10, "scalar_formula": "1e5 MeV*(r > 1 fm)"},
    ],
)
def test_the_clouds_meet_their_tolerance_beside_any_sheer_wall(settings):
    problem = problem_of(**settings)
    result = solve(problem, levels=2)
    np.testing.assert_allclose(result.energies, true_levels(problem, 2).energies, rtol=1e-8)
    assert result.warnings == ()


@pytest.mark.parametrize("formula", ["0.05*(1 - coth(r/20))", "-0.05*exp(-r/20)*csch(r/20)"])
def test_hulthens_potential_by_hyperbolic_functions(formula):
    result = true_levels(problem_of(formula=formula), 1)
    assert result.energies[0] == pytest.approx(-0.4512566344, abs=1e-10)


def test_a_function_may_give_an_array_of_objects():
    result = true_levels(problem_of(potential=np.frompyfunc(lambda r: -1 / r, 1, 1)), 1)
    assert result.energies[0] == pytest.approx(-0.5000066566, abs=1e-10)


def test_an_operator_may_be_0_over_0_at_the_origin():
    """⟨1s|r/(1 − exp(−r))|1s⟩ = 24·Σ 1/(2 + n)⁴ for a slow electron."""
    slow = true_levels(problem_of(Z=1, c=1e6), 1)
    mean = radial_integral(slow, 0, slow, 0, lambda r: r / (1 - exp(-r)))
    assert mean == pytest.approx(24 * (math.pi**4 / 90 - 1), rel=1e-9)


def test_levels_end_at_the_top_of_a_wall_or_crowd_below_it():
    box = problem_of(scalar_potential=lambda r: 30.0 * (r > 2))
    levels = true_levels(box, "all").energies
    assert levels.size == 5  # √(2·30)·2/π + ½ is 5.4
    assert levels[-1] == pytest.approx(level_in_a_box(0, 30, (25, 29.9)), rel=1e-12)
    atom = box.replace(Z=1)
    assert holds_level(atom, 11, true_levels(atom, 12).energies[-1], 1e-10, 600, [2])
    with pytest.raises(SettingsError, match="Coulomb tail"):
        true_levels(atom, "all")


@pytest.mark.parametrize(("A", "kappa"), [(1, -1), (0.02, -1), (300, 2)])
def test_a_hard_core_has_kratzers_levels_and_power(A, kappa):
    """With V = S, F obeys Schrödinger's equation for the mass 1 + E/2c²."""
    result = true_levels(problem_of(kappa=kappa, **equal_parts(lambda r: A / r**2 / 2 - 1 / r)), 3)
    mass = 1 + result.energies / (2 * SPEED_OF_LIGHT**2)
    power = 0.5 + np.sqrt((kappa + 0.5) ** 2 + 2 * mass * A)
    np.testing.assert_allclose(result.energies, -2 * mass / (np.arange(3) + power) ** 2, rtol=1e-12)
    r = np.geomspace(10 ** (-60 / power[0]), 1, 50) * power[0] ** 2
    exact = r ** power[0] * exp(-np.sqrt(-2 * mass[0] * result.energies[0]) * r)
    F = result.wavefunction(0, r)[0]
    np.testing.assert_allclose(F / F[-1], exact / exact[-1], rtol=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_functions_keep_their_digits_deep_inside_a_staircase(seed):
    """On each stair an s state is a sum of two exponentials, joined by F and G."""
    rng = np.random.default_rng(seed)
    edges = np.r_[0, np.sort(rng.uniform(0.1, 3, 5)), 4]
    heights = np.r_[10 ** rng.uniform(0, 3.5, 5), -20, 0]
    result = true_levels(problem_of(potential=lambda r: heights[edges[1:].searchsorted(r)]), 1)
    E, F, G_part = result.energies[0], 0.0, 1.0  # G/c = (F′ − F/r)/(2c² + E − V)
    ratios = []
    for start, end, V in zip(edges, edges[1:], heights, strict=False):
        denominator = 2 * SPEED_OF_LIGHT**2 + E - V
        rate = np.sqrt((V - E) * denominator + 0j) / SPEED_OF_LIGHT
        slope = denominator * G_part + (F / start if start else 0)
        x = np.linspace(0, end - start, 30)[1:]
        exact = (F * np.cosh(rate * x) + slope * np.sinh(rate * x) / rate).real
        slope = (F * rate * np.sinh(rate * x[-1]) + slope * np.cosh(rate * x[-1])).real
        F, G_part = exact[-1], (slope - exact[-1] / end) / denominator
        ratios.append(result.wavefunction(0, start + x)[0] / exact)
    np.testing.assert_allclose(ratios, ratios[-1][0], rtol=3e-11)


@pytest.mark.slow
def test_hundreds_of_kinks_cost_no_digits_and_little_memory():
    knots = np.linspace(0, 10, 500)
    rough = problem_of(Z=1, potential=lambda r: np.interp(r, knots, -exp(-knots), right=0))
    tracemalloc.start()
    result = true_levels(rough, 40)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.warnings, peak < 40e6) == ((), True)
    assert holds_level(rough, 0, result.energies[0], 1e-11, 60, knots[1:])


def test_functions_that_are_first_asked_for_after_a_change_are_those_that_were_solved():
    charge = [2.0]
    problem = problem_of(potential=lambda r: -charge[0] / r)
    results = [true_levels(problem.replace(kappa=kappa), 2) for kappa in (-1, 1)]
    charge[0] = 3.0
    r = np.geomspace(1e-9, 50, 60)
    for result in results:
        for Z, ours in ((2, result), (3, true_levels(result.problem, 2))):
            exact = true_levels(Problem(Z=Z, kappa=result.problem.kappa), 2)
            np.testing.assert_allclose(
                ours.wavefunction(1, r), exact.reference_wavefunction(1, r), rtol=1e-9
            )
        clear_cache()
        assert result.misfits.max() < 1e-10


def test_a_function_that_starts_or_ceases_to_fail_is_looked_at_again():
    end = [np.inf]
    problem = problem_of(Z=1, potential=lambda r: where(r < end[0], -1 / r, np.nan))
    first = true_levels(problem, 1).energies
    end[0] = 2.0
    with pytest.raises(SettingsError, match="beyond r = 2"):
        true_levels(problem, 1)
    end[0] = 500.0
    assert true_levels(problem, 1).energies == pytest.approx(first, rel=1e-13)


def test_a_link_to_a_confining_potential_opens_in_the_box_that_it_was_made_in():
    """A link leaves r_max on auto, and these are the boxes of release e8978c7."""
    oscillator = Problem(Z=0, kappa=1, formula="r**2/2")
    cornell = Problem(Z=1, kappa=-1, scalar_formula="r")
    boxes = [solve(each, Method(n=60), levels=3).method.r_max for each in (oscillator, cornell)]
    assert boxes == [8.18, 11.7]
