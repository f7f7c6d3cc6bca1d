import csv
import json
import runpy
from pathlib import Path

import numpy as np
import pytest

from dirac_core import Method, Problem, solve
from dirac_core.export import to_csv, to_json, to_python
from dirac_core.settings.parsing import split_settings

ROOT = Path(__file__).parents[2]
PROBLEM, METHOD = Problem(Z=118, kappa=2), Method(stabilization="none")


def rows(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def test_json_holds_what_it_takes_to_solve_again():
    document = json.loads(to_json(solve(PROBLEM, METHOD), units="eV"))
    assert (document["format_version"], document["units"]["energy"]) == (1, "eV")
    again = solve(*split_settings(document["settings"]), levels=document["settings"]["levels"])
    energies = [level["energy"] for level in document["levels"]]
    np.testing.assert_allclose(energies, again.energies * 27.211386, rtol=1e-7)
    assert [level["state"] for level in document["levels"][:2]] == [None, "3d3/2"]


def test_a_version_1_file_keeps_its_meaning():
    stored = json.loads((ROOT / "tests/data/levels-v1.json").read_text("utf-8"))
    result = solve(*split_settings(stored["settings"]), levels=stored["settings"]["levels"])
    today = json.loads(to_json(result))
    assert stored.keys() <= today.keys()
    for old, new in zip(stored["levels"], today["levels"], strict=True):
        assert old.keys() <= new.keys()
        assert (new["energy"], new["verdict"]) == (pytest.approx(old["energy"]), old["verdict"])


def test_csv_keeps_every_digit_and_no_cell_is_a_formula():
    result = solve(PROBLEM, METHOD.replace(r_max=2))
    text = to_csv(result)
    assert [float(row["energy"]) for row in rows(text)] == result.energies.tolist()
    for comment in (
        "format_version: 1",
        "units.energy: hartree",
        "settings.Z: 118",
        "warnings: The box",
    ):
        assert f"\n# {comment}" in text
    for cell in (cell for line in csv.reader(text.splitlines()) for cell in line):
        assert not cell.startswith(("=", "+", "@"))


def test_exported_wavefunctions_are_normalised():
    result = solve(PROBLEM, METHOD, levels=2)
    table = rows(to_csv(result, "wavefunctions"))
    r, F, G = (
        np.array([float(row[key]) for row in table]) for key in ("r", "F_2_3d3/2", "G_2_3d3/2")
    )
    assert np.trapezoid(F**2 + G**2, r) == pytest.approx(1, abs=1e-4)
    assert json.loads(to_json(result, "wavefunctions"))["wavefunctions"]["F_2_3d3/2"] == F.tolist()


def test_the_python_lines_reproduce_the_result():
    problem, method = Problem(Z=50, kappa=-1, nucleus="gaussian"), Method(nu=2.5, eps=1e-6)
    names = {}
    exec(to_python(problem, {"mine": method}, levels=3), names)
    assert names["mine"] is solve(problem, method, levels=3)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("spurious_levels.py", "coincidence"),
        ("nuclear_size.py", "198.6"),
        ("screened_dipole.py", "⟨1s|r|2p⟩"),
    ],
)
def test_examples(script, expected, capsys):
    runpy.run_path(str(ROOT / "docs/examples" / script))
    assert expected in capsys.readouterr().out
