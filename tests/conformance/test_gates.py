"""Unitary circuits under every method, kind of architecture and placement."""

import pytest

from tests.support import programs
from tests.support.circuits import read_input, steps_of
from tests.support.confirm import assert_counts, compile_confirmed, confirm, nonlocal_gates
from tests.support.families import random_qasm
from tests.support.networks import Network, random_architecture, shaped

KINDS = ["cnot", "clifford", "clifford+t"]
PAPER_METHOD = dict(zip(KINDS, ["blockrowcol", "distrowcol", "pauli"], strict=True))
PASSES = ["phase_folding", "cnot_folding", "subcircuits", "cnot_detection", "cleanup"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("topology", "size"), [("complete", 9), ("grid", (3, 3)), ("line", 9)])
def test_the_papers_circuits(daemon, kind, topology, size):
    architecture = shaped(topology, size, 4)
    source = random_qasm(kind, 36, 600 if kind == "clifford+t" else 3000, 0)
    papers = compile_confirmed(daemon, source, architecture, method=PAPER_METHOD[kind])
    best = compile_confirmed(daemon, source, architecture)
    assert nonlocal_gates(best) <= nonlocal_gates(papers)
    original = read_input(source)
    assert_counts(best["stats"]["input"], original, steps_of(original), Network(architecture))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_auto_is_no_worse_than_any_method(daemon, kind, seed):
    source = random_qasm(kind, 11, [15, 60, 60, 200][seed], seed)
    architecture = random_architecture(f"{kind} {seed}", 12, 2 + seed)
    best = compile_confirmed(daemon, source, architecture, schedule=True)
    assert nonlocal_gates(best) <= nonlocal_gates(best, "routed")
    assert best["stats"]["output"]["rotations"] <= best["stats"]["input"]["rotations"]
    applied = set()
    for method in set(daemon.get("/v1/info").json["methods"]) - {"auto"}:
        request = {"circuit": source, "architecture": architecture, "options": {"method": method}}
        reply = daemon.post("/v1/compile", request)
        if reply.status == 422:
            assert reply.json["code"] == "unsupported"
            continue
        applied.add(method)
        assert nonlocal_gates(best) <= nonlocal_gates(
            confirm(reply.expect(200), source, architecture)
        )
    assert {"route", PAPER_METHOD[kind]} <= applied


@pytest.mark.parametrize("placement", ["fixed", "auto", "free"])
@pytest.mark.parametrize("seed", range(4))
def test_placement_on_irregular_architectures(daemon, placement, seed):
    source = programs.mixed(seed, 8, 40) + "creg c[8];\nbarrier q;\nmeasure q -> c;\n"
    architecture = random_architecture(seed, 8 + seed, 3)
    layout = compile_confirmed(daemon, source, architecture, placement=placement)["layout"]
    if placement != "free":
        assert layout["final"] == layout["initial"]
    if placement == "fixed":
        assert layout["initial"] == list(range(8 + seed))


def test_placement_gathers_qubits_that_talk(daemon):
    lines = [f"cx q[{q}],q[{q + 4}]; t q[{q + 4}]; h q[{q}];" for q in range(4)] * 3
    source, line = programs.program(8, lines), shaped("line", 2, 4)
    assert nonlocal_gates(compile_confirmed(daemon, source, line)) > 0
    assert nonlocal_gates(compile_confirmed(daemon, source, line, placement="auto")) == 0


@pytest.mark.parametrize(
    ("source", "architecture"),
    [
        pytest.param(programs.adder(11), shaped("line", 4, 6), id="adder"),
        pytest.param(programs.fourier(20), shaped("ring", 4, 5), id="fourier"),
        pytest.param(programs.gadgets(0, 18, 20), shaped("star", 5, 4), id="gadgets"),
        pytest.param(random_qasm("clifford", 140, 1500, 0), shaped("line", 2, 70), id="wide"),
    ],
)
def test_circuits_past_a_state_vector(daemon, source, architecture):
    result = compile_confirmed(daemon, source, architecture)
    assert nonlocal_gates(result) < nonlocal_gates(result, "routed")


def test_the_smallest_rotations_of_a_wide_fourier_transform_are_kept(daemon):
    result = daemon.compile(programs.fourier(56), shaped("line", 2, 28), effort=0)
    assert result["stats"]["output"]["rotations"] >= 56 * 55 // 2


@pytest.mark.parametrize(
    "options",
    [
        *({name: False} for name in PASSES),
        *({"effort": effort} for effort in (0, 2)),
        {"nonlocal_weight": 1},
        {"output_format": "qasm3"},
        {"seed": 7},
    ],
    ids=str,
)
def test_options_keep_the_circuit_right(daemon, options):
    compile_confirmed(daemon, programs.mixed(1, 8, 40), random_architecture(9, 9, 3), **options)


def test_the_highest_effort_keeps_the_circuit_right(daemon):
    compile_confirmed(daemon, programs.mixed(1, 4, 6), shaped("line", 2, 2), effort=3)


def test_a_circuit_that_cannot_be_beaten_comes_back_as_it_was(daemon):
    gates = ["h q[0];", "cx q[0],q[1];", "t q[1];", "cx q[1],q[2];", "h q[2];", "cx q[2],q[3];"]
    source = programs.program(4, [*gates, "h q[3];", "h q[3];"])
    result = compile_confirmed(daemon, source, shaped("line", 2, 2))
    statements = result["circuit"]["source"].splitlines()
    assert sorted(statements[-len(gates) :]) == sorted(gates)
    assert result["stats"]["output"]["gates"] == len(gates)


def test_nonlocal_weight_trades_one_kind_of_gate_for_the_other(daemon):
    source, line = random_qasm("clifford", 16, 120, 0), shaped("line", 2, 8)
    frugal, local = (
        compile_confirmed(daemon, source, line, **options)["stats"]["output"]
        for options in ({}, {"nonlocal_weight": 1})
    )
    assert frugal["nonlocal_gates"] < local["nonlocal_gates"]
    assert frugal["gates"] > local["gates"]


@pytest.mark.parametrize("target", ["gates", "bell_pairs"])
def test_a_dear_link_is_avoided(daemon, target):
    links = [{"between": [0, 1], "cost": 10}, {"between": [1, 2]}, {"between": [0, 2]}]
    triangle = {"partitions": [{"qubits": [q]} for q in range(3)], "links": links}
    result = compile_confirmed(
        daemon, programs.program(3, ["cx q[0],q[1];"]), triangle, target=target
    )
    assert result["stats"]["output"]["links"][0] == {"between": [0, 1], "count": 0}


@pytest.mark.parametrize("qubits", [1, 4])
def test_an_empty_circuit(daemon, qubits):
    result = compile_confirmed(daemon, programs.program(qubits, []), shaped("line", 2, 2))
    assert result["stats"]["output"]["gates"] == 0
