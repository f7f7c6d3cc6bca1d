"""The whole page, however it is installed and served."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support.server import ROOT, SERVE, free_port, is_listening, serving, wait_until

FIRST_SCREEN = "Galerkin adds 2 spurious levels"


def test_the_wheel_holds_everything_and_nothing_with_a_common_name(visit, tmp_path):
    source = tmp_path / "source"
    made = shutil.ignore_patterns(".*", "build", "*.egg-info", "node_modules")
    shutil.copytree(ROOT, source, ignore=made)
    subprocess.run(
        [sys.executable, "-m", "build", "-q", "--wheel", "-o", tmp_path, source], check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    tops = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert tops == {"dirac_core", "dirac_clouds"}

    def names(folder):
        found = (path for path in folder.rglob("*.*") if "__pycache__" not in path.parts)
        return {path.relative_to(folder) for path in found}

    assert names(site / "dirac_core") == names(ROOT / "dirac_core")
    assert names(site / "dirac_clouds") == names(ROOT / "components")
    with serving([sys.executable, "-m", "dirac_clouds", "serve"], folder=site) as server:
        dashboard = visit(server.url).open()
        assert FIRST_SCREEN in dashboard.text("#headline")
        dashboard.page.close()


def test_after_a_restart_an_open_page_comes_back_and_one_that_was_loading_starts(visit):
    held = []
    with serving() as server:
        dashboard = visit(server.url).open().set("Z", "50").press("Basis", "link").press("Middle")
        before = dashboard.columns(0, "lines")
        # Its session is gone before it connects, as on a server that has given up waiting for it.
        late = visit(server.url)
        late.page.route("**/static/**", lambda route: held.append(route))
        late.page.goto(f"{server.url}?Z=50", wait_until="commit")
    dashboard.page.get_by_text("connection to the server is lost").wait_for()
    with dashboard.page.expect_event("load"), serving(port=server.port):
        assert held
        late.page.route("**/static/**", lambda route: route.continue_())
        for route in held:
            route.continue_()
        assert late.settle().text("#headline").startswith("Sn")  # and it asks no other host
        late.page.close()

        dashboard.page.get_by_text("connection to the server is lost").wait_for(state="detached")
        assert dashboard.settle().columns(0, "lines") == before
        assert dashboard.control("Z").input_value() == "50"
        dashboard.page.close()
    # While the server was down, the browser rightly reported that it could not connect.
    dashboard.problems[:] = [p for p in dashboard.problems if "connect" not in p.lower()]


@pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")
def test_two_replicas_behind_nginx(visit, tmp_path):
    port = free_port()
    command = [*SERVE, "--allow-websocket-origin", f"127.0.0.1:{port}"]
    with serving(command, prefix="/dirac") as one, serving(command, prefix="/dirac") as two:
        site = (
            (ROOT / "docs/nginx.conf").read_text().replace("listen 80", f"listen 127.0.0.1:{port}")
        )
        site = site.replace(":5006", f":{one.port}").replace(":5007", f":{two.port}")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {tmp_path};" for kind in kinds)
        config = tmp_path / "nginx.conf"
        config.write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
            f"http {{ access_log off; {paths}\n{site} }}"
        )
        with subprocess.Popen(["nginx", "-e", "stderr", "-c", config]) as nginx:
            try:
                wait_until(lambda: is_listening(port))
                for _ in range(20):  # each new visitor lands on either replica by chance
                    dashboard = visit(f"http://127.0.0.1:{port}/dirac/").open().set("kappa", "-2")
                    assert "Galerkin adds 1 spurious level" in dashboard.text("#headline")
                    dashboard.page.close()
                    if one.health()["computed"] and two.health()["computed"]:
                        break
                else:
                    pytest.fail("one replica was never used")
            finally:
                nginx.terminate()


def test_a_websocket_that_is_refused_is_explained(dashboard, server):
    # As a proxy does that knows nothing of websockets: the upgrade meets a plain 404.
    misdirect = "WebSocket = class extends WebSocket { constructor(u, p) { super(u + 'x', p) } }"
    dashboard.page.add_init_script(misdirect)
    dashboard.page.goto(server.url)
    dashboard.page.get_by_text(f"--allow-websocket-origin 127.0.0.1:{server.port}").wait_for()
    dashboard.page.close()
    dashboard.problems[:] = [p for p in dashboard.problems if "left the machine" in p]
