"""3D files: every format, as tools save it, and those that cannot be read."""

import gzip
import math
import struct

import pytest

import mesh_files as files
from harness import floor
from mesh_files import ALL_FORMATS, BINARY_FORMATS, QUADS, TEXT_FORMATS, VERTICES

LEVEL_AREA = 20 * 16 + 2 * 4 + 4 * 6


def name_of(value):
    return getattr(value, "__name__", None)


@pytest.fixture
def level(api):
    """A world whose mesh is all that matters, baked coarsely."""
    return api.new_world(floor(-1, -1, 1, 1) | {"bake": {"cell_size": 0.4}})


def upload(world, data, query=""):
    """Returns the vertices that the daemon found, in order, and the area of its triangles."""
    world.put("/mesh" + query, data)
    mesh = world.get("/mesh/triangles")
    area = 0
    for triangle in mesh["triangles"]:
        a, b, c = (
            math.dist(mesh["vertices"][triangle[k]], mesh["vertices"][triangle[k - 1]]) for k in range(3)
        )
        area += math.sqrt(max(0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c))) / 4
    return sorted(tuple(round(value, 2) for value in vertex) for vertex in mesh["vertices"]), round(area, 1)


def expected(*vertex_lists, area=LEVEL_AREA):
    return sorted(files.flat(vertex_lists)), area * len(vertex_lists)


def shifted(vertices, by):
    return [tuple(round(a + b, 2) for a, b in zip(vertex, by)) for vertex in vertices]


@pytest.mark.parametrize("name, write", ALL_FORMATS, ids=name_of)
def test_each_format_is_told_by_content_and_kept(level, name, write):
    assert upload(level, write()) == expected(VERTICES)
    summary = {"format": name, "scale": 1, "up": "y", "bytes": len(write()), "triangle_count": 14}
    assert level.get("")["mesh"] == summary
    assert level.request("GET", "/mesh").body == write()
    assert level.post("/queries/path", {"from": [0, 0, 2], "to": [6, 0, 2]})["length"] > 6.4


SAVED_AS = {
    "crlf with a mark": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "indented, no last line end": lambda text: ("\n" + text.replace("\n", "\n\n\t ")).rstrip().encode(),
}


@pytest.mark.parametrize("save", SAVED_AS)
@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_text_is_read_however_it_was_saved(level, name, save):
    assert upload(level, SAVED_AS[save](TEXT_FORMATS[name]().decode())) == expected(VERTICES)


OPENS_WITH_LINE_FEED = (struct.unpack("<f", b"\n\x00\x20\xc1")[0], 0, -8)
SAME_LEVEL = {
    "negative indices": files.obj(corner=lambda index: index - len(VERTICES)),
    "other winding": files.obj(faces=[quad[::-1] for quad in QUADS]),
    "missing normals": files.obj(corner=lambda index: f"{index + 1}/9/9"),
    "missing materials": b"mtllib /etc/hostname\nusemtl stone\no caf\xe9 # C:\\\n" + files.obj(),
    "decimal commas": files.obj([[f"{value},0" for value in vertex] for vertex in VERTICES]),
    "vertex colours": files.obj([(*vertex, 0.5, 0.5, 0.5) for vertex in VERTICES]),
    "continued lines": files.obj().replace(b"f 1 2", b"f 1 \\\n 2"),
    "no-break spaces": files.obj().replace(b" ", "\xa0".encode()),
    "stl titled solid": files.binary_stl(title=b"solid level"),
    "stl with padding": files.binary_stl() + bytes(7),
    "stl in capitals": files.text_stl().upper(),
    "big-endian ply": files.binary_ply(order=">"),
    "binary ply with crlf": files.binary_ply(line_end=b"\r\n"),
    "binary ply that opens with a line feed": files.binary_ply([OPENS_WITH_LINE_FEED, *VERTICES[1:]]),
    "fbx from assimp": files.assimp_fbx(list_end=bytes(25)),
    "fbx from assimp 5.2": files.assimp_fbx(list_end=b""),
    "missing textures": files.gltf(images=[{"uri": "stone.png"}], textures=[{"source": 0}]),
    "collada with padded numbers": files.collada(places=["\n  0 0 0 "]),
}


