import math
import struct

import pytest
from harness import box, floor

FLOCK = "/flocks/f"
BODY = {"user": "u", "location_list": "sights"}
PLACES = [
    {"id": "ahead", "position": [0, 0, 40], "tags": ["art"]},
    {"id": "behind", "position": [0, 0, -25], "tags": ["food"]},
    {"id": "far", "position": [75, 0, 0], "tags": ["art", "a tag with spaces, é"]},
]


@pytest.fixture
def park(api):
    world = api.new_world(floor(-80, -80, 80, 80, box("wall", 20, 0, 1, 20)) | {"bake": {"cell_size": 0.5}})
    world.put("/location-lists/sights", {"locations": PLACES})
    return world


@pytest.fixture
def visit(park):
    session = park.new_session(agents=[{"id": "u", "position": [0, 0, 0], "control": "external"}], dt=0.1)
    session.put(FLOCK, BODY)
    return session


def decision(session):
    now = session.get(FLOCK + "/suggestion")
    return now["mode"], now["location"]


def event_types(frame):
    return [(e["type"], e.get("location")) for e in frame["events"] if e["type"].startswith("flock.")]


def test_it_follows_edits_of_the_stored_list(park, visit):
    assert decision(visit) == ("visible", "ahead")
    park.delete("/location-lists/sights/locations/ahead")
    assert event_types(visit.post("/step")) == [("flock.suggested", "behind")]
    assert decision(visit) == ("nearby", "behind")
    park.put("/location-lists/sights/locations/behind", {"position": [0, 0, -70]})
    visit.post("/step")
    assert decision(visit) == ("beacon", "behind")


def test_visits_are_recorded_set_and_reset(park, visit):
    frame = visit.post("/step", {"agents": [{"id": "u", "position": [0, 0, 35]}]})
    assert ("flock.visited", "ahead") in event_types(frame)
    saved = visit.get(FLOCK)
    assert (saved["visited"], saved["remaining"]) == (["ahead"], 2)
    assert len(park.get("/location-lists/sights")["locations"]) == 3
    assert visit.patch(FLOCK, {"size": 5})["visited"] == ["ahead"]

    later = park.new_session(agents=[{"id": "u", "position": [0, 0, 0]}])
    assert later.put(FLOCK, saved)["location"] == "behind"
    done = later.patch(FLOCK, {"visited": ["far", "ahead", "gone", "behind", "far"]})
    assert (done["mode"], done["tendency"], done["visited"]) == (
        "free",
        0,
        ["far", "ahead", "gone", "behind"],
    )
    assert later.patch(FLOCK, {"visited": []})["location"] == "ahead"


def test_each_user_has_a_flock_with_its_own_tags_and_visits(visit):
    visit.put("/agents/v", {"position": [0, 0, -20]})
    visit.put("/flocks/g", BODY | {"user": "v", "size": 4})
    visit.patch(FLOCK, {"tags": ["a tag with spaces, é"]})
    frame = visit.post("/step")
    assert [(f["id"], len(f["members"])) for f in frame["flocks"]] == [("f", 30), ("g", 4)]
    flocks = visit.get("/flocks")["items"]
    assert [(f["location"], f["visited"], f["remaining"]) for f in flocks] == [
        ("far", [], 1),
        ("ahead", ["behind"], 2),
    ]
    assert [f["id"] for f in visit.get("/positions?ids=v")["flocks"]] == ["g"]
    assert [f["id"] for f in visit.get("/positions?near=0,10,-20&radius=5")["flocks"]] == ["g"]


def test_a_preset_gives_the_defaults_and_a_patch_leaves_the_animals_flying(visit):
    birds = visit.get(FLOCK)["options"]
    before = visit.post("/step", {"steps": 10})["flocks"]
    assert visit.patch(FLOCK, {"options": {"cohesion": 2}})["options"] == birds | {"cohesion": 2}
    fish = visit.patch(FLOCK, {"preset": "fish", "options": {"speed": 1.5}})["options"]
    assert (fish["speed"], fish["max_height"]) == (1.5, 4)
    assert visit.get("/positions")["flocks"] == before
    assert visit.patch(FLOCK, {"options": {"speed": None}})["options"]["speed"] == 2.2
    members = visit.post("/step", {"steps": 200})["flocks"][0]["members"]
    assert all(1 <= m["position"][1] <= 4 and math.hypot(*m["velocity"]) < 3.51 for m in members)


def test_a_deleted_list_counts_as_empty_until_it_is_back(park, visit):
    visit.post("/step")
    park.delete("/location-lists/sights")
    assert event_types(visit.post("/step")) == [("flock.free", None)]
    assert visit.patch(FLOCK, {"size": 3})["remaining"] == 0
    park.put("/location-lists/sights", {"locations": PLACES})
    assert decision(visit) == ("visible", "ahead")


def test_a_flock_ends_with_its_user(visit):
    visit.delete("/agents/u")
    visit.put("/agents/u", {"position": [0, 0, 0]})
    assert visit.request("GET", FLOCK).status == 404
    assert visit.post("/step")["flocks"] == []
    assert [(e["flock"], e["user"]) for e in visit.get("/events")["items"] if e["type"] == "flock.ended"] == [
        ("f", "u")
    ]


