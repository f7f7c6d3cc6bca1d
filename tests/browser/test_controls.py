"""Change every control, and check the plotted numbers against the solver called directly."""

import json
import random
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image

from components.plots.model.palette import SPURIOUS
from components.shell.state import State
from components.views.common.presets import PRESETS, SOLVER_DEFAULTS
from dirac_core import solve
from dirac_core.settings.parsing import split_settings
from tests.support.page import tab

DIAGRAM, WAVE, ZOOM, ERRORS = range(4)
# In an order that keeps each control enabled when its turn comes.
CHANGES = {
    **{"Z": 92, "kappa": -3, "n": 300, "nu": 2.6, "eps": 1e-4, "enrichment": "1s"},
    **{"stabilization": "fem", "tau_scale": 0.5, "levels": 6, "mass": 150, "c": 120, "r_max": 0.05},
    **{"r_min": 1e-7, "integration": "scni", "nodes": "log-sqrt", "nucleus": "gaussian"},
    **{"formula": "-9e4*exp(-r/fm/90)", "scalar_formula": "5e4*exp(-r/fm/50)"},
    **{"mass_number": 200, "rms_radius_fm": 7, "order": 2, "basis": "fem"},
}
OTHER_CHANGES = {
    **{"levels": 2, "n": 200, "nucleus": "fermi", "fermi_skin_fm": 2, "boundary": "ramp"},
    **{"extrinsic": 1, "model": "debye", "screening_length": 1},
    **{"well_sum_mev": -60, "well_difference_mev": 500, "well_radius_fm": 6},
    **{"well_diffuseness_fm": 0.7},
}


def plotted_errors(dashboard):
    return np.array(dashboard.columns(ERRORS, "lines")["y"][1])


def assert_shows(dashboard, **changes):
    values = SOLVER_DEFAULTS | changes
    result = solve(*split_settings(values), levels=values["levels"])
    expected = [error for _, error in sorted(result.errors.items())]
    np.testing.assert_allclose(plotted_errors(dashboard), expected, rtol=1e-6, atol=1e-13)


def marked(dashboard):
    dots = dashboard.columns(DIAGRAM, "dots")
    rows = zip(dots["x"], dots["y"], dots["colour"], dots["tip"], strict=True)
    return [(x, y, tip.strip()) for x, y, colour, tip in rows if colour == SPURIOUS]


def test_the_first_screen_makes_the_point(dashboard):
    dashboard.open()
    spurious = marked(dashboard)
    assert [tip.split()[-1] for _, _, tip in spurious] == ["coincidence", "instilled"]
    assert spurious[0][2].startswith("−1829.63075")
    assert all(x < 0 for x, _, _ in spurious)
    assert "level 1: ◆ coincidence" in dashboard.text(".card h3")
    at_nodes = np.array(dashboard.columns(ZOOM, "dots")["y"])
    assert np.all(at_nodes[1:] * at_nodes[:-1] < 0)
    for selector in (".card", "#more"):
        box = dashboard.page.locator(selector).first.bounding_box()
        assert box["y"] + box["height"] <= 768
    assert "0" not in dashboard.control("kappa").evaluate("s => [...s.options].map(o => o.value)")


def test_every_control_changes_the_plots_rightly(dashboard):
    assert {*CHANGES, *OTHER_CHANGES} == SOLVER_DEFAULTS.keys()
    dashboard.open()
    so_far = {}
    for name, value in CHANGES.items():
        before = plotted_errors(dashboard).tolist()
        so_far[name] = value
        assert_shows(dashboard.set(name, str(value)), **so_far)
        assert plotted_errors(dashboard).tolist() != before, name
    assert dashboard.control("nu").is_disabled()
    dashboard.page.reload()
    assert_shows(dashboard.settle(), **so_far)
    assert_shows(dashboard.press("Reset"))
    assert urlsplit(dashboard.page.url).query == ""


def test_the_controls_of_other_potentials_and_clouds(dashboard):
    so_far = {}
    dashboard.open()
    for name, value in OTHER_CHANGES.items():
        if name == "well_sum_mev":
            so_far = PRESETS["A nucleon in a Woods-Saxon well"] | {"levels": 2}
            dashboard.press("Reset").set("levels", "2").set("kappa", "1")
            dashboard.set("stabilization", "scaled").set("model", "woods-saxon")
        so_far[name] = value
        assert_shows(dashboard.set(name, str(value)), **so_far)
    assert "λ − mc² in MeV" in dashboard.text("#tables")


def test_sliders_by_keyboard_and_presets(dashboard):
    dashboard.open()
    moved = {}
    for name, value in {
        "Z": 119,
        "n": 800,
        "nu": 2.3,
        "eps": 3e-5,
        "tau_scale": 2,
        "levels": 16,
    }.items():
        dashboard.page.locator(f'[data-key="{name}"] [type=range]').press("ArrowRight")
        moved[name] = value
        assert_shows(dashboard.settle(), **moved)
    for name, settings in PRESETS.items():
        assert_shows(dashboard.set("Preset", name), **settings)


def test_choosing_schemes_levels_and_units(dashboard):
    dashboard.open()
    x, y, _ = marked(dashboard)[1]
    assert "level 14: ✕ instilled" in dashboard.click_plot(DIAGRAM, x + 0.4, y).text(".card h3")
    dashboard.page.get_by_role("cell", name="5d3/2", exact=True).click()
    assert "hp-CPG level 3: genuine" in dashboard.settle().text(".card h3")
    lines = dashboard.set("level", "-2").columns(WAVE, "lines")
    (r, _, true_r, _), (computed, _, true, _) = lines["x"], lines["y"]
    np.testing.assert_allclose(np.array(computed)[np.isin(r, true_r)], true, atol=1e-3)
    assert marked(dashboard.set("units", "eV"))[0][2].startswith("−49786.7")
    assert marked(dashboard.set("left", "dkb")) == []
    cubic = dashboard.columns(ERRORS, "lines")["y"][0][-1]
    assert dashboard.set("left_order", "3").columns(ERRORS, "lines")["y"][0][-1] < cubic / 100
    assert_shows(dashboard.set("Right", "FEM"), basis="fem", stabilization="none")
    assert all(x > 0 for x, _, _ in marked(dashboard))


