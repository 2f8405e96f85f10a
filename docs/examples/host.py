#!/usr/bin/env python3
"""A game's loop: it moves its player through a standing crowd, and reads where everyone else is."""

import http.client
import json
import math
import os
import urllib.parse
from typing import Any

URL = urllib.parse.urlsplit(os.environ.get("AMBLE_URL", "http://127.0.0.1:8080"))
HEADERS = {"Authorization": "Bearer " + os.environ.get("AMBLE_TOKEN", "")}
WORLD = "/v1/worlds/example-square"
SESSION = WORLD + "/sessions/game"
TICKS_A_SECOND = 20
SECONDS = 12
PLAYER_START_X = -6.0
PLAYER_SPEED = 1.0

# One connection for all ticks.
connection = http.client.HTTPConnection(URL.netloc)


def call(method: str, path: str, body: dict[str, Any]) -> Any:
    connection.request(method, path, json.dumps(body).encode(), HEADERS)
    response = connection.getresponse()
    reply = json.load(response)
    if response.status >= http.HTTPStatus.BAD_REQUEST:
        raise SystemExit(f"{method} {path}: {reply['detail']}")
    return reply


def main() -> None:
    player = {"id": "player", "position": [PLAYER_START_X, 0, 0], "control": "external"}
    crowd = [{"id": f"at{x}_{z}", "position": [x, 0, z + 0.1]} for x in (-2, 0, 2) for z in (-1, 0, 1)]
    call("PUT", WORLD, {"floors": [{"outline": [[-10, -10], [10, -10], [10, 10], [-10, 10]]}]})
    call("PUT", SESSION, {"dt": 1 / TICKS_A_SECOND, "agents": [player, *crowd]})

    nearest = math.inf
    for tick in range(1, SECONDS * TICKS_A_SECOND + 1):
        position = [PLAYER_START_X + PLAYER_SPEED * tick / TICKS_A_SECOND, 0, 0]
        frame = call("POST", SESSION + "/step", {"agents": [{"id": "player", "position": position}]})
        # Here a game would place each character at its `position` and `yaw`.
        for agent in frame["agents"]:
            if agent["id"] != "player":
                nearest = min(nearest, math.dist(agent["position"], position))
    print(f"The player crossed a crowd of {len(crowd)}, and came no nearer than {nearest:.2f} m to anyone.")


if __name__ == "__main__":
    main()
