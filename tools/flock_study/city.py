"""The study's city, and what can be seen in it. Sight is worked out here, not by the daemon under study."""

import math
import random
from dataclasses import dataclass
from typing import Any

Ground = tuple[float, float]
Point = tuple[float, float, float]

BLOCKS = 30
BLOCK_SIZE = 50.0
SIZE = BLOCKS * BLOCK_SIZE
PARK_SHARE = 0.2
PLACES_IN_PARKS, PLACES_AT_HOUSES = 3, 2
# Places and starts keep this many blocks from the city's edge.
MARGIN = 5
# The streets are wide, and coarse cells bake much faster.
CELL_SIZE = 0.5


@dataclass(frozen=True)
class Style:
    name: str
    heights: tuple[float, float]
    width: float


HOUSES = Style("houses", (3, 6), 20)
TOWERS = Style("towers", (30, 60), 38)


@dataclass(frozen=True)
class Box:
    x: float
    z: float
    width: float
    height: float

    def covers(self, point: Ground, margin: float) -> bool:
        return max(abs(point[0] - self.x), abs(point[1] - self.z)) < self.width / 2 + margin

    def hides(self, eye: Point, point: Point) -> bool:
        half = self.width / 2
        slabs = ((self.x - half, self.x + half), (-1.0, self.height), (self.z - half, self.z + half))
        enter, leave = 0.0, 1.0
        for start, end, (low, high) in zip(eye, point, slabs):
            step = (end - start) or 1e-9
            first, second = sorted(((low - start) / step, (high - start) / step))
            enter, leave = max(enter, first), min(leave, second)
            if enter >= leave:
                return False
        return True


def block_range(a: float, b: float) -> range:
    return range(int(min(a, b) // BLOCK_SIZE), int(max(a, b) // BLOCK_SIZE) + 1)


def middle_of(block: tuple[int, int]) -> Ground:
    return (block[0] + 0.5) * BLOCK_SIZE, (block[1] + 0.5) * BLOCK_SIZE


class City:
    """One seed gives the same parks and places in either style."""

    def __init__(self, style: Style, seed: int) -> None:
        chance = random.Random(seed)
        blocks = [(column, row) for column in range(BLOCKS) for row in range(BLOCKS)]
        self.style = style
        self.parks = sorted(chance.sample(blocks, round(PARK_SHARE * len(blocks))))
        self.boxes: dict[tuple[int, int], list[Box]] = {}
        for block in blocks:
            x, z = middle_of(block)
            if block in self.parks:
                trees = [(x + east, z + north) for east in (-10, 10) for north in (-10, 10)]
                self.boxes[block] = [Box(*tree, 2, chance.uniform(1, 3)) for tree in trees]
            else:
                self.boxes[block] = [Box(x, z, style.width, chance.uniform(*style.heights))]
        inner = [block for block in blocks if all(MARGIN <= index < BLOCKS - MARGIN for index in block)]
        parks = chance.sample([block for block in inner if block in self.parks], PLACES_IN_PARKS)
        houses = chance.sample([block for block in inner if block not in self.parks], PLACES_AT_HOUSES)
        pavement = TOWERS.width / 2 + 2
        self.places = [middle_of(park) for park in parks]
        self.places += [(x, z - pavement) for x, z in map(middle_of, houses)]

    def all_boxes(self) -> list[Box]:
        return [box for boxes in self.boxes.values() for box in boxes]

    def as_world(self) -> dict[str, Any]:
        obstacles = [
            {
                "id": f"box-{i}",
                "shape": "box",
                "center": [b.x, b.height / 2, b.z],
                "size": [b.width, b.height, b.width],
            }
            for i, b in enumerate(self.all_boxes())
        ]
        floor = {"outline": [[0, 0], [SIZE, 0], [SIZE, SIZE], [0, SIZE]]}
        return {"bake": {"cell_size": CELL_SIZE}, "floors": [floor], "obstacles": obstacles}

    def as_location_list(self) -> dict[str, Any]:
        return {
            "locations": [
                {"id": f"poster-{i}", "position": [x, 0, z]} for i, (x, z) in enumerate(self.places)
            ]
        }

    def boxes_round(self, a: Ground, b: Ground) -> list[Box]:
        blocks = ((column, row) for column in block_range(a[0], b[0]) for row in block_range(a[1], b[1]))
        return [box for block in blocks for box in self.boxes.get(block, [])]

    def is_clear(self, eye: Point, point: Point) -> bool:
        return not any(
            box.hides(eye, point) for box in self.boxes_round((eye[0], eye[2]), (point[0], point[2]))
        )

    def is_open_ground(self, point: Ground) -> bool:
        inside = all(1 < value < SIZE - 1 for value in point)
        return inside and not any(box.covers(point, 1) for box in self.boxes_round(point, point))


def bearing(start: Ground, end: Ground) -> float:
    return math.atan2(end[0] - start[0], end[1] - start[1])


def ahead(start: Ground, yaw: float, distance: float) -> Ground:
    return start[0] + distance * math.sin(yaw), start[1] + distance * math.cos(yaw)
