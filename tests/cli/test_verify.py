"""qseam verify and POST /v1/verify take back what qseam wrote, and nothing that was spoiled."""

import json

import pytest

from tests.cli.program import ADDER, NETWORK, compiled, qseam, write

CNOTS = "OPENQASM 2.0; qreg q[6]; cx q[0],q[5]; cx q[4],q[1]; cx q[5],q[2]; cx q[1],q[0];"
MEASURED = """OPENQASM 2.0; qreg q[6]; creg c[2]; h q[0]; cx q[0],q[5]; measure q[5] -> c[1];
    h q[1]; cx q[1],q[4]; cx q[4],q[0]; measure q[0] -> c[0];"""
DYNAMIC = MEASURED + "if(c==2) t q[3]; reset q[0]; cx q[3],q[0];"
STIM = """H 1 3\nCX 1 7 3 4\nM 7\nCX rec[-1] 3 sweep[0] 4\nMPP X1*Z4\nCZ 2 5 3 7\nM 3 !1
    DETECTOR rec[-1] rec[-4]"""
SPARSE = 'OPENQASM 3; include "stdgates.inc"; h $9; cx $9,$40; cx $2,$70; t $70; cx $70,$9;'
SYMBOLIC = """OPENQASM 3; include "stdgates.inc"; input float u; input float v; qubit[6] q;
    rz(v) q[5]; h q; cx q[0],q[5]; rz(2*u + v) q[5]; cx q[0],q[5]; rx(sin(u)) q[2];"""


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (CNOTS, {"placement": "free"}),
        (CNOTS, {"target": "css"}),
        (CNOTS, {"target": "css", "output_format": "gates"}),
        (CNOTS, {"target": "phantom"}),
        (MEASURED, {"output_format": "stim"}),
        (MEASURED, {"output_format": "stim", "target": "bell_pairs"}),
        (DYNAMIC, {"placement": "auto"}),
        (DYNAMIC, {"target": "bell_pairs", "link_qubits": 1}),
        (DYNAMIC, {"target": "bell_pairs", "output_format": "qasm3", "placement": "free"}),
        (DYNAMIC, {"target": "bell_pairs", "output_format": "gates"}),
        (SPARSE, {"placement": "free"}),
        (STIM, {}),
        (STIM, {"target": "bell_pairs", "placement": "free"}),
        (SYMBOLIC, {"target": "bell_pairs"}),
    ],
    ids=lambda value: "" if isinstance(value, str) else "-".join(map(str, value.values())),
)
def test_results_are_taken_back_as_they_stand(daemon, source, options):
    result = compiled(source, "line:3x3", effort=0, **options)
    request = {"a": source, "b": result["circuit"], "layout": result["layout"]}
    for machine in ("line:3x3", None):
        answer = daemon.post("/v1/verify", request | {"architecture": machine}).expect(200)
        assert answer == {"verdict": "equivalent", "violations": []}

    spoiled = source + {STIM: "\nH 2", SPARSE: "h $2;"}.get(source, "h q[2];")
    assert daemon.post("/v1/verify", request | {"a": spoiled}).json["verdict"] != "equivalent"


def test_a_layout_comes_from_a_result(tmp_path):
    out, arch = tmp_path / "out.qasm", ("--arch", NETWORK)
    result = qseam("compile", ADDER, *arch, "--placement", "auto", "-o", out, "--json").stdout
    saved = write(tmp_path / "result.json", result)
    layout = write(tmp_path / "layout.json", json.loads(result)["layout"])
    for arguments in [(out, "--layout", saved), (out, "--layout", layout), (saved,)]:
        assert qseam("verify", ADDER, *arguments, *arch).stdout.startswith("equivalent")
    without = qseam("verify", ADDER, out, *arch, status=1)
    assert without.stdout.startswith("different")
    assert "--layout" in without.stderr


def test_bell_pairs_need_no_layout(tmp_path):
    out = tmp_path / "out.qasm"
    qseam("compile", ADDER, "--arch", NETWORK, "--target", "bell_pairs", "-o", out)
    assert qseam("verify", ADDER, out, "--arch", NETWORK).stdout.startswith("equivalent")


def test_a_violation_keeps_its_line_when_angles_snap(tmp_path):
    lines = ["OPENQASM 2.0;", "qreg q[3];", "rz(0) q[0];", "rz(0) q[1];", "rz(3*pi/4) q[1];"]
    lines += ["rz(0) q[2];", "cx q[0],q[2];", "h q[0];"]
    write(tmp_path / "c.qasm", "\n".join(lines))
    done = qseam("verify", "c.qasm", "c.qasm", "--arch", "line:3x1", status=1, cwd=tmp_path)
    verdict, violation = done.stdout.splitlines()
    assert verdict == "equivalent, but does not fit the architecture"
    assert violation.startswith("c.qasm:7: cx on qubits 0 and 2")


def test_the_tolerance_is_the_callers(tmp_path):
    a = write(tmp_path / "a.qasm", "OPENQASM 2.0; qreg q[1]; rz(0.78539) q[0];")
    b = write(tmp_path / "b.qasm", "OPENQASM 2.0; qreg q[1]; t q[0];")
    assert json.loads(qseam("verify", a, b, "--json", status=1).stdout)["verdict"] != "equivalent"
    assert qseam("verify", a, b, "--angle-tolerance", "1e-4").stdout == "equivalent\n"


HEAD = 'OPENQASM 3; include "stdgates.inc"; qubit q;'


@pytest.mark.parametrize(
    ("a", "b", "equivalent"),
    [
        ("OPENQASM 3; cz $5,$800000;", "OPENQASM 3; cz $800000,$5;", True),
        ("OPENQASM 3; cx $5,$8;", "OPENQASM 3; cx $6,$9;", False),
        ("OPENQASM 3; cx $5,$8;", "OPENQASM 3; cx $5,$8; h $7; h $7;", True),
        ("OPENQASM 3; cx $0,$2;", "CX 0 2", True),
        ("CX 0 1\nI 2", "OPENQASM 3; cx $0,$2;", False),
        (
            f"{HEAD} input float u; input float v; rz(u) q;",
            f"{HEAD} input float v; input float u; rz(u) q;",
            True,
        ),
        (
            f"{HEAD} input float u; input float v; rz(u) q;",
            f"{HEAD} input float v; input float u; rz(v) q;",
            False,
        ),
    ],
)
def test_qubits_match_by_number_and_symbols_by_name(daemon, a, b, equivalent):
    verdict = daemon.post("/v1/verify", {"a": a, "b": b}).expect(200)["verdict"]
    assert (verdict == "equivalent") == equivalent


@pytest.mark.parametrize(
    ("layout", "pointer"),
    [
        ({"initial": [0, 0]}, "/layout/initial"),
        ({"initial": [0, 1], "final": [0, 2]}, "/layout/final/1"),
        ({"initial": [0]}, "/layout/initial"),
        ({"initial": [0, 1], "link_qubits": [[2], [4]]}, "/layout/link_qubits/1/0"),
        ({"initial": [0, 1], "records": [1]}, "/layout/records/0"),
    ],
)
def test_a_bad_layout_is_refused(daemon, layout, pointer):
    a = "OPENQASM 2.0; qreg q[2]; creg c[1]; cx q[0],q[1]; measure q[0] -> c[0];"
    request = {"a": a, "b": "CX 0 1\nM 0", "architecture": "line:2x1", "layout": layout}
    assert daemon.post("/v1/verify", request).expect(400)["pointer"] == pointer
