"""One group of visitors, sent through the city in one session."""

from dataclasses import dataclass, field
from typing import Any

from daemon import Daemon
from flock_study.city import City, Point
from flock_study.visitor import READ_DISTANCE, SPEED, VIEW_ANGLE, VIEW_DISTANCE, Visitor

STEPS_A_SECOND = 10
SECONDS_BETWEEN_BEACON_CHECKS = 10


@dataclass
class Trial:
    city: City
    beacon: str | None  # None for no flock
    visitors: list[Visitor]
    beacons_unhidden: list[bool] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.city.style.name}, {f'{self.beacon} beacon' if self.beacon else 'no flock'}"

    @property
    def found(self) -> list[float]:
        return [len(visitor.found) for visitor in self.visitors]

    @property
    def walked(self) -> list[float]:
        return [visitor.walked for visitor in self.visitors]


def world_path(city: City) -> str:
    return f"/v1/worlds/{city.style.name}"


def build_city(daemon: Daemon, city: City) -> None:
    daemon.put(world_path(city), city.as_world())
    daemon.put(world_path(city) + "/location-lists/posters", city.as_location_list())


def open_session(daemon: Daemon, trial: Trial, seed: int) -> str:
    session = f"{world_path(trial.city)}/sessions/{trial.beacon or 'alone'}"
    agents = [
        {"id": str(i), "position": [v.position[0], 0, v.position[1]], "yaw": v.yaw, "speed": SPEED}
        for i, v in enumerate(trial.visitors)
    ]
    daemon.put(session, {"dt": 1 / STEPS_A_SECOND, "seed": seed, "agents": agents})
    options = {
        "view_distance": VIEW_DISTANCE,
        "view_angle": VIEW_ANGLE,
        "visit_distance": READ_DISTANCE,
        "beacon": trial.beacon,
    }
    for agent in agents if trial.beacon else []:
        flock = {"user": agent["id"], "location_list": "posters", "options": options}
        daemon.put(f"{session}/flocks/{agent['id']}", flock)
    return session


def birds_of(frame: dict[str, Any], index: int) -> list[Point]:
    """Each visitor is shown only their own flock."""
    members = frame["flocks"][index]["members"] if frame["flocks"] else []
    return [(x, y, z) for x, y, z in (member["position"] for member in members)]


def check_beacons(daemon: Daemon, session: str, trial: Trial) -> None:
    """For the report only: the visitors are never told of a target."""
    for flock in daemon.get(session + "/flocks?limit=1000")["items"]:
        if flock["mode"] == "beacon":
            trial.beacons_unhidden.append(trial.visitors[int(flock["user"])].has_line_to(flock["target"]))


def run_trial(daemon: Daemon, city: City, beacon: str | None, count: int, seconds: int, seed: int) -> Trial:
    trial = Trial(city, beacon, [Visitor(city, f"{seed} {beacon} {i}") for i in range(count)])
    session = open_session(daemon, trial, seed)
    frame = daemon.get(session + "/positions")
    for second in range(seconds):
        goals = [visitor.choose_goal(birds_of(frame, i)) for i, visitor in enumerate(trial.visitors)]
        patches = [{"id": str(i), "goal": {"position": [x, 0, z]}} for i, (x, z) in enumerate(goals)]
        frame = daemon.post(session + "/step", {"steps": STEPS_A_SECOND, "agents": patches})
        for visitor, agent in zip(trial.visitors, frame["agents"]):
            visitor.move((agent["position"][0], agent["position"][2]), agent["yaw"])
        if second % SECONDS_BETWEEN_BEACON_CHECKS == 0:
            check_beacons(daemon, session, trial)
    return trial
