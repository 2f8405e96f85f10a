"""Fitting into a host: bodies that it moves, goals that name things, and links."""

import math
import random

import pytest
from harness import box, floor
from hosts import DT, Avatar, flat_distance, rows_of


def walker(name, start, end):
    return {"id": name, "position": [start[0], 0, start[1]], "goal": {"position": [end[0], 0, end[1]]}}


def player(x, z, **fields):
    return {"id": "p", "position": [x, 0, z], "control": "external"} | fields


def step(session, *patches, steps=1):
    return rows_of(session.post("/step", {"agents": list(patches), "steps": steps}))


def event_types(session):
    return [event["type"] for event in session.get("/events")["items"]]


def test_an_external_agent_is_never_moved(session):
    crush = [walker(f"w{i}", (3 * math.sin(i), 3 * math.cos(i)), (0, 0)) for i in range(6)]
    session.post("/agents", {"agents": [player(0, 0), *crush]})
    assert step(session, steps=60)["p"]["position"] == [0, 0, 0]
    assert step(session, {"id": "p", "position": [100, 7, 0]}, steps=5)["p"]["position"] == [100, 7, 0]


@pytest.mark.parametrize("most_gap", [1, 3, 6])
def test_uneven_reports_give_the_velocity_and_walkers_give_way(session, most_gap):
    session.post("/agents", {"agents": [player(-8, 0), walker("w", (8, 0), (-8, 0))]})
    gaps, next_report = random.Random(most_gap), 0
    for tick in range(150):
        at = [-8 + 1.4 * DT * tick, 0, 0]
        due = tick >= next_report
        next_report = tick + gaps.randint(1, most_gap) if due else next_report
        rows = step(session, *([{"id": "p", "position": at}] if due else []))
        assert flat_distance(rows["w"]["position"], [at[0] + 1.4 * DT, 0, 0]) > 0.45
        assert tick < 20 or math.dist(rows["p"]["velocity"], [1.4, 0, 0]) < 0.15
    assert rows["w"]["state"] == "arrived"


def test_late_reports_are_timed_by_the_hosts_clock(session):
    session.post("/agents", {"agents": [player(0, 0)]})
    delays = random.Random(1)
    for tick in range(3, 60, 3):
        held_at = tick * DT - delays.uniform(0, 0.25)
        rows = step(session, {"id": "p", "position": [2 * held_at, 0, 0], "time": 5000 + held_at}, steps=3)
        assert tick < 12 or math.dist(rows["p"]["velocity"], [2, 0, 0]) < 0.1


def test_a_player_whose_reports_stop_or_jump_is_taken_to_stand(session):
    session.post("/agents", {"agents": [player(0, 0)]})
    for tick in range(10):
        step(session, {"id": "p", "position": [tick * DT, 0, 0]})
    assert math.hypot(*step(session, steps=40)["p"]["velocity"]) < 0.01
    step(session, {"id": "p", "position": [1, 0, 0]})
    assert math.hypot(*step(session, {"id": "p", "position": [-15, 0, 15]})["p"]["velocity"]) < 0.01


@pytest.mark.parametrize("other", [walker("w", (0, -4), (0, 8)), {"id": "w", "position": [0, 0, 0.2]}])
def test_walkers_and_bystanders_clear_the_way_of_a_vehicle(session, other):
    session.post("/agents", {"agents": [player(-18, 0, radius=1.2), other]})
    for tick in range(60):
        rows = step(session, {"id": "p", "position": [-18 + 6 * DT * tick, 0, 0]})
        assert flat_distance(rows["w"]["position"], [-18 + 6 * DT * (tick + 1), 0, 0]) > 1.4


@pytest.mark.parametrize("speed", [0.6, 1.35, 3.2])
def test_an_avatar_is_steered_round_a_wall_at_its_own_speed(api, speed):
    world = api.new_world(floor(-10, -10, 10, 10, box("wall", 0, 0, 1, 6)))
    session = world.new_session(agents=[walker("a", (-5, 0), (5, 0)) | {"control": "advised"}], dt=DT)
    avatar = Avatar("a", [-5, 0, 0], speed)
    for _ in range(int(16 / speed / DT) + 20):
        row = avatar.step(session)
        x, _, z = avatar.position
        assert math.hypot(max(abs(x) - 0.5, 0), max(abs(z) - 3, 0)) > 0.1
    assert row["state"] == "arrived" and flat_distance(avatar.position, [5, 0, 0]) < 0.6


