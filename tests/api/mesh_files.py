"""Writes one small level in every format, as tools save them."""

import base64
import json
import struct

# A 20 x 16 m floor with a 2 x 2 x 3 m pillar off its middle, so that no turn or mirroring goes unnoticed.
VERTICES = [(-10, 0, -8), (-10, 0, 8), (10, 0, 8), (10, 0, -8)] + [
    (x, y, z) for y in (0, 3) for x, z in ((2, 1), (2, 3), (4, 3), (4, 1))
]
QUADS = [
    (0, 1, 2, 3),
    (7, 6, 5, 4),
    (8, 9, 10, 11),
    (4, 5, 9, 8),
    (5, 6, 10, 9),
    (6, 7, 11, 10),
    (7, 4, 8, 11),
]
TRIANGLES = [t for a, b, c, d in QUADS for t in ((a, b, c), (a, c, d))]
FBX_MAGIC = b"Kaydara FBX Binary  \0\x1a\0"


def z_up(vertices):
    return [(x, -z, y) for x, y, z in vertices]


def scaled(vertices, factor):
    return [tuple(value * factor for value in vertex) for vertex in vertices]


def flat(rows):
    return [value for row in rows for value in row]


def words(values, separator=" "):
    return separator.join(map(str, values))


def obj(vertices=VERTICES, faces=QUADS, corner=lambda index: index + 1):
    lines = [f"v {words(v)}" for v in vertices] + [f"f {words(map(corner, face))}" for face in faces]
    return ("\n".join(lines) + "\n").encode()


def text_stl(vertices=VERTICES):
    corners = ["".join(f"      vertex {words(vertices[i])}\n" for i in t) for t in TRIANGLES]
    facets = "".join(f"  facet normal 0 0 0\n    outer loop\n{c}    endloop\n  endfacet\n" for c in corners)
    return f"solid level\n{facets}endsolid level\n".encode()


def binary_stl(vertices=VERTICES, title=b"level"):
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *flat(vertices[i] for i in t), 0) for t in TRIANGLES)
    return title.ljust(80, b"\0") + struct.pack("<I", len(TRIANGLES)) + facets


def ply_header(encoding, vertices):
    return (
        f"ply\nformat {encoding} 1.0\ncomment a level\nelement vertex {len(vertices)}\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {len(QUADS)}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def text_ply(vertices=VERTICES):
    lines = [words(v) for v in vertices] + [f"4 {words(quad)}" for quad in QUADS]
    return ply_header("ascii", vertices) + ("\n".join(lines) + "\n").encode()


def binary_ply(vertices=VERTICES, order="<", line_end=b"\n"):
    header = ply_header(f"binary_{'little' if order == '<' else 'big'}_endian", vertices)
    body = [struct.pack(order + "3f", *v) for v in vertices] + [
        struct.pack(order + "B4i", 4, *q) for q in QUADS
    ]
    return header.replace(b"\n", line_end) + b"".join(body)


def gltf_parts(vertices, nodes, roots):
    points = struct.pack(f"<{3 * len(vertices)}f", *flat(vertices))
    corners = struct.pack(f"<{3 * len(TRIANGLES)}H", *flat(TRIANGLES))
    document = {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": list(roots)}],
        "nodes": list(nodes),
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(vertices), "type": "VEC3"},
            {"bufferView": 1, "componentType": 5123, "count": 3 * len(TRIANGLES), "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": len(points)},
            {"buffer": 0, "byteOffset": len(points), "byteLength": len(corners)},
        ],
        "buffers": [{"byteLength": len(points + corners)}],
    }
    return document, points + corners


