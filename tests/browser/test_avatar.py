"""Walking by keyboard. In the top view, D is +x and W is -z."""

import math

import pytest
from selenium.webdriver import Keys

from browser import wait_for
from page import WORLD


def take_over_ann(page):
    page.click("#play")
    page.click("#top-view")
    page.click_at([-5, 1, 0])
    page.wait("state.selected === 'ann'")
    page.click("#walk")
    page.wait("state.avatar === 'ann'")


def test_an_avatar_walks_stops_at_a_wall_and_is_handed_back(page, api, session):
    api.patch(f"{WORLD}/obstacles/wall", {"center": [-2, 1, 0], "size": [0.1, 2, 6]})
    take_over_ann(page)
    assert api.get(f"{session}/agents/ann")["control"] == "external"
    page.hold("d")
    wait_for(lambda: api.get(f"{session}/agents/ann")["position"][0] > -2.5)
    page.evaluate("void (window.reports = 0, on(['lastAction'], () => reports++))")
    page.wait("reports > 15")
    page.release("d")
    ann = api.get(f"{session}/agents/ann")
    assert ann["position"] == pytest.approx([-2.3, 0, 0], abs=0.1) and ann["yaw"] == pytest.approx(
        1.571, abs=0.01
    )
    page.press(Keys.ESCAPE)
    wait_for(lambda: api.get(f"{session}/agents/ann")["control"] == "simulated")


def test_an_avatar_joins_a_conversation(page, api, session):
    api.post(f"{session}/agents", {"agents": [{"id": "cy", "position": [-1.6, 0, 0.5]}]})
    api.patch(f"{session}/agents/bo", {"position": [-1.6, 0, -0.5]})
    api.put(f"{session}/conversations/c", {"members": ["bo", "cy"]})
    take_over_ann(page)
    wait_for(lambda: page.tap("d") or api.get(f"{session}/agents/ann")["position"][0] > -3.2)
    wait_for(lambda: "ann" in api.get(f"{session}/conversations/c")["members"])


def test_walk_takes_over_whom_the_birds_guide(page, api, session):
    api.put(f"{WORLD}/location-lists/l", {"locations": [{"id": "gate", "position": [-5, 0, -7.5]}]})
    api.put(f"{session}/flocks/f", {"user": "ann", "location_list": "l", "options": {"visit_distance": 2}})
    page.wait("state.models.flocks.length === 1")
    page.click("#play")
    page.click("#top-view")
    page.click("#walk")
    page.wait("state.avatar === 'ann'")
    page.hold("w")
    page.wait("state.models.flocks[0].visited[0] === 'gate'")
    page.release("w")


def test_walk_makes_an_avatar_and_a_session_where_there_is_none(page, api):
    api.put(WORLD, {"floors": [{"outline": [[0, 0], [9, 0], [9, 9], [0, 9]]}]})
    page.open(api.url)
    page.click("#walk")
    page.wait("crowd.agents.has(state.avatar)")
    [agent] = api.get(f"{WORLD}/sessions/viewer")["agents"]
    assert agent["control"] == "external"


def test_closing_the_page_hands_the_avatar_back(page, api, session):
    take_over_ann(page)
    page.driver.get("about:blank")
    wait_for(lambda: api.get(f"{session}/agents/ann")["control"] == "simulated")


def test_a_new_avatar_appears_clear_of_others(page, api, session):
    others = [{"id": f"p{x}{z}", "position": [x, 0, z]} for x in range(-4, 3) for z in range(-2, 3)]
    api.post(f"{session}/agents", {"agents": others})
    page.wait("crowd.agents.has('p00')")
    page.click("#walk")
    avatar = api.get(f"{session}/agents/{page.wait('state.avatar')}")
    assert min(math.dist(avatar["position"], other["position"]) for other in others) > 1
