"""Each kind of circuit comes back as that kind, and acts as it did."""

import numpy as np
import pytest
import qseam
import stim
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, transpile
from qiskit.circuit import Clbit, Gate, Parameter, ParameterVector
from qiskit.circuit.classical import expr
from qiskit.circuit.library import (
    MCXGate,
    PauliEvolutionGate,
    PermutationGate,
    QFTGate,
    SXGate,
    get_standard_gate_name_mapping,
)
from qiskit.quantum_info import Operator, SparsePauliOp, random_clifford, random_unitary
from qiskit_aer import AerSimulator

from tests.cli.program import ADDER, NETWORK


@pytest.fixture
def client(daemon):
    return qseam.Client(daemon.url)


def shots(circuit):
    simulator = AerSimulator(seed_simulator=1, max_parallel_threads=1)
    runnable = transpile(circuit, simulator, optimization_level=0)
    return simulator.run(runnable, shots=40).result().get_counts()


def test_text_and_files(client):
    result = client.compile(ADDER.read_text(), NETWORK, effort=0, schedule=True)
    assert shots(qasm2.loads(result.circuit)) == {"100001": 40}
    assert result.layout["initial"] == list(range(12))
    assert len(result.schedule) == result.stats["output"]["nonlocal_gates"]
    assert f"{len(result.schedule)} non-local gates" in repr(result)
    assert client.compile(ADDER, NETWORK, effort=0).circuit == result.circuit
    assert client.verify(ADDER, result.circuit, NETWORK, result.layout)["verdict"] == "equivalent"


def test_dicts_may_hold_numpy_and_ranges(client):
    machine = {"partitions": [{"qubits": np.arange(1)}, {"qubits": range(1, 2)}]}
    machine["links"] = [{"between": (np.int64(0), 1)}]
    parity = {"format": "parity", "rows": ["10", "11"]}
    result = client.compile(parity, machine, output_format="gates", seed=2**64 - 1)
    assert result.circuit["gates"] == [{"name": "cx", "qubits": [0, 1]}]
    assert client.compile(parity, machine, output_format="none").circuit is None


def test_every_standard_gate_of_qiskit(client):
    angles, circuit = np.random.default_rng(1), QuantumCircuit(4)
    for gate in get_standard_gate_name_mapping().values():
        if isinstance(gate, Gate):
            bound = gate.base_class(*angles.uniform(-7, 7, len(gate.params)))
            circuit.append(bound, list(angles.permutation(4)[: gate.num_qubits]))
    assert Operator(client.compile(circuit, "line:2x2", effort=0).circuit).equiv(circuit)


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_instructions_that_qiskits_exporters_refuse_or_misname(client):
    impostor = QuantumCircuit(2, name="swap")
    impostor.cz(0, 1)
    circuit = QuantumCircuit(QuantumRegister(1, "é 1"), QuantumRegister(3, "if"))
    circuit.append(impostor.to_gate(), [0, 3])
    circuit.append(random_clifford(2, seed=1), [1, 2])
    circuit.append(PermutationGate([2, 0, 1]), [0, 1, 3])
    circuit.append(QFTGate(3), [3, 0, 2])
    circuit.append(MCXGate(2, ctrl_state=1), [1, 3, 0])
    circuit.append(SXGate().control(2, annotated=True), [0, 1, 2])
    circuit.append(PauliEvolutionGate(SparsePauliOp("XYZ"), 0.4), [0, 1, 2])
    circuit.unitary(random_unitary(4, seed=2), [0, 2])
    circuit.cx(0, 1, ctrl_state=0)
    circuit.delay(10, 0)
    assert Operator(client.compile(circuit, "line:2x2", effort=0).circuit).equiv(circuit)


def test_a_tiny_angle_is_kept(client):
    circuit = QuantumCircuit(1)
    circuit.rz(np.pi / 2**48, 0)
    [gate] = client.compile(circuit, "line:1x1").circuit.data
    assert gate.params == [np.pi / 2**48]


