"""Sparse chips beside Qiskit, and multi-core machines beside dSABRE."""

import csv
import hashlib
import io
import itertools
import json
import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from statistics import geometric_mean

from tests.bench import readme
from tests.bench.report import spread, table
from tests.bench.runner import Bench, BenchError, checked
from tests.support.daemon import ROOT, binary

QISKIT_CACHE = ROOT / "build" / "qiskit-chips.json"
LEFT_OUT = re.compile(r"\b(measure|barrier)\b[^;]*;")
# Pairs, and CNOTs with three for each SWAP, on cores16_2x2: the best of three seeds of dSABRE
# (arXiv:2605.21960), from its repository at 21b4d4e.
DSABRE = {
    "ae_25": (23, 1422),
    "ghz_25": (1, 36),
    "graphstate_25": (2, 70),
    "qft_25": (33, 1576),
    "qnn_25": (47, 3206),
    "random_25": (181, 4748),
}
PAIR_WEIGHT = 30


@dataclass(frozen=True)
class Job:
    machine: str
    circuit: str

    def __str__(self) -> str:
        return f"{self.circuit.split('/')[-1]}, {self.machine}"

    @property
    def is_timed(self) -> bool:
        """On the other jobs Qiskit spends its time looking for a perfect layout."""
        return self.machine.startswith(("grid", "hex")) and "ansatz" not in self.circuit

    def request(self, bench: Bench, **options: object) -> dict:
        return {
            "circuit": LEFT_OUT.sub("", bench.read("circuits", f"{self.circuit}.qasm")),
            "architecture": json.loads(bench.read("machines", f"{self.machine}.json")),
            "options": {"placement": "free", **options},
        }


@dataclass(frozen=True)
class Outcome:
    nonlocal_gates: int
    local_gates: int
    depth: int  # in two-qubit gates
    seconds: float  # of processor time
    method: str = ""

    def cost(self, weight: int) -> int:
        return weight * self.nonlocal_gates + self.local_gates


def two_qubit_depth(qasm: str) -> int:
    reached: dict[str, int] = {}
    for a, b in re.findall(r"^c[xz] (\S+), ?(\S+);", qasm, re.MULTILINE):
        reached[a] = reached[b] = 1 + max(reached.get(a, 0), reached.get(b, 0))
    return max(reached.values(), default=0)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_qseam(bench: Bench, request: dict) -> Outcome:
    """The whole process on one thread: reading, verification and writing too."""
    command = [binary(), "compile", "--request", "-", "--threads", "1"]
    before = children_seconds()
    process = subprocess.run(command, input=bench.encode(request), capture_output=True)
    seconds = children_seconds() - before
    result = checked(process)
    counts = result["stats"]["output"]
    depth = two_qubit_depth(result["circuit"]["source"])
    return Outcome(
        counts["nonlocal_gates"], counts["local_two_qubit_gates"], depth, seconds, result["method"]
    )


def transpile(bench: Bench, request: dict, name: str) -> list[Outcome]:
    """Qiskit's outcome for each seed. A run that only prints may take them from an earlier one."""
    body = json.dumps(request).encode()
    key = hashlib.sha256(body).hexdigest()
    cache = json.loads(QISKIT_CACHE.read_text()) if QISKIT_CACHE.exists() else {}
    if key not in cache or not bench.arguments.print:
        process = subprocess.run(
            [sys.executable, "-m", "tests.bench.qiskit_chip"],
            input=body,
            capture_output=True,
            cwd=ROOT,
            env=os.environ | {"RAYON_NUM_THREADS": "1", "QISKIT_PARALLEL": "FALSE"},
        )
        if process.returncode:
            raise BenchError(f"Qiskit failed on {name}: {process.stderr.decode()[-500:]}")
        cache[key] = json.loads(process.stdout)
        QISKIT_CACHE.write_text(json.dumps(cache))
    return [Outcome(*figures) for figures in cache[key]]


def compare(bench: Bench, job: Job) -> tuple[list, list[float | None]]:
    """The job's counts, and then its ratios to Qiskit's."""
    seeds = transpile(bench, job.request(bench), str(job))
    peer = min(seeds, key=lambda outcome: outcome.cost(10))
    peer_seconds = sum(outcome.seconds for outcome in seeds) / len(seeds)
    ours = run_qseam(bench, job.request(bench, nonlocal_weight=10))
    dear = run_qseam(bench, job.request(bench, nonlocal_weight=100))
    quick = run_qseam(bench, job.request(bench, nonlocal_weight=10, effort=0))
    ratios = [
        ours.cost(10) / peer.cost(10),
        dear.cost(100) / min(outcome.cost(100) for outcome in seeds),
        ours.depth / peer.depth,
        ours.seconds / peer_seconds if job.is_timed else None,
        quick.cost(10) / peer.cost(10),
        quick.seconds / peer_seconds if job.is_timed else None,
    ]
    return [str(job), ours.method, ours.cost(10), peer.cost(10)], ratios


def summaries(ratios: list[list[float | None]], blanks: int) -> list[list]:
    columns = [[r for r in column if r is not None] for column in zip(*ratios, strict=True)]
    return [
        [name, *[None] * blanks, *(summary(column) if column else None for column in columns)]
        for name, summary in (("geometric mean", geometric_mean), ("worst", max))
    ]


def chips(bench: Bench) -> str:
    listed = csv.DictReader(io.StringIO(bench.read("chips.csv")))
    jobs = bench.select([Job(row["machine"], row["circuit"]) for row in listed])
    compared = [compare(bench, job) for job in jobs]
    measures = ["Cost, with a non-local gate worth 10 local ones", "Cost, with one worth 100"]
    measures += ["Two-qubit depth", "Processor time", "Cost at `effort` 0", "Time at `effort` 0"]
    by_job = {str(job): ratios for job, (_, ratios) in zip(jobs, compared, strict=True)}
    bench.headlines["chips"] = readme.beside_qiskit(measures, by_job)
    header = ["job", "method", "cost", "Qiskit's", "ratio", "at w = 100", "depth", "time"]
    header += ["effort 0: cost", "time"]
    rows = itertools.chain(
        (counts + ratios for counts, ratios in compared),
        summaries([ratios for _, ratios in compared], 3),
    )
    return table(header, list(rows))


def multicore(bench: Bench) -> str:
    rows = []
    for name in bench.select(list(DSABRE)):
        job = Job("cores16_2x2", f"mqt/{name}")
        request = job.request(bench, target="bell_pairs", nonlocal_weight=PAIR_WEIGHT)
        ours = run_qseam(bench, request)
        pairs, local = DSABRE[name]
        ratio = ours.cost(PAIR_WEIGHT) / (PAIR_WEIGHT * pairs + local)
        rows.append(
            [name, ours.nonlocal_gates, ours.local_gates, ours.seconds, pairs, local, ratio]
        )
    bench.headlines["multicore"] = spread([row[-1] for row in rows])
    header = ["circuit", "pairs", "local", "seconds", "dSABRE: pairs", "local", "ratio of costs"]
    return table(header, rows + summaries([row[-1:] for row in rows], 5))
