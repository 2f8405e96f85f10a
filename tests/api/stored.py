"""What the tests of storage share: a world that has one of everything, and the commands."""

import subprocess

import mesh_files
from harness import box, clean_environment, floor, program

WORLD = "/v1/worlds/w"
ACROSS = {"from": [-5, 0, 0], "to": [6, 0, 2]}


def furnish(daemon):
    level = floor(-12, -8, 0, 8, box("wall", 0, 0, 0.2, 6)) | {
        "bake": {"cell_size": 0.25},
        "areas": [{"id": "lawn", "outline": [[4, -7], [8, -7], [8, -4]], "cost": 5}],
        "links": [{"id": "leap", "from": [-8, 0, 7], "to": [-6, 0, 7], "two_way": False}],
    }
    daemon.put(WORLD, level)
    daemon.put(WORLD + "/mesh", mesh_files.glb())
    place = {
        "id": "cafe",
        "position": [1.1, 0, 2],
        "name": "Café\n東京",
        "tags": ["food"],
        "data": {"seats": 4},
    }
    daemon.put(WORLD + "/location-lists/l", {"locations": [place]})
    daemon.put(
        WORLD + "/social-graphs/g",
        {"relations": [{"a": "bo", "b": "ann", "weight": 0.3, "learned_by": "bo"}]},
    )
    return snapshot(daemon)


def snapshot(daemon, world=WORLD):
    """All that can be seen of a world, but for its id."""
    paths = ("/location-lists", "/location-lists/l", "/social-graphs", "/social-graphs/g", "/mesh/triangles")
    return {path: daemon.get(world + path) for path in paths} | {
        "world": daemon.get(world) | {"id": None},
        "file": daemon.request("GET", world + "/mesh").body,
        "path": daemon.post(world + "/queries/path", ACROSS),
    }


def amble(*arguments, prefix=()):
    command = [*prefix, program(), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, env=clean_environment())


def succeeds(*arguments):
    result = amble(*arguments)
    assert (result.returncode, result.stderr) == (0, "")


def refusal(*arguments, prefix=()):
    result = amble(*arguments, prefix=prefix)
    assert result.returncode == 1, result.stderr
    return result.stderr


def refusal_to_serve(database, prefix=()):
    return refusal("serve", "--listen", "127.0.0.1:0", "--db", database, prefix=prefix)