def test_a_pinned_result_stays_beside_the_new_one(dashboard):
    before = plotted_errors(dashboard.open()).tolist()
    curves = dashboard.press("Pin").set("nu", "1.5").columns(ERRORS, "lines")["y"]
    assert curves[3] == before != curves[1]
    assert "Pinned: ν = auto" in dashboard.text("figcaption")
    assert len(dashboard.press("Unpin").columns(ERRORS, "lines")["y"]) == 2


def test_bad_input_leaves_the_last_good_result(dashboard):
    def looks_old():
        opacity = dashboard.page.locator("#stage").evaluate("e => getComputedStyle(e).opacity")
        return float(opacity) < 0.5 and dashboard.page.get_by_text("Old result").is_visible()

    dashboard.open("kappa=-1")
    for name, text, words in [
        ("n", "1e9", "20 to 2000"),
        ("nu", "abc", "'abc'"),
        ("Z", "150", "Zα"),
    ]:
        assert words in dashboard.set(name, text).text("#messages")
        assert_shows(dashboard, kappa=-1)
        assert looks_old()
    assert dashboard.set("nucleus", "uniform").text("#messages") == ""
    assert not looks_old()
    assert_shows(dashboard, Z=150, kappa=-1, nucleus="uniform")


def test_a_messy_link_is_read_and_its_markup_stays_text(dashboard):
    markup = "<img src=x onerror=console.error(1)>"
    dashboard.open(f"n=nan&Z=U&kappa=+3&{markup.replace('=', '%3D')}=1&nu=2,5&basis=</script><b>x")
    assert_shows(dashboard, Z=92, kappa=3, nu=2.5)
    assert dashboard.page.locator("#messages p").count() == 3
    assert dashboard.page.locator("#messages p *").count() == 0
    assert markup in dashboard.text("#messages")


def test_a_link_that_cannot_be_solved_still_shows_something(dashboard):
    assert "left the gap" in dashboard.open("Z=190&kappa=-1&nucleus=uniform").text("#messages")
    assert_shows(dashboard)


def test_random_changes_end_on_the_latest_settings(dashboard):
    rng = random.Random(5)
    choices = {
        "Z": ["1", "30", "Au", "137", "x"],
        "kappa": ["-1", "1", "-4", "3"],
        "n": ["20", "90", "250", "-5"],
        "nu": ["1.05", "2", "3,5", "auto"],
        "eps": ["1e-9", "0.1", ""],
        "levels": ["1", "4", "12"],
        "enrichment": ["2s", "2p", "gaussian", "hydrogenic"],
        "stabilization": ["none", "fem", "scaled"],
    }
    dashboard.open()
    for step in range(45):
        name = rng.choice(list(choices))
        dashboard.enter(name, rng.choice(choices[name]))
        if step % 9 == 8:
            view = rng.choice(["Basis", "Convergence", "Stability", "Compare"])
            tab(dashboard.page, view).click()
        elif step % 4 == 0 and "view" not in dashboard.page.url:
            assert "fault" not in dashboard.settle().text("#messages")
    for name, text in {"enrichment": "2s", "n": "200", "levels": "5", "Z": "47"}.items():
        dashboard.enter(name, text)
    dashboard.press("Compare", "link")
    state = State()
    state.apply(parse_qsl(urlsplit(dashboard.page.url).query))
    assert (state.values["Z"], state.values["n"]) == (47, 200)
    assert_shows(dashboard, **state.values)


def save(dashboard, name):
    with dashboard.page.expect_download() as download:
        dashboard.page.get_by_role("button", name=name).first.click()
    return Path(download.value.path())


def test_each_export_holds_the_settings_of_its_moment(dashboard):
    dashboard.open()
    for Z in (118, 26):
        dashboard.set("Z", str(Z)).page.locator("#export summary").click()
        document = json.loads(save(dashboard, "Levels, left scheme (JSON)").read_text("utf-8"))
        assert (document["settings"]["Z"], document["levels"][0]["verdict"]) == (Z, "coincidence")
    dashboard.page.locator("#export summary").click()
    assert (
        "r,F_1_3d3/2,G_1_3d3/2" in save(dashboard, "Wavefunctions, right scheme (CSV)").read_text()
    )
    dashboard.page.locator("#export summary").click()
    dashboard.press("Python for this view").page.wait_for_selector("dialog[open]")
    assert "Problem(Z=26, kappa=2)" in dashboard.page.locator("dialog textarea").input_value()
    dashboard.press("Close").press("Share")
    assert dashboard.page.locator("dialog textarea").input_value().endswith("?Z=26")


@pytest.mark.parametrize("query", ["theme=dark", "view=stability&study=map&n=100&levels=2"])
def test_a_plot_saves_as_a_slide(dashboard, query):
    image = Image.open(save(dashboard.open(query), "PNG of")).convert("RGB")
    assert image.size == (1920, 1080)
    assert image.getpixel((3, 1076)) == (255, 255, 255)
    pixels = np.asarray(image, dtype=int)
    assert np.mean(np.ptp(pixels, axis=2) > 40) > 0.01  # coloured marks, not a blank
