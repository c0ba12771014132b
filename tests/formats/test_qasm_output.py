"""Qiskit's exports go in, and Qiskit's default readers load what comes out."""

import math
import subprocess

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Parameter, ParameterVector
from qiskit.circuit import library as lib
from qiskit.circuit.classical import expr
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import random_unitary

from tests.formats.helpers import (
    V3,
    assert_reads_as,
    assert_same_matrix,
    compiled,
    gates,
    line,
    load,
    read,
    refusal,
    registers_after,
    statements,
    warnings,
)
from tests.support.daemon import binary


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps], ids=["qasm2", "qasm3"])
@pytest.mark.parametrize("seed", range(4))
def test_random_exports(dumps, seed):
    circuit = random_circuit(5, 12, max_operands=4, seed=seed)
    circuit.unitary(random_unitary(4, seed=seed), [3, 1])
    circuit.mcx([4, 0, 2], 1, ctrl_state=seed)
    circuit.append(lib.QFTGate(3), [2, 4, 0])
    assert_reads_as(dumps(circuit), circuit)


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps], ids=["qasm2", "qasm3"])
def test_exports_that_pass_complex_numbers_and_words_to_gates(dumps):
    circuit = gates(
        (lib.StatePreparation([0.6, 0, 0.48j, -0.64]), 2, 0),
        (lib.PauliGate("XYZ"), 3, 0, 1),
    )
    if dumps is qasm2.dumps:
        circuit.append(lib.DiagonalGate([1, 1j, 0.6 + 0.8j, -1]), [1, 2])
    else:
        circuit.append(lib.GlobalPhaseGate(0.3))
    assert_reads_as(dumps(circuit), circuit)


def test_an_exported_initialize_resets_and_each_delay_is_dropped():
    circuit = QuantumCircuit(4, 3)
    circuit.x([0, 2])
    circuit.initialize("10", [0, 1])
    circuit.delay(5, 0)
    circuit.delay(6, 1)
    circuit.measure(range(3), range(3))
    result = read(qasm2.dumps(circuit))
    assert registers_after(load(result)) == {"c": 0b110}
    assert "delays" in warnings(result)


def test_exported_control_flow():
    circuit = QuantumCircuit(4, 4)
    circuit.x(0)
    circuit.measure([0, 1], [0, 1])
    with circuit.if_test(expr.logic_and(circuit.clbits[0], expr.logic_not(circuit.clbits[1]))):
        circuit.x(2)
    with circuit.if_test((circuit.cregs[0], 2)) as otherwise:
        circuit.x(2)
    with otherwise, circuit.for_loop(range(3)):
        circuit.x(3)
    circuit.delay(5, 0)
    circuit.measure([2, 3], [2, 3])
    assert registers_after(load(compiled(qasm3.dumps(circuit), line(2, 2)))) == {"c": 0b1101}


def bind(circuit, values):
    return circuit.assign_parameters({p: values[p.name] for p in circuit.parameters})


def test_symbolic_angles_are_bound_after_compiling():
    a, b, vector = Parameter("a"), Parameter("b"), ParameterVector("θ", 2)
    circuit = gates(
        *[("rx", a / 2, 0), ("cp", a + b, 0, 3), ("u", a, b - 0.3, -2 * vector[0], 1)],
        *[("rzz", a * b, 1, 2), ("cu", a, b, vector[1], 0.2, 2, 0), ("ry", 1 / b + a**2, 3)],
        *[("rx", (a / 2 - b) ** 3, 0), ("rz", (2 * b) ** -2, 1)],
    )
    result = compiled(qasm3.dumps(circuit), line(2, 2))
    for x, y, z in [(0.3, -1.1, 2.5), (math.pi, 4.0, 0.0)]:
        values = {"a": x, "b": y, "θ[0]": z, "θ[1]": x, "_θ_0_": z, "_θ_1_": x}
        assert_same_matrix(bind(load(result), values), bind(circuit, values))


