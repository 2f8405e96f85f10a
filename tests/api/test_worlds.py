"""Worlds, their parts, and baking in the background."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest

import mesh_files
from harness import box, floor, wait_until

ASYNC = {"Prefer": "respond-async"}
ACROSS = {"from": [-5, 0, 0], "to": [5, 0, 0]}
WALL = box("wall", 0, 0, 0.2, 12)
# It takes far longer to bake than any test waits.
VAST = floor(-900, -900, 900, 900) | {"bake": {"cell_size": 0.1}}

EVERYTHING = {
    "up": "y",
    "floors": [{"outline": [[-10, -10], [10, -10], [10, 10.123456789012], [-10, 10]], "elevation": 0}],
    "obstacles": [
        {
            "id": "z",
            "shape": "box",
            "center": [0, 1.5, 0],
            "size": [4, 3, 0.2],
            "yaw": 1.5 * math.pi,
            "salience": 2,
        },
        {"id": "a", "shape": "cylinder", "center": [5, 2, 5], "radius": 0.4, "height": 4, "salience": 0},
        {
            "id": "m",
            "shape": "prism",
            "outline": [[1, 1], [3, 1], [2, 3]],
            "elevation": 0,
            "height": 1,
            "salience": 0,
        },
    ],
    "areas": [{"id": "lawn", "outline": [[4, -8], [8, -8], [8, -4]], "cost": 5}],
    "links": [{"id": "leap", "from": [-8, 0, 8], "to": [8, 0, 8], "two_way": False}],
}


def length(world):
    return world.post("/queries/path", ACROSS)["length"]


def wait_for(api, path, is_done):
    return wait_until(lambda: is_done(world := api.get(path)) and world)


def settled(api, path):
    return wait_for(api, path, lambda world: world["status"] != "baking")


def test_a_world_reads_back_as_given_and_can_be_sent_again(api):
    path = "/v1/worlds/everything"
    created = api.request("PUT", path, EVERYTHING)
    assert created.status == 201
    assert {name: created.json[name] for name in EVERYTHING} == EVERYTHING
    assert api.get(path) == created.json
    replaced = api.request("PUT", path, created.json)
    assert (replaced.status, replaced.json) == (200, created.json)
    assert api.request("DELETE", path).status == 204
    for method in ("GET", "DELETE", "PATCH"):
        api.refused(method, path, status=404)


def test_a_chosen_cell_size_is_shown_but_not_fixed(api):
    world = api.new_world(floor(-5, -5, 5, 5))
    stored = world.get("")
    chosen = stored["bake"]["cell_size"]
    assert stored["bake"]["chosen_cell_size"] == chosen > 0
    stored["bake"]["agent_radius"] = 0.1
    assert world.put("", stored)["bake"]["cell_size"] < chosen
    assert world.patch("", {"bake": {"agent_radius": None}})["bake"]["cell_size"] == chosen
    assert world.patch("", {"bake": {"cell_size": chosen}})["bake"]["chosen_cell_size"] is None
    assert world.patch("", {"bake": {"agent_radius": 0.1}})["bake"]["cell_size"] == chosen
    assert world.patch("", {"bake": {"cell_size": None}})["bake"]["cell_size"] < chosen


def test_worlds_are_listed_without_their_geometry(start):
    daemon = start()
    for name in "cab":
        daemon.put(f"/v1/worlds/{name}", floor(-2, -2, 2, 2))
    first = daemon.get("/v1/worlds?limit=2")
    last = daemon.get(f"/v1/worlds?limit=2&cursor={first['next']}")
    assert [world["id"] for world in first["items"] + last["items"]] == ["a", "b", "c"]
    assert last["next"] is None and "floors" not in last["items"][0]
    assert last["items"][0]["navmesh"]["walkable_area"] == pytest.approx(3.5**2, abs=1.5)


@pytest.mark.parametrize(
    "change, pointer",
    [
        ({"floors": [], "obstacles": []}, "/floors"),
        ({"floors": [{"outline": [[0, 0], [5, 5], [5, 0], [0, 5]]}]}, "/floors/0/outline"),
        ({"floors": [{"outline": [[0, 0, 0], [5, 5], [5, 0]]}]}, "/floors/0/outline/0"),
        ({"obstacles": [WALL, WALL]}, "/obstacles/1/id"),
        ({"obstacles": [WALL | {"size": [1, -1, 1]}]}, "/obstacles/0/size/1"),
        ({"obstacles": [WALL | {"radius": 1}]}, "/obstacles/0/radius"),
        (
            {"obstacles": [{"id": "c", "shape": "cylinder", "center": [0, 0, 0], "height": 1}]},
            "/obstacles/0/radius",
        ),
        ({"links": [{"id": "l", "from": [0, 0, "0"], "to": [1, 0, 0]}]}, "/links/0/from/2"),
        ({"bake": {"max_slope": 45}}, "/bake/max_slope"),
        ({"up": "x"}, "/up"),
    ],
)
def test_a_bad_world_names_its_field_and_changes_nothing(api, change, pointer):
    body = floor(-6, -8, 6, 8, WALL)
    world = api.new_world(body)
    before = world.request("GET", "")
    world.refused("PUT", "", body | change, status=422, pointer=pointer)
    after = world.request("GET", "")
    assert (after.json, after.headers["ETag"]) == (before.json, before.headers["ETag"])
    assert length(world) > 15


def test_obstacles_come_move_and_go(world):
    assert world.request("PUT", "/obstacles/wall", WALL).status == 201
    assert 15.6 < length(world) < 17
    assert world.request("PUT", "/obstacles/wall", WALL).status == 200
    moved = world.patch("/obstacles/wall", {"center": [0, 1.5, 10]})
    assert moved["size"] == WALL["size"] and length(world) == pytest.approx(10)
    assert world.get("/obstacles/wall") == moved and world.get("")["obstacles"] == [moved]
    column = world.patch(
        "/obstacles/wall", {"shape": "cylinder", "center": [0, 1, 0], "radius": 2, "height": 2}
    )
    assert "size" not in column and length(world) > 10.8
    world.refused("PATCH", "/obstacles/wall", {"center": [1e6, 0, 0]}, status=422, pointer="/center")
    world.delete("/obstacles/wall")
    assert length(world) == pytest.approx(10) and world.get("/obstacles") == {"items": [], "next": None}
    for method in ("GET", "PATCH", "DELETE"):
        world.refused(method, "/obstacles/wall", status=404)


def test_areas_and_links_change_one_at_a_time(world):
    world.put("/areas/mud", {"outline": [[-2, -3], [2, -3], [2, 3], [-2, 3]], "cost": 50})
    assert length(world) > 12
    world.refused(
        "PUT", "/areas/bow", {"outline": [[0, 0], [5, 5], [5, 0], [0, 5]]}, status=422, pointer="/outline"
    )
    world.patch("/areas/mud", {"cost": 1})
    assert length(world) == pytest.approx(10)
    world.put("/obstacles/wall", box("wall", 0, 0, 1, 50))
    assert world.post("/queries/path", ACROSS)["status"] == "partial"
    world.put("/links/door", {"from": [-2, 0, 0], "to": [2, 0, 0], "two_way": False})
    path = world.post("/queries/path", ACROSS)
    assert (path["status"], path["links"]) == ("complete", [{"id": "door", "index": 1}])
    assert world.post("/queries/path", {"from": ACROSS["to"], "to": ACROSS["from"]})["status"] == "partial"
    world.delete("/links/door")
    assert world.post("/queries/path", ACROSS)["status"] == "partial"


def test_queries_stay_right_while_an_obstacle_is_toggled(api):
    world = api.new_world(floor(-10, -10, 10, 10) | {"bake": {"cell_size": 0.25}})

    def toggle():
        for _ in range(15):
            world.put("/obstacles/wall", WALL)
            world.delete("/obstacles/wall")

    def query():
        client = world.on_new_link()
        lengths = {length(client)}
        while not toggling.done():
            lengths.add(length(client))
        return lengths

    with ThreadPoolExecutor(5) as pool:
        toggling = pool.submit(toggle)
        seen = [pool.submit(query) for _ in range(4)]
    toggling.result()
    assert all(value == 10 or 15.6 < value < 17 for future in seen for value in future.result())


def test_sessions_hold_the_axes_and_end_with_the_world(api):
    world = api.new_world(floor(-10, -10, 10, 10))
    session = world.new_session(agents=[{"id": "a", "position": [9, 0, 0]}])
    far_away = floor(50000, 0, 50010, 10)
    world.refused("PATCH", "", {"up": "z"}, status=409)
    world.refused("PUT", "", far_away, status=409)
    world.put("", floor(-10, -2, 1500, 2) | {"bake": {"cell_size": 0.4}})
    assert session.post("/step", {})["agents"][0]["position"] == pytest.approx([9, 0, 0], abs=0.1)
    session.delete("")
    world.put("", far_away)
    session = world.new_session()
    world.delete("")
    world.put("", far_away)
    session.refused("POST", "/step", {}, status=404)


def test_a_background_bake_answers_at_once_and_ends_ready(api):
    path = "/v1/worlds/later"
    reply = api.request("PUT", path, floor(-10, -10, 10, 10, WALL), headers=ASYNC)
    assert (reply.status, reply.json["status"], reply.headers["Location"]) == (202, "baking", path)
    world = settled(api, path)
    assert (world["status"], world["progress"], len(world["obstacles"])) == ("ready", 1, 1)
    assert api.post(path + "/queries/path", ACROSS)["length"] > 15
    assert api.request("PUT", path + "/mesh", mesh_files.glb(), headers=ASYNC).status == 202
    assert settled(api, path)["mesh"]["format"] == "glb"


def test_the_old_world_serves_during_a_background_bake(api, world):
    assert world.request("PUT", "", VAST, headers=ASYNC).status == 202
    shown = wait_for(api, world.path, lambda state: state["progress"] > 0)
    assert shown["status"] == "baking" and shown["progress"] < 1 and shown["navmesh"]["max"][0] == 20
    assert length(world) == pytest.approx(10)
    world.put("/location-lists/l", {})
    assert "being baked" in world.refused("PUT", "/obstacles/wall", WALL, status=409)["detail"]
    world.delete("")
    assert world.request("PUT", "", floor(-2, -2, 2, 2)).status == 201


def test_a_failed_background_bake_is_shown_and_changes_nothing(api, world):
    before = world.get("")
    bad_outline = {"floors": [{"outline": [[0, 0], [1, 1], [2, 2]]}]}
    assert world.request("PUT", "", bad_outline, headers=ASYNC).status == 422
    assert world.get("") == before
    for path in (world.path, "/v1/worlds/stillborn"):
        assert api.request("PUT", path + "/mesh", mesh_files.glb()[:99], headers=ASYNC).status == 202
        failed = settled(api, path)
        assert failed["status"] == "failed" and "cut off" in failed["failure"]["detail"]
    api.refused("POST", "/v1/worlds/stillborn/queries/path", ACROSS, status=409)
    api.delete("/v1/worlds/stillborn")
    assert world.get("")["floors"] == before["floors"] and length(world) == pytest.approx(10)
    assert world.put("", before) == before == world.get("")


def test_stopping_gives_up_a_background_bake(start, tmp_path):
    daemon = start(db=tmp_path / "db")
    assert daemon.request("PUT", "/v1/worlds/w", VAST, headers=ASYNC).status == 202
    daemon.stop()
    start(db=tmp_path / "db").refused("GET", "/v1/worlds/w", status=404)


def test_the_demo_world_is_made_only_if_absent(start, tmp_path):
    daemon = start("--demo", db=tmp_path / "db")
    for place in daemon.get("/v1/worlds/demo/location-lists/sights")["locations"]:
        path = daemon.post("/v1/worlds/demo/queries/path", {"from": [-8, 0, 0], "to": place["position"]})
        assert path["status"] == "complete", place
    daemon.delete("/v1/worlds/demo/obstacles/bench")
    daemon.stop()
    start("--demo", db=tmp_path / "db").refused("GET", "/v1/worlds/demo/obstacles/bench", status=404)
