import pytest

from tests.support.server import serving


@pytest.fixture(scope="module")
def server():
    with serving() as running:
        yield running
        assert "Traceback" not in running.log()


@pytest.fixture
def dashboard(visit, server):
    return visit(server.url)
