"""Takes the manual's pictures of the viewer. Usage: draw_viewer.py FOLDER [DEMO]..."""

import base64
import sys
from contextlib import closing
from pathlib import Path

from browser import Browser
from daemon import Daemon

# The simulated second at which each demo is pictured.
MOMENTS = {"museum": 13, "party": 9, "city": 18, "street": 7, "door": 22, "gallery": 9, "square": 12}
WINDOW = (1520, 820)
FRONT_PAGE = "party"
SMALL_SCALE = 0.6
STEPS_PER_FRAME = 6
TRAIL_FRAMES = 14


def advance(browser: Browser, daemon: Daemon, session: str, seconds: float) -> None:
    """Steps to that time, the last of the way frame by frame, so that the page sees the trails."""
    browser.wait("state.frame?.agents.some((pose) => pose.state === 'moving') && state.frame.time > 1.5")
    paused = daemon.patch(session, {"paused": True})
    steps = round((seconds - paused["time"]) / paused["dt"]) - STEPS_PER_FRAME * TRAIL_FRAMES
    for count in [max(0, steps)] + [STEPS_PER_FRAME] * TRAIL_FRAMES:
        frame = daemon.post(f"{session}/step", {"steps": count, "positions": False})
        browser.wait("state.frame.step === args[0]", frame["step"])
    for known in ("session", "session", "roster"):
        browser.evaluate("void (window.before = state[args[0]])", known)
        browser.wait("state[args[0]] !== window.before", known)
    browser.settle()


def save_stage(browser: Browser, path: Path) -> None:
    area = browser.find("#stage").rect | {"scale": SMALL_SCALE}
    shot = browser.driver.execute_cdp_cmd(
        "Page.captureScreenshot", {"format": "jpeg", "quality": 85, "clip": area}
    )
    path.write_bytes(base64.b64decode(shot["data"]))


def main(folder: Path, demos: list[str]) -> None:
    with Daemon() as daemon, closing(Browser(*WINDOW)) as browser:
        browser.open(daemon.url)
        for demo in demos:
            advance(browser, daemon, browser.run_demo(demo), MOMENTS[demo])
            if demo == FRONT_PAGE:
                browser.driver.save_screenshot(str(folder / "viewer.png"))
            else:
                save_stage(browser, folder / f"viewer-{demo}.jpg")
        for message in browser.console():
            print(message, file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or list(MOMENTS))