@pytest.mark.parametrize("case", SAME_LEVEL)
def test_the_habits_of_exporters_give_the_same_level(level, case):
    assert upload(level, SAME_LEVEL[case]) == expected(VERTICES)


@pytest.mark.parametrize("step", [1, -1])
def test_a_concave_polygon_keeps_its_notch(level, step):
    corners = [(0, 0, 0), (9, 0, 0), (9, 0, 9), (6, 0, 9), (6, 0, 3), (3, 0, 3), (3, 0, 9), (0, 0, 9)]
    assert upload(level, files.obj(corners, [range(8)[::step]])) == expected(corners, area=63)


def test_nested_transforms_and_instances_are_applied(level):
    quarter_turn = [0, math.sqrt(0.5), 0, math.sqrt(0.5)]
    nodes = [
        {"mesh": 0},
        {"translation": [40, 0, 0], "children": [2]},
        {"mesh": 0, "rotation": quarter_turn, "scale": [-1, 1, 1]},
    ]
    placed = [(40 + z, y, x) for x, y, z in VERTICES]
    assert upload(level, files.glb(nodes=nodes, roots=[0, 1])) == expected(VERTICES, placed)
    both = expected(VERTICES, shifted(VERTICES, (30, 1, 0)))
    assert upload(level, files.collada(places=["0 0 0", "30 1 0"])) == both
    assert upload(level, files.binary_fbx(places=[(0, 0, 0), (30, 1, 0)])) == both


IN_CENTIMETRES_Z_UP = files.z_up(files.scaled(VERTICES, 100))


@pytest.mark.parametrize("name, write", ALL_FORMATS, ids=name_of)
def test_scale_and_up_describe_the_file(level, name, write):
    assert upload(level, write(IN_CENTIMETRES_Z_UP), "?scale=0.01&up=z") == expected(VERTICES)


@pytest.mark.parametrize("query", ["", "?scale=0.01&up=z"])
def test_declared_units_and_axes_apply_once(level, query):
    for data in (
        files.collada(IN_CENTIMETRES_Z_UP, "Z_UP", 0.01),
        files.collada(IN_CENTIMETRES_Z_UP, "Z_UP", "0,010000"),
        files.binary_fbx(IN_CENTIMETRES_Z_UP, up_axis=2, centimetres=1),
    ):
        assert upload(level, data, query) == expected(VERTICES)


def test_an_upload_creates_the_world_in_the_files_axes(api):
    path = "/v1/worlds/made-by-upload"
    reply = api.request("PUT", path + "/mesh?up=z&agent_radius=0.5", files.obj(files.z_up(VERTICES)))
    assert (reply.status, reply.json["up"], reply.json["bake"]["agent_radius"]) == (201, "z", 0.5)
    assert (reply.json["navmesh"]["min"], reply.json["navmesh"]["max"]) == ([-10, -8, 0], [10, 8, 3])
    again = api.request("PUT", path + "/mesh", files.glb())
    assert (again.status, again.json["bake"]) == (200, reply.json["bake"])
    assert sorted(map(tuple, api.get(path + "/mesh/triangles")["vertices"])) == sorted(files.z_up(VERTICES))
    assert api.put(path + "/mesh?world_up=y", files.glb())["navmesh"]["max"] == [10, 3, 8]


def test_survey_coordinates_keep_their_detail(api):
    vertices = shifted(VERTICES, (500000.13, 310.07, -5400000.21))
    path = "/v1/worlds/surveyed"
    api.put(path + "/mesh", files.obj(vertices))
    found = sorted(api.get(path + "/mesh/triangles")["vertices"])
    assert files.flat(found) == pytest.approx(files.flat(sorted(vertices)), abs=0.001)


