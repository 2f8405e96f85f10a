"""Drives the viewer in headless Chromium. For the browser tests and for the manual's pictures."""

from __future__ import annotations

import os
import shutil
import time
from collections.abc import Callable
from typing import Any

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service

TIMEOUT_SECONDS = float(os.environ.get("BROWSER_TIMEOUT", 120))
FLAGS = [
    "--headless",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# The page's own modules, under the names that scripts here use.
MODULES = {
    "{on, state, update}": "model/state.js",
    "{crowd}": "model/crowd.js",
    "{axes}": "model/axes.js",
    "stage": "scene/stage.js",
}


def find_program(variable: str, name: str) -> str:
    path = os.environ.get(variable) or shutil.which(name)
    if not path:
        raise RuntimeError(f"{name} is not on PATH, and {variable} is not set")
    return path


def wait_for(condition: Callable[[], Any], what: str = "a condition") -> Any:
    """Returns the condition's first true value."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.1)
    return value


class Browser:
    def __init__(self, width: int, height: int) -> None:
        options: Any = webdriver.ChromeOptions()
        options.binary_location = find_program("CHROMIUM", "chromium")
        # Chromium does not start as root with its sandbox on.
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        service = Service(find_program("CHROMEDRIVER", "chromedriver"))
        self.driver: Any = webdriver.Chrome(service=service, options=options)
        self.driver.set_script_timeout(TIMEOUT_SECONDS)
        self.resize(width, height)

    def resize(self, width: int, height: int, scale: float = 1) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, url: str) -> None:
        self.driver.get("about:blank")
        self.driver.get(url)
        wait_for(lambda: self.driver.execute_script("return document.body.dataset.ready"), "the page")

    def evaluate(self, expression: str, *args: Any) -> Any:
        """The expression may await, and use `args` and the names in MODULES."""
        imports = "".join(
            f"const {names} = await import('./viewer/{path}');" for names, path in MODULES.items()
        )
        script = f"return (async (...args) => {{ {imports} return ({expression}); }})(...arguments)"
        return self.driver.execute_script(script, *args)

    def wait(self, expression: str, *args: Any) -> Any:
        return wait_for(lambda: self.evaluate(expression, *args), expression)

    def find(self, selector: str) -> Any:
        """Waits for the element."""
        return wait_for(lambda: self.driver.find_elements("css selector", selector), selector)[0]

    def click(self, selector: str) -> None:
        def try_click() -> bool:
            element = self.find(selector)
            try:
                if not element.is_enabled():
                    return False
                element.click()
            except StaleElementReferenceException:
                return False  # the page made it anew in between
            return True

        wait_for(try_click, f"{selector} to be enabled")

    def run_demo(self, name: str) -> str:
        """Returns the path of its session, once that is on show."""
        self.click(f"#demo-{name}")
        self.wait("state.error || (state.worldId === args[0] && crowd.agents.size > 0)", f"viewer-{name}")
        if error := self.evaluate("state.error?.message"):
            raise RuntimeError(error)
        return f"/v1/worlds/viewer-{name}/sessions/live"

    def settle(self) -> None:
        """Waits until what the page knows has been drawn."""
        self.evaluate("await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def console(self) -> list[str]:
        """What was logged since the last call, but for the software renderer's remarks on its own speed."""
        messages = (entry["message"] for entry in self.driver.get_log("browser"))
        return [message for message in messages if "GL Driver Message (OpenGL, Performance" not in message]

    def close(self) -> None:
        self.driver.quit()
