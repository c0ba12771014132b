import numpy as np
import pytest
from qiskit import qasm2
from qiskit.circuit.library import LinearFunction

from tests.applications.cases import as_qasm, compiled, parity_matrix, random_cnots


def gates_per_level(qubits, cnots):
    counts = [0] * (qubits - 1).bit_length()
    for pair in cnots:
        run, level = range(qubits), -1
        while all(q in run for q in pair):
            middle = (len(run) + 1) // 2
            run, level = run[:middle] if pair[0] in run[:middle] else run[middle:], level + 1
        counts[level] += 1
    return counts


def swapped_halves(qubits):
    pairs = [(q, q + (qubits + 1) // 2) for q in range(qubits // 2)]
    return [gate for a, b in pairs for gate in ((a, b), (b, a), (a, b))]


@pytest.mark.parametrize("qubits", [2, 3, 7, 16, 27])
@pytest.mark.parametrize("kind", ["shallow", "deep", "swap"])
def test_levels_are_counted_rightly_and_never_get_worse(qubits, kind):
    length = {"shallow": qubits, "deep": 50 * qubits}.get(kind)
    cnots = random_cnots(qubits, length) if length else 3 * swapped_halves(qubits)
    result = compiled(as_qasm(qubits, cnots), target="tree")
    circuit = qasm2.loads(result["circuit"]["source"])
    assert np.array_equal(LinearFunction(circuit).linear, parity_matrix(qubits, cnots))
    emitted = [[circuit.find_bit(q).index for q in gate.qubits] for gate in circuit.data]
    before, after = (result["stats"][part]["gates_per_level"] for part in ("input", "output"))
    assert before == gates_per_level(qubits, cnots)
    assert after == gates_per_level(qubits, emitted)
    assert after <= before
    assert after[0] <= 3 * qubits // 2


def test_bisection_beats_patel_markov_hayes_on_the_top_levels():
    text = as_qasm(64, random_cnots(64, 4000))
    ours, theirs = (
        compiled(text, target="tree", method=method)["stats"]["output"]["gates_per_level"]
        for method in ("blockrowcol", "pmh")
    )
    assert 5 * ours[0] < theirs[0]
    assert ours[1] < theirs[1]
