"""Measures build/qseam, and rewrites the figures of docs/benchmarks.md and of the README."""

import argparse
import json
import os
import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.bench import (
    applications,
    assumptions,
    bell,
    chips,
    gates,
    hardware,
    hold,
    peers,
    readme,
    service,
    small,
    speed,
)
from tests.bench.pages import Page, provenance
from tests.bench.runner import Bench, BenchError
from tests.support.daemon import ROOT

# The README's figures come first and the slow plots last, for a run that is cut short.
SECTIONS = {
    "example": readme.example,
    "chips": chips.chips,
    "multicore": chips.multicore,
    "gates": gates.random_circuits,
    "arithmetic": gates.arithmetic,
    "distributed": bell.distributed,
    "bell": bell.partitioners,
    "hardware": hardware.duration_and_error,
    "assumptions": assumptions.assumptions,
    "speed": speed.large_jobs,
    "blocks": applications.blocks,
    "bicycle": applications.bicycle,
    "tree": applications.tree,
    "small": small.small_circuits,
    "growth": speed.growth,
    "qiskit": peers.beside_qiskit,
    "daemon": service.overhead,
    "curves": gates.curves,
}
NEED_CORPUS = {"assumptions", "chips", "multicore", "arithmetic", "distributed", "bell", "hardware"}


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"any of: {', '.join(SECTIONS)}")
    add("--corpus", type=Path, help="a folder with circuits/, machines/ and distributed/")
    add("--quick", action="store_true", help="small jobs, written to build/bench")
    add("--print", action="store_true", help="only print the tables")
    add("--rows", default="", metavar="REGEX", help="only rows whose name matches; implies --print")
    add("--seeds", type=int, default=5, help="random circuits for each mean (default 5)")
    add("--options", type=json.loads, default={}, metavar="JSON", help="implies --print")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="untimed jobs at once")
    add("--hold", default=hold.RELEASE, metavar="REVISION", help="compare counts with this one's")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(sorted(unknown))}; there are {', '.join(SECTIONS)}")
    if arguments.corpus and not (arguments.corpus / "circuits").is_dir():
        parser.error(f"{arguments.corpus} has no folder named circuits")
    if not arguments.corpus and (wanting := NEED_CORPUS.intersection(arguments.sections)):
        parser.error(f"section {min(wanting)} needs a corpus folder")
    arguments.print |= bool(arguments.rows or arguments.options)
    return arguments


def run_section(name, bench, pages, check):
    """A section gives its part of the benchmarks page, and leaves the README's in `headlines`."""
    started = time.monotonic()
    print(f"\n== {name}", flush=True)
    bench.headlines.clear()
    text = SECTIONS[name](bench)
    print(*filter(None, [text, *bench.headlines.values()]), sep="\n\n", flush=True)
    if pages:
        manual, front = pages
        if text:
            manual.replace(name, f"{text}\n\n{provenance()}")
        for marker, headline in bench.headlines.items():
            front.replace(marker, headline)
    for line in check.add(name, text):
        print(f"Hold: {line}")
    print(f"{name} took {time.monotonic() - started:.0f} s", flush=True)


def main():
    arguments = parse_arguments()
    names = arguments.sections or [n for n in SECTIONS if arguments.corpus or n not in NEED_CORPUS]
    folder = ROOT / "build" / "bench" if arguments.quick or arguments.print else ROOT
    paths = () if arguments.print else ("docs/benchmarks.md", "README.md")
    pages = [Page.copy(ROOT / path, folder / path) for path in paths]
    check, failed = hold.Check(hold.benchmarks_at(arguments.hold)), []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch), folder / "docs")
        for name in names:
            try:
                run_section(name, bench, pages, check)
            except Exception as error:  # whatever it was, the other sections can still run
                reason = error if isinstance(error, BenchError) else traceback.format_exc()
                print(f"{name} failed: {reason}", file=sys.stderr, flush=True)
                failed.append(name)
    print(f"\n{check.summary(arguments.hold)}")
    if failed:
        print(f"Failed, and left as they were: {' '.join(failed)}", file=sys.stderr)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
