"""Acting: the tools, the options and the commands that they give."""

import os
import subprocess

import pytest
from selenium.webdriver import Keys

from browser import wait_for
from page import WORLD, yard

FRAMES = {
    "y up": ("y", lambda x, z, height=0: [x, height, z]),
    "z up, far from the origin": ("z", lambda x, z, height=0: [x + 512_345, z + 4_123_456, height]),
}
# Each kind of model: its body, its name in the list, and one of its sliders.
MODELS = {
    "tours": ({"guide": "ann", "followers": ["bo"], "stops": [{"position": [0, 0, 0]}]}, "Tour", "spacing"),
    "flocks": ({"user": "ann", "location_list": "sights"}, "Flock", "cohesion"),
    "conversations": ({"members": ["ann", "bo"]}, "Conversation", "personal_distance"),
    "groups": ({"kind": "social", "members": ["ann", "bo"]}, "Group", "social_spacing"),
}


def obstacle_ids(api):
    return sorted(obstacle["id"] for obstacle in api.get(WORLD)["obstacles"])


@pytest.mark.parametrize("frame", FRAMES)
def test_clicks_add_send_block_and_remove(page, api, frame):
    up, place = FRAMES[frame]
    session = yard(api, place, up)
    page.show(api, session)
    page.click("#tool-agent")
    page.click_at(place(0, -4))
    page.wait("state.selected === 'agent-1' && crowd.agents.size === 3")
    assert api.get(f"{session}/agents/agent-1")["position"] == pytest.approx(place(0, -4), abs=0.2)

    page.click("#tool-goal")
    page.click_at(place(7, 5))
    goal = wait_for(lambda: api.get(f"{session}/agents/agent-1")["goal"])
    assert goal["position"] == pytest.approx(place(7, 5), abs=0.2)
    page.click_at(place(4, 0, 2))
    wait_for(lambda: api.get(f"{session}/agents/agent-1")["goal"].get("obstacle") == "wall")

    page.click("#tool-obstacle")
    page.click_at(place(0, 4))
    page.wait("state.level.world.obstacles.length === 2")
    assert api.get(f"{WORLD}/obstacles/crate-1")["center"] == pytest.approx(place(0, 4, 0.6), abs=0.2)

    page.click("#tool-remove")
    page.click_at(place(0, 4, 1.2))
    wait_for(lambda: obstacle_ids(api) == ["wall"])
    page.click_at(place(-5, 0, 1))
    wait_for(lambda: [agent["id"] for agent in api.get(session)["agents"]] == ["bo", "agent-1"])


def test_a_selected_agent_is_inspected_and_changed(page, api, session):
    page.click_at([-5, 1, 5])
    page.wait_for_text("#facts", "-5.00, 0.00, 5.00")
    assert page.text("#agent h3") == "bo"
    page.find("#agent [type=range][name=speed]").send_keys(Keys.RIGHT * 5)
    wait_for(lambda: api.get(f"{session}/agents/bo")["speed"] == pytest.approx(1.4))
    assert api.get(f"{session}/agents/ann")["speed"] == 1.35


@pytest.mark.parametrize("kind", MODELS)
def test_sliders_come_from_the_schemas_and_act_at_once(page, api, kind):
    body, name, option = MODELS[kind]
    session = yard(api)
    api.put(f"{WORLD}/location-lists/sights", {"locations": []})
    before = api.put(f"{session}/{kind}/m", body)["options"]
    page.show(api, session)
    page.choose("#subject", f"{name}: m")
    slider = page.find(f'#options [type=range][name="options.{option}"]')
    offered = page.evaluate("[...document.querySelectorAll('#options [name^=options]')].map((e) => e.name)")
    assert {name.removeprefix("options.") for name in offered} == set(before)
    slider.send_keys(Keys.RIGHT * 10)
    wanted = float(slider.get_attribute("value"))
    assert wanted > before[option]
    wait_for(lambda: api.get(f"{session}/{kind}/m")["options"] == pytest.approx(before | {option: wanted}))


def test_a_refusal_is_shown_in_the_services_words_and_the_value_is_put_back(page, api, session):
    problem = api.request(
        "POST", f"{session}/step", {"steps": 0, "agents": [{"id": "ann", "speed": 99}]}
    ).json
    field = page.find("#options [type=number][name=speed]")
    field.send_keys(Keys.CONTROL, "a", Keys.NULL, "99", Keys.ENTER)
    page.wait_for_text("#notice", problem["detail"])
    wait_for(lambda: field.get_attribute("value") == "1.35")
    page.expect_refusals(422)


def test_a_copied_command_does_the_same_again(page, api, session):
    page.driver.execute_cdp_cmd(
        "Browser.grantPermissions", {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
    )
    page.click("#tool-obstacle")
    page.click_at([0, 0, 4])
    page.wait("state.level.world.obstacles.length === 2")
    crate = api.get(f"{WORLD}/obstacles/crate-1")
    api.delete(f"{WORLD}/obstacles/crate-1")
    page.click("#tab-curl")
    page.click("#curl button")
    page.wait_for_text("#curl button", "Copied")
    command = page.evaluate("await navigator.clipboard.readText()")
    subprocess.run(["sh", "-c", command], check=True, capture_output=True, env=os.environ | {"no_proxy": "*"})
    assert api.get(f"{WORLD}/obstacles/crate-1") == crate


def test_sliders_reach_every_autopilot_and_the_rings_of_a_party(page, api, session):
    pilots = [{"id": name, "position": [7, 0, z], "autopilot": True} for name, z in (("cy", -5), ("dee", 5))]
    api.post(f"{session}/agents", {"agents": pilots})
    api.put(f"{session}/conversations/c", {"members": ["ann", "bo"]})
    api.patch(session, {"party": {}})
    page.choose("#subject", "All autopilots")
    page.find("#options [type=range][name=dwell]").send_keys(Keys.HOME)
    wait_for(lambda: [agent["autopilot"]["dwell"] for agent in api.get(session)["agents"][2:]] == [0, 0])
    page.wait("state.models.conversations.length === 1")
    page.choose("#subject", "The party")
    page.find('#options [type=range][name="options.body_turn"]').send_keys(Keys.HOME)
    wait_for(lambda: api.get(f"{session}/conversations/c")["options"]["body_turn"] == 0)
    assert api.get(session)["party"]["options"]["body_turn"] == 0


def test_the_options_in_use_stay_when_a_model_appears(page, api, session):
    slider = page.find("#options [type=range][name=speed]")
    slider.send_keys(Keys.RIGHT)
    api.put(f"{session}/conversations/c", {"members": ["ann", "bo"]})
    page.find('#subject option[value="Conversation: c"]')
    slider.send_keys(Keys.HOME)
    wait_for(lambda: [agent["speed"] for agent in api.get(session)["agents"]] == [0, 0])
