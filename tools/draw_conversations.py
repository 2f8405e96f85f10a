"""Draws the pictures of docs/conversations.md from the daemon's frames, and prints its table."""

from __future__ import annotations

import math
import random
import statistics
from collections.abc import Sequence
from typing import Any

from daemon import ROOT, Daemon
from svg import INK, PALETTE, SOLID, Drawing, ahead, save_row

Json = dict[str, Any]

DT = 0.1
PANEL_PIXELS = 280
SETTLING_SECONDS = 20
STARTS = 50
MEMBER, SPEAKER, STRANGER = PALETTE[0], PALETTE[1], PALETTE[2]
# By size: metres to the centre and to the nearest member, and degrees of the body from the centre.
PEOPLE = {2: (0.42, 0.84, 33), 3: (0.52, 0.77, 21), 4: (0.57, 0.67, 16), 5: (0.66, 0.65, 16)}


def room(half_width: float, half_depth: float, *boxes: tuple[float, float, float, float]) -> Json:
    corners = [[x * half_width, z * half_depth] for x, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    obstacles = [
        {"id": f"box{index}", "shape": "box", "center": [x, 0.4, z], "size": [width, 0.8, depth]}
        for index, (x, z, width, depth) in enumerate(boxes)
    ]
    return {"floors": [{"outline": corners}], "obstacles": obstacles}


class Scene:
    """A session whose agents, named by their numbers, leave tracks."""

    def __init__(
        self, daemon: Daemon, level: Json, places: Sequence[Sequence[float]], **settings: Any
    ) -> None:
        self.daemon, self.level = daemon, level
        self.path = "/v1/worlds/room/sessions/s"
        self.tracks: dict[str, list[list[float]]] = {}
        agents = [{"id": str(number), "position": [x, 0, z]} for number, (x, z) in enumerate(places)]
        daemon.put("/v1/worlds/room", level)
        daemon.put(self.path, {"dt": DT, "agents": agents, **settings})

    def talk(self, size: int, **options: float) -> None:
        body = {"members": [str(number) for number in range(size)], "options": options}
        self.daemon.put(self.path + "/conversations/c", body)

    def send(self, number: int, x: float, z: float, **goal: float) -> None:
        self.daemon.patch(f"{self.path}/agents/{number}", {"goal": {"position": [x, 0, z], **goal}})

    def skip(self, seconds: float) -> list[Json]:
        self.tracks = {}
        rows: list[Json] = self.daemon.post(self.path + "/step", {"steps": round(seconds / DT)})["agents"]
        return rows

    def record(self, seconds: float) -> None:
        self.tracks = {}
        for _ in range(round(seconds / DT)):
            for row in self.daemon.post(self.path + "/step")["agents"]:
                self.tracks.setdefault(row["id"], []).append(row["position"])

    def draw(self, title: str, half: float = 3.2) -> Drawing:
        drawing = Drawing(-half, -1.16 * half, half, half, PANEL_PIXELS)
        drawing.level(self.level)
        drawing.label((0, -1.08 * half), title)
        colors: dict[str, str] = {}
        for talk in self.daemon.get(self.path + "/conversations")["items"]:
            drawing.disc(talk["center"], talk["radius"], MEMBER, opacity=0.12)
            colors |= {name: SPEAKER if name == talk["speaker"] else MEMBER for name in talk["members"]}
        for track in self.tracks.values():
            drawing.track(track, SOLID)
        for row in self.daemon.get(self.path + "/positions")["agents"]:
            drawing.agent(row["position"], row["yaw"], colors.get(row["id"], STRANGER))
            if "gaze" in row:
                drawing.disc(ahead(row["position"], row["gaze"], 0.17), 0.06, "white", INK)
        return drawing


def life_of_a_ring(daemon: Daemon) -> list[Drawing]:
    level = room(3.2, 3.2, (-1.6, -1.4, 1.6, 0.7), (0.6, 2.2, 0.7, 0.7))
    scene = Scene(daemon, level, [(-2.6, -2.6), (1.5, -2.7), (-2.5, 1.8), (-0.8, 2.7), (2.8, 2.7)])
    scene.talk(4)
    scene.record(10)
    forming = scene.draw("Four gather")
    x, _, z = daemon.get(scene.path + "/conversations/c")["center"]
    scene.send(4, x + 1.3, z, yaw=-math.pi / 2)
    scene.record(12)
    opening = scene.draw("A fifth walks up and joins")
    scene.send(1, 2.6, -2.6)
    scene.send(2, -2.6, 2.6)
    scene.record(12)
    return [forming, opening, scene.draw("Two leave and the ring closes")]


def among_others(daemon: Daemon) -> list[Drawing]:
    scene = Scene(daemon, room(3.2, 3.2), [(-0.8, 0.5), (0.8, 0.5), (0, -0.9), (-2.9, 2.7)])
    scene.talk(3)
    scene.skip(SETTLING_SECONDS)
    scene.send(3, 2.8, -2.7)
    scene.record(5)
    passing = scene.draw("A passer-by goes round")

    scene = Scene(daemon, room(3.2, 0.9), [(0.7 * number - 2.4, 0.3 * (-1) ** number) for number in range(8)])
    scene.talk(8)
    scene.skip(SETTLING_SECONDS)
    corridor = scene.draw("Eight in a corridor")

    guests = [(2.2 * column - 5.5, 2.2 * row - 5.5) for column in range(6) for row in range(6)]
    scene = Scene(daemon, room(6.5, 6.5, (0, 0, 3, 1)), guests, party={})
    scene.skip(30)
    return [passing, corridor, scene.draw("A party, from one request", 6.5)]


def ring_figures(rows: Sequence[Json]) -> tuple[float, float, float]:
    places = [row["position"] for row in rows]
    center = [statistics.fmean(axis) for axis in zip(*places)]
    turns = [
        math.remainder(row["yaw"] - math.atan2(center[0] - place[0], center[2] - place[2]), math.tau)
        for row, place in zip(rows, places)
    ]
    return (
        statistics.fmean(math.dist(place, center) for place in places),
        statistics.fmean(min(math.dist(a, b) for b in places if b is not a) for a in places),
        statistics.fmean(abs(math.degrees(turn)) for turn in turns),
    )


def mean_figures(daemon: Daemon, size: int, **options: float) -> list[float]:
    figures = []
    for seed in range(STARTS):
        rng = random.Random(seed)
        places = [(rng.uniform(-4, 4), rng.uniform(-4, 4)) for _ in range(size)]
        scene = Scene(daemon, room(6, 6), places, seed=seed)
        scene.talk(size, **options)
        figures.append(ring_figures(scene.skip(SETTLING_SECONDS)))
    return [statistics.fmean(column) for column in zip(*figures)]


def print_table(daemon: Daemon) -> None:
    for size, people in PEOPLE.items():
        ours, wide = mean_figures(daemon, size), mean_figures(daemon, size, personal_distance=1.2)
        print(
            f"| {size} | {people[0]:.2f} / {ours[0]:.2f} | {people[1]:.2f} / {ours[1]:.2f} "
            f"| {people[2]} / {ours[2]:.0f} | {wide[0]:.2f}, {wide[1]:.2f} |"
        )


def main() -> None:
    with Daemon() as daemon:
        save_row(life_of_a_ring(daemon), ROOT / "docs/images/conversation-life.svg")
        save_row(among_others(daemon), ROOT / "docs/images/conversation-places.svg")
        print_table(daemon)


if __name__ == "__main__":
    main()
