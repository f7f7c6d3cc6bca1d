"""What a visitor waits for, measured inside Chromium."""

import statistics

from playwright.sync_api import sync_playwright

from tests.support import chromium
from tests.support.page import Dashboard
from tests.support.server import serving

from . import report

# Resolves two animation frames after the page is idle: by then Bokeh has drawn.
PAINTED = """new Promise((done) => {
    const check = () => document.body?.dataset.state === 'idle'
        && Bokeh.index.roots.every((view) => view.has_finished())
        ? requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now())))
        : setTimeout(check, 2)
    check()
})"""
CHANGE = f"""async (text) => {{
    const field = document.querySelector('[data-key="nu"] input')
    const start = performance.now()
    field.value = text
    field.dispatchEvent(new Event('change'))
    return await {PAINTED} - start
}}"""


def main() -> None:
    with serving() as server, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        dashboard = Dashboard(browser, server.url).open("Z=117")  # the server is now warm
        dashboard.set("Z", "118")
        values = [f"{2.01 + 0.02 * step:.2f}" for step in range(21)]
        for name, target in (("uncached", 400), ("cached", 250)):
            median = statistics.median(dashboard.page.evaluate(CHANGE, text) for text in values)
            report(
                f"Control to repaint, {name}", f"{median:.0f} ms", f"{target} ms", median <= target
            )
        dashboard.page.close()

        paints = []
        for _ in range(5):
            page = Dashboard(browser, server.url).page  # with an empty browser cache
            page.goto(server.url, wait_until="commit")
            paints.append(page.evaluate(PAINTED) / 1e3)
            page.close()
        first = statistics.median(paints)
        report("First useful paint", f"{first:.1f} s", "3 s", first <= 3)


if __name__ == "__main__":
    main()
