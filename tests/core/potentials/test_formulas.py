import csv
import json
import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import spherical_jn

from dirac_core import Method, Problem, SettingsError, solve, true_levels
from dirac_core.export import to_csv, to_json, to_python, to_spreadsheet
from dirac_core.potentials.formulas import Formula, compiled
from dirac_core.settings import SETTINGS
from dirac_core.settings.parsing import parse_value, split_settings

FORMULA = SETTINGS["formula"]
FM, EV = 1 / 52917.7210544, 1 / 27.211386245981


def formula(text):
    return Formula(FORMULA.check(text), "V", Z=3, c=100.0, mass=2.0)


@pytest.mark.parametrize(
    ("text", "at_two"),
    [
        ("-r^2", -4),
        ("-r**2", -4),
        ("2^3^r", 512),
        ("1 + 2*r^-1", 2),
        ("12/r/3", 2),
        ("-5*exp(-(r/2)^2)", -5 / math.e),
        ("V(r) = −Z/r", -1.5),
        ("=2r^2", 8),
        ("-10e^(-r)", -10 * math.exp(-2)),
        ("-3exp(-r)", -3 * math.exp(-2)),
        ("2πr + 2pir² + Zr", 12 * math.pi + 6),
        ("-Ze^(-r)/r - rexp(-r)", -3.5 * math.exp(-2)),
        ("-1/r + 0.5 r^2", 1.5),
        ("Z r^2 exp(-r) (r + 1)", 36 * math.exp(-2)),
        ("e^(-r) r + 1e1r", 2 * math.exp(-2) + 20),
        ("2(r+1)(r-1)", 6),
        ("3×r² – r⁻¹", 11.5),
        ("r²exp(-r)", 4 * math.exp(-2)),
        ("-z*EXP(-R)", -3 * math.exp(-2)),
        ("Exp[-r] + e^(-r) + np.exp(-r)", 3 * math.exp(-2)),
        ("50 MeV * 1.2fm + 2 ev", 50e6 * EV * 1.2 * FM + 2 * EV),
        ("1d-3 + 1E+2 + .5", 100.501),
        ("mass*c^2 + π", 2e4 + math.pi),
        ("where(r < 3, -5, 1/0.5)", -5),
        ("-(1 < r ≤ 2) - (r > 1) + 7*step(r - 3)", -2),
        ("min(r, 1) + max(r, 1) + abs(1 - r) + √(2r) + ln(r)", 6 + math.log(2)),
        ("\u00a0２*𝑟\n", 4),
    ],
)
def test_formulas_are_read_as_they_are_meant(text, at_two):
    assert formula(text)(np.array([2.0, 2.0])) == pytest.approx([at_two] * 2, rel=1e-14)


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("-5*exp▸(-r", "never closed"),
        ("  −5·r▸)", "closes no"),
        ("V(r) = 2*▸epx(r)", "not a known function"),
        ("▸sqr(r)", "Did you mean sqrt"),
        ("r² + ▸*2", "missing"),
        ("r +▸", "ends too soon"),
        ("1/2▸r", "two ways"),
        ("r/2 ▸fm", "two ways"),
        ("e^-2▸r", "two ways"),
        ("r ▸2", "operator is missing"),
        ("1/r^2 ▸exp(-r)", "two ways"),
        ("-Z/r ▸exp(-r)", "two ways"),
        ("e^-2 ▸r", "two ways"),
        ("2^3 ▸r", "two ways"),
        ("2▸ʳ", "Write a power with"),
        ("e⁻▸ʳ", "Write a power with"),
        ("2▸₁*r", "cannot be read"),
        ("r^2▸⁺¹", "cannot be read"),
        ("exp(-r/▸rc)", "not a known name"),
        ("▸Zeff/r", "not a known name"),
        ("▸rmax(1, r)", "not a known function"),
        ("-Z*▸e^2/r", "charge is 1"),
        ("exp(r - ▸R)", "Put a number"),
        ("5*▸meV", "Write MeV"),
        ("0▸,5*r", "with a point"),
        ("▸exp(-0,5*r)", "with a point"),
        ("▸sin r", "needs brackets"),
        ("▸S(r) = r", "S has its own"),
        ("r + 9^▸9^9^9", "not a finite"),
        ("r*▸sqrt(-1)", "not a finite"),
        ("▸__import__('os')", "not a known function"),
        ("r▸.real", "no meaning"),
        ("(" * 20 + "▸(r" + ")" * 21, "at most 20"),
        ("r+" * 250 + "▸r", "at most 500"),
    ],
)
def test_a_mistake_is_pointed_at(marked, reason):
    place = marked.index("▸")
    with pytest.raises(SettingsError, match=f"^formula, at character {place + 1} .*{reason}"):
        parse_value(FORMULA, marked.replace("▸", ""))


