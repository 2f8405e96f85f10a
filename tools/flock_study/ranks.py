"""The Mann-Whitney U test. Counts of places are full of ties, for which the usual tables and the normal
approximation are poor, so p comes from all ways of dealing the values into two such groups."""

from collections import Counter
from collections.abc import Sequence


def mann_whitney(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """Returns the smaller U and the exact two-sided p."""
    values = [*first, *second]
    # Twice each mid-rank, which is a whole number.
    ranks = [2 * sum(other < value for other in values) + values.count(value) + 1 for value in values]
    size = len(first)
    ways: list[Counter[int]] = [Counter({0: 1})] + [Counter() for _ in first]
    for rank in ranks:
        for taken in range(size, 0, -1):
            ways[taken].update({total + rank: count for total, count in ways[taken - 1].items()})
    expected = size * (len(values) + 1)
    deviation = abs(sum(ranks[:size]) - expected)
    as_extreme = sum(count for total, count in ways[size].items() if abs(total - expected) >= deviation)
    return (size * len(second) - deviation) / 2, as_extreme / ways[size].total()
