"""Measures how pairs and triples walk along a two-way street by default, beside recorded people."""

import math
import random
import statistics
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from daemon import Daemon

WORLD = "/v1/worlds/street"
HALF_LENGTH, HALF_WIDTH = 120, 5
PARTY_SIZES = (1, 1, 1, 2, 2, 2, 3)
DENSITIES = (0.02, 0.1, 0.25)
SEEDS = 3
SITE_PITCH = 2.5
STEPS_A_SAMPLE, SETTLING_SAMPLES, SAMPLES = 4, 15, 75
WALKING = 0.3
ABREAST = math.radians(30)
# From the ETH and UCY recordings: 235 pairs and 34 triples.
PEOPLE = ("1.17", "0.74", "0.61 to 0.90", "74%", "0.84", "0.14")
MEASURES = (
    "Pairs: speed, m/s",
    "Pairs: median distance, m",
    "Pairs: its quartiles, m",
    "Pairs: time within 30 degrees of abreast",
    "Triples: between neighbours, m",
    "Triples: the middle one behind, m",
)

Samples = dict[str, list[float]]


def populate(daemon: Daemon, session: str, density: float, seed: int) -> list[list[str]]:
    """Scatters parties over the street, each bound for one of its ends. Returns those of two and three."""
    chance = random.Random(seed)
    sites = [
        (column * SITE_PITCH, (row + 0.5) * SITE_PITCH - HALF_WIDTH)
        for column in range(-round(HALF_LENGTH / SITE_PITCH) + 1, round(HALF_LENGTH / SITE_PITCH))
        for row in range(round(2 * HALF_WIDTH / SITE_PITCH))
    ]
    count = round(density * 4 * HALF_LENGTH * HALF_WIDTH / statistics.mean(PARTY_SIZES))
    agents: list[dict[str, Any]] = []
    groups: list[dict[str, Any]] = []
    for x, z in chance.sample(sites, count):
        size = chance.choice(PARTY_SIZES)
        goal = {"position": [chance.choice((-1, 1)) * (HALF_LENGTH + 50), 0, z]}
        members = [f"a{len(agents) + i}" for i in range(size)]
        agents += [
            {"id": name, "position": [x, 0, z + 0.7 * (i - (size - 1) / 2)], "goal": goal}
            for i, name in enumerate(members)
        ]
        if size > 1:
            groups.append({"members": members, "goal": goal})
    daemon.put(session, {"dt": 0.1, "seed": seed, "agents": agents})
    for index, group in enumerate(groups):
        daemon.put(f"{session}/groups/g{index}", group)
    return [group["members"] for group in groups]


def measure(rows: list[dict[str, Any]]) -> Iterator[tuple[str, float]]:
    """The figures of one party in one frame, against the way that it is walking."""
    velocity = sum(complex(*row["velocity"][::2]) for row in rows) / len(rows)
    if abs(velocity) < WALKING:
        return
    # The real part is forward and the imaginary part sideways.
    places = [complex(*row["position"][::2]) / velocity * abs(velocity) for row in rows]
    places.sort(key=lambda place: place.imag)
    if len(places) == 2:
        gap = places[1] - places[0]
        yield "speed", abs(velocity)
        yield "distance", abs(gap)
        yield "abreast", abs(gap.real) < abs(gap) * math.sin(ABREAST)
    else:
        left, middle, right = places
        yield "neighbours", (abs(middle - left) + abs(right - middle)) / 2
        yield "behind", ((left + right) / 2 - middle).real


def observe(daemon: Daemon, density: float) -> Samples:
    samples: Samples = defaultdict(list)
    for seed in range(SEEDS):
        session = f"{WORLD}/sessions/{density}-{seed}"
        parties = populate(daemon, session, density, seed)
        daemon.post(session + "/step", {"steps": STEPS_A_SAMPLE * SETTLING_SAMPLES})
        for _ in range(SAMPLES):
            frame = daemon.post(session + "/step", {"steps": STEPS_A_SAMPLE})
            rows = {row["id"]: row for row in frame["agents"]}
            for party in parties:
                for name, value in measure([rows[member] for member in party]):
                    samples[name].append(value)
    return samples


def summarise(samples: Samples) -> tuple[str, ...]:
    low, median, high = statistics.quantiles(samples["distance"])
    return (
        f"{statistics.mean(samples['speed']):.2f}",
        f"{median:.2f}",
        f"{low:.2f} to {high:.2f}",
        f"{statistics.mean(samples['abreast']):.0%}",
        f"{statistics.median(samples['neighbours']):.2f}",
        f"{statistics.median(samples['behind']):.2f}",
    )


def main() -> None:
    end = HALF_LENGTH + 55
    outline = [[-end, -HALF_WIDTH], [end, -HALF_WIDTH], [end, HALF_WIDTH], [-end, HALF_WIDTH]]
    with Daemon() as daemon:
        daemon.put(WORLD, {"floors": [{"outline": outline}]})
        columns = [summarise(observe(daemon, density)) for density in DENSITIES]
    print("| | People | " + " | ".join(f"Amble, {density} a m²" for density in DENSITIES) + " |")
    print("|---" * (2 + len(DENSITIES)) + "|")
    for row in zip(MEASURES, PEOPLE, *columns):
        print("| " + " | ".join(row) + " |")


if __name__ == "__main__":
    main()
