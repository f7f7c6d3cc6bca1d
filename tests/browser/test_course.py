"""The lessons in a real browser: in the Learn view, and as static files."""

import contextlib
import functools
import http.server
import re
import threading

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe

from components.cli.command import main
from components.lessons import LESSONS
from components.lessons.definition import minutes
from tests.support.page import Dashboard

PHONE = (390, 844)
DASHBOARD = "https://example.org/dirac/"
# One step for each look of a figure.
STEPS = {
    step.figure: (key, i + 1)
    for key, lesson in LESSONS.items()
    for i, step in enumerate(lesson.steps)
    if step.figure
}.values()
# Words of a plot that leave its frame, axis titles longer than their plot, and text cut short.
_CLIPPED = """(stage) => {
    const pen = document.createElement('canvas').getContext('2d')
    pen.font = '12px system-ui, sans-serif'
    const width = (text) => pen.measureText(text).width
    const cut = [...stage.querySelectorAll('.lesson-readout, output, h3')]
        .filter((each) => each.scrollHeight > each.clientHeight + 2
            || each.scrollWidth > each.clientWidth + 2)
        .map((each) => each.textContent)
    for (const {card: {plot}} of stage.querySelectorAll('.card:not([hidden])')) {
        const {words, y} = plot.chart
        const {x_scale, y_scale, bbox} = plot.view.frame
        if (width(y.label) > plot.view.el.clientHeight) cut.push(y.label)
        words.text.forEach((text, i) => {
            const before = {left: 0, center: 0.5, right: 1}[words.align[i]] * width(text)
            const left = x_scale.compute(words.x[i]) - before
            const middle = y_scale.compute(words.y[i]) + words.offset[i]
            if (left < bbox.left || left + width(text) > bbox.right) cut.push(text)
            if (middle - 5 < bbox.top || middle + 5 > bbox.bottom) cut.push(text)
        })
    }
    return cut
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "physics 3" / "course"
    assert main(["course", str(folder), "--dashboard", DASHBOARD]) == 0
    return folder


@contextlib.contextmanager
def hosting(folder):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}"
        host.shutdown()


class Student(Dashboard):
    def _check_host(self, url):
        if not url.startswith("file:"):
            super()._check_host(url)

    def go(self, name):
        self.page.goto(f"{self.url}/{name}")
        return self.settle()


@pytest.fixture
def student(browser, site):
    opened = []

    def arrive(size=(1366, 768), url=None, **context):
        opened.append(Student(browser, url or site.as_uri(), size, **context))
        return opened[-1]

    yield arrive
    for each in opened:
        each.page.close()
        assert each.problems == []


def slide(page, name, place):
    page.get_by_role("slider", name=name).fill(str(place))


def test_the_course_is_small_and_works_from_files_offline(site, student):
    assert sum(path.stat().st_size for path in site.iterdir()) < 15e6
    reader = student(offline=True).go("index.html")
    reader.page.wait_for_selector(".math.block svg")
    limits, before = reader.axis(0, "y")["limits"], reader.columns(0, "dots")["y"]
    slide(reader.page, "Ion Z", 39)
    assert min(before) == pytest.approx(-0.5, rel=1e-3)
    assert min(reader.columns(0, "dots")["y"]) == pytest.approx(-9230, rel=1e-3)
    assert reader.axis(0, "y")["limits"] == limits
    link = reader.page.get_by_role("link", name="Explore this in").get_attribute("href")
    assert link.startswith(f"{DASHBOARD}?Z=118&")

    assert "Main path 2" in reader.text(".lesson-contents")  # and so many minutes
    assert reader.text("[aria-current=page]") == f"1 The gap {minutes(LESSONS['spectrum'])} min"
    reader.press("8 Clouds", "link")
    reader.page.wait_for_url("**/lesson-clouds.html#1")
    reader.settle().page.mouse.move(*reader.pixels(1, -1.4, 0.5))
    reader.page.mouse.down()
    reader.page.mouse.move(*reader.pixels(1, 2.5, 0.5), steps=3)
    reader.page.mouse.up()
    assert reader.text(".lesson-slider output") == "2.5"
    assert "at 0.00" in reader.text(".lesson-readout")  # out of the cloud's reach
    reader.press("Next step →", "link").page.get_by_role("button", name="bare weights").wait_for()
    assert Axe().run(reader.page, options={"preload": False}).violations_count == 0
    reader.page.go_back()
    reader.page.get_by_role("slider", name="Point").wait_for()
    assert reader.text(".lesson-slider output") == "2.5"


def test_it_works_in_a_sandboxed_iframe_on_a_sub_folder_of_a_host(site, student):
    root = site.parents[1]
    (root / "class.html").write_text(
        '<link rel="icon" href="data:,"><iframe sandbox="allow-scripts" width="1000" height="700" '
        'src="physics%203/course/lesson-zigzag.html"></iframe>'
    )
    with hosting(root) as url:
        page = student(url=url).page
        page.goto(f"{url}/class.html")
        inside = page.frame_locator("iframe")
        inside.get_by_role("link", name="Next lesson →").click()
        inside.get_by_role("slider", name="τ scale").wait_for()
        inside.locator(".math.block svg").wait_for()
        assert "2 spurious levels" in inside.locator(".lesson-readout:visible").inner_text()
        slide(inside, "τ scale", 40)
        assert "No spurious level" in inside.locator(".lesson-readout:visible").inner_text()
        assert inside.locator(".card canvas").count() >= 2


def test_with_no_dashboard_there_is_no_link_to_one(site, student):
    page = (site / "lesson-zigzag.html").read_text("utf-8")
    (site / "alone.html").write_text(page.replace(f'"{DASHBOARD}"', "null"), "utf-8")
    assert student().go("alone.html").page.get_by_text("Explore this").is_hidden()


def test_suspects_are_questioned_accused_and_scored(student):
    reader = student().go("lesson-impostor.html")
    words = reader.text(".lesson-stage, .lesson-question")
    assert not any(word in words for word in ("instilled", "coincidence", "true", "exact", "0.8"))
    assert reader.page.get_by_text("Explore this").is_hidden()
    reader.page.mouse.click(*reader.pixels(0, 5, -2.6))
    reader.press("1.3")
    assert re.fullmatch(
        r"Level 5: \S+ hartree, moved \S+%\.", reader.text(".lesson-readout:visible")
    )
    assert "misfit 0.8" in reader.press("measure").text(".lesson-readout")
    reader.press("Accuse level 5").press("Accuse level 2").press("Commit")
    assert "✗ You caught 1 of 2 impostors, and accused 1 true level." in reader.text(
        "[role=status]"
    )
    reader.press("Step 2", "link").page.get_by_text("Case 2:").wait_for()
    assert reader.press("Commit").text("[role=status]").startswith("✓ All were true.")
    reader.press("Step 3", "link").page.get_by_text("Case 3").wait_for()
    reader.press("Accuse level 1").press("Commit").press("Next step →", "link")
    reader.page.get_by_text("You caught 2 of 4 impostors, and accused 1 true level.").wait_for()
    check = reader.page.get_by_role("link", name="Check your solver")
    assert check.get_attribute("href") == f"{DASHBOARD}?view=audit"
    reader.press("Go deeper →", "link").page.wait_for_url("**/lesson-clouds.html#1")


def test_clouds_and_nodes_follow_their_sliders_and_an_answer_shows_its_case(student):
    reader = student().go("lesson-nodes.html")
    slide(reader.page, "Node intensity ε", 8)
    cells = np.diff(reader.columns(0, "dots")["x"])
    assert cells[-1] / cells[0] == pytest.approx(1.3, rel=0.02)  # (r + ε)/ε at the wall
    reader.press("1e-6")
    assert reader.text(".lesson-outcome").startswith("✗ No, the answer is “0.001”")
    assert reader.text(".lesson-slider output") == "2.2 0.001"
    assert Axe().run(reader.page, options={"preload": False}).violations_count == 0


def test_the_solver_is_copied_whole_and_a_cure_is_chosen_with_its_words(student):
    reader = student(PHONE).go("lesson-own-solver.html#3").press("Copy")
    reader.page.get_by_role("button", name="Copied").wait_for()
    copied = reader.page.evaluate("getSelection().toString()").strip()
    assert f"```python\n{copied}\n```" in LESSONS["own-solver"].steps[2].text
    assert reader.page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    reader.go("lesson-other-cures.html#5").press("min-max")
    assert reader.text(".lesson-choice").startswith("Min-max.")
    assert reader.page.locator(".lesson-stage").evaluate(_CLIPPED) == []
    assert reader.press("squared").page.locator(".lesson-stage").evaluate(_CLIPPED) == []
    assert reader.press("Step 1", "link").text(".lesson-choice") == ""


def test_on_a_short_phone_the_line_ups_controls_hide_no_plot(student):
    page = student((390, 664)).go("lesson-impostor.html").page
    for scroll in (0, 200, 400):
        page.evaluate(f"scrollTo(0, {scroll})")
        upper, lower = (card.bounding_box() for card in page.locator(".card:visible").all())
        desk = page.locator(".lesson-desk").bounding_box()
        assert upper["y"] + upper["height"] <= desk["y"] <= lower["y"] - desk["height"]


def test_a_released_link_to_a_step_that_moved_leads_to_it(student):
    reader = student(PHONE)
    for old, new in (("zigzag.html#2", "envelope.html#1"), ("limits.html#3", "coincidence.html#3")):
        reader.page.goto(f"{reader.url}/lesson-{old}")
        reader.page.wait_for_url(f"**/lesson-{new}")
    reader.settle().page.get_by_role("button", name="Going deeper · 11 Coincidence").click()
    reader.press("4 The stakes", "link").page.wait_for_url("**/lesson-stakes.html#1")


def test_on_a_phone_controls_and_figures_are_in_sight_together_and_nothing_is_clipped(student):
    reader, faults = student(PHONE), []
    for key, number in STEPS:
        page = reader.go(f"lesson-{key}.html#{number}").page
        stage = page.locator(".lesson-stage")
        for end in ("Home", "End"):
            page.get_by_role("slider").first.press(end)
            reader.settle()
            faults += [(key, number, text) for text in stage.evaluate(_CLIPPED)]
        page.locator('.card[style*="order: 0"]:visible').evaluate("top => top.scrollIntoView()")
        for part in page.locator(".card:visible, .lesson-controls").all():
            box = part.bounding_box()
            assert -1 <= box["y"] <= PHONE[1] - box["height"], (key, number)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    assert faults == []


def test_a_term_explains_itself_by_hover_keyboard_and_tap(student):
    page = student(PHONE, has_touch=True).go("index.html").page
    tip, term = page.get_by_role("tooltip"), page.locator(".lesson-text .term")
    term.get_by_text("κ").hover()
    assert "Kappa" in tip.inner_text()
    term.get_by_text("κ").focus()
    page.keyboard.press("Tab")
    assert "27.2 eV" in tip.inner_text()
    page.keyboard.press("Escape")
    assert tip.is_hidden()
    term.get_by_text("κ").tap()
    page.wait_for_timeout(300)
    box = tip.bounding_box()
    assert "Kappa" in tip.inner_text()
    assert 0 <= box["x"] <= PHONE[0] - box["width"]
    page.locator("h2").tap()
    assert tip.is_hidden()
    assert page.locator(".math .term").count() == 0


def test_the_learn_view_plays_the_same_lesson_and_leads_on(dashboard):
    page = dashboard.open("view=learn&lesson=zigzag&trial=1&answer=0&picks=3").page
    assert dashboard.text("#messages") == ""
    sent = []
    page.expose_function("noteBusy", lambda: sent.append(1))
    page.locator(".dirac").evaluate(
        "root => new MutationObserver(noteBusy).observe(root, {attributeFilter: ['data-state']})"
    )
    slide(page, "Wavelength", 40)
    assert "finds 0% of the slope" in dashboard.text(".lesson-readout")
    assert sent == []  # the server was not asked
    dashboard.press("8 Clouds").press("Next step →").press("Dark")
    assert "step=2" in page.url
    dashboard.press("← Back").page.wait_for_selector(".lesson .math svg")

    dashboard.press("3 False levels").press("8")
    assert dashboard.text(".lesson-outcome").startswith("✓")
    assert "step" not in page.url
    dashboard.press("Explore this in Compare")
    assert "Galerkin adds 1 spurious level" in dashboard.text("#headline")
    assert "hp-CPG adds none" in dashboard.text("#headline")
    page.go_back()
    page.get_by_role("slider", name="Cloud size ν", exact=True).wait_for()
