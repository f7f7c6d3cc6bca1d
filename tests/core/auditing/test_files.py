"""Files as real codes and people write them: read, accounted for, or asked about."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from dirac_core import Problem, SettingsError, Tabulated
from dirac_core.auditing import audit_file

from .other_solvers import Equation, staggered
from .saved_files import EV, FM, LAYOUTS, encoded, npz, pairs, text, true_output

CALCIUM = Problem(Z=20, kappa=-1)
E, R, F, G = true_output(20, -1, 4)
NAMES = ("1s1/2", "2s1/2", "3s1/2", "4s1/2")
SHELLS = [true_output(92, kappa, count) for kappa, count in ((-1, 2), (1, 1), (-2, 1))]
ATOM = np.column_stack([SHELLS[0][1], *(pairs(F, G) for _, _, F, G in SHELLS)])


def audited(content, problem=CALCIUM, **options):
    return audit_file(problem, encoded(content), **options)


def account(report):
    return "\n".join(report.account)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_levels_that_were_saved(layout):
    report = audited(LAYOUTS[layout](E, R, F, G), tol=1e-6)
    assert (report.outcome, report.names, set(report.verdicts)) == ("clean", NAMES, {"genuine"})
    assert report.to_text().startswith("Read ")


@pytest.mark.parametrize(
    "header",
    [
        "r p1s q1s p2s q2s p2p- q2p- p2p q2p",
        "r P(1s) Q(1s) P(2s) Q(2s) P(2p-) Q(2p-) P(2p) Q(2p)",
        "r " + " ".join(f"{s}_P {s}_Q" for s in ("1s1/2", "2s1/2", "2p1/2", "2p3/2")),
        "",
    ],
)
@pytest.mark.parametrize(("kappa", "own"), [(-1, (0, 1)), (1, (2,)), (-2, (3,))])
def test_several_kappas_are_clean_for_each(header, kappa, own):
    report = audited(text(ATOM, header, comments=""), Problem(Z=92, kappa=kappa))
    assert (report.outcome, report.bound) == ("clean", own)
    assert {*report.other_kappas, kappa} == {-1, 1, -2}
    assert "belong to another κ" in report.diagnosis


def test_a_label_that_the_equation_contradicts_is_not_clean_until_it_is_waived():
    content = text(ATOM, "r p1s q1s p2s q2s p3s q3s p2p3/2 q2p3/2")
    report = audited(content, Problem(Z=92, kappa=-1))
    assert (report.outcome, "kappa=none" in report.diagnosis) == ("undecided", True)
    assert audited(content, Problem(Z=92, kappa=-1), use={"kappa": None}).is_clean


@pytest.mark.parametrize("kappa", [-1, 1, -2])
def test_a_self_consistent_atom_as_dbsr_hf_saves_it(kappa):
    def orbitals(kappa, count):
        equation = Equation(kappa, lambda r: -(1 + 9 / (1 + r) ** 2) / r)
        energies, r, F, G, r_G = staggered(equation, np.geomspace(1e-5, 30, 500))
        kept = np.flatnonzero(energies > -1e3)[:count]
        return r, pairs(F[:, kept], np.transpose([np.interp(r, r_G, G[:, i]) for i in kept]))

    found = [orbitals(*each) for each in ((-1, 2), (1, 1), (-2, 1))]
    rows = np.column_stack([found[0][0], *(columns for _, columns in found)])
    coefficients = [0, 62, 0, -14.6, 0, 200, 0, 28, 0]
    content = text(
        np.r_[[coefficients], rows],
        "r p1s q1s p2s q2s p2p- q2p- p2p q2p",
        fmt="%12.4E",
        comments="",
    )
    report = audited(content, Problem(Z=10, kappa=kappa))
    assert (report.outcome, len(report.other_kappas)) == ("undecided", 2)


def test_twelve_columns_as_the_flexible_atomic_code_saves_them():
    problem = Problem(Z=92, kappa=-1, nucleus="fermi")
    (energy,), r, F, G = true_output(92, -1, 1, nucleus="fermi")
    rV = r * problem.total_potential(r)
    rows = np.c_[np.arange(r.size), r, rV, 1 / r - 900 * r, F, G, np.zeros((r.size, 6))]
    header = (
        f"     n =  1\n kappa = -1\nenergy = {energy * EV:.8E}\nzenergy = 0.0E+00\nEUNIT = 27.2"
    )
    for use in (None, {"r": 2, "F": 5, "G": 6}, "r=2 F=5 G=6"):
        report = audited(text(rows, header), problem, use=use, tol=1e-8)
        assert (report.outcome, report.verdicts) == ("clean", ("genuine",))
        assert "column 5 as F\n  column 6 as G" in account(report)
    assert audited(text(rows, header), problem, use={"r": 2, "F": 3, "G": 4}).outcome == "undecided"


def test_a_potential_beside_the_functions_as_mudirac_saves_it():
    (energy,), r, F, G = true_output(6, -1, 1, mass=204.832)
    header = (
        f"####\nDiracState with n = 1, l = 0, s = 1\nE = {energy * EV:g} + mc^2 = 1.04569e+08 eV"
    )
    report = audited(
        text(np.c_[r, -6 * EV / r, F, G], header, fmt="%g"), Problem(Z=6, kappa=-1, mass=204.832)
    )
    assert (report.outcome, report.energies[0]) == ("clean", pytest.approx(-3688.7447, abs=0.02))
    assert "column 2 ignored" in account(report)


def test_a_spreadsheet_with_units_and_labels_in_its_names():
    _, r, F, G = true_output(20, -2, 2)
    names = [f"{part} [FM^-1/2] ({n}P3/2)" for n in (1, 2) for part in "UV"]
    content = text(
        np.c_[r * FM, pairs(F, G)], ",".join(["R [FM]", *names]), delimiter=",", comments=""
    )
    report = audited(content, CALCIUM.replace(kappa=-2))
    assert (report.outcome, report.names) == ("clean", ("2p3/2", "3p3/2"))


@pytest.mark.parametrize("title", [" {label}  E = {binding:.8E}  NP = 300", "1 {kappa} 0.1 300"])
def test_blocks_of_several_kappas_under_titles(title):
    orbitals = [(E[i], r, F[:, i], G[:, i]) for E, r, F, G in SHELLS for i in range(E.size)]
    labels = {"1s": -1, "2s": -1, "2p-": 1, "2p": -2}
    content = "".join(
        text(
            np.transpose(columns),
            title.format(label=label, kappa=kappa, binding=-energy),
            comments="",
        )
        for (label, kappa), (energy, *columns) in zip(labels.items(), orbitals, strict=True)
    )
    report = audited(content, Problem(Z=92, kappa=1), tol=1e-6)
    assert (report.outcome, report.names) == ("clean", (None, None, "2p1/2", None))


def test_files_on_radii_of_their_own_are_one_spectrum():
    files = [
        text(np.c_[R, F[:, i], G[:, i]][i :: 1 + i % 2][: 270 + 10 * i], f"E = {E[i]}")
        for i in (0, 1, 3)
    ]
    report = audited(files)
    assert (report.outcome, report.missing, report.genuine.size) == ("incomplete", ("3s1/2",), 3)
    with pytest.raises(SettingsError, match="only some levels have their F"):
        audited([files[0], "-50.3"])


def test_exact_functions_beside_the_solvers_are_not_a_second_level():
    report = audited(text(np.c_[R, F[:, 0], G[:, 0], F[:, 0], G[:, 0]], "r F G F_exact G_exact"))
    assert (report.outcome, "4 (F_exact) and 5 (G_exact) ignored" in account(report)) == (
        "clean",
        True,
    )


def test_unnamed_columns_that_solve_nothing_get_no_verdict():
    report = audited(text(np.c_[R, F[:, [0, 2, 1, 3]]]))
    assert (report.outcome, "with use" in report.diagnosis) == ("undecided", True)


@pytest.mark.parametrize(
    "header",
    ["n E_exact E_numerical", "n exact E", "n E_analytic mine", "n E_exact E_fin_diff", ""],
)
def test_where_two_columns_could_be_the_energies_it_asks(header):
    problem = CALCIUM.replace(kappa=1)
    content = text(np.c_[1:4, E[1:], E[:3]], header)
    with pytest.raises(SettingsError, match=r"columns 2.* and 3.* could each be the energies"):
        audited(content, problem)
    assert audited(content, problem, use={"energies": 3}).outcome == "polluted"


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(f"n={n}  E = {e} Ha" for n, e in enumerate(E, 1)),
        "Levels of Ca\n"
        + "\n".join(f"State {n}: energy = {e}, nodes = 0" for n, e in enumerate(E)),
        text(E).replace(".", ","),
        pd.DataFrame(E).to_csv(index=False),
        pd.DataFrame(E).to_csv(),
        pd.Series(E)
        .to_string(dtype=True, float_format=repr)
        .replace("np.float64(", "")
        .replace(")", ""),
        f"[1] {E[0]} {E[1]}\n[3] {E[2]} {E[3]}",
        f"[1] {E[0]} {E[1]} {E[2]}\n[4] {E[3]}",
        "E =\n\n   1.0e+02 *\n\n" + text(E / 100),
        "E =\n\n   1.0e+02 *\n\n" + text([E / 100]),
        "\n".join(f"{n}s {e}\n{n}p3/2 {e / 1.01}" for n, e in enumerate(E, 1)),
        "n,l,j,E\n" + "\n".join(f"{n},0,1/2,{e}\n{n},1,1/2,{e}" for n, e in enumerate(E, 1)),
        f"# kappa = -1\n{text(E)}# kappa = 1\n{text(E[1:])}",
        npz(E=E, Z=20, kappa=-1),
        "\n".join(f"E({n}s1/2) = {e} a.u.\nE({n}p1/2) = {e} a.u." for n, e in enumerate(E, 1)),
        f"ans =\n Columns 1 through 2\n{E[0]} {E[1]}\n Columns 3 through 4\n{E[2]} {E[3]}",
    ],
    ids=lambda content: str(content[:16]),
)
def test_lists_of_energies_as_programs_print_them(content):
    report = audited(content)
    assert (report.outcome, report.energies[list(report.bound)]) == ("clean", pytest.approx(E))


@pytest.mark.parametrize("content", [npz(E_exact=E, w=E), text(np.c_[E, -E * 27], "E_exact bound")])
def test_reference_values_are_not_judged_in_the_solvers_place(content):
    with pytest.raises(SettingsError, match="could"):
        audited(content)


def test_an_unnamed_column_that_could_be_kappa_is_asked_about():
    content = text(np.c_[[1, 2, 2, 3], [-1, -1, 1, -1], E[[0, 1, 1, 2]]])
    with pytest.raises(SettingsError, match="several κ"):
        audited(content)
    assert audited(content, use={"kappa": 2}).is_clean


@pytest.mark.parametrize(
    "write",
    [
        lambda rows: pd.DataFrame(rows).to_csv(index=False),
        lambda rows: "x =\n\n   1.0e+03 *\n\n" + text(rows / 1e3),
        lambda rows: (
            "  [,1] [,2]\n" + "".join(f"[{i},] {r} {V}\n" for i, (r, V) in enumerate(rows))
        ),
    ],
)
def test_a_potentials_table_is_read_by_the_same_reader(write):
    table = Tabulated.from_bytes(write(np.c_[R, -20 / R]).encode())
    np.testing.assert_allclose([table.r, table.V], [R, -20 / R], rtol=1e-14)


def test_use_names_arrays_and_the_account_leaves_none_out():
    content = npz(a=E, b=R, c=F, d=G, e=2 * F, Z=21, notes=np.array([{}]))
    with pytest.raises(SettingsError, match=r"holds a \(4,\), b \(300,\).*Say with use"):
        audited(content)
    report = audited(content, use={"energies": "a", "r": 2, "F": "c", "G": "d"})
    assert report.is_clean
    assert all(f"({name})" in account(report) for name in ("a", "b", "c", "d", "e", "Z", "notes"))
    assert "says Z = 21" in account(report)


@pytest.mark.parametrize(
    ("use", "message"),
    [
        ({"V": 2}, "any of the roles"),
        ("r 2", "any of the roles"),
        ({"F": 0}, "from 1 to 9"),
        ({"F": "psi"}, "'psi' is not one column"),
        ({"F": 2.5}, "a number from 1"),
        ({"r": [1, 2]}, "takes one column"),
        ({"F": "2-5", "G": 6}, "4 column.* for F and 1 for G"),
        ({"F": 2, "G": 2}, "two roles"),
    ],
)
def test_a_use_that_cannot_be_followed_is_refused(use, message):
    with pytest.raises(SettingsError, match=message):
        audited(LAYOUTS["in turn"](E, R, F, G), use=use)


def test_a_spreadsheet_is_called_one():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    with pytest.raises(SettingsError, match=r"is a spreadsheet. Save its sheet as CSV"):
        audited(stream.getvalue())


def test_a_remark_with_a_number_for_each_level_is_read_or_else_reported():
    def with_remark(label, values):
        stream = io.StringIO()
        header = f"{label} {' '.join(map(str, values))}\nr " + " ".join(
            f"P{i} Q{i}" for i in range(4)
        )
        np.savetxt(stream, np.column_stack([R, pairs(F, G)]), header=header)
        return audit_file(CALCIUM, stream.getvalue().encode())

    report = with_remark("E/mc^2:", 1 + E / CALCIUM.rest_energy)
    assert (report.is_clean, report.conventions.units) == (True, "mc2")
    assert not with_remark("E/mc^2:", [0.5, 0.6, 0.7, 0.8]).is_clean
    assert "the remark “# w: -201." in account(with_remark("w:", E))
