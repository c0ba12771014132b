"""Small circuits beside Qiskit, which need no corpus."""

import itertools
import math
import random
from collections.abc import Iterator

from tests.bench.chips import run_qseam, summaries, transpile
from tests.bench.report import table
from tests.bench.runner import Bench
from tests.support.families import random_qasm

WEIGHT = 10
RUNS = 3


def program(qubits: int, gates: Iterator[str]) -> str:
    return "\n".join(["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{qubits}];", *gates])


def fourier(qubits: int) -> Iterator[str]:
    for target in range(qubits):
        yield f"h q[{target}];"
        for control in range(target + 1, qubits):
            yield f"cu1({math.pi / 2 ** (control - target)}) q[{control}],q[{target}];"


def adder(bits: int) -> Iterator[str]:
    """The ripple-carry adder of Cuccaro and others, on 2 * bits + 2 qubits."""
    stages = [[f"q[{2 * bit + i}]" for i in range(3)] for bit in range(bits)]
    for carry, b, a in stages:
        yield f"cx {a},{b}; cx {a},{carry}; ccx {carry},{b},{a};"
    yield f"cx q[{2 * bits}],q[{2 * bits + 1}];"
    for carry, b, a in reversed(stages):
        yield f"ccx {carry},{b},{a}; cx {a},{carry}; cx {carry},{b};"


def qaoa(qubits: int, layers: int) -> Iterator[str]:
    """For the maximum cut of a random graph of mean degree three."""
    pairs = list(itertools.combinations(range(qubits), 2))
    edges = random.Random(qubits).sample(pairs, 3 * qubits // 2)
    yield "h q;"
    for layer in range(1, layers + 1):
        yield from (f"rzz({0.3 * layer}) q[{a}],q[{b}];" for a, b in edges)
        yield f"rx({0.7 / layer}) q;"


def line_of_chips(chips: int, size: int, coupling: list[tuple[int, int]]) -> dict:
    """Each chip's last qubit is linked to the next one's first."""
    return {
        "partitions": [
            {
                "qubits": list(range(first, first + size)),
                "coupling": [[first + a, first + b] for a, b in coupling],
            }
            for first in range(0, chips * size, size)
        ],
        "links": [
            {"between": [chip - 1, chip], "ports": [[chip * size - 1], [chip * size]]}
            for chip in range(1, chips)
        ],
    }


CIRCUITS = {
    "Clifford+T, 5 qubits, 20 gates": random_qasm("clifford+t", 5, 20, 0),
    "Fourier transform, 8 qubits": program(8, fourier(8)),
    "adder, 10 qubits": program(10, adder(4)),
    "QAOA, 12 qubits": program(12, qaoa(12, 2)),
    "Clifford, 12 qubits, 100 gates": random_qasm("clifford", 12, 100, 0),
    "Clifford+T, 12 qubits, 300 gates": random_qasm("clifford+t", 12, 300, 0),
}
TWO_GRIDS = line_of_chips(2, 6, [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)])


def compare(bench: Bench, name: str) -> tuple[list, list[float | None]]:
    """The times in milliseconds, and then the ratios to Qiskit's."""
    request = {"circuit": CIRCUITS[name], "architecture": TWO_GRIDS}
    seeds = transpile(bench, request, name)
    peer_cost = min(outcome.cost(WEIGHT) for outcome in seeds)
    peer_seconds = sum(outcome.seconds for outcome in seeds) / len(seeds)
    times: list[float] = []
    ratios: list[float | None] = []
    for effort in (1, 0):
        options = {"placement": "free", "nonlocal_weight": WEIGHT, "effort": effort}
        runs = [run_qseam(bench, request | {"options": options}) for _ in range(RUNS)]
        seconds = sum(run.seconds for run in runs) / RUNS
        times.append(1000 * seconds)
        ratios += [runs[0].cost(WEIGHT) / peer_cost, seconds / peer_seconds]
    return [name, *times, 1000 * peer_seconds], ratios


def small_circuits(bench: Bench) -> str:
    compared = [compare(bench, name) for name in bench.select(list(CIRCUITS))]
    header = ["circuit", "ms", "ms at effort 0", "Qiskit's ms", "ratio of costs", "of times"]
    header += ["effort 0: of costs", "of times"]
    rows = [times + ratios for times, ratios in compared]
    return table(header, rows + summaries([ratios for _, ratios in compared], 3))
