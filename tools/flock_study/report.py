"""The study's results, as Markdown."""

import itertools
import statistics
from collections.abc import Sequence

from flock_study.ranks import mann_whitney
from flock_study.trial import Trial

CAVEAT = "The visitors are simulated. The result tests the mechanism and says nothing about people."


def table(headings: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, ["---"] * len(headings), *rows])


def summary(trial: Trial) -> list[str]:
    found = trial.found
    return [
        trial.title,
        f"{statistics.mean(found):.2f}",
        f"{statistics.median(found):g} ({min(found):g} to {max(found):g})",
        f"{statistics.mean(trial.walked):.0f} m",
        f"{statistics.mean(trial.beacons_unhidden):.0%}" if trial.beacons_unhidden else "",
    ]


def comparison(first: Sequence[float], second: Sequence[float]) -> str:
    u, p = mann_whitney(first, second)
    return f"U = {u:g}, p = {p:.2g}"


def report(trials: list[Trial]) -> str:
    headings = ["Group", "Places found, mean", "Median (range)", "Walked, mean", "Beacon not hidden"]
    tests = [
        [
            f"{b.title} against {a.title.partition(', ')[2]}",
            comparison(a.found, b.found),
            comparison(a.walked, b.walked),
        ]
        for a, b in itertools.combinations(trials, 2)
        if a.city is b.city
    ]
    parts = [
        table(headings, [summary(trial) for trial in trials]),
        table(["Mann-Whitney U, exact and two-sided", "Places found", "Distance walked"], tests),
        CAVEAT,
    ]
    return "\n\n".join(parts) + "\n"
