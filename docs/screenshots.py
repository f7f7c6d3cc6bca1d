"""Retake the README's pictures: python -m docs.screenshots"""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.support import chromium
from tests.support.page import Dashboard
from tests.support.server import serving

IMAGES = Path(__file__).parent / "images"

with serving() as server, sync_playwright() as playwright:
    dashboard = Dashboard(chromium.launch(playwright), server.url).open()
    dashboard.page.wait_for_timeout(500)
    dashboard.page.screenshot(path=IMAGES / "compare.png")

    dashboard.open("view=stability&nu=1.5&theme=dark").page.locator("#player input").fill("0.6")
    dashboard.page.locator("#player input").blur()
    dashboard.page.wait_for_timeout(500)
    dashboard.page.locator("#stage").screenshot(path=IMAGES / "dial.png")
