"""Draws groups on their way and the formations at rest, from the daemon's frames."""

import argparse
import math
from pathlib import Path
from typing import Any

from daemon import Daemon
from svg import FLOOR, PALETTE, Drawing

WORLD = "/v1/worlds/groups"
EAST = math.pi / 2
SHAPES = ("line", "column", "wedge", "box", "circle", "lattice")
LANE = 8.5
HALF_LENGTH = 22
STEPS, STEPS_A_PICTURE = 420, 60
# Each walks a lane of its own, past walls given as x, length and the width of their gap.
WALKS: tuple[tuple[str, int, dict[str, Any], list[tuple[float, float, float]]], ...] = (
    ("Three friends: abreast, a V, a lane", 3, {"kind": "social"}, [(-4.5, 7, 1.6), (3, 8, 0.85)]),
    ("A line of five narrows and forms again", 5, {"formation": {"shape": "line"}}, [(-1, 9, 1.5)]),
    ("A box of sixteen pours through a door", 16, {"formation": {"shape": "box"}}, [(-1.5, 0.4, 1.4)]),
    ("A flock of fourteen", 14, {"kind": "flock"}, [(-1, 3, 2.4)]),
)


def level(half_width: float, walls: list[tuple[float, float, float]]) -> dict[str, Any]:
    corners = [[x * HALF_LENGTH, z * half_width] for x, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    obstacles = [
        {
            "id": f"wall{index}{side}",
            "shape": "box",
            "center": [x, 1.5, side * (half_width + gap / 2) / 2],
            "size": [length, 3, half_width - gap / 2],
        }
        for index, (x, length, gap) in enumerate(walls)
        for side in (-1, 1)
    ]
    return {"floors": [{"outline": corners}], "obstacles": obstacles}


def walk(
    daemon: Daemon, name: str, start: float, count: int, group: dict[str, Any]
) -> list[list[dict[str, Any]]]:
    """The agents' rows at each step."""
    session = f"{WORLD}/sessions/{name}"
    rows = count if count <= 5 else math.ceil(math.sqrt(count))
    agents = [
        {"id": f"a{i}", "position": [start - i // rows, 0, i % rows - (rows - 1) / 2], "yaw": EAST}
        for i in range(count)
    ]
    daemon.put(session, {"dt": 0.1, "seed": 1, "agents": agents})
    daemon.put(session + "/groups/g", group | {"members": [agent["id"] for agent in agents]})
    frames = [daemon.post(session + "/step")["agents"] for _ in range(STEPS)]
    daemon.delete(session)
    return frames


def lowered(point: list[float], by: float) -> list[float]:
    return [point[0], point[1], point[2] + by]


def draw_walks(daemon: Daemon) -> Drawing:
    drawing = Drawing(-HALF_LENGTH, -LANE / 2 - 0.5, HALF_LENGTH, LANE * (len(WALKS) - 0.5) - 0.5, width=880)
    for index, (caption, count, group, walls) in enumerate(WALKS):
        world, down, color = level(LANE / 2 - 1, walls), index * LANE, PALETTE[index]
        daemon.put(WORLD, world)
        frames = walk(daemon, "walk", -17.5, count, group | {"goal": {"position": [19, 0, 0], "yaw": EAST}})
        drawing.polygon([[x, z + down] for x, z in world["floors"][0]["outline"]], FLOOR)
        drawing.level(
            {"obstacles": [box | {"center": lowered(box["center"], down)} for box in world["obstacles"]]}
        )
        drawing.label([0.3 - HALF_LENGTH, down - LANE / 2 + 0.4], caption, anchor="start")
        for agent in range(count):
            drawing.track([lowered(frame[agent]["position"], down) for frame in frames[::3]], color, 1, 0.35)
        far_off = [
            frame for frame in frames[::STEPS_A_PICTURE] if max(row["position"][0] for row in frame) < 16
        ]
        for frame in [*far_off, frames[-1]]:
            for row in frame:
                drawing.agent(lowered(row["position"], down), row["yaw"], color)
    return drawing


def draw_shapes(daemon: Daemon) -> Drawing:
    drawing = Drawing(-HALF_LENGTH, -4.5, HALF_LENGTH, 5.5, width=880)
    daemon.put(WORLD, level(6, []))
    for index, shape in enumerate(SHAPES):
        x = 7.2 * (index - (len(SHAPES) - 1) / 2)
        formation: dict[str, Any] = {"shape": shape}
        if shape == "lattice":
            formation["sites"] = [[1, 0], [0.5, 0.866], [-0.5, 0.866]]
        group = {"formation": formation, "goal": {"position": [x, 0, 0], "yaw": math.pi}}
        for row in walk(daemon, shape, x + 1, 7, group)[-1]:
            drawing.agent(row["position"], row["yaw"])
        drawing.label([x, 4.5], shape)
    return drawing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    with Daemon() as daemon:
        draw_walks(daemon).save(folder / "groups.svg")
        draw_shapes(daemon).save(folder / "formations.svg")


if __name__ == "__main__":
    main()
