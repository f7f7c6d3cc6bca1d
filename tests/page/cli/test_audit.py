"""`dirac-clouds audit`, and the files that it reads."""

import io
import json
import pickle
import zipfile

import numpy as np
import pytest

from dirac_core import Method, Problem, SettingsError, export, solve
from dirac_core.auditing.files import as_table, audit_file
from tests.core.auditing.saved_files import npz, pairs, text, true_output
from tests.core.auditing.solver_outputs import lowest_of
from tests.support.server import ROOT

from .test_command import run

URANIUM = Problem(Z=92, kappa=1)
E, R, F, G = lowest_of("equal splines", "uranium", 1, 3)
VERDICTS = ("coincidence", "genuine", "genuine")
LISTED = " ".join(map(str, E))
PAIRS = np.c_[R, pairs(F, G)]


TABLES = {
    "ours": as_table(E, R, F, G),
    "no names": text(PAIRS, f"energies: {LISTED}"),
    "blocks": text(np.c_[R, F, G], f"E (hartree) = {E}"),
    "bare energies": text(PAIRS, LISTED),
    "running on": text(PAIRS, f"Eigenvalues\n{E[0]} {E[1]}\n{E[2]}"),
    "a line each": text(PAIRS, "".join(f"level {i}: E = {e}\n" for i, e in enumerate(E, 1))),
    "in the names": text(PAIRS, "r " + " ".join(f"P(E={e}) Q(E={e})" for e in E)),
    "as the names": text(
        np.c_[R, F, G], f"r {LISTED} {LISTED}".replace(" ", ","), delimiter=",", comments=""
    ),
    "a first row": text(np.r_[[np.r_[np.nan, np.repeat(E, 2)]], PAIRS]),
    "a column": text(np.c_[np.r_[E, [np.nan] * (R.size - 3)], R, G, F], "E r g1 g2 g3 f1 f2 f3"),
    "shuffled": text(PAIRS[:, [6, 0, 1, 3, 2, 5, 4]], f"energies {LISTED}\nG3 r F1 F2 G1 F3 G2"),
    "pandas": text(
        np.c_[np.arange(R.size), PAIRS],
        f"# E: {LISTED}\n,r,F0,G0,F1,G1,F2,G2",
        delimiter=",",
        comments="",
    ),
    "an index": text(np.c_[np.arange(R.size), PAIRS], f"energies {LISTED}"),
    "no energies": text(PAIRS),
    "long": text(
        np.c_[np.repeat(E, R.size), np.tile(R, 3), F.T.ravel(), G.T.ravel()], "energy r F G"
    ),
    "stacked": "\n".join(text(np.c_[R, F[:, i], G[:, i]], f"E = {E[i]}") for i in range(3)),
    "spreadsheet": f"energies {LISTED}\n{text(PAIRS)}".replace(" ", ";").replace(".", ","),
}
FILES = {name: content.encode() for name, content in TABLES.items()} | {
    "utf-16": TABLES["ours"].encode("utf-16"),
    "npz": npz(energies=E, r=R, F=F, G=G, notes=np.array([{}])),
    "npz, other names": npz(E=E, x=R, P=F.T, Q=G.T),
    "npz, long names": npz(eps=E, rgrid=R, psi_large=F, psi_small=G),
    "npz, with weights": npz(E=E, r=R, w=R, x=np.log1p(R), F=F, G=G),
    "npz, no names": npz(E, R, F, G),
}


@pytest.mark.parametrize("layout", FILES)
def test_a_file_is_read_as_it_was_saved(layout):
    report = audit_file(URANIUM, FILES[layout])
    assert report.verdicts == VERDICTS
    assert report.energies == pytest.approx(E, rel=1e-2 if layout == "no energies" else 1e-7)
    assert max(level.misfit for level in report.judgements[1:]) < 0.01


@pytest.mark.parametrize(
    "content",
    [
        LISTED,
        text(E),
        text(np.c_[[1, 2, 3], E]),
        text(np.c_[[1, 1, 1, -1], np.r_[E, -5], [0.1] * 4], "kappa energy error"),
    ],
)
def test_a_list_of_energies_is_counted(content):
    report = audit_file(URANIUM, content.encode())
    assert (report.energies[list(report.bound)].tolist(), report.surplus) == (E.tolist(), 1)