def test_a_space_is_a_product_except_in_an_address_where_it_may_have_been_a_plus():
    kept = parse_value(FORMULA, "-1/r + 0.5  r^2 + 2 eV")
    assert kept == "-1/r + 0.5*r^2 + 2 eV"
    assert parse_value(FORMULA, kept, in_address=True) == kept
    with pytest.raises(SettingsError, match=r"character 3 .* operator is missing.*%2B"):
        parse_value(FORMULA, "1 r", in_address=True)


@pytest.mark.parametrize("kappa", [-1, 2])
def test_with_no_nucleus_a_formula_is_the_whole_potential_and_may_use_Z(kappa):
    alone = Problem(Z=26, kappa=kappa, nucleus="none", formula="-Z*exp(-r/3)/r")
    debye = Problem(Z=26, kappa=kappa, model="debye", screening_length=3)
    np.testing.assert_allclose(
        true_levels(alone, 3).energies, true_levels(debye, 3).energies, 1e-12
    )
    uncharged = Problem(Z=0, kappa=kappa, formula="-26*exp(-r/3)/r")
    ours, theirs = (solve(each, Method(n=100), levels=3) for each in (alone, uncharged))
    np.testing.assert_array_equal(ours.energies, theirs.energies)
    assert split_settings(json.loads(to_json(ours))["settings"])[0] == alone
    assert Problem(Z=200, kappa=kappa, nucleus="none", formula="r^2").origin_power == abs(kappa)
    with pytest.raises(SettingsError, match="nucleus = none leaves nothing to bind"):
        alone.replace(formula=None)
    assert true_levels(alone, 1).warnings == ()
    assert "centre is 52" in true_levels(alone.replace(nucleus="point"), 1).warnings[0]
    assert "Z, which is 0" in true_levels(uncharged.replace(formula="-(Z+9)/r"), 1).warnings[0]


PIECES = [*"rZ2e()[],+-*/^<²=' ", ".5", "1e9", "fm", "exp", "min", "where", "**", ">=", "⁻¹"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=12).map("".join) | st.text())
def test_any_text_is_arithmetic_or_a_refusal(text):
    try:
        checked = FORMULA.check(text)
    except SettingsError:
        return
    if checked is not None:
        assert formula(checked)(np.ones(3)).shape == (3,)
        assert compiled(checked).steps == compiled(text).steps


def test_random_arithmetic_agrees_with_python():
    rng = np.random.default_rng(0)

    def expression(depth):
        if depth == 0:
            return rng.choice(["r", "1.5", "0.7", "-r", "tanh(r)"])
        text = f"{expression(depth - 1)}{rng.choice(list('+-*/'))}{expression(depth - 1)}"
        return rng.choice([text, f"({text})", f"abs({text})^-0.5^2"])

    for text in (expression(3) for _ in range(200)):
        try:
            expected = eval(text.replace("^", "**"), {"r": 1.234, "tanh": math.tanh})
        except ZeroDivisionError:
            continue
        assert formula(text)(1.234) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "text", ["r^-" * 166 + "r", "r+" * 249 + "r", "r^" * 249 + "r", "(1<" * 19 + "r" + "<2)" * 19]
)
def test_the_work_is_in_proportion_to_the_text(text):
    try:
        steps = compiled(FORMULA.check(text)).steps
    except SettingsError:
        steps = ()
    assert len(steps) <= 2 * len(text)


