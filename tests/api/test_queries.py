"""The queries and the navmesh export, in each kind of frame."""

import math

import pytest

# How a point that is given as (east, up, south) is written in each world.
FRAMES = {
    "y up": ("y", lambda x, y, z: [x, y, z]),
    "z up": ("z", lambda x, y, z: [z, x, y]),
    "z up, far away": ("z", lambda x, y, z: [z + 4000000.5, x - 70000.25, y + 900]),
}


class Scene:
    """A 20 m floor with a wall across its middle, and an island beside it."""

    def __init__(self, api, frame):
        self.up, self.at = FRAMES[frame]
        self.height = 1 if self.up == "y" else 2
        size = [0.2, 3, 12] if self.up == "y" else [12, 0.2, 3]
        self.world = api.new_world(
            {
                "up": self.up,
                "floors": [self.floor(-10, 10), self.floor(14, 18)],
                "obstacles": [{"id": "wall", "center": self.at(0, 1.5, 0), "size": size}],
            }
        )

    def floor(self, west, east):
        corners = [self.at(x, 0, z) for x, z in ((west, -10), (east, -10), (east, 10), (west, 10))]
        return {"outline": [self.ground(corner) for corner in corners], "elevation": corners[0][self.height]}

    def ground(self, point):
        return [value for axis, value in enumerate(point) if axis != self.height]

    def ask(self, query, body):
        return self.world.post("/queries/" + query, body)

    def near(self, *point, within=0.11):
        return pytest.approx(self.at(*point), abs=within)


@pytest.fixture(scope="module", params=FRAMES)
def scene(shared_daemon, request):
    return Scene(shared_daemon, request.param)


def test_a_path_goes_round_the_wall(scene):
    path = scene.ask("path", {"from": scene.at(-5, 0, 1), "to": scene.at(5, 0, 1)})
    assert path["status"] == "complete" and 14.3 < path["length"] < 15.2
    assert path["points"][0] == scene.near(-5, 0, 1) and path["points"][-1] == scene.near(5, 0, 1)
    assert path["points"][1] == scene.near(-0.3, 0, 6.3, within=0.4)


def test_a_goal_out_of_reach_gives_a_partial_path(scene):
    island = scene.ask("path", {"from": scene.at(5, 0, 0), "to": scene.at(16, 0, 0)})
    assert island["status"] == "partial" and island["points"][-1] == scene.near(9.7, 0, 0, within=0.2)
    assert scene.ask("path", {"from": scene.at(5, 0, 0), "to": scene.at(5, 0, 90)})["status"] == "partial"


def test_a_batch_answers_as_single_queries_do(scene):
    queries = [{"from": scene.at(-5, 0, k % 9), "to": scene.at(k % 17, 0, -8)} for k in range(20)]
    assert scene.ask("paths", {"queries": queries})["results"] == [
        scene.ask("path", query) for query in queries
    ]
    assert scene.ask("paths", {"queries": []}) == {"results": []}
    lost = {"from": scene.at(90, 0, 0), "to": scene.at(0, 0, 8)}
    scene.world.refused("POST", "/queries/path", lost, status=422, pointer="/from")
    scene.world.refused(
        "POST", "/queries/paths", {"queries": [queries[0], lost]}, status=422, pointer="/queries/1/from"
    )


def test_nearest_looks_as_far_as_its_radius(scene):
    assert scene.ask("nearest", {"position": scene.at(-4, 1, 3)})["position"] == scene.near(-4, 0, 3)
    assert scene.ask("nearest", {"position": scene.at(-40, 0, 3)}) == {"position": None}
    found = scene.ask("nearest", {"position": scene.at(-40, 0, 3), "radius": 35})
    assert found["position"] == scene.near(-9.7, 0, 3, within=0.2)


def test_sight_is_in_three_dimensions(scene):
    blocked = scene.ask("sight", {"from": scene.at(-5, 1, 2), "to": scene.at(5, 1, 2)})
    assert (blocked["visible"], blocked["obstacle"], blocked["hit"]) == (
        False,
        "wall",
        scene.near(-0.1, 1, 2, within=0.001),
    )
    assert blocked["normal"] == ([-1, 0, 0] if scene.up == "y" else [0, -1, 0])
    over = scene.ask("sight", {"from": scene.at(-5, 4, 2), "to": scene.at(5, 4, 2)})
    assert over == {"visible": True, "hit": None, "normal": None, "obstacle": None}


def test_random_points_repeat_and_stay_near(scene):
    points = scene.ask("random-points", {"count": 50, "seed": 1})["points"]
    assert len(points) == 50 and points == scene.ask("random-points", {"count": 50, "seed": 1})["points"]
    assert points != scene.ask("random-points", {"count": 50, "seed": 2})["points"]
    middle = scene.at(16, 0, 0)
    for body, farthest in (({"radius": 7}, 7.01), ({}, 10)):
        for point in scene.ask("random-points", {"count": 50, "near": middle} | body)["points"]:
            assert math.dist(point, middle) <= farthest and math.dist(point, scene.at(0, 0, 0)) > 14
    scene.world.refused("POST", "/queries/random-points", {"radius": 3}, status=422, pointer="/near")


def test_the_navmesh_is_the_same_as_json_and_as_obj(scene):
    polygons = [polygon["points"] for polygon in scene.world.get("/navmesh")["polygons"]]
    area = 0
    for corners in polygons:
        pairs = [scene.ground([a - b for a, b in zip(corner, corners[0])]) for corner in corners]
        area += abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(pairs, pairs[1:]))) / 2
    assert area == pytest.approx(scene.world.get("")["navmesh"]["walkable_area"], rel=0.01)
    assert 420 < area < 450
    reply = scene.world.request("GET", "/navmesh", headers={"Accept": "model/obj"})
    lines = [line.split() for line in reply.body.decode().splitlines()]
    vertices = [[float(word) for word in line[1:]] for line in lines if line[0] == "v"]
    faces = [[vertices[int(word) - 1] for word in line[1:]] for line in lines if line[0] == "f"]
    assert faces == [[pytest.approx(corner, abs=0.0002) for corner in corners] for corners in polygons]
