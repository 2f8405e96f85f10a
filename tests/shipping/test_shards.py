"""Worlds spread over three daemons by HAProxy, and the procedures of docs/deploying.md."""

import contextlib
import socketserver

import main_job
import pytest
from cluster import SHARDS, TOKEN, Cluster, LoopbackNames, ReusingServer, serving
from daemon import Link
from harness import EventStream, floor, wait_until
from loopback import bearer
from shell import attempt, run

ROOM = floor(-3, -3, 3, 3)
NAMES = [f"world-{number}" for number in range(18)]
WALKER = {"id": "ada", "position": [-2, 0, 0], "goal": {"position": [2, 0, 0]}}


@pytest.fixture
def cluster(tmp_path):
    with contextlib.closing(Cluster(tmp_path)) as cluster:
        for shard in SHARDS:
            cluster.start_daemon(shard)
        cluster.start_proxy()
        yield cluster


@pytest.fixture
def homes(cluster):
    """Creates worlds through the proxy, and gives the shard of each."""
    return create(cluster, NAMES)


def shard_of(reply):
    return int(reply.headers["Amble-Shard"])


def create(cluster, names):
    replies = {name: cluster.request("PUT", f"/v1/worlds/{name}", ROOM) for name in names}
    assert {reply.status for reply in replies.values()} == {201}
    return {name: shard_of(reply) for name, reply in replies.items()}


def living_on(homes, shard):
    return {name for name, home in homes.items() if home == shard}


def assert_stored_only_at_home(cluster, homes):
    for shard in cluster.daemons:
        assert cluster.worlds_on(shard) == living_on(homes, shard)


def list_worlds(cluster, count=3):
    return run("docker/list-worlds", cluster.url, str(count), env={"AMBLE_TOKEN": TOKEN})


def test_each_world_always_reaches_its_own_daemon(cluster, homes):
    assert all(len(living_on(homes, shard)) >= 3 for shard in SHARDS)
    link = cluster.link()  # one connection, so that a choice which stuck to it would show
    for name, home in homes.items():
        world = f"/v1/worlds/{name}"
        replies = [
            link.request("PUT", f"{world}/sessions/s?agents=false", {"agents": [WALKER]}),
            link.request("POST", f"{world}/sessions/s/step"),
            link.request("GET", f"{world}/obstacles?limit=5"),
            link.request("PUT", world, ROOM),
        ]
        assert [(reply.status, shard_of(reply)) for reply in replies] == [(201, home)] + [(200, home)] * 3
    assert_stored_only_at_home(cluster, homes)


def test_the_hash_is_the_same_in_every_release(homes):
    """Stored worlds would be out of reach if it changed."""
    assert "".join(str(homes[name]) for name in NAMES) == "232223233113331211"


def test_no_spelling_of_a_path_creates_a_world_elsewhere(cluster, homes):
    for name in NAMES[:6]:
        escaped = name.replace("w", "%77")
        assert cluster.request("PUT", f"/v1/worlds/{escaped}", ROOM).status == 200
        for path in (
            f"/v1/worlds/{name}/",
            f"/v1/worlds/{name}?",
            f"//v1//worlds//{name}",
            f"/v%31/%77orlds/{name}",
            f"/v1/worlds%2F{name}",
            f"/v1/worlds/{name}%00x",
            f"/v1/worlds/{name}/%zz",
            f"/v1/worlds/other/../{name}",
            f"{cluster.url}/v1/worlds/{name}",
            *(f"/shards/{shard}/v1/worlds/{name}" for shard in SHARDS),
        ):
            assert cluster.request("PUT", path, ROOM).status in (200, 400, 404, 422), path
    assert_stored_only_at_home(cluster, homes)


def test_meshes_the_viewer_and_tokens_pass_through(cluster):
    main_job.run(cluster.link())
    assert Link(cluster.port).request("GET", main_job.WORLD).status == 401


def test_a_stream_passes_through_frame_by_frame(cluster):
    link = cluster.link()
    session = "/v1/worlds/live/sessions/s"
    link.put("/v1/worlds/live", ROOM)
    link.put(session, {"agents": [WALKER]})
    with EventStream(cluster.port, f"{session}/stream?access_token={TOKEN}", {}) as stream:
        assert stream.next()["step"] == 0
        for step in range(1, 6):
            link.post(f"{session}/step")
            assert stream.next()["step"] == step
        link.delete(session)
        assert stream.next("end")["reason"]


