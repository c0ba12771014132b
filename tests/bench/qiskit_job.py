"""One job done with Qiskit, in a process of its own so that it can be stopped.

qiskit_job.py REQUEST_FILE route|synthesize prints the seconds and the non-local gates. The request
is for a Clifford circuit on a line or a complete network."""

import itertools
import json
import sys
import time
from pathlib import Path

from qiskit import qasm2
from qiskit.quantum_info import Clifford
from qiskit.synthesis import synth_clifford_greedy
from qiskit.transpiler import CouplingMap
from qiskit.transpiler.passes import SabreSwap


def coupling_map(architecture):
    size = architecture["qubits_per_partition"]
    pairs = itertools.permutations(range(architecture["partitions"] * size), 2)
    complete = architecture["topology"] == "complete"
    return CouplingMap([(a, b) for a, b in pairs if complete or abs(a // size - b // size) <= 1])


def nonlocal_gates(circuit, size):
    index = {qubit: i // size for i, qubit in enumerate(circuit.qubits)}
    return sum(
        3 if gate.name == "swap" else 1
        for gate in circuit.data
        if len(gate.qubits) == 2 and index[gate.qubits[0]] != index[gate.qubits[1]]
    )


def main(path, mode):
    request = json.loads(Path(path).read_text())
    coupling = coupling_map(request["architecture"])
    started = time.perf_counter()
    circuit = qasm2.loads(request["circuit"])
    if mode == "synthesize":
        circuit = synth_clifford_greedy(Clifford(circuit))
    circuit = SabreSwap(coupling, heuristic="decay", seed=0, trials=1)(circuit)
    seconds = time.perf_counter() - started
    size = request["architecture"]["qubits_per_partition"]
    print(json.dumps([seconds, nonlocal_gates(circuit, size)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
