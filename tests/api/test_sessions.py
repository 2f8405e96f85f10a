"""Sessions, their agents, steps and events."""

import math

import pytest
from harness import Client, box, contract, floor


def walker(name, start, goal=None, **fields):
    return {"id": name, "position": start, "goal": goal and {"position": goal}} | fields


def ring(count):
    points = [
        [8 * math.sin(math.tau * n / count), 0, 8 * math.cos(math.tau * n / count)] for n in range(count)
    ]
    return [walker(f"a{n}", point, [-point[0], 0, -point[2]]) for n, point in enumerate(points)]


def test_a_session_is_made_replaced_listed_and_deleted(api, world):
    session = Client(api, world.path + "/sessions/s")
    made = session.request("PUT")
    assert made.status == 201
    assert (made.json["id"], made.json["dt"], made.json["clock"], made.json["agents"]) == (
        "s",
        0.05,
        "manual",
        [],
    )
    session.post("/step")
    assert session.request("PUT", "", {"agents": ring(2)}).status == 200
    assert [(item["id"], item["step"], item["agent_count"]) for item in world.get("/sessions")["items"]] == [
        ("s", 0, 2)
    ]
    assert "agents" not in session.get("?agents=false")
    assert session.request("DELETE").status == 204
    for method in ("GET", "DELETE", "PATCH"):
        session.refused(method, status=404)
    api.refused("PUT", "/v1/worlds/nowhere/sessions/s", status=404)
    api.refused("GET", "/v1/worlds/nowhere/sessions", status=404)


@pytest.mark.parametrize(
    "body, pointer",
    [
        ({"dt": 0}, "/dt"),
        ({"seed": -1}, "/seed"),
        ({"sede": 1}, "/sede"),
        ({"social_graph": "missing"}, "/social_graph"),
        ({"agents": [walker("a", [99, 0, 0])]}, "/agents/0/position"),
    ],
)
def test_a_refused_put_leaves_the_old_session(session, body, pointer):
    before = session.post("/step")
    session.refused("PUT", "", body, pointer=pointer)
    assert session.get()["step"] == before["step"]


def test_what_get_gives_can_be_put_back(world):
    session = world.new_session(
        seed=7, agents=ring(3) + [walker("p", [1, 0, 1], control="advised", yaw=math.pi)]
    )
    for client in (
        session,
        Client(world.link, session.path + "/agents/a1"),
        Client(world.link, session.path + "/agents/p"),
    ):
        body = client.get()
        assert client.put("", body) == body


def test_a_patch_changes_the_step_but_not_the_seed_or_the_agents(session):
    session.post("/step", {"steps": 10})
    assert session.patch("", {"dt": 0.25, "seed": 0})["dt"] == 0.25
    session.refused("PATCH", "", {"dt": 1, "seed": 5}, pointer="/seed")
    session.refused("PATCH", "", {"dt": 1, "agents": []}, pointer="/agents")
    assert session.post("/step", {"steps": 2})["time"] == 1.5


def test_agents_keep_the_order_in_which_they_were_added(session):
    session.post("/agents", {"agents": [walker(name, [n, 0, 0]) for n, name in enumerate("cab")]})
    session.delete("/agents/c")
    assert session.request("PUT", "/agents/c", walker("ignored", [0, 0, 0])).status == 201
    assert session.request("PUT", "/agents/a", walker("a", [0, 0, 3])).status == 200
    for query in ("", "?ids=c,b,a,c,nobody", "?near=0,0,0&radius=9"):
        assert [row["id"] for row in session.get("/positions" + query)["agents"]] == ["a", "b", "c"]


def test_a_behavior_takes_its_types_defaults_and_lists_are_replaced(session):
    for kind in contract().document["components"]["schemas"]["Behavior"]["properties"]["type"]["enum"]:
        (usual,) = session.put("/agents/a", walker("a", [0, 0, 0], behaviors=[{"type": kind}]))["behaviors"]
        assert usual["type"] == kind and usual["enabled"] and usual["weight"] > 0
        own = {"type": kind, "enabled": False, "priority": 7, "point": [1, 2, 3]}
        assert session.patch("/agents/a", {"behaviors": [own]})["behaviors"] == [usual | own]
        assert session.patch("/agents/a", {"speed": 1})["behaviors"] == [usual | own]
    assert session.patch("/agents/a", {"behaviors": None})["behaviors"] == []


def test_an_id_cannot_be_taken_twice(session):
    session.put("/agents/a", walker("a", [0, 0, 0]))
    session.put("/groups/g", {"members": ["a"]})
    for name in ("a", "g"):
        batch = {"agents": [walker("new", [1, 0, 0]), walker(name, [2, 0, 0])]}
        session.refused("POST", "/agents", batch, status=409, pointer="/agents/1/id")
    assert session.get()["agent_count"] == 1


