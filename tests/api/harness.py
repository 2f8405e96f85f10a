"""Drives the real daemon, and checks each reply against the schemas. conftest.py has the fixtures."""

import functools
import itertools
import json
import sys
import time
from pathlib import Path

from contract import Contract

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))

from daemon import ROOT, Calls, Daemon, Link, clean_environment, program  # noqa: E402, F401

serial = itertools.count(1)


def floor(x0, z0, x1, z1, *obstacles):
    """The body of a world with one rectangular floor."""
    return {"floors": [{"outline": [[x0, z0], [x1, z0], [x1, z1], [x0, z1]]}], "obstacles": list(obstacles)}


def box(name, x, z, width, depth, height=3):
    return {"id": name, "shape": "box", "center": [x, height / 2, z], "size": [width, height, depth]}


def wait_until(condition, seconds=30):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.01)
    return value


@functools.cache
def contract():
    with Daemon() as daemon:
        return Contract(daemon.get("/openapi.json"))


class Checks(Calls):
    def refused(self, method, path="", body=None, status=422, pointer=None, code=None, headers=None):
        """Asserts that the request fails so, and returns the problem."""
        reply = self.request(method, path, body, headers)
        assert reply.status == status, reply.body[:600]
        assert pointer is None or reply.json.get("pointer", "") == pointer, reply.json
        assert code is None or reply.json["code"] == code, reply.json
        return reply.json


class Client(Checks):
    """Calls the routes under one path."""

    def __init__(self, link, path=""):
        self.link = link
        self.path = path
        self.id = path.rsplit("/", 1)[-1]

    def request(self, method, path="", body=None, headers=None):
        return self.link.request(method, self.path + path, body, headers)

    def new_session(self, **settings):
        session = Client(self.link, f"{self.path}/sessions/s{next(serial)}")
        session.put("?agents=false", {"dt": 0.1} | settings)
        return session

    def on_new_link(self):
        """The same, over a connection of its own, for another thread."""
        return Client(self.link.connect(), self.path)

    def stream(self, query="", headers=None):
        return EventStream(self.link.port, f"{self.path}/stream{query}", headers or self.link.headers)


class CheckedLink(Checks, Link):
    def __init__(self, port, headers=None):
        Link.__init__(self, port)
        self.port = port
        self.headers = dict(headers or {})  # sent with every request

    def request(self, method, path="", body=None, headers=None):
        reply = Link.request(self, method, path, body, self.headers | (headers or {}))
        contract().check(method, path, reply)
        return reply

    def connect(self, headers=None):
        return CheckedLink(self.port, self.headers if headers is None else headers)

    def new_world(self, body):
        world = Client(self, f"/v1/worlds/w{next(serial)}")
        world.put("", body)
        return world

    def metric(self, name):
        """The value of a sample, given with its labels; 0 if there is none."""
        samples = (line.rsplit(" ", 1) for line in self.request("GET", "/metrics").body.decode().splitlines())
        return next((float(value) for sample, value in samples if sample == name), 0)


class CheckedDaemon(CheckedLink, Daemon):
    def __init__(self, *flags, db=None, env=None):
        self.launch(flags, db, env)
        CheckedLink.__init__(self, self.port)
        self.was_killed = False

    def kill(self):
        self.was_killed = True
        super().kill()

    def log_lines(self):
        return [json.loads(line) for line in self.log().split("\n")[:-1]]

    def finish(self):
        """Stops it, and fails if it did not end cleanly or a sanitizer spoke."""
        status = self.stop()
        stray = "\n".join(line for line in self.log().splitlines() if not line.startswith("{"))
        self.folder.cleanup()
        assert "Sanitizer" not in stray and "runtime error" not in stray, stray[:8000]
        assert status == 0 or self.was_killed, f"the daemon ended with status {status}\n{stray[:8000]}"


class EventStream:
    """Reads Server-Sent Events. Use it in a `with`."""

    def __init__(self, port, path, headers):
        self.link = Link(port)
        self.link.connection.request("GET", path, headers=headers)
        self.response = self.link.connection.getresponse()
        assert self.response.status == 200, self.response.read()
        assert self.response.headers["Content-Type"] == "text/event-stream"

    def next_event(self):
        """The name and data of the next event; a comment is (None, its text), and the end (None, None)."""
        fields = {}
        while line := self.response.readline().decode().rstrip("\n"):
            name, value = line.split(": ", 1)
            fields[name] = value
        if "event" not in fields:
            return None, fields.get("")
        data = json.loads(fields["data"])
        if fields["event"] == "frame":
            contract().check_component("StepFrame", data)
        return fields["event"], data

    def next(self, wanted="frame"):
        """The data of the next event of that name."""
        while (event := self.next_event())[0] != wanted:
            assert event != (None, None), f"the stream ended without a {wanted}"
        return event[1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.response.close()
        self.link.close()
