#!/usr/bin/env python3
"""Turns an OpenTraj map.xml into a world for `amble evaluate --world`.

Usage: opentraj_world.py map.xml > world.json
"""

import json
import math
import sys
from typing import Any
from xml.etree import ElementTree

HEIGHT = 2.0
WALL_THICKNESS = 0.1
FLOOR_HALF_WIDTH = 30.0


def wall(line: ElementTree.Element) -> dict[str, Any]:
    x1, y1, x2, y2 = (float(line.attrib[key]) for key in ("x1", "y1", "x2", "y2"))
    return {
        "shape": "box",
        "center": [(x1 + x2) / 2, (y1 + y2) / 2, HEIGHT / 2],
        "size": [math.hypot(x2 - x1, y2 - y1), WALL_THICKNESS, HEIGHT],
        "yaw": math.atan2(y2 - y1, x2 - x1),
    }


def post(circle: ElementTree.Element) -> dict[str, Any]:
    x, y, radius = (float(circle.attrib[key]) for key in ("x", "y", "radius"))
    return {"shape": "cylinder", "center": [x, y, HEIGHT / 2], "radius": radius, "height": HEIGHT}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    scene = ElementTree.parse(sys.argv[1])
    shapes = [*map(wall, scene.iterfind(".//{*}Line")), *map(post, scene.iterfind(".//{*}Circle"))]
    corners = [[x * FLOOR_HALF_WIDTH, y * FLOOR_HALF_WIDTH] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    obstacles = [{"id": f"o{index}"} | shape for index, shape in enumerate(shapes)]
    print(json.dumps({"up": "z", "floors": [{"outline": corners}], "obstacles": obstacles}))


if __name__ == "__main__":
    main()
