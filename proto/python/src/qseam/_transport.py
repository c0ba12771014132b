"""JSON over HTTP, with retries. Every request that the client makes is safe to repeat."""

import gzip
import http.client
import json
import random
import ssl
import time
import urllib.error
import urllib.request
from typing import Any
from urllib.parse import urlsplit

from ._errors import ApiError, ConnectionFailed
from ._types import Json

_PASSING = {429, 502, 503, 504}
_FIRST_PAUSE_S = 0.1
_LONGEST_PAUSE_S = 30.0
_LOOPBACK = {"localhost", "127.0.0.1", "::1"}


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would carry the token to wherever it points, and turn a POST into a GET."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays, and ranges, turn up in architectures and layouts."""
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be sent as JSON")


def _problem(status: int, body: bytes) -> Json:
    """A proxy's error page is not one of our problems, so its text becomes the detail."""
    try:
        problem = json.loads(body)
    except ValueError:
        problem = None
    if isinstance(problem, dict) and "detail" in problem:
        return {"status": status} | problem
    text = body[:300].decode(errors="replace").strip()
    return {"status": status, "detail": text or http.client.responses.get(status, "")}


class Transport:
    def __init__(
        self,
        url: str,
        token: str | None,
        timeout: float,
        retries: int,
        ssl_context: ssl.SSLContext | None,
    ) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(f"the URL must be like http://127.0.0.1:8080, not {url!r}")
        self.url = url.rstrip("/")
        self._timeout = timeout
        self._retries = retries
        self._headers = {"Accept": "application/json"}
        if token and (token := token.strip()):
            if not (token.isascii() and token.isprintable()):
                raise ValueError("the token must be one line of ASCII")
            self._headers["Authorization"] = f"Bearer {token}"
        local = parts.hostname in _LOOPBACK
        if not local:
            self._headers["Accept-Encoding"] = "gzip"
        self._opener = urllib.request.build_opener(
            _NoRedirects(),
            urllib.request.ProxyHandler({} if local else None),
            urllib.request.HTTPSHandler(context=ssl_context),
        )

    def request(
        self,
        method: str,
        path: str,
        body: Json | None = None,
        *,
        idempotency_key: str | None = None,
        wait: float = 0,
        retry: bool = True,
    ) -> Any:
        """The answer's JSON. `wait` is how long the server may rightly keep silent."""
        request = urllib.request.Request(self.url + path, headers=self._headers, method=method)
        if body is not None:
            request.data = json.dumps(body, default=_plain, separators=(",", ":")).encode()
            request.add_header("Content-Type", "application/json")
        if idempotency_key is not None:
            request.add_header("Idempotency-Key", idempotency_key)
        attempt = 0
        while True:
            last = not retry or attempt >= self._retries
            pause = _FIRST_PAUSE_S * 2 ** min(attempt, 10) * random.uniform(1, 1.5)
            try:
                status, retry_after, content = self._exchange(request, self._timeout + wait)
            except (OSError, http.client.HTTPException) as error:
                cause = error.reason if isinstance(error, urllib.error.URLError) else error
                if last or isinstance(cause, ssl.SSLCertVerificationError):
                    raise ConnectionFailed(
                        f"no answer from qseam at {self.url}: {cause}"
                    ) from error
            else:
                if status < 300:
                    return self._parse(content)
                if last or status not in _PASSING:
                    raise ApiError(_problem(status, content))
                pause = max(pause, float(retry_after) if retry_after.isdecimal() else 0)
            time.sleep(min(pause, _LONGEST_PAUSE_S))
            attempt += 1

    def _exchange(self, request: urllib.request.Request, timeout: float) -> tuple[int, str, bytes]:
        try:
            response = self._opener.open(request, timeout=timeout)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
        if response.headers.get("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        return response.status, response.headers.get("Retry-After", ""), content

    def _parse(self, content: bytes) -> Any:
        try:
            return json.loads(content) if content else None
        except ValueError:
            raise ConnectionFailed(f"{self.url} did not answer in JSON; is it qseam?") from None
