import sys

from ._types import JobState

_WIDTH = 30


def draw_bar(job: JobState) -> None:
    """Redraws one line of standard error, which suits terminals and notebooks alike."""
    stage, fraction = str(job["status"]), float(job["status"] == "completed")
    if job["progress"] and job["status"] == "running":
        stage, fraction = job["progress"]["stage"], job["progress"]["fraction"]
    bar = "#" * int(fraction * _WIDTH)
    end = "\n" if job["finished_at"] else ""
    print(f"\r[{bar:<{_WIDTH}}] {fraction:4.0%} {stage:<16}", end=end, file=sys.stderr, flush=True)
