"""Conditions, as read and as written: Aer runs each output."""

import pytest

from tests.formats.helpers import V2, compiled, line, load, read, refusal, registers_after


def truth_table(statement):
    """Runs the statement for each value of the three bits c, and gives those that flip q[3]."""
    source = f"""OPENQASM 3; qubit[4] q; bit[3] c; bit[8] fired;
        for int value in [0:7] {{
            reset q;
            for int i in [0:2] if ((value >> i) % 2 == 1) x q[i];
            c = measure q[0:2];
            {statement}
            fired[value] = measure q[3];
        }}"""
    fired = registers_after(load(read(source)))["fired"]
    return [value for value in range(8) if fired >> value & 1]


@pytest.mark.parametrize(
    ("statement", "values"),
    [
        ("if (c == 6) x q[3];", [6]),
        ('if (c == "001") x q[3];', [1]),
        ("if (c != 2) x q[3];", [0, 1, 3, 4, 5, 6, 7]),
        ("if (c[1:2] != 1) x q[3];", [0, 1, 4, 5, 6, 7]),
        ("if (int[2](c[{2, 0}]) == 1) x q[3];", [4, 6]),
        ("if (c[0] == true && ~c[2]) x q[3];", [1, 3]),
        ("if (c[0] || !(c[1] | c[2])) x q[3];", [0, 1, 3, 5, 7]),
        ("if (c[0] ^ c[1] == c[2]) x q[3];", [0, 3, 5, 6]),
        ("if (c > 1 && 5 >= c) x q[3];", [2, 3, 4, 5]),
        ("if (c < 2 || c >= 9 || 6 < c) x q[3];", [0, 1, 7]),
        ("if (!bool(c)) {} else if (c[1]) {} else x q[3];", [1, 4, 5]),
        ("if (c[0]) if (c[1]) z q[3]; else x q[3];", [1, 5]),
    ],
)
def test_truth_table(statement, values):
    assert truth_table(statement) == values


def test_bit_zero_is_lowest_and_unmeasured_bits_are_zero():
    source = V2 + "creg out[2]; x q[0]; measure q[0] -> c[1]; if(c==2) x q[2]; if(c==1) x q[3];"
    result = read(source + "measure q[2] -> out[0]; measure q[3] -> out[1];")
    assert result["circuit"]["format"] == "qasm2"
    assert registers_after(load(result))["out"] == 1


@pytest.mark.parametrize("value", [2**69, 2**300 + 10**27, 2**64 - 1, 10**9])
def test_wide_conditions_keep_every_bit(value):
    (instruction,) = load(read(f"{V2}creg wide[301]; if(wide=={value}) x q[0];"))
    register, compared = instruction.operation.condition
    assert (register.name, compared) == ("wide", value)


@pytest.mark.parametrize(("value", "out"), [(0, 0b0111), (3, 0b1000)])
def test_a_condition_covers_one_statement_whole(value, out):
    source = V2 + "creg out[4]; gate flip a { h a; z a; h a; }"
    source += f"if(c=={value}) flip q; x q[3]; measure q -> out;"
    assert registers_after(load(read(source)))["out"] == out


def test_bits_order_gates_on_other_qubits():
    source = V2 + "creg out[1]; x q[0]; measure q[0] -> c[0]; if(c==1) x q[1];"
    source += "measure q[2] -> c[0]; cx q[1],q[3]; measure q[3] -> out[0];"
    assert registers_after(load(compiled(source, line(2, 2)))) == {"c": 0, "out": 1}


def test_hqslib_tests_of_one_bit_need_version_3():
    source = V2.replace("qelib1", "hqslib1") + "x q[0]; measure q[0] -> c[0];"
    source += "if(c[0]==1) x q[1]; if(c!=1) x q[1]; measure q[1] -> c[1];"
    result = read(source)
    assert result["circuit"]["format"] == "qasm3"
    assert registers_after(load(result)) == {"c": 3}
    assert refusal(source, output_format="qasm2")["code"] == "unsupported"


def test_a_measurement_may_overwrite_its_condition_if_it_comes_last():
    source = V2 + "x q[0]; if(c==0) measure q[0] -> c[1]; if(c==0) measure q[0] -> c[0];"
    assert registers_after(load(read(source))) == {"c": 2}
