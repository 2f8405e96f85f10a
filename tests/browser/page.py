"""What the browser tests do to the page, as a user would."""

from selenium.webdriver import ActionChains

from browser import Browser

WORLD = "/v1/worlds/yard"


def yard(api, place=lambda x, z, height=0: [x, height, z], up="y"):
    """Makes a 20 by 16 m world with a wall, and a paused session. `place` gives its points."""
    corners = [place(x, z) for x, z in ((-10, -8), (10, -8), (10, 8), (-10, 8))]
    floor = {"outline": [[p[0], p[2 if up == "y" else 1]] for p in corners]}
    size = [0.4, 2, 6] if up == "y" else [0.4, 6, 2]
    api.put(
        WORLD,
        {"up": up, "floors": [floor], "obstacles": [{"id": "wall", "center": place(4, 0, 1), "size": size}]},
    )
    agents = [{"id": "ann", "position": place(-5, 0)}, {"id": "bo", "position": place(-5, 5)}]
    api.put(f"{WORLD}/sessions/s", {"clock": "realtime", "paused": True, "agents": agents})
    return f"{WORLD}/sessions/s"


class Page(Browser):
    def show(self, api, session):
        _, _, _, world, _, name = session.split("/")
        self.open(f"{api.url}/#{world}/{name}")
        self.wait_for_agents()

    def wait_for_agents(self):
        self.wait("crowd.agents.size > 0 && state.roster.size > 0")
        self.settle()

    def pixel_of(self, point):
        """Where a point of the world is in the window."""
        x, y = self.evaluate("stage.project(axes.point(args[0]))", point)
        canvas = self.find("#canvas").rect
        return round(canvas["x"] + x), round(canvas["y"] + y)

    def click_at(self, point):
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(*self.pixel_of(point)).click()
        actions.perform()

    def hold(self, key):
        ActionChains(self.driver).key_down(key).perform()

    def release(self, key):
        ActionChains(self.driver).key_up(key).perform()

    def tap(self, key):
        """Holds it for a step or two."""
        ActionChains(self.driver).key_down(key).pause(0.15).key_up(key).perform()

    def press(self, key):
        ActionChains(self.driver).send_keys(key).perform()

    def text(self, selector):
        return self.evaluate("document.querySelector(args[0])?.innerText ?? ''", selector)

    def wait_for_text(self, selector, text):
        self.wait("document.querySelector(args[0])?.innerText.includes(args[1])", selector, text)

    def choose(self, selector, value):
        self.click(f'{selector} option[value="{value}"]')

    def picture(self):
        """What the canvas shows, without what floats over it."""
        self.settle()
        draw = "stage.renderer.render(stage.scene, stage.camera), stage.canvas.toDataURL()"
        return self.evaluate(draw)

    def drop(self, name, text):
        self.driver.execute_script(
            """const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[1]], arguments[0]));
            const event = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
            document.getElementById("canvas").dispatchEvent(event);""",
            name,
            text,
        )

    def expect_refusals(self, *statuses):
        """The browser itself logs each refused call. Nothing else may be there."""
        messages = self.console()
        assert messages
        assert [text for text in messages if not any(f"status of {code}" in text for code in statuses)] == []
