"""Clients at once. `make test-threads` runs these under ThreadSanitizer."""

import collections
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import floor, wait_until

import load

STEPS_TAKEN = "amble_step_duration_seconds_count"


@pytest.fixture
def threads():
    with ThreadPoolExecutor(32) as executor:
        yield executor


def busy_session(daemon, threads):
    """A session in a step call that would take minutes, and that call's future."""
    agents = [
        {
            "id": f"a{n}",
            "position": [n % 40 - 20, 0, n // 40 - 20],
            "speed": 0.001,
            "goal": {"position": [0, 0, 24]},
        }
        for n in range(1600)
    ]
    world = daemon.new_world(floor(-25, -25, 25, 25))
    session = world.new_session(dt=2, agents=agents)
    call = threads.submit(session.on_new_link().request, "POST", "/step", {"steps": 100000})
    wait_until(lambda: daemon.metric(STEPS_TAKEN))
    return world, session, call


def test_a_long_step_and_its_queue_delay_nothing_else(start, threads):
    daemon = start("--threads", "1", "--max-queued-requests", "32")
    world, session, call = busy_session(daemon, threads)
    waiting = [threads.submit(session.on_new_link().request, "GET", "/positions") for _ in range(8)]
    wait_until(lambda: daemon.metric("amble_requests_queued") == 8)
    session.refused("GET", "/positions", status=429, code="too_many_waiting")
    assert world.new_session().post("/step")["step"] == 1
    world.put("/obstacles/crate", {"shape": "box", "center": [23, 1, 23], "size": [1, 2, 1]})
    assert len(world.get("/sessions")["items"]) == 2 and not call.done()
    session.delete()
    assert call.result().json["code"] == "session_ended"
    assert {future.result().status for future in waiting} == {404}


def test_a_full_queue_refuses_work_but_not_probes(start, threads):
    daemon = start("--max-queued-requests", "1", "--shutdown-grace", "0")
    world, session, _ = busy_session(daemon, threads)
    threads.submit(session.on_new_link().request, "GET", "/positions")
    wait_until(lambda: daemon.metric("amble_requests_queued") == 1)
    world.refused("GET", status=503, code="overloaded")
    assert daemon.get("/readyz")["status"] == "ok"
    assert daemon.stop() == 0


def test_steps_from_many_clients_are_taken_one_at_a_time(session, threads):
    def step_often(client):
        return [client.post("/step", {"steps": 2})["step"] for _ in range(20)]

    steps = threads.map(step_often, [session.on_new_link() for _ in range(6)])
    assert sorted(step for some in steps for step in some) == list(range(2, 241, 2))


def test_sigterm_finishes_what_is_in_flight_and_closes_streams(start):
    daemon = start("--shutdown-grace", "100")
    session = daemon.new_world(floor(-5, -5, 5, 5)).new_session()
    upload = daemon.connect().connection
    upload.request("POST", session.path + "/step", b'{"steps":', {"Content-Length": "11"})
    with session.stream() as stream:
        stream.next()
        daemon.process.terminate()
        assert stream.next("end") == {"reason": "stopping"}
    daemon.refused("GET", "/readyz", status=503, code="stopping")
    session.refused("GET", status=503, code="stopping")
    assert daemon.get("/healthz")["status"] == "ok"
    upload.send(b"4}")
    assert b'"step":4' in upload.getresponse().read()
    assert daemon.process.wait(60) == 0


def test_sigterm_cuts_a_long_step_short_after_the_grace(start, threads):
    daemon = start("--shutdown-grace", "0.1")
    _, session, call = busy_session(daemon, threads)
    queued = threads.submit(session.on_new_link().request, "GET", "/positions")
    wait_until(lambda: daemon.metric("amble_requests_queued") == 1)
    assert daemon.stop() == 0
    assert call.result().json["code"] == queued.result().json["code"] == "stopping"


def test_clients_step_patch_stream_edit_and_delete_one_world_at_once(start, threads):
    daemon = start("--threads", "2")
    daemon.put("/v1/worlds/w0", load.LEVEL)
    visitors = [load.Visitor(daemon.port, number, worlds=1) for number in range(8)]
    for visitor, owner in zip(visitors[4:], visitors):
        visitor.session, visitor.is_realtime = owner.session, owner.is_realtime

    def visit(visitor):
        visitor.start_session()
        often = {visitor.move_crate: 8, visitor.stream: 8, visitor.start_session: 4, visitor.delete_world: 1}
        for _ in range(80):
            visitor.act(visitor.mix() | often)
        return visitor.outcomes

    outcomes = sum(threads.map(visit, visitors), collections.Counter())
    assert not load.faults(outcomes) and outcomes["200"] > 200 and outcomes["204"], outcomes
