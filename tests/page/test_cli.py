import json
import socket
import subprocess
import sys

import pytest

from components.cli import main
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
        ("paper --table 2", "--table"),
        ("serve --port 99999", "port"),
        ("slove", "slove"),
    ],
)
def test_bad_input_is_one_line_and_a_failure(capsys, line, words):
    code, out, err = run(capsys, line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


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
