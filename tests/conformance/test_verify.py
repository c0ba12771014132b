"""POST /v1/verify proves the daemon's own answers from their text, and agrees with Qiskit."""

import random
import re

import pytest

from tests.support import programs
from tests.support.circuits import read_input, steps_of
from tests.support.equivalence import equivalent, stim_of
from tests.support.families import random_qasm
from tests.support.networks import random_architecture, shaped

CLIFFORD = str(stim_of(steps_of(read_input(random_qasm("clifford", 24, 150, 0))), 24))
SOURCES = {
    "rotations": programs.mixed(0, 24, 60),
    "dynamic": programs.dynamic(0, 24, 120),
    "stim": f"{CLIFFORD}\nM 3 20\nCX rec[-1] 0\nR 7\n{CLIFFORD}\nM 0 1",
}


def verify(daemon, a, b, **context):
    return daemon.post("/v1/verify", {"a": a, "b": b, **context}).expect(200)


@pytest.mark.parametrize("target", ["gates", "bell_pairs"])
@pytest.mark.parametrize("kind", SOURCES)
def test_an_answer_is_proved_again_from_its_text(daemon, kind, target):
    architecture = random_architecture(kind, 25, 3)
    result = daemon.compile(SOURCES[kind], architecture, target=target, placement="free", effort=0)
    context = {"architecture": architecture, "layout": result["layout"]}
    answer = verify(daemon, SOURCES[kind], result["circuit"], **context)
    assert answer == {"verdict": "equivalent", "violations": []}

    broken = re.sub(r"(?im)^h .*\n", "", result["circuit"]["source"], count=1)
    answer = verify(daemon, SOURCES[kind], broken, **context)
    assert answer["verdict"] != "equivalent" and answer["violations"]


def test_verdicts_on_small_mutants_are_qiskits(daemon):
    rng, layout = random.Random(0), {"initial": [0, 1, 2, 3], "final": [0, 1, 2, 3]}
    verdicts = set()
    for seed in range(30):
        a = programs.mixed(seed, 4, 15)
        lines = a.splitlines()
        at = rng.randrange(4, len(lines) - 1)
        lines[at : at + 2] = lines[at + 1], lines[at]
        b = "\n".join(lines)
        expected = "equivalent" if equivalent(read_input(a), read_input(b), layout) else "different"
        assert verify(daemon, a, b)["verdict"] == expected
        verdicts.add(expected)
    assert len(verdicts) == 2


def test_an_illegal_coupling_is_reported_at_its_line(daemon):
    source = programs.program(3, ["cx q[0],q[1];", "cx q[0],q[2];"])
    answer = verify(daemon, source, source, architecture=shaped("line", 3, 1))
    assert answer["verdict"] == "equivalent"
    assert [violation["line"] for violation in answer["violations"]] == [6]
