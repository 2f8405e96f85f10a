"""Location lists, social graphs, and the ETags of all that is stored."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import mesh_files
from harness import box, floor

CAFE = {
    "id": "cafe",
    "position": [1.23456789012345, 0, 2],
    "name": "Café 東京 '); DROP TABLE locations; --",
    "tags": ["food", "<b>"],
    "data": {"open": [9, 17.5], "note": None},
}


def place(name):
    return {"id": name, "position": [0, 0, 0], "name": "", "tags": [], "data": None}


def all_pages(client, path):
    page = client.get(path + "?limit=2")
    items = page["items"]
    while page["next"]:
        page = client.get(f"{path}?limit=2&cursor={page['next']}")
        items += page["items"]
    return items


def test_a_list_reads_back_as_given(world):
    body = {"id": "l", "locations": [place("zoo"), CAFE]}
    created = world.request("PUT", "/location-lists/l", body)
    assert (created.status, created.json) == (201, body) and world.get("/location-lists/l") == body
    assert (
        world.request(
            "PUT", "/location-lists/l", json.dumps(body, ensure_ascii=False).encode("utf-16")
        ).status
        == 200
    )
    assert world.get("/location-lists/l") == body
    world.delete("/location-lists/l")
    for path in ("/location-lists/l", "/location-lists/l/locations", "/location-lists/l/locations/cafe"):
        world.refused("GET", path, status=404)
    world.refused("PUT", "/location-lists/l/locations/cafe", CAFE, status=404)
    assert world.put("/location-lists/l", {})["locations"] == []


def test_locations_change_one_at_a_time_and_keep_their_place(world):
    world.put("/location-lists/l", {"locations": [place("zoo"), CAFE, place("bar")]})
    assert world.request("PUT", "/location-lists/l/locations/art", {"position": [0, 0, 0]}).status == 201
    renamed = world.patch(
        "/location-lists/l/locations/cafe",
        {"name": "Café", "tags": None, "data": {"open": None, "wifi": True}},
    )
    assert renamed == CAFE | {"name": "Café", "tags": [], "data": {"note": None, "wifi": True}}
    world.delete("/location-lists/l/locations/bar")
    assert world.get("/location-lists/l")["locations"] == [place("zoo"), renamed, place("art")]
    assert all_pages(world, "/location-lists/l/locations") == [place("art"), renamed, place("zoo")]
    world.put("/location-lists/k", {})
    assert all_pages(world, "/location-lists") == [
        {"id": "k", "location_count": 0},
        {"id": "l", "location_count": 3},
    ]


def test_a_relation_has_no_direction(world):
    world.put("/social-graphs/g", {"relations": [{"a": "cy", "b": "ann"}]})
    assert world.get("/social-graphs/g/relations/ann/cy") == {"a": "cy", "b": "ann", "weight": 1}
    assert world.request("PUT", "/social-graphs/g/relations/bo/ann", {"weight": 0.1}).status == 201
    assert world.request("PUT", "/social-graphs/g/relations/ann/bo", {"learned_by": "bo"}).status == 200
    assert world.patch("/social-graphs/g/relations/bo/ann", {"weight": 0.3})["learned_by"] == "bo"
    world.put("/social-graphs/g/relations/bo/cy", {})
    pairs = [relation["a"] + relation["b"] for relation in all_pages(world, "/social-graphs/g/relations")]
    assert pairs == ["annbo", "cyann", "bocy"]
    world.delete("/social-graphs/g/relations/cy/bo")
    world.refused("DELETE", "/social-graphs/g/relations/bo/cy", status=404)
    assert world.get("/social-graphs")["items"] == [{"id": "g", "relation_count": 2}]
    graph = world.get("/social-graphs/g")
    assert world.put("/social-graphs/g", graph) == graph


@pytest.mark.parametrize(
    "path, body, pointer",
    [
        ("/location-lists/l", {"locations": [CAFE, CAFE]}, "/locations/1/id"),
        ("/location-lists/l", {"locations": [{"id": "a"}]}, "/locations/0/position"),
        ("/location-lists/l/locations/cafe", {"position": [1, 2]}, "/position"),
        ("/social-graphs/g", {"relations": [{"a": "x", "b": "y"}, {"a": "y", "b": "x"}]}, "/relations/1"),
        ("/social-graphs/g", {"relations": [{"a": "x", "b": "y", "weight": 2}]}, "/relations/0/weight"),
        ("/social-graphs/g/relations/x/x", {}, "/b"),
        ("/social-graphs/g/relations/x/y", {"learned_by": "z"}, "/learned_by"),
    ],
)
def test_bad_input_changes_nothing(world, path, body, pointer):
    stored = {
        "/location-lists/l": world.put("/location-lists/l", {"locations": [CAFE]}),
        "/social-graphs/g": world.put("/social-graphs/g", {"relations": [{"a": "p", "b": "q"}]}),
    }
    world.refused("PUT", path, body, status=422, pointer=pointer)
    assert {name: world.get(name) for name in stored} == stored


def test_collections_outlast_a_new_level_but_not_their_world(world):
    stored = world.put("/location-lists/l", {"locations": [CAFE]})
    world.put("", floor(-3, -3, 3, 3) | {"up": "z"})
    assert world.get("/location-lists/l") == stored
    world.delete("")
    world.refused("PUT", "/location-lists/l", {}, status=404)
    world.put("", floor(-3, -3, 3, 3))
    assert world.get("/location-lists")["items"] == []


VERSIONED = {
    "": floor(-3, -3, 3, 3),
    "/mesh": mesh_files.obj(),
    "/obstacles/o": box("o", 2, 2, 1, 1),
    "/areas/a": {"outline": [[0, 0], [2, 0], [0, 2]]},
    "/links/k": {"from": [-1, 0, 0], "to": [1, 0, 0]},
    "/location-lists/l": {},
    "/location-lists/l/locations/cafe": CAFE,
    "/social-graphs/g": {},
    "/social-graphs/g/relations/a/b": {},
}


@pytest.mark.parametrize("path", VERSIONED)
def test_a_stale_etag_cannot_overwrite_or_delete(api, path):
    world, body = api.new_world(floor(-3, -3, 3, 3)), VERSIONED[path]
    world.put("/location-lists/l", {})
    world.put("/social-graphs/g", {})
    stale = world.request("PUT", path, body).headers["ETag"]
    assert world.request("GET", path).headers["ETag"] == stale
    assert world.request("GET", path, headers={"If-None-Match": stale}).status == 304
    fresh = world.request("PUT", path, body, headers={"If-Match": stale}).headers["ETag"]
    assert world.request("GET", path, headers={"If-None-Match": stale}).status == 200
    for method, headers in (
        ("PUT", {"If-Match": stale}),
        ("PUT", {"If-None-Match": "*"}),
        ("DELETE", {"If-Match": stale}),
    ):
        reply = world.request(method, path, body if method == "PUT" else None, headers=headers)
        assert (reply.status, reply.json["code"]) == (412, "precondition_failed")
    assert world.request("DELETE", path, headers={"If-Match": f"{stale}, {fresh}"}).status == 204
    assert world.request("PUT", path, body, headers={"If-Match": fresh}).status == 412


def test_a_part_changes_the_etag_of_its_owner_but_not_of_its_neighbours(world):
    world.put("/location-lists/l", {"locations": [CAFE]})
    world.put("/obstacles/o", box("o", 2, 2, 1, 1))
    paths = ("", "/location-lists/l", "/obstacles/o", "/location-lists/l/locations/cafe")
    before = [world.request("GET", path).headers["ETag"] for path in paths]
    world.put("/obstacles/p", box("p", 5, 5, 1, 1))
    world.put("/location-lists/l/locations/zoo", place("zoo"))
    after = [world.request("GET", path).headers["ETag"] for path in paths]
    assert [a == b for a, b in zip(before, after)] == [False, False, True, True]


def test_editors_who_use_etags_lose_no_update(world):
    path = "/location-lists/l/locations/cafe"
    world.put("/location-lists/l", {"locations": [CAFE | {"data": 0}]})

    def count_one(_):
        editor = world.on_new_link()
        while True:
            read = editor.request("GET", path)
            condition = {"If-Match": read.headers["ETag"]}
            if (
                editor.request("PATCH", path, {"data": read.json["data"] + 1}, headers=condition).status
                != 412
            ):
                return

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(count_one, range(24)))
    assert world.get(path)["data"] == 24
