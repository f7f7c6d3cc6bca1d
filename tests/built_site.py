"""Checks of the site that `make docs` has built. `make check-docs` runs them."""

import functools
import os
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

import dirac_core

SITE = Path(os.environ.get("SITE", "build/site")).resolve()


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.loaded = set(), [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.ids.add(given.get("id"))
        if address := given.get("href") or given.get("src"):
            (self.links if tag == "a" else self.loaded).append(address)


read = functools.cache(Page)


def faults(path):
    page = read(path)
    for address in (*page.links, *page.loaded):
        parts = urlsplit(address)
        if parts.scheme or parts.netloc:
            if address in page.loaded and parts.scheme != "data":
                yield f"{path.name} loads {address} from elsewhere"
            continue
        target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
        if not (target.is_file() and target.is_relative_to(SITE)):
            yield f"{path.name}: {address} is not in the site"
        elif parts.fragment and unquote(parts.fragment) not in read(target).ids:
            yield f"{path.name}: {address} names no place on its page"


def test_every_link_leads_somewhere_and_nothing_comes_from_another_host():
    pages = list(SITE.rglob("*.html"))
    assert {SITE / "reference.html", SITE / "course/index.html"} <= set(pages)
    assert [fault for path in pages for fault in faults(path)] == []


@pytest.fixture
def page(browser):
    page, problems = browser.new_page(), []
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("request", lambda request: request.url.startswith("http") and problems.append(request))
    yield page
    assert problems == []


def test_the_maths_is_typeset(page):
    with_maths = [p for p in SITE.glob("*.html") if 'class="math' in p.read_text("utf-8")]
    assert SITE / "method.html" in with_maths
    for path in with_maths:
        page.goto(path.as_uri())
        page.wait_for_function("!document.querySelector('.math:not(:has(mjx-container))')")
        assert page.locator("[data-mjx-error]").count() == 0, path.name


def test_the_search_finds_a_page_and_a_function(page):
    page.goto(f"{(SITE / 'search.html').as_uri()}?q=polarizability")
    for place in ("cures.html", "reference-sums.html#dirac_core.polarizability"):
        page.locator(f"#search-results a[href^='{place}']").first.wait_for()


def test_the_course_is_one_click_away(page):
    page.goto((SITE / "index.html").as_uri())
    page.get_by_role("link", name="Take the course").click()
    page.get_by_role("slider").first.wait_for()


def test_the_reference_describes_every_public_name():
    described = set().union(*(read(path).ids for path in SITE.glob("reference-*.html")))
    assert {f"dirac_core.{name}" for name in dirac_core.__all__} <= described


def test_a_property_keeps_its_whole_sentence():
    assert '<dt class="field-odd">Type' not in (SITE / "reference-solving.html").read_text("utf-8")
