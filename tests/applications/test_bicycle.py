import random

import pytest
from qiskit import qasm2

from tests.applications.cases import compiled

MODULE = 11


def rotations(modules, count, skipping):
    """Dense axes, or ones that skip every module between the first and a random other."""
    rng = random.Random(modules)
    axes = []
    for _ in range(count):
        far = rng.randrange(1, modules)
        kept = [not skipping or module in (0, far) for module in range(modules)]
        axes.append("".join(rng.choice("IXYZ") if k else "I" for k in kept for _ in range(MODULE)))
    return {"format": "pauli", "rotations": [{"pauli": axis, "angle": 0.3} for axis in axes]}


def operations(result):
    circuit = qasm2.loads(result["circuit"]["source"])
    return [(op.name, [circuit.find_bit(q).index for q in op.qubits]) for op in circuit.data]


def before_the_final_clifford(ops):
    return ops[: max(i for i, (name, _) in enumerate(ops) if name == "rz")]


@pytest.mark.parametrize("skipping", [False, True])
@pytest.mark.parametrize("method", ["auto", "pauli"])
def test_gates_keep_to_ports_and_the_factory_within_2kd(method, skipping):
    k, d = 4, 30
    architecture = {"topology": "bicycle", "partitions": k}
    ops = operations(compiled(rotations(k, d, skipping), architecture, method=method))
    assert [qubits[0] < MODULE for name, qubits in ops if name == "rz"] == [True] * d

    def crossing(some):
        return [qubits for _, qubits in some if len({q // MODULE for q in qubits}) == 2]

    assert all(a % MODULE == 0 and abs(a - b) == MODULE for a, b in crossing(ops))
    assert len(crossing(before_the_final_clifford(ops))) <= 2 * k * d
    assert len(crossing(ops)) <= 2 * k * d + 2 * k * MODULE * (k - 1)


@pytest.mark.parametrize("skipping", [False, True])
def test_bell_pairs_stay_within_kd(skipping):
    k, d = 4, 30
    architecture = {"topology": "bicycle", "partitions": k}
    result = compiled(rotations(k, d, skipping), architecture, target="bell_pairs")
    ops = operations(result)
    factory = {*range(MODULE), *result["layout"]["link_qubits"][0]}
    assert [qubits[0] in factory for name, qubits in ops if name == "rz"] == [True] * d
    assert sum(name == "epr" for name, _ in before_the_final_clifford(ops)) <= k * d
    assert result["stats"]["output"]["bell_pairs"] <= k * d + 2 * k * MODULE * (k - 1)
