"""Good and bad requests from several clients at once, under ASan and ThreadSanitizer."""

import collections
import gzip
import json
import platform
import random
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.support import (
    BAD_CIRCUIT,
    ENDLESS,
    NO_SUCH_JOB,
    await_metric,
    metric,
    raw,
    send,
    small,
)

CLIENTS = 4
# The last one searches, on several threads, until its time is up.
OPTIONS = [{}] * 7 + [{"effort": 1, "time_limit_s": 0.003}]
GOOD = [json.dumps(small(seed, 12, **options)).encode() for seed, options in enumerate(OPTIONS)]
PAIR = json.dumps({"a": "H 1\nCX 0 1\nH 1", "b": "CZ 0 1"}).encode()
STRANGE = ["%00", "%ff", "..", "'", "-1", "1e999", "9" * 40, "x" * 300, "", "%2F", "1", "queued"]


class Client:
    """Each public method makes one request, and returns its status, or None if it left first."""

    def __init__(self, daemons, seed):
        self.daemons, self.rng, self.ids = daemons, random.Random(seed), [NO_SUCH_JOB]

    @property
    def daemon(self):
        return self.rng.choice(self.daemons)

    def _mangle(self, data):
        data, at = bytearray(data), self.rng.randrange(len(data))
        data[at : at + self.rng.choice([0, 1, 1, 9, 9999])] = self.rng.randbytes(at % 3)
        return bytes(data)

    def _post(self, body, route=None, **headers):
        headers["Accept-Encoding"] = self.rng.choice(["gzip", "identity"])
        route = route or self.rng.choice(["/v1/compile", "/v1/jobs"])
        reply = self.daemon.post(route, body, headers=headers)
        if reply.status == 202:
            self.ids = [*self.ids[-5:], reply.headers["Location"].split("/")[-1]]
        return reply.status

    def _job(self):
        return f"/v1/jobs/{self.rng.choice(self.ids)}"

    def good(self):
        return self._post(self.rng.choice(GOOD))

    def keyed(self):
        return self._post(self.rng.choice(GOOD), **{"Idempotency-Key": str(self.rng.randrange(9))})

    def mangled(self):
        return self._post(self._mangle(self.rng.choice(GOOD)))

    def bad(self):
        return self._post(self.rng.choice([BAD_CIRCUIT, {}, b"[" * 9999, b" " * 300_000]))

    def compressed(self):
        body = gzip.compress(self.rng.choice([*GOOD, b" " * 300_000]), 1)
        body = self.rng.choice([body, self._mangle(body)])
        return self._post(body, **{"Content-Encoding": "gzip"})

    def chunked(self):
        return self._post(iter([self.rng.choice(GOOD), b" " * self.rng.choice([1, 300_000])]))

    def verify(self):
        return self._post(self.rng.choice([PAIR, self._mangle(PAIR)]), "/v1/verify")

    def read(self):
        suffix = self.rng.choice(["", "?wait=0.01", "?wait=9", "/result", "/events"])
        return self.daemon.request(self.rng.choice(["GET", "HEAD"]), self._job() + suffix).status

    def end(self):
        method, suffix = self.rng.choice([("POST", "/cancel"), ("DELETE", "")])
        return self.daemon.request(method, self._job() + suffix).status

    def browse(self):
        paths = ["/", "/v1/info", "/v1/jobs?limit=9", "/metrics", "/readyz", "/openapi.json"]
        return self.daemon.get(self.rng.choice(paths)).status

    def stray(self):
        start = self.rng.choice(["/", "/assets/", "/v1/jobs/", "/v1/jobs?", self._job() + "?wait="])
        if start.endswith("?"):
            start += self.rng.choice(["limit=", "cursor=", "status=", ""])
        method = self.rng.choice(["GET", "GET", "GET", "POST", "DELETE", "OPTIONS", "BREW"])
        return self.daemon.request(method, start + self.rng.choice(STRANGE)).status

    def stranger(self):
        name = self.rng.choice(["Authorization", "Origin", "Content-Encoding", "X-Request-Id"])
        return self._post(GOOD[0], **{name: self.rng.choice(STRANGE)})

    def leave(self):
        token = {"Authorization": "Bearer bob-secret"}
        if self.rng.random() < 0.1:
            send(self.daemon, "POST", "/v1/compile", ENDLESS, token).close()
            return
        route = self.rng.choice(["POST /v1/compile", "POST /v1/jobs", f"GET {self._job()}/events"])
        head = f"{route} HTTP/1.1\r\nHost: h\r\nAuthorization: Bearer alice-secret\r\n"
        whole = f"{head}Content-Length: {len(GOOD[0])}\r\n\r\n".encode() + GOOD[0]
        raw(self.daemon, self.rng.choice([whole, self._mangle(whole)])).close()


def storm(daemons, requests):
    actions = [
        action for name, action in vars(Client).items() if name[0] != "_" and callable(action)
    ]

    def run(seed):
        client = Client(daemons, seed)
        return [client.rng.choice(actions)(client) for _ in range(requests // CLIENTS)]

    with ThreadPoolExecutor(CLIENTS) as pool:
        statuses = collections.Counter(s for batch in pool.map(run, range(CLIENTS)) for s in batch)
    assert statuses.total() == requests
    assert statuses.keys() >= {200, 202, 204, 400, 401, 404, 405, 409, 413, 415, 422}
    assert max(status or 0 for status in statuses) < 500, statuses
    for daemon in daemons:
        for gauge in "qseam_jobs_queued", "qseam_jobs_running", "qseam_http_buffered_bytes":
            await_metric(daemon, gauge, 0)
        assert metric(daemon, "qseam_store_errors_total") == 0


def stop_clean(daemons):
    """A finding spoils the exit status, which stop() checks, unless the exit was cut short."""
    for daemon in daemons:
        daemon.stop()
        assert daemon.logs("stopped")


@pytest.fixture
def start_all(start, store, token_file):
    """A daemon with two workers and, where the store allows, one with none."""

    def start_daemons(**extra):
        flags = ["--token-file", token_file, "--max-body-bytes", "256K", "--job-threads", "2"]
        counts = "2" if store.name == "sqlite" else "20"
        return [start(*flags, "--workers", n, token="alice-secret", **extra) for n in counts]

    return start_daemons


def test_mixed_requests_bring_no_5xx_and_no_leak(start_all, store):
    daemons = start_all(flavor="asan")
    storm(daemons, 10_000 if store.name == "sqlite" else 1000)
    stop_clean(daemons)


def test_no_data_race(start_all):
    # GCC 12's runtime cannot start under the wider address randomization of newer kernels.
    daemons = start_all(flavor="tsan", prefix=["setarch", platform.machine(), "-R"])
    storm(daemons, 1000)
    daemons[0].process.send_signal(signal.SIGHUP)
    daemons[0].submit(ENDLESS)
    await_metric(daemons[0], "qseam_jobs_running", 1)
    stop_clean(daemons)
