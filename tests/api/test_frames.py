"""Frames as JSON and packed, their filters, and other worlds' axes."""

import json
import math
import random
import re
import struct

import pytest

STATES = ["idle", "waiting", "moving", "arrived", "blocked", "unreachable"]
PACKED = {"Accept": "application/octet-stream"}


def unpack(data):
    """Reads a packed frame as docs/sessions.md describes it, into the shape of a JSON one."""
    magic, version, step, time, *origin, count, row_bytes, roster, _ = struct.unpack_from("<4sIQ4d4I", data)
    assert (magic, version) == (b"AMBL", 1)
    sections, at = {}, 64 + count * row_bytes
    while at < len(data):
        tag, length = struct.unpack_from("<4sI", data, at)
        assert length % 4 == 0
        sections[tag.decode()] = data[at + 8 : at + 8 + length]
        at += 8 + length
    agents, at = [], 0
    for index in range(count):
        *numbers, state = struct.unpack_from("<8fB", data, 64 + index * row_bytes)
        length = sections["NAME"][at]
        name = sections["NAME"][at + 1 : at + 1 + length].decode()
        at += (length + 4) // 4 * 4
        position = [part + shift for part, shift in zip(numbers, origin)]
        agents.append(
            {
                "id": name,
                "position": position,
                "velocity": numbers[3:6],
                "yaw": numbers[6],
                "state": STATES[state],
            }
        )
    for index, *velocity, yaw, turn in struct.iter_unpack("<I5f", sections.get("ADVC", b"")):
        agents[index]["advice"] = {"velocity": velocity, "yaw": yaw, "turn": turn}
    return {"step": step, "time": time, "agents": agents, "roster": roster, "sections": sections}


def rounded_as(value):
    if isinstance(value, dict):
        return {key: rounded_as(member) for key, member in value.items()}
    return value if isinstance(value, str) else pytest.approx(value, abs=6e-5)


class Place:
    """A floor in some axes, and points on it by how far east and north they lie."""

    def __init__(self, api, up, east, north, height):
        self.up, self.east, self.north, self.height = up, east, north, height
        outline = [[east + x, north + y] for x, y in ((-15, -15), (15, -15), (15, 15), (-15, 15))]
        self.world = api.new_world({"up": up, "floors": [{"outline": outline, "elevation": height}]})

    def vector(self, east, north, height=0):
        return [east, height, north] if self.up == "y" else [east, north, height]

    def point(self, east, north):
        return self.vector(self.east + east, self.north + north, self.height)


@pytest.fixture(
    params=[("y", 0, 0, 0), ("z", 0, 0, 0), ("y", 512000, -4100000, 900), ("z", 512000, -4100000, 900)]
)
def place(request, api):
    return Place(api, *request.param)


def test_points_velocities_and_yaws_are_in_the_worlds_own_axes(place):
    goal = place.point(10.123, 2.5)
    session = place.world.new_session(
        agents=[{"id": "a", "position": place.point(0, 2.5), "goal": {"position": goal}}]
    )
    row = session.post("/step", {"steps": 30})["agents"][0]
    assert row["velocity"] == pytest.approx(place.vector(1.35, 0), abs=0.05)
    assert row["yaw"] == pytest.approx(math.pi / 2 if place.up == "y" else 0, abs=0.05)
    assert session.get("/agents/a")["goal"]["position"] == goal
    assert session.post("/step", {"steps": 100})["agents"][0]["position"] == pytest.approx(goal, abs=0.15)


def test_a_packed_frame_says_what_the_json_one_does(place):
    agents = [
        {"id": "a" * (n + 1), "position": place.point(n, -n), "goal": {"position": place.point(-n, 9)}}
        for n in range(6)
    ]
    session = place.world.new_session(agents=agents + [agents[0] | {"id": "v", "control": "advised"}])
    session.post("/step", {"steps": 12})
    near = ",".join(map(str, place.point(0, 0)))
    for query in ("", "?ids=v,aa", f"?near={near}&radius=3"):
        frame = session.get("/positions" + query)
        packed = unpack(session.request("GET", "/positions" + query, headers=PACKED).body)
        assert (packed["step"], packed["time"]) == (12, pytest.approx(1.2))
        assert frame["agents"] and packed["agents"] == [rounded_as(row) for row in frame["agents"]]


def test_a_packed_step_holds_its_events_and_tells_when_the_roster_changed(session):
    session.put("/agents/a", {"position": [0, 0, 0], "goal": {"position": [1, 0, 0]}})
    first = unpack(session.request("POST", "/step", {"steps": 40}, PACKED).body)
    assert [event["type"] for event in json.loads(first["sections"]["EVNT"])] == ["agent.arrived"]
    assert unpack(session.request("POST", "/step", None, PACKED).body)["roster"] == first["roster"]
    session.delete("/agents/a")
    session.put("/agents/b", {"position": [0, 0, 0]})
    last = unpack(session.request("POST", "/step", None, PACKED).body)
    assert last["roster"] != first["roster"] and last["agents"][0]["id"] == "b"


@pytest.mark.parametrize(
    "accept, packed",
    [
        ("*/*", False),
        ("application/json, application/octet-stream;q=0.5", False),
        ("application/octet-stream, */*", True),
    ],
)
def test_accept_chooses_the_form(session, accept, packed):
    assert session.request("GET", "/positions", headers={"Accept": accept}).body.startswith(b"AMBL") == packed


def test_near_finds_exactly_those_in_reach_even_just_after_a_teleport(world):
    chance = random.Random(1)
    points = [[chance.uniform(-18, 18), 0, chance.uniform(-18, 18)] for _ in range(300)]
    session = world.new_session(agents=[{"id": f"a{n}", "position": point} for n, point in enumerate(points)])
    for radius in (0.5, 4, 15, 1000):
        center = chance.choice(points)
        session.patch("/agents/a7", {"position": center})
        rows = [
            row for row in session.get("/positions")["agents"] if math.dist(row["position"], center) <= radius
        ]
        query = f"/positions?near={center[0]},0,{center[2]}&radius={radius}"
        assert session.get(query)["agents"] == rows
        assert [row["id"] for row in session.get(query + "&ids=a7&ids=nobody")["agents"]] == ["a7"]
    assert len(session.get("/positions?ids=&near=&radius=")["agents"]) == 300


@pytest.mark.parametrize(
    "query, pointer",
    [
        ("near=1,2,3", "/radius"),
        ("radius=2", "/near"),
        ("near=1,2&radius=1", "/near"),
        ("near=1,x,3&radius=1", "/near/1"),
    ],
)
def test_a_wrong_filter_is_named(session, query, pointer):
    for route in ("/positions", "/stream"):
        session.refused("GET", f"{route}?{query}", pointer=pointer)


def test_numbers_are_short(session):
    body = session.request("PUT", "/agents/a", {"position": [-0.00001, 0, 1.1], "radius": 0.1}).body
    assert b'"radius":0.1,' in body
    session.patch("/agents/a", {"goal": {"position": [-3, 0, -7]}})
    for steps in (0, 7):
        frame = session.request("POST", "/step", {"steps": steps}).body.decode()
        assert not re.search(r"\.\d{5}|\.\d*0\D|-0[^.]", frame), frame
