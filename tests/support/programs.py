"""Seeded OpenQASM programs of the kinds that people compile."""

import random

from qiskit import QuantumCircuit, qasm2


def program(qubits, lines, registers=""):
    header = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n{registers}\n'
    return header + "\n".join(lines) + "\n"


def random_gate(rng, qubits, names):
    name = rng.choice(names)
    width = 3 if name == "ccx" else 2 if name[0] == "c" or name == "swap" else 1
    angle = f"({rng.uniform(-4, 4)!r})" if name in ("rz", "ry", "cu1") else ""
    return f"{name}{angle} {','.join(f'q[{q}]' for q in rng.sample(range(qubits), width))};"


def mixed(seed, qubits, count):
    """Every kind of unitary gate, with arbitrary angles."""
    rng = random.Random(f"mixed {seed}")
    names = ["h", "s", "sdg", "x", "y", "t", "rz", "ry", "cx", "cx", "cx", "cz", "cu1", "ccx"]
    return program(qubits, [random_gate(rng, qubits, names) for _ in range(count)])


def dynamic(seed, qubits, count):
    """Measurements, resets, barriers and conditions among the gates."""
    rng = random.Random(f"dynamic {seed}")
    names, lines = ["h", "s", "x", "z", "t", "rz", "cx", "cx", "cx", "cz"], []
    for _ in range(count):
        qubit, kind = f"q[{rng.randrange(qubits)}]", rng.random()
        if kind > 0.95:
            held = rng.sample(range(qubits), rng.randint(1, qubits))
            lines.append(f"barrier {','.join(f'q[{q}]' for q in held)};")
            continue
        if kind < 0.12:
            line = f"measure {qubit} -> {rng.choice(['flag[0]', 'pair[0]', 'pair[1]'])};"
        else:
            line = f"reset {qubit};" if kind < 0.16 else random_gate(rng, qubits, names)
        test = rng.choice(["flag==1", "flag==0", "pair==1", "pair==2"])
        lines.append(f"if({test}) {line}" if rng.random() < 0.2 else line)
    return program(qubits, lines, "creg flag[1];\ncreg pair[2];")


def fourier(qubits):
    lines = []
    for target in range(qubits):
        lines.append(f"h q[{target}];")
        for control in range(target + 1, qubits):
            lines.append(f"cu1(pi/{2 ** (control - target)}) q[{control}],q[{target}];")
    return program(qubits, [*lines, "measure q -> c;"], f"creg c[{qubits}];")


def adder(width):
    """Cuccaro's ripple-carry adder, on 2 width + 2 qubits."""
    circuit = QuantumCircuit(2 * width + 2)
    triples = [(2 * i, 2 * i + 1, 2 * i + 2) for i in range(width)]
    for carry, b, a in triples:
        circuit.cx(a, [b, carry])
        circuit.ccx(carry, b, a)
    circuit.cx(2 * width, 2 * width + 1)
    for carry, b, a in reversed(triples):
        circuit.ccx(carry, b, a)
        circuit.cx([a, carry], [carry, b])
    return qasm2.dumps(circuit)


def gadgets(seed, qubits, count):
    """Rotations about random Pauli strings, each with its Cliffords undone."""
    rng, lines = random.Random(f"gadgets {seed}"), []
    for _ in range(count):
        *others, pivot = support = rng.sample(range(qubits), rng.randint(2, qubits))
        into = [f"h q[{q}];" for q in support if rng.random() < 0.5]
        into += [f"cx q[{q}],q[{pivot}];" for q in others]
        lines += [*into, f"rz({rng.uniform(0.1, 0.7)!r}) q[{pivot}];", *reversed(into)]
    return program(qubits, lines)
