"""What a visitor waits for, measured inside Chromium."""

import statistics

from playwright.sync_api import Browser, Page, sync_playwright

from tests.support import chromium
from tests.support.page import Dashboard
from tests.support.server import serving

from . import report

# Each entry is taken in the animation frame after the plots were drawn, when they are on screen.
COUNT_PAINTS = """window.paints = []
const note = () => paints.push(performance.now())
addEventListener('dirac-painted', () => requestAnimationFrame(note))"""
CHANGE = """async (field, text) => {
    const [before, start] = [paints.length, performance.now()]
    field.value = text
    field.dispatchEvent(new Event('change'))
    while (paints.length === before) await new Promise((done) => setTimeout(done, 2))
    return paints[before] - start
}"""
# Moves a held slider through `stops`, never resting, and gives the repaints a second.
DRAG = """async (slider, stops) => {
    const [before, start] = [paints.length, performance.now()]
    slider.dispatchEvent(new Event('pointerdown'))
    for (const stop of stops) {
        slider.value = stop
        slider.dispatchEvent(new Event('input'))
        await new Promise((done) => setTimeout(done, 33))
    }
    const rate = 1000 * (paints.length - before) / (performance.now() - start)
    slider.dispatchEvent(new Event('pointerup'))
    return rate
}"""


def fresh(browser: Browser, url: str) -> Dashboard:
    """With an empty browser cache."""
    dashboard = Dashboard(browser, url)
    dashboard.page.add_init_script(COUNT_PAINTS)
    return dashboard


def changes(dashboard: Dashboard) -> None:
    values = [f"{2.011 + 0.02 * step:.3f}" for step in range(21)]  # on no stop of the slider
    for name in ("uncached", "cached"):
        waits = [dashboard.settle().control("nu").evaluate(CHANGE, text) for text in values]
        report(f"A change of ν to the repaint, {name}", f"{statistics.median(waits):.0f} ms")


def drags(dashboard: Dashboard) -> None:
    def drag(name: str, stops: list[int]) -> str:
        slider = dashboard.settle().page.get_by_role("slider", name=name)
        return f"{slider.evaluate(DRAG, stops):.1f} repaints a second"

    dashboard.set("nu", "2.25")
    report("Dragging Z in Compare, new settings", drag("Ion slider", list(range(116, 6, -1))))
    for stop in range(100, 110):
        dashboard.set("Z", str(stop + 1))
    to_and_fro = [*range(100, 109), *range(109, 100, -1)] * 6
    report("Dragging Z in Compare, cached settings", drag("Ion slider", to_and_fro))
    dashboard.press("Basis", "link")
    report("Dragging the window in Basis", drag("First node", list(range(5, 555, 5))))
    report("Dragging ν in Basis", drag("Cloud size slider", [*range(30), *range(30, 0, -1)]))


def count_bytes(page: Page) -> list[int]:
    """Over the wire; websocket frames are counted before their compression."""
    sizes: list[int] = []
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    network.on(
        "Network.webSocketFrameReceived",
        lambda event: sizes.append(len(event["response"]["payloadData"].encode())),
    )
    return sizes


def first_visits(browser: Browser, url: str) -> None:
    seconds = []
    for _ in range(5):
        page = fresh(browser, url).page
        page.goto(url, wait_until="commit")
        seconds.append(page.wait_for_function("window.paints?.[0]", polling=100).json_value() / 1e3)
        page.close()
    report("First useful paint", f"{statistics.median(seconds):.2f} s")
    dashboard = fresh(browser, url)
    sizes = count_bytes(dashboard.page)
    dashboard.open().page.wait_for_timeout(500)
    report("A first visit moves", f"{sum(sizes) / 1e6:.2f} MB")


def main() -> None:
    with serving() as server, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        dashboard = fresh(browser, server.url).open("Z=117").set("Z", "118")  # now it is warm
        changes(dashboard)
        drags(dashboard)
        dashboard.page.close()
        first_visits(browser, server.url)


if __name__ == "__main__":
    main()
