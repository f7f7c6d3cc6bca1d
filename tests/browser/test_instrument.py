"""Dragging, zooming, Back and Forward, and exports in mid-flight."""

import csv
import json
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from dirac_core import Method, Problem, solve
from tests.support.page import tab

from .test_controls import DIAGRAM, ERRORS, WAVE, assert_shows, plotted_errors, save


def query(dashboard):
    return urlsplit(dashboard.page.url).query


def number(label):
    return float(label.replace("−", "-"))


def centre(dashboard, slot):
    box = dashboard.card(slot).locator(".surface").bounding_box()
    return box["x"] + 0.6 * box["width"], box["y"] + 0.4 * box["height"]


def test_plots_follow_a_held_slider_on_still_axes_and_only_its_end_is_history(dashboard):
    page = dashboard.open().page
    slider = page.get_by_role("slider", name="Cloud size slider")
    box, steps = slider.bounding_box(), page.evaluate("history.length")
    held = [
        dashboard.axis(slot, part)["limits"] for slot in (DIAGRAM, WAVE, ERRORS) for part in "xy"
    ]
    seen = [plotted_errors(dashboard).tolist()]
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 10)
    page.mouse.down()
    for share in (0.45, 0.5, 0.35):
        page.mouse.move(box["x"] + share * box["width"], box["y"] + 10, steps=3)
        assert_shows(dashboard.settle(), nu=float(dashboard.control("nu").input_value()))
        assert plotted_errors(dashboard).tolist() not in seen
        seen.append(plotted_errors(dashboard).tolist())
        now = [dashboard.axis(s, part)["limits"] for s in (DIAGRAM, WAVE, ERRORS) for part in "xy"]
        assert (now, query(dashboard)) == (held, "")
    page.mouse.move(box["x"] + 0.16 * box["width"], box["y"] + 10, steps=12)
    page.mouse.up()
    last = dashboard.control("nu").input_value()
    assert_shows(dashboard.settle(), nu=float(last))
    assert (query(dashboard), page.evaluate("history.length")) == (f"nu={last}", steps + 1)
    galerkin = solve(Problem(Z=118, kappa=2), Method(nu=float(last), stabilization="none"))
    assert dashboard.page.locator("#tables tr.spurious").count() == galerkin.spurious.size > 2


def test_the_node_slider_steps_by_one_from_any_node(dashboard):
    dashboard.open("view=basis&node=100").page.get_by_role("slider", name="First node").press(
        "ArrowLeft"
    )
    assert dashboard.settle().control("node").input_value() == "99"


def test_back_and_forward_step_through_views_changes_and_pins(dashboard):
    page = dashboard.open("fbclid=1&n=200&utm_source=x").page
    assert (query(dashboard), dashboard.text("#messages")) == ("n=200", "")
    dashboard.set("Z", "50").press("Pin").set("nu", "1.5")
    link = page.url
    dashboard.press("Basis", "link")
    page.go_back()
    assert "Pinned: ν = auto" in dashboard.settle().text("figcaption")
    for _ in range(3):
        page.go_back()
    assert_shows(dashboard.settle(), n=200)
    page.go_forward()
    assert_shows(dashboard.settle(), n=200, Z=50)
    assert dashboard.control("Z").input_value() == "50"
    page.goto(link)
    assert "Pinned: ν = auto" in dashboard.settle().text("figcaption")


def test_zooming_into_a_spurious_state_shows_its_zigzag_and_survives_a_change(dashboard):
    page, whole = dashboard.open().page, dashboard.axis(WAVE, "x")["limits"]
    (left, y), (right, _) = (dashboard.pixels(WAVE, r, 0) for r in (0.02, 0.06))
    page.mouse.move(left, y)
    page.mouse.down()
    page.mouse.move(right, y, steps=3)
    page.mouse.up()
    zoomed = dashboard.axis(WAVE, "x")
    assert zoomed["limits"] == pytest.approx([0.02, 0.06], rel=0.1)
    assert [number(label) for label in zoomed["labels"]] == pytest.approx(zoomed["ticks"])
    assert len(zoomed["ticks"]) >= 2
    lines = dashboard.columns(WAVE, "lines")
    F = np.array(lines["y"][0])[(np.array(lines["x"][0]) > 0.02) & (np.array(lines["x"][0]) < 0.06)]
    assert 30 < np.count_nonzero(F[1:] * F[:-1] < 0) < F.size / 2
    assert dashboard.set("nu", "2.4").axis(WAVE, "x") == zoomed

    page.mouse.move(left, y)
    page.mouse.down()
    page.mouse.move(left - 60, y, steps=3)
    page.mouse.up()
    assert dashboard.axis(WAVE, "x")["limits"][0] > 1.1 * zoomed["limits"][0]
    dashboard.card(WAVE).get_by_role("button", name="Reset zoom").click()
    assert dashboard.axis(WAVE, "x")["limits"][1] == pytest.approx(whole[1], rel=0.5)


