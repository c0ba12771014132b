"""Time and memory of whole jobs, in units of Stim's time on the same circuit."""

import functools
import re
import time
from dataclasses import dataclass, replace

import stim

from tests.bench import quoted
from tests.bench.report import table
from tests.bench.runner import Family, Network

STAGES = ("parse", "synthesis", "emit", "verify", "print")


def clifford_line(partitions, size, gates):
    return Family("clifford", Network("line", partitions, size), gates)


REFERENCE = clifford_line(128, 4, 200_000)
ROTATIONS = Family("clifford+t", quoted.LINE, 10_000)


@dataclass
class Job:
    method: str
    family: Family
    their_units: int | None = None  # dgpe-compiler's time, in S
    output: str = "qasm2"
    effort: int = 1
    beside_stim: bool = True

    def __str__(self):
        effort = f", effort {self.effort}" * (self.effort != 1)
        return f"`{self.method}`, {self.family}{effort}" + ", no output" * (self.output == "none")

    def request(self, family):
        return family.request(method=self.method, effort=self.effort, output_format=self.output)


LARGE_JOBS = [
    Job("distrowcol", REFERENCE, 215),
    Job("distrowcol", clifford_line(16, 32, 200_000), 71),
    Job("blockrowcol", replace(REFERENCE, kind="cnot"), 116),
    Job("blockrowcol", Family("cnot", Network("complete", 128, 4), 200_000), 65),
    Job("auto", REFERENCE),
    Job("pauli", ROTATIONS, 130),
    Job("auto", ROTATIONS),
    Job("distrowcol", clifford_line(128, 16, 10**6), output="none"),
    Job("distrowcol", clifford_line(128, 16, 10**6)),
    Job("distrowcol", clifford_line(512, 8, 10**6), output="none"),
    Job("auto", clifford_line(512, 16, 10**6), output="none", effort=0),
    Job("auto", clifford_line(1024, 16, 10**6), output="none", effort=0, beside_stim=False),
]


def shrunk(bench, family):
    """The family itself, or a far smaller one in a quick run."""
    if not bench.quick:
        return family
    network = replace(family.network, partitions=min(family.network.partitions, 8))
    return replace(family, network=network, gates=family.gates // 100)


@functools.cache
def stim_seconds(family):
    """S: the best of five times that Stim takes to parse the circuit and build its tableau."""
    gates = family.request()["circuit"].split("\n", 3)[3]
    text = re.sub(r"q\[|\]|;", "", gates).replace(",", " ").upper()
    times = []
    while len(times) < 5 and sum(times) < 3:
        started = time.perf_counter()
        stim.Circuit(text).to_tableau()
        times.append(time.perf_counter() - started)
    return min(times)


def large_jobs(bench):
    totals, stages = [], []
    for job in bench.select(LARGE_JOBS, quick=slice(None)):
        family = shrunk(bench, job.family)
        run, name = bench.time(job.request(family)), replace(job, family=family)
        in_units = [None, None]
        if job.beside_stim:
            unit = stim_seconds(shrunk(bench, REFERENCE) if job.family == ROTATIONS else family)
            in_units = [f"{unit:.3f}", run.seconds / unit]
        totals.append([name, run.seconds, *in_units, job.their_units, run.peak_mib])
        times = [float(run.stages_ms[stage]) for stage in STAGES]
        stages.append([name, *times, 1000 * run.seconds - sum(times)])
    header = ["job", "s", "S, in s", "time in S", "paper's code, in S", "peak MiB"]
    return f"{table(header, totals)}\n\n{table(['job, in ms', *STAGES, 'the rest'], stages)}"


GROWING_JOBS = [
    Job("auto", clifford_line(32, 4, 100_000)),
    Job("route", Family("clifford+t", quoted.COMPLETE, 100_000)),
    Job("pauli", replace(ROTATIONS, gates=100_000)),
    Job("auto", replace(ROTATIONS, gates=100_000)),
]


def growth(bench):
    rows = []
    for job in bench.select(GROWING_JOBS, quick=slice(None)):
        family = shrunk(bench, job.family)
        small, large = (
            bench.time(sized.request(method=job.method, output_format="none"))
            for sized in (family, replace(family, gates=10 * family.gates))
        )
        slower, larger = large.seconds / small.seconds, large.peak_mib / small.peak_mib
        row = [replace(job, family=family), small.seconds, large.seconds, slower]
        rows.append([*row, small.peak_mib, large.peak_mib, larger])
    header = ["job", "s", "s, ten times the gates", "ratio"]
    return table([*header, "MiB", "MiB, ten times", "ratio"], rows)