def test_json_changes_keep_the_mesh_and_delete_removes_it(level):
    stored = level.put("/mesh", files.obj())
    assert level.put("", stored) == stored
    assert level.put("", {"bake": {"cell_size": 0.4}})["mesh"] == stored["mesh"]
    level.refused("DELETE", "/mesh", status=409)
    level.patch("", floor(-2, -2, 2, 2))
    level.delete("/mesh")
    assert (level.get("")["mesh"], level.get("")["navmesh"]["max"]) == (None, [2, 0, 2])
    for method, path in (("GET", "/mesh"), ("GET", "/mesh/triangles"), ("DELETE", "/mesh")):
        level.refused(method, path, status=404)


UNREADABLE = {
    "empty": (b"", "--data-binary"),
    "prose": (b"A level, in words.\n", "not OBJ, glTF"),
    "gzip": (gzip.compress(files.obj()), "Unpack"),
    "blender": (b"BLENDER-v300" + bytes(50), "Export it as GLB"),
    "lfs": (b"version https://git-lfs.example/spec/v1\noid sha256:0\n", "git lfs pull"),
    "form": (b'--x\r\nContent-Disposition: form-data; name="f"\r\n\r\n' + files.obj(), "not -F"),
    "curl -d": (files.obj().replace(b"\n", b""), "--data-binary"),
    "a world's json": (b'{"floors": []}', "not glTF"),
    "external buffer": (files.gltf(uri="level.bin"), '"level.bin"'),
    "meshopt": (files.glb(extensionsRequired=["EXT_meshopt_compression"]), "without meshopt"),
    "quantization": (files.glb(extensionsRequired=["KHR_mesh_quantization"]), "without quantization"),
    "gpu instances": (files.glb(extensionsUsed=["EXT_mesh_gpu_instancing"]), "ordinary nodes"),
    "a loop of nodes": (files.glb(nodes=[{"mesh": 0, "children": [0]}]), "damaged"),
    "no faces": (files.obj(faces=[]), "no faces"),
    "a missing vertex": (files.obj(faces=[(0, 1, 50)]), "Line 13 of the OBJ file names vertex 51"),
    "a missing vertex in ply": (files.text_ply().replace(b"4 0 1 2 3", b"4 0 1 2 99"), "not there"),
    "not a number": (files.obj([("nan", 0, 0), *VERTICES]), "Line 1 "),
    "infinite": (files.binary_stl([(math.inf, 0, 0), *VERTICES[1:]]), "finite"),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_an_unreadable_file_gets_its_cause_and_changes_nothing(level, case):
    data, words = UNREADABLE[case]
    before = level.get("")
    assert words in level.refused("PUT", "/mesh", data, status=422)["detail"]
    assert level.get("") == before


@pytest.mark.parametrize("write", [*BINARY_FORMATS.values(), *list(TEXT_FORMATS.values())[1:]], ids=name_of)
def test_a_cut_off_file_is_never_taken_for_whole(level, write):
    data = write()
    for size in (len(data) // 3, len(data) * 2 // 3, len(data) - 20):
        assert "cut off" in level.refused("PUT", "/mesh", data[:size], status=422)["detail"]


@pytest.mark.parametrize(
    "query, data, status, words",
    [
        ("?scale=0.01", files.obj(), 422, "scale"),
        ("?scale=10000", files.obj(), 413, "scale=0.01"),
        ("?up=z", files.obj(VERTICES[:4], QUADS[:1]), 422, "up axis"),
        ("?scale=0", files.obj(), 422, "scale"),
        ("?up=x", files.obj(), 422, "up"),
        ("?scael=2", files.obj(), 422, '"scale"'),
    ],
    ids=range(6),
)
def test_a_failed_upload_creates_no_world(api, query, data, status, words):
    assert words in api.refused("PUT", "/v1/worlds/never/mesh" + query, data, status=status)["detail"]
    api.refused("GET", "/v1/worlds/never", status=404)
