"""The database's life: formats, restarts, kept tiles, backups and archives."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import mesh_files
from harness import box, floor
from stored import ACROSS, WORLD, furnish, refusal, refusal_to_serve, snapshot, succeeds

FORMATS = Path(__file__).parent / "formats"


@pytest.fixture
def db(tmp_path):
    return tmp_path / "amble.db"


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def count_rows(path, table):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def tiles_baked(daemon):
    return daemon.metric("amble_baked_tiles_total")


def test_every_format_has_a_sample():
    migrations = list((Path(__file__).parents[2] / "migrations").glob("*.sql"))
    assert sorted(int(sample.stem) for sample in FORMATS.glob("*.sql")) == list(range(1, len(migrations) + 1))


@pytest.mark.parametrize("sample", sorted(FORMATS.glob("*.sql")), ids=lambda sample: sample.stem)
def test_a_database_of_each_format_opens_whole(start, db, sample):
    run_sql(db, sample.read_text(encoding="utf-8"))
    daemon = start(db=db)
    world = daemon.get(WORLD)
    assert (world["up"], world["bake"]["cell_size"], world["floors"][0]["elevation"]) == ("z", 0.25, 0.125)
    assert [obstacle["shape"] for obstacle in world["obstacles"]] == ["box", "cylinder", "prism"]
    assert (world["areas"][0]["cost"], world["links"][0]["two_way"]) == (5, False)
    assert daemon.request("GET", WORLD + "/mesh").body == b"v 2000 0 0\nv 2000 0 9\nv 2009 0 0\nf 1 2 3\n"
    assert daemon.get(WORLD + "/mesh/triangles")["vertices"] == [[4000, 0, 0], [4000, -18, 0], [4018, 0, 0]]
    place = {"id": "cafe", "position": [4001.1, 2, 0], "name": "Café", "tags": ["food"], "data": {"seats": 4}}
    assert daemon.get(WORLD + "/location-lists/l/locations/cafe") == place
    relation = {"a": "bo", "b": "ann", "weight": 0.3, "learned_by": "bo"}
    assert daemon.get(WORLD + "/social-graphs/g/relations/ann/bo") == relation
    assert (
        daemon.post(WORLD + "/queries/path", {"from": [4002, -9, 0], "to": [4001, 9, 0]})["status"]
        == "complete"
    )
    daemon.put(WORLD, world)
    daemon.put(WORLD + "/location-lists/l/locations/second", place)


def test_a_newer_database_is_refused_by_name_and_left_alone(start, db):
    daemon = start(db=db)
    furnish(daemon)
    daemon.stop()
    run_sql(db, "INSERT INTO migrations VALUES (900, '7.1.0'); PRAGMA user_version = 900")
    before = {path: path.read_bytes() for path in db.parent.glob("amble.db*")}
    message = refusal_to_serve(db)
    assert str(db) in message and "newer release, Amble 7.1.0" in message
    assert {path: path.read_bytes() for path in db.parent.glob("amble.db*")} == before


def test_another_programs_database_is_left_alone(db):
    run_sql(db, "CREATE TABLE recipes (name)")
    before = db.read_bytes()
    assert "another program" in refusal_to_serve(db) and db.read_bytes() == before


def test_a_second_daemon_is_refused_under_any_name(start, db, tmp_path):
    daemon = start(db=db)
    (tmp_path / "alias.db").symlink_to(db)
    for path in (db, tmp_path / "alias.db"):
        assert "in use by another daemon" in refusal_to_serve(path)
    daemon.put(WORLD, floor(-2, -2, 2, 2))


def test_a_restart_bakes_nothing_and_shows_the_same(start, db):
    daemon = start(db=db)
    furnish(daemon)
    daemon.put(WORLD + "/obstacles/crate", box("crate", -3, 2, 1, 1))
    before, etag = snapshot(daemon), daemon.request("GET", WORLD).headers["ETag"]
    daemon.kill()
    daemon = start(db=db)
    assert snapshot(daemon) == before and daemon.request("GET", WORLD).headers["ETag"] == etag
    assert tiles_baked(daemon) == 0


def test_one_part_rebakes_only_its_tiles_and_old_tiles_are_dropped(start, db):
    daemon = start(db=db)
    daemon.put("/v1/worlds/gone", floor(-5, -5, 5, 5))
    tile_count = daemon.put(WORLD, floor(-40, -40, 40, 40) | {"bake": {"cell_size": 0.25}})["navmesh"][
        "tile_count"
    ]
    for path, body in [("/obstacles/c", box("c", 3 + x, 3, 1, 1)) for x in range(4)] + [
        ("/areas/a", {"outline": [[2, 2], [4, 2], [4, 4]], "cost": 3})
    ]:
        before = tiles_baked(daemon)
        daemon.put(WORLD + path, body)
        assert 1 <= tiles_baked(daemon) - before <= 4 < tile_count
    daemon.delete("/v1/worlds/gone")
    daemon.stop()
    assert tile_count <= count_rows(f"{db}-tiles", "tiles") <= tile_count * 2
    assert count_rows(f"{db}-tiles", "tiles WHERE world = 'gone'") == 0


TILE_DAMAGE = {
    "changed bytes": lambda path: run_sql(
        path, "UPDATE tiles SET bytes = substr(bytes, 1, 40) || zeroblob(length(bytes) - 40)"
    ),
    "short tiles": lambda path: run_sql(path, "UPDATE tiles SET bytes = substr(bytes, 1, 9)"),
    "no database": lambda path: path.write_bytes(b"rubbish" * 999),
    "missing": lambda path: path.unlink(),
}


@pytest.mark.parametrize("damage", TILE_DAMAGE)
def test_damaged_tiles_are_baked_again_and_kept(start, db, damage):
    daemon = start(db=db)
    before = furnish(daemon)
    daemon.stop()
    TILE_DAMAGE[damage](Path(f"{db}-tiles"))
    for bakes in (True, False):
        daemon = start(db=db)
        assert snapshot(daemon) == before and (tiles_baked(daemon) > 0) == bakes
        daemon.stop()


def test_a_backup_taken_during_writes_restores_whole(start, db, tmp_path):
    daemon = start(db=db)
    before = furnish(daemon)
    daemon.put("/v1/worlds/busy", floor(-2, -2, 2, 2))

    def write(number):
        locations = [{"id": f"p{k}", "position": [0, 0, 0], "data": number} for k in range(200)]
        daemon.put("/v1/worlds/busy/location-lists/l", {"locations": locations})

    write(0)
    with ThreadPoolExecutor(1) as pool:
        backup, written = pool.submit(succeeds, "backup", "--db", db, tmp_path / "copy.db"), 0
        while not backup.done():
            write(written := written + 1)
    backup.result()
    assert "exists already" in refusal("backup", "--db", db, tmp_path / "copy.db")
    daemon.delete(WORLD)
    daemon.kill()
    db.unlink()
    assert "amble.db-wal" in refusal("backup", "--db", tmp_path / "copy.db", db)
    for path in tmp_path.glob("amble.db*"):
        path.unlink()
    succeeds("backup", "--db", tmp_path / "copy.db", db)
    daemon = start(db=db)
    assert snapshot(daemon) == before
    locations = daemon.get("/v1/worlds/busy/location-lists/l")["locations"]
    assert len(locations) == 200 and len({location["data"] for location in locations}) == 1


def test_a_backup_of_nothing_fails_and_leaves_no_file(db, tmp_path):
    assert "No such file" in refusal("backup", "--db", db, tmp_path / "copy.db")
    assert not list(tmp_path.glob("*.db*"))


def test_a_world_moves_between_daemons(start, api):
    source = start()
    before = furnish(source)
    archive = source.request("GET", WORLD + "/archive").body
    target = api.new_world(floor(-2, -2, 2, 2))
    target.put("/location-lists/older", {})
    target.put("/archive", archive)
    assert snapshot(api, target.path) == before
    source.delete(WORLD + "/mesh")
    assert target.put("/archive", source.request("GET", WORLD + "/archive").body)["mesh"] is None
    source.refused("GET", "/v1/worlds/none/archive", status=404)


def test_an_archive_without_a_mesh_may_be_saved_as_text(world):
    world.put("/location-lists/l", {"locations": [{"id": "a", "position": [0, 0, 0], "name": "Zoë"}]})
    text = world.request("GET", "/archive").body.decode()
    for saved in (
        text.rstrip().encode(),
        (text + "\n \n").encode(),
        text.replace("\n", "\r\n").encode("utf-16"),
    ):
        world.put("/archive", saved)
        assert world.request("GET", "/archive").body.decode() == text


def test_a_bad_archive_changes_nothing(start):
    daemon = start()
    before = furnish(daemon)
    archive = daemon.request("GET", WORLD + "/archive").body
    for body, words in (
        (b"", "no world archive"),
        (mesh_files.obj(), "no world archive"),
        (archive[:400], "cut off"),
        (archive[:-1], "cut off"),
        (archive.replace(b'"amble_archive":1', b'"amble_archive":2'), "newer release"),
        (archive.replace(b'"a":"bo"', b'"a":"ann"'), "relations[0]"),
    ):
        assert words in daemon.refused("PUT", WORLD + "/archive", body, status=422)["detail"]
    assert snapshot(daemon) == before


def test_the_commands_move_a_world_between_databases(start, db, tmp_path):
    before = furnish(start(db=db))
    archive = tmp_path / "w.amble"
    assert "no world" in refusal("export", "--db", db, "none", archive)
    succeeds("export", "--db", db, "w", archive)
    assert "PUT /v1/worlds/copy/archive" in refusal("import", "--db", db, "copy", archive)
    succeeds("import", "--db", tmp_path / "other.db", "copy", archive)
    other = start(db=tmp_path / "other.db")
    assert snapshot(other, "/v1/worlds/copy") == before
    assert other.post("/v1/worlds/copy/queries/path", ACROSS)["status"] == "complete"


def test_whatever_changes_were_accepted_the_world_loads_again(start, db):
    daemon = start(db=db)
    tower = box("tower", 0, 0, 4, 4, height=9)
    daemon.put(
        WORLD, floor(-8, -8, 8, 8, tower) | {"links": [{"id": "lift", "from": [4, 0, 0], "to": [0, 9, 0]}]}
    )
    assert "/links/0/to" in daemon.refused("DELETE", WORLD + "/obstacles/tower", status=409)["detail"]
    daemon.put(WORLD + "/obstacles/lid", box("lid", 0, 0, 30, 30, height=1))
    before = daemon.post(WORLD + "/queries/nearest", {"position": [6, 0, 6]})
    daemon.stop()
    assert start(db=db).post(WORLD + "/queries/nearest", {"position": [6, 0, 6]}) == before
