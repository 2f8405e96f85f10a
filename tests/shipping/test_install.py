"""`make install` and `make deb`, into temporary folders."""

import re
import shlex
import shutil

import main_job
import pytest
from daemon import ROOT, Daemon, program
from shell import attempt, run

PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"]
UNIT = "lib/systemd/system/amble.service"


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


def library_flags(prefix):
    found = run(
        "pkg-config", "--cflags", "--libs", "amble", env={"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}
    )
    return shlex.split(found)


def check_c_example(flags, folder):
    shutil.copy(ROOT / "docs/examples/walk.c", folder)
    run("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "walk.c", "-o", "walk", *flags, cwd=folder)
    x, z, seconds = map(float, re.findall(r"-?\d+\.\d", run(folder / "walk")))
    assert (x, z) == pytest.approx((0, 5), abs=0.2)
    assert 8 < seconds < 12
    assert not re.search("sqlite|microhttpd|assimp|cjson", run("ldd", folder / "walk"))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "with a space"
    run("make", "install", f"PREFIX={folder}")
    return folder


@pytest.fixture(scope="module")
def packages():
    run("make", "deb")
    version = run(program(), "--version").split()[1]
    architecture = run("dpkg", "--print-architecture").strip()
    return {name: ROOT / f"build/{name}_{version}_{architecture}.deb" for name in ("amble", "libamble-dev")}


@pytest.fixture(scope="module")
def unpacked(packages, tmp_path_factory):
    root = tmp_path_factory.mktemp("unpacked")
    for package in packages.values():
        run("dpkg-deb", "--extract", package, root)
    return root


@pytest.mark.parametrize("source, path", [("prefix", "bin/amble"), ("unpacked", "usr/bin/amble")])
def test_the_daemon_works_with_the_checkout_out_of_reach(source, path, request, tmp_path, monkeypatch):
    if attempt(*PRIVATE_MOUNTS, "mount", "-t", "tmpfs", "none", ROOT).returncode != 0:
        pytest.skip("hiding the checkout needs a mount namespace, which this system forbids")
    hide_and_run = 'cd / && mount -t tmpfs none "$0" && test ! -e "$0/Makefile" && exec "$@"'
    daemon_path = request.getfixturevalue(source) / path
    command = [*PRIVATE_MOUNTS, "sh", "-c", hide_and_run, str(ROOT), str(daemon_path)]
    wrapper = tmp_path / "amble"
    wrapper.write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("AMBLE", str(wrapper))
    with Daemon("--demo") as daemon:
        main_job.run(daemon)
        assert daemon.get("/v1/worlds/demo")["status"] == "ready"


def test_the_c_example_builds_on_the_installed_library_alone(prefix, tmp_path):
    check_c_example(library_flags(prefix), tmp_path)


def test_the_c_example_builds_on_the_packaged_library(unpacked, tmp_path):
    (description,) = unpacked.glob("usr/lib/*/pkgconfig/amble.pc")
    settings = {
        "PKG_CONFIG_PATH": str(description.parent),
        "PKG_CONFIG_SYSROOT_DIR": str(unpacked),
        "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1",
        "PKG_CONFIG_ALLOW_SYSTEM_LIBS": "1",
    }
    check_c_example(run("pkg-config", "--cflags", "--libs", "amble", env=settings).split(), tmp_path)


def test_each_installed_header_compiles_by_itself(prefix):
    headers = sorted((prefix / "include/amble").iterdir())
    assert len(headers) == len(list((ROOT / "lib/include/amble").iterdir()))
    run("cc", "-std=c11", "-Werror", "-fsyntax-only", f"-I{prefix}/include", *headers, cwd=prefix)


def test_destdir_takes_all_files_and_uninstall_removes_only_them(tmp_path):
    places = [f"DESTDIR={tmp_path}", "PREFIX=/opt/amble-test"]
    run("make", "install", *places)
    root = tmp_path / "opt/amble-test"
    assert files_under(root) >= {"bin/amble", "lib/libamble.a", "share/man/man1/amble.1"}
    assert files_under(root) >= {"share/doc/amble/LICENSE", "share/doc/amble/NOTICES.md"}
    assert "libdir=/opt/amble-test/lib\n" in (root / "lib/pkgconfig/amble.pc").read_text()

    (root / "bin/neighbour").touch()
    run("make", "uninstall", *places)
    assert files_under(tmp_path) == {"opt/amble-test/bin/neighbour"}


def test_the_man_page_is_sound_and_has_every_flag(prefix):
    page = prefix / "share/man/man1/amble.1"
    run("mandoc", "-T", "lint", "-W", "warning", page)
    text = re.sub(".\b", "", run("mandoc", "-T", "ascii", page))
    for command in ("serve", "backup", "export", "import", "evaluate"):
        assert f"amble {command} " in text
        flags = re.findall(r"^  (--\S+)", run(program(), command, "--help"), re.MULTILINE)
        assert flags and all(flag in text for flag in flags)


def test_the_package_depends_on_run_time_libraries_that_all_have_a_notice(packages, unpacked):
    depends = run("dpkg-deb", "--field", packages["amble"], "Depends")
    libraries = {entry.split()[0] for entry in depends.split(",")} - {"passwd"}
    assert {"libassimp5", "libcsv3", "libsqlite3-0"} <= libraries
    notices = (unpacked / "usr/share/doc/amble/copyright").read_text()
    assert not [name for name in libraries if f"`{name}`" not in notices]
    assert "MIT License" in notices and "three.js authors" in notices


def test_the_packages_files_are_roots_and_its_tokens_private(packages):
    rows = [line.split() for line in run("dpkg-deb", "--contents", packages["amble"]).splitlines()]
    assert {row[1] for row in rows} == {"root/root"}
    assert [row[-1] for row in rows if row[0][7] != "r"] == ["./etc/default/amble"]
    assert run("dpkg-deb", "--info", packages["amble"], "conffiles").split() == ["/etc/default/amble"]


def test_systemd_accepts_the_unit(unpacked):
    result = attempt(
        "systemd-analyze",
        "verify",
        f"--root={unpacked}",
        "--man=no",
        "--recursive-errors=no",
        unpacked / UNIT,
    )
    assert (result.returncode, result.stderr) == (0, "")
