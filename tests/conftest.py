import gc
import os

# Before NumPy loads: these matrices are small, and the tests already run in parallel.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from .support import chromium
from .support.page import Dashboard

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # what is imported stays, so the collector need not walk it again and again


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if chromium.find(playwright) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
        yield chromium.launch(playwright)


@pytest.fixture
def visit(browser):
    """Opens dashboards; each must end with no console error and no request to another host."""
    opened = []

    def open_one(url, size=(1366, 768), **context):
        opened.append(Dashboard(browser, url, size, **context))
        return opened[-1]

    yield open_one
    problems = [problem for dashboard in opened for problem in dashboard.problems]
    for dashboard in opened:
        dashboard.page.close()
    assert problems == []