def test_the_stretched_energy_axis_keeps_true_ticks_and_readings(dashboard):
    page = dashboard.open().page
    top = number(dashboard.axis(DIAGRAM, "y")["labels"][-1])
    page.mouse.move(*dashboard.pixels(DIAGRAM, -0.8, np.sqrt(top / -33.08)))
    expect(dashboard.card(DIAGRAM).locator(".reading")).to_contain_text("−33.0")
    page.keyboard.down("Control")
    for _ in range(8):
        page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    axis = dashboard.settle().axis(DIAGRAM, "y")
    energies = np.array([number(label) for label in axis["labels"]])
    assert energies.size >= 3
    assert np.ptp(energies) < 4
    assert np.abs(np.sqrt(top / energies) - axis["ticks"]).max() < 0.005 * np.ptp(axis["limits"])
    page.mouse.wheel(0, 300)  # with no Ctrl, the wheel is the page's
    page.wait_for_function("scrollY > 100")
    assert dashboard.axis(DIAGRAM, "y") == axis


def test_two_fingers_zoom_and_one_scrolls_the_page(visit, server):
    dashboard = visit(server.url, (390, 844), has_touch=True, is_mobile=True).open()
    page, whole = dashboard.page, dashboard.axis(DIAGRAM, "y")["limits"]
    screen, (x, y) = page.context.new_cdp_session(page), centre(dashboard, DIAGRAM)

    def touch(*moments):
        for step, heights in enumerate(moments):
            points = [{"x": x, "y": y + height, "id": i} for i, height in enumerate(heights)]
            kind = "touchMove" if step else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    touch(*([-apart, apart] for apart in (20, 40, 60, 80)))
    zoomed = dashboard.settle().axis(DIAGRAM, "y")["limits"]
    assert np.ptp(zoomed) == pytest.approx(np.ptp(whole) / 4, rel=0.05)
    assert page.evaluate("scrollY") == 0
    touch(*([-step] for step in range(0, 200, 25)))
    page.wait_for_function("scrollY > 50")
    dashboard.card(DIAGRAM).get_by_role("button", name="Reset zoom").evaluate("b => b.click()")
    assert dashboard.axis(DIAGRAM, "y")["limits"] == whole


def test_an_export_while_the_map_fills_in_has_the_settings_in_sight(dashboard):
    page = dashboard.open("n=400&levels=5").page
    tab(page, "Stability").click()
    page.get_by_role("button", name="Map", exact=True).click()
    dashboard.enter("Z", "47")
    page.wait_for_url("**Z=47**")
    page.wait_for_selector("#progress progress[value]")
    page.locator("#export summary").click()
    document = json.loads(save(dashboard, "Levels, right scheme (JSON)").read_text("utf-8"))
    assert document["settings"]["Z"] == 47
    page.locator("#export summary").click()
    text = save(dashboard, "Plotted numbers (CSV)").read_text("utf-8-sig")
    stamp = next(csv.DictReader(text.splitlines()))["settings"]
    assert stamp.startswith("Z = 47, kappa = 2")
    assert "n = 400, nu varied, eps = 2.5" in stamp
    assert "auto" not in stamp


def test_the_paper_exports_its_tables(dashboard):
    dashboard.open("view=paper").page.locator("#export summary").click()
    text = save(dashboard, "Tables as shown (CSV)").read_text("utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == dashboard.page.locator("#tables tbody tr").count()
    assert float(rows[0]["Ours"]) == pytest.approx(-1829.63, abs=0.01)


def test_type_grows_on_a_projector_and_every_toolbar_control_has_help(visit, server):
    size = "card => card.card.plot.view.model.left[0].major_label_text_font_size"
    dashboard = visit(server.url, (1920, 1080)).open("n=100&levels=2")
    assert dashboard.card(0).evaluate(size) == "16px"
    for view in ("Compare", "Basis", "Convergence", "Stability", "Cures", "Paper"):
        tab(dashboard.page, view).click()
        dashboard.page.wait_for_selector(f".dirac[data-view={view.lower()}]")
        controls = dashboard.page.locator("#toolbar :is(button, select, input)")
        assert (
            controls.evaluate_all("all => all.filter((c) => !c.title).map((c) => c.outerHTML)")
            == []
        )
