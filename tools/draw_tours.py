"""Draws docs/images/tours.svg and tour-walk.svg from the built daemon's replies."""

import random
from typing import Any

from daemon import ROOT, Daemon
from svg import INK, PALETTE, Drawing, save_row

Json = dict[str, Any]

WORLD = "/v1/worlds/drawing"
SESSION = WORLD + "/sessions/visit"
GUIDE_COLOR = PALETTE[1]
LOW_FURNITURE = "#d9c7a3"
EYE_HEIGHT = 1.6
PARTIES = [("f0", "f1"), ("f2", "f3"), ("f4", "f5"), ("f6", "f7"), ("f7", "f8"), ("f8", "f9")]


def box(name: str, x: float, z: float, width: float, depth: float, height: float = 3) -> Json:
    return {"id": name, "shape": "box", "center": [x, height / 2, z], "size": [width, height, depth]}


def room(x0: float, z0: float, x1: float, z1: float, *obstacles: Json) -> Json:
    return {"floors": [{"outline": [[x0, z0], [x1, z0], [x1, z1], [x0, z1]]}], "obstacles": list(obstacles)}


def engagements(count: int) -> dict[str, float]:
    chance = random.Random(4)
    return {f"f{i}": chance.random() for i in range(count)}


def shade(engagement: float) -> str:
    """From pale to deep blue."""
    pale, deep = (190, 220, 240), (0, 70, 140)
    return "#" + "".join(f"{round(a + (b - a) * engagement):02x}" for a, b in zip(pale, deep))


def draw_level(drawing: Drawing, world: Json) -> None:
    drawing.level(world)
    for obstacle in world["obstacles"]:
        (x, _, z), (width, height, depth) = obstacle["center"], obstacle["size"]
        if height < EYE_HEIGHT:
            corners = (-1, -1), (1, -1), (1, 1), (-1, 1)
            drawing.polygon([(x + a * width / 2, z + b * depth / 2) for a, b in corners], LOW_FURNITURE)


def draw_audience(daemon: Daemon, title: str, world: Json, count: int) -> Drawing:
    levels = engagements(count)
    daemon.put(WORLD, world)
    body = {
        "guide": {"position": [0, 0, 0]},
        "followers": [{"id": name, "engagement": level} for name, level in levels.items()],
        "relations": [{"a": a, "b": b} for a, b in PARTIES],
        "seed": 1,
    }
    spots = {spot["id"]: spot for spot in daemon.post(WORLD + "/placements", body)["placements"]}
    drawing = Drawing(-5, -4, 5, 6.5, width=300)
    draw_level(drawing, world)
    for a, b in PARTIES:
        drawing.track([spots[a]["position"], spots[b]["position"]], PALETTE[4], width=4)
    for name, spot in spots.items():
        drawing.agent(spot["position"], spot["yaw"], shade(levels[name]))
    drawing.agent([0, 0], 0, GUIDE_COLOR)
    drawing.label([0, -3.5], title, INK)
    return drawing


def draw_walk(daemon: Daemon) -> Drawing:
    walls = box("north", 0, 3.35, 0.3, 5.3), box("south", 0, -3.35, 0.3, 5.3)
    world = room(-12, -6, 12, 6, *walls, box("table", 5.5, 1, 0.8, 1.8, 0.8))
    levels = engagements(20)
    agents: list[Json] = [{"id": "guide", "position": [-4, 0, 0]}]
    for i, (name, level) in enumerate(levels.items()):
        agents.append({"id": name, "position": [-6 - i // 5, 0, i % 5 - 2], "engagement": level})
    stops = [{"position": [-10.5, 0, -4], "yaw": 0.8}, {"position": [10.5, 0, 3], "yaw": -2}]
    daemon.put(WORLD, world)
    daemon.put(SESSION, {"agents": agents})
    daemon.put(SESSION + "/tours/tour", {"guide": "guide", "followers": list(levels), "stops": stops})
    frames = [daemon.post(SESSION + "/step", {"steps": 600})["agents"]]
    daemon.post(SESSION + "/tours/tour/advance")
    while daemon.get(SESSION + "/tours/tour")["state"] == "walking":
        frames.append(daemon.post(SESSION + "/step", {"steps": 6})["agents"])
    drawing = Drawing(-12, -6, 12, 6, width=932)
    draw_level(drawing, world)
    colors = [GUIDE_COLOR, *map(shade, levels.values())]
    for track, color in zip(zip(*frames), colors):
        drawing.track([agent["position"] for agent in track], color, opacity=0.6)
        drawing.disc(track[0]["position"], 0.25, "none", stroke=color)
    for agent, color in zip(frames[-1], colors):
        drawing.agent(agent["position"], agent["yaw"], color)
    return drawing


def main() -> None:
    furniture = box("table", -1.2, 2.3, 1.8, 0.7, 0.8), box("screen", 1.4, 3, 1.4, 0.2)
    images = ROOT / "docs/images"
    with Daemon() as daemon:
        audiences = [
            draw_audience(daemon, "Open floor", room(-5, -3, 5, 6.5), 24),
            draw_audience(daemon, "A table and a screen", room(-5, -3, 5, 6.5, *furniture), 24),
            draw_audience(daemon, "Short of room", room(-5, -3, 2.5, 2.5), 24),
        ]
        save_row(audiences, images / "tours.svg")
        draw_walk(daemon).save(images / "tour-walk.svg")


if __name__ == "__main__":
    main()
