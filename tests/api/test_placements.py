import math

import pytest
from harness import box, floor

GUIDE = {"position": [0, 0, 0]}


def followers(count):
    return [{"id": f"f{i}", "engagement": 1 - i / count} for i in range(count)]


def spots(reply):
    return {placement["id"]: placement["position"] for placement in reply["placements"]}


def test_one_follower_stands_before_the_guide(world):
    body = {
        "guide": {"position": [1, 0, 2], "yaw": math.pi / 2, "speed": 1},
        "followers": [{"id": "ann", "engagement": 1}],
        "options": {"guide_distance": 2, "jitter": 0, "skip": 0},
    }
    reply = world.post("/placements", body)
    (placement,) = reply["placements"]
    assert placement.pop("position") == pytest.approx([3, 0, 2], abs=0.06)
    assert placement.pop("yaw") == pytest.approx(-math.pi / 2, abs=0.001)
    assert placement == {"id": "ann", "row": 0, "in_front": True, "delay": 0.5, "speed": 1}
    assert reply["unplaced"] == []


def test_z_up_far_from_the_origin(api):
    world = api.new_world(floor(49990, -10, 50010, 10) | {"up": "z"})
    body = {"guide": {"position": [50000, 0, 0], "yaw": math.pi / 2}, "followers": followers(8)}
    for placement in world.post("/placements", body)["placements"]:
        x, y, z = placement["position"]
        assert y > 0.7 and abs(z) < 0.1
        assert placement["yaw"] == pytest.approx(math.atan2(-y, 50000 - x), abs=0.002)


def test_nobody_is_dropped_when_room_runs_out(api):
    reply = api.new_world(floor(-3, -3, 3, 3)).post(
        "/placements", {"guide": GUIDE, "followers": followers(60)}
    )
    assert reply["unplaced"]
    assert [*spots(reply), *reply["unplaced"]] == [f"f{i}" for i in range(60)]


def test_a_follower_with_no_way_to_the_guide_is_unplaced(api):
    world = api.new_world(floor(-10, -10, 10, 10, box("wall", 0, -5, 20, 0.3)))
    audience = [{"id": "in", "position": [3, 0, 3]}, {"id": "out", "position": [3, 0, -8]}]
    assert world.post("/placements", {"guide": GUIDE, "followers": audience})["unplaced"] == ["out"]


def test_a_stored_graph_does_what_inline_relations_do(world):
    relations = [{"a": "f0", "b": "f15"}]
    world.put("/social-graphs/class", {"relations": relations + [{"a": "f0", "b": "absent"}]})
    body = {"guide": GUIDE, "followers": followers(16)}
    stored = spots(world.post("/placements", body | {"social_graph": "class"}))
    assert stored == spots(world.post("/placements", body | {"relations": relations}))
    assert math.dist(stored["f0"], stored["f15"]) < 1.21


def test_spots_that_are_sent_back_are_kept(world):
    before = spots(world.post("/placements", {"guide": GUIDE, "followers": followers(12)}))
    audience = [{"id": "late", "engagement": 1}] + [
        {"id": name, "spot": spot} for name, spot in before.items()
    ]
    after = spots(world.post("/placements", {"guide": GUIDE, "followers": audience}))
    assert min(math.dist(after["late"], spot) for spot in before.values()) > 0.79
    assert all(math.dist(after[name], spot) < 0.001 for name, spot in before.items())


def test_an_uploaded_ramp(world):
    ramp = b"v -8 -1 -4\nv 8 -1 -4\nv 8 3 12\nv -8 3 12\nf 1 3 2\nf 1 4 3\n"
    world.put("/mesh", ramp)
    world.put("", {"floors": []})
    placed = spots(world.post("/placements", {"guide": GUIDE, "followers": followers(30)}))
    assert len(placed) == 30
    assert all(z > 0 and abs(y - z / 4) < 0.15 for _, y, z in placed.values())


def test_no_followers_is_no_error(world):
    assert world.post("/placements", {"guide": GUIDE, "followers": []}) == {"placements": [], "unplaced": []}


@pytest.mark.parametrize(
    "change, pointer, named",
    [
        ({"guide": {"position": [90, 0, 0]}}, "/guide/position", "off the mesh"),
        ({"guide": GUIDE | {"id": "f1"}}, "/followers/1/id", "f1"),
        ({"followers": [{"id": "twin"}, {"id": "twin"}]}, "/followers/1/id", "twin"),
        ({"followers": [{"id": "a", "position": [0, 30, 0]}]}, "/followers/0/position", "off the mesh"),
        ({"followers": [{"id": "a", "engagement": 2}]}, "/followers/0/engagement", "engagement"),
        ({"relations": [{"a": "f0", "b": "ghost"}]}, "/relations/0/b", "ghost"),
        ({"relations": [{"a": "f0", "b": "f0"}]}, "/relations/0/b", "f0"),
        ({"social_graph": "missing"}, "/social_graph", "missing"),
        ({"options": {"spacing": 0}}, "/options/spacing", "spacing"),
        ({"options": {"min_delay": 9}}, "/options/max_delay", "from 9"),
    ],
)
def test_bad_input_is_named(world, change, pointer, named):
    body = {"guide": GUIDE, "followers": followers(3)} | change
    assert named in world.refused("POST", "/placements", body, status=422, pointer=pointer)["detail"]


def test_too_many_followers(world):
    world.refused("POST", "/placements", {"guide": GUIDE, "followers": followers(5001)}, status=413)
