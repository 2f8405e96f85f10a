import math

from harness import box, floor

PEOPLE = [
    {"id": "ann", "position": [0, 0, 0]},
    {"id": "bob", "position": [6, 0, 0]},
    {"id": "cat", "position": [6, 0, 6]},
]


def links(world):
    relations = world.get("/social-graphs/class")["relations"]
    return {("-".join(sorted([r["a"], r["b"]])), r.get("learned_by")) for r in relations}


def open_session(world, relations=()):
    world.put("/social-graphs/class", {"relations": list(relations)})
    return world.new_session(agents=PEOPLE, social_graph="class", dt=0.1)


def send(session, goal, steps=120, walker="ann"):
    return session.post("/step", {"steps": steps, "agents": [{"id": walker, "goal": goal}]})["events"]


def test_a_walker_is_linked_to_its_most_recent_partner(world):
    session = open_session(world, [{"a": "ann", "b": "kin"}])
    events = send(session, {"agent": "bob"})
    assert [(e["agent"], e["partner"]) for e in events if e["type"] == "relation.learned"] == [("ann", "bob")]
    assert links(world) == {("ann-kin", None), ("ann-bob", "ann")}
    send(session, {"position": [6, 0, 5]})
    assert links(world) == {("ann-kin", None), ("ann-cat", "ann")}


def test_a_player_is_linked_too(world):
    session = open_session(world)
    session.patch("/agents/ann", {"control": "external"})
    for step in range(51):
        session.post("/step", {"agents": [{"id": "ann", "position": [step / 10, 0, 0]}]})
    session.post("/step", {"steps": 20})
    assert links(world) == set()
    session.post("/step", {"steps": 20})
    assert links(world) == {("ann-bob", "ann")}


def test_passing_by_teleporting_and_being_led_teach_nothing(world):
    session = open_session(world)
    send(session, {"position": [12, 0, 0.7]}, steps=150)
    session.post("/step", {"steps": 100, "agents": [{"id": "ann", "position": [7, 0, 0], "goal": None}]})
    session.put(
        "/tours/t", {"guide": "ann", "followers": ["bob", "cat"], "stops": [{"position": [-5, 0, 0]}]}
    )
    session.post("/step", {"steps": 300})
    session.post("/tours/t/advance")
    session.post("/step", {"steps": 100})
    assert links(world) == set()


def test_a_wall_keeps_strangers_apart(api):
    world = api.new_world(floor(-10, -10, 10, 10, box("wall", 5.5, 0, 0.1, 4)))
    send(open_session(world), {"position": [5, 0, 0]})
    assert links(world) == set()


def test_a_link_shapes_the_next_stop(world):
    others = [{"id": f"f{i}", "position": [-10, 0, i], "engagement": 0.5} for i in range(15)]
    session = open_session(world)
    session.post("/agents", {"agents": others})
    session.post("/step", {"agents": [{"id": "ann", "engagement": 1}, {"id": "bob", "engagement": 0}]})
    followers = ["ann", "bob"] + [other["id"] for other in others]
    body = {"guide": "cat", "followers": followers, "stops": [{"position": [0, 0, -10], "yaw": 0}]}

    def gap():
        ann, bob, *_ = session.put("/tours/t", body)["placements"]
        session.delete("/tours/t")
        return math.dist(ann["position"], bob["position"])

    assert gap() > 2
    send(session, {"agent": "bob"})
    assert gap() < 1.21


def test_a_link_survives_a_crash_and_is_then_replaced(start, tmp_path):
    world = "/v1/worlds/w"
    for partner in "bob", "cat":
        daemon = start(db=tmp_path / "amble.db")
        if partner == "bob":
            daemon.put(world, floor(-10, -10, 10, 10))
            daemon.put(world + "/social-graphs/class", {"relations": []})
        else:
            assert daemon.get(world + "/social-graphs/class/relations/ann/bob")["learned_by"] == "ann"
        daemon.put(world + "/sessions/s", {"agents": PEOPLE, "social_graph": "class", "dt": 0.1})
        daemon.post(
            world + "/sessions/s/step", {"steps": 150, "agents": [{"id": "ann", "goal": {"agent": partner}}]}
        )
        (relation,) = daemon.get(world + "/social-graphs/class")["relations"]
        assert {relation["a"], relation["b"]} == {"ann", partner}
        daemon.kill()
