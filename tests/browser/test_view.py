"""Watching: the choice of session, the clock, the layers and the views."""

import pytest

from browser import wait_for
from page import WORLD, yard


def test_play_pause_and_step(page, api, session):
    page.click("#step")
    page.wait_for_text("#status", "0.05 s · 2 agents")
    assert api.get(session)["step"] == 1
    page.click("#play")
    page.wait("state.frame.step > 5")
    page.wait_for_text("#play", "Pause")
    page.click("#play")
    page.wait_for_text("#play", "Play")
    assert api.get(session)["paused"]


def test_any_world_and_session_can_be_chosen_and_is_kept_on_reload(page, api, session):
    api.put("/v1/worlds/zoo", {"floors": [{"outline": [[0, 0], [9, 0], [0, 9]]}]})
    for name in ("day", "night"):
        api.put(f"/v1/worlds/zoo/sessions/{name}", {"agents": [{"id": name, "position": [1, 0, 1]}]})
    page.choose("#world", "zoo")
    page.wait("[...crowd.agents.keys()].join() === 'day'")
    page.choose("#session", "night")
    page.wait("[...crowd.agents.keys()].join() === 'night'")
    page.open(page.driver.current_url)
    page.wait("[...crowd.agents.keys()].join() === 'night'")
    assert api.get("/v1/worlds/zoo/sessions/night")["clock"] == "manual"


def test_it_follows_what_another_client_does(page, api, session):
    api.put(f"{WORLD}/obstacles/crate", {"center": [0, 0.5, 5], "size": [1, 1, 1]})
    page.wait("state.level.world.obstacles.length === 2")
    api.put(session, {"agents": [{"id": "cy", "position": [0, 0, 0], "goal": {"position": [1, 0, 0]}}]})
    page.wait("[...crowd.agents.keys()].join() === 'cy'")
    api.post(f"{session}/step", {"steps": 100})
    page.click("#tab-events")
    page.wait_for_text("#events", "agent.arrived")


def test_a_deleted_session_is_reported_and_another_can_be_made(page, api, session):
    api.delete(session)
    page.wait_for_text("#notice", api.request("GET", session).json["detail"])
    page.wait_for_text("#status", "No session")
    page.click("#add-crowd")
    page.wait_for_text("#status", "30 agents")
    page.expect_refusals(404)


def test_each_layer_changes_the_picture(page, api):
    session = yard(api)
    api.patch(f"{session}/agents/ann", {"goal": {"position": [8, 0, 0]}})
    api.put(f"{WORLD}/location-lists/sights", {"locations": [{"id": "well", "position": [0, 0, -5]}]})
    page.show(api, session)
    for _ in range(3):
        page.wait("state.frame.step === args[0]", api.post(f"{session}/step", {"steps": 10})["step"])
        page.wait("Math.abs(crowd.agents.get('ann').position[0] - state.frame.agents[0].position[0]) < 1e-9")
    page.wait("state.places.length === 1")
    for layer in ("navmesh", "paths", "goals", "trails", "models"):
        before = page.picture()
        assert page.picture() == before
        page.click(f"#layer-{layer}")
        wait_for(lambda: page.picture() != before, layer)
    assert page.evaluate("document.querySelector('.label').textContent") == "well"
    page.click("#layer-labels")
    page.wait("!document.querySelector('.label')")


@pytest.mark.parametrize("up, ahead", [("y", [0, 0, -5]), ("z", [0, 5, 0])])
def test_the_top_view_is_a_plan_with_x_to_the_right(page, api, up, ahead):
    page.show(api, yard(api, lambda x, z, height=0: [x, height, z] if up == "y" else [x, z, height], up))
    page.click("#top-view")
    x, y = page.pixel_of([0, 0, 0])
    right = page.pixel_of([5, 0, 0])
    assert right[0] > x + 20 and right[1] == pytest.approx(y, abs=1)
    assert page.pixel_of(ahead) == pytest.approx((x, y - (right[0] - x)), abs=2)


def test_users_names_stay_text(page, api):
    name = "<b id=bold>Café & co</b>"
    session = yard(api)
    api.patch(f"{session}/agents/ann", {"role": name})
    api.put(f"{WORLD}/location-lists/l", {"locations": [{"id": "p", "name": name, "position": [0, 0, 0]}]})
    page.show(api, session)
    page.wait_for_text(".label.place", name)
    page.click_at([-5, 1, 0])
    page.wait_for_text("#facts", name)
    assert page.evaluate("document.getElementById('bold')") is None


def test_the_reference_has_every_operation_and_its_fields(page, api):
    document = api.get("/openapi.json")
    page.open(api.url)
    page.click("#open-reference")
    page.find(".operation")
    count = "document.querySelectorAll('.operation').length"
    assert page.evaluate(count) == sum(map(len, document["paths"].values()))
    page.evaluate("document.querySelectorAll('details').forEach((details) => details.open = true)")
    page.wait(
        "[...document.querySelectorAll('.operation')].every((details) => details.children.length === 2)"
    )
    page.find("#reference-filter").send_keys("put tours/{tour}")
    page.wait(f"{count} < 4")
    page.click(".operation summary")
    page.wait_for_text(
        ".operation", document["components"]["schemas"]["TourInput"]["properties"]["guide"]["description"]
    )


def test_it_loads_nothing_from_elsewhere(page, api, session):
    loaded = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert len(loaded) > 30 and all(url.startswith(f"{api.url}/") for url in loaded)
