"""Draws a flock that leads its user among towers, from the daemon's frames."""

import argparse
from pathlib import Path
from typing import Any

from daemon import Daemon
from svg import INK, PALETTE, PAPER, Drawing, save_row

WORLD = "/v1/worlds/towers"
SESSION = WORLD + "/sessions/walk"
PLACE = [118, 0, 22]
TOWERS = [(32, 52, 24, 44), (78, 20, 22, 40), (84, 64, 30, 20), (126, 36, 5, 5)]
LEVEL = {
    "floors": [{"outline": [[0, 0], [140, 0], [140, 90], [0, 90]]}],
    "obstacles": [
        {"id": f"tower-{i}", "shape": "box", "center": [x, 20, z], "size": [width, 40, depth]}
        for i, (x, z, width, depth) in enumerate(TOWERS)
    ],
}
USER_COLOR, BIRD_COLOR = PALETTE[1], PALETTE[0]
STEPS_A_SECOND = 10
MOMENTS = (12, 45, 76)
TRAIL_SECONDS = 5


def panel(frames: list[Any], suggestion: Any) -> Drawing:
    drawing = Drawing(0, -10, 140, 90, 360)
    drawing.label((70, -5), f"{frames[-1]['time']:.0f} s: {suggestion['mode']}")
    drawing.level(LEVEL)
    drawing.disc(PLACE, 1.6, PAPER, INK)
    recent = [frame["flocks"][0]["members"] for frame in frames[-TRAIL_SECONDS * STEPS_A_SECOND - 1 :: 2]]
    for bird in zip(*recent):
        drawing.track([member["position"] for member in bird], BIRD_COLOR, width=0.6, opacity=0.25)
        drawing.disc(bird[-1]["position"], 0.5, BIRD_COLOR)
    user = frames[-1]["agents"][0]
    drawing.track([frame["agents"][0]["position"] for frame in frames[::STEPS_A_SECOND]], USER_COLOR)
    drawing.track([user["position"], suggestion["target"]], INK, width=0.8, dashed=True)
    drawing.agent(user["position"], user["yaw"], USER_COLOR, 1.6)
    return drawing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    frames, panels = [], []
    with Daemon() as daemon:
        daemon.put(WORLD, LEVEL)
        daemon.put(WORLD + "/location-lists/sights", {"locations": [{"id": "well", "position": PLACE}]})
        daemon.put(
            SESSION, {"dt": 1 / STEPS_A_SECOND, "seed": 1, "agents": [{"id": "user", "position": [8, 0, 72]}]}
        )
        flock = daemon.put(SESSION + "/flocks/birds", {"user": "user", "location_list": "sights"})
        for second in range(1, MOMENTS[-1] + 1):
            x, _, z = flock["target"]
            daemon.patch(SESSION + "/agents/user", {"goal": {"position": [x, 0, z]}})
            frames += [daemon.post(SESSION + "/step") for _ in range(STEPS_A_SECOND)]
            flock = daemon.get(SESSION + "/flocks/birds")
            if second in MOMENTS:
                panels.append(panel(frames, flock))
    save_row(panels, path)


if __name__ == "__main__":
    main()
