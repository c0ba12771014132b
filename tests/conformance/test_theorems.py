"""The paper's bounds, for n qubits in k equal partitions, and the lower bound that qseam adds."""

import numpy as np
import pytest

from tests.support import programs
from tests.support.circuits import read_input, read_output, steps_of
from tests.support.confirm import compile_confirmed, nonlocal_gates
from tests.support.equivalence import stim_of
from tests.support.families import random_qasm
from tests.support.networks import shaped

NETWORKS = [("line", 6), ("ring", 6), ("star", 6), ("complete", 6), ("grid", (2, 3))]


def rank(matrix):
    basis = []
    for row in matrix:
        vector = int.from_bytes(np.packbits(row).tobytes())
        for other in basis:
            vector = min(vector, vector ^ other)
        if vector:
            basis.append(vector)
    return len(basis)


def cut_rank(source, cut):
    """Of the map from Paulis on the qubits below the cut to their parts above it. For a CNOT
    circuit this is rank M_AB + rank M_BA."""
    circuit = read_input(source)
    tableau = stim_of(steps_of(circuit), circuit.num_qubits).to_tableau()
    xx, xz, zx, zz = (quadrant[:cut, cut:] for quadrant in tableau.to_numpy()[:4])
    return rank(np.block([[xx, xz], [zx, zz]]))


@pytest.mark.parametrize("size", [1, 3])
@pytest.mark.parametrize(("topology", "partitions"), NETWORKS)
@pytest.mark.parametrize(("kind", "method"), [("cnot", "blockrowcol"), ("clifford", "distrowcol")])
def test_a_clifford_takes_at_most_2n_gates_a_partition(
    daemon, kind, method, topology, partitions, size
):
    n, k = 6 * size, 6
    source, network = random_qasm(kind, n, 500, size), shaped(topology, partitions, size)
    result = compile_confirmed(daemon, source, network, method=method, cnot_folding=False)
    assert nonlocal_gates(result) <= 2 * n * (k - 1)
    if kind == "cnot":
        assert set(read_output(result).count_ops()) == {"cx"}


@pytest.mark.parametrize("gates", [3, 10, 25, 60, 400])
def test_blockrowcol_on_two_partitions_is_within_twice_the_ranks(daemon, gates):
    source = random_qasm("cnot", 14, gates, 0)
    result = compile_confirmed(daemon, source, shaped("line", 2, 7), method="blockrowcol")
    assert cut_rank(source, 7) <= nonlocal_gates(result) <= 2 * cut_rank(source, 7)


@pytest.mark.parametrize(("topology", "partitions"), NETWORKS)
def test_each_rotation_adds_at_most_two_gates_a_partition(daemon, topology, partitions):
    n, k, r = 12, 6, 30
    source, network = programs.gadgets(topology, n, r), shaped(topology, partitions, 2)
    result = compile_confirmed(daemon, source, network, method="pauli", cnot_folding=False)
    assert nonlocal_gates(result) <= 2 * (k - 1) * (r + n)
    assert result["stats"]["lower_bound"] is None


@pytest.mark.parametrize("kind", ["cnot", "clifford"])
@pytest.mark.parametrize(("k", "gates"), [(2, 20), (2, 300), (4, 20), (4, 300)])
def test_the_lower_bound_on_a_line_is_the_sum_of_its_cut_ranks(daemon, kind, k, gates):
    source = random_qasm(kind, 4 * k, gates, 1)
    result = compile_confirmed(daemon, source, shaped("line", k, 4))
    ranks = [cut_rank(source, 4 * p) for p in range(1, k)]
    assert result["stats"]["lower_bound"] == sum(ranks)
    for link, least in zip(result["stats"]["output"]["links"], ranks, strict=True):
        assert link["count"] >= least


def test_blockrowcol_is_a_candidate_for_cnots_spelled_with_h_and_cz(daemon):
    plain = read_input(random_qasm("cnot", 12, 200, 0))
    pairs = [step.qubits for step in steps_of(plain)]
    source = programs.program(12, [f"h q[{t}]; cz q[{c}],q[{t}]; h q[{t}];" for c, t in pairs])
    result = compile_confirmed(daemon, source, shaped("line", 3, 4))
    assert "blockrowcol" in [candidate["method"] for candidate in result["candidates"]]


@pytest.mark.parametrize(("target", "each"), [("gates", 2), ("bell_pairs", 1)])
@pytest.mark.parametrize(("k", "size"), [(3, 2), (4, 1)])
def test_bicycle_rotations_cost_little_beyond_the_final_clifford(daemon, target, each, k, size):
    n, d = k * size, 40
    source, modules = programs.gadgets(k, n, d), shaped("bicycle", k, size)
    result = compile_confirmed(daemon, source, modules, target=target)
    steps = steps_of(read_output(result))
    last_rotation = max(i for i, step in enumerate(steps) if step.name == "rz")
    schedule = daemon.compile(source, modules, target=target, schedule=True)["schedule"]
    assert sum(entry["starts"] < last_rotation for entry in schedule) <= each * k * d
    assert nonlocal_gates(result) <= each * k * d + 2 * n * (k - 1)


def test_bicycle_modules_hold_eleven_qubits_by_default(daemon):
    modules = {"topology": "bicycle", "partitions": 3}
    result = compile_confirmed(daemon, programs.gadgets(0, 33, 12), modules)
    assert result["stats"]["output"]["qubits"] == 33
