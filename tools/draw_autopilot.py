#!/usr/bin/env python3
"""Draws docs/images/autopilot.svg: five visitors on autopilot in a gallery."""

from pathlib import Path
from typing import Any

from daemon import Daemon

WORLD = "/v1/worlds/gallery"
SESSION = WORLD + "/sessions/day"
COLOURS = ["#0b6fd6", "#d9730d", "#2a9147", "#9b4dca", "#d1345b"]
# x, z, width, depth
EXHIBITS = [(-8, -4, 1, 1), (-3, -5, 2, 0.6), (3, -4, 1, 1), (-7, 4, 0.6, 2), (2, 4, 1, 1), (8.5, 4.5, 1, 1)]
WALLS = [(0, -3, 0.3, 6), (7, 4.5, 0.2, 3), (8.5, 3, 3.2, 0.2)]


def boxes(prefix: str, shapes: list[Any], salience: float) -> list[dict[str, Any]]:
    return [
        {"id": f"{prefix}{i}", "shape": "box", "center": [x, 1, z], "size": [w, 2, d], "salience": salience}
        for i, (x, z, w, d) in enumerate(shapes)
    ]


def record() -> list[dict[str, Any]]:
    floor = {"outline": [[-10, -6], [10, -6], [10, 6], [-10, 6]]}
    visitors = [{"id": str(i), "position": [i - 2, 0, 1], "yaw": i, "autopilot": True} for i in range(5)]
    with Daemon() as daemon:
        daemon.put(WORLD, {"floors": [floor], "obstacles": boxes("e", EXHIBITS, 1) + boxes("w", WALLS, 0)})
        daemon.put(SESSION, {"agents": visitors})
        return [daemon.post(SESSION + "/step", {"steps": 4}) for _ in range(200)]


def main() -> None:
    frames = record()
    parts = ['<rect x="-10" y="-6" width="20" height="12" fill="#f7f7f4"/>']
    for shapes, fill in ((EXHIBITS, "#e0b13c"), (WALLS, "#6d737c")):
        for x, z, w, d in shapes:
            parts.append(
                f'<rect x="{x - w / 2:g}" y="{z - d / 2:g}" width="{w}" height="{d}" fill="{fill}"/>'
            )
    for index, colour in enumerate(COLOURS):
        path = [frame["agents"][index]["position"] for frame in frames]
        points = " ".join(f"{x:.2f},{z:.2f}" for x, _, z in path)
        parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="0.05"/>')
        for frame, (x, _, z) in zip(frames, path):
            if any(e["type"] == "autopilot.reached" and e["agent"] == str(index) for e in frame["events"]):
                parts.append(f'<circle cx="{x:.2f}" cy="{z:.2f}" r="0.25" fill="{colour}" opacity="0.7"/>')
    start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-10 -6 20 12" width="800">'
    target = Path(__file__).resolve().parent.parent / "docs/images/autopilot.svg"
    target.write_text("\n".join([start, *parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
