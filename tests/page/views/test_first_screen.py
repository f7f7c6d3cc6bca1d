"""What someone who has not read the paper must be able to follow."""

import asyncio
import re

import numpy as np
import pytest

from components.lessons.glossary import glossary
from components.plots.chart import Line
from components.plots.charts.wavefunctions import wavefunction_charts
from components.shell.controls import sidebar
from components.shell.state import DEFAULTS
from components.views.common.presets import PRESETS
from components.views.stability.regimes import map_scenes
from dirac_core import Method, Problem, solve

from ..scenes import scenes, visit

SMALL = {"n": 150, "levels": 3}


def in_sight(field):
    return f"{field['label']} {dict(field.get('options', ())).get(field.get('value'), '')}"


def test_nothing_in_sight_needs_the_paper():
    scene = scenes()[-1]
    texts = [scene.intro, scene.headline, *map(in_sight, scene.toolbar + sidebar(DEFAULTS)["main"])]
    for chart in scene.plots:
        texts += [chart.title, chart.caption, *(mark.label for mark in chart.legend())]
    assert not re.search(r"Table \d|Theorem|Lemma|SCNI|no τ|Order", " ".join(texts))
    assert len(scene.toolbar) <= 6
    assert all(name in scene.intro for name in ("Galerkin", "spurious", "hp-CPG"))


def test_the_first_screen_leads_to_the_harm_that_an_impostor_does():
    (button,) = (field for field in scenes()[-1].toolbar if field["label"] == "Why it matters")
    there = scenes(**button["message"]["set"], n=100)[-1]
    assert "polarizability" in there.intro + there.headline


def test_the_left_order_appears_once_schemes_are_chosen():
    for chosen in ({"left": "dkb"}, {"left_order": 2}, {"order": 2}):
        assert "left_order" in [field["key"] for field in scenes(**SMALL | chosen)[-1].toolbar]


def test_the_errors_show_both_what_the_cure_costs_and_what_it_removes():
    errors = scenes()[-1].plots[3]
    plain, cured = (np.array(mark.y) for mark in errors.legend()[:2])
    marks = [mark for mark in errors.marks if mark.label == "Galerkin, spurious"]
    spurious = np.array([mark.y for mark in marks])
    assert [mark.marker for mark in marks] == ["diamond", "x"]  # as in the level diagram
    assert plain.max() < cured.max() < spurious.min()
    # The coincidence level is the exact 2p3/2, and the nearest true level is 3d3/2.
    assert spurious[0] == pytest.approx(1829.6307509 / 826.7683538 - 1, rel=1e-6)
    assert "by up to 120%" in errors.caption
    assert "no spurious level to remove" in scenes(kappa=-1, Z=92, **SMALL)[-1].plots[3].caption


@pytest.mark.parametrize("name", PRESETS)
def test_no_wave_function_is_a_block_of_colour_or_hidden_by_g(name):
    wave = scenes(**PRESETS[name])[-1].plots[1]
    F, G = wave.marks[:2]
    for line in wave.marks:
        swings = np.count_nonzero(line.y[1:] * line.y[:-1] < 0)
        assert swings < 60 or line.alpha < 0.3
    if "×" in wave.legend()[1].label:
        assert np.abs(G.y).max() <= 0.6 * np.abs(F.y).max()


def test_an_outline_runs_along_the_zigzags_peaks():
    result = solve(Problem(Z=92, kappa=1), Method(stabilization="none"), levels=1)
    marks = wavefunction_charts(result, 0)[0].marks
    top, bottom = (m for m in marks if isinstance(m, Line) and m.label == "F, outline")
    nodes = result.nodes[(result.nodes > 1e-3) & (result.nodes < 0.1)]
    peaks = np.abs(result.wavefunction(0, nodes)[0])
    np.testing.assert_allclose(np.interp(nodes, top.x, top.y), peaks, rtol=0.02)
    np.testing.assert_allclose(np.interp(nodes, bottom.x, bottom.y), -peaks, rtol=0.02)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (PRESETS["Muonic lead"], "Muon in Pb"),
        ({"Z": 1, "mass": 206.8}, "Muon in H"),
        (PRESETS["A nucleon in a Woods-Saxon well"], "Nucleon in Woods-Saxon"),
        ({"mass": 273}, "mass 273"),
        (PRESETS["Where the cure fails"], "box of 55 bohr"),
        ({"stabilization": "none"}, "Both sides show this scheme"),
    ],
)
def test_the_headline_says_what_was_solved(settings, words):
    assert words in scenes(**settings | SMALL)[-1].headline


def test_large_energies_are_ticked_in_plain_digits():
    diagram = scenes(**PRESETS["Muonic lead"] | SMALL | {"units": "hartree"})[-1].plots[0]
    assert "−131490" in diagram.y.ticks.values()


@pytest.mark.parametrize("basis", ["clouds", "fem", "dkb"])
def test_basis_does_not_call_up_the_overlap_of_states(basis):
    scene = scenes(view="basis", basis=basis, **SMALL)[-1]
    (overlap,) = (term for term in glossary() if term["name"] == "overlap")
    texts = [scene.intro, scene.headline, *(chart.caption for chart in scene.plots)]
    assert not re.search(overlap["pattern"], " ".join(texts), re.IGNORECASE)


def test_the_map_shows_that_the_box_decides_where_the_cure_fails():
    empty = asyncio.run(anext(map_scenes(visit(map="box")))).plots[0]
    usual, wide = (empty.on_click(8, row) for row in (1, 4))
    assert usual["nu"] == wide["nu"] == PRESETS["Where the cure fails"]["nu"]
    assert f"{wide['r_max']:g}" == empty.y.ticks[4]
    assert "hp-CPG adds none" in scenes(**usual)[-1].headline
    assert "hp-CPG adds 2" in scenes(**wide)[-1].headline
