"""What the tests of the applications share."""

import json
import subprocess

import numpy as np

from tests.support.daemon import binary
from tests.support.families import random_gates

HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'


def answer(circuit, architecture=None, **options):
    """What `qseam compile --request` prints: a result or a problem."""
    request = {"circuit": circuit, "options": options}
    if architecture:
        request["architecture"] = architecture
    command = [binary(), "compile", "--request", "-"]
    process = subprocess.run(command, input=json.dumps(request), capture_output=True, text=True)
    assert process.stdout, process.stderr
    return json.loads(process.stdout)


def compiled(circuit, architecture=None, **options):
    result = answer(circuit, architecture, **options)
    assert result.get("verified"), result
    return result


def network(topology, partitions, size):
    return {"topology": topology, "partitions": partitions, "qubits_per_partition": size}


def random_cnots(qubits, count, seed=0):
    return [tuple(pair) for _, pair in random_gates("cnot", qubits, count, seed)]


def as_qasm(qubits, cnots):
    return f"{HEADER}qreg q[{qubits}];\n" + "".join(f"cx q[{a}],q[{b}];\n" for a, b in cnots)


def parity_matrix(qubits, cnots):
    matrix = np.eye(qubits, dtype=int)
    for control, target in cnots:
        matrix[target] ^= matrix[control]
    return matrix


def multiply_out(program, blocks):
    """The parity matrix of a program, given each block's qubits."""
    matrix = np.eye(sum(map(len, blocks)), dtype=int)
    for step in program:
        if step["op"] == "transversal_cx":
            control, target = (blocks[b] for b in step["blocks"])
            matrix[target] ^= matrix[control]
        else:
            local = np.array([list(map(int, row)) for row in step["rows"]])
            matrix[blocks[step["block"]]] = local @ matrix[blocks[step["block"]]] % 2
    return matrix