def test_the_callers_parameters_bind_the_output(client):
    beta, vector, cancelled = Parameter("pi β"), ParameterVector("θ", 11), Parameter("z")
    circuit = QuantumCircuit(4)
    for i, theta in enumerate(vector):
        circuit.rxx(theta / 2 + 1, i % 4, (i + 1) % 4)
    circuit.cry(-beta * vector[10], 0, 3)
    circuit.u(beta.sin(), vector[2] ** 2, beta.arctan() - vector[0], 2)
    circuit.rz(cancelled, 1)
    circuit.rz(-cancelled, 1)
    output = client.compile(circuit, "line:2x2").circuit
    assert output.parameters == circuit.parameters
    values = np.linspace(0.1, 2, 13)
    assert Operator(output.assign_parameters(values)).equiv(circuit.assign_parameters(values))


@pytest.mark.parametrize("target", ["gates", "bell_pairs"])
def test_dynamic_circuits_keep_their_bits(client, target):
    first, taken, loose = ClassicalRegister(2, "q"), ClassicalRegister(4, "qseam"), Clbit()
    circuit = QuantumCircuit(QuantumRegister(6, "data"), [loose], first, taken)
    circuit.x(0)
    with circuit.for_loop(range(3)):
        circuit.cx(0, 5)
    circuit.measure([5, 1, 0], [first[0], first[1], loose])
    with circuit.if_test((first, 2)) as otherwise:
        circuit.x(1)
    with otherwise:
        circuit.cx(5, 2)
    with circuit.if_test(expr.logic_and(loose, expr.logic_not(first[1]))):
        circuit.x(3)
    with circuit.if_test((loose, False)):
        circuit.x(4)
    circuit.measure([1, 2, 3, 4], taken)

    output = client.compile(circuit, "line:3x2", target=target, placement="auto").circuit
    assert output.clbits[:7] == circuit.clbits
    assert output.cregs[:2] == circuit.cregs
    # Aer reports only as many bits as the registers hold.
    output.add_register(ClassicalRegister(bits=[loose]))
    assert {shot.replace(" ", "")[-7:] for shot in shots(output)} == {"0110011"}


def test_product_measurements_run_in_qiskit(client):
    circuit = QuantumCircuit(4)
    for pair in [(0, 1), (1, 2), (2, 3), (1, 0)]:
        circuit.cx(*pair)
    output = client.compile(circuit, "line:2x2", target="css").circuit
    run = QuantumCircuit(*output.qregs, *output.cregs, read := ClassicalRegister(4))
    run.x(0)
    run.compose(output, inplace=True)
    run.measure(range(4), read)
    assert {shot.split()[0] for shot in shots(run)} == {"1110"}


def test_what_cannot_be_sent_is_named(client):
    looping, opaque = QuantumCircuit(1, 1), QuantumCircuit(1)
    with looping.while_loop((0, False)):
        looping.measure(0, 0)
    opaque.append(Gate("mystery", 1, []), [0])
    for circuit, name in [(looping, "while_loop"), (opaque, "mystery")]:
        with pytest.raises(qseam.UnsupportedCircuit, match=name):
            client.compile(circuit, "line:1x1")
    with pytest.raises(TypeError, match="not a list"):
        client.compile([], "line:1x1")
    with pytest.raises(TypeError, match=r"pathlib\.Path"):
        client.compile(ADDER, str(NETWORK))


def test_a_stim_circuit_keeps_its_detectors(client):
    code = stim.Circuit.generated("repetition_code:memory", distance=3, rounds=3)
    job = client.submit(code, "line:3x2", target="bell_pairs")
    output = client.job(job.id, like=code).result().circuit
    assert output == job.result().circuit
    assert output.num_detectors == code.num_detectors
    assert not output.compile_detector_sampler().sample(100, append_observables=True).any()
    assert isinstance(client.job(job.id).result().circuit, str)