def gltf(vertices=VERTICES, nodes=({"mesh": 0},), roots=(0,), uri=None, **more):
    document, data = gltf_parts(vertices, nodes, roots)
    document["buffers"][0]["uri"] = (
        uri or "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    )
    return json.dumps(document | more, indent=1).encode()


def glb(vertices=VERTICES, nodes=({"mesh": 0},), roots=(0,), **more):
    document, data = gltf_parts(vertices, nodes, roots)
    text = json.dumps(document | more).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def collada(vertices=VERTICES, up="Y_UP", meter=1, places=("0 0 0",)):
    nodes = "".join(
        f'<node id="n{i}"><translate>{place}</translate><instance_geometry url="#level"/></node>'
        for i, place in enumerate(places)
    )
    return f"""<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
  <asset><unit name="unit" meter="{meter}"/><up_axis>{up}</up_axis></asset>
  <library_geometries><geometry id="level"><mesh>
    <source id="points">
      <float_array id="numbers" count="{3 * len(vertices)}">{words(flat(vertices))}</float_array>
      <technique_common><accessor source="#numbers" count="{len(vertices)}" stride="3">
        <param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
      </accessor></technique_common>
    </source>
    <vertices id="corners"><input semantic="POSITION" source="#points"/></vertices>
    <polylist count="{len(QUADS)}" material="missing">
      <input semantic="VERTEX" source="#corners" offset="0"/>
      <vcount>{words([4] * len(QUADS))}</vcount><p>{words(flat(QUADS))}</p>
    </polylist>
  </mesh></geometry></library_geometries>
  <library_visual_scenes><visual_scene id="scene">{nodes}</visual_scene></library_visual_scenes>
  <scene><instance_visual_scene url="#scene"/></scene>
</COLLADA>
""".encode()


def fbx_tree(vertices, up_axis, centimetres, places):
    """Nodes are (name, values, children). A float is a double, a list an array and a big int an id."""
    geometry, models = 10**10, [10**10 + 1 + i for i in range(len(places))]
    corners = flat((a, b, c, ~d) for a, b, c, d in QUADS)
    settings = [
        ("UpAxis", "int", "Integer", "", up_axis),
        ("UnitScaleFactor", "double", "Number", "", float(centimetres)),
    ]
    shape = [("Vertices", [[float(v) for v in flat(vertices)]], []), ("PolygonVertexIndex", [corners], [])]
    objects = [("Geometry", [geometry, "Geometry::level", "Mesh"], shape)]
    for model, place in zip(models, places):
        move = ("P", ["Lcl Translation", "Lcl Translation", "", "A", *map(float, place)], [])
        objects.append(("Model", [model, f"Model::m{model}", "Mesh"], [("Properties70", [], [move])]))
    links = flat((("C", ["OO", model, 0], []), ("C", ["OO", geometry, model], [])) for model in models)
    return [
        ("FBXHeaderExtension", [], [("FBXVersion", [7400], [])]),
        ("GlobalSettings", [], [("Properties70", [], [("P", setting, []) for setting in settings])]),
        ("Objects", [], objects),
        ("Connections", [], links),
    ]


def fbx_text_node(name, values, children):
    if values and isinstance(values[0], list):
        return f"{name}: *{len(values[0])} {{\na: {words(values[0], ',')}\n}}\n"
    block = " {\n" + "".join(fbx_text_node(*child) for child in children) + "}" if children else ""
    return f"{name}: {words(map(json.dumps, values), ', ')}{block}\n"


def text_fbx(vertices=VERTICES, up_axis=1, centimetres=100, places=((0, 0, 0),)):
    tree = fbx_tree(vertices, up_axis, centimetres, places)
    return ("; FBX 7.4.0 project file\n" + "".join(fbx_text_node(*node) for node in tree)).encode()


def fbx_value(value, is_id):
    if isinstance(value, list):
        code = "d" if isinstance(value[0], float) else "i"
        data = struct.pack(f"<{len(value)}{code}", *value)
        return code.encode() + struct.pack("<III", len(value), 0, len(data)) + data
    if isinstance(value, str):
        return b"S" + struct.pack("<I", len(value)) + value.encode()
    if isinstance(value, float):
        return b"D" + struct.pack("<d", value)
    return b"L" + struct.pack("<q", value) if is_id else b"I" + struct.pack("<i", value)


def fbx_binary_nodes(nodes, offset, layout="<IIIB", list_end=bytes(13)):
    written = b""
    for name, values, children in nodes:
        data = b"".join(fbx_value(value, name in ("C", "Geometry", "Model")) for value in values)
        start = offset + len(written) + struct.calcsize(layout) + len(name) + len(data)
        inner = fbx_binary_nodes(children, start, layout, list_end) if children else b""
        written += struct.pack(layout, start + len(inner), len(values), len(data), len(name))
        written += name.encode() + data + inner
    return written + list_end


def binary_fbx(vertices=VERTICES, up_axis=1, centimetres=100, places=((0, 0, 0),)):
    header = FBX_MAGIC + struct.pack("<I", 7400)
    return header + fbx_binary_nodes(fbx_tree(vertices, up_axis, centimetres, places), len(header))


def assimp_fbx(list_end):
    """Assimp claims centimetres whatever the unit was, and 5.2 leaves out the ends of lists."""
    header = FBX_MAGIC + struct.pack("<I", 7500)
    tree = [("Creator", ["Open Asset Import Library (Assimp)"], []), *fbx_tree(VERTICES, 1, 1, [(0, 0, 0)])]
    return header + fbx_binary_nodes(tree, len(header), "<QQQB", list_end) + b"\xfa" * 32


TEXT_FORMATS = {
    "obj": obj,
    "gltf": gltf,
    "collada": collada,
    "fbx": text_fbx,
    "ply": text_ply,
    "stl": text_stl,
}
BINARY_FORMATS = {"glb": glb, "fbx": binary_fbx, "ply": binary_ply, "stl": binary_stl}
ALL_FORMATS = [*TEXT_FORMATS.items(), *BINARY_FORMATS.items()]
