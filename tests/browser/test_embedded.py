"""The dashboard in other people's pages: a Panel app, and JupyterLab."""

import json
import re
import shutil
import sys

import pytest
from playwright.sync_api import expect

from tests.support.server import ROOT, free_port, serving

expect.set_options(timeout=40_000)
NOTEBOOK = ROOT / "docs/examples/notebook.ipynb"


def panel_serve(script, *flags):
    port = free_port()
    command = [sys.executable, "-m", "panel", "serve", script, "--address", "127.0.0.1", *flags]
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


def test_two_dashboards_in_a_host_app(visit):
    with panel_serve("tests/browser/host_app.py", "--num-threads", "2") as server:
        dashboard = visit(f"{server.url}host_app").open("Z=5&mine=1")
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
        first.get_by_role("link", name="Stability").click()
        first.get_by_role("button", name="Why: dispersion").click()
        expect(first.locator("#prose svg").first).to_be_visible()
        expect(second.get_by_role("link", name="Compare")).to_have_attribute("aria-current", "page")
        assert second.get_by_role("textbox", name="Ion").input_value() == "0"

        assert (page.url, page.evaluate("history.length")) == (address, steps)
        assert page.evaluate("document.querySelectorAll('#headline, #tabs, #cards').length") == 0
        assert (
            page.evaluate("({...document.body.dataset, ...document.documentElement.dataset})") == {}
        )
        radius = "button => getComputedStyle(button).borderRadius"
        assert page.get_by_text("Its button").evaluate(radius) == "0px"
        page.close()
        assert "Traceback" not in server.log()


def test_the_example_notebook_in_jupyterlab(visit, tmp_path):
    shutil.copy(NOTEBOOK, tmp_path)
    # The kernel must import this checkout, under its installed name too.
    (tmp_path / "dirac_clouds").symlink_to(ROOT / "components")
    (tmp_path / "dirac_core").symlink_to(ROOT / "dirac_core")
    private = {
        f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "RUNTIME", "DATA")
    }
    options = {
        "ip": "127.0.0.1",
        "IdentityProvider.token": "test",
        "ServerApp.allow_root": True,
        "LabApp.expose_app_in_browser": True,
        "LabApp.news_url": "None",
        "LabApp.extension_manager": "readonly",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser"]
    command += [f"--{name}={value}" for name, value in options.items()]
    with serving(command, folder=tmp_path, environment=private) as server:
        dashboard = visit(server.url, (1500, 3600))
        page = dashboard.page
        page.goto(f"{server.url}lab/tree/notebook.ipynb?token=test")
        expect(page.get_by_text("| Idle")).to_be_visible()
        address = page.url
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        outputs = page.locator(".jp-OutputArea-output")
        expect(outputs.locator("table").first).to_contain_text("coincidence")
        expect(outputs.locator("table.dataframe")).to_contain_text("3d3/2")
        board = page.locator(".dirac")
        expect(board.get_by_role("textbox", name="Cloud size")).to_have_value("1.5")
        expect(page.get_by_text("With ν = 1.5, Galerkin has 2 spurious.")).to_be_visible()
        expect(board.locator("#headline")).to_contain_text("Galerkin adds 2 spurious levels")
        legends = page.evaluate(
            "Bokeh.documents.flatMap((d) => [...d.all_models])"
            ".filter((m) => m.type === 'LegendItem').map((item) => item.label.value)"
        )
        assert {"what I need", "Galerkin", "coincidence (spurious)"} <= set(legends)

        board.get_by_role("textbox", name="Cloud size").fill("2.2")
        board.get_by_role("textbox", name="Cloud size").press("Enter")
        expect(page.get_by_text("With ν = 2.2, Galerkin has 1 spurious.")).to_be_visible()
        expect(board.locator("#headline")).to_contain_text("Galerkin adds 1 spurious level ")
        board.get_by_role("link", name="Stability").click()
        board.get_by_role("button", name="Why: dispersion").click()
        expect(board.locator("#prose svg").first).to_be_visible()
        assert page.url == address
        assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
        assert board.evaluate("root => root.getRootNode().querySelectorAll('link').length") == 0
        page.close()
    # In a notebook Panel's own widgets ask its CDN for their styles, and work without them.
    stock = re.compile(r"cdn\.holoviz\.org/panel/\S+\.css|ERR_NAME_NOT_RESOLVED")
    dashboard.problems[:] = [problem for problem in dashboard.problems if not stock.search(problem)]


def test_the_notebook_is_stored_without_output():
    assert not any(cell.get("outputs") for cell in json.loads(NOTEBOOK.read_text("utf-8"))["cells"])
