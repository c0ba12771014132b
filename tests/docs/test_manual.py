"""Runs every ```sh and ```python block of the README and the manual, and follows their links."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.daemon import ROOT, binary

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name)
def test_examples_run(page, daemon, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    (tmp_path / "build").mkdir()
    (tmp_path / "build/qseam").symlink_to(binary())
    folders = [tmp_path / "build", os.path.dirname(sys.executable), os.environ["PATH"]]
    env = os.environ | {
        "PATH": os.pathsep.join(map(str, folders)),
        "PYTHONPATH": str(ROOT / "proto/python/src"),
    }
    # A page's Python blocks build on one another, so they run as one program, after the shell's.
    text = re.sub(r"(127\.0\.0\.1|localhost):8080", f"127.0.0.1:{daemon.port}", page.read_text())
    blocks = BLOCK.findall(text)
    commands = [["bash", "-e", "-o", "pipefail", "-c", c] for kind, c in blocks if kind == "sh"]
    commands.append([sys.executable, "-c", "\n".join(c for kind, c in blocks if kind == "python")])
    for command in commands:
        done = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout[-2000:]}{done.stderr[-2000:]}"
        assert '"code":' not in done.stdout or "error" in command[-1].lower(), done.stdout[:2000]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings}


def links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        path, _, anchor = target.partition("#")
        yield ((page.parent / path).resolve() if path else page), anchor


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists(), path
        assert not anchor or anchor in anchors(path), f"{path}#{anchor}"


def test_every_page_is_linked_from_another():
    linked = {path for page in PAGES for path, _ in links(page) if path != page}
    assert [name(page) for page in PAGES[1:] if page not in linked] == []
