"""What can be checked of docker/ in seconds and without Docker. `make docker-proof` runs the Dockerfile."""

import re
import shutil

import pytest
import yaml
from daemon import ROOT, Daemon
from dockerfile import Image, configure, copy_context, read_instructions
from loopback import bearer, free_port
from shell import attempt, run


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "docker", tmp_path / "docker", ignore=shutil.ignore_patterns(".env"))
    return tmp_path


@pytest.mark.parametrize("file, daemons", [("compose.yaml", 1), ("compose.shards.yaml", 3)])
def test_the_first_run_says_how_to_make_a_token_and_that_works(checkout, file, daemons):
    compose = ["docker-compose", "-f", f"docker/{file}", "config"]
    first = attempt(*compose, cwd=checkout)
    assert first.returncode != 0 and "Amble needs a token" in first.stderr
    run("sh", "-c", re.search("`(.*?)`", first.stderr)[1], cwd=checkout)

    services = yaml.safe_load(run(*compose, cwd=checkout))["services"]
    tokens = [service["environment"]["AMBLE_TOKENS"] for name, service in services.items() if name != "proxy"]
    assert tokens == [tokens[0]] * daemons
    with Daemon(env={"AMBLE_TOKENS": tokens[0]}) as daemon:
        assert daemon.request("GET", "/v1/worlds").status == 401
        assert daemon.request("GET", "/v1/worlds", headers=bearer(tokens[0])).status == 200


def test_each_shard_has_its_own_volume_and_listens_where_the_proxy_calls():
    services = yaml.safe_load((ROOT / "docker/compose.shards.yaml").read_text())["services"]
    proxy = services.pop("proxy")["environment"]
    listening = {f"{name}:{s['environment']['AMBLE_LISTEN'].split(':')[1]}" for name, s in services.items()}
    assert listening == {proxy[f"SHARD_{number}"] for number in (1, 2, 3)}
    assert len({address.split(":")[1] for address in listening}) == 3
    assert len({service["volumes"][0] for service in services.values()}) == 3


def test_the_health_check_tells_a_ready_daemon_from_none():
    with Daemon() as daemon:
        run("docker/amble-health", env={"AMBLE_LISTEN": f"0.0.0.0:{daemon.port}"})
    assert attempt("docker/amble-health", env={"AMBLE_LISTEN": f"0.0.0.0:{free_port()}"}).returncode != 0


def test_the_proof_knows_every_instruction_and_the_last_stage_is_the_daemon(tmp_path):
    for name, rest in read_instructions(ROOT / "docker/Dockerfile"):
        if name == "FROM":
            image = Image(tmp_path)
        elif name not in ("RUN", "COPY"):
            configure(image, name, rest)
    assert image.entrypoint + image.arguments == ["amble", "serve"]
    assert image.ids()[0] != "0" and image.health_check
    assert image.environment["AMBLE_DB"].startswith(image.volumes[0] + "/")
    with pytest.raises(ValueError):
        configure(image, "ADD", "a b")


def test_tokens_and_data_stay_out_of_the_build_context(checkout, tmp_path_factory):
    shutil.copy(ROOT / ".dockerignore", checkout)
    for name in ("docker/.env", "amble.db", "amble.db-wal"):
        (checkout / name).touch()
    context = tmp_path_factory.mktemp("context")
    copy_context(checkout, context)
    assert {path.name for path in context.iterdir()} == {".dockerignore", "docker"}
    assert not (context / "docker/.env").exists()
