"""The command line, logs and metrics."""

import re
import subprocess

import pytest
from harness import clean_environment, floor, program, wait_until

SECRET = "0123456789abcdef"


def run(*words, folder, **variables):
    options = {"capture_output": True, "text": True, "timeout": 60}
    return subprocess.run([program(), *words], cwd=folder, env=clean_environment(variables), **options)


def test_version_and_help(tmp_path, api):
    assert run("--version", folder=tmp_path).stdout == f"amble {api.get('/healthz')['version']}\n"
    assert "serve" in run("--help", folder=tmp_path).stdout
    flags = run("serve", "--help", folder=tmp_path)
    assert flags.returncode == 0 and "127.0.0.1:8080" in flags.stdout and "--max-sessions" in flags.stdout


@pytest.mark.parametrize(
    "words, variables, status, message",
    [
        (["sevre"], {}, 2, 'no command "sevre"'),
        (["serve", "--thread", "2"], {}, 2, "the nearest is --threads"),
        (["serve", "--threads"], {}, 2, "--threads needs a value"),
        (["serve", "--threads=many"], {}, 2, "must be a number"),
        (["serve"], {"AMBLE_THREADS": "-1"}, 2, "(AMBLE_THREADS) must be from 0 to 256"),
        (["serve", "now"], {}, 2, 'does not expect "now"'),
        (["serve", "--listen", "8080"], {}, 1, "like 127.0.0.1:8080"),
        (["serve", "--listen", "127.0.0.1:99999"], {}, 1, "like 127.0.0.1:8080"),
        (["serve", "--listen", "0.0.0.0:0"], {}, 1, "--allow-anonymous"),
        (["serve", "--allow-origin", "app.example"], {}, 1, "like https://app.example"),
        (["serve", "--tokens-file", "missing"], {}, 1, "cannot read the tokens in missing"),
        (["serve", "--tokens-file", "/dev/null"], {}, 1, "holds no token"),
        (["serve"], {"AMBLE_TOKENS": SECRET[1:]}, 1, "line 1: a secret must be 16 to 256"),
        (["serve"], {"AMBLE_TOKENS": f"{SECRET} admin"}, 1, "must be read or write"),
        (["serve"], {"AMBLE_TOKENS": f"{SECRET} read; {SECRET}"}, 1, "given before"),
    ],
)
def test_a_wrong_start_says_what_to_do_and_leaves_nothing(tmp_path, words, variables, status, message):
    result = run(*words, folder=tmp_path, AMBLE_LISTEN="127.0.0.1:0", **variables)
    assert result.returncode == status and message in result.stderr
    assert SECRET[1:] not in result.stderr and not list(tmp_path.iterdir())


def test_a_port_in_use_is_refused(tmp_path, api):
    result = run("serve", "--listen", f"127.0.0.1:{api.port}", folder=tmp_path)
    assert result.returncode == 1 and "in use" in result.stderr


def test_a_variable_sets_a_flag_unless_the_flag_is_given(start):
    daemon = start("--threads", "3", env={"AMBLE_THREADS": "1", "AMBLE_DEMO": "true"})
    assert daemon.get("/v1/worlds/demo")["id"] == "demo"
    daemon.stop()
    assert (
        "3 threads"
        in next(line for line in daemon.log_lines() if line["event"] == "daemon.started")["message"]
    )


def test_each_request_is_one_json_line_with_its_id(api):
    given = api.request("GET", '/v1/worlds/%0A"x?limit=1', headers={"X-Request-Id": "trace-1"})
    made = api.request("GET", "/v1/worlds", headers={"X-Request-Id": "not an id"}).headers["X-Request-Id"]
    assert given.headers["X-Request-Id"] == "trace-1" and " " not in made
    lines = wait_until(
        lambda: made in (by_id := {line.get("request_id"): line for line in api.log_lines()}) and by_id
    )
    expected = {
        "level": "info",
        "method": "GET",
        "path": '/v1/worlds/%0A"x',
        "status": 422,
        "code": "invalid_id",
    }
    assert lines["trace-1"].items() >= expected.items() and lines[made]["status"] == 200


def test_metrics_count_what_happened_under_bounded_labels(start):
    daemon = start()
    session = daemon.new_world(floor(-5, -5, 5, 5)).new_session(agents=[{"id": "a", "position": [0, 0, 0]}])
    session.post("/step", {"steps": 7})
    for name in ("first", "second"):
        daemon.refused("GET", f"/v1/{name}", status=404)
    expected = {
        'amble_requests_total{operation="step",status="200"}': 1,
        'amble_requests_total{operation="none",status="404"}': 2,
        'amble_request_duration_seconds_bucket{operation="step",le="+Inf"}': 1,
        "amble_step_duration_seconds_count": 7,
        "amble_bake_duration_seconds_count": 1,
        "amble_agents": 1,
        "amble_sessions": 1,
        "amble_worlds": 1,
    }
    assert {name: daemon.metric(name) for name in expected} == expected
    sample = re.compile(r'# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"]+"(,\w+="[^"]+")*\})? [\d.e+-]+')
    assert all(
        sample.fullmatch(line) for line in daemon.request("GET", "/metrics").body.decode().splitlines()
    )
