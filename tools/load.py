"""Puts a mixed load on a daemon of its own, and fails on a 5xx other than 503 or on memory that grows."""

from __future__ import annotations

import argparse
import collections
import http.client
import random
import statistics
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from daemon import Daemon, Link

WORLDS = 8
AGENTS = 30
HALF_SIDE = 14
FRAMES_READ = 5
# Memory may grow by this share, between the second quarter of the run and the last, and still count as flat.
FLAT_GROWTH = 0.1
LEVEL = {"floors": [{"outline": [[-15, -15], [15, -15], [15, 15], [-15, 15]]}]}


class Visitor:
    """One connection. It has a session of its own, in a world that it shares."""

    def __init__(self, port: int, number: int, worlds: int = WORLDS) -> None:
        self.link = Link(port)
        self.random = random.Random(number)
        self.world = f"/v1/worlds/w{number % worlds}"
        self.session = f"{self.world}/sessions/s{number}"
        self.outcomes: collections.Counter[str] = collections.Counter()
        self.is_realtime = number % 4 == 0

    def send(self, method: str, path: str, body: Any = None, accept: str = "application/json") -> int:
        reply = self.link.request(method, path, body, {"Accept": accept})
        self.outcomes[
            f"{reply.status} {reply.json['code']}" if reply.status >= 400 else str(reply.status)
        ] += 1
        return reply.status

    def point(self) -> list[float]:
        return [self.random.uniform(-HALF_SIDE, HALF_SIDE), 0, self.random.uniform(-HALF_SIDE, HALF_SIDE)]

    def walker(self, name: str) -> dict[str, Any]:
        return {"id": name, "position": self.point(), "goal": {"position": self.point()}}

    def start_session(self) -> None:
        agents = [self.walker(f"a{number}") for number in range(AGENTS)]
        body = {"dt": 0.1, "clock": "realtime" if self.is_realtime else "manual", "agents": agents}
        if self.send("PUT", self.session, body) == 404:
            self.send("PUT", self.world, LEVEL)

    def step(self) -> None:
        patch = {"id": f"a{self.random.randrange(AGENTS)}", "goal": {"position": self.point()}}
        if (
            self.send(
                "POST", self.session + "/step", {"steps": 0 if self.is_realtime else 2, "agents": [patch]}
            )
            == 404
        ):
            self.start_session()

    def read(self) -> None:
        path = self.random.choice(["/positions", "/positions?near=0,0,0&radius=8", "/events", "/agents", ""])
        self.send("GET", self.session + path, accept=self.random.choice(["*/*", "application/octet-stream"]))

    def come_and_go(self) -> None:
        self.send("PUT", self.session + "/agents/guest", self.walker("guest"))
        self.send("DELETE", self.session + "/agents/guest")

    def use_models(self) -> None:
        self.send("PUT", self.session + "/conversations/c", {"members": ["a0", "a1", "a2"]})
        self.send(
            "PUT", self.session + "/groups/g", {"members": ["a3", "a4"], "goal": {"position": self.point()}}
        )

    def stream(self) -> None:
        self.link.connection.request("GET", self.session + "/stream")
        response = self.link.connection.getresponse()
        self.outcomes[str(response.status)] += 1
        frames = (line for line in response if line.startswith(b"data:"))
        for _ in zip(range(FRAMES_READ if self.is_realtime else 1), frames):
            pass
        response.close()
        self.link.close()

    def query(self) -> None:
        self.send("POST", self.world + "/queries/path", {"from": self.point(), "to": self.point()})

    def move_crate(self) -> None:
        crate = {"shape": "box", "center": self.point(), "size": [1, 2, 1]}
        self.send("PUT", f"{self.world}/obstacles/crate{self.random.randrange(3)}", crate)

    def store(self) -> None:
        locations = [{"id": f"l{number}", "position": self.point()} for number in range(10)]
        self.send("PUT", self.world + "/location-lists/sights", {"locations": locations})

    def blunder(self) -> None:
        self.send(
            "POST", self.session + "/step", self.random.choice([b'{"steps": ', {"step": 1}, {"steps": -1}])
        )

    def delete_world(self) -> None:
        self.send("DELETE", self.world)
        self.send("PUT", self.world, LEVEL)

    def mix(self) -> dict[Callable[[], None], float]:
        """What it does, and how often."""
        usual = {
            self.step: 50,
            self.read: 20,
            self.query: 10,
            self.come_and_go: 5,
            self.stream: 3,
            self.blunder: 3,
        }
        rare = {
            self.use_models: 2,
            self.start_session: 1,
            self.move_crate: 1,
            self.store: 1,
            self.delete_world: 0.02,
        }
        return {**usual, **rare}

    def act(self, mix: dict[Callable[[], None], float]) -> None:
        try:
            self.random.choices(list(mix), list(mix.values()))[0]()
        except (OSError, http.client.HTTPException) as error:
            self.outcomes[f"broken {type(error).__name__}"] += 1
            self.link.close()

    def run(self, until: float, pause: float) -> None:
        self.start_session()
        while time.monotonic() < until:
            time.sleep(self.random.uniform(0, 2 * pause))
            self.act(self.mix())
        self.link.close()


def faults(outcomes: collections.Counter[str]) -> list[str]:
    deliberate = ("503 overloaded", "503 memory_limit", "503 too_many_connections")
    return [
        outcome for outcome in outcomes if outcome.startswith(("5", "broken")) and outcome not in deliberate
    ]


def resident_megabytes(daemon: Daemon) -> float:
    lines = daemon.request("GET", "/metrics").body.decode().splitlines()
    return (
        next(float(line.split()[1]) for line in lines if line.startswith("process_resident_memory_bytes"))
        / 2**20
    )


def run_load(daemon: Daemon, visitors: list[Visitor], seconds: float, rate: float) -> list[float]:
    """Returns the daemon's memory through the run."""
    for number in range(WORLDS):
        daemon.put(f"/v1/worlds/w{number}", LEVEL)
    until = time.monotonic() + seconds
    threads = [
        threading.Thread(target=visitor.run, args=(until, len(visitors) / rate)) for visitor in visitors
    ]
    for thread in threads:
        thread.start()
    memory = []
    while time.monotonic() < until:
        memory.append(resident_megabytes(daemon))
        time.sleep(seconds / 200)
    for thread in threads:
        thread.join()
    return memory


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--connections", type=int, default=200)
    parser.add_argument(
        "--rate", type=float, default=200, help="actions a second, of all connections together"
    )
    options = parser.parse_args()
    with Daemon("--log-level", "error") as daemon:
        visitors = [Visitor(daemon.port, number) for number in range(options.connections)]
        memory = run_load(daemon, visitors, options.seconds, options.rate)
        status = daemon.stop()
        print(daemon.log(), end="")
    outcomes = sum((visitor.outcomes for visitor in visitors), collections.Counter[str]())
    quarters = [
        statistics.median(memory[len(memory) * n // 4 : len(memory) * (n + 1) // 4]) for n in range(4)
    ]
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:9} {outcome}")
    print("Megabytes in each quarter of the run:", ", ".join(f"{quarter:.1f}" for quarter in quarters))
    failures = faults(outcomes)
    failures += ["memory grew"] if quarters[3] > quarters[1] * (1 + FLAT_GROWTH) else []
    failures += [f"the daemon ended with status {status}"] if status else []
    print("Failed: " + "; ".join(failures) if failures else "Passed.")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
