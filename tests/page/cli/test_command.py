import json
import os
import socket
import subprocess
import sys

import numpy as np
import pytest

from components.cli import main
from dirac_core import __version__
from tests.support.server import ROOT


def run(capsys, line):
    try:
        code = main(line.split())
    except SystemExit as leaving:
        code = leaving.code
    return code, *capsys.readouterr()


def test_solve_prints_a_table_with_verdicts(capsys):
    code, out, err = run(capsys, "solve --Z Og --kappa +2 --stabilization None --levels 2")
    assert (code, err) == (0, "")
    assert "-1829.6307" in out
    assert "coincidence" in out
    assert "3d3/2" in out


def test_with_no_method_the_tolerance_is_met(capsys):
    _, out, _ = run(capsys, "solve --Z 1 --kappa −1 --levels 1 --tol 1E-10 --units ev --json")
    (level,) = json.loads(out)["levels"]
    assert level["energy"] == pytest.approx(-13.605874, abs=1e-6)
    assert level["error_estimate"] < 1e-10


def test_flags_read_as_people_write_them_and_warnings_stay_out_of_the_data(capsys):
    code, out, err = run(capsys, "solve --Z U --kappa -3,0 --n 600.0 --nu 2,2 --r-max 1 --csv")
    assert code == 0
    assert "# settings.kappa: -3\n" in out
    assert "# settings.nu: 2.2\n" in out
    assert err.startswith("warning: The box is too small")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --Z 1 --kappa 0", "kappa = 0"),
        ("solve --Z 1 --kappa 1 --n 1e9", "n = 1000000000"),
        ("solve --Z 1 --kappa 1 --eps -1e-5", "eps = -1e-05"),
        ("solve --Z 1 --kappa 1 --n 300 --tol 1e-9", "--tol"),
        ("solve --Z 1", "--kappa"),
        ("solve --Z 1 --kappa 1 --colour red", "--colour"),
        ("solve --Z 1 --kappa 1 --true-levels --n 300", "--n"),
        ("solve --Z 1 --kappa 1 --levels all", "--true-levels"),
        ("solve --Z 1 --kappa 1 --levels all --true-levels", "Coulomb tail"),
        ("solve --Z 1 --kappa 1 --potential absent.dat", "absent.dat cannot be read"),
        ("solve --Z 1 --kappa 1 --holds rV", "--holds describes a table"),
        ("solve --Z 1 --kappa 1 --breakpoints -2", "breakpoints = -2"),
        ("solve --Z 0 --kappa 1", "nothing to bind"),
        ("paper --table 2", "--table"),
        ("serve --port 99999", "port"),
        ("slove", "slove"),
    ],
)
def test_bad_input_is_one_line_and_a_failure(capsys, line, words):
    code, out, err = run(capsys, line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_true_levels_of_a_named_potential(capsys):
    line = "solve --Z 0 --kappa 1 --mass 1838.68366 --model Woods-Saxon --units mev"
    code, out, err = run(capsys, f"{line} --true-levels --levels ALL")
    assert (code, out.count("genuine"), err.count("warning:")) == (0, 3, 1)
    assert "antiparticle are left out" in err
    assert float(out.splitlines()[4].split()[2]) == pytest.approx(-52.2730696, abs=1e-7)
    assert "misfit" in out
    assert "reference" not in out


@pytest.mark.parametrize("solver", ["--true-levels", "--tol 1e-9"])
def test_a_potential_from_a_file(capsys, tmp_path, solver):
    r = np.geomspace(1e-6, 20, 100)
    np.savetxt(path := tmp_path / "v.dat", np.c_[r, -1 / r], header="r V")
    line = f"solve --Z 0 --kappa -1 --levels 1 --potential {path} --breakpoints 1.5,2 3"
    code, out, err = run(capsys, f"{line} {solver} --spreadsheet")
    assert (code, err) == (0, "")
    assert out.startswith("\ufefflevel,state,energy,")
    assert "-0.50000665" in out
    assert "breakpoints=(1.5, 2.0, 3.0)" in out


def test_a_warning_about_a_table_names_the_flag_that_mends_it(capsys, tmp_path):
    r = np.geomspace(1e-6, 20, 100)
    np.savetxt(path := tmp_path / "v.dat", np.c_[r, -1 / r], header="Energies are in Ry")
    line = f"solve --Z 0 --kappa -1 --levels 1 --true --potential {path} --scalar-potential {path}"
    _, out, err = run(capsys, line)
    assert out.splitlines()[-2].startswith("V is from ")
    of_V, of_S = err.splitlines()
    assert of_V.endswith("(Flags: --energy-unit.)")
    assert of_S.endswith("(Flags: --scalar-energy-unit.)")


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("r(fm) V(MeV) S(MeV)", ""),
        ("", "--columns 1 2 --scalar-columns 1,3 --r-unit fm --energy-unit mev"),
    ],
)
def test_one_file_may_hold_v_and_s(capsys, tmp_path, header, flags):
    r = np.linspace(0, 25, 251)
    shape = 1 / (1 + np.exp((r - 7) / 0.6))
    np.savetxt(path := tmp_path / "pb.dat", np.c_[r, 292 * shape, -358 * shape], header=header)
    line = f"solve --Z 0 --kappa 1 --mass 1838.68366 --units MeV --true --potential {path}"
    code, out, err = run(capsys, f"{line} --scalar-potential {path} {flags} --levels 3 --json")
    assert (code, err) == (0, "")
    energies = [level["energy"] for level in json.loads(out)["levels"]]
    assert (len(energies), energies[0]) == (3, pytest.approx(-52.2730696, abs=1e-7))
    code, _, err = run(capsys, line)
    assert (code, "--columns" in err) == (2, True)


