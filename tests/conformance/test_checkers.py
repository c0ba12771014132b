"""The checks that the other tests lean on can fail."""

import pytest

from tests.support import programs
from tests.support.circuits import circuit_of, read_input, steps_of
from tests.support.confirm import assert_fits, confirm_shape
from tests.support.equivalence import equivalent, same_branches, same_rotations, same_state
from tests.support.networks import Network, shaped

STILL = {"initial": [0, 1, 2], "final": [0, 1, 2]}
ORIGINAL = "h q[0]; t q[0]; cx q[0],q[1]; t q[0]; rz(0.3) q[1]; h q[1]; cz q[1],q[2]; t q[1];"
CHECKS = {
    "rotations": same_rotations,
    "state": lambda a, b, layout: same_state(a, circuit_of(b, 3), layout),
    "branches": lambda a, b, layout: same_branches(a, b, layout, 0),
}


def circuit(text):
    return read_input(programs.program(3, [text], "creg c[1];"))


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("t q[0]; cx q[0],q[1]; t q[0];", "cx q[0],q[1]; s q[0];", True),
        ("rz(0.3) q[1];", "x q[1]; rz(-0.3) q[1]; x q[1];", True),
        ("cz q[1],q[2];", "", False),
        ("cz q[1],q[2];", "cz q[1],q[2]; z q[2];", False),
        ("rz(0.3)", "rz(-0.3)", False),
        ("rz(0.3)", "rz(0.301)", False),
        ("h q[1]; cz q[1],q[2]; t q[1];", "t q[1]; h q[1]; cz q[1],q[2];", False),
    ],
)
def test_each_check_tells_right_from_wrong(check, old, new, same):
    a, b = (steps_of(circuit(text)) for text in (ORIGINAL, ORIGINAL.replace(old, new)))
    assert CHECKS[check](a, b, STILL) == same


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_follows_the_layout(check):
    a = steps_of(circuit("h q[0]; cx q[0],q[1]; t q[1];"))
    b = steps_of(circuit("h q[2]; cx q[2],q[0]; t q[0]; cx q[0],q[1]; cx q[1],q[0]; cx q[0],q[1];"))
    assert CHECKS[check](a, b, {"initial": [2, 0, 1], "final": [2, 1, 0]})
    assert not CHECKS[check](a, b, {"initial": [2, 0, 1], "final": [2, 0, 1]})


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("h q[0]; cx q[0],q[1];", "h q[0]; cx q[0],q[1]; z q[0];"),
        ("measure q[0] -> c[0];", "measure q[1] -> c[0];"),
        ("measure q[0] -> c[0]; if(c==1) x q[1];", "measure q[0] -> c[0]; if(c==0) x q[1];"),
        ("reset q[0];", "reset q[1];"),
    ],
)
def test_wrong_cliffords_and_measurements_are_caught(a, b):
    assert equivalent(circuit(a), circuit(a), STILL)
    assert not equivalent(circuit(a), circuit(b), STILL)


@pytest.mark.parametrize("gate", ["cx q[0],q[2];", "t q[1];", "swap q[0],q[1];"])
def test_a_gate_that_does_not_fit_is_caught(gate):
    with pytest.raises(AssertionError):
        assert_fits(steps_of(circuit(gate)), Network(shaped("bicycle", 3, 1)))


def test_a_wrong_count_or_schedule_is_caught(daemon):
    line = shaped("line", 3, 2)
    result = daemon.compile(programs.mixed(0, 6, 30), line, schedule=True)
    for figures, key in (result["stats"]["output"], "depth"), (result["schedule"][-1], "layer"):
        confirm_shape(result, line)
        figures[key] += 1
        with pytest.raises(AssertionError):
            confirm_shape(result, line)
        figures[key] -= 1
