"""The paper's random circuits. As a script: families.py KIND QUBITS GATES SEED prints one."""

import random
import sys

SINGLE_QUBIT_GATES = {"cnot": [], "clifford": ["h", "s"], "clifford+t": ["h", "s", "t"]}


def random_gates(kind, qubits, count, seed):
    """Uniform CNOTs on distinct qubits; 40% are one-qubit gates where the kind has any."""
    rng = random.Random(f"{kind} {qubits} {count} {seed}")
    singles = SINGLE_QUBIT_GATES[kind]
    for _ in range(count):
        if singles and rng.random() < 0.4:
            yield rng.choice(singles), [rng.randrange(qubits)]
        else:
            yield "cx", rng.sample(range(qubits), 2)


def random_qasm(kind, qubits, count, seed):
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{qubits}];"]
    for name, targets in random_gates(kind, qubits, count, seed):
        lines.append(f"{name} {','.join(f'q[{q}]' for q in targets)};")
    return "\n".join(lines) + "\n"


def random_stim(kind, qubits, count, seed):
    gates = random_gates(kind, qubits, count, seed)
    return "".join(f"{name.upper()} {' '.join(map(str, targets))}\n" for name, targets in gates)


if __name__ == "__main__":
    sys.stdout.write(random_qasm(sys.argv[1], *map(int, sys.argv[2:5])))
