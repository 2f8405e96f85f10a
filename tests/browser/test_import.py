"""Dropping a level file."""

import pytest

from browser import wait_for


def hall_obj(unit=1, z_up=False):
    """A floor of 20 by 12 m with a wall 3 m high at its end."""
    points = [(0, 0, 0), (0, 0, 12), (20, 0, 12), (20, 0, 0), (0, 3, 0), (20, 3, 0)]
    rows = [(x, -z, y) if z_up else (x, y, z) for x, y, z in points]
    return "".join(f"v {x / unit} {y / unit} {z / unit}\n" for x, y, z in rows) + "f 1 2 3 4\nf 1 4 6 5\n"


def test_a_dropped_file_is_baked_corrected_and_peopled(page, api):
    page.open(api.url)
    page.evaluate(
        """new MutationObserver(() => window.sawProgress ||= Boolean(document.querySelector('progress')))
        .observe(document.getElementById('import'), {childList: true})"""
    )
    page.drop("My hall.obj", hall_obj(unit=0.3048, z_up=True))
    page.wait_for_text("#import", "4 triangles")
    assert page.evaluate("window.sawProgress")
    page.choose("#import select", "0.3048")
    page.find("#import-up").send_keys("z")
    page.click("#import-again")
    page.wait("state.level?.world.mesh.up === 'z' && state.level.mesh.triangles.length === 4")
    world = api.get("/v1/worlds/My-hall")
    assert world["mesh"]["scale"] == 0.3048
    assert world["navmesh"]["walkable_area"] == pytest.approx(19.5 * 11.5, rel=0.03)
    page.wait_for_text("#import", f"{round(world['navmesh']['walkable_area'])} m²")
    page.click("#import-close")
    page.click("#add-crowd")
    page.wait("state.frame?.agents.filter((pose) => pose.state === 'moving').length > 15")


def test_a_level_that_cannot_be_baked_can_be_corrected(page, api):
    page.open(api.url)
    page.drop("hall.obj", hall_obj(unit=100))
    page.wait_for_text("#import-failure", "check its scale")
    page.find("#import-scale").send_keys("100")
    page.click("#import-again")
    page.wait("state.level?.world.mesh.scale === 100")
    assert page.evaluate("state.error") is None


def test_a_file_that_is_no_level_gets_the_services_reason(page, api):
    text = "Dear all, here is the level."
    reason = api.request("PUT", "/v1/worlds/other/mesh", text.encode()).json["detail"]
    page.open(api.url)
    page.drop("<i>notes.txt", text)
    page.wait_for_text("#import-failure", reason)
    assert page.text("#import h3") == "<i>notes.txt"
    assert [text for text in page.console() if "status of 422" not in text] == []


def test_a_chosen_file_replaces_no_world(page, api, tmp_path):
    api.put("/v1/worlds/hall", {"floors": [{"outline": [[0, 0], [9, 0], [0, 9]]}]})
    (tmp_path / "hall.obj").write_text(hall_obj())
    page.open(api.url)
    page.find("#level-file").send_keys(str(tmp_path / "hall.obj"))
    wait_for(lambda: page.evaluate("state.level?.world.id") == "hall-2")
    assert api.get("/v1/worlds/hall")["mesh"] is None


def test_a_bake_can_be_cancelled(page, api):
    page.open(api.url)
    page.evaluate(
        """new MutationObserver(() => document.getElementById('import-cancel')?.click())
        .observe(document.getElementById('import'), {childList: true})"""
    )
    page.drop("hall.obj", hall_obj(unit=0.01))
    page.wait_for_text("#import-failure", "cancelled")
    assert api.get("/v1/worlds")["items"] == []
    assert [text for text in page.console() if "status of 404" not in text] == []
