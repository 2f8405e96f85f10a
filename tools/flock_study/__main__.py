"""Sends simulated visitors through the city with a flock and without, and reports what they found."""

import argparse
from pathlib import Path

from daemon import Daemon
from flock_study.city import HOUSES, TOWERS, City
from flock_study.report import report
from flock_study.tracks import draw_tracks
from flock_study.trial import Trial, build_city, run_trial


def main() -> None:
    parser = argparse.ArgumentParser(prog="flock_study", description=__doc__)
    parser.add_argument("folder", type=Path, help="where the report and the drawings go")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--visitors", type=int, default=15, choices=range(1, 51), metavar="1..50", help="in each group"
    )
    parser.add_argument("--seconds", type=int, default=600)
    asked = parser.parse_args()
    trials: list[Trial] = []
    with Daemon() as daemon:
        for style in (HOUSES, TOWERS):
            city = City(style, asked.seed)
            build_city(daemon, city)
            beacons = (None, "straight", "route")
            groups = [
                run_trial(daemon, city, beacon, asked.visitors, asked.seconds, asked.seed)
                for beacon in beacons
            ]
            draw_tracks(groups, asked.folder / f"flock-study-{style.name}.svg")
            trials += groups
    text = report(trials)
    (asked.folder / "report.md").write_text(text)
    print(text, end="")


if __name__ == "__main__":
    main()
