"""The dashboard in real JupyterLab."""

import json
import re
import shutil
import sys

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.page import tab
from tests.support.server import ROOT, serving

expect.set_options(timeout=40_000)
NOTEBOOK = ROOT / "docs/examples/notebook.ipynb"
SNIPPETS = re.findall(r"```python\n(.*?)```", (ROOT / "docs/panel.md").read_text("utf-8"), re.S)
# The dashboard is drawn from another thread while the kernel's own floods the same connection.
TRAFFIC = """import time
for _ in range(4):
    board.Z -= 1
    for count in range(100):
        slider.name = f"Z = {board.Z}, count {count}"
        time.sleep(0.005)"""
# Runs code, and from now on notes the longest message that the browser sends.
EXECUTE = """(code) => {
    const {send} = WebSocket.prototype
    WebSocket.prototype.send = function (data) {
        window.longest = Math.max(window.longest ?? 0, data.byteLength ?? data.length)
        send.call(this, data)
    }
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session
    kernel.requestExecute({code})
}"""
# As in a slow browser, the dashboard's script loads only after the next cell has changed it.
LATE_SCRIPT = """{
    let load
    const apply = async (target, _, given) => {
        do await new Promise((done) => setTimeout(done, 1000))
        while (!document.querySelector('table.dataframe'))
        return target(...given)
    }
    const set = (loader) => { load = new Proxy(loader, {apply}) }
    Object.defineProperty(window, 'importShim', {get: () => load, set})
}"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    shutil.copy(NOTEBOOK, folder)
    code = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    cells = [code | {"id": f"c{i}", "source": s} for i, s in enumerate([SNIPPETS[0], TRAFFIC])]
    fresh = json.loads(NOTEBOOK.read_text("utf-8")) | {"cells": cells, "nbformat_minor": 5}
    (folder / "fresh.ipynb").write_text(json.dumps(fresh))
    # The kernel must import this checkout, under its installed name too.
    (folder / "dirac_clouds").symlink_to(ROOT / "components")
    (folder / "dirac_core").symlink_to(ROOT / "dirac_core")
    private = {f"JUPYTER_{kind}_DIR": str(folder / kind) for kind in ("CONFIG", "RUNTIME", "DATA")}
    options = {
        "ip": "127.0.0.1",
        "IdentityProvider.token": "test",
        "ServerApp.allow_root": True,
        "LanguageServerManager.autodetect": False,  # its search takes seconds
        "LabApp.expose_app_in_browser": True,
        "LabApp.news_url": "None",
        "LabApp.extension_manager": "readonly",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    }
    command = [sys.executable, "-m", "jupyterlab", "--no-browser"]
    command += [f"--{name}={value}" for name, value in options.items()]
    with serving(command, folder=folder, environment=private) as server:
        yield server


@pytest.fixture
def open_notebook(visit, lab):
    dashboard = visit(lab.url, (1500, 3600))

    def open_one(name):
        dashboard.page.goto(f"{lab.url}lab/workspaces/{name}/tree/{name}.ipynb?token=test")
        expect(dashboard.page.get_by_text("| Idle")).to_be_visible()
        return dashboard.page

    yield open_one
    assert dashboard.page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
    # In a notebook Panel's own widgets ask its CDN for their styles, and work without them.
    stock = re.compile(r"cdn\.holoviz\.org/panel/\S+\.css|ERR_NAME_NOT_RESOLVED")
    dashboard.problems[:] = [problem for problem in dashboard.problems if not stock.search(problem)]


def run(page, command, **arguments):
    page.evaluate(
        "async (given) => { await jupyterapp.commands.execute(...given) }", [command, arguments]
    )


def test_the_example_notebook(open_notebook):
    page = open_notebook("notebook")
    address = page.url
    page.evaluate(LATE_SCRIPT)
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
    tab(board, "Stability").click()
    board.get_by_role("button", name="Why: dispersion").click()
    expect(board.locator("#prose svg").first).to_be_visible()
    assert page.url == address
    assert board.evaluate("root => root.getRootNode().querySelectorAll('link').length") == 0


def test_under_traffic_with_a_busy_kernel_after_a_reload_and_in_the_dark(open_notebook, tmp_path):
    page = open_notebook("fresh")
    board = page.locator(".dirac")
    headline, ion = board.locator("#headline"), board.get_by_role("textbox", name="Ion")
    run(page, "notebook:run-cell-and-select-next")
    expect(headline).to_contain_text("(Z = 92)")
    run(page, "notebook:run-cell")
    expect(page.get_by_text("Z = 88, count 99")).to_be_visible()
    expect(headline).to_contain_text("(Z = 88)")

    # Messages that wait for a busy kernel are joined into one, which must stay under 10 MB.
    # Panel no longer joins them after a reload, so this comes first.
    board.get_by_role("link", name="Your solver").click()
    expect(headline).to_contain_text("drop or paste")
    large, flag = tmp_path / "large.npz", tmp_path / "awake"
    np.savez(large, energies=[-4388.0, -1130.0], unused=np.zeros(15 * 2**17))
    page.evaluate(EXECUTE, f"import os\nwhile not os.path.exists({str(flag)!r}): time.sleep(0.1)")
    board.locator("#toolbar input[type=file]").set_input_files(large)
    page.wait_for_timeout(3000)  # time to send many parts, were they not held back
    flag.touch()
    expect(board.locator("#toolbar .file")).to_have_text("large.npz")
    expect(headline).not_to_contain_text("drop or paste")
    assert 2**18 < page.evaluate("longest") < 2**20
    board.get_by_role("link", name="Compare").click()
    expect(headline).to_contain_text("Galerkin")

    run(page, "docmanager:save")
    page.reload()
    expect(headline).to_contain_text("(Z = 88)")
    ion.fill("50")
    ion.press("Enter")
    expect(headline).to_contain_text("(Z = 50)")

    expect(board).to_have_attribute("data-theme", "light")
    run(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(board).to_have_attribute("data-theme", "dark")


def test_the_notebook_is_stored_without_output():
    assert not any(cell.get("outputs") for cell in json.loads(NOTEBOOK.read_text("utf-8"))["cells"])
