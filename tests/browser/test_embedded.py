"""The dashboard in other people's pages: Panel apps, over a good and a bad connection."""

import sys

import pytest
from playwright.sync_api import expect

from tests.support.page import tab
from tests.support.server import ROOT, free_port, serving

expect.set_options(timeout=40_000)
# Of every ten messages, three are lost, and three come late or twice.
UNRELIABLE = """(seed) => {
    const random = () => (seed = seed * 16807 % 2147483647) / 2147483647
    const fates = [[], [], [], [300], [900], [0, 500], [0], [0], [0], [0]]
    faults.sent = faults.received = () => fates[Math.floor(10 * random())]
}"""


def panel_serve(*arguments):
    port = free_port()
    command = [sys.executable, "-m", "panel", "serve", *arguments, "--address", "127.0.0.1"]
    return serving([*command, "--allow-websocket-origin", f"127.0.0.1:{port}"], port=port)


@pytest.mark.parametrize("flags", ["--num-threads 2 --warm", "--dev"])
def test_panel_serve_works_in_a_checkout(visit, flags):
    with panel_serve("app.py", *flags.split()) as server:
        dashboard = visit(f"{server.url}app").open()
        assert "Galerkin adds 2 spurious levels" in dashboard.text("#headline")
        for Z in ("Au", "Pb", "U"):
            dashboard.enter("Z", Z)
        assert dashboard.settle().page.url.endswith("/app?Z=92")
        assert dashboard.text("#headline").startswith("U (Z = 92)")
        dashboard.page.close()
        assert "Traceback" not in server.log()


@pytest.fixture(scope="module")
def host():
    apps = ("tests/browser/host_app.py", "tests/browser/tabs_app.py")
    with panel_serve(*apps, "--num-threads", "2") as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.fixture
def tabs(visit, host):
    dashboard = visit(f"{host.url}tabs_app")
    dashboard.page.add_init_script(path=ROOT / "tests/support/faults.js")
    return dashboard.open()


def test_two_dashboards_in_a_host_app(visit, host):
    dashboard = visit(f"{host.url}host_app").open("Z=5&mine=1")
    page, address = dashboard.page, dashboard.page.url
    steps = page.evaluate("history.length")
    first, second, alone = (page.locator(".dirac").nth(i) for i in range(3))
    expect(first.locator("#headline")).to_contain_text("Og (Z = 118)")
    expect(second.locator("#headline")).to_contain_text("Your potential")
    expect(alone.locator("#headline")).to_contain_text("hat functions")
    expect(alone.locator("#tabs")).to_be_hidden()

    page.locator(".noUi-handle").press("ArrowRight")
    expect(first.get_by_label("Cloud size", exact=False).first).to_have_value("2.25")
    first.get_by_role("textbox", name="Ion").fill("50")
    first.get_by_role("textbox", name="Ion").press("Enter")
    expect(page.get_by_text("Following Z = 50")).to_be_visible()
    tab(first, "Stability").click()
    first.get_by_role("button", name="Why: dispersion").click()
    expect(first.locator("#prose svg").first).to_be_visible()
    expect(second.get_by_role("link", name="Compare")).to_have_attribute("aria-current", "page")
    assert second.get_by_role("textbox", name="Ion").input_value() == "0"

    assert (page.url, page.evaluate("history.length")) == (address, steps)
    assert page.evaluate("document.querySelectorAll('#headline, #tabs, #cards').length") == 0
    assert page.evaluate("({...document.body.dataset, ...document.documentElement.dataset})") == {}
    radius = "button => getComputedStyle(button).borderRadius"
    assert page.get_by_text("Its button").evaluate(radius) == "0px"


def test_it_fits_a_dark_template_and_leaves_nothing_behind_in_dynamic_tabs(tabs):
    page, board = tabs.page, tabs.page.locator(".dirac")
    expect(board).to_have_attribute("data-theme", "dark")
    assert board.evaluate("root => root.getRootNode().host.offsetHeight") == 600
    assert board.evaluate("root => getComputedStyle(root).getPropertyValue('--screen')") == "600px"
    count = "[Bokeh.documents.length, [...Bokeh.index].length]"
    with_figures = page.evaluate(count)
    for Z in (91, 90):
        page.get_by_text("Other", exact=True).click()
        expect(board).to_have_count(0)
        page.get_by_role("button", name="Lighter").click()
        page.get_by_text("Board", exact=True).click()
        expect(board.locator("#headline")).to_contain_text(f"(Z = {Z})")
        assert tabs.settle().page.evaluate(count) == with_figures
    expect(tabs.press("Light").page.locator(".dirac")).to_have_attribute("data-theme", "light")


def test_the_page_ends_with_pythons_state_whatever_becomes_of_the_messages(tabs):
    page, headline = tabs.page, tabs.page.locator("#headline")
    # The last message of a change that the page knows nothing about.
    page.evaluate(
        "faults.received = (text) => text.includes('Z = 91') && !window.lost && (window.lost = 1)"
        " ? [] : [0], null"
    )
    page.get_by_role("button", name="Lighter").click()
    expect(headline).to_contain_text("(Z = 91)")
    assert page.evaluate("window.lost")

    page.evaluate(UNRELIABLE, 20261)
    for step in range(8):
        tabs.enter("Z", f"{60 + step}")
        tabs.enter("nu", f"2.{1 + step}")
    page.evaluate("setTimeout(() => { faults.sent = faults.received = () => [0] }, 3000)")
    expect(page.get_by_text("Python holds 67 and 2.8")).to_be_visible()
    assert "(Z = 67)" in tabs.settle().text("#headline")
    assert [tabs.control(key).input_value() for key in ("Z", "nu")] == ["67", "2.8"]
