#!/usr/bin/env python3
"""Runs the Dockerfile's steps, builds a clone and installs its package, in bare Debian roots.

Usage, as root: in_bare_debian.py FOLDER. It builds a clone of the last commit, takes some minutes
and leaves the roots in FOLDER.
"""

import json
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from dataclasses import dataclass, field
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
PATH = "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
INSTALL = "apt-get install -y --no-install-recommends"


def run(*command):
    subprocess.run(list(map(str, command)), check=True)


@dataclass
class Stage:
    root: Path
    user: str = "0:0"
    workdir: str = "/"
    env: dict = field(default_factory=lambda: {"PATH": PATH, "DEBIAN_FRONTEND": "noninteractive"})
    commands: dict = field(default_factory=dict)

    @classmethod
    def fresh(cls, folder, name):
        if not (folder / "bookworm").exists():
            run("debootstrap", "--variant=minbase", "bookworm", folder / "bookworm")
        shutil.rmtree(folder / name, ignore_errors=True)
        run("cp", "-a", folder / "bookworm", folder / name)
        return cls(folder / name)

    def path(self, inside):
        return self.root / Path(self.workdir, inside).relative_to("/")

    def inside(self, *command):
        settings = [f"{name}={value}" for name, value in self.env.items()]
        enter = ["chroot", f"--userspec={self.user}", str(self.root)]
        return [*enter, "env", "-i", "-C", self.workdir, *settings, *command]

    def shell(self, script):
        run(*self.inside("sh", "-c", script))


def copy_context(clone, destination):
    """.dockerignore leaves out everything but the names that it lists."""
    for line in (clone / ".dockerignore").read_text().splitlines():
        if line.startswith("!"):
            run("cp", "-a", clone / line[1:], destination)


def build_image(folder, clone):
    stages = {}
    for line in (clone / "Dockerfile").read_text().replace("\\\n", "").splitlines():
        instruction, _, rest = line.partition(" ")
        words = rest.split()
        if instruction == "FROM":
            assert words[0] == "debian:bookworm-slim", line
            name = words[2] if len(words) > 1 else "image"
            stage = stages[name] = Stage.fresh(folder, name)
        elif instruction == "RUN":
            stage.shell(rest)
        elif instruction == "COPY" and words[0] == ".":
            copy_context(clone, stage.path(words[1]))
        elif instruction == "COPY":
            source = stages[words[0].removeprefix("--from=")]
            shutil.copy(source.path(words[1]), stage.path(words[2]))
        elif instruction == "WORKDIR":
            stage.path(rest).mkdir(exist_ok=True)
            stage.workdir = rest
        elif instruction == "USER":
            stage.user = rest
        elif instruction == "ENV":
            stage.env.update(word.split("=") for word in words)
        elif instruction in ("HEALTHCHECK", "ENTRYPOINT", "CMD"):
            stage.commands[instruction] = json.loads(rest[rest.index("[") :])
        else:
            assert instruction in ("", "#", "VOLUME", "EXPOSE"), line
    return stage


def serve_one_job(stage, command, probe, request):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = stage.env["QSEAM_LISTEN"] = f"127.0.0.1:{free.getsockname()[1]}"
    daemon = subprocess.Popen(stage.inside(*command))
    try:
        while subprocess.run(stage.inside(*probe), capture_output=True).returncode:
            assert daemon.poll() is None, "the daemon has ended"
            time.sleep(0.2)
        headers = {"Content-Type": "application/json"}
        post = urllib.request.Request(f"http://{address}/v1/compile", request, headers)
        with urllib.request.urlopen(post) as reply:
            assert json.load(reply)["verified"]
    finally:
        daemon.terminate()
    assert daemon.wait() == 0


def check_image(folder, clone, request):
    image = build_image(folder, clone)
    image.shell("test $(id -u) != 0")
    command = image.commands["ENTRYPOINT"] + image.commands["CMD"]
    serve_one_job(image, command, image.commands["HEALTHCHECK"], request)


def check_clone(folder, clone, request):
    """Returns the package that it builds."""
    stage = Stage.fresh(folder, "source")
    run("cp", "-a", clone, stage.path("qseam"))
    stage.workdir = "/qseam"
    stage.shell("./setup build")
    serve_one_job(stage, ["build/qseam", "serve"], ["build/qseam", "health"], request)
    stage.shell(f"{INSTALL} dpkg-dev && make -s deb")
    return next(stage.path("build").glob("*.deb"))


def check_package(folder, clone, request, package):
    stage = Stage.fresh(folder, "installed")
    shutil.copy(package, stage.path("qseam.deb"))
    stage.shell(f"apt-get update && {INSTALL} ./qseam.deb")
    serve_one_job(stage, ["qseam", "serve"], ["qseam", "health"], request)
    shutil.copy(clone / "docs/examples/compile.c", stage.path("."))
    stage.shell(f"{INSTALL} gcc libc6-dev pkg-config")
    stage.shell("cc compile.c $(pkg-config --cflags --libs qseam)")
    stage.shell("./a.out | grep -x 'non-local gates: 16 -> 1'")
    stage.shell("apt-get purge -y qseam && test ! -e /usr/bin/qseam")


def main(folder):
    clone = folder / "clone"
    shutil.rmtree(clone, ignore_errors=True)
    run("git", "clone", "--quiet", REPOSITORY.as_uri(), clone)
    request = (clone / "docs/examples/request.json").read_bytes()
    check_image(folder, clone, request)
    check_package(folder, clone, request, check_clone(folder, clone, request))
    print("The image, the clone, the package and the C example each compiled a circuit.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
