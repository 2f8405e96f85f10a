from contextlib import closing

import pytest

from daemon import Daemon
from page import Page, yard


@pytest.fixture(scope="session")
def shared_page():
    with closing(Page(1000, 640)) as page:
        yield page


@pytest.fixture(scope="session")
def shared_daemon():
    with Daemon("--threads", "2") as daemon:
        yield daemon


@pytest.fixture
def api(shared_daemon):
    """The daemon, which has no worlds when a test starts."""
    shared_daemon.close()
    yield shared_daemon
    shared_daemon.close()
    for world in shared_daemon.get("/v1/worlds")["items"]:
        shared_daemon.delete(f"/v1/worlds/{world['id']}")


@pytest.fixture
def page(shared_page, api):
    """The browser. The test fails if anything is left on its console."""
    yield shared_page
    messages = shared_page.console()
    shared_page.driver.get("about:blank")
    shared_page.console()
    assert messages == []


@pytest.fixture
def session(page, api):
    """The path of a paused session of two agents, which the page shows."""
    path = yard(api)
    page.show(api, path)
    return path
