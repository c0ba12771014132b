"""Job handles, errors, retries, and the package itself."""

import contextlib
import http.server
import pickle
import shutil
import subprocess
import sys
import threading
import time

import pytest
import qseam

from tests.support.daemon import ROOT, Daemon
from tests.support.families import random_qasm

SMALL = ("H 0\nCX 0 3", "line:2x2")


@pytest.fixture(scope="module")
def slow():
    """Arguments for a job that lasts far longer than any test waits."""
    circuit = random_qasm("clifford+t", 200, 100_000, 0)
    return {"circuit": circuit, "architecture": "line:50x4", "effort": 3, "placement": "auto"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guarded")
    (folder / "tokens").write_text("".join(f"t{i} secret-token-number-{i}\n" for i in range(3)))
    with Daemon(folder, "--token-file", "tokens", "--drain-s", "0") as running:
        yield running


def test_an_error_carries_the_servers_detail(daemon):
    client = qseam.Client(daemon.url + "/")
    with pytest.raises(
        qseam.ApiError, match=r"invalid_circuit at line 2, column 3: .*ghost"
    ) as bad:
        client.compile("OPENQASM 2.0; qreg q[1];\nh ghost[0];", "line:1x1")
    assert (bad.value.status, bad.value.line, bad.value.pointer) == (422, 2, "/circuit")
    assert pickle.loads(pickle.dumps(bad.value)).detail == bad.value.detail
    with pytest.raises(qseam.ApiError, match='did you mean "effort"'):
        client.compile(*SMALL, efort=2)
    with pytest.raises(qseam.ApiError, match=r"(?s)partitions/1/qubits/0.*/architecture/links"):
        client.compile("H 0", {"partitions": [{"qubits": [0]}, {"qubits": [0]}]})


def test_a_token_opens_only_its_own_jobs(guarded):
    with pytest.raises(qseam.ApiError, match="unauthorized"):
        qseam.Client(guarded.url).compile(*SMALL)
    client = qseam.Client(guarded.url, "secret-token-number-0\n")
    ids = [client.submit(*SMALL).id for _ in range(105)]  # more than a page
    assert [job["id"] for job in client.jobs()] == ids[::-1]
    assert "secret" not in repr(client)
    with pytest.raises(qseam.ApiError, match="not_found"):
        qseam.Client(guarded.url, "secret-token-number-1").job(ids[0]).state()
    assert client.job(ids[-1]).wait()["status"] == "completed"
    client.job(ids[-1]).delete()
    assert next(client.jobs("completed"))["id"] != ids[-1]


def test_a_job_can_be_watched_and_cancelled(daemon, slow):
    job, seen = qseam.Client(daemon.url).submit(**slow), []
    with pytest.raises(TimeoutError):
        job.result(timeout=0.05)
    assert job.status() in ("queued", "running")

    def cancel_once_running(state):
        seen.append(state["status"])
        if state["status"] == "running":
            job.cancel()

    with pytest.raises(qseam.ApiError, match="cancelled"):
        job.result(progress=cancel_once_running)
    assert "running" in seen
    assert seen[-1] == "cancelled"


def test_an_interrupted_compile_cancels_its_job(guarded, slow):
    def interrupt(_):
        raise KeyboardInterrupt

    client = qseam.Client(guarded.url, "secret-token-number-2")
    with pytest.raises(KeyboardInterrupt):
        client.compile(**slow, progress=interrupt)
    [state] = client.jobs()
    assert client.job(state["id"]).wait(30)["status"] == "cancelled"


def test_the_bar_ends_its_line(daemon, capsys):
    qseam.Client(daemon.url).compile(*SMALL, progress=True)
    assert capsys.readouterr().err.endswith(f"[{'#' * 30}] 100% completed       \n")


@contextlib.contextmanager
def unreliable(daemon, mishaps):
    """A proxy that has these mishaps in turn, and passes every later submission on."""
    accepted = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            mishap = mishaps.pop(0) if mishaps else None
            status, answer = mishap, b"<h1>not now</h1>"
            if mishap in (None, "lose the answer"):
                key = {"Idempotency-Key": self.headers["Idempotency-Key"]}
                reply = daemon.post(self.path, body, headers=key)
                accepted.append(reply.json["id"])
                status, answer = reply.status, reply.body
            if mishap != "lose the answer":
                self.send_response(status)
                self.send_header("Retry-After", "1" if mishap == 429 else "0")
                self.send_header("Location", daemon.url + "/v1/jobs")
                self.end_headers()
                self.wfile.write(answer)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", accepted
        server.shutdown()


def test_retries_never_start_a_second_job(daemon):
    with unreliable(daemon, [429, "lose the answer", 503]) as (url, accepted):
        started = time.monotonic()
        job = qseam.Client(url).submit(*SMALL)
    assert accepted == [job.id, job.id]
    assert time.monotonic() - started >= 1


def test_retries_end_and_redirects_are_not_followed(daemon):
    with unreliable(daemon, [502, 502, 302, "lose the answer"]) as (url, _):
        with pytest.raises(qseam.ApiError, match=r"HTTP 502: .*not now"):
            qseam.Client(url, retries=1).submit(*SMALL)
        with pytest.raises(qseam.ApiError, match="HTTP 302"):
            qseam.Client(url).submit(*SMALL)
        with pytest.raises(qseam.ConnectionFailed, match=url):
            qseam.Client(url, retries=0).submit(*SMALL)


def test_it_installs_by_path_and_needs_nothing_else(daemon, tmp_path):
    source = shutil.copytree(ROOT / "proto/python", tmp_path / "source")
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation"]
    subprocess.run([*install, "--no-index", "--target", tmp_path / "site", source], check=True)
    assert (tmp_path / "site/qseam/py.typed").exists()
    program = f"""import qseam
client = qseam.Client({daemon.url!r})
assert client.info()["version"] == qseam.__version__
print(client.compile("CX 0 1", "line:2x1").circuit.strip())"""
    bare = [sys.executable, "-S", "-c", program]  # -S hides every installed package
    assert subprocess.check_output(bare, cwd=tmp_path / "site", text=True) == "CX 0 1\n"
