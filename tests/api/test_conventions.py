"""What holds for every route: reading JSON, ids, paging, merge patch and problems."""

import json

import pytest

AT_ORIGIN = {"position": [0, 0, 0]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_json_is_read_as_editors_save_it(session, encoding):
    text = json.dumps(AT_ORIGIN | {"role": "Zoë 🚶 \"'<b>"}, ensure_ascii=False, indent=2).replace(
        "\n", "\r\n"
    )
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    reply = session.request("PUT", "/agents/a", (text + "\r\n").encode(encoding), headers)
    assert (reply.status, reply.json["role"]) == (201, "Zoë 🚶 \"'<b>")


@pytest.mark.parametrize("body", [None, b"", b" \r\n", b"\xef\xbb\xbf"])
def test_an_empty_body_is_an_empty_object(session, body):
    assert session.post("/step", body)["step"] == 1


@pytest.mark.parametrize(
    "body, words",
    [
        (b'{\n  "steps": 1,\n}', "line 2, column 13: no comma"),
        (b"{'steps': 1}", "line 1, column 2: texts and names need double quotes"),
        (b'{"steps": 1 // one - "or two\n}', "line 1, column 13: JSON has no comments"),
        (b'{"steps": 1} {}', "line 1, column 14: something follows"),
        (b'{"steps": 01}', "line 1, column 11: this is no JSON number"),
        (b'{"steps": NaN}', "line 1, column 11"),
        (b'{"steps": [1', "ends too early"),
        (b'{"steps', "line 1, column 2: this text has no closing quote"),
        (b'{"\xc3\xa9\xe9": 1}', "line 1, column 4: the text is neither UTF-8"),
        (b'{"a\\u0000b": 1}', "\\u0000"),
        (b'{"steps": 1}\x00', "column 13"),
    ],
)
def test_broken_json_is_placed_and_explained(session, body, words):
    assert words in session.refused("POST", "/step", body, status=400, code="invalid_json")["detail"]


@pytest.mark.parametrize(
    "fields, pointer, words",
    [
        ({"raduis": 1}, "/raduis", 'nearest known name is "radius"'),
        ({"maxSpeed": 1}, "/maxSpeed", '"max_speed"'),
        ({"autopilto": True}, "/autopilto", '"autopilot"'),
        ({"a/b~": 1}, "/a~1b~0", "not known"),
        ({"goal": {"pos": [0, 0, 0]}}, "/goal/pos", '"position"'),
        ({"goal": {}}, "/goal", "exactly one"),
        ({"goal": [1, 0, 1]}, "/goal", "must be an object, not a list"),
        ({"radius": -1}, "/radius", "from 0.02 to 5, not -1"),
        ({"speed": "fast"}, "/speed", 'must be a number, not the text "fast"'),
        ({"priority": 1.5}, "/priority", "whole number"),
        ({"yields": 1}, "/yields", "true or false"),
        ({"control": "manual"}, "/control", "simulated, external or advised"),
        ({"position": [1, 2]}, "/position", "must have 3 numbers, not 2"),
        ({"position": [1, None, 2]}, "/position/1", "must be a number, not null"),
        ({"position": [1e6, 0, 0]}, "/position", "limit"),
        ({"position": [900, 0, 0]}, "/position", ""),
        ({"position": None}, "/position", "required"),
        ({"role": "x" * 65}, "/role", "at most 64 bytes"),
        ({"behaviors": [{"type": "dance"}]}, "/behaviors/0/type", "dance"),
    ],
)
def test_a_wrong_value_is_named_and_changes_nothing(session, fields, pointer, words):
    assert words in session.refused("PUT", "/agents/a", AT_ORIGIN | fields, pointer=pointer)["detail"]
    batch = {"agents": [{"id": "fine"} | AT_ORIGIN, {"id": "a"} | AT_ORIGIN | fields]}
    assert session.refused("POST", "/agents", batch, pointer="/agents/1" + pointer)["detail"].startswith(
        "agents[1]."
    )
    assert session.get("/positions")["agents"] == []


def test_values_that_python_would_not_write_are_refused(session):
    session.refused("PUT", "/agents/a", b'{"position": [1e999, 0, 0]}', pointer="/position/0")
    assert (
        "twice" in session.refused("POST", "/step", b'{"steps": 1, "steps": 2}', pointer="/steps")["detail"]
    )
    assert session.refused("POST", "/step", b"[]")["detail"] == "the body must be an object, not a list"
    session.refused("POST", "/step", b"[" * 5000, status=413)


@pytest.mark.parametrize("name", ["a%2Fb", "a%00b", "..", "%2e", "a%20b", "x" * 65, "%ff"])
def test_a_path_takes_only_ids(session, name):
    session.refused("PUT", f"/agents/{name}", AT_ORIGIN, code="invalid_id")


def test_an_id_may_be_escaped_and_as_long_as_the_limit(session):
    assert session.put("/agents/A%2d" + "x" * 62, AT_ORIGIN)["id"] == "A-" + "x" * 62


def test_unknown_routes_methods_and_parameters(api, session):
    api.refused("GET", "/v1/nothing", status=404, code="unknown_route")
    assert session.request("POST", "/agents/a").headers["Allow"] == "PUT, PATCH, GET, DELETE"
    session.refused("GET", "/step", status=405)
    session.refused("DELETE", "/agents/a?force=1", pointer="/force", code="invalid_parameter")
    assert '"radius"' in session.refused("GET", "/positions?raduis=1", pointer="/raduis")["detail"]
    session.refused("POST", "/step", b"{}", status=415, headers={"Content-Encoding": "gzip"})


def test_head_gives_the_headers_of_get(session):
    head, get = session.request("HEAD", "/positions"), session.request("GET", "/positions")
    assert (head.status, head.body, int(head.headers["Content-Length"])) == (200, b"", len(get.body))


def test_pages_neither_skip_nor_repeat_while_items_go(session):
    names = [f"a{number * 37 % 101}" for number in range(101)]
    session.post("/agents", {"agents": [{"id": name} | AT_ORIGIN for name in names]})
    seen, cursor = [], ""
    while cursor is not None:
        page = session.get(f"/agents?limit=7&cursor={cursor}")
        seen += [agent["id"] for agent in page["items"]]
        session.delete(f"/agents/{seen[-1]}")
        cursor = page["next"]
    assert seen == sorted(names)
    assert session.get("/agents?limit=86")["next"] is None
    session.refused("GET", "/agents?limit=0", pointer="/limit")


def test_a_patch_merges_and_null_restores_the_default(session):
    session.put(
        "/agents/a", AT_ORIGIN | {"speed": 2, "radius": 0.3, "goal": {"position": [5, 0, 5], "yaw": 1}}
    )
    agent = session.patch("/agents/a", {"speed": None, "goal": {"yaw": 2}, "state": "nonsense"})
    assert (agent["speed"], agent["radius"], agent["goal"]) == (1.35, 0.3, {"position": [5, 0, 5], "yaw": 2})
    assert session.patch("/agents/a", {"goal": {"yaw": None}})["goal"] == {"position": [5, 0, 5]}
    session.put("/agents/b", AT_ORIGIN)
    assert session.patch("/agents/a", {"goal": {"agent": "b"}})["goal"] == {"agent": "b"}
    assert session.patch("/agents/a", {"goal": None})["goal"] is None


def test_a_chunked_body_is_read(api, session):
    api.connection.request("POST", session.path + "/step", iter([b'{"ste', b'ps": 3}']), encode_chunked=True)
    assert json.loads(api.connection.getresponse().read())["step"] == 3
