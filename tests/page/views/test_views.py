import json
import re

import numpy as np
import pytest
from bokeh.embed import json_item

from components.plots.chart import Chart, Dots, Line, Word
from components.plots.charts.levels import Column, level_diagram
from components.plots.charts.wavefunctions import wavefunction_charts
from components.plots.energy_axis import EnergyAxis
from components.shell.painter import scene_update
from components.shell.state import DEFAULTS, SPECS
from components.views.common.presets import PRESETS
from components.views.common.visit import Shown
from dirac_core import Method, Problem, solve

from ..scenes import scenes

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
    names = [mark.text.strip() for mark in shown[-1].plots[0].marks if isinstance(mark, Word)]
    assert names == ["hp-CPG, Theorem 1", "Galerkin", "scaled τ", "hp-CPG, Lemma 2"]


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
    assert f"The box ends at {there.nodes[-1]:g} bohr" in regimes.caption
    assert "Cloud size" in json.dumps(json_item(regimes.figure()))


def test_a_chart_becomes_a_figure_with_no_server():
    figure = scenes(**SMALL)[-1].plots[3].figure()
    assert figure.title.text == "Error of each level"
    names = [item.label.value for item in figure.legend.items]
    assert names == ["Galerkin", "hp-CPG", "Galerkin, spurious"]


@pytest.mark.parametrize("settings", [{"n": 20}, {"r_max": 0.1}])
def test_the_headline_does_not_count_spurious_levels_that_it_cannot_judge(settings):
    assert "too many levels are unresolved" in scenes(**settings)[-1].headline


def test_a_failed_cure_is_explained_and_overlapping_levels_are_counted():
    scene = scenes(order=4)[-1]
    assert "Use stabilization = full" in scene.warnings[0]
    marks = scene.plots[0].marks
    assert sum(isinstance(m, Dots) and "spurious" in m.label and m.x < 0 for m in marks) == 5
    assert any(isinstance(m, Word) and m.text.startswith("2 ") for m in marks)


def test_the_evidence_and_the_plot_name_the_same_true_state():
    result = solve(Problem(Z=118, kappa=-2), Method(nu=3, stabilization="none"))
    assert result.spurious.size > 3
    for i in result.positions("instilled"):
        wave = wavefunction_charts(result, i)[0]
        assert f"where {wave.legend()[2].label.split()[1].rstrip(':')} has" in wave.caption


@pytest.mark.parametrize("nu", [1.5, 3.5, 4])
def test_a_verdict_word_has_a_gap_to_itself_that_is_tall_enough(nu):
    result = solve(Problem(Z=118, kappa=2), Method(nu=nu, r_max=55, stabilization="none"))
    chart = level_diagram([Column(result, -1)])
    words = [m for m in chart.marks if isinstance(m, Word) and m.x]
    heights = np.r_[-np.inf, EnergyAxis(result.reference).height(result.energies), np.inf]
    gaps = [np.searchsorted(heights, w.y, "right" if w.lift > 0 else "left") for w in words]
    assert len(set(gaps)) == len(gaps) > 1
    pixels = 440 / np.ptp(chart.y.limits)  # the plot's least height on a 1366×768 screen
    assert min(heights[gap] - heights[gap - 1] for gap in gaps) * pixels > 16


@pytest.mark.parametrize("settings", [{}, {"integration": "scni", "Z": 1}, {"boundary": "penalty"}])
def test_one_click_removes_the_price_that_the_error_plot_states(settings):
    chart = scenes(**SMALL | settings)[-1].plots[3]
    assert "the cure's price" in chart.caption
    scene = scenes(**SMALL | settings | chart.offer[1])[-1]
    assert "price" not in scene.plots[3].caption
    assert scene.plots[3].offer is None
    assert "hp-CPG adds none" in scene.headline
    table = scene.in_units("eV").tables[0].to_dataframe()
    true = table[table["Exact"] != ""]
    exact, bounds = (
        true[key].str.replace("−", "-").astype(float) for key in ("Exact", "Upper bound")
    )
    assert ((exact < bounds) & (bounds < 0.99 * exact)).all()


def test_the_error_plot_blames_tau_only_when_tau_is_the_difference():
    assert "the cure's price" in scenes()[-1].plots[3].caption
    for other in ({"left": "dkb"}, {"stabilization": "none"}, {"left_order": 2}):
        assert "price" not in scenes(**SMALL | other)[-1].plots[3].caption


