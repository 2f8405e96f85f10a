"""Writes each fuzzer's first inputs, and the words that it may put into them, to the folder given."""

import json
import struct
import sys
from pathlib import Path

import mesh_files
from sample_requests import ARCHIVE, HEADS, WORLD, WRITES

TEXTS = [
    "# staff\nsixteen-letters-a write\r\nsixteen-letters-b read yard,hall; sixteen-letters-c",
    "[::1]:8080",
    "0 7 1.5 -2\n10 7 2 3\n",
    'id;time (ms);x [cm];z [cm]\r\n"a";0;1,5;2\r\n"a";400;2;3\r\n',
    "# framerate: 16\n# id frame x/m y/m\n1\t0\t1\t2\n1\t1\t2\t2\n",
    ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n",
]
ODD_WORDS = ["1e38", "-1e308", "1e-40", "2147483648", "0.001", "null", "true", "[]", "{}", "%00", "nan"]


def in_encodings(texts):
    others = [texts[0].encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be")]
    return [text.encode() for text in texts] + others


def json_seeds():
    named = [body | {"id": "x"} for method, _, body in WRITES if method == "PUT"]
    bodies = [{"name": "\U0001f600\n"}] + [body for _, _, body in WRITES] + named
    return in_encodings([json.dumps(body) for body in bodies])


def request_seeds():
    writes = [f"{method} {path}\n\n{json.dumps(body)}" for method, path, body in WRITES]
    archive = f"PUT {WORLD}/archive\n\n" + "\n".join(json.dumps(line) for line in ARCHIVE)
    return [text.encode() for text in [*writes, archive, *HEADS]]


def geometry_seeds():
    formats = "obj text_stl binary_stl text_ply binary_ply gltf glb collada text_fbx binary_fbx".split()
    files = [getattr(mesh_files, name)() for name in formats]
    files += [mesh_files.assimp_fbx(bytes(13)), mesh_files.binary_ply(order=">", line_end=b"\r\n")]
    tile = struct.pack("=Q4i", 0, 1, 1, 1, 1) + bytes(3 * 24 + 4)
    return [file.encode() if isinstance(file, str) else file for file in files] + [tile]


def words():
    """The names of all fields and the values of all enums, as a libFuzzer dictionary."""
    found = set()

    def note(schema):
        found.update(f'"{name}":' for name in schema.get("properties", {}))
        found.update(f'"{value}"' for value in schema.get("enum", []))
        if schema.get("in") == "query":
            found.add(f"&{schema['name']}=")
        return schema

    json.loads(Path("schemas/openapi.json").read_text(), object_hook=note)
    return "".join('"' + word.replace('"', r"\"") + '"\n' for word in sorted(found) + ODD_WORDS)


def main(folder):
    seeds = {
        "json": json_seeds(),
        "request": request_seeds(),
        "geometry": geometry_seeds(),
        "text": in_encodings(TEXTS),
    }
    for fuzzer, inputs in seeds.items():
        (folder / fuzzer).mkdir(parents=True)
        for index, content in enumerate(inputs):
            (folder / fuzzer / str(index)).write_bytes(content)
    (folder / "words").write_text(words())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
