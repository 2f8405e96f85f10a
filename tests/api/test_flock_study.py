import itertools
import math
import random

import pytest
from flock_study.city import HOUSES, TOWERS, City
from flock_study.ranks import mann_whitney
from flock_study.visitor import Visitor


def u_by_pairs(first, second):
    wins = sum((a > b) + (a == b) / 2 for a in first for b in second)
    return min(wins, len(first) * len(second) - wins)


def test_groups_that_do_not_overlap_are_the_two_rarest_deals():
    assert mann_whitney(range(15), range(15, 30)) == (0, 2 / math.comb(30, 15))


def test_u_and_p_agree_with_trying_every_deal_of_tied_values():
    chance = random.Random(1)
    for _ in range(20):
        values = [chance.randrange(4) for _ in range(9)]
        u = u_by_pairs(values[:4], values[4:])
        deals = [
            u_by_pairs([values[i] for i in deal], [v for i, v in enumerate(values) if i not in deal]) <= u
            for deal in itertools.combinations(range(9), 4)
        ]
        assert mann_whitney(values[:4], values[4:]) == pytest.approx((u, sum(deals) / len(deals)))


def test_a_visitor_follows_only_birds_that_are_in_view():
    def goal(style, yaw):
        city = City(style, 1)
        column, row = next(block for block in city.boxes if block not in city.parks and min(block) > 0)
        visitor = Visitor(city, "a")
        x, z = 50 * column + 25, 50 * row
        visitor.track, visitor.yaw, visitor.goal, visitor.curiosity = [(x, z)], yaw, (0, 0), 1
        goal_x, goal_z = visitor.choose_goal([(x, 20, z + 50)] * 3)
        return (round(goal_x - x), round(goal_z - z)) == (0, 50)

    assert (goal(HOUSES, 0), goal(HOUSES, math.pi), goal(TOWERS, 0)) == (True, False, False)