def test_convergence_fits_no_rate_across_galerkins_change_of_sign():
    galerkin, cpg = scenes(view="convergence")[-1].plots
    assert "changes sign between n = 200 and 280" in galerkin.caption
    for chart in (galerkin, cpg):
        rate = float(chart.caption.split("the median is −")[1][:3])
        assert rate == pytest.approx(4, abs=0.15)


NUCLEON = PRESETS["A nucleon in a Woods-Saxon well"] | {"levels": 15}
DEBYE = PRESETS["An ion in a plasma (Debye)"]


@pytest.mark.parametrize("place", EVERYWHERE, ids=str)
@pytest.mark.parametrize("settings", [NUCLEON, DEBYE], ids=["nucleon", "debye"])
def test_every_view_draws_the_other_potentials(place, settings):
    scene = scenes(**settings | {"n": 150} | place)[-1]
    assert_drawable(scene)
    if settings is NUCLEON:
        texts = [t for c in scene.plots for t in (c.x.label, c.y.label, c.caption)]
        assert not re.search("bohr|hartree", " ".join([*texts, scene.headline]))
        assert "binds only 3 levels" in scene.warnings[-1]


def test_the_nucleons_spectrum_tells_its_levels_from_the_antinucleons():
    headline = scenes(**NUCLEON | {"n": 300, "view": "stability", "study": "spectrum"})[-1].headline
    assert "the particle has 3 levels in it, and the 14 lower levels" in headline


def test_the_spectrum_claims_no_gap_for_a_potential_that_confines():
    well = {"Z": 0, "kappa": -1, "formula": "r^2/4", "scalar_formula": "r^2/4"}
    scene = scenes(**well, n=60, levels=2, view="stability", study="spectrum")[-1]
    assert "continua" not in scene.headline
    assert "need not lie in that gap" in scene.warnings[0]


def test_exported_points_hold_each_level_once_with_its_digits():
    frame = scenes(Z=92, kappa=1, units="eV", **SMALL)[-1].plots[0].to_dataframe()
    result = solve(Problem(Z=92, kappa=1), Method(n=150), levels=3)
    for column, energies in (("exact", result.reference), ("hp-CPG", result.energies)):
        drawn = frame[frame["x"] == column]["y"]
        np.testing.assert_allclose(drawn, energies * 27.211386245981, rtol=1e-11)


def test_where_the_cure_fails_its_own_spurious_level_is_shown():
    _, wave, _, errors = scenes(**PRESETS["Where the cure fails"])[-1].plots
    assert wave.title.startswith("hp-CPG")
    assert wave.marks[0].x[-1] > 54  # it lives at the wall, which must be in the picture
    assert "price" not in errors.caption


@pytest.mark.parametrize("view", ["cures", "stability"])
def test_no_view_counts_what_compare_cannot_judge(view):
    assert "unresolved" in scenes(Z=16, n=50, nu=3.7, view=view)[-1].headline


def test_the_nucleon_is_drawn_in_mev_and_fm():
    diagram, wave, *_ = scenes(**NUCLEON | {"level": 1})[-1].plots
    assert "−52.273" in diagram.y.ticks.values()
    F = wave.marks[0]
    assert 3 < F.x[np.argmax(F.y)] < 7  # inside a well of radius 7 fm


@pytest.mark.parametrize(
    "reference", [[-8, -2, -0.9, -0.5], [-59, -41, -18, -0.01], [1.5, 3.5, 5.5], [-3, 2], [7], [-7]]
)
def test_the_energy_axis_rises_and_reads_back_for_any_spectrum(reference):
    scale = EnergyAxis(np.array(reference, dtype=float), "eV")
    energies = np.linspace(min(reference) - 20, max(reference) + 20, 997)
    heights, axis = scale.height(energies), scale.axis(energies)
    assert np.all(np.diff(heights) > 0)
    assert all(scale.is_shown(energy) for energy in reference)
    read = np.interp(heights, *axis.reads) / 27.211386245981
    np.testing.assert_allclose(scale.height(read), heights, atol=2e-4 * np.ptp(axis.limits))


@pytest.mark.parametrize(
    ("view", "key", "released", "now"),
    [("convergence", "sweep", "h", "n"), ("paper", "item", "figure6", "table6")],
)
def test_the_address_of_a_merged_study_opens_the_one_that_holds_it(view, key, released, now):
    scene = scenes(view=view, levels=1, **{key: released})[-1]
    assert scene.plots
    assert scene.toolbar[0]["value"] == now
    assert released not in dict(scene.toolbar[0]["options"])