@pytest.mark.parametrize("count", [1, 3, 14])
@pytest.mark.parametrize(
    "printed",
    [
        str,
        repr,
        lambda e: str(list(e)),
        lambda e: str(tuple(e.tolist())),
        lambda e: str(e[:, None]),
        lambda e: str(e + 0j),
        lambda e: f"Eigenvalues (a.u.):\n{e}",
        lambda e: f"energies: {' '.join(map(str, e))}",
        lambda e: "\n".join(" ".join(map(str, e[i : i + 4])) for i in range(0, e.size, 4)),
        lambda e: "\n".join(f"E{i} = {x} hartree" for i, x in enumerate(e)),
        lambda e: "\n".join(f"{n}s1/2  {x}" for n, x in enumerate(e, 1)),
    ],
)
def test_printed_energies_can_be_pasted(printed, count):
    energies = -0.5 / np.arange(1, count + 1) ** 2
    report = audit_file(Problem(Z=1, kappa=-1), printed(energies).encode())
    assert report.energies == pytest.approx(energies, abs=1e-7)


@pytest.mark.parametrize("header", ["# units.energy: eV\nenergy", "E (eV)", "# energies in eV"])
def test_a_unit_that_the_file_names_is_not_guessed(header):
    content, hydrogen = f"{header}\n-0.5\n-0.125".encode(), Problem(Z=1, kappa=-1)
    assert audit_file(hydrogen, content).conventions.units == "eV"
    assert audit_file(hydrogen, content, units="hartree").names == ("1s1/2", "2s1/2")


@pytest.mark.parametrize("write", [export.to_csv, export.to_json, export.to_spreadsheet])
@pytest.mark.parametrize("stabilization", ["none", "theorem"])
def test_our_own_exports_go_in_unchanged(write, stabilization):
    result = solve(URANIUM, Method(n=100, stabilization=stabilization), levels=3)
    report = audit_file(URANIUM, write(result, "wavefunctions", "eV").encode())
    assert (report.verdicts, report.names) == (result.verdicts, result.names)
    counted = audit_file(URANIUM, write(result, "levels", "eV").encode())
    assert counted.surplus == result.spurious.size == (stabilization == "none")
    assert counted.energies == pytest.approx(result.energies)


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_so_do_those_of_the_first_release(kind):
    report = audit_file(URANIUM, ROOT / f"tests/data/released-exports/wavefunctions.{kind}")
    assert report.verdicts == ("coincidence", "genuine")


