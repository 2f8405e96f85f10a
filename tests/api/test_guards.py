"""Tokens, origins, hosts and limits."""

import socket
import time

import pytest
from harness import CheckedDaemon, Client, floor, wait_until

WRITER, READER, TENANT = "writer-0123456789abcdef", "reader-0123456789abcdef", "tenant#0123456789abcdef"
LEVEL = floor(-5, -5, 5, 5)


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    file = tmp_path_factory.mktemp("tokens") / "tokens.txt"
    file.write_text(
        f"# Staff\r\n{READER} read  # a dashboard\r\n\r\n{TENANT} write one, three\r\n", encoding="utf-8-sig"
    )
    daemon = CheckedDaemon("--tokens-file", str(file), "--log-level", "debug", env={"AMBLE_TOKENS": WRITER})
    writer = daemon.connect(bearer(WRITER))
    for name in ("one", "one2"):
        writer.put(f"/v1/worlds/{name}", LEVEL)
        writer.put(f"/v1/worlds/{name}/sessions/s")
    yield daemon
    daemon.stop()
    assert "0123456789abcdef" not in daemon.log()
    daemon.finish()


@pytest.mark.parametrize(
    "headers", [{}, bearer(WRITER[:-1]), bearer(WRITER + "x"), bearer("x" * 999), {"Authorization": WRITER}]
)
def test_a_missing_or_wrong_token_gets_401(guarded, headers):
    for path in ("/v1/worlds", "/v1/worlds/one/sessions/s/stream", "/metrics"):
        reply = guarded.request("GET", path, headers=headers)
        assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_probes_and_the_contract_need_no_token(guarded):
    for path in ("/healthz", "/readyz", "/openapi.json"):
        assert guarded.request("GET", path).status == 200


def test_a_read_only_token_reads_and_queries(guarded):
    world = Client(guarded.connect(bearer(READER)), "/v1/worlds/one")
    assert world.post("/queries/path", {"from": [0, 0, 0], "to": [1, 0, 0]})["status"] == "complete"
    for method, path in (
        ("DELETE", ""),
        ("PUT", "/sessions/t"),
        ("POST", "/sessions/s/step"),
        ("PATCH", "/sessions/s"),
    ):
        world.refused(method, path, status=403, code="read_only_token")
    assert world.get("/sessions/s")["step"] == 0


def test_a_token_for_named_worlds_sees_no_other(guarded):
    tenant = guarded.connect(bearer(TENANT))
    assert [world["id"] for world in tenant.get("/v1/worlds")["items"]] == ["one"]
    assert tenant.request("PUT", "/v1/worlds/one/sessions/mine").status == 201
    for name in ("one2", "on", "missing"):
        tenant.refused("GET", f"/v1/worlds/{name}/sessions/s", status=403, code="world_not_allowed")


def test_only_a_get_may_carry_its_token_in_the_query(guarded):
    session = Client(guarded, "/v1/worlds/one/sessions/s")
    with session.stream(f"?rate=5&access_token={READER}") as stream:
        assert stream.next()["step"] == 0
    session.refused("DELETE", f"?access_token={WRITER}", status=401)


def test_with_tokens_any_host_will_do_but_not_any_origin(guarded):
    proxied = guarded.connect(bearer(READER) | {"Host": "amble.example"})
    assert proxied.request("GET", "/v1/worlds", headers={"Origin": "https://amble.example"}).status == 200
    proxied.refused("GET", "/v1/worlds", status=403, headers={"Origin": "https://other.example"})


@pytest.mark.parametrize("origin", ["https://other.example", "null", "http://127.0.0.1:1"])
def test_a_foreign_origin_is_refused(session, origin):
    reply = session.request("POST", "/step", headers={"Origin": origin})
    assert (reply.status, reply.json["code"]) == (403, "origin_not_allowed")
    assert "Access-Control-Allow-Origin" not in reply.headers and session.get()["step"] == 0