def test_a_formula_knows_its_jumps_and_kinks():
    text = "where(r < 2, -5, 0) + step(r - 2) + abs(r^2 - Z) + max(r, 7fm) + abs(exp(-r))"
    assert formula(text).breakpoints == pytest.approx([7 * FM, math.sqrt(3), 2], rel=1e-13)


def test_formulas_give_the_levels_that_are_known():
    well = Problem(Z=0, kappa=-1, formula="-5/(1 + exp((r - 3)/0.5))")
    assert true_levels(well, 3).energies == pytest.approx(
        [-4.1749464761, -2.6426639287, -0.996224638]
    )
    doubled = Problem(Z=20, kappa=-1, formula="-Z/r")
    exact = true_levels(Problem(Z=40, kappa=-1), 2).energies
    assert true_levels(doubled, 2).energies == pytest.approx(exact, rel=1e-11)
    typed = Problem(Z=1, kappa=-1, formula="-2*(r<1)", scalar_formula="0.3*exp(-r)")
    coded = Problem(
        Z=1,
        kappa=-1,
        potential=lambda r: -2.0 * (r < 1),
        scalar_potential=lambda r: 0.3 * np.exp(-r),
        breakpoints=[1],
    )
    result = solve(typed, Method(n=150), levels=2)
    assert result.energies == pytest.approx(solve(coded, Method(n=150), levels=2).energies)
    assert not any("breakpoints" in warning for warning in result.warnings)


def test_a_formula_is_a_plain_setting():
    problem = Problem(Z=1, kappa=-1, formula="-where(𝑟<1,2,-0)", scalar_formula="=0.1*exp(-r)")
    assert pickle.loads(pickle.dumps(problem)).cache_key == problem.cache_key
    assert problem.replace(formula="-r^0").cache_key != problem.cache_key
    assert problem.replace(formula=" ", scalar_formula=None) == Problem(Z=1, kappa=-1)
    result = solve(problem, Method(n=60), levels=1)
    assert split_settings(json.loads(to_json(result))["settings"])[0] == problem
    exec(to_python(problem, {}), names := {})
    assert names["problem"] == problem
    noted = to_csv(result).partition("# settings.formula: ")[2].partition("\n")[0]
    assert compiled(noted).steps == compiled(problem.formula).steps
    for text in (to_csv(result), to_spreadsheet(result)):
        cells = [cell for row in csv.reader(text.splitlines()) for cell in row if "r" in cell]
        assert any("exp(-r)" in cell for cell in cells)
        assert not any(cell.startswith(("=", "-", "+")) for cell in cells)


@pytest.mark.parametrize("kind", [Problem, Method])
def test_the_docstring_lists_every_setting(kind):
    assert all(f"\n{name} : " in kind.__doc__ for name in kind.specs())


@pytest.mark.parametrize(("kappa", "c"), [(-1, 137.036), (1, 137.036), (-3, 137.036), (-1, 1)])
def test_a_high_scalar_wall_is_the_mit_bag(kappa, c):
    """Inside, F and G are spherical Bessel functions, and at the wall G = −F."""
    result = true_levels(Problem(Z=0, kappa=kappa, c=c, scalar_formula="where(r<2,0,1e9)"), 3)
    ell, sign = max(kappa, -kappa - 1), np.sign(kappa)

    def at_wall(E):
        k = math.sqrt(E * (E + 2 * c**2)) / c
        small = sign * c * k / (E + 2 * c**2) * spherical_jn(ell - sign, 2 * k)
        return spherical_jn(ell, 2 * k) + small

    bag = [brentq(at_wall, 0.99 * E, 1.01 * E) for E in result.energies]
    np.testing.assert_allclose(result.energies, bag, rtol=1e-7)
    F, G = result.wavefunction(0, 2.0)
    assert pytest.approx(-F, rel=1e-4) == G
