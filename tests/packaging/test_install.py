"""What `make install` and `make deb` leave works outside the checkout."""

import json
import os
import re
import shlex
import subprocess

import pytest

from tests.support.daemon import ROOT

EXAMPLES = ROOT / "docs" / "examples"


def run(*command, cwd=None, **env):
    done = subprocess.run(command, cwd=cwd, env=os.environ | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def assert_runs_the_main_job(program, folder):
    request = (EXAMPLES / "request.json").read_bytes()
    (folder / "request.json").write_bytes(request)
    result = json.loads(run(program, "compile", "--request", "request.json", cwd=folder))
    assert result["verified"]
    assert result["stats"]["output"]["nonlocal_gates"] < result["stats"]["routed"]["nonlocal_gates"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("make", "install", f"PREFIX={folder}", cwd=ROOT)
    return folder


def test_install_honours_destdir_and_uninstall_undoes_it(tmp_path):
    where = [f"DESTDIR={tmp_path}/a stage", "PREFIX=/opt/q"]
    run("make", "install", *where, cwd=ROOT)
    assert files_under(tmp_path / "a stage/opt/q") == {
        "bin/qseam",
        "include/qseam.h",
        "lib/libqseam.a",
        "lib/libqseam.so",
        "lib/libqseam.so.0",
        "lib/pkgconfig/qseam.pc",
        "share/man/man1/qseam.1",
    }
    assert "prefix=/opt/q\n" in (tmp_path / "a stage/opt/q/lib/pkgconfig/qseam.pc").read_text()
    run("make", "uninstall", *where, cwd=ROOT)
    assert not files_under(tmp_path)


def test_the_installed_program_runs(prefix, tmp_path):
    assert_runs_the_main_job(prefix / "bin/qseam", tmp_path)


@pytest.mark.parametrize("static", [[], ["--static"]], ids=["shared", "static"])
def test_the_c_example_links_through_pkg_config(prefix, tmp_path, static):
    search = str(prefix / "lib/pkgconfig")
    flags = run("pkg-config", *static, "--cflags", "--libs", "qseam", PKG_CONFIG_PATH=search)
    strict = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    run("cc", *strict, *static, EXAMPLES / "compile.c", *shlex.split(flags), cwd=tmp_path)
    printed = run(tmp_path / "a.out", LD_LIBRARY_PATH="" if static else str(prefix / "lib"))
    assert printed == "non-local gates: 16 -> 1\n"


def test_the_shared_library_exports_the_header_and_nothing_else(prefix):
    listing = run("nm", "--dynamic", "--defined-only", "-j", prefix / "lib/libqseam.so")
    header = (prefix / "include/qseam.h").read_text()
    declared = re.findall(r"^QSEAM_API [^(]*\b(qseam_\w+)\(", header, re.MULTILINE)
    assert sorted(listing.split()) == sorted(declared)


def test_the_debian_package_runs(tmp_path):
    run("make", "deb", cwd=ROOT, DPKG_DEB_COMPRESSOR_TYPE="gzip")
    package = max((ROOT / "build").glob("qseam_*.deb"), key=os.path.getmtime)
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert {"libmicrohttpd12", "libcjson1", "libuv1", "libpq5"} <= set(depends.split())
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    expected = {"lib/systemd/system/qseam.service", "usr/share/man/man1/qseam.1.gz"}
    assert expected <= files_under(tmp_path / "root")
    assert_runs_the_main_job(tmp_path / "root/usr/bin/qseam", tmp_path)
