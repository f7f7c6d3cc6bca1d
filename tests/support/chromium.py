"""Find a Chromium for the browser tests. Run as a module, it installs one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Browser, Playwright, sync_playwright

MISSING = (
    "NO CHROMIUM: THE BROWSER TESTS CANNOT RUN. Install Chromium or Chrome, or set the "
    "environment variable CHROMIUM to its path."
)
# The headless shell comes first: it opens a page in little over half the processor time.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
# A page that asks for another host is caught by the tests, and gets nowhere.
_LOCAL_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"


def find(playwright: Playwright) -> str | None:
    places = [os.environ.get("CHROMIUM"), *map(shutil.which, _NAMES)]
    places.append(playwright.chromium.executable_path)
    return next((place for place in places if place and Path(place).exists()), None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find(playwright), args=[*_QUIET, _LOCAL_ONLY])


def _is_there() -> bool:
    with sync_playwright() as playwright:
        return find(playwright) is not None


def main() -> int:
    ways = [[[sys.executable, "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and os.geteuid() == 0:
        update, install = ["apt-get", "update", "-qq"], ["apt-get", "install", "-yqq"]
        ways[:0] = [[update, [*install, "chromium-headless-shell"]], [[*install, "chromium"]]]
    for commands in ways:
        if _is_there():
            return 0
        for command in commands:
            subprocess.run(
                command, check=False, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
            )
    if _is_there():
        return 0
    print(f"\n{'!' * 80}\n{MISSING}\n{'!' * 80}\n", file=sys.stderr)
    return 1 if os.environ.get("CI") else 0


if __name__ == "__main__":
    sys.exit(main())
