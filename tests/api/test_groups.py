"""Groups over HTTP: their bodies, members, errors and corrections."""

import math

import pytest
from harness import floor

EAST = math.pi / 2
GOAL = {"position": [12, 0, 0], "yaw": EAST}


def add_agents(session, count, **fields):
    agents = [{"id": f"a{i}", "position": [-12, 0, i - (count - 1) / 2]} | fields for i in range(count)]
    session.post("/agents", {"agents": agents})
    return [agent["id"] for agent in agents]


def walk(session, seconds):
    return session.post("/step", {"steps": round(seconds * 10)})


def test_a_formation_shows_its_state_and_arrives(session):
    members = add_agents(session, 3)
    made = session.request(
        "PUT", "/groups/g", {"members": members, "formation": {"spacing": 2}, "goal": GOAL}
    )
    assert made.status == 201
    assert (made.json["kind"], made.json["state"], made.json["agent_count"]) == ("formation", "moving", 3)
    walk(session, 5)
    assert session.get("/groups/g")["velocity"] == pytest.approx([1.35, 0, 0], abs=0.05)

    frame = walk(session, 20)
    group = session.get("/groups/g")
    assert [(event["type"], event["group"]) for event in frame["events"]] == [("group.arrived", "g")]
    assert group["state"] == "arrived"
    assert group["position"] == pytest.approx([12, 0, 0], abs=0.1)
    assert group["yaw"] == pytest.approx(EAST, abs=0.001)
    assert (group["bulk"]["width"], group["bulk"]["depth"]) == pytest.approx((4.5, 0.5), abs=0.15)
    assert [slot["member"] for slot in group["slots"]] == members
    for slot, agent, right in zip(group["slots"], frame["agents"], (-2, 0, 2)):
        assert slot["offset"] == pytest.approx([right, 0], abs=0.001)
        assert slot["position"] == pytest.approx(agent["position"], abs=0.1)


def test_what_is_read_can_be_put_back(session):
    slots = [{"offset": [0, 1], "role": "scout"}, {"offset": [0, -1], "yaw": 3}]
    body = {
        "members": add_agents(session, 2),
        "formation": {"slots": slots},
        "behaviors": [{"type": "gait_noise"}],
    }
    group = session.put("/groups/g", body | {"goal": GOAL})
    assert group["formation"]["shape"] == "custom"
    again = session.request("PUT", "/groups/g", group)
    assert (again.status, again.json) == (200, group)
    assert session.get("/groups")["items"] == [group]


def test_right_is_right_with_z_up(api):
    world = api.new_world(floor(-20, -20, 20, 20) | {"up": "z"})
    agents = [{"id": "a", "position": [-5, 1, 0], "role": "flank"}, {"id": "b", "position": [-5, -1, 0]}]
    session = world.new_session(agents=agents, dt=0.1)
    slots = [{"offset": [0, 0]}, {"offset": [2, -1], "role": "flank", "yaw": 1}]
    goal = {"position": [5, 0, 0], "yaw": 0}
    group = session.put("/groups/g", {"members": ["a", "b"], "formation": {"slots": slots}, "goal": goal})
    assert [(slot["index"], slot["role"]) for slot in group["slots"]] == [(1, "flank"), (0, None)]
    flank = walk(session, 18)["agents"][0]
    assert flank["position"] == pytest.approx([4, -2, 0], abs=0.1)
    assert flank["yaw"] == pytest.approx(1, abs=0.05)


def test_it_changes_mid_walk(session):
    members = add_agents(session, 4)
    session.put("/groups/g", {"kind": "flock", "members": members[:3], "goal": GOAL})
    walk(session, 3)
    assert session.request("PUT", "/groups/g/members/a3").status == 201
    assert session.request("PUT", "/groups/g/members/a3").status == 200
    session.delete("/groups/g/members/a0")
    session.refused("GET", "/groups/g/members/a0", status=404)
    session.refused("DELETE", "/groups/g/members/a0", status=404)
    group = session.patch("/groups/g", {"kind": "formation", "formation": {"shape": "column"}})
    assert (group["members"], group["goal"]["position"]) == (members[1:], GOAL["position"])
    agents = walk(session, 28)["agents"]
    assert agents[0]["state"] == "idle"
    assert sorted(agent["position"][0] for agent in agents[1:]) == pytest.approx([11, 12, 13], abs=0.1)
    assert session.get("/groups/g/members/a3")["position"] == pytest.approx(agents[3]["position"], abs=0.1)


