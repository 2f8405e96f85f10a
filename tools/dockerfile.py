"""Carries out a Dockerfile without Docker, on copies of one root folder. Needs root.

It knows only the instructions that docker/Dockerfile uses, and refuses all others.
"""

import json
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

BASE_IMAGE = "debian:bookworm-slim"
DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
# Docker gives each container these from the host.
NETWORK_FILES = ("etc/hosts", "etc/resolv.conf")


@dataclass
class Image:
    root: Path
    environment: dict[str, str] = field(default_factory=lambda: {"PATH": DEFAULT_PATH})
    user: str = "0:0"
    folder: str = "/"
    entrypoint: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    health_check: list[str] = field(default_factory=list)
    volumes: list[str] = field(default_factory=list)
    ports: list[int] = field(default_factory=list)

    def path(self, name: str) -> Path:
        """Where a path of the image is on this machine."""
        return self.root / Path(self.folder, name).relative_to("/")

    def ids(self) -> list[str]:
        """Of the user and the group."""
        if ":" in self.user:
            return self.user.split(":")
        accounts = (line.split(":") for line in self.path("/etc/passwd").read_text().splitlines())
        return next(account[2:4] for account in accounts if account[0] == self.user)

    def command(self, words: list[str], **variables: str) -> list[str]:
        """The command that runs `words` as process 1, with the image's root, user and variables alone."""
        user, group = self.ids()
        isolation = ["unshare", "--pid", "--fork", "--kill-child", "--mount-proc", f"--root={self.root}"]
        identity = [f"--wd={self.folder}", f"--setuid={user}", f"--setgid={group}"]
        settings = [f"{name}={value}" for name, value in (self.environment | variables).items()]
        return [*isolation, *identity, "env", "-i", *settings, *words]


def read_instructions(dockerfile: Path) -> list[tuple[str, str]]:
    lines = [line for line in dockerfile.read_text().splitlines() if line.strip() and line.lstrip()[0] != "#"]
    joined = "\n".join(lines).replace("\\\n", "").splitlines()
    return [(name, rest) for name, _, rest in (line.partition(" ") for line in joined)]


def copy_context(context: Path, target: Path) -> None:
    patterns = (context / ".dockerignore").read_text().split()
    ignored = {path for pattern in patterns for path in context.glob(pattern)}

    def ignore(folder: str, names: list[str]) -> list[str]:
        return [name for name in names if Path(folder, name) in ignored]

    shutil.copytree(context, target, symlinks=True, ignore=ignore, dirs_exist_ok=True)


class Builder:
    def __init__(self, base: Path, context: Path, folder: Path) -> None:
        self.base = base
        self.context = context
        self.folder = folder
        self.images: dict[str, Image] = {}

    def build(self, dockerfile: Path) -> dict[str, Image]:
        """Returns each stage by its name."""
        for name, rest in read_instructions(dockerfile):
            print(f"== {name} {rest}", flush=True)
            if name == "FROM":
                image = self.start_stage(rest)
            elif name == "RUN":
                subprocess.run(image.command(["/bin/sh", "-c", rest]), stdin=subprocess.DEVNULL, check=True)
            elif name == "COPY":
                self.copy(image, shlex.split(rest))
            else:
                configure(image, name, rest)
        return self.images

    def start_stage(self, rest: str) -> Image:
        base, _, name = rest.split()
        if base != BASE_IMAGE:
            raise ValueError(f"there is a stand-in only for {BASE_IMAGE}, not for {base}")
        image = self.images[name] = Image(self.folder / name)
        subprocess.run(["cp", "-a", "--no-target-directory", self.base, image.root], check=True)
        for file in NETWORK_FILES:
            shutil.copy(Path("/", file), image.root / file)
        return image

    def copy(self, image: Image, words: list[str]) -> None:
        match words:
            case [".", target]:
                copy_context(self.context, image.path(target))
            case [source, target]:
                shutil.copy(self.context / source, image.path(target))
            case [flag, source, target] if flag.startswith("--from="):
                shutil.copy(self.images[flag.removeprefix("--from=")].path(source), image.path(target))
            case _:
                raise ValueError(f"this form of COPY is not known: {words}")


def configure(image: Image, name: str, rest: str) -> None:
    match name:
        case "WORKDIR":
            image.folder = rest
            image.path(rest).mkdir(parents=True, exist_ok=True)
        case "ENV":
            for setting in shlex.split(rest):
                variable, value = setting.split("=", 1)
                image.environment[variable] = value
        case "USER":
            image.user = rest
        case "VOLUME":
            image.volumes.append(rest)
        case "EXPOSE":
            image.ports.append(int(rest))
        case "HEALTHCHECK":
            image.health_check = json.loads(rest.partition(" CMD ")[2])
        case "ENTRYPOINT":
            image.entrypoint = json.loads(rest)
        case "CMD":
            image.arguments = json.loads(rest)
        case _:
            raise ValueError(f"the instruction {name} is not known")
