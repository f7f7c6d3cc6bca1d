import pytest

from tests.support.server import serving


@pytest.fixture(scope="package")
def server():
    """Its cache is shared too: a test that must see work in progress needs settings of its own."""
    with serving() as running:
        yield running
        assert "Traceback" not in running.log()


@pytest.fixture
def dashboard(visit, server):
    return visit(server.url)
