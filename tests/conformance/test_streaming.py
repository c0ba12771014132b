"""A long Clifford result is made again for each reader, where holding it would take much memory."""

import json
import platform
import subprocess

import pytest
import stim
from qiskit import qasm2
from qiskit.quantum_info import Clifford

from tests.cli.program import qseam
from tests.support.daemon import binary
from tests.support.families import random_qasm, random_stim

QUBITS = 400
GATES = random_qasm("clifford", QUBITS, 9000, 0)
LATER = "".join(random_qasm("clifford", QUBITS, 600, 1).splitlines(keepends=True)[3:])
INTERLEAVED = {
    "partitions": [{"qubits": list(range(p, QUBITS, 25))} for p in range(25)],
    "links": [{"between": [p, p + 1], "cost": 1 + p % 3} for p in range(24)],
}


def answer(memory, circuit, architecture="line:25x16", status=0, **options):
    options = {"method": "distrowcol"} | options
    request = {"circuit": circuit, "architecture": architecture, "options": options}
    flags = ("--request", "-", "--max-memory-bytes", memory)
    return json.loads(qseam("compile", *flags, input=json.dumps(request), status=status).stdout)


def without_times(result):
    candidates = [candidate | {"time_ms": 0} for candidate in result["candidates"]]
    return result | {"timing_ms": None, "candidates": candidates}


CASES = {
    "qasm2": (GATES, "line:25x16", {}),
    "qasm3": (GATES, "line:25x16", {"output_format": "qasm3", "dialect": "braket"}),
    "stim": (GATES, "line:26x16", {"output_format": "stim"}),
    "none": (GATES, "complete:25x16", {"output_format": "none"}),
    "large partitions": (GATES, "line:12x34", {}),
    "interleaved": (GATES, INTERLEAVED, {}),
    "free placement": (GATES, "ring:25x16", {"placement": "free"}),
    "auto": (GATES, "line:25x16", {"method": "auto", "effort": 0}),
    "barrier": (f"{GATES}barrier q;\n{LATER}", "line:25x16", {}),
    "measured": (f"{GATES}creg c[{QUBITS}];\nmeasure q -> c;\n", "line:25x16", {}),
    "measured early": (
        GATES.replace(";\ncx", ";\ncreg c[1];\nqreg a[1];\nmeasure a[0] -> c[0];\ncx", 1),
        "line:26x16",
        {},
    ),
    "cnot": (random_qasm("cnot", QUBITS, 9000, 0), "line:25x16", {"method": "blockrowcol"}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_streamed_answer_is_the_held_one(case):
    circuit, architecture, options = CASES[case]
    streamed, held = (answer(memory, circuit, architecture, **options) for memory in ("24M", "8G"))
    assert streamed["verified"] and not streamed["fallbacks"]
    assert without_times(streamed) == without_times(held)


def test_qiskit_confirms_a_streamed_circuit():
    circuit = random_qasm("clifford", 128, 4000, 0)
    output = qasm2.loads(answer("4M", circuit, "line:43x3")["circuit"]["source"])
    assert Clifford(output) == Clifford(qasm2.loads(circuit.replace("q[128]", "q[129]")))


def test_a_result_larger_than_the_memory_limit_reaches_its_file(tmp_path):
    source, path = random_stim("clifford", 1280, 50000, 0), tmp_path / "out.stim"
    flags = ("--arch", "line:80x16", "--method", "distrowcol", "--max-memory-bytes", "24M")
    qseam("compile", "-", *flags, "-o", path, input=source)
    assert path.stat().st_size > 24 << 20
    assert stim.Circuit.from_file(path).to_tableau() == stim.Circuit(source).to_tableau()
    held = qseam("compile", "-", *flags, "--output-format", "gates", input=source, status=1)
    assert "24 MiB of memory" in held.stderr


def test_the_readers_of_a_stream_do_not_race():
    """From 768 qubits on, one thread reads the stream while the others update the tableau."""
    program = ["setarch", platform.machine(), "-R", binary("tsan"), "compile", "-", "--arch"]
    flags = ["line:96x8", "--method", "distrowcol", "--max-memory-bytes", "40M", "--threads", "4"]
    source = random_stim("clifford", 768, 12000, 0)
    done = subprocess.run(
        [*program, *flags, "--output-format", "none"], input=source, capture_output=True, text=True
    )
    assert done.returncode == 0 and "ThreadSanitizer" not in done.stderr, done.stderr
