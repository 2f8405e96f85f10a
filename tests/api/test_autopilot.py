"""The `autopilot` field of an agent. The walking itself is tested in tests/unit/attention."""

import math

from harness import box, floor
from hosts import Avatar, flat_distance

VASE = box("vase", 0, 5, 1, 1) | {"salience": 1}
BUST = box("bust", 6, -3, 1, 1) | {"salience": 0.5}


def gallery(api, **agent):
    world = api.new_world(floor(-10, -10, 10, 10, VASE, BUST))
    return world, world.new_session(agents=[{"id": "a", "position": [0, 0, 0]} | agent], dt=0.1)


def story(session):
    events = session.get("/events")["items"]
    return [" ".join(e[key] for key in ("type", "obstacle", "reason") if key in e) for e in events]


def test_tours_the_exhibits_and_tells_of_it(api):
    _, session = gallery(api, autopilot=True)
    session.post("/step", {"steps": 50})
    autopilot = session.get("/agents/a")["autopilot"]
    assert (autopilot["state"], autopilot["target"], autopilot["timeout"]) == ("dwelling", "vase", 15)
    session.post("/step", {"steps": 120})
    assert story(session)[:4] == [
        "autopilot.chose vase",
        "autopilot.reached vase",
        "autopilot.chose bust",
        "autopilot.reached bust",
    ]


def test_settings_merge_and_survive_a_round_trip(api):
    _, session = gallery(api, autopilot={"dwell": 7})
    session.post("/step", {"steps": 5})
    agent = session.patch("/agents/a", {"autopilot": {"timeout": 4}, "speed": 1})
    assert [agent["autopilot"][key] for key in ("dwell", "timeout", "target")] == [7, 4, "vase"]
    again = session.put("/agents/a", agent)["autopilot"]
    assert (again["dwell"], again["timeout"]) == (7, 4)


def test_switches_off(api):
    for off in (False, None):
        _, session = gallery(api, autopilot={})
        session.post("/step", {"steps": 10})
        assert session.patch("/agents/a", {"autopilot": off})["autopilot"] is None
        row = session.post("/step", {"steps": 50})["agents"][0]
        assert row["state"] == "idle" and row["position"][2] < 2.5


def test_a_goal_and_the_autopilot_take_over_from_each_other(api):
    _, session = gallery(api, autopilot=True)
    assert session.patch("/agents/a", {"goal": {"position": [-5, 0, 0]}})["autopilot"] is None
    assert story(session) == ["autopilot.stopped goal"]
    assert session.patch("/agents/a", {"autopilot": True})["goal"] is None


def test_a_refused_batch_starts_nobody(api):
    _, session = gallery(api)
    good = {"id": "b", "position": [1, 0, 0], "autopilot": True}
    for wrong, pointer in [
        ({"control": "external"}, "/autopilot"),
        ({"goal": {"position": [1, 0, 1]}}, "/autopilot"),
        ({"autopilot": {"timeout": 0}}, "/autopilot/timeout"),
        ({"autopilot": {"dwel": 1}}, "/autopilot/dwel"),
        ({"autopilot": "yes"}, "/autopilot"),
    ]:
        body = {"agents": [good, good | {"id": "c"} | wrong]}
        session.refused("POST", "/agents", body, status=422, pointer="/agents/1" + pointer)
    assert len(session.post("/step", {"steps": 5})["agents"]) == 1
    assert story(session) == []


def test_follows_an_object_that_moves_and_gives_up_one_that_goes(api):
    world, session = gallery(api, autopilot={"dwell": 1})
    session.post("/step", {"steps": 10})
    world.put("/obstacles/vase", box("vase", -6, 5, 1, 1) | {"salience": 1})
    row = session.post("/step", {"steps": 58})["agents"][0]
    assert flat_distance(row["position"], [-6, 0, 5]) < 2
    session.post("/step", {"steps": 25})
    world.delete("/obstacles/bust")
    session.post("/step")
    assert story(session)[1:] == [
        "autopilot.reached vase",
        "autopilot.chose bust",
        "autopilot.gave_up bust gone",
    ]


def test_steers_an_avatar_that_its_host_moves(api):
    for can_stop in (True, False):
        _, session = gallery(api, autopilot={"dwell": 1}, control="advised")
        avatar = Avatar("a", [0, 0, 0], speed=0.9, can_stop=can_stop)
        for _ in range(220):
            avatar.step(session)
        assert {"autopilot.reached vase", "autopilot.reached bust"} <= set(story(session))
        assert not any("gave_up" in line for line in story(session))


def test_an_avatar_that_its_host_holds_back_is_blocked(api):
    _, session = gallery(api, autopilot={"timeout": 2}, control="advised")
    avatar = Avatar("a", [0, 0, 0], speed=0)
    for _ in range(25):
        avatar.step(session)
    assert story(session)[:2] == ["autopilot.chose vase", "autopilot.gave_up vase blocked"]


def test_takes_the_lift_to_an_object_overhead_with_z_up(api):
    outline = [[-6, -6], [6, -6], [6, 6], [-6, 6]]
    world = api.new_world(
        {
            "up": "z",
            "floors": [{"outline": outline}, {"outline": outline, "elevation": 2.4}],
            "links": [{"id": "lift", "from": [-4, 0, 0], "to": [-4, 0, 2.4]}],
            "obstacles": [
                {"id": "o", "shape": "box", "center": [2, 0, 2.9], "size": [1, 1, 1], "salience": 1}
            ],
        }
    )
    session = world.new_session(agents=[{"id": "a", "position": [1, 0, 0], "autopilot": True}], dt=0.1)
    row = session.post("/step", {"steps": 200})["agents"][0]
    assert "autopilot.reached o" in story(session)
    assert math.dist(row["position"], [1.2, 0, 2.4]) < 0.4 and abs(row["yaw"]) < 0.3
