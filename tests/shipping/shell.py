"""Runs programs from the checkout's root."""

import subprocess

from daemon import ROOT, clean_environment

# Generous: `make` may have to build.
TIMEOUT_SECONDS = 1200


def attempt(*command, env=None, cwd=ROOT):
    return subprocess.run(
        command, cwd=cwd, env=clean_environment(env), capture_output=True, text=True, timeout=TIMEOUT_SECONDS
    )


def run(*command, **options):
    """Asserts that it succeeds, and returns its output."""
    result = attempt(*command, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