def test_a_dead_daemons_worlds_get_503_while_the_others_run_on(cluster, homes):
    survivor = f"/v1/worlds/{min(living_on(homes, 1))}/sessions/s"
    lost = f"/v1/worlds/{min(living_on(homes, 2))}/sessions/s"
    link = cluster.link()
    for session in (survivor, lost):
        link.put(session, {"agents": [WALKER]})

    def check_answers():
        for name, home in homes.items():
            reply = cluster.request("PUT", f"/v1/worlds/{name}", ROOM)
            assert (reply.status, shard_of(reply)) == (503 if home == 2 else 200, home)
        assert {cluster.request("GET", "/openapi.json").status for _ in range(6)} == {200}

    with EventStream(cluster.port, f"{survivor}/stream", bearer(TOKEN)) as stream:
        cluster.daemons[2].kill()
        check_answers()
        wait_until(lambda: "shard2/amble is DOWN" in cluster.log.read_text())
        check_answers()
        link.post(f"{survivor}/step", {"steps": 7})
        wait_until(lambda: stream.next()["step"] == 7)

    refusal = cluster.request("GET", f"{lost}/stream?access_token={TOKEN}")
    assert (refusal.json["code"], refusal.headers["Retry-After"]) == ("shard_down", "1")
    wait_until(lambda: f"{lost}/stream" in cluster.log.read_text())
    assert TOKEN not in cluster.log.read_text()

    cluster.start_daemon(2)
    cluster.wait_for_shard(2)
    assert_stored_only_at_home(cluster, homes)
    assert cluster.request("GET", lost).status == 404
    assert cluster.request("PUT", lost, {"agents": [WALKER]}).status == 201


def test_a_daemon_that_breaks_off_gives_502(cluster, homes):
    name = min(living_on(homes, 2))
    cluster.daemons[2].kill()

    class HangsUp(socketserver.StreamRequestHandler):
        def handle(self):
            if b"/readyz" in self.rfile.readline():
                self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")

    with serving(ReusingServer(("127.0.0.1", cluster.daemons[2].port), HangsUp)):
        cluster.wait_for_shard(2)
        reply = cluster.request("GET", f"/v1/worlds/{name}")
    assert (reply.status, reply.json["code"]) == (502, "shard_broke_off")


def test_listing_covers_all_shards_and_pages_or_fails(cluster, homes):
    for number in range(100):
        cluster.link(1).put(f"/v1/worlds/more-{number}", ROOM)
        homes[f"more-{number}"] = 1
    assert sorted(list_worlds(cluster).splitlines()) == sorted(
        f"{name} {home}" for name, home in homes.items()
    )
    assert cluster.request("GET", "/v1/worlds").json["code"] == "ask_each_shard"
    assert (
        f"amble_worlds {len(living_on(homes, 2))}\n"
        in cluster.request("GET", "/shards/2/metrics").body.decode()
    )

    cluster.daemons[3].kill()
    partial = attempt("docker/list-worlds", cluster.url, "3", env={"AMBLE_TOKEN": TOKEN})
    assert partial.returncode != 0 and not partial.stdout


def test_a_pin_to_a_shard_that_does_not_exist_reaches_no_daemon(cluster):
    cluster.stop_proxy()
    cluster.pins.write_text("astray 9\n")
    cluster.start_proxy()
    assert cluster.request("PUT", "/v1/worlds/astray", ROOM).status == 503
    assert_stored_only_at_home(cluster, {})


def test_adding_a_shard_leaves_the_pinned_worlds_where_they_are(cluster, homes):
    cluster.pins.write_text(list_worlds(cluster))
    cluster.stop_proxy()
    cluster.start_daemon(4)
    with cluster.configuration.open("a") as configuration:
        configuration.write('\nbackend shard4\n    server amble "$SHARD_4"\n')
    cluster.start_proxy(SHARD_COUNT="4")

    assert {name: shard_of(cluster.request("GET", f"/v1/worlds/{name}")) for name in homes} == homes
    homes |= create(cluster, [f"later-{number}" for number in range(16)])
    assert living_on(homes, 4)
    assert_stored_only_at_home(cluster, homes)


def test_moving_a_world_takes_its_lists_and_graphs_along(cluster, homes):
    name = min(living_on(homes, 1))
    world = f"/v1/worlds/{name}"
    parts = {
        f"{world}/location-lists/sights": {"locations": [{"id": "door", "position": [1, 0, 1]}]},
        f"{world}/social-graphs/friends": {"relations": [{"a": "ada", "b": "ben", "weight": 0.5}]},
    }
    stored = {path: cluster.link().put(path, body) for path, body in parts.items()}

    cluster.link(3).put(f"{world}/archive", cluster.link(1).request("GET", f"{world}/archive").body)
    with cluster.pins.open("a") as pins:
        pins.write(f"{name} 3\n")
    cluster.reload_proxy()
    wait_until(lambda: shard_of(cluster.request("GET", world)) == 3)
    cluster.link(1).delete(world)

    assert {path: cluster.link().get(path) for path in parts} == stored
    assert_stored_only_at_home(cluster, homes | {name: 3})


def test_shards_are_found_by_name_as_under_compose(cluster, homes):
    cluster.stop_proxy()
    with serving(socketserver.UDPServer(("127.0.0.1", 0), LoopbackNames)) as names:
        shards = {
            f"SHARD_{shard}": f"amble{shard}:{daemon.port}" for shard, daemon in cluster.daemons.items()
        }
        cluster.start_proxy(PROXY_DNS=f"127.0.0.1:{names.server_address[1]}", **shards)
        assert {cluster.request("GET", f"/v1/worlds/{name}").status for name in homes} == {200}
