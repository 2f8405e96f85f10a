"""Conversations, their members, perception and the party, through the daemon."""

import math

import pytest
from harness import box, floor

TALK = "/conversations/c"
NAMES = ["ann", "bo", "cy"]


def guests(*extra):
    places = [[-2, 0, -1], [2, 0, -1], [0, 0, 2]]
    return [{"id": name, "position": place} for name, place in zip(NAMES, places)] + list(extra)


def run(session, seconds):
    frame = session.post("/step", {"steps": round(seconds * 10)})
    return {row["id"]: row for row in frame["agents"]}, frame["events"]


def gaze_error(looker, target):
    dx, _, dz = (b - a for a, b in zip(looker["position"], target["position"]))
    return abs(math.remainder(looker["gaze"] - math.atan2(dx, dz), math.tau))


@pytest.fixture
def ring(session):
    session.post("/agents", {"agents": guests({"id": "dee", "position": [9, 0, 0]})})
    session.put(TALK, {"members": NAMES})
    run(session, 15)
    return session


def test_it_shows_its_live_state(ring):
    talk = ring.get(TALK)
    rows, _ = run(ring, 0.1)
    assert (talk["members"], talk["associated"], talk["stable"], talk["open"]) == (NAMES, [], True, True)
    assert talk["speaker"] in NAMES
    for name in NAMES:
        assert math.dist(rows[name]["position"], talk["center"]) == pytest.approx(talk["radius"], abs=0.05)
        assert "gaze" in rows[name]
    assert "gaze" not in rows["dee"]
    assert [item["id"] for item in ring.get("/conversations")["items"]] == ["c"]


def test_what_was_read_can_be_sent_back(ring):
    talk = ring.get(TALK)
    assert ring.put(TALK, talk) == talk
    others = [name for name in NAMES if name != talk["speaker"]]
    edited = ring.put(TALK, talk | {"members": others})
    assert (edited["members"], edited["turn_taking"]) == (others, True)


def test_a_named_speaker_keeps_the_floor_until_null(ring):
    assert ring.patch(TALK, {"speaker": "bo"})["turn_taking"] is False
    ring.patch(TALK, {"open": False})
    rows, _ = run(ring, 30)
    assert ring.get(TALK)["speaker"] == "bo"
    assert max(gaze_error(rows[name], rows["bo"]) for name in ("ann", "cy")) < 0.05
    ring.patch(TALK, {"speaker": None})
    _, events = run(ring, 30)
    assert sum(event["type"] == "conversation.speaker_changed" for event in events) >= 3


def test_a_patch_may_drop_the_speaker_from_the_members(ring):
    ring.patch(TALK, {"speaker": "bo"})
    talk = ring.patch(TALK, {"members": ["ann", "cy"]})
    assert (talk["speaker"], talk["turn_taking"]) == (None, True)


def test_members_come_and_go_until_it_ends(ring):
    assert [ring.request("PUT", TALK + "/members/dee").status for _ in range(2)] == [201, 200]
    run(ring, 20)
    assert ring.get(TALK + "/members/dee")["stable"]
    for name in NAMES:
        ring.delete(f"{TALK}/members/{name}")
    ring.refused("GET", TALK, status=404)
    story = [(e["type"], e.get("agent"), e.get("reason")) for e in ring.get("/events")["items"][-3:]]
    assert story == [
        ("conversation.left", "cy", "requested"),
        ("conversation.left", "dee", "ended"),
        ("conversation.ended", None, "deserted"),
    ]


def test_deleting_it_frees_its_members(ring):
    ring.delete(TALK)
    rows, _ = run(ring, 1)
    assert all(row["state"] == "idle" and "gaze" not in row for row in rows.values())


@pytest.mark.parametrize(
    "body, pointer",
    [
        ({"members": ["ann", "nobody"]}, "/members/1"),
        ({"members": ["ann", "bo", "ann"]}, "/members/2"),
        ({"members": ["ann"]}, "/members"),
        ({"members": NAMES, "speaker": "dee"}, "/speaker"),
        ({"members": NAMES, "speaker": "nobody"}, "/speaker"),
        ({"members": NAMES, "options": {"personal_distance": 0}}, "/options/personal_distance"),
        ({"members": NAMES, "options": {"max_members": 2}}, "/members"),
    ],
)
def test_bad_input_leaves_it_as_it_was(ring, body, pointer):
    before = ring.get(TALK)
    for method in ("PUT", "PATCH"):
        ring.refused(method, TALK, body, status=422, pointer=pointer)
    assert ring.get(TALK) == before


