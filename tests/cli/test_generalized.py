"""The generalized output, rebuilt from its definition in the manual."""

import itertools
import json
import random

import numpy as np
import pytest
import stim
from qiskit import QuantumCircuit, qasm2
from qiskit.quantum_info import Operator

from tests.cli.program import compiled

# Unequal partitions whose qubits are neither runs nor in order.
MACHINE = {
    "partitions": [{"qubits": [4, 0]}, {"qubits": [2]}, {"qubits": [3, 5, 1]}],
    "links": [{"between": [0, 1]}, {"between": [1, 2], "ports": [[2], [5]]}],
}
ONE = np.eye(64)


def widened(output, partition, text):
    whole = stim.PauliString(output["qubits"])
    for qubit, letter in zip(output["partitions"][partition], text[1:], strict=True):
        whole[qubit] = letter
    return -whole if text[0] == "-" else whole


def final_clifford(output):
    images = {"x_images": {}, "z_images": {}}
    for p, local in enumerate(output["local_cliffords"]):
        for kind, texts in local.items():
            for qubit, text in zip(output["partitions"][p], texts, strict=True):
                images[kind][qubit] = widened(output, p, text)
    xs, zs = ([by_qubit[q] for q in range(output["qubits"])] for by_qubit in images.values())
    return stim.Tableau.from_conjugated_generators(xs=xs, zs=zs)


def holds(operation, bits):
    test = operation.get("if", {"bits": [], "value": 0})
    return sum(bits[bit] << i for i, bit in enumerate(test["bits"])) == test["value"]


def rebuilt(output, outcomes=()):
    """The matrix of the branch in which measurements and resets see these outcomes in turn."""

    def matrix(partition, text):
        return widened(output, partition, text).to_unitary_matrix(endian="little")

    total, bits, outcomes = ONE, [0] * output["bits"], iter(outcomes)
    for op in output["operations"]:
        if op["op"] == "barrier" or not holds(op, bits):
            continue
        if op["op"] == "cnot":
            a, b = map(matrix, op["partitions"], op["paulis"])
            total = (ONE + a + b - a @ b) / 2 @ total
            continue
        axis = matrix(op["partition"], op["pauli"])
        if op["op"] == "rotation":
            total = (np.cos(op["angle"] / 2) * ONE - 1j * np.sin(op["angle"] / 2) * axis) @ total
            continue
        outcome = next(outcomes)
        total = (ONE + (-1) ** outcome * axis) / 2 @ total
        if op["op"] == "measure":
            bits[op["bit"]] = outcome
        elif outcome:
            total = matrix(op["partition"], op["flip"]) @ total
    return final_clifford(output).to_unitary_matrix(endian="little") @ total


def same_up_to_phase(a, b):
    return np.allclose(a * np.exp(1j * np.angle(np.vdot(a, b))), b, atol=1e-5)


def random_gates(seed, qubits, count, names):
    chance = random.Random(seed)
    picks = chance.choices(names.split(), k=count)
    return [{"name": n, "qubits": chance.sample(range(qubits), 1 + (n[0] == "c"))} for n in picks]


def in_qiskit(gates):
    circuit = QuantumCircuit(6)
    for gate in gates:
        getattr(circuit, gate["name"])(*gate["qubits"])
    return circuit


@pytest.mark.parametrize("method", ["auto", "route", "pauli"])
def test_the_unitary_is_the_inputs(method):
    circuit = in_qiskit(random_gates(1, 6, 60, "h s sdg x y z t cx cz"))
    circuit.barrier()
    circuit.ryy(0.3, 0, 5)
    result = compiled(qasm2.dumps(circuit), MACHINE, method=method, output_format="generalized")
    output = result["circuit"]
    assert same_up_to_phase(rebuilt(output), Operator(circuit).data)
    cnots = [sorted(op["partitions"]) for op in output["operations"] if op["op"] == "cnot"]
    assert [cnots.count([0, 1]), cnots.count([1, 2])] == [
        link["count"] for link in result["stats"]["output"]["links"]
    ]


def test_every_branch_of_a_dynamic_circuit_is_the_inputs():
    before, conditional, after = (
        random_gates(s, 6, 24, "h s sdg x y z t cx cz") for s in (2, 3, 4)
    )
    conditional += [{"name": "cx", "qubits": [3, 1]}, {"name": "cz", "qubits": [0, 4]}]
    gates = [*before, {"name": "measure", "qubits": [5], "bits": [0]}]
    gates += [gate | {"if": {"bits": [0], "value": 1}} for gate in conditional]
    gates += [{"name": "cx", "qubits": [5, 3]}, {"name": "reset", "qubits": [5]}, *after]
    circuit = {"format": "gates", "qubits": 6, "gates": gates}
    output = compiled(circuit, MACHINE, output_format="generalized")["circuit"]

    def on_five(matrix):
        return np.kron(matrix, np.eye(32))

    link = [{"name": "cx", "qubits": [5, 3]}]
    for measured, reset in itertools.product((0, 1), repeat=2):
        expected = on_five(np.diag([1 - measured, measured])) @ Operator(in_qiskit(before)).data
        expected = Operator(in_qiskit(conditional * measured + link)).data @ expected
        expected = on_five([[1 - reset, reset], [0, 0]]) @ expected
        expected = Operator(in_qiskit(after)).data @ expected
        assert same_up_to_phase(rebuilt(output, (measured, reset)), expected)


def test_partitions_wider_than_a_word_keep_their_signs():
    gates = random_gates(5, 80, 1500, "h s x cx cz")
    source = "\n".join(" ".join(map(str, [g["name"].upper(), *g["qubits"]])) for g in gates)
    output = compiled(source, "line:2x40", output_format="generalized", effort=0)["circuit"]
    circuit = stim.Circuit()
    for op in output["operations"]:
        a, b = (widened(output, *side) for side in zip(op["partitions"], op["paulis"], strict=True))
        for name, axis in [("SPP", a), ("SPP", b), ("SPP_DAG", a * b)]:
            circuit.append(name, stim.target_combined_paulis(axis))
    assert circuit.to_tableau().then(final_clifford(output)) == stim.Circuit(source).to_tableau()


def test_a_symbolic_angle_is_text():
    source = 'OPENQASM 3; include "stdgates.inc"; input float w; qubit[2] q; h q[0]; rz(2*w) q[0];'
    output = compiled(source, "line:2x1", output_format="generalized")["circuit"]
    assert json.dumps(output["operations"]) == json.dumps(
        [{"op": "rotation", "partition": 0, "pauli": "+X", "angle": "2.0*w"}]
    )
