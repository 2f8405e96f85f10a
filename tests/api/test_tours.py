import itertools
import math

import pytest
from harness import box, floor

TOUR = "/tours/t"
NAMES = [f"f{i}" for i in range(12)]
NEAR = {"position": [-4, 0, 5], "yaw": -2.4}
FAR = {"position": [12, 0, 0], "yaw": -1.57}


def flat(a, b):
    return math.hypot(a[0] - b[0], a[2] - b[2])


def faces(agent, point):
    x, _, z = agent["position"]
    return abs(math.remainder(agent["yaw"] - math.atan2(point[0] - x, point[2] - z), math.tau)) < 0.3


class Museum:
    """Two rooms joined by a door, with a guide and a class in the western one."""

    def __init__(self, api, **guide):
        walls = box("north", 0, 4.35, 0.3, 7.3), box("south", 0, -4.35, 0.3, 7.3)
        self.world = api.new_world(floor(-15, -8, 15, 8, *walls))
        agents = [{"id": "guide", "position": [-7, 0, 0]} | guide, {"id": "late", "position": [-13, 0, -6]}]
        for i, name in enumerate(NAMES):
            agents.append({"id": name, "position": [-9 - i // 3, 0, i % 3 - 1], "engagement": 1 - i / 11})
        self.session = self.world.new_session(agents=agents, dt=0.1)

    def start(self, *stops, **more):
        return self.session.put(TOUR, {"guide": "guide", "followers": NAMES, "stops": list(stops)} | more)

    def step(self, steps=1, **body):
        return {agent["id"]: agent for agent in self.session.post("/step", {"steps": steps} | body)["agents"]}

    def spots(self):
        return {placement["id"]: placement["position"] for placement in self.session.get(TOUR)["placements"]}

    def events(self):
        return [event for event in self.session.get("/events")["items"] if event["type"].startswith("tour.")]

    def gather(self, ignoring=()):
        for _ in range(60):
            agents = self.step(10)
            if self.session.get(TOUR)["state"] == "presenting":
                self.assert_in_place(agents, ignoring)
                return agents
        pytest.fail("the audience never gathered")

    def assert_in_place(self, agents, ignoring=()):
        for name, spot in self.spots().items():
            if name not in ignoring:
                assert flat(agents[name]["position"], spot) < 0.3, name
                assert faces(agents[name], agents["guide"]["position"]), name

    def walk_guide(self, start, end, yaw):
        steps = round(flat(start, end) / 0.12)
        for step in range(1, steps + 1):
            position = [a + (b - a) * step / steps for a, b in zip(start, end)]
            agents = self.step(agents=[{"id": "guide", "position": position, "yaw": yaw}])
        return agents


@pytest.fixture
def museum(api):
    return Museum(api)


def test_the_guide_leads_through_a_door_and_nobody_touches(museum):
    museum.start(FAR)
    left, passed = {}, {}
    for step in range(350):
        agents = museum.step()
        assert (
            min(flat(a["position"], b["position"]) for a, b in itertools.combinations(agents.values(), 2))
            > 0.49
        )
        for name, agent in agents.items():
            if math.hypot(*agent["velocity"]) > 0.3:
                left.setdefault(name, step)
            if agent["position"][0] > 0:
                passed.setdefault(name, step)
    assert left["guide"] < left["f0"] < left["f5"] < left["f11"]
    assert passed["guide"] < passed["f0"] < passed["f11"]
    museum.assert_in_place(agents)
    assert flat(agents["guide"]["position"], FAR["position"]) < 0.2


def test_the_audience_lets_the_guide_pass_first(museum):
    museum.start({"position": [7, 0, 0], "yaw": 1.57}, {"position": [14, 0, 0], "yaw": -1.57})
    museum.gather()
    museum.session.post(TOUR + "/advance")
    for _ in range(70):
        agents = museum.step()
        for name in NAMES:
            is_ahead = flat(agents[name]["position"], [14, 0, 0]) < flat(
                agents["guide"]["position"], [14, 0, 0]
            )
            assert not is_ahead or agents[name]["state"] == "waiting"
    assert flat(agents["guide"]["position"], [14, 0, 0]) < 0.5


def test_stops_advance_by_dwell_and_on_request(museum):
    museum.start(NEAR | {"dwell": 4}, FAR)
    museum.step(900)
    assert museum.session.post(TOUR + "/advance")["state"] == "finished"
    events = museum.events()
    assert [(event["type"], event["stop"]) for event in events] == [
        ("tour.departed", 0),
        ("tour.presenting", 0),
        ("tour.departed", 1),
        ("tour.presenting", 1),
        ("tour.finished", 1),
    ]
    assert events[2]["step"] - events[1]["step"] == 40
    assert {agent["state"] for agent in museum.step(10).values()} == {"idle"}
    museum.session.refused("POST", TOUR + "/advance", {}, status=409)


def test_a_tour_loops_and_jumps(museum):
    museum.start(NEAR, FAR, loop=True)
    assert [museum.session.post(TOUR + "/advance")["stop"] for _ in range(3)] == [1, 0, 1]
    assert museum.session.post(TOUR + "/advance", {"stop": 1})["stop"] == 1
    museum.session.refused("POST", TOUR + "/advance", {"stop": 2}, status=422, pointer="/stop")


def test_without_a_yaw_the_guide_turns_to_its_followers(museum):
    museum.start({"position": [10, 0, 0]})
    assert faces(museum.gather()["guide"], [0, 0, 0])


def test_putting_back_what_was_read_changes_nothing(museum):
    museum.start(NEAR, FAR)
    museum.session.post(TOUR + "/advance")
    museum.step(50)
    tour = museum.session.get(TOUR)
    assert museum.session.put(TOUR, tour) == tour
    assert museum.session.patch(TOUR, {"stops": [FAR, NEAR]})["stop"] == 0


def test_new_options_place_the_audience_again(museum):
    museum.start(FAR)
    museum.gather()
    assert museum.session.patch(TOUR, {"options": {"guide_distance": 3}})["state"] == "walking"
    museum.gather()
    assert min(flat(spot, FAR["position"]) for spot in museum.spots().values()) > 2.99


def test_joining_and_leaving_move_nobody_else(museum):
    museum.start(NEAR)
    museum.step(30)
    before = museum.spots()
    assert museum.session.request("PUT", TOUR + "/followers/late").status == 201
    assert museum.session.request("PUT", TOUR + "/followers/late").status == 200
    museum.session.delete(TOUR + "/followers/f0")
    museum.session.delete("/agents/f1")
    museum.session.patch(TOUR, {"followers": ["late", *NAMES[:2:-1]]})
    late = museum.session.get(TOUR + "/followers/late")["placement"]["position"]
    assert museum.spots() == {name: before[name] for name in NAMES[3:]} | {"late": late}
    assert len(museum.session.get(TOUR + "/followers")["items"]) == 10
    assert [(event["type"], event["agent"], event.get("reason")) for event in museum.events()[1:]] == [
        ("tour.joined", "late", None),
        ("tour.left", "f0", "released"),
        ("tour.left", "f1", "removed"),
        ("tour.left", "f2", "released"),
    ]
    museum.gather()
    museum.session.refused("GET", TOUR + "/followers/f0", None, status=404)


def test_a_goal_takes_a_follower_out_until_it_is_handed_back(museum):
    museum.start(NEAR)
    museum.step(20)
    museum.session.patch("/agents/f3", {"goal": {"position": [-13, 0, -3]}})
    assert "f3" not in museum.session.get(TOUR)["followers"]
    assert flat(museum.gather()["f3"]["position"], [-13, 0, -3]) < 0.3
    museum.session.put(TOUR + "/followers/f3", {})
    museum.assert_in_place(museum.step(200))
    assert "f3" in museum.spots()


def test_a_follower_under_external_control_keeps_its_spot(museum):
    museum.start(NEAR)
    before = museum.spots()
    museum.session.patch("/agents/f11", {"control": "external"})
    assert flat(museum.gather(ignoring=["f11"])["f11"]["position"], [-12, 0, 1]) < 0.01
    museum.session.patch("/agents/f11", {"control": "simulated"})
    museum.assert_in_place(museum.step(200))
    assert museum.spots() == before


def test_the_audience_follows_a_live_guide_and_gathers_where_it_stops(api):
    museum = Museum(api, control="external", yaw=-1.57)
    museum.start()
    museum.gather()
    agents = museum.walk_guide([-7, 0, 0], [11, 0, 0], 1.57)
    assert museum.session.get(TOUR)["state"] == "walking" and not museum.spots()
    assert 1 < flat(agents["f0"]["position"], [11, 0, 0]) < 5
    museum.step(15)
    museum.step(15, agents=[{"id": "guide", "yaw": -1.57}])
    agents = museum.gather()
    assert all(4 < agents[name]["position"][0] < 11 for name in NAMES)
    before = museum.spots()
    museum.step(20, agents=[{"id": "guide", "yaw": 1.57}])
    museum.step(60, agents=[{"id": "guide", "yaw": -1.57, "position": [11, 0, 0.6]}])
    assert museum.spots() == before
    museum.assert_in_place(museum.step(10))


def test_a_guide_is_taken_over_and_handed_back(museum):
    museum.start(FAR)
    museum.session.patch("/agents/guide", {"control": "external", "yaw": -1.57})
    assert flat(museum.gather()["f0"]["position"], [-7, 0, 0]) < 3
    museum.session.patch("/agents/guide", {"control": "simulated"})
    assert flat(museum.gather()["guide"]["position"], FAR["position"]) < 0.3


def test_a_live_guide_sets_the_stop_by_where_it_halts(api):
    museum = Museum(api, control="external")
    museum.start(NEAR, FAR | {"dwell": 2})
    museum.walk_guide([-7, 0, 0], [11, 0, 0], -1.57)
    museum.gather()
    assert museum.session.get(TOUR)["stop"] == 1
    museum.step(30)
    assert museum.session.get(TOUR)["state"] == "finished"


def test_a_live_tour_that_ends_where_it_begins_is_not_over_at_once(api):
    museum = Museum(api, control="external")
    entrance = {"position": [-7, 0, 0], "dwell": 3}
    museum.start(entrance, entrance, FAR, entrance)
    museum.gather()
    museum.step(40)
    assert museum.session.get(TOUR)["stop"] == 1
    museum.step(200)
    tour = museum.session.get(TOUR)
    assert (tour["stop"], tour["state"]) == (2, "presenting")


def test_spots_that_a_player_stood_on_are_taken_once_it_has_gone(museum):
    spot = museum.start(NEAR)["placements"][0]["position"]
    for taken in spot, NEAR["position"]:
        museum.session.patch("/agents/late", {"control": "external", "position": taken})
        museum.step(400)
        assert museum.session.get(TOUR)["state"] == "presenting"
        museum.session.patch("/agents/late", {"position": [-13, 0, -6]})
        agents = museum.step(200)
        museum.assert_in_place(agents)
        assert flat(agents["guide"]["position"], NEAR["position"]) < 0.3


def test_an_obstacle_moves_only_those_it_affects(museum):
    museum.start(FAR)
    museum.gather()
    before = museum.spots()
    x, _, z = before["f5"]
    museum.world.put("/obstacles/crate", {"shape": "box", "center": [x, 0.45, z], "size": [0.3, 0.9, 0.3]})
    agents = museum.step(200)
    assert [name for name, spot in museum.spots().items() if spot != before[name]] == ["f5"]
    museum.assert_in_place(agents)


def test_a_stop_that_is_cut_off_is_reported(museum):
    museum.start(FAR)
    museum.step(10)
    museum.world.put("/obstacles/door", box("door", 0, 0, 0.3, 2))
    assert all(agent["position"][0] < 0 for agent in museum.gather().values())
    assert [event["type"] for event in museum.events()].count("tour.stop_unreachable") == 1


def test_a_bystander_is_given_room(museum):
    spot = museum.start(NEAR)["placements"][0]["position"]
    museum.session.delete(TOUR)
    museum.session.patch("/agents/late", {"position": spot})
    museum.start(NEAR)
    assert min(flat(spot, other) for other in museum.spots().values()) > 0.8


def test_the_unplaced_get_a_spot_when_one_comes_free(api):
    agents = [{"id": f"f{i}", "position": [i % 5 * 0.6 - 1.2, 0, i // 5 * 0.6 - 1.2]} for i in range(25)]
    session = api.new_world(floor(-2, -2, 2, 2)).new_session(agents=agents)
    followers = [agent["id"] for agent in agents[1:]]
    tour = session.put(TOUR, {"guide": "f0", "followers": followers, "stops": [{"position": [0, 0, 0]}]})
    session.delete("/agents/" + tour["placements"][0]["id"])
    session.post("/step")
    assert 0 < len(session.get(TOUR)["unplaced"]) < len(tour["unplaced"])


def test_a_tour_ends_with_its_guide(museum):
    museum.start(FAR)
    museum.step(30)
    museum.session.delete("/agents/guide")
    assert museum.events()[-1]["reason"] == "guide_left"
    assert {agent["state"] for agent in museum.step(20).values()} == {"idle"}
    assert museum.session.patch(TOUR, {"guide": "late"})["state"] == "walking"


def test_another_tour_takes_a_follower(museum):
    museum.start(FAR)
    museum.session.put("/tours/other", {"guide": "late", "followers": ["f0"], "stops": [NEAR]})
    assert museum.session.get(TOUR)["followers"] == NAMES[1:]


@pytest.mark.parametrize(
    "change, pointer, named",
    [
        ({"guide": "ghost"}, "/guide", "ghost"),
        ({"followers": ["late", "ghost"]}, "/followers/1", "ghost"),
        ({"followers": ["f0", "f0"]}, "/followers/1", "f0"),
        ({"followers": ["f0", "guide"]}, "/followers/1", "guide"),
        ({"stops": []}, "/stops", "stop"),
        ({"stops": [NEAR, {"position": [50, 0, 0]}]}, "/stops/1/position", "off the mesh"),
        ({"stops": [NEAR, FAR]}, "/stops/1/position", "cannot be reached"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(museum, change, pointer, named):
    museum.world.put("/obstacles/door", box("door", 0, 0, 0.3, 2))
    tour = museum.start(NEAR)
    for path in TOUR, "/tours/new":
        assert (
            named in museum.session.refused("PUT", path, tour | change, status=422, pointer=pointer)["detail"]
        )
    assert museum.session.get("/tours")["items"] == [tour]
