import contextlib
import math
import os
import ssl
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar, overload
from urllib.parse import quote, urlencode

from ._circuits import as_sent, pack, read_file
from ._errors import QseamError
from ._progress import draw_bar
from ._result import Result
from ._transport import Transport
from ._types import JobState, Json, Status, Verification

C = TypeVar("C")
Architecture = str | Mapping[str, Any] | os.PathLike[str] | None
Plain = Mapping[str, Any] | os.PathLike[str]
Watcher = bool | Callable[[JobState], object]

_LONG_POLL_S = 20.0
_WATCHED_POLL_S = 0.2


def _describe(architecture: Architecture) -> str | Json | None:
    if isinstance(architecture, os.PathLike):
        return read_file(architecture)
    if isinstance(architecture, str) and architecture.endswith(".json"):
        raise TypeError(f"to read an architecture from a file, pass pathlib.Path({architecture!r})")
    return dict(architecture) if isinstance(architecture, Mapping) else architecture


class Job(Generic[C]):
    """A job on the server. It outlives this process: keep its `id` for `Client.job`."""

    def __init__(self, transport: Transport, job_id: str, unpack: Callable[[Json], C]) -> None:
        self.id = job_id
        self._transport = transport
        self._path = f"/v1/jobs/{quote(job_id, safe='')}"
        self._unpack = unpack

    def __repr__(self) -> str:
        return f"<Job {self.id}>"

    def state(self) -> JobState:
        """Its status, times, progress and error, now."""
        return self._poll(0)

    def status(self) -> Status:
        return self.state()["status"]

    def _poll(self, wait: float) -> JobState:
        path = f"{self._path}?wait={wait:.3f}" if wait > 0 else self._path
        state: JobState = self._transport.request("GET", path, wait=max(wait, 0))
        return state

    def wait(self, timeout: float | None = None, *, progress: Watcher = False) -> JobState:
        """Waits until the job has ended, in whatever way. A TimeoutError leaves it running.

        `progress` is True for a bar on standard error, or a function to call with the job's state.
        """
        watch = draw_bar if progress is True else progress
        deadline = math.inf if timeout is None else time.monotonic() + timeout
        while True:
            longest = _WATCHED_POLL_S if watch else _LONG_POLL_S
            state = self._poll(min(longest, deadline - time.monotonic()))
            if watch:
                watch(state)
            if state["status"] not in ("queued", "running"):
                return state
            if time.monotonic() >= deadline:
                raise TimeoutError(f"job {self.id} is still {state['status']} after {timeout} s")

    def result(self, timeout: float | None = None, *, progress: Watcher = False) -> Result[C]:
        """Waits, and gives the result. Raises ApiError if the job failed or was cancelled."""
        self.wait(timeout, progress=progress)
        return Result(self._transport.request("GET", f"{self._path}/result"), self._unpack)

    def cancel(self) -> None:
        """Stops the job, unless it has ended."""
        self._transport.request("POST", f"{self._path}/cancel")

    def delete(self) -> None:
        """Has the server forget the job and its result."""
        self._transport.request("DELETE", self._path)

    def _abandon(self) -> None:
        """On the way out of another error, which this must neither hide nor hold up."""
        with contextlib.suppress(QseamError):
            self._transport.request("POST", f"{self._path}/cancel", retry=False)


class Client:
    """A qseam server. Threads may share one client.

    A request that meets a lost connection, a full queue or an unavailable server is repeated up to
    `retries` times. `timeout` is how many seconds of silence count as a lost connection.
    """

    def __init__(
        self,
        url: str = "http://127.0.0.1:8080",
        token: str | None = None,
        *,
        timeout: float = 60,
        retries: int = 6,
        ssl_context: ssl.SSLContext | None = None,
    ) -> None:
        self._transport = Transport(url, token, timeout, retries, ssl_context)

    def __repr__(self) -> str:
        return f"<Client {self._transport.url}>"

    @overload
    def compile(
        self,
        circuit: Plain,
        architecture: Architecture = None,
        *,
        progress: Watcher = False,
        timeout: float | None = None,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Result[Any]: ...

    @overload
    def compile(
        self,
        circuit: C,
        architecture: Architecture = None,
        *,
        progress: Watcher = False,
        timeout: float | None = None,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Result[C]: ...

    def compile(
        self,
        circuit: object,
        architecture: Architecture = None,
        *,
        progress: Watcher = False,
        timeout: float | None = None,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Result[Any]:
        """Submits a job and waits for its result. An interrupt or a timeout cancels the job."""
        job = self.submit(circuit, architecture, idempotency_key=idempotency_key, **options)
        try:
            return job.result(timeout, progress=progress)
        except (KeyboardInterrupt, TimeoutError):
            job._abandon()
            raise

    @overload
    def submit(
        self,
        circuit: Plain,
        architecture: Architecture = None,
        *,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Job[Any]: ...

    @overload
    def submit(
        self,
        circuit: C,
        architecture: Architecture = None,
        *,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Job[C]: ...

    def submit(
        self,
        circuit: object,
        architecture: Architecture = None,
        *,
        idempotency_key: str | None = None,
        **options: Any,
    ) -> Job[Any]:
        """Starts a job. Retries share one idempotency key, so they never start a second."""
        packed = pack(circuit)
        options = {name: value for name, value in options.items() if value is not None}
        if packed.output_format:
            options.setdefault("output_format", packed.output_format)
        if isinstance(options.get("seed"), int) and options["seed"] >= 2**53:
            options["seed"] = str(options["seed"])
        request = {
            "circuit": packed.circuit,
            "architecture": _describe(architecture),
            "options": options,
        }
        key = idempotency_key or str(uuid.uuid4())
        state = self._transport.request("POST", "/v1/jobs", request, idempotency_key=key)
        own_format = options.get("output_format") == packed.output_format
        return Job(self._transport, state["id"], packed.unpack if own_format else as_sent)

    def job(self, job_id: str, like: object = None) -> Job[Any]:
        """An earlier job. To get a Qiskit or Stim circuit back, pass the input again as `like`."""
        return Job(self._transport, job_id, as_sent if like is None else pack(like).unpack)

    def jobs(self, status: Status | None = None) -> Iterator[JobState]:
        """This token's jobs, the newest first."""
        query = {"status": str(status)} if status else {}
        while True:
            page = self._transport.request("GET", f"/v1/jobs?{urlencode(query)}")
            yield from page["jobs"]
            if not page["next_cursor"]:
                return
            query["cursor"] = page["next_cursor"]

    def verify(
        self,
        a: object,
        b: object,
        architecture: Architecture = None,
        layout: Mapping[str, Any] | None = None,
        **options: Any,
    ) -> Verification:
        """Whether circuit `b` acts as `a` does, and fits the architecture if one is given."""
        request = {
            "a": pack(a).circuit,
            "b": pack(b).circuit,
            "architecture": _describe(architecture),
            "layout": layout,
            "options": options,
        }
        answer: Verification = self._transport.request("POST", "/v1/verify", request, wait=600)
        return answer

    def info(self) -> Json:
        """The server's version, methods and limits."""
        info: Json = self._transport.request("GET", "/v1/info")
        return info
