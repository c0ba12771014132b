from ._types import Fault, Json


class QseamError(Exception):
    """The base of this package's errors."""


class ConnectionFailed(QseamError):
    """No answer came from the server, even after retries."""


class UnsupportedCircuit(QseamError):
    """The circuit holds something that cannot be sent."""


class ApiError(QseamError):
    """The server refused a request, or a job failed or was cancelled."""

    def __init__(self, problem: Json) -> None:
        super().__init__(problem)
        self.problem = problem
        self.status: int | None = problem.get("status")
        self.code: str | None = problem.get("code")
        self.detail: str = problem.get("detail", "")
        self.pointer: str | None = problem.get("pointer")
        self.line: int | None = problem.get("line")
        self.column: int | None = problem.get("column")
        self.errors: list[Fault] = problem.get("errors", [])

    def __str__(self) -> str:
        kind = self.code or f"HTTP {self.status}"
        if len(self.errors) > 1:
            return f"{kind}:" + "".join(f"\n  {e['pointer']}: {e['detail']}" for e in self.errors)
        place = f"line {self.line}, column {self.column}" if self.line else self.pointer
        return f"{kind} at {place}: {self.detail}" if place else f"{kind}: {self.detail}"