def claiming(shape):
    """An archive whose array is only a header."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive, archive.open("energies.npy", "w") as member:
        header = {"descr": "<f8", "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(member, header)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "0 rows"),
        (b"\x80", "0 rows"),
        (pickle.dumps(E), "is a pickle"),
        (npz(energies=np.array([{}])), "pickled objects"),
        (npz(a=E, b=R), r"holds a \(3,\), b .*Say with use"),
        (npz(E=E, eigenvalues=E), "both E and eigenvalues"),
        (npz(E, R, F, G)[:2000], "damaged"),
        (npz(energies=np.zeros(10**5)), "more than 1,000 numbers"),
        (claiming((10**6, 10**6)), "more than 1,000 numbers"),
        (claiming((5,)), "damaged"),
        (text(PAIRS + 0j).encode(), "complex numbers. Save them with numpy.savez"),
        (b"n,energy\n1,n/a\n2,-1257.4\n3,-539.1", "line 2.*Mend it"),
        (b"n,energy\n1,\n2,-1257.4\n3,-539.1", "line 2.*Mend it"),
        (b"n\n1\n2\n3", "no column of energies"),
        (str(np.ones(2000)).encode(), "in place of some energies"),
        (b'{"levels": 3}', "not a JSON export"),
        (text(PAIRS, "energies: -1 -2").encode(), "2 energies for 6 columns"),
        (text(PAIRS[:, :4]).encode(), r"3 column\(s\) beside the radii"),
        (TABLES["ours"].replace("\n0.0001", "\noops", 1).encode(), "line .*oops"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_by_name(content, message):
    with pytest.raises(SettingsError, match=rf"^mine\b.*{message}"):
        audit_file(URANIUM, content, "mine", most_values=1000)


def test_the_exit_status_tells_clean_from_polluted_from_bad(capsys, tmp_path):
    def audited(flags, levels=slice(None)):
        np.savez(tmp_path / "out.npz", energies=2 * E[levels], r=R, F=F[:, levels], G=-G[:, levels])
        return run(capsys, f"audit {tmp_path / 'out.npz'} --Z U {flags}")

    code, out, err = audited(
        "--kappa +1 --energy-unit ry --G-scale -1 --no-rest-energy", slice(1, 3)
    )
    assert (code, err, out.count("genuine"), "energy (Ry)" in out) == (0, "", 2, True)
    code, out, _ = audited("--kappa 1 --json")
    assert (code, json.loads(out)["surplus"]) == (1, 1)
    assert [audited("--kappa 1", each)[0] for each in (slice(2, 3), slice(1))] == [0, 1]
    assert [audited(f"--kappa 1 --tol {tol}", slice(1, 3))[0] for tol in (1e-5, 1e-8)] == [0, 1]
    code, _, err = audited("--kappa -1", slice(1, 3))
    assert (code, "belong to κ = +1" in err) == (2, True)
    code, out, err = run(capsys, f"audit {tmp_path / 'absent'} --Z U --kappa 1")
    assert (code, out, "cannot be read" in err) == (2, "", True)


def test_several_files_with_their_columns_named_and_their_problem_stated(capsys, tmp_path):
    for kappa in (-1, 1):
        energies, r, large, small = true_output(92, kappa, 3)
        for i, energy in enumerate(energies):
            rows = np.c_[large[:, i] ** 2, r, small[:, i], large[:, i]]
            np.savetxt(
                tmp_path / f"{kappa}.{i}", rows, header=f"Z = 92, kappa = {kappa}, E = {energy}"
            )
    names = sorted(map(str, tmp_path.iterdir()))
    code, out, err = run(capsys, f"audit {' '.join(names)}")
    assert (code, out, "Say with --use" in err) == (2, "", True)
    code, out, _ = run(capsys, f"audit {' '.join(names)} --use r=2 F=4 G=3 --json")
    assert (code, [each["problem"] for each in json.loads(out)]) == (
        0,
        ["Problem(Z=92, kappa=-1)", "Problem(Z=92, kappa=1)"],
    )
    code, out, _ = run(capsys, f"audit {names[0]} {names[2]} --use r=2 F=4 G=3")
    assert (code, out.startswith("Read "), "missing between them? Yes: 2s1/2" in out) == (
        1,
        True,
        True,
    )
    np.savetxt(tmp_path / "E", E)
    assert "--Z is required" in run(capsys, f"audit {tmp_path / 'E'} --kappa 1")[2]


@pytest.mark.parametrize(("fault", "words"), [(MemoryError, "memory"), (KeyError, "no verdict")])
def test_a_crash_is_not_taken_for_a_verdict(capsys, monkeypatch, fault, words):
    def crash(*_, **__):
        raise fault

    monkeypatch.setattr("components.cli.audit.read_files", crash)
    code, _, err = run(capsys, "audit out.npz --Z 1 --kappa -1")
    assert (code, words in err) == (2, True)


def test_the_energies_may_have_a_file_of_their_own(capsys, tmp_path):
    np.save(tmp_path / "E.npy", E)
    np.savetxt(tmp_path / "FG.dat", PAIRS)
    line = f"audit {tmp_path / 'FG.dat'} --energies {tmp_path / 'E.npy'} --Z 92 --kappa 1 --json"
    assert [row["energy"] for row in json.loads(run(capsys, line)[1])["levels"]] == E.tolist()


def test_a_repeated_flag_drops_nothing_in_silence(capsys):
    line = "solve --Z 1 --kappa 1 --kappa -1 --true --levels 1 --breakpoints 1 --breakpoints 2 3"
    code, out, err = run(capsys, line)
    assert (code, "kappa=-1, breakpoints=(1.0, 2.0, 3.0)" in out) == (0, True)
    assert (
        err == "warning: --kappa is given twice, and takes one value: -1 is used, and 1 is not.\n"
    )


@pytest.mark.parametrize("formula", ["-Z/r", "-(1/r)", "-exp(0)/r"])
def test_a_formula_may_start_with_a_minus(capsys, formula):
    code, out, _ = run(capsys, f"solve --Z 1 --kappa -1 --true --levels 1 --formula {formula}")
    assert (code, "-2.000106" in out) == (0, True)
