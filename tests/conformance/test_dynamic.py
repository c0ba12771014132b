"""Measurements, resets, conditions, barriers and symbolic angles."""

import pytest
from qiskit_aer import AerSimulator

from tests.support import programs
from tests.support.circuits import circuit_of, read_input, read_output, steps_of
from tests.support.confirm import compile_confirmed, confirm_shape, nonlocal_gates
from tests.support.equivalence import equivalent
from tests.support.networks import random_architecture, shaped

TARGETS = ["gates", "bell_pairs"]

TELEPORTATION = """OPENQASM 3.0;
include "stdgates.inc";
bit[2] m;
bit[1] check;
qubit[4] q;
ry(0.9) q[0]; t q[0];
h q[1]; cx q[1], q[3];
cx q[0], q[1]; h q[0];
m[0] = measure q[0];
m[1] = measure q[1];
if (m[1]) { x q[3]; }
if (m[0]) { z q[3]; }
if (m == 2) { h q[2]; cx q[2], q[0]; } else { rz(0.4) q[2]; cz q[1], q[2]; }
reset q[1];
tdg q[3]; ry(-0.9) q[3];
check[0] = measure q[3];
"""

VARIATIONAL = """OPENQASM 3.0;
include "stdgates.inc";
input float[64] theta;
input float[64] phi;
qubit[6] q;
h q;
cx q[0], q[5]; rz(theta) q[5]; cx q[0], q[5];
cx q[1], q[3]; rz(2 * theta + phi) q[3]; cx q[1], q[3];
cx q[0], q[5]; rz(-phi / 2) q[5]; cx q[0], q[5];
rx(theta * phi) q[5]; ry(theta - pi / 4) q[1];
cp(phi) q[4], q[0]; crz(theta) q[2], q[5];
"""


@pytest.mark.parametrize("seed", range(12))
def test_dynamic_circuits_on_irregular_architectures(daemon, seed):
    architecture = random_architecture(seed, 5, 2 + seed % 2)
    placement = ["fixed", "auto", "free"][seed % 3]
    method = "pauli" if seed % 4 == 0 else "auto"
    source = programs.dynamic(seed, 5, 40)
    compile_confirmed(
        daemon, source, architecture, placement=placement, method=method, schedule=True
    )


@pytest.mark.parametrize("seed", range(4))
def test_dynamic_circuits_with_bell_pairs(daemon, seed):
    options = {"target": "bell_pairs", "link_qubits": 1, "placement": ["fixed", "free"][seed % 2]}
    compile_confirmed(daemon, programs.dynamic(seed, 4, 30), shaped("line", 2, 2), **options)


@pytest.mark.parametrize("target", TARGETS)
def test_teleportation_runs_in_aer(daemon, target):
    line = shaped("line", 2, 2)
    result = compile_confirmed(daemon, TELEPORTATION, line, target=target, link_qubits=1)
    circuit = read_output(result)
    # Aer's truncation fails on a qubit that only conditioned gates touch, in the input too.
    simulator = AerSimulator(max_parallel_threads=1, seed_simulator=1, enable_truncation=False)
    counts = simulator.run(circuit.decompose("epr"), shots=100).result().get_counts()
    assert {" ".join(key.split()[-2:]) for key in counts} == {"0 00", "0 01", "0 10", "0 11"}


@pytest.mark.parametrize("target", TARGETS)
def test_symbolic_angles_are_compiled_once_and_bound_many_times(daemon, target):
    line = shaped("line", 3, 2)
    result = daemon.compile(VARIATIONAL, line, target=target, link_qubits=1, placement="auto")
    circuits = read_input(VARIATIONAL), confirm_shape(result, line)
    for values in {"theta": 0.3, "phi": -1.1}, {"theta": 5.0, "phi": 0.0}:
        assert equivalent(*(c.assign_parameters(values) for c in circuits), result["layout"])


def test_nothing_crosses_a_barrier(daemon):
    gates = "cx q[0],q[3]; t q[3]; cx q[0],q[3];"
    source, line = programs.program(4, [gates, "barrier q;", gates]), shaped("line", 2, 2)
    result = compile_confirmed(daemon, source, line)
    assert result["stats"]["output"]["t_count"] == 2
    steps = steps_of(read_output(result))
    (position,) = (i for i, step in enumerate(steps) if step.name == "barrier")
    assert steps[position].qubits == (0, 1, 2, 3)
    first_half = read_input(programs.program(4, [gates]))
    assert equivalent(first_half, circuit_of(steps[:position], 4), result["layout"])


def test_gates_cancel_across_a_barrier_on_other_qubits(daemon):
    source = programs.program(4, ["cx q[0],q[3];", "barrier q[1],q[2];", "cx q[0],q[3];"])
    assert nonlocal_gates(compile_confirmed(daemon, source, shaped("line", 2, 2))) == 0