def test_without_tokens_a_foreign_host_is_refused(api):
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example:80", "[::1"):
        api.refused("GET", "/v1/worlds", status=403, code="host_not_allowed", headers={"Host": host})
    for host in ("localhost", f"LOCALHOST:{api.port}", "[::1]:8080"):
        assert (
            api.request("GET", "/v1/worlds", headers={"Host": host, "Origin": f"http://{host}"}).status == 200
        )


def test_flags_allow_origins_with_cors_and_hosts(start):
    daemon = start(
        "--allow-origin", "https://a.example,https://app.example/", "--allow-host", "amble.example"
    )
    origin = {"Origin": "https://app.example", "Host": "amble.example:8080"}
    preflight = daemon.request(
        "OPTIONS", "/v1/worlds/w", headers=origin | {"Access-Control-Request-Method": "PUT"}
    )
    assert preflight.status == 204 and "PUT" in preflight.headers["Access-Control-Allow-Methods"]
    for reply in (preflight, daemon.request("GET", "/v1/worlds/missing", headers=origin)):
        assert (reply.headers["Access-Control-Allow-Origin"], reply.headers["Vary"]) == (
            origin["Origin"],
            "Origin",
        )
    daemon.refused("GET", "/v1/worlds", status=403, headers={"Origin": "https://app.example.org"})


def raw_link(daemon, text):
    link = socket.create_connection(("127.0.0.1", daemon.port), timeout=30)
    link.sendall(text.encode())
    return link


def test_too_large_a_body_is_refused_before_it_is_sent(api, session):
    with raw_link(
        api, f"POST {session.path}/step HTTP/1.1\r\nHost: localhost\r\nContent-Length: {65 << 20}\r\n\r\n"
    ) as link:
        assert link.recv(100).startswith(b"HTTP/1.1 413")


def test_a_client_that_sends_it_anyway_still_reads_the_refusal(api, session):
    session.refused("POST", "/step", b" " * (65 << 20), status=413, code="too_large")
    api.connection.request(
        "POST", session.path + "/step", (b" " * (1 << 20) for _ in range(65)), encode_chunked=True
    )
    assert b"too_large" in api.connection.getresponse().read()


def test_sessions_and_streams_are_limited(start):
    daemon = start("--max-sessions", "1", "--max-streams", "1")
    world = daemon.new_world(LEVEL)
    session = world.new_session()
    world.refused("PUT", "/sessions/second", status=429, code="too_many_sessions")
    session.put()
    with session.stream():
        session.refused("GET", "/stream", status=429, code="too_many_streams")
    wait_until(lambda: daemon.metric("amble_streams") == 0)
    with session.stream() as stream:
        assert stream.next()


def test_a_connection_too_many_is_told_so(start):
    daemon = start("--max-connections", "2")
    second = daemon.connect()
    daemon.get("/healthz")
    second.get("/healthz")
    daemon.connect().refused("GET", "/v1/worlds", status=503, code="too_many_connections")
    second.close()
    wait_until(lambda: daemon.connect().request("GET", "/v1/worlds").status == 200)


def test_work_past_the_memory_limit_is_refused_and_the_rest_goes_on(start):
    held = start().metric("process_resident_memory_bytes") / 2**20
    daemon = start("--max-memory", str(int(held) + 200))
    session = daemon.new_world(LEVEL).new_session()
    session.refused("POST", "/step", b"[" + b"0," * (4 << 20) + b"0]", status=503, code="memory_limit")
    assert session.post("/step")["step"] == 1
    full = start("--max-memory", "1")
    full.refused("PUT", "/v1/worlds/w", LEVEL, status=503, code="memory_limit")
    assert full.get("/v1/worlds")["items"] == []


@pytest.mark.parametrize(
    "opening",
    ["GET /healthz HTTP/1.1\r\nX-Slow: ", "PUT /v1/worlds/w HTTP/1.1\r\nContent-Length: 9999\r\n\r\n"],
)
def test_idle_and_trickling_clients_are_cut_off_and_hold_nobody_up(start, opening):
    daemon = start("--idle-timeout", "1")
    with raw_link(daemon, "") as idle, raw_link(daemon, opening) as slow:
        assert daemon.get("/v1/worlds")["items"] == []
        with pytest.raises(ConnectionError):
            for _ in range(300):
                slow.sendall(b" ")
                time.sleep(0.1)
        assert idle.recv(1) == b""
