"""Reads OpenQASM with Qiskit, into plain lists of operations."""

from dataclasses import dataclass

from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Clbit, IfElseOp, Operation


def read_input(text):
    """With the gates that Qiskit's own qelib1.inc adds, as people's files assume."""
    if "OPENQASM 3" in text:
        return qasm3.loads(text)
    return qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def read_output(result):
    """With the default readers, as the contract promises."""
    circuit = result["circuit"]
    return {"qasm2": qasm2, "qasm3": qasm3}[circuit["format"]].loads(circuit["source"])


@dataclass(frozen=True)
class Step:
    operation: Operation
    qubits: tuple
    bits: tuple
    tests: tuple  # (bits, value, wanted): it runs if each `bits == value` is as wanted

    @property
    def name(self):
        return self.operation.name

    @property
    def bits_read(self):
        return {bit for bits, _, _ in self.tests for bit in bits}

    def runs(self, memory):
        """`memory` is an integer with a bit for each of the circuit's."""
        return all(
            (sum((memory >> bit & 1) << i for i, bit in enumerate(bits)) == value) == wanted
            for bits, value, wanted in self.tests
        )


def steps_of(circuit: QuantumCircuit, qubits=None, bits=None, tests=()):
    """Flattens `if` blocks, which must not measure into the bits that they test."""
    qubit_at = dict(zip(circuit.qubits, qubits or range(circuit.num_qubits), strict=True))
    bit_at = dict(zip(circuit.clbits, bits or range(circuit.num_clbits), strict=True))
    steps = []
    for instruction in circuit.data:
        operation = instruction.operation
        on = tuple(qubit_at[q] for q in instruction.qubits)
        into = tuple(bit_at[c] for c in instruction.clbits)
        if not isinstance(operation, IfElseOp):
            steps.append(Step(operation, on, into, tests))
            continue
        subject, value = operation.condition
        read = tuple(bit_at[c] for c in ([subject] if isinstance(subject, Clbit) else subject))
        for block, wanted in zip(operation.blocks, (True, False), strict=False):
            steps += steps_of(block, on, into, (*tests, (read, int(value), wanted)))
    return steps


def split_final_measurements(steps):
    """The other steps, without barriers, and the qubit that each bit is finally measured from."""
    body, measured, used_qubits, used_bits = [], {}, set(), set()
    for step in reversed(steps):
        if step.name == "barrier":
            continue
        idle = used_qubits.isdisjoint(step.qubits) and used_bits.isdisjoint(step.bits)
        if step.name == "measure" and idle and not step.tests:
            measured[step.bits[0]] = step.qubits[0]
        else:
            body.append(step)
            used_qubits.update(step.qubits)
        used_bits.update(step.bits, step.bits_read)
    return body[::-1], measured


def is_unitary(steps):
    return not any(step.tests or step.name in ("measure", "reset") for step in steps)


def circuit_of(steps, size):
    circuit = QuantumCircuit(size)
    for step in steps:
        circuit.append(step.operation, step.qubits, copy=False)
    return circuit
