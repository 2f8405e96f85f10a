"""The programs of docs/examples. The one in C needs an installed library, and is in test_install.py."""

import json
import re
import sys

import pytest
from daemon import Daemon
from shell import attempt, run

TOKEN = "a-secret-for-the-examples"
CURL = ["docs/examples/walk.sh"]
PYTHON = [sys.executable, "docs/examples/host.py"]
TYPESCRIPT = ["node", "build/examples/stream.mjs"]
VALIDATOR = "node_modules/.bin/validate-api"


@pytest.fixture(scope="module")
def guarded():
    with Daemon(env={"AMBLE_TOKENS": TOKEN}) as daemon:
        yield daemon


@pytest.fixture(scope="module", params=["open", "with a token"])
def settings(request, guarded):
    if request.param == "with a token":
        yield {"AMBLE_URL": guarded.url, "AMBLE_TOKEN": TOKEN}
    else:
        with Daemon() as daemon:
            yield {"AMBLE_URL": daemon.url}


def test_curl_walks_round_the_screen(settings):
    _, path, _, frame = (json.loads(line) for line in run(*CURL, env=settings).splitlines() if line)
    assert path["status"] == "complete" and 10.7 < path["length"] < 11.5
    assert frame["agents"][0]["state"] == "arrived"
    assert frame["agents"][0]["position"] == pytest.approx([0, 0, 5], abs=0.2)


def test_the_crowd_makes_way_for_the_python_hosts_player(settings):
    nearest = float(re.search(r"([\d.]+) m", run(*PYTHON, env=settings))[1])
    assert 0.49 <= nearest < 1.2


def test_typescript_follows_the_stream_until_both_arrive(settings):
    lines = run(*TYPESCRIPT, env=settings).splitlines()
    assert any("ada moving" in line for line in lines)
    ends = re.search(r"ada arrived at ([^,]+),.*ben arrived at ([^,]+),", lines[-1]).groups()
    assert [float(x) for x in ends] == pytest.approx([2, -2], abs=0.2)


@pytest.mark.parametrize("example", [CURL, PYTHON, TYPESCRIPT], ids=["curl", "python", "typescript"])
def test_a_refusal_is_shown_in_the_daemons_words(guarded, example):
    result = attempt(*example, env={"AMBLE_URL": guarded.url, "AMBLE_TOKEN": "not-the-right-secret"})
    assert result.returncode != 0
    assert "does not know that token" in result.stdout + result.stderr


def test_the_served_document_passes_a_stock_openapi_validator(guarded, tmp_path):
    document = guarded.get("/openapi.json")
    file = tmp_path / "openapi.json"
    file.write_text(json.dumps(document))
    assert json.loads(run(VALIDATOR, file))["valid"]

    del document["components"]["schemas"]["StepFrame"]
    file.write_text(json.dumps(document))
    assert attempt(VALIDATOR, file).returncode != 0
