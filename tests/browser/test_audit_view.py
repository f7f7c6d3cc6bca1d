"""Your solver, with the real server."""

from dirac_core import Problem
from dirac_core.auditing.files import as_table
from dirac_core.auditing.finite_differences import central_differences

from .test_own_potential import DROP, wait_for

_KEEP_SOCKET = """WebSocket = class extends WebSocket {
    constructor(...given) { window.socket = super(...given) }
}"""
_STORED = """new Promise((done) => {
    indexedDB.open('dirac-files').onsuccess = ({target: {result}}) => {
        const count = result.transaction('dirac-files').objectStore('dirac-files').count()
        count.onsuccess = () => done(count.result)
    }
})"""


def test_a_sample_then_a_file_then_a_bad_one(dashboard, server):
    def give(name, content):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        page.locator("#toolbar input[type=file]").set_input_files(file)

    dashboard.page.add_init_script(_KEEP_SOCKET)
    page = dashboard.open("view=audit&Z=92&kappa=1").page
    assert "Clean" in dashboard.press("Sample: cured").text("#actions")
    assert dashboard.card(0).bounding_box()["height"] > 440

    output = central_differences(Problem(Z=92, kappa=1), points=200, levels=5)
    give("<img src=x>.txt", as_table(*output).encode())
    wait_for(dashboard, "#actions", "Doubling")
    assert "zigzag" in dashboard.text("#actions .term")
    assert dashboard.text("#toolbar .file") == "<img src=x>.txt"
    assert "img" not in page.url

    dots, computed = dashboard.columns(0, "dots"), server.health()["computed"]
    assert "Level 5" in dashboard.click_plot(0, dots["x"][-1], dots["y"][-1]).text(".card h3")
    assert server.health()["computed"] == computed

    give("notes.txt", b"no numbers here")
    wait_for(dashboard, "#messages", "notes.txt")
    assert dashboard.text("#toolbar .file") == "notes.txt"
    assert "Doubling" not in dashboard.text("#actions")

    files = {"0.txt": "-1257.4 -4861.2\n-539.1 -1257.4", "1.txt": "-295.3 -539.1\n-185.5 -295.3"}
    page.locator("#headline").evaluate(DROP, files)  # beside the field, which still takes both
    wait_for(dashboard, "#warnings", "could each be the energies")
    page.get_by_label("Role of column 2").select_option("the energies")
    wait_for(dashboard, "#headline", "4 bound levels, with 1 too many")

    # The page reloads by itself, and its files and their roles come back with it.
    address = page.url
    with page.expect_event("load"):
        page.evaluate("socket.close()")
    wait_for(dashboard, "#headline", "4 bound levels, with 1 too many")
    assert (page.url, dashboard.text("#messages")) == (address, "")
    assert page.evaluate(_STORED) == 0

    page.reload()
    assert "not in the link" in dashboard.settle().text("#messages")