def test_avatars_pass_each_other(session):
    ends = [(5 * math.sin(i * math.pi / 2), 5 * math.cos(i * math.pi / 2)) for i in range(4)]
    agents = [walker(f"a{i}", (x, z), (-x, -z)) | {"control": "advised"} for i, (x, z) in enumerate(ends)]
    session.post("/agents", {"agents": agents})
    avatars = [Avatar(agent["id"], agent["position"], 1.1) for agent in agents]
    for _ in range(170):
        rows = step(session, *(avatar.report() for avatar in avatars))
        for avatar in avatars:
            avatar.obey(rows[avatar.name]["advice"])
        assert (
            min(flat_distance(a.position, b.position) for a in avatars for b in avatars if a is not b) > 0.4
        )
    assert {row["state"] for row in rows.values()} == {"arrived"}


def test_a_follower_keeps_up_with_a_player_until_it_leaves(session):
    session.post(
        "/agents", {"agents": [{"id": "f", "position": [-4, 0, 0], "goal": {"agent": "p"}}, player(0, 0)]}
    )
    for tick in range(100):
        rows = step(session, {"id": "p", "position": [0, 0, tick * DT]})
    assert flat_distance(rows["f"]["position"], rows["p"]["position"]) < 2.5
    rows = step(session, steps=50)
    (x, _, z), at = rows["f"]["position"], rows["p"]["position"]
    assert rows["f"]["state"] == "arrived" and 0.5 <= flat_distance([x, 0, z], at) < 1.6
    assert abs(math.remainder(rows["f"]["yaw"] - math.atan2(at[0] - x, at[2] - z), math.tau)) < 0.3
    session.delete("/agents/p")
    assert step(session)["f"]["state"] == "idle"
    assert "agent.goal_lost" in event_types(session)


def test_a_goal_that_names_an_obstacle_moves_with_it(api):
    world = api.new_world(floor(-10, -10, 10, 10, box("desk", 5, 0, 2, 2)))
    session = world.new_session(
        agents=[{"id": "a", "position": [0, 0, 0], "goal": {"obstacle": "desk"}}], dt=DT
    )
    for desk_x, stands_at, yaw in [(5, 3.7, math.pi / 2), (-5, -3.7, -math.pi / 2)]:
        world.put("/obstacles/desk", box("desk", desk_x, 0, 2, 2))
        row = step(session, steps=90)["a"]
        assert row["state"] == "arrived" and flat_distance(row["position"], [stands_at, 0, 0]) < 0.35
        assert abs(row["yaw"] - yaw) < 0.3
    world.delete("/obstacles/desk")
    assert step(session)["a"]["state"] == "idle"
    assert "agent.goal_lost" in event_types(session)
    session.refused(
        "PATCH", "/agents/a", {"goal": {"obstacle": "desk"}}, status=422, pointer="/goal/obstacle"
    )


def test_a_long_one_way_link_is_crossed_with_events(api):
    islands = [{"outline": [[x - 3, -3], [x + 3, -3], [x + 3, 3], [x - 3, 3]]} for x in (0, 80)]
    link = {"id": "ferry", "from": [2, 0, 0], "to": [78, 0, 0], "two_way": False}
    world = api.new_world({"floors": islands, "links": [link]})
    session = world.new_session(
        agents=[walker("out", (0, 0), (81, 0)), walker("back", (80, 2), (0, 2))], dt=DT
    )
    frame = session.post("/step", {"steps": 700})
    told = [(event["type"], event.get("link")) for event in frame["events"] if event["agent"] == "out"]
    assert told == [("agent.link_entered", "ferry"), ("agent.link_left", "ferry"), ("agent.arrived", None)]
    assert rows_of(frame)["back"]["state"] == "unreachable"
