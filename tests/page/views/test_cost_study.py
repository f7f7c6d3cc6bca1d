"""The study of what a spurious level costs says what its own sums show."""

import numpy as np
import pytest

from components.plots.chart import Dots
from components.shell.downloads import python_lines
from components.views.cures import polarizability

from ..scenes import scenes, shown
from .test_views import assert_drawable

TIN = {"view": "cures", "topic": "cost", "Z": 50, "n": 150, "levels": 3}


@pytest.fixture(autouse=True)
def _short_sweep(monkeypatch):
    monkeypatch.setattr(polarizability, "_CELLS", (100, 150))
    monkeypatch.setattr(polarizability, "_EPS_STEPS", (-8, 2))


def dots(chart, label):
    (found,) = (mark for mark in chart.marks if isinstance(mark, Dots) and mark.label == label)
    return np.ravel(found.y)


@pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")
def test_the_harm_is_drawn_said_and_exported(capsys):
    last = shown(**TIN)[-1]
    scene, (shells, against_eps, by_level, against_n) = last.scene, last.scene.plots
    assert_drawable(scene)
    assert scene.headline.startswith("Galerkin binds ten electrons 38% too strongly.")
    assert "20% too high because of a spurious level, and erratic with" in scene.headline
    assert dots(shells, "Galerkin")[9] == pytest.approx(100 * (7114.77 / 5155.809 - 1), abs=0.01)
    assert np.abs(dots(shells, "hp-CPG")).max() < 1e-3
    with_true, with_own, with_cure = (
        np.array(against_eps.y.values_at(dots(against_eps, label))) / 100
        for label in ("Galerkin", "Galerkin, with its own state", "hp-CPG")
    )
    assert with_true == pytest.approx([0, 0.2], abs=0.01)
    assert abs(with_own[-1]) > 10
    assert np.abs(with_cure).max() < 1e-5
    assert "at every n" in against_n.caption
    galerkin, cured = dots(by_level, "Galerkin"), dots(by_level, "hp-CPG")
    assert cured[-1] == pytest.approx(1, abs=1e-5)
    np.testing.assert_allclose(galerkin - cured, dots(by_level, "coincidence (spurious)")[0], 1e-4)

    names = {}
    exec(python_lines(last), names)
    plotted = names["plotted"]
    assert plotted["left, value"] / plotted["true value"] == pytest.approx(galerkin[-1])
    np.testing.assert_allclose(100 * plotted["left, overbinding"], dots(shells, "Galerkin"))
    assert plotted["left, error against eps"] == pytest.approx(with_true, rel=1e-6)
    assert plotted["left, with its own state"] == pytest.approx(with_own, rel=1e-6)
    errors = np.abs(plotted["right, error against n"])
    np.testing.assert_allclose(errors, dots(against_n, "hp-CPG"), rtol=1e-6)


@pytest.mark.parametrize(("change", "excess"), [({"nucleus": "fermi"}, 17), ({"Z": 1}, 38)])
def test_a_finite_nucleus_or_a_light_ion_spares_the_sum_but_not_the_shells(change, excess):
    scene = scenes(**TIN | change)[-1]
    assert f"ten electrons {excess}% too strongly" in scene.headline
    assert "does no harm to this sum" in scene.headline
    assert "Galerkin's sum is off by at most" in scene.plots[1].caption
    assert "does no harm here" in scene.plots[2].caption
    assert "spoil" not in scene.plots[3].caption


def test_a_poor_cure_is_not_blamed_on_a_spurious_level():
    scene = scenes(**TIN, r_max=0.08, left="cpg-scaled")[-1]
    assert "too low" in scene.headline
    assert "spurious" not in scene.headline


def test_a_degenerate_level_is_mentioned():
    scene = scenes(**TIN, of="kappa", kappa=1)[-1]
    assert "2p1/2" in scene.headline
    assert any("2s1/2" in warning for warning in scene.warnings)


@pytest.mark.parametrize(
    "settings",
    [
        {"stabilization": "none", "n": 20, "basis": "fem"},
        {"Z": 150, "kappa": -3, "of": "kappa"},
        {"Z": 0, "kappa": -1, "formula": "-exp(-r^2)*2", "basis": "dkb", "units": "eV"},
    ],
)
def test_awkward_settings_are_drawn(settings):
    assert_drawable(scenes(**TIN | settings)[-1])
