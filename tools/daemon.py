"""Starts the built daemon on loopback and calls it. For tools and tests."""

from __future__ import annotations

import http.client
import json
import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

ROOT = Path(__file__).resolve().parent.parent
TIMEOUT_SECONDS = 120


def program() -> str:
    """The daemon to run: $AMBLE, or the release build."""
    return str(ROOT / os.environ.get("AMBLE", "build/amble"))


def clean_environment(extra: Mapping[str, str] | None = None) -> dict[str, str]:
    """This process's variables without those that would configure a daemon."""
    return {name: value for name, value in os.environ.items() if not name.startswith("AMBLE_")} | dict(
        extra or {}
    )


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body) if self.body else None


class Calls:
    """The five methods, over `request`. Each returns the parsed reply, and raises unless it is 2xx."""

    def request(
        self, method: str, path: str = "", body: Any = None, headers: Mapping[str, str] | None = None
    ) -> Reply:
        raise NotImplementedError

    def call(self, method: str, path: str = "", body: Any = None) -> Any:
        reply = self.request(method, path, body)
        if reply.status >= 300:
            raise RuntimeError(
                f"{method} {path} gave {reply.status}: {reply.body[:600].decode(errors='replace')}"
            )
        return reply.json

    def get(self, path: str = "") -> Any:
        return self.call("GET", path)

    def put(self, path: str = "", body: Any = None) -> Any:
        return self.call("PUT", path, body)

    def patch(self, path: str = "", body: Any = None) -> Any:
        return self.call("PATCH", path, body)

    def post(self, path: str = "", body: Any = None) -> Any:
        return self.call("POST", path, body)

    def delete(self, path: str = "") -> Any:
        return self.call("DELETE", path)


class Link(Calls):
    """One kept-alive connection. Each thread needs its own."""

    def __init__(self, port: int) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT_SECONDS)

    def request(
        self, method: str, path: str = "", body: Any = None, headers: Mapping[str, str] | None = None
    ) -> Reply:
        """A body that is not bytes is sent as JSON."""
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        try:
            self.connection.request(method, path, data, dict(headers or {}))
            response = self.connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        except (OSError, http.client.HTTPException):
            self.connection.close()
            raise

    def close(self) -> None:
        self.connection.close()


class Daemon(Link):
    """A daemon on a free port, with a database of its own unless given one. Use it in a `with`."""

    def __init__(
        self, *flags: str, db: Path | str | None = None, env: Mapping[str, str] | None = None
    ) -> None:
        self.launch(flags, db, env)
        super().__init__(self.port)

    def launch(self, flags: Sequence[str], db: Path | str | None, env: Mapping[str, str] | None) -> None:
        self.folder = tempfile.TemporaryDirectory(prefix="amble-")
        self.db = Path(db or Path(self.folder.name) / "amble.db")
        self.log_path = Path(self.folder.name) / "log"
        command = [program(), "serve", "--listen", "127.0.0.1:0", "--db", str(self.db), *flags]
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=log, env=clean_environment(env)
            )
        assert self.process.stdout
        with self.process.stdout as output:
            announcement = output.readline().decode()
        if not announcement:
            raise RuntimeError(f"the daemon ended with status {self.process.wait()}: {self.log()}")
        self.port = int(announcement.rsplit(":", 1)[1])
        self.url = f"http://127.0.0.1:{self.port}"

    def log(self) -> str:
        return self.log_path.read_text(errors="replace")

    def stop(self) -> int:
        """Sends SIGTERM, and returns the exit status."""
        self.close()
        self.process.terminate()
        try:
            return self.process.wait(TIMEOUT_SECONDS)
        finally:
            self.process.kill()

    def kill(self) -> None:
        self.close()
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self.folder.cleanup()