def test_members_leave_by_a_goal_and_groups_by_deletion(session):
    members = add_agents(session, 4)
    session.put("/groups/left", {"members": members[:2]})
    session.put("/groups/right", {"members": members[2:]})
    session.put("/groups/all", {"kind": "formation", "members": ["left", "right"], "goal": GOAL})
    assert session.get("/groups/left")["parent"] == "all"
    session.patch("/agents/a0", {"goal": {"position": [0, 0, 9]}})
    assert session.get("/groups/left")["members"] == ["a1"]
    session.delete("/groups/right")
    assert session.get("/groups/all")["members"] == ["left"]
    session.delete("/agents/a1")
    assert session.get("/groups")["items"] == []
    types = [event["type"] for event in session.get("/events")["items"]]
    assert types == ["group.left", "group.left", "group.dissolved", "group.dissolved"]


def custom(*slots):
    return {"members": ["a2", "a3"], "formation": {"shape": "custom", "slots": list(slots)}}


@pytest.mark.parametrize(
    ("name", "body", "status", "pointer", "word"),
    [
        ("inner", {"members": ["a0", "outer"]}, 422, "/members/1", "cycle"),
        ("new", {"members": ["a2", "a0"]}, 409, "/members/1", "inner"),
        ("new", {"members": ["inner"]}, 409, "/members/0", "outer"),
        ("inner", {"members": ["a2", "ghost"]}, 422, "/members/1", "ghost"),
        ("new", custom({"offset": [0, 0]}), 422, "/formation/slots", "too few"),
        ("new", custom({"offset": [0, 0]}, {"offset": [1, 0], "role": "archer"}), 422, "/members/1", "cook"),
        ("new", {"members": ["a2"], "formation": {"shape": "blob"}}, 422, "/formation/shape", "wedge"),
        ("new", {"members": ["a2"], "formation": {"sites": [[0, 0]]}}, 422, "/formation/sites/0", "site"),
        ("new", {"members": ["a2"], "goal": {"obstacle": "well"}}, 422, "/goal/obstacle", "well"),
        ("new", {"members": ["a2"], "behaviors": [{"type": "equality"}]}, 422, "/behaviors/0/type", "groups"),
        ("new", {"members": ["a2"] * 2001}, 413, "/members", "2000"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(session, name, body, status, pointer, word):
    add_agents(session, 4, role="cook")
    session.put("/groups/inner", {"members": ["a0", "a1"]})
    session.put("/groups/outer", {"members": ["inner"], "goal": GOAL})
    before = session.get("/groups")
    problem = session.refused("PUT", f"/groups/{name}", body, status=status, pointer=pointer)
    assert word in problem["detail"]
    assert session.get("/groups") == before


def test_agents_and_groups_share_their_ids(session):
    add_agents(session, 2)
    session.put("/groups/g", {"members": ["a0"]})
    session.refused("PUT", "/groups/a1", {"members": ["a1"]}, status=409)
    session.refused("PUT", "/agents/g", {"position": [0, 0, 0]}, status=409)


@pytest.mark.parametrize("owner", ["/agents/a0", "/groups/g"])
def test_an_attraction_bends_the_way(session, owner):
    add_agents(session, 1, goal=GOAL)
    if owner == "/groups/g":
        session.put(owner, {"members": ["a0"], "goal": GOAL})
    pipeline = [
        {"type": "gait_noise", "weight": 0.5},
        {"type": "attraction", "point": [0, 0, 4], "radius": 8},
    ]
    stored = session.patch(owner, {"behaviors": pipeline})["behaviors"]
    assert [(behavior["type"], behavior["weight"]) for behavior in stored] == [
        ("gait_noise", 0.5),
        ("attraction", 1),
    ]
    way = [walk(session, 1)["agents"][0] for _ in range(30)]
    assert min(math.dist(agent["position"], [0, 0, 4]) for agent in way) < 2
    assert way[-1]["state"] == "arrived"