@pytest.mark.parametrize("formula", ["-Z/r", "-1/r", "-(1/r)", "-exp(0)/r"])
def test_a_formula_may_begin_with_a_minus_sign(capsys, formula):
    _, out, _ = run(capsys, f"solve --Z 1 --kappa -1 --levels 1 --true --formula {formula}")
    assert "-2.000106514" in out


def test_the_version_and_the_bare_command(capsys):
    assert run(capsys, "--version") == (0, f"dirac-clouds {__version__}\n", "")
    code, out, _ = run(capsys, "")
    assert code == 0
    assert all(command in out for command in ("serve", "solve", "paper"))


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("solve --help", 0, "−1 is s1/2"),
        ("solve --Z 118 --kappa 2 --stabilization none --levels 1", 0, "κ = −2"),
        ("solve --Z 138 --kappa 1", 2, "Zα"),
    ],
)
def test_output_is_utf_8_under_a_windows_code_page(line, status, words):
    command = [sys.executable, "-m", "components", *line.split()]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=False)
    assert done.returncode == status
    assert words in (done.stdout + done.stderr).decode("utf-8")


def test_a_taken_port_is_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [
            sys.executable,
            "-m",
            "components",
            "serve",
            "--port",
            str(taken.getsockname()[1]),
        ]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "--port" in done.stderr


def test_paper_recomputes_a_table_with_progress(capsys):
    code, out, err = run(capsys, "paper --table 3 --integration SCNI")
    assert code == 0
    assert "[4/4] Table 3" in err
    assert out.count("worst error") == 4
    assert "-33.9650289599" in out


def test_the_core_and_the_command_import_no_plotting_library():
    check = "import components.cli, sys; print({'panel', 'bokeh', 'holoviews'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], cwd=ROOT, text=True) == "set()\n"


@pytest.mark.parametrize(
    ("units", "energy"),
    [
        *(("Ha", -0.5), ("rydberg", -1), ("eV", -13.606)),
        *(("keV", -13.606e-3), ("MeV", -13.606e-6), ("mc2", -0.5 / 137.036**2)),
    ],
)
def test_solve_writes_and_audit_reads_every_unit(capsys, tmp_path, units, energy):
    _, out, _ = run(capsys, f"solve --Z 1 --kappa -1 --true --levels 1 --units {units} --json")
    assert json.loads(out)["levels"][0]["energy"] == pytest.approx(energy, rel=1e-4)
    (path := tmp_path / "levels.txt").write_text(f"{energy}\n{energy / 4}\n")
    _, out, _ = run(capsys, f"audit {path} --Z 1 --kappa -1 --units {units} --json")
    assert json.loads(out)["levels"][0]["energy"] == pytest.approx(-0.5, rel=1e-4)
