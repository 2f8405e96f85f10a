import math

import pytest

from browser import wait_for

# What each demo must come to show.
SIGNS = {
    "museum": "state.models.tours.some((tour) => tour.state === 'presenting' && tour.placements.length > 12)",
    "party": "state.models.conversations.length >= 5 && state.frame.agents.some((pose) => 'gaze' in pose)",
    "city": "crowd.animals.length === 60 && state.models.flocks[0]?.visited.length > 0",
    "street": "new Set(state.models.groups.map((group) => group.kind)).size === 2",
    "door": "state.frame.agents.filter((pose) => pose.position[0] > 1).length > 10",
    "gallery": "[...state.roster.values()].some((agent) => agent.autopilot.state === 'dwelling')",
    "square": "crowd.agents.size === 10000",
}
DRAWN = "[...crowd.agents.values()].slice(0, 200).map((body) => body.position)"


def test_a_new_daemon_offers_the_demos_and_is_left_unchanged(page, api):
    page.open(api.url)
    assert page.evaluate("[...document.querySelectorAll('#demos button')].map((b) => b.id.slice(5))") == [
        *SIGNS
    ]
    page.wait_for_text("#hint", "Try one of the demos")
    assert api.get("/v1/worlds")["items"] == []


@pytest.mark.parametrize("demo", SIGNS)
def test_each_demo_moves(page, api, demo):
    page.open(api.url)
    session = page.run_demo(demo)
    start, picture = page.evaluate(DRAWN), page.picture()
    if demo != "square":
        page.choose("#speed", "4")
        wait_for(lambda: api.get(f"{session}?agents=false")["time_scale"] == 4)
    wait_for(lambda: sum(math.dist(a, b) > 1 for a, b in zip(start, page.evaluate(DRAWN))) > len(start) / 3)
    page.wait(SIGNS[demo])
    assert page.picture() != picture
    assert page.evaluate("stage.renderer.info.render.calls") < 10
    assert page.evaluate("state.error") is None


def test_a_demo_starts_afresh_and_the_one_before_is_paused(page, api):
    page.open(api.url)
    street = page.run_demo("street")
    page.wait("state.session?.clock === 'realtime'")
    api.delete(f"{street}/agents/walker-1")
    gallery = page.run_demo("gallery")
    assert api.get(street)["paused"] and not api.get(gallery)["paused"]
    page.run_demo("street")
    page.wait("crowd.agents.has('walker-1')")


@pytest.mark.parametrize("demo, walker", [("door", "agents/person-1"), ("street", "groups/wedge")])
def test_those_who_have_arrived_are_sent_back(page, api, demo, walker):
    page.open(api.url)
    session = page.run_demo(demo)
    api.patch(session, {"time_scale": 30})
    wait_for(lambda: api.get(f"{session}/{walker}")["goal"]["position"][0] < 0)
