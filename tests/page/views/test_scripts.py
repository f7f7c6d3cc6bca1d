"""Each view's exported Python is run, and its numbers are looked for in the view's plots."""

import numpy as np
import pytest

from components.plots.chart import Dots, Line, Word
from components.plots.energy_axis import EnergyAxis
from components.shell.downloads import python_lines
from components.views.common.presets import PRESETS
from dirac_core.units import ENERGY_UNITS

from ..scenes import shown

SMALL = {"n": 150, "levels": 3}
SETTINGS = {
    "plain": {},
    "no tau, in eV": {"stabilization": "none", "units": "eV", "Z": 92, "kappa": 1},
    "nucleon": PRESETS["A nucleon in a Woods-Saxon well"] | {"levels": 9},
}


@pytest.fixture(params=SETTINGS)
def run(request, capsys):
    def run_view(**place):
        last = shown(**SMALL | SETTINGS[request.param] | place)[-1]
        names = {}
        exec(python_lines(last), names)
        assert capsys.readouterr().out
        scale = EnergyAxis(names["left"].reference)
        names["height"] = lambda e: scale.height(np.divide(e, ENERGY_UNITS[last.values["units"]]))
        return last.scene, names["plotted"], names

    return run_view


def numbers(chart, part, kind=Line | Dots):
    marks = [mark for mark in chart.marks if isinstance(mark, kind)]
    return np.concatenate([np.ravel(getattr(mark, part)) for mark in marks])


def assert_among(wanted, drawn, rtol=1e-9):
    wanted = np.ravel(wanted)
    assert wanted.size
    assert np.isclose(wanted[:, None], drawn, rtol=rtol, atol=0).any(axis=1).all()


def test_compare(run):
    scene, plotted, names = run(pin="n:200;levels:2", level=2)
    diagram, wave, _, errors = scene.plots
    for name in plotted:
        if name.endswith("energies"):
            assert_among(names["height"](plotted[name]), numbers(diagram, "y"))
    assert_among(plotted["left errors"] + plotted["right errors"], numbers(errors, "y"))
    F = wave.marks[0]
    inside = (plotted["r"] > F.x[0]) & (plotted["r"] < F.x[-1])
    np.testing.assert_allclose(
        np.interp(plotted["r"], F.x, F.y)[inside], plotted["F at those r"][inside], atol=1e-9
    )


@pytest.mark.parametrize("sweep", ["nu", "cost"])
def test_convergence(run, sweep):
    scene, plotted, _ = run(view="convergence", sweep=sweep, group="elements", levels=2)
    drawn = [numbers(chart, "y", Dots) for chart in scene.plots]
    given = np.concatenate(list(plotted.values()))
    assert_among(given, np.concatenate(drawn))
    assert_among(drawn[0], given)


def test_the_dial(run):
    scene, plotted, names = run(view="stability", study="dial", n=100, levels=2)
    assert plotted["tau scale"] == scene.player["scales"]
    heights = [names["height"](energies) for energies in plotted["energies at each"]]
    whole = [path for path in scene.player["paths"] if len(path["y"]) == len(heights)]
    assert len(whole) >= 2
    for path in whole:
        assert all(np.abs(at - y).min() < 1e-5 for at, y in zip(heights, path["y"], strict=True))
    assert not np.allclose(heights[0][:2], heights[-1][:2], atol=1e-7, rtol=0)  # τ did act


def test_the_map(run):
    scene, plotted, _ = run(view="stability", study="map", n=60, levels=1, colour="error")
    texts = [m.text for m in scene.plots[0].marks if isinstance(m, Word) and m.text != "n/a"]
    errors = [float(text.replace("\n", "").rstrip("*")) for text in texts]
    np.testing.assert_allclose(errors, plotted["worst error"], 0.05)
    assert max(len(line) for text in texts for line in text.split()) <= 5  # a phone's tile
    assert [t.endswith("*") for t in texts] == [bool(n) for n in plotted["spurious levels"]]


def test_why(run):
    scene, plotted, names = run(view="stability", study="why", nu=1.5)
    curves, check = scene.plots
    for name in ("exact kinetic energy", "Galerkin's kinetic energy", "kinetic energy with tau"):
        assert_among(plotted[name][100:700], numbers(curves, "y"))  # the ends are off the axis
    for name in ("predicted spurious levels", "computed spurious levels"):
        assert_among(names["height"](plotted[name]), numbers(check, "y"))


def test_profiles(run):
    scene, plotted, _ = run(view="stability", study="profiles")
    peclet, damkohler, taus, conditions = (numbers(chart, "y") for chart in scene.plots)
    assert_among(plotted["r"], numbers(scene.plots[0], "x"))
    for name, drawn in [
        ("Peclet and Damkohler numbers", np.r_[peclet, damkohler]),
        ("tau / h of each rule", taus),
        ("condition numbers", conditions),
    ]:
        assert_among(np.maximum(plotted[name], 1e-30), drawn)


def test_the_whole_spectrum(run):
    scene, plotted, _ = run(view="stability", study="spectrum", n=60)
    tips = [tip for mark in scene.plots[0].marks if isinstance(mark, Dots) for tip in mark.tips]
    read = sorted(float(tip.split()[0].replace("−", "-")) for tip in tips)
    np.testing.assert_allclose(read, plotted["eigenvalues"], rtol=1e-3)
    assert_among(plotted["gaps in the tail (%)"], numbers(scene.plots[1], "y"))


def test_basis(run):
    scene, plotted, _ = run(view="basis", node=40)
    unity, nullity, nodes = scene.plots
    assert_among(plotted["functions"], numbers(unity, "y"))
    assert_among(plotted["slopes times the mean cell"], numbers(nullity, "y"))
    assert_among(plotted["nodes by eps"], numbers(nodes, "x"))
    np.testing.assert_allclose(unity.x.values_at(unity.marks[0].x), plotted["r"], rtol=1e-3)


def test_cures(run):
    scene, plotted, names = run(view="cures")
    for energies in plotted["energies"].values():
        assert_among(names["height"](energies), numbers(scene.plots[0], "y"))
    card = scene.tables[0].to_dataframe()
    assert card["Spurious"].astype(int).tolist() == list(plotted["spurious levels"].values())
    np.testing.assert_allclose(
        card["Worst error"].astype(float), list(plotted["worst error"].values()), 0.05
    )


def test_the_paper(capsys):
    last = shown(view="paper", item="table1", quadrature="scni")[-1]
    exec(python_lines(last).replace("dirac_clouds", "components"), {})
    printed = capsys.readouterr().out.split()
    assert all(row.cells[2] in printed for table in last.scene.tables for row in table.rows)
