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

    slider = dashboard.open("view=learn&lesson=cure").page.get_by_role("slider", name="τ scale")
    slider.fill("22")
    slider.blur()
    dashboard.page.wait_for_timeout(500)
    dashboard.page.screenshot(path=IMAGES / "lesson.png")
