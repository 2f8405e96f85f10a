"""For calling daemons and proxies that something other than daemon.py starts."""

import socket
from collections.abc import Mapping
from typing import Any

from daemon import Link, Reply


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def bearer(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token}"}


class TokenLink(Link):
    """Sends a token with every request."""

    def __init__(self, port: int, token: str) -> None:
        super().__init__(port)
        self.token = token

    def request(
        self, method: str, path: str = "", body: Any = None, headers: Mapping[str, str] | None = None
    ) -> Reply:
        return super().request(method, path, body, bearer(self.token) | dict(headers or {}))
