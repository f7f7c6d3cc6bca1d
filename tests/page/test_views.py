import json

import numpy as np
import pytest
from bokeh.embed import json_item

from components.plots.chart import Chart, Dots, Line, Word
from components.plots.energy_axis import EnergyAxis
from components.plots.levels import Column, level_diagram
from components.plots.wavefunctions import wavefunction_charts
from components.shell.painter import scene_update
from components.shell.state import DEFAULTS, SPECS
from components.views.visit import Shown
from dirac_core import Method, Problem, solve

from .scenes import scenes

SMALL = {"n": 150, "levels": 3}
EVERYWHERE = [
    {"view": "compare"},
    {"view": "basis", "node": 5000},
    *({"view": "convergence", "sweep": sweep} for sweep in ("h", "nu", "eps")),
    *({"view": "stability", "study": study} for study in SPECS["study"].choices if study != "map"),
]
AWKWARD = [
    {},
    {"Z": 1, "kappa": -1, "basis": "dkb", "levels": 1, "units": "eV"},
    {"basis": "fem", "r_max": 0.05, "n": 20, "nucleus": "uniform", "stabilization": "none"},
]


def assert_drawable(scene):
    json.dumps(scene_update(Shown(scene, DEFAULTS)), allow_nan=False)
    assert scene.headline
    assert not scene.is_partial
    for chart in (plot for plot in scene.plots if isinstance(plot, Chart)):
        drawn = [mark for mark in chart.marks if isinstance(mark, Line | Dots)]
        assert drawn or "No computed level" in chart.caption
        for axis, values in ((chart.x, [m.x for m in drawn]), (chart.y, [m.y for m in drawn])):
            flat = np.concatenate([[], *map(np.ravel, values)])
            assert np.all(np.isfinite(flat) & ((flat > 0) | (axis.scale == "linear")))
            low, high = axis.fit(values)
            assert low < high


@pytest.mark.parametrize("place", EVERYWHERE, ids=str)
@pytest.mark.parametrize("settings", AWKWARD, ids=["plain", "dkb", "squeezed"])
def test_every_view_draws_finite_numbers(place, settings):
    assert_drawable(scenes(**SMALL | settings | place)[-1])


@pytest.mark.parametrize("item", [item for item in SPECS["item"].choices if item != "table8"])
def test_every_item_of_the_paper_has_a_note_and_a_way_into_the_controls(item):
    scene = scenes(view="paper", item=item)[-1]
    assert_drawable(scene)
    buttons = [*scene.actions, *(table.action for table in scene.tables)]
    assert scene.prose
    assert buttons
    assert all(button["message"]["reset"] for button in buttons)


@pytest.mark.parametrize("left", SPECS["left"].choices)
def test_any_scheme_can_stand_on_the_left(left):
    scene = scenes(left=left, left_order=2, **SMALL)[-1]
    polluted = left in ("plain", "galerkin", "fem")
    if polluted or left in ("dkb", "cpg-scaled", "fem-stabilized"):
        assert ("adds no spurious" not in scene.headline) == polluted
    assert_drawable(scene)


def test_a_sweep_shows_its_progress_and_ends_complete():
    shown = scenes(view="convergence", sweep="cost", levels=2)
    done = [scene.progress[0] for scene in shown]
    assert done == sorted(done)
    assert (done[0], done[-1]) == (0, shown[-1].progress[1])
    assert len(shown[-1].plots[0].legend()) == 11


def test_on_the_dial_true_levels_stay_flat_and_spurious_ones_leave():
    scene = scenes(view="stability", n=300)[-1]
    climbs = sorted(path["y"][-1] - path["y"][0] for path in scene.player["paths"])
    assert len(climbs) == 17
    assert np.abs(climbs[:15]).max() < 0.005
    assert min(climbs[15:]) > 0.2
    assert (scene.player["spurious"][0], scene.player["spurious"][-1]) == (2, 0)


def test_a_tile_of_the_map_loads_the_settings_it_shows():
    regimes = scenes(view="stability", study="map", **SMALL)[-1].plots[0]
    loaded = regimes.on_click(1.2, -0.1)
    assert (loaded["nu"], loaded["tau_scale"]) == (1.5, 0)
    there = solve(Problem(Z=118, kappa=2), Method(n=150, nu=1.5, tau_scale=0), levels=3)
    (tile,) = (m for m in regimes.marks if isinstance(m, Word) and (m.x, m.y) == (1, 0))
    assert int(tile.text) == there.spurious.size > 0
    assert "Cloud size" in json.dumps(json_item(regimes.figure()))


def test_a_chart_becomes_a_figure_with_no_server():
    figure = scenes(**SMALL)[-1].plots[3].figure()
    assert figure.title.text == "Error of each true level"
    assert [item.label.value for item in figure.legend.items] == ["Galerkin", "hp-CPG, Theorem 1"]


@pytest.mark.parametrize("settings", [{"n": 20}, {"r_max": 0.1}])
def test_the_headline_does_not_count_spurious_levels_that_it_cannot_judge(settings):
    assert "too many levels are unresolved" in scenes(**settings)[-1].headline


def test_a_failed_cure_is_explained_and_overlapping_levels_are_counted():
    scene = scenes(order=4)[-1]
    assert "Use stabilization = scaled" in scene.warnings[0]
    words = [mark.text for mark in scene.plots[0].marks if isinstance(mark, Word) and mark.x < 0]
    assert sum(int(word.partition("×")[2] or 1) for word in words) == 5


def test_the_evidence_and_the_plot_name_the_same_true_state():
    result = solve(Problem(Z=118, kappa=-2), Method(nu=3, stabilization="none"))
    assert result.spurious.size > 3
    for i in result.positions("instilled"):
        wave = wavefunction_charts(result, i)[0]
        assert f"where {wave.legend()[2].label.split()[1].rstrip(':')} has" in wave.caption


def test_two_verdict_words_never_share_a_gap():
    result = solve(Problem(Z=118, kappa=2), Method(nu=3.5, r_max=55, stabilization="none"))
    words = [m for m in level_diagram([Column(result, -1)]).marks if isinstance(m, Word) and m.x]
    heights = EnergyAxis(result.reference).height(result.energies)
    gaps = [
        np.searchsorted(heights, word.y, "right" if word.lift > 0 else "left") for word in words
    ]
    assert len(set(gaps)) == len(gaps) > 5
