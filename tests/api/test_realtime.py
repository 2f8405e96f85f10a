"""The real-time clock and streams. Bounds on time are those that hold however slow the machine is."""

import socket
import time

import pytest
from harness import floor, wait_until

WALKER = {"id": "a", "position": [-15, 0, 0], "goal": {"position": [15, 0, 0]}}


def crowd(count):
    points = [[n % 50 * 0.7 - 17, 0, n // 50 * 0.7 - 17] for n in range(count)]
    return [
        {"id": f"a{n}", "position": p, "goal": {"position": [-p[0], 0, -p[2]]}} for n, p in enumerate(points)
    ]


@pytest.mark.parametrize("time_scale", [1, 4])
def test_the_clock_never_runs_ahead_and_makes_up_for_lateness(world, time_scale):
    before = time.monotonic()
    session = world.new_session(clock="realtime", dt=0.002 * time_scale, time_scale=time_scale)
    after = time.monotonic()
    time.sleep(0.5)

    def is_on_time():
        asked = time.monotonic()
        state = session.get()
        elapsed = (state["step"] + state["dropped_steps"]) * 0.002
        assert elapsed <= time.monotonic() - before
        return elapsed >= asked - after - 0.004

    wait_until(is_on_time)


def test_a_paused_clock_stands_and_can_be_stepped_by_hand(world):
    session = world.new_session(clock="realtime", dt=0.01, agents=[WALKER])
    session.refused("POST", "/step", status=409, pointer="/steps")
    session.post("/step", {"steps": 0, "agents": [{"id": "a", "speed": 2}]})
    wait_until(lambda: session.get()["step"] > 2)
    step = session.patch("", {"paused": True})["step"]
    time.sleep(0.2)
    assert session.post("/step")["step"] == step + 1
    resumed = time.monotonic()
    session.patch("", {"paused": False})
    later = wait_until(lambda: (state := session.get())["step"] > step + 1 and state)
    assert (later["step"] - step - 1) * 0.01 <= time.monotonic() - resumed


def test_a_session_that_cannot_keep_up_says_so_and_still_answers(api, world):
    session = world.new_session(clock="realtime", dt=0.001, time_scale=100, agents=crowd(500))
    state = wait_until(lambda: (state := session.get("?agents=false"))["dropped_steps"] and state)
    assert state["behind"] and state["lag"] > 1 and api.metric("amble_sessions_behind") >= 1
    assert not session.patch("", {"paused": True})["behind"]
    kinds = [event["type"] for event in session.get("/events")["items"] if "session" in event]
    assert kinds == ["session.behind", "session.caught_up"]


def test_a_stream_follows_the_clock_with_its_filter_and_rate(world):
    session = world.new_session(
        clock="realtime", dt=0.01, agents=[WALKER, {"id": "b", "position": [0, 0, 9]}]
    )
    opened = time.monotonic()
    with session.stream("?ids=a&rate=10") as stream:
        frames = [stream.next() for _ in range(5)]
    assert time.monotonic() - opened >= 0.4
    assert all([row["id"] for row in frame["agents"]] == ["a"] for frame in frames)
    assert frames[-1]["agents"][0]["position"][0] > frames[0]["agents"][0]["position"][0]


def test_a_stream_shows_a_manual_sessions_changes_and_always_the_last(session):
    with session.stream("?rate=20") as stream:
        assert stream.next()["agents"] == []
        session.put("/agents/a", WALKER)
        assert len(stream.next()["agents"]) == 1
        for _ in range(5):
            session.post("/step")
        wait_until(lambda: stream.next()["step"] == 5)


@pytest.mark.parametrize("reason", ["deleted", "replaced", "world_deleted"])
def test_a_stream_ends_with_its_session_and_says_why(world, session, reason):
    with session.stream() as stream:
        {"deleted": session.delete, "replaced": session.put, "world_deleted": world.delete}[reason]()
        assert stream.next("end") == {"reason": reason}
        assert stream.next_event() == (None, None)


def test_a_slow_reader_skips_frames_but_no_events(api, world):
    agents = [agent | {"goal": None} for agent in crowd(1500)]
    session = world.new_session(agents=agents)
    skipped = api.metric("amble_skipped_frames_total")
    with session.stream() as stream:
        stream.response.fp.raw._sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 17)
        events = []
        for agent in agents[:40]:
            patch = {"id": agent["id"], "goal": {"position": agent["position"]}}
            events += session.post("/step", {"steps": 3, "agents": [patch], "positions": False})["events"]
        frames = [stream.next()]
        while frames[-1]["step"] < 120:
            frames.append(stream.next())
    assert len(frames) < 20 and api.metric("amble_skipped_frames_total") > skipped
    assert len(events) >= 40 and [event for frame in frames for event in frame["events"]] == events


def test_a_quiet_stream_has_heartbeats_and_keeps_its_session_from_expiring(start):
    daemon = start("--session-expiry", "2", "--idle-timeout", "2")
    world = daemon.new_world(floor(-5, -5, 5, 5))
    unused, watched = world.new_session(clock="realtime"), world.new_session()
    with watched.stream() as stream:
        stream.next()
        assert stream.next_event() == (None, "heartbeat")
        daemon.close()
        unused.refused("GET", status=404)
        assert watched.get()["step"] == 0
    wait_until(lambda: daemon.metric("amble_expired_sessions_total") == 2)
