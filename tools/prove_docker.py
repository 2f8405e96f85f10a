"""Usage: prove_docker.py FOLDER

Runs docker/Dockerfile's steps in clean Debian roots under FOLDER, then tries what they made. Needs root.
"""

import contextlib
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import main_job
from daemon import ROOT, TIMEOUT_SECONDS, Link
from dockerfile import Builder, Image
from loopback import TokenLink, free_port

SUITE = "bookworm"
BUILD_ONLY = ("/usr/bin/gcc", "/usr/bin/make", "/usr/bin/python3", "/usr/share/javascript", "/src")
POLL_SECONDS = 0.2
TOKEN = secrets.token_hex(24)


def apt_mirror() -> str:
    """Where this machine's apt takes Debian from."""
    query = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian", f"Codename: {SUITE}"]
    mirrors = subprocess.check_output(query, text=True).split()
    if not mirrors:
        sys.exit(f"apt knows no mirror of Debian {SUITE}. Add one, and run apt-get update.")
    return mirrors[0]


def bootstrap(base: Path) -> None:
    """Keeps the root for the next run, as Docker keeps a base image."""
    if base.exists():
        return
    partial = base.with_suffix(".partial")
    shutil.rmtree(partial, ignore_errors=True)
    debootstrap = ["debootstrap", "--variant=minbase", SUITE, str(partial), apt_mirror()]
    # In a namespace of its own, it can leave nothing mounted.
    subprocess.run(["unshare", "--mount", *debootstrap], check=True)
    # Debian's image starts no services when a package is installed.
    policy = partial / "usr/sbin/policy-rc.d"
    policy.write_text("#!/bin/sh\nexit 101\n")
    policy.chmod(0o755)
    partial.rename(base)


@contextlib.contextmanager
def container(image: Image, stop: signal.Signals, **variables: str) -> Iterator[None]:
    """Runs the image's own command, which must end cleanly on the signal."""
    outer = subprocess.Popen(image.command(image.entrypoint + image.arguments, **variables))
    try:
        yield
        inner = subprocess.check_output(["pgrep", "--parent", str(outer.pid)])
        os.kill(int(inner), stop)
        assert outer.wait(TIMEOUT_SECONDS) == 0, "it did not stop cleanly"
    finally:
        outer.kill()


def is_healthy(image: Image, port: int) -> bool:
    check = image.command(image.health_check, AMBLE_LISTEN=f"127.0.0.1:{port}")
    return subprocess.run(check, stderr=subprocess.DEVNULL, check=False).returncode == 0


def connect_when_healthy(image: Image, port: int) -> Link:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not is_healthy(image, port):
        assert time.monotonic() < deadline, "the health check never passed"
        time.sleep(POLL_SECONDS)
    return TokenLink(port, TOKEN)


def try_without_token(daemon: Image) -> None:
    command = daemon.command(daemon.entrypoint + daemon.arguments)
    result = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, check=False)
    assert result.returncode != 0 and "token" in result.stderr, result
    print("Without a token:", result.stderr.strip())


def try_proxy(proxy: Image, daemon: Image, daemon_port: int) -> None:
    """The one daemon stands in for all shards."""
    shutil.copytree(ROOT / "docker/proxy", proxy.path("/etc/amble-proxy"), dirs_exist_ok=True)
    port = free_port()
    settings = {f"SHARD_{number}": f"127.0.0.1:{daemon_port}" for number in (1, 2, 3)}
    settings |= {"PROXY_LISTEN": f"127.0.0.1:{port}", "PROXY_PINS": "/etc/amble-proxy/pins.map"}
    with container(proxy, signal.SIGUSR1, **settings):
        with contextlib.closing(connect_when_healthy(daemon, port)) as link:
            main_job.run(link)


def try_images(daemon: Image, proxy: Image) -> None:
    assert not [name for name in BUILD_ONLY if daemon.path(name).exists()]
    try_without_token(daemon)
    port = free_port()
    settings = {"AMBLE_LISTEN": f"127.0.0.1:{port}", "AMBLE_TOKENS": TOKEN, "AMBLE_LOG_LEVEL": "warning"}
    with container(daemon, signal.SIGTERM, **settings):
        main_job.run(connect_when_healthy(daemon, port))
    assert not is_healthy(daemon, port), "the health check passes with no daemon"
    assert (daemon.path(daemon.volumes[0]) / "amble.db").stat().st_uid != 0, "it ran as root"
    with container(daemon, signal.SIGTERM, **settings):
        main_job.walk_round_wall(connect_when_healthy(daemon, port))
        try_proxy(proxy, daemon, port)


def main() -> None:
    if len(sys.argv) != 2 or os.geteuid() != 0:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    stages = folder / "stages"
    shutil.rmtree(stages, ignore_errors=True)
    stages.mkdir(parents=True)
    bootstrap(folder / "base")
    images = Builder(folder / "base", ROOT, stages).build(ROOT / "docker/Dockerfile")
    try_images(images["daemon"], images["proxy"])
    shutil.rmtree(stages)
    print("The Dockerfile's steps ran, and the daemon and the proxy that they made did the main job.")


if __name__ == "__main__":
    main()
