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


def dots(chart, label):
    (found,) = (mark for mark in chart.marks if isinstance(mark, Dots) and mark.label == label)
    return np.ravel(found.y)


@pytest.mark.filterwarnings("ignore::dirac_core.AccuracyWarning")
def test_the_harm_is_drawn_said_and_exported(capsys):
    last = shown(**TIN)[-1]
    scene, (by_level, against_n) = last.scene, last.scene.plots
    assert_drawable(scene)
    assert "1s1/2 is 20% too high because of a spurious level" in scene.headline
    assert "at every n" in against_n.caption
    galerkin, cured = dots(by_level, "Galerkin"), dots(by_level, "hp-CPG")
    assert cured[-1] == pytest.approx(1, abs=1e-5)
    np.testing.assert_allclose(galerkin - cured, dots(by_level, "coincidence (spurious)")[0], 1e-4)

    names = {}
    exec(python_lines(last), names)
    plotted = names["plotted"]
    assert plotted["left, value"] / plotted["true value"] == pytest.approx(galerkin[-1])
    errors = np.abs(plotted["right, error against n"])
    np.testing.assert_allclose(errors, dots(against_n, "hp-CPG"), rtol=1e-6)


@pytest.mark.parametrize("change", [{"nucleus": "fermi"}, {"Z": 1}])
def test_a_finite_nucleus_or_a_light_ion_makes_it_harmless(change):
    scene = scenes(**TIN | change)[-1]
    assert "does no harm here" in scene.headline
    assert "does no harm here" in scene.plots[0].caption
    assert "spoil" not in scene.plots[1].caption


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
        {"Z": 0, "kappa": -1, "formula": "-exp(-r^2)*2", "basis": "dkb", "units": "eV"},
    ],
)
def test_awkward_settings_are_drawn(settings):
    assert_drawable(scenes(**TIN | settings)[-1])
