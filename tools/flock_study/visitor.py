"""A simulated visitor, who has no map and acts only on what is in view. The rules are the same with a flock
and without."""

import math
import random

from flock_study.city import BLOCK_SIZE, BLOCKS, MARGIN, City, Ground, Point, ahead, bearing

SPEED = 3.0
EYE_HEIGHT = 1.6
VIEW_DISTANCE, VIEW_ANGLE = 60.0, 2.0
# A poster catches the eye from the first distance, and is found from the second.
NOTICE_DISTANCE, READ_DISTANCE = 25.0, 10.0
BIRDS_TO_NOTICE = 3
# A visitor heeds birds or not for this many seconds at a time, and heeds them in this share of those spells.
SPELL, CURIOSITY = 10, (0.6, 1.0)
STROLL_DISTANCES, STROLL_TURN = (25.0, 55.0), 0.5
ARRIVAL_DISTANCE = 4.0


class Visitor:
    def __init__(self, city: City, seed: str) -> None:
        self.city = city
        self.chance = random.Random(seed)
        column, row = (self.chance.randint(MARGIN, BLOCKS - MARGIN) for _ in range(2))
        self.track: list[Ground] = [(column * BLOCK_SIZE, row * BLOCK_SIZE)]
        self.yaw = self.chance.uniform(-math.pi, math.pi)
        self.curiosity = self.chance.uniform(*CURIOSITY)
        self.goal = self.position
        self.heeds_birds = True
        self.found: set[Ground] = set()

    @property
    def position(self) -> Ground:
        return self.track[-1]

    @property
    def walked(self) -> float:
        return sum(map(math.dist, self.track, self.track[1:]))

    def has_line_to(self, point: Point) -> bool:
        return self.city.is_clear((self.position[0], EYE_HEIGHT, self.position[1]), point)

    def sees(self, point: Point, distance: float, angle: float) -> bool:
        ground = (point[0], point[2])
        turn = math.remainder(bearing(self.position, ground) - self.yaw, math.tau)
        return (
            math.dist(self.position, ground) <= distance
            and abs(turn) <= angle / 2
            and self.has_line_to(point)
        )

    def move(self, position: Ground, yaw: float) -> None:
        self.track.append(position)
        self.yaw = yaw
        self.found.update(place for place in self.city.places if math.dist(position, place) <= READ_DISTANCE)

    def choose_goal(self, birds: list[Point]) -> Ground:
        """Called once a second. Who has got where they were going looks all round."""
        if len(self.track) % SPELL == 1:
            self.heeds_birds = self.chance.random() < self.curiosity
        arrived = math.dist(self.position, self.goal) < ARRIVAL_DISTANCE
        angle = math.tau if arrived else VIEW_ANGLE
        lure = self.poster_in_view(angle) or self.ground_below(birds, angle)
        self.goal = lure or (self.stroll() if arrived else self.goal)
        return self.goal

    def poster_in_view(self, angle: float) -> Ground | None:
        new = (place for place in self.city.places if place not in self.found)
        return next(((x, z) for x, z in new if self.sees((x, EYE_HEIGHT, z), NOTICE_DISTANCE, angle)), None)

    def ground_below(self, birds: list[Point], angle: float) -> Ground | None:
        """Where the birds in view are, or as far that way as there is open ground."""
        seen = [bird for bird in birds if self.heeds_birds and self.sees(bird, VIEW_DISTANCE, angle)]
        if len(seen) < BIRDS_TO_NOTICE:
            return None
        middle = (sum(bird[0] for bird in seen) / len(seen), sum(bird[2] for bird in seen) / len(seen))
        distances = range(round(math.dist(self.position, middle)), round(ARRIVAL_DISTANCE), -1)
        points = (ahead(self.position, bearing(self.position, middle), distance) for distance in distances)
        return next((point for point in points if self.city.is_open_ground(point)), None)

    def stroll(self) -> Ground:
        """Open ground in sight, more or less straight on if there is any."""
        turn = STROLL_TURN
        while True:
            yaw = self.chance.gauss(self.yaw, turn)
            x, z = ahead(self.position, yaw, self.chance.uniform(*STROLL_DISTANCES))
            if self.city.is_open_ground((x, z)) and self.has_line_to((x, EYE_HEIGHT, z)):
                return x, z
            turn = min(1.2 * turn, math.pi)