def test_multiples_of_one_input_stay_one_symbol():
    source = V3 + "input angle a; gate g(w) m { rz(w / 2) m; } g(a) q[0]; rz(a + a) q[0];"
    result = read(source + "inv @ rz(a) q[1]; g(2 * a) q[1];", phase_folding=True)
    assert statements(result) == ["rz(2.5*a) q[0];"]
    assert refusal(source, output_format="qasm2")["code"] == "unsupported"


def test_functions_of_inputs_are_kept_as_text():
    result = read(V3 + "input float a; rz(-2 * ln(a + 1) / 4) q[0]; rz((-a)**2.5) q[1];")
    assert statements(result) == ["rz(-0.5*log((a + 1.0))) q[0];", "rz(((-a)**(2.5))) q[1];"]


@pytest.mark.parametrize("version", ["qasm2", "qasm3"])
def test_angles_read_back_exactly(version):
    angles = [0.1, -1 / 3, 1e-5, 2.5e-300, 1000.0, 3 * math.pi / 8, math.pi / 2**40, 0.1 + 0.2]
    source = V3 + "".join(f"rz({angle!r}) q[0]; h q[0];" for angle in angles)
    circuit = load(read(source, output_format=version))
    assert [i.params[0] for i in circuit if i.name == "rz"] == angles


@pytest.mark.parametrize(
    ("version", "kept", "changed"),
    [
        ("qasm2", ["q", "qseam0", "qseam", "bit", "x_"], ["x", "epr", "Big", "_m", "é", "sin"]),
        ("qasm3", ["q", "qseam0", "qseam", "Big", "_m", "é"], ["x", "epr", "bit", "tau", "a→"]),
    ],
)
def test_register_names_never_clash(version, kept, changed):
    source = "OPENQASM 2.0; qreg w[2]; x w[0]; cx w[0],w[1];"
    source += "".join(f"creg {name}[1]; measure w[1] -> {name}[0];" for name in changed + kept)
    result = compiled(source, line(2, 1), target="bell_pairs", output_format=version)
    values = list(registers_after(load(result)).items())[: len(changed + kept)]
    assert [value for _, value in values] == [1] * len(values)
    # Qiskit's own reader prefixes the names that version 2 would not allow.
    assert [name.removeprefix("esc_") for name, _ in values[len(changed) :]][:3] == kept[:3]
    assert all(f" {name}" in result["circuit"]["source"] for name in kept)
    assert "'x' is now" in warnings(result)


def test_an_input_named_like_a_gate_is_renamed():
    result = read("OPENQASM 3; input float t; input float t_; qubit q; rz(t - t_) q;", 1)
    assert len(load(result).parameters) == 2
    assert "the input 't' is called 't_'" in warnings(result)


def test_single_and_empty_registers_load():
    source = "OPENQASM 3; qubit q; bit[0] none; bit one; one = measure q; if (one) x q;"
    for version in ["qasm2", "qasm3"]:
        assert load(read(source, 1, output_format=version)).num_clbits == 1


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ("qreg q[4]; creg c[1]; h q[0]; ccx q[0],q[1],q[3]; measure q[3] -> c[0];", []),
        (V3 + "input float a; input float b; rz(b) q[1]; cp(a * b + 1) q[0], q[3];", []),
        ("H 0\nM 1\nCX 0 3\nM 3\nCZ rec[-2] 2\nCX 2 1\nM 1", []),
        ("CX 0 2 1 3 2 1", ["--target", "css"]),
    ],
)
def test_our_output_reads_back_for_verify(source, flags, tmp_path):
    a, b, arch = tmp_path / "a", tmp_path / "b", ["--arch", "line:2x2"]
    a.write_text(source)
    target = flags or ["--target", "bell_pairs"]
    subprocess.run([binary(), "compile", a, *arch, *target, "--quiet", "-o", b], check=True)
    done = subprocess.run([binary(), "verify", a, b, *arch], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "equivalent, and fits the architecture\n"), done
