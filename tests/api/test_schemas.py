import json
import re
import subprocess

from harness import ROOT, contract, program
from jsonschema import Draft202012Validator


def operations():
    return [
        (path, operation)
        for path, item in contract().document["paths"].items()
        for operation in item.values()
    ]


def test_the_committed_schemas_are_current(tmp_path):
    subprocess.run([program(), "schemas", tmp_path], check=True)
    written, committed = (
        {file.name: file.read_text() for file in folder.glob("*.json")}
        for folder in (tmp_path, ROOT / "schemas")
    )
    stale = [name for name in written.keys() | committed.keys() if written.get(name) != committed.get(name)]
    assert not stale, "run `make schemas`"
    assert json.loads(written["openapi.json"]) == contract().document


def test_each_schema_is_valid_and_described_and_its_defaults_fit():
    for name, schema in contract().document["components"]["schemas"].items():
        assert schema["description"], name
        for field, rules in schema["properties"].items():
            assert rules["description"], f"{name}.{field}"
            if "default" in rules and "$ref" not in json.dumps(rules):
                assert Draft202012Validator(rules).is_valid(rules["default"]), f"{name}.{field}"
    Draft202012Validator.check_schema({"$defs": contract().document["components"]["schemas"]})


def test_each_operation_has_its_own_id_and_declares_its_path():
    ids = [operation["operationId"] for _, operation in operations()]
    assert len(set(ids)) == len(ids)
    for path, operation in operations():
        declared = [parameter["name"] for parameter in operation["parameters"] if parameter["in"] == "path"]
        assert declared == re.findall(r"\{(\w+)\}", path)


def test_a_bodys_schema_stands_alone_and_agrees_with_the_daemon(session):
    validator = Draft202012Validator(json.loads((ROOT / "schemas/SessionInput.json").read_text()))
    agent = {"id": "a", "position": [0, 0, 0], "goal": {"position": [1, 0, 1]}}
    assert validator.is_valid(session.put("", {"agents": [agent]}))
    for body in (
        {"dt": 0},
        {"dtt": 1},
        {"agents": [{"id": "a"}]},
        {"agents": [agent | {"goal": {"yaw": "north"}}]},
    ):
        assert not validator.is_valid(body)
        session.refused("PUT", "", body)