def test_member_routes_need_the_conversation_and_the_agent(ring):
    ring.refused("PUT", TALK + "/members/nobody", status=404)
    ring.refused("PUT", "/conversations/none/members/ann", status=404)
    ring.refused("GET", TALK + "/members/dee", status=404)
    ring.refused("DELETE", TALK + "/members/dee", status=404)


def test_a_member_who_cannot_reach_the_ring_is_named(api):
    world = api.new_world(floor(-8, -8, 8, 8, box("wall", 4, 0, 0.3, 18)))
    session = world.new_session(agents=guests({"id": "dee", "position": [6, 0, 0]}))
    problem = session.refused("PUT", TALK, {"members": ["dee"] + NAMES}, status=422, pointer="/members/0")
    assert "dee" in problem["detail"]


def test_behaviors_are_set_on_the_agent(ring):
    ring.patch(TALK, {"speaker": "bo"})
    ring.patch("/agents/ann", {"behaviors": [{"type": "common_attention", "enabled": False}]})
    rows, _ = run(ring, 5)
    assert rows["ann"]["gaze"] == pytest.approx(rows["ann"]["yaw"], abs=0.01)
    assert gaze_error(rows["cy"], rows["bo"]) < 0.05


def test_friends_of_the_stored_graph_stand_closer(world):
    world.put("/social-graphs/g", {"relations": [{"a": "ann", "b": "bo", "weight": 1}]})
    session = world.new_session(agents=guests(), social_graph="g", dt=0.1)
    session.put(TALK, {"members": ["ann", "bo"]})
    run(session, 15)
    assert 2 * session.get(TALK)["radius"] == pytest.approx(0.68, abs=0.04)
    world.delete("/social-graphs/g/relations/ann/bo")
    run(session, 15)
    assert 2 * session.get(TALK)["radius"] == pytest.approx(0.83, abs=0.04)


def test_a_ring_forms_far_from_the_origin_with_z_up(api):
    world = api.new_world(floor(4990, -10, 5010, 10) | {"up": "z"})
    agents = [{"id": name, "position": [4998 + 2 * i, i % 2, 0]} for i, name in enumerate(NAMES)]
    session = world.new_session(agents=agents, dt=0.1)
    session.put(TALK, {"members": NAMES, "options": {"body_turn": 0}})
    rows, _ = run(session, 15)
    center = session.get(TALK)["center"]
    assert math.dist(center, [5000, 0.5, 0]) < 0.7
    for row in rows.values():
        inward = math.atan2(center[1] - row["position"][1], center[0] - row["position"][0])
        assert abs(math.remainder(row["yaw"] - inward, math.tau)) < 0.1


def test_perception_lists_ids_by_zone(api):
    places = {
        "me": (0, 0),
        "near": (0, -1),
        "far": (1, 3),
        "next": (-1, 2),
        "behind": (0, -3),
        "hidden": (5, 0),
    }
    world = api.new_world(floor(-8, -8, 8, 8, box("wall", 3, 0, 0.2, 2)))
    session = world.new_session(
        agents=[{"id": name, "position": [x, 0, z]} for name, (x, z) in places.items()]
    )
    expected = {"intimate": [], "personal": ["near"], "social": ["next", "far"], "public": []}
    assert session.get("/agents/me/perception") == expected
    session.patch("/agents/hidden", {"position": [0, 0, 6]})
    assert session.get("/agents/me/perception") == expected | {"public": ["hidden"]}
    session.refused("GET", "/agents/nobody/perception", status=404)


def test_one_request_fills_a_party(world):
    agents = [{"id": f"g{i}", "position": [3 * (i % 5), 0, 3 * (i // 5)]} for i in range(20)]
    session = world.new_session(agents=agents, dt=0.1, party={"options": {"max_members": 4}})
    run(session, 25)
    sizes = [len(talk["members"]) for talk in session.get("/conversations")["items"]]
    assert sum(sizes) >= 18 and max(sizes) <= 4
    session.refused("PATCH", "", {"party": {"stay": 0}}, status=422, pointer="/party/stay")
    assert session.patch("", {"party": None})["party"] is None
    _, events = run(session, 120)
    assert not [event for event in events if event.get("reason") == "mingling"]
