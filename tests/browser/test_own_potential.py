"""A typed formula and a dropped table, solved by the real server."""

import numpy as np
import pytest

POTENTIAL = 4
LEVELS = [-4.1749464761, -2.6426639287, -0.996224638]  # of the well below, by shooting
R = np.linspace(0, 20, 401)
V = -5 / (1 + np.exp((R - 3) / 0.5))
ROWS = "\n".join(f"{k} {r:.2f} {2 * v:.12e}" for k, (r, v) in enumerate(zip(R, V, strict=True)))
DROP = """(target, files) => {
    const dataTransfer = new DataTransfer()
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name))
    const options = {dataTransfer, bubbles: true, cancelable: true, composed: true}
    target.dispatchEvent(new DragEvent("drop", options))
}"""


def drawn_levels(dashboard):
    return dashboard.columns(POTENTIAL, "dots")["y"][-3:]


def wait_for(dashboard, selector, text):
    dashboard.page.locator(selector, has_text=text).first.wait_for()
    dashboard.settle()


def test_a_formula_and_a_table(dashboard, visit, server):
    page = dashboard.open("kappa=-1&n=150&levels=3").page
    assert not dashboard.control("formula").is_visible()
    dashboard.set("formula", "V(r) = −5/(1 + exp((r − 3)/0.5))").set("Z", "0")
    assert drawn_levels(dashboard) == pytest.approx(LEVELS, rel=1e-6)
    page.reload()
    assert drawn_levels(dashboard.settle()) == pytest.approx(LEVELS, rel=1e-6)

    dashboard.set("formula", "-5*exp(-r^2")
    assert "character 7" in dashboard.text("#messages")
    dashboard.set("n", "200")
    assert dashboard.control("formula").input_value() == "-5*exp(-r^2"
    assert dashboard.control("formula").get_attribute("aria-invalid") == "true"
    assert drawn_levels(dashboard) == pytest.approx(LEVELS, rel=1e-6)

    # Beside its field, in several parts, and with no header to say which columns are meant.
    dashboard.set("formula", "-9*exp(-r/3)")
    before = drawn_levels(dashboard)
    page.locator("#headline").evaluate(DROP, {"<b>mine.dat": f"# {'…' * 50}\n" * 5000 + ROWS})
    wait_for(dashboard, "#messages", "columns")
    assert drawn_levels(dashboard) == before
    dashboard.set("table_columns", "2, 3").set("table_energy_unit", "Ry").set("formula", "")
    assert drawn_levels(dashboard) == pytest.approx(LEVELS, rel=1e-6)
    assert "<b>mine.dat" in dashboard.text('[data-key="table"]')
    assert "401 rows" in dashboard.text("#more-controls")
    assert "not in the link" in dashboard.text("#more-controls")

    too_large = {"name": "big.dat", "mimeType": "text/plain", "buffer": b"1 2\n" * 1_100_000}
    page.locator('[data-key="table"] input').set_input_files(too_large)
    wait_for(dashboard, "#messages", "up to 4 MB")
    assert drawn_levels(dashboard) == pytest.approx(LEVELS, rel=1e-6)

    other = visit(server.url).open(page.url.partition("?")[2])
    assert "not in the link" in other.text("#messages")
    assert "mine.dat" not in other.text(".dirac")
    assert "your potential" not in other.text("#headline").lower()


def test_help_is_in_sight_with_more_open(dashboard):
    page = dashboard.open("n=100&levels=2").page
    page.locator("#more summary").click()
    dashboard.control("formula").hover()
    assert "500 characters" in dashboard.text("#help")
    box = page.locator("#help").bounding_box()
    assert box["y"] + box["height"] <= page.viewport_size["height"]
