"""Lines that repeat are read by a shortcut, which must agree with the parser on every line."""

import random

import pytest
from qiskit import qasm2
from qiskit.quantum_info import Clifford

from tests.formats.helpers import AS_READ, answer, line, load, read

HEAD = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[12];\nqreg r[3];\nqreg qq[2];\n'
LINES = "cx q[0],q[11];\nh q[3];\ncx q[11],q[2];\nh q[1];\n" * 4


def random_lines(seed):
    rng = random.Random(seed)
    qubits = [f"q[{i}]" for i in range(12)] * 3 + ["r[0]", "r[2]", "qq[1]"]
    lines = []
    while len(lines) < 400:
        a, b = rng.sample(qubits, 2)
        if a == b:
            continue
        pair = f"{rng.choice(['cx', 'cz'])} {a},{rng.choice(['', ' '])}{b};"
        single = f"{rng.choice(['h', 's', 'sdg', 'x', 'y', 'z'])} {a};"
        lines.append(rng.choice([pair, single]) + rng.choice(["\n"] * 8 + ["\r\n", " ", "\n\n"]))
    return "".join(lines)


@pytest.mark.parametrize("seed", range(4))
def test_qiskit_reads_the_same_clifford(seed):
    source = HEAD + random_lines(seed)
    assert Clifford(load(read(source, 17))) == Clifford(qasm2.loads(source))


@pytest.mark.parametrize(
    "odd",
    [
        "h q[12];",
        "h q[4294967297];",
        "h q[00000003];",
        "h q[];",
        "h q[-1];",
        "h q[1+1];",
        "h q[1]",
        "h q[1],q[2];",
        "h q[1\u00e9];",
        "cx q[1];",
        "cx q[1],q[1];",
        "cx q[1],q[12];",
        "cx q[1],r[1];",
        "cx r[1],q[5];\ncx r[1],q[1];\ncx r[2],q[0];",
        "cx q[1],q[2],q[3];",
        "gate h a { x a; }",
    ],
)
def test_an_odd_line_means_what_it_does_to_the_parser(odd):
    """A space before each line's end keeps the shortcut out, and moves no token."""
    source = f"{HEAD}{LINES}{odd}\n{LINES}"
    quick, slow = (answer(s, line(1, 17), AS_READ) for s in (source, source.replace("\n", " \n")))
    for key in ("circuit", "code", "detail", "line", "column"):
        assert quick.get(key) == slow.get(key)
    assert "circuit" in quick or quick["line"] in (22, 23)


def test_the_limit_on_gates_names_the_first_line_past_it():
    problem = answer(HEAD + 4 * LINES, line(1, 17), AS_READ, ("--max-gates", "20"))
    assert (problem["code"], problem["line"]) == ("limit_exceeded", 26)