@pytest.mark.parametrize(
    "change, pointer, named",
    [
        ({"user": "nobody"}, "/user", "nobody"),
        ({"location_list": "nothing"}, "/location_list", "nothing"),
        ({"size": 0}, "/size", "20000"),
        ({"preset": "bats"}, "/preset", "birds"),
        ({"visited": ["no id"]}, "/visited/0", "id"),
        ({"options": {"cohesion": -1}}, "/options/cohesion", "cohesion"),
        ({"options": {"view_angle": 90}}, "/options/view_angle", "view_angle"),
        ({"options": {"min_height": 20}}, "/options/min_height", "max_height"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(visit, change, pointer, named):
    before = visit.get(FLOCK)
    for method, body in (("PUT", BODY | change), ("PATCH", change)):
        assert named in visit.refused(method, FLOCK, body, status=422, pointer=pointer)["detail"]
    assert visit.get(FLOCK) == before


def test_a_session_has_a_limit_of_animals(visit):
    for i in range(12):
        visit.put(f"/flocks/big{i}", BODY | {"size": 20000})
    visit.refused("PUT", FLOCK, BODY | {"size": 10001}, status=413, pointer="/size")
    visit.delete("/flocks/big0")
    assert visit.put(FLOCK, BODY | {"size": 10001})["size"] == 10001
    visit.delete("")


def test_a_packed_frame_holds_the_same_animals(visit):
    members = visit.post("/step")["flocks"][0]["members"]
    packed = visit.request("GET", "/positions", headers={"Accept": "application/octet-stream"}).body
    section = packed.partition(b"FLCK")[2]
    assert struct.unpack_from("<I4sI", section) == (8 + 30 * 24, b"\x01f\0\0", 30)
    expected = [value for m in members for value in m["position"] + m["velocity"]]
    assert struct.unpack_from("<180f", section, 12) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "position, yaw", [([0, 0, 0], 0), ([0, 0, 0], 3), ([10, 0, 0], 1.5), ([-70, 0, 70], 0), ([0, 0, 33], 0)]
)
def test_a_suggestion_without_a_session_is_the_flocks(park, position, yaw):
    asked = {"visited": ["behind"], "options": {"view_distance": 50}}
    session = park.new_session(agents=[{"id": "u", "position": position, "yaw": yaw}])
    session.put(FLOCK, BODY | asked)
    session.post("/step")
    alone = park.post("/location-lists/sights/suggest", asked | {"position": position, "yaw": yaw})
    assert alone == session.get(FLOCK + "/suggestion")


def test_a_suggestion_keeps_to_the_current_place_and_the_tags(park):
    def suggest(**asked):
        return park.post("/location-lists/sights/suggest", {"position": [-70, 0, 7]} | asked)["location"]

    assert (suggest(), suggest(current="ahead"), suggest(current="far")) == ("behind", "ahead", "behind")
    assert (suggest(tags=["art"]), suggest(tags=["none"]), suggest(current=None)) == ("ahead", None, "behind")
    assert park.request("POST", "/location-lists/none/suggest", {"position": [0, 0, 0]}).status == 404
    park.refused("POST", "/location-lists/sights/suggest", {}, status=422, pointer="/position")


def test_a_far_world_with_z_up(api):
    world = api.new_world(floor(99950, 199950, 100050, 200050) | {"up": "z"})
    places = [
        {"id": "east", "position": [100030, 200000, 0]},
        {"id": "north", "position": [100000, 200020, 0]},
    ]
    world.put("/location-lists/sights", {"locations": places})
    session = world.new_session(agents=[{"id": "u", "position": [100000, 200000, 0], "yaw": 0}], dt=0.1)
    assert session.put(FLOCK, BODY)["target"] == pytest.approx([100030, 200000, 10], abs=0.2)
    for member in session.post("/step", {"steps": 150})["flocks"][0]["members"]:
        assert math.dist(member["position"][:2], [100030, 200000]) < 15 and 6 <= member["position"][2] <= 14
    asked = {"position": [100000, 200000, 0], "yaw": math.pi / 2}
    assert world.post("/location-lists/sights/suggest", asked)["location"] == "north"


def test_animals_stay_out_of_an_uploaded_tower(api):
    corners = [(x, y, z) for x in (3, 11) for y in (0, 40) for z in (21, 29)]
    corners += [(-40, 0, -40), (-40, 0, 50), (40, 0, 50), (40, 0, -40)]
    faces = ["1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5", "2 6 8 4", "9 10 11 12"]
    text = "".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "".join(f"f {face}\n" for face in faces)
    world = api.new_world(floor(-5, -5, 5, 5))
    assert world.request("PUT", "/mesh", text.encode()).status == 200
    world.put("/location-lists/sights", {"locations": [{"id": "spot", "position": [0, 0, 25]}]})
    session = world.new_session(agents=[{"id": "u", "position": [0, 0, 0]}], dt=0.1)
    session.put(FLOCK, BODY)
    gaps = [
        max(abs(m["position"][0] - 7), abs(m["position"][2] - 25)) - 4
        for _ in range(80)
        for m in session.post("/step", {"steps": 4})["flocks"][0]["members"]
    ]
    assert 0 < min(gaps) < 2


def test_the_same_seed_gives_the_same_flight_however_the_steps_are_split(park):
    def fly(seed, calls):
        session = park.new_session(agents=[{"id": "u", "position": [0, 0, 0]}], seed=seed)
        session.put(FLOCK, BODY)
        return [session.post("/step", {"steps": steps}) for steps in calls][-1]["flocks"]

    assert fly(1, [60]) == fly(1, [1, 22, 37]) != fly(2, [60])
