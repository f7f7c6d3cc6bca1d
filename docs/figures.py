"""Draw the manual's pictures with the dashboard's own plots: make figures"""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.support import chromium
from tests.support.page import Dashboard
from tests.support.server import serving

IMAGES = Path(__file__).parent / "images"
# For each picture, the address of a view and the cards that are cut out of it.
FIGURES = {
    "clouds": ("view=basis&node=297", (0, 1)),
    "zigzag": ("Z=50&kappa=1&n=150&levels=3", (1, 2)),
    "dial": ("view=stability&study=dial&n=300&nu=1.5&levels=6", (0,)),
    "convergence": ("view=convergence&levels=5", (0, 1)),
    "audit": ("view=audit&sample=doubled&Z=92&kappa=1", (0, 1, 2)),
}
_NO_BUTTONS = ".card :is(.save, .zoom) { visibility: hidden; }"


def cut_out(dashboard: Dashboard, name: str, slots: tuple[int, ...]) -> None:
    boxes = [box for slot in slots if (box := dashboard.card(slot).bounding_box())]
    x, y = (min(box[side] for box in boxes) for side in ("x", "y"))
    width = max(box["x"] + box["width"] for box in boxes) - x
    height = max(box["y"] + box["height"] for box in boxes) - y
    clip = {"x": x, "y": y, "width": width, "height": height}
    dashboard.page.screenshot(
        path=IMAGES / f"{name}.png", clip=clip, full_page=True, style=_NO_BUTTONS
    )


with serving() as server, sync_playwright() as playwright:
    dashboard = Dashboard(chromium.launch(playwright), server.url).open()
    dashboard.page.screenshot(path=IMAGES / "compare.png")

    slider = dashboard.open("view=learn&lesson=cure").page.get_by_role("slider", name="τ scale")
    slider.fill("22")
    slider.blur()
    dashboard.page.wait_for_timeout(500)
    dashboard.page.screenshot(path=IMAGES / "lesson.png")

    for name, (address, slots) in FIGURES.items():
        cut_out(dashboard.open(address), name, slots)
