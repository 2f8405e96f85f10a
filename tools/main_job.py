"""What any installation of the daemon must manage: read a mesh, walk someone over it, serve the viewer."""

import math
import re
import urllib.parse

from daemon import Calls

WORLD = "/v1/worlds/main-job"
GOAL = [0, 0, 5]
# A floor, with a wall 4 m wide across the straight way to the goal.
LEVEL = b"""
v -10 0 -10
v -10 0 10
v 10 0 10
v 10 0 -10
v -2 0 0
v 2 0 0
v 2 3 0
v -2 3 0
f 1 2 3 4
f 5 6 7 8
"""
WALL_END = 2
PAGE_LINK = re.compile(r'(?:src|href)="([^"#:]+)"')
SCRIPT_IMPORT = re.compile(r"""(?:from|import) ["'](\.{0,2}/[^"']+\.js)["'];""")


def walk_round_wall(amble: Calls) -> None:
    """Needs the world of `run`."""
    ada = {"id": "ada", "position": [0, 0, -5], "goal": {"position": GOAL}}
    amble.put(WORLD + "/sessions/walk", {"agents": [ada]})
    poses = [amble.post(WORLD + "/sessions/walk/step", {"steps": 10})["agents"][0] for _ in range(30)]
    assert max(abs(pose["position"][0]) for pose in poses) > WALL_END, poses
    assert poses[-1]["state"] == "arrived" and math.dist(poses[-1]["position"], GOAL) < 0.3, poses[-1]


def fetch_viewer(amble: Calls) -> set[str]:
    """Fetches the page and all that it loads, and returns their paths."""
    found = {"/"}
    unread = ["/"]
    while unread:
        path = unread.pop()
        reply = amble.request("GET", path)
        assert reply.status == 200 and reply.body, f"{path} gave {reply.status}"
        names = (PAGE_LINK if path == "/" else SCRIPT_IMPORT).findall(reply.body.decode())
        fresh = {urllib.parse.urljoin(path, name) for name in names} - found
        found |= fresh
        unread += fresh
    return found


def run(amble: Calls) -> None:
    assert amble.put(WORLD + "/mesh", LEVEL)["mesh"]["triangle_count"] == 4
    walk_round_wall(amble)
    files = fetch_viewer(amble)
    assert any(path.endswith("/three.module.js") for path in files), files
