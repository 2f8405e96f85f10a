"""Kills, a full disk, a read-only file and a damaged database."""

import http.client
import json
import os
import random
import resource
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import mesh_files
from harness import box, floor
from stored import WORLD, furnish, refusal, refusal_to_serve, snapshot, succeeds

KILLS = 100
ROWS = 40


class Writer:
    """Writes 1, 2, 3... into every row of one resource, and knows what the daemon acknowledged."""

    def __init__(self, path, body, values):
        self.path, self.body, self.values = path, body, values
        self.acknowledged = 0
        self.sent = 0

    def write_until_killed(self, port):
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as link:
            while True:
                self.sent += 1
                try:
                    link.request("PUT", self.path, json.dumps(self.body(self.sent)))
                    reply = link.getresponse()
                    assert reply.status == 200
                    self.acknowledged = self.sent
                    reply.read()
                except (OSError, http.client.HTTPException):
                    return

    def check(self, daemon):
        with closing(http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=60)) as link:
            link.request("GET", self.path)
            found = self.values(json.load(link.getresponse()))
        assert found in [self.values(self.body(number)) for number in (self.acknowledged, self.sent)]
        self.acknowledged = self.sent = found[0]


def make_writers():
    def world(number):
        return floor(
            -2, -2, 2, 2, *(box(f"o{number}-{k}", 1, 1, 0.5, 0.5) | {"salience": number} for k in range(5))
        )

    def locations(number):
        return {
            "locations": [
                {"id": f"p{number}-{k}", "position": [0, 0, 0], "data": number} for k in range(ROWS)
            ]
        }

    return [
        Writer(WORLD, world, lambda body: [obstacle["salience"] for obstacle in body["obstacles"]]),
        Writer(
            WORLD + "/location-lists/l",
            locations,
            lambda body: [place["data"] for place in body["locations"]],
        ),
        Writer(
            WORLD + "/social-graphs/g/relations/a/b",
            lambda n: {"weight": n / 1e6},
            lambda b: [round(b["weight"] * 1e6)],
        ),
    ]


def test_kills_lose_no_acknowledged_write_and_leave_none_half_applied(start, tmp_path):
    chance, writers = random.Random(1), make_writers()
    daemon = start(db=tmp_path / "db")
    daemon.put(WORLD, floor(-2, -2, 2, 2))
    daemon.put(WORLD + "/social-graphs/g", {})
    for writer in writers:
        daemon.put(writer.path, writer.body(0))
    with ThreadPoolExecutor(len(writers)) as pool:
        for _ in range(KILLS):
            before = writers[1].acknowledged
            writing = [pool.submit(writer.write_until_killed, daemon.port) for writer in writers]
            while writers[1].acknowledged == before and not writing[1].done():
                time.sleep(0.001)
            time.sleep(chance.uniform(0, 0.01))
            daemon.kill()
            for future in writing:
                future.result()
            daemon = start(db=tmp_path / "db")
            for writer in writers:
                writer.check(daemon)
    assert writers[1].acknowledged >= KILLS and all(writer.acknowledged > 0 for writer in writers)
    assert (
        daemon.post(WORLD + "/queries/path", {"from": [-1, 0, -1], "to": [-1, 0, 1]})["status"] == "complete"
    )


def test_a_full_disk_refuses_writes_until_there_is_room(start, tmp_path):
    """A limit on the size of files stands in for the disk, as mounting one needs root."""
    daemon = start(db=tmp_path / "db")
    before = furnish(daemon)
    room = (tmp_path / "db-wal").stat().st_size + 100
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    for method, path, body in (
        ("PUT", WORLD, floor(-3, -3, 3, 3)),
        ("PUT", "/v1/worlds/new/mesh", mesh_files.obj()),
        ("DELETE", WORLD + "/obstacles/wall", None),
        ("PUT", WORLD + "/location-lists/l", {}),
        ("PUT", WORLD + "/social-graphs/g/relations/x/y", {}),
        ("DELETE", WORLD, None),
    ):
        assert daemon.refused(method, path, body, status=507)["code"] == "disk_full"
    assert snapshot(daemon) == before and len(daemon.get("/v1/worlds")["items"]) == 1
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    daemon.put("/v1/worlds/new/mesh", mesh_files.obj())
    daemon.kill()
    daemon = start(db=tmp_path / "db")
    assert snapshot(daemon) == before and daemon.get("/v1/worlds/new")["mesh"]["format"] == "obj"
    assert "disk is full" in refusal(
        "backup", "--db", tmp_path / "db", tmp_path / "copy", prefix=["prlimit", "--fsize=40000"]
    )
    assert not list(tmp_path.glob("copy*"))


@pytest.mark.parametrize("locked", ["data/db", "data"])
def test_a_read_only_database_is_named_and_opens_once_writable(start, tmp_path, locked):
    (tmp_path / "data").mkdir()
    daemon = start(db=tmp_path / "data/db")
    before = furnish(daemon)
    daemon.stop()
    (tmp_path / locked).chmod(0o555)
    heed_permissions = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    message = refusal_to_serve(tmp_path / "data/db", prefix=heed_permissions)
    (tmp_path / locked).chmod(0o755)
    assert "read-only" in message and "data/db" in message
    assert snapshot(start(db=tmp_path / "data/db")) == before


def first_page_of(path, table):
    with closing(sqlite3.connect(path)) as connection:
        size = connection.execute("PRAGMA page_size").fetchone()[0]
        return size * (
            connection.execute("SELECT rootpage FROM sqlite_schema WHERE name = ?", [table]).fetchone()[0] - 1
        )


def overwrite(path, offset, data):
    with open(path, "r+b") as file:
        file.seek(offset)
        file.write(data)


DAMAGE = {
    "header": lambda path: overwrite(path, 0, b"x" * 50),
    "a page": lambda path: overwrite(path, first_page_of(path, "locations"), b"x" * 50),
    "cut off": lambda path: os.truncate(path, path.stat().st_size // 2),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_database_is_left_alone_and_a_backup_restores_it(start, tmp_path, damage):
    db = tmp_path / "db"
    daemon = start(db=db)
    before = furnish(daemon)
    succeeds("backup", "--db", db, tmp_path / "copy")
    daemon.stop()
    DAMAGE[damage](db)
    damaged = db.read_bytes()
    assert "damaged" in refusal_to_serve(db) and db.read_bytes() == damaged
    assert "damaged" in refusal("backup", "--db", db, tmp_path / "second-copy")
    db.unlink()
    succeeds("backup", "--db", tmp_path / "copy", db)
    assert snapshot(start(db=db)) == before


def test_damage_that_a_running_daemon_meets_fails_only_those_requests(start, tmp_path):
    db = tmp_path / "db"
    daemon = start(db=db)
    before = furnish(daemon)
    daemon.stop()
    daemon = start(db=db)
    with closing(sqlite3.connect(db, isolation_level=None)) as connection:
        connection.execute("UPDATE locations SET body = 'x' || body")
        problem = daemon.refused("GET", WORLD + "/location-lists/l", status=503)
        assert problem["code"] == "storage_failed" and "damaged" in problem["detail"]
        assert daemon.get(WORLD + "/social-graphs/g") == before["/social-graphs/g"]
        connection.execute("UPDATE locations SET body = substr(body, 2)")
    assert snapshot(daemon) == before