def test_only_a_new_goal_takes_an_agent_from_its_director(session):
    session.put("/agents/a", walker("a", [0, 0, 0]))
    session.put("/groups/g", {"members": ["a"]})
    assert session.put("/agents/a", session.get("/agents/a") | {"speed": 1})["directed_by"] == "group"
    assert session.patch("/agents/a", {"goal": {"position": [3, 0, 0]}})["directed_by"] is None


def test_a_walker_has_a_route_arrives_and_says_so_once(api):
    world = api.new_world(floor(-10, -10, 10, 10, box("wall", 0, 0, 0.2, 8)))
    session = world.new_session(agents=[walker("a", [-5, 0, 0], [5, 0, 0])])
    assert session.post("/step")["agents"][0]["state"] == "moving"
    route = session.get("/agents/a/route")["points"]
    assert abs(route[0][2]) > 4 and route[-1] == pytest.approx([5, 0, 0], abs=0.1)
    frame = session.post("/step", {"steps": 200})
    assert frame["agents"][0]["state"] == "arrived"
    assert [(event["type"], event["agent"]) for event in frame["events"]] == [("agent.arrived", "a")]
    assert session.post("/step")["events"] == []
    assert session.get("/events") == {"items": frame["events"], "dropped": False, "last": 1}
    for after in (1, 99):
        assert session.get(f"/events?after={after}") == {"items": [], "dropped": False, "last": 1}


def test_a_steps_patches_apply_in_order_and_all_or_none(world):
    session = world.new_session(agents=[walker("a", [0, 0, 0])])
    first = {"id": "a", "position": [3, 0, 3], "speed": 2}
    for fault, pointer in (
        ({"id": "b"}, "/id"),
        ({}, "/id"),
        (7, ""),
        ({"id": "a", "position": [99, 0, 0]}, "/position"),
    ):
        session.refused("POST", "/step", {"agents": [first, fault]}, pointer="/agents/1" + pointer)
    assert (session.get()["step"], session.get("/agents/a")["speed"]) == (0, 1.35)
    frame = session.post(
        "/step", {"steps": 0, "agents": [first, {"id": "a", "radius": 0.4}], "positions": False}
    )
    assert frame == {"step": 0, "time": 0, "events": []}
    agent = session.get("/agents/a")
    assert (agent["position"], agent["speed"], agent["radius"]) == ([3, pytest.approx(0, abs=0.1), 3], 2, 0.4)


def test_a_call_that_would_take_too_long_is_refused(world):
    session = world.new_session(
        agents=[walker(f"a{n}", [n % 50 * 0.7 - 17, 0, n // 50 * 0.7 - 17]) for n in range(2001)]
    )
    session.refused("POST", "/step", {"steps": 10**12}, pointer="/steps")
    session.refused("POST", "/step", {"steps": 100000}, status=413, pointer="/steps")


def test_old_events_are_dropped_and_the_reply_says_so(world):
    names = [f"a{n}" for n in range(100)]
    points = [[n % 10 * 2 - 10, 0, n // 10 * 2 - 10] for n in range(100)]
    session = world.new_session(agents=[walker(name, point) for name, point in zip(names, points)])
    patches = [{"id": name, "goal": {"position": point}} for name, point in zip(names, points)]
    patches = [{"id": name, "goal": None} for name in names] + patches
    reported = 0
    for _ in range(90):
        reported += len(session.post("/step", {"steps": 20, "agents": patches, "positions": False})["events"])
    assert reported == 9000
    page = session.get("/events?limit=10")
    assert page["dropped"] and len(page["items"]) == 10 and page["items"][0]["seq"] > 1
    following = session.get(f"/events?after={page['last']}&limit=1")
    assert not following["dropped"] and following["items"][0]["seq"] == page["last"] + 1


def test_the_same_requests_give_the_same_bytes_on_any_threads_and_splits(api, start):
    frames = []
    for daemon, splits in ((api, [60]), (start("--threads", "1"), [1, 29, 30])):
        session = daemon.new_world(floor(-10, -10, 10, 10)).new_session(seed=3, agents=ring(60))
        events = [event for steps in splits for event in session.post("/step", {"steps": steps})["events"]]
        frames.append((session.request("GET", "/positions").body, events))
    assert frames[0] == frames[1]


def test_a_session_takes_up_a_replaced_world_and_ends_with_a_deleted_one(world):
    session = world.new_session(agents=[walker("a", [-5, 0, 0], [5, 0, 0])])
    session.post("/step")
    world.put("", floor(-20, -20, 20, 20, box("wall", 0, 0, 0.2, 50)))
    assert session.post("/step", {"steps": 100})["agents"][0]["state"] == "unreachable"
    world.delete()
    world.put("", floor(-20, -20, 20, 20))
    session.refused("GET", status=404)


def test_a_deleted_session_frees_its_worlds_axes(world, session):
    turned = floor(-5, -5, 5, 5) | {"up": "z"}
    world.refused("PUT", "", turned, status=409)
    session.delete()
    assert world.put("", turned)["up"] == "z"
