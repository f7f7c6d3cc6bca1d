"""Tables as other codes write them: which columns, what they hold, and in which units."""

import numpy as np
import pytest

from dirac_core import Problem, SettingsError, Tabulated, export, solve, true_levels
from dirac_core.reading.text_table import read_text_table

FM, EV = 52917.7210544, 27.211386245981
R = np.geomspace(1e-5, 30, 120)
U = -(1 + 9 * np.exp(-2 * R)) / R
INDEX, OTHER = np.arange(1, R.size + 1), np.exp(-R)


def text(header, *columns, mark=" "):
    rows = (mark.join(f"{x:.16e}" for x in row) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (text("r  r*V\n-----", R, R * U), {}),
        (text("r  V (Ry)\n120", R, 2 * U), {}),
        (text("V (Ry)\n120 10", R, 2 * U), {}),
        (text("# Potential in Rydberg\n# made today", R, 2 * U), {}),
        (text("r r*Vloc", R, R * U), {}),
        (text("I R RV RVEL", INDEX, R, OTHER, R * U), {"columns": ("R", "RVEL")}),
        (text("r_A V_eV", R * FM / 1e5, U * EV), {}),
        (text("r U_V U_S", R, U, OTHER), {"scalar": False}),
        (text("Ne\n10.0 120", R, U), {}),
        (text("120 1.0E-5 30.0", R, U), {}),
        (text("r Zeff", R, -R * U), {}),
        (text("r, -r*V(r)", R, -R * U, mark=","), {}),
        (text("r V\n(fm) (MeV)\n=== ===", R * FM, U * EV / 1e6), {}),
        (text("r_angstrom;V_eV", R * FM / 1e5, U * EV, mark=";"), {}),
        (text("r / fm   r * V [MeV fm]\n# Neon ion", R * FM, R * FM * U * EV / 1e6), {}),
        (text("V(r)[eV] r[a.u.]", U * EV, R), {}),
        (text("# column 1: rho\n# column 2: r\n# column 3: V (Ry)", OTHER, R, 2 * U), {}),
        (text("# 1:i 2:r 3:rV", INDEX, R, R * U), {}),
        (text(",r,V", INDEX, R, U, mark=","), {}),
        (text("10 1.0e-5 30.0 0.125 1", R, U), {}),
        (text("10.0 1.5\nr V", R, U) + "\n------\nEND", {}),
        (text("# i r r*V(r) r*Vn r*Ve r*Vx rho n\n#----", INDEX, R, R * U, *[OTHER] * 5), {}),
        (text("", OTHER, R, U), {"columns": (2, 3)}),
        (
            text("# a = 1\n" * 40, INDEX, R, -R * U, *[OTHER] * 4),
            {"columns": "2,3", "holds": "charge"},
        ),
        (text("r(fm) S(MeV) V(MeV)", R * FM, OTHER, U * EV / 1e6), {"columns": ("r", "v")}),
        (text("r(fm) V(MeV) S(MeV)", R * FM, OTHER, U * EV / 1e6), {"scalar": True}),
        (text("r V rV(eV)", R, U, R * U * EV), {"columns": (1, 2)}),
        (text("R RHO(R)", R, 2 * R * U), {"holds": "r*V", "energy_unit": "rydberg"}),
        (text("r V", R * FM / 1e5, U * EV), {"r_unit": "angstrom", "energy_unit": "eV"}),
        # Titles and remarks that say nothing of the columns.
        (text("Thomas-Fermi potential", R, U), {}),
        (text("Rydberg potential", R, U), {}),
        (text("Total charge", R, U), {}),
        (text("Neon 2s", R, U), {}),
        (text("# Z = 10, Fermi nucleus\n# radius (fm) = 3.0\n# E = -3 eV\nr V(total)", R, U), {}),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_layouts(content, options):
    table = Tabulated.from_bytes(content.encode(), **options)
    np.testing.assert_allclose([table.r, table.V], [R, U], rtol=1e-14)
    assert table.remarks == ()


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (text("R RHO(R)", R, R * U), {}, r"says RHO\(R\), but holds"),
        (text("r r*phi", R, R * U), {}, "says r.phi, but holds"),
        (text("r V+S", R, U), {}, r"says V\+S, but holds"),
        (text("r -2*Z(r)", R, U), {}, "says -2.Z.r., but holds"),
        (text("r V(meV)", R, U), {}, "says meV, but energy_unit"),
        (text("r V(cm-1)", R, U), {}, "says cm-1, but energy_unit"),
        (text("r(Å) rV(eV·fm)", R, U), {}, "but energy_unit"),
        (text("r Z(Ry)", R, U), {}, "a charge counts protons"),
        (text("", OTHER, R, U), {}, "3 columns of numbers.* Give columns"),
        (text("r Z Vc U", R, U, U, U), {}, "4 columns of numbers.* Give columns"),
        (text("r V S", R, U, U), {}, "V and S must each be read by itself"),
        (text("Cu\n10.0 2.5 120", *(2 * R * U).reshape(-1, 4).T) + "\n-2 -2", {}, "no radii"),
        (text("", U), {}, "one column"),
        ("1 0.5 (3.5)\n2 1.5 (2.5)\n3 2.5 (1.5)\n4 3.5 (0.5)", {}, r"line 3: '\(1.5\)' is not"),
        ("0,5;-1.500,25\n1;-2,5\n2;-1,5\n3;-1", {}, "line 1: '-1.500,25' is not"),
        (
            "1,0.5,3,7\n2,1.5,,7\n3,2.5,1,7\n4,3.5,0,7",
            {"columns": (2, 3)},
            "line 2: a cell is empty",
        ),
        ("1 0.5 3 7\n2 1.5 7\n3 2.5 1 7\n4 3.5 0 7", {"columns": (2, 3)}, "line 2 has 3 column"),
        (text("r V", R, U), {"columns": (0, 1)}, "columns: 0 is not .* from 1 to 2"),
        (text("r V", R, U), {"columns": ("r", "W")}, "'W' is not .* names r, V"),
        (text("r V", R, U), {"columns": (1, 1)}, "two different columns"),
        (text("r V", R, U), {"columns": 2}, "two different columns"),
        (text("r V", R, U), {"holds": "density"}, "holds = 'density' .* V, rV, charge"),
        (text("r V", R, U), {"energy_unit": "meV"}, "energy_unit = 'meV'"),
        ("1 " * 70_000, {}, "line 1 is too long"),
        ("\n" * 400_000, {}, "more than 300,000 lines"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_option_or_the_line(content, options, words):
    with pytest.raises(SettingsError, match=words):
        Tabulated.from_bytes(content, **options)


def warnings_of(content, Z=0, mass=1, **options):
    table = Tabulated.from_bytes(content, "v.dat", **options)
    return " ".join(true_levels(Problem(Z=Z, kappa=-1, mass=mass, potential=table), 1).warnings)


WELL = np.linspace(0, 15, 200), -50 / (1 + np.exp(2 * np.linspace(0, 15, 200) - 6))
COUNT = np.arange(1, 400)


@pytest.mark.parametrize(
    ("content", "problem", "words", "settling"),
    [
        (
            text("# Energies are in Ry\nr V", R, U),
            {},
            "Line 1 of v.dat says Ry",
            {"energy_unit": "Ry"},
        ),
        (text("# the second column is r*V", R, R * U), {}, "give holds = rV", {"holds": "rV"}),
        (text("", R, 9 - 9 * np.exp(-2 * R)), {"Z": 10}, "levels off at 9", {"holds": "rV"}),
        (text("", R, U * 13), {}, "charge of 130", {"energy_unit": "Ry"}),
        (text("", *WELL), {"mass": 1839}, "fm and MeV", {"r_unit": "fm", "energy_unit": "MeV"}),
        (text("r V (Me V)", R, U), {}, "(Me V), which is no known", {"energy_unit": "hartree"}),
        (text("", COUNT, -1 / COUNT), {}, "counted the rows", {"r_unit": "bohr"}),
    ],
    ids=range(7),
)
def test_another_meaning_is_warned_of_until_an_option_settles_it(content, problem, words, settling):
    assert words in warnings_of(content, **problem)
    assert warnings_of(content, **problem, **settling) == ""


@pytest.mark.parametrize(
    ("rows", "mass", "words"), [((R, U * EV), 1, "Ry or eV"), (WELL, 1839, "fm and MeV")]
)
def test_a_refusal_that_other_units_would_mend_says_so(rows, mass, words):
    with pytest.raises(SettingsError, match=words):
        true_levels(Problem(Z=0, kappa=-1, mass=mass, potential=rows), "all")


def test_an_option_overrules_the_header_aloud():
    assert "header of v.dat says Ry" in warnings_of(text("r V(Ry)", R, U), energy_unit="hartree")


def test_a_nucleus_counted_twice_is_warned_of():
    assert "nucleus = none" in warnings_of(text("", R, U), Z=10)


@pytest.mark.parametrize(
    ("Z", "rV"), [(10, lambda r: 9 - 9 * np.exp(-2 * r)), (0, lambda r: -1 - 9 * np.exp(-2 * r))]
)
def test_r_times_v_may_start_at_the_origin(Z, rV):
    r = np.linspace(0, 20, 1001)
    result = true_levels(Problem(Z=Z, kappa=-1, potential=Tabulated(r, rV(r), holds="rV")), 1)
    assert result.energies[0] == pytest.approx(-34.472154, abs=5e-7)
    assert result.warnings == ()


@pytest.mark.parametrize("writer", [export.to_csv, export.to_spreadsheet])
def test_our_own_exports_are_read_whole(writer):
    result = solve(Problem(Z=1, kappa=-1), levels=2)
    table = read_text_table(writer(result, "wavefunctions").encode())
    rows = export.wavefunction_rows(result)
    assert [table.names[k] for k in table.numeric] == list(rows[0])
    assert table.column(table.index("G_2_2s1/2")).tolist() == [row["G_2_2s1/2"] for row in rows]
