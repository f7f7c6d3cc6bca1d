"""Potentials from tables and files."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator, interp1d, make_interp_spline

from dirac_core import Problem, SettingsError, Tabulated, true_levels

R, V = [0.001, 0.5, 2.0, 40.0], [-1500.25, -2.5, 0.125, 1e-120]
PLAIN = "".join(f"{r} {v}\n" for r, v in zip(R, V, strict=True))
FORMS = {
    "comments": "# copper, 0.3 Å\n! by hand\n\n" + PLAIN.replace("\n", "  # row\n"),
    "title, count and header": "2024 run of Z = 29\n4\nr (bohr)  V (hartree)\n" + PLAIN,
    "commas": "r,V\n" + PLAIN.replace(" ", ", "),
    "tabs and CRLF": PLAIN.replace(" ", "\t").replace("\n", "\t\r\n"),
    "decimal commas": "sep=;\nr;V\n" + PLAIN.replace(" ", ";").replace(".", ","),
    "decimal commas and spaces": PLAIN.replace(".", ","),
    "quotes": "".join(f'"{r}","{v}"\r'.replace(".", ",") for r, v in zip(R, V, strict=True)),
    "Fortran": " 1.0D-3 -1.50025D+03\n .5 −2.5\n 2. 1.25d-1\n 4.0E+01 1.00-120\n",
    "descending": "".join(reversed(PLAIN.splitlines(keepends=True))),
    "swapped": "V,r\n" + "".join(f"{v},{r}\n" for r, v in zip(R, V, strict=True)),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them(tmp_path, form, encoding):
    (path := tmp_path / "v.txt").write_bytes(FORMS[form].encode(encoding))
    assert Tabulated.read(path) == Tabulated(R, V)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("-2.5", "-2.S"), "line 2: '-2.S' is not"),
        ("r V\n" + PLAIN.replace("0.001", "n/a"), "line 2: 'n/a' is not"),
        (PLAIN.replace("0.001", "#DIV/0!"), "line 1: 'DIV/0' is not"),
        (PLAIN.replace("-1500.25", "nan"), "line 1: 'nan' is not"),
        (PLAIN.replace("-1500.25", "1e999"), "line 1: r and V must be finite"),
        (PLAIN.replace("0.125", "0.125 7"), "line 3 has 3 column"),
        (PLAIN.replace("2.0", "0.2"), "line 3: r is out of order"),
        (PLAIN.replace("0.001", "-0.001"), "line 1: r is negative"),
        (PLAIN.replace("40.0", "2.0"), "line 4: r repeats"),
        ("1\t1,500\n2\t1,250\n3\t1,125\n4\t1,000\n", "line 1: the comma in 1,500"),
        ("# r (nm)  V (eV)\n" + PLAIN, "says nm, but r_unit"),
        ("R RHO(R)\n" + PLAIN, r"says RHO\(R\), but holds"),
        ("r,V\n", "holds 0 rows"),
        ("PK\3\4\0\0 a workbook", "not plain text"),
    ],
)
def test_a_bad_file_names_the_line_and_the_cause(tmp_path, text, words):
    (path := tmp_path / "v.txt").write_text(text, "cp1252")
    with pytest.raises(SettingsError, match=words):
        Tabulated.read(path)


@pytest.mark.parametrize(
    ("r", "values", "words"),
    [
        (R, V[1:], "r has 4 values, and V has 3"),
        ([R], V, "flat list"),
        (R, ["a"] * 4, "real numbers"),
        (np.arange(100_001), np.ones(100_001), "4 to 100,000"),
    ],
)
def test_bad_arrays(r, values, words):
    with pytest.raises(SettingsError, match=words):
        Tabulated(r, values)


def test_a_whole_number_before_a_comma_and_a_space_is_no_decimal(tmp_path):
    (path := tmp_path / "v.csv").write_text("0.5, -4\n1, -2.5\n2, -1\n3, -0.25\n")
    table = Tabulated.read(path)
    assert (table.r.tolist(), table.V.tolist()) == ([0.5, 1, 2, 3], [-4, -2.5, -1, -0.25])


def test_the_rules_beyond_both_ends():
    r, outside = np.linspace(0.01, 10, 500), np.array([1e-9, 20.0])
    np.testing.assert_allclose(Tabulated(r, 2 - 5 / r)(outside[0]), 2 - 5e9, rtol=1e-13)
    np.testing.assert_allclose(Tabulated(r, -5 / r)(outside[1]), -0.25)
    well = -np.exp(-(r**2))
    np.testing.assert_allclose(Tabulated(r, well)(outside), [well[0], 0], rtol=1e-12)
    np.testing.assert_allclose(Tabulated(r, 3 * r + 1)(outside), [1.03, 61])


def levels(table, count, Z=0):
    return true_levels(Problem(Z=Z, kappa=-1, potential=table), count)


def test_a_table_of_a_whole_coulomb_potential_keeps_its_singularity():
    r = np.linspace(1e-3, 1, 50)
    result = levels(Tabulated(r, -118 / r), 5)
    np.testing.assert_allclose(result.energies, true_levels(Problem(Z=118, kappa=-1), 5).reference)
    (warning,) = result.warnings
    assert "point nucleus of charge 118" in warning
    r = np.geomspace(1e-5, 1, 50)  # inside any real nucleus, so the rows leave no doubt
    result = levels(Tabulated(r, -118 / r), 5)
    assert (result.warnings, result.error_estimates.max() < 1e-11) == ((), True)


SQUARES = 0.976 * (np.arange(78) / 77) ** 2


@pytest.mark.parametrize(
    ("nucleus", "r", "words"),
    [
        ({"Z": 92, "nucleus": "fermi"}, np.geomspace(1e-3, 1, 400), "point nucleus of charge 92"),
        ({"Z": 75, "nucleus": "gaussian", "rms_radius_fm": 3.5}, SQUARES[1:], "point nucleus"),
        ({"Z": 6, "nucleus": "uniform", "mass": 206.768}, SQUARES[1:], "point nucleus"),
        ({"Z": 50, "nucleus": "fermi"}, 3 * SQUARES, "too far apart"),
        ({"Z": 8, "nucleus": "uniform"}, np.geomspace(1e-4, 9, 400), ""),
    ],
)
def test_the_estimate_covers_a_nucleus_that_the_rows_do_not_show(nucleus, r, words):
    whole = Problem(kappa=-1, **nucleus)
    rows = r, whole.total_potential(np.maximum(r, 1e-30))
    result = true_levels(Problem(Z=0, kappa=-1, mass=whole.mass, potential=rows), 1)
    error = abs(result.energies[0] / true_levels(whole, 1).energies[0] - 1)
    assert error < result.error_estimates[0] < 50 * error
    assert [words in warning for warning in result.warnings] == [True] * bool(words)


@pytest.mark.parametrize(
    "kind", [CubicSpline, PchipInterpolator, interp1d, make_interp_spline, lambda r, V: (r, V)]
)
def test_arrays_and_scipys_interpolators_go_on_as_tables_do(kind):
    r = np.geomspace(1e-6, 50, 600)
    table = Problem(Z=3, kappa=-1, potential=kind(r, 1 / r)).potential
    outside = np.array([1e-8, 60, 1e4])
    np.testing.assert_allclose(table(outside), 1 / outside, rtol=2e-3)


def test_an_interpolator_with_a_rule_of_its_own_beyond_its_ends_is_left_alone():
    own = interp1d([0, 1, 2, 3], [-3, -2, -1, 0], bounds_error=False, fill_value=0)
    assert Problem(Z=1, kappa=-1, potential=own).potential is own


def test_a_radius_given_twice_is_a_jump():
    table = Tabulated([0, 5.8, 5.8, 7.69, 7.69, 9], [0, 0, -1.03, -1.03, 0, 0])
    assert levels(table, 1, Z=1).energies[0] == pytest.approx(-0.755047863583, rel=1e-11)
    assert table.breakpoints == (5.8, 7.69)


def test_a_jump_between_two_rows_is_warned_of():
    r = np.linspace(0, 12, 400)
    assert "too far apart near r = 2.9" in levels(Tabulated(r, -2.0 * (r < 3)), 1).warnings[0]


def test_a_table_that_ends_too_soon_is_warned_of():
    r = np.geomspace(1e-4, 8, 300)
    assert "table ends at r = 8" in levels(Tabulated(r, -np.exp(-r / 9) / r), 2).warnings[0]


def test_a_table_is_a_copy_and_is_cached_by_content():
    r = np.linspace(0, 12, 200)
    values = -3 * np.exp(-(r**2))
    first = levels(Tabulated(r, values), 1)
    assert levels(Tabulated(r, values), 1) is first
    values[10] -= 1e-6
    assert levels(Tabulated(r, values), 1).energies[0] < first.energies[0]
    assert first.problem.potential.V[10] > values[10]
