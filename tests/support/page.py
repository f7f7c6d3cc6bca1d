"""The dashboard in a real browser, as a user drives it."""

from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Locator, Page

# The columns of a source, read from the live Bokeh figure of a card.
_COLUMNS = """(card, name) => {
    const sources = card.card.plot.view.model.renderers.map((renderer) => renderer.data_source)
    const {data} = sources.find((source) => source.name === name)
    const plain = (value) => typeof value === 'object' ? Array.from(value, plain) : value
    return Object.fromEntries(Object.entries(data).map(([key, column]) => [key, plain(column)]))
}"""
_PIXELS = """(card, [x, y]) => {
    const {view} = card.card.plot
    const box = view.el.getBoundingClientRect()
    return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}"""
_AXIS = """(card, part) => {
    const {view} = card.card.plot
    const {start, end} = view.model[`${part}_range`]
    const [axis] = part === 'x' ? view.model.below : view.model.left
    const {ticks} = axis.ticker
    return {limits: [start, end], ticks, labels: axis.formatter.doFormat(ticks, {loc: 0})}
}"""
# Polled here, since Playwright's own waits back off to half a second. Two frames follow.
_SETTLED = """async (root) => {
    const deadline = performance.now() + 60000
    while (root.dataset.state !== 'idle') {
        if (performance.now() > deadline) throw new Error('the dashboard is still busy')
        await new Promise((done) => setTimeout(done, 5))
    }
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))
}"""


def tab(board: Page | Locator, name: str) -> Locator:
    """A link by its name, with the specialists' menu opened if it lies there."""
    if board.locator("nav details:not([open]) a", has_text=name).count():
        board.locator("nav summary").first.click()
    return board.get_by_role("link", name=name, exact=True).first


class Dashboard:
    """Records every console error, and every request to another host, in `problems`."""

    def __init__(
        self, browser: Browser, url: str, size: tuple[int, int] = (1366, 768), **context: Any
    ) -> None:
        self.url = url
        self.problems: list[str] = []
        self.page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **context)
        self.page.set_default_timeout(40_000)
        self.page.on("console", lambda m: self._note(m.type == "error", m.text))
        self.page.on("pageerror", lambda error: self._note(True, str(error)))
        self.page.on("request", lambda request: self._check_host(request.url))
        self.page.on("websocket", lambda socket: self._check_host(socket.url))

    def _note(self, is_problem: bool, text: str) -> None:
        if is_problem:
            self.problems.append(text)

    def _check_host(self, url: str) -> None:
        parts = urlsplit(url)
        is_outside = parts.scheme not in ("blob", "data", "file") and parts.hostname != "127.0.0.1"
        self._note(is_outside, f"request left the machine: {url}")

    def open(self, query: str = "") -> "Dashboard":
        self.page.goto(f"{self.url}?{query}")
        return self.settle()

    def settle(self) -> "Dashboard":
        self.page.locator(".dirac").first.evaluate(_SETTLED)
        return self

    def control(self, key: str) -> Locator:
        return self.page.locator(f'[data-key="{key}"]').locator("select, input").first

    def enter(self, key: str, text: str) -> None:
        """Change a control without waiting for the answer."""
        control = self.control(key)
        if not control.is_visible():
            self.page.locator("#more summary").click()
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(text)
        else:
            control.fill(text)
            control.press("Enter")

    def set(self, key: str, text: str) -> "Dashboard":
        self.enter(key, text)
        return self.settle()

    def press(self, name: str, role: Any = "button") -> "Dashboard":
        if role == "link":
            tab(self.page, name).click()
        else:
            self.page.get_by_role(role, name=name, exact=True).first.click()
        return self.settle()

    def text(self, selector: str) -> str:
        return " ".join(self.page.locator(selector).all_inner_texts())

    def card(self, slot: int) -> Locator:
        return self.page.locator(".card:visible").nth(slot)

    def columns(self, slot: int, source: str) -> dict[str, list[Any]]:
        return dict(self.card(slot).evaluate(_COLUMNS, source))

    def axis(self, slot: int, part: str) -> dict[str, list[Any]]:
        """Its `limits`, `ticks` and `labels`, as Bokeh has them."""
        return dict(self.card(slot).evaluate(_AXIS, part))

    def pixels(self, slot: int, x: float, y: float) -> list[float]:
        return list(self.card(slot).evaluate(_PIXELS, [x, y]))

    def click_plot(self, slot: int, x: float, y: float) -> "Dashboard":
        before = self.page.url
        self.page.mouse.click(*self.pixels(slot, x, y))
        self.page.wait_for_function("before => location.href !== before", arg=before)
        return self.settle()
