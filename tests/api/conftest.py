import contextlib

import pytest

pytest.register_assert_rewrite("harness", "contract")

from harness import CheckedDaemon, floor  # noqa: E402


@pytest.fixture(scope="session")
def shared_daemon():
    daemon = CheckedDaemon("--threads", "2")
    yield daemon
    daemon.finish()


@pytest.fixture
def api(shared_daemon):
    """The daemon that tests share, on a fresh connection."""
    shared_daemon.close()
    yield shared_daemon
    assert shared_daemon.process.poll() is None, shared_daemon.log()[-8000:]


@pytest.fixture
def world(api):
    """A fresh world with a floor of 40 by 40 m round the origin."""
    world = api.new_world(floor(-20, -20, 20, 20))
    yield world
    world.request("DELETE")


@pytest.fixture
def session(world):
    """A fresh session in that world, with steps of 0.1 s."""
    return world.new_session()


@pytest.fixture
def start():
    """Starts daemons of the test's own: start(*flags, db=None, env=None)."""
    with contextlib.ExitStack() as stack:

        def start_daemon(*flags, **options):
            daemon = CheckedDaemon(*flags, **options)
            stack.callback(daemon.finish)
            return daemon

        yield start_daemon
