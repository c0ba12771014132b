"""Programs run on the physical qubits of [[4,2,2]] blocks."""

import re

import pytest
import stim

from tests.applications.cases import answer, as_qasm, compiled, network, random_cnots
from tests.support.daemon import ROOT

LOGICALS = {"X": ["XXII", "XIXI"], "Z": ["ZIZI", "ZZII"]}


def permutations_in_the_manual():
    """Where each local step sends a block's physical qubits."""
    page = (ROOT / "docs" / "targets" / "phantom.md").read_text()
    rows = re.findall(r'`\["(..)", "(..)"\]` \| (\d), (\d), (\d)', page)
    return {(a, b): [0, *map(int, moves)] for a, b, *moves in rows}


def on_block(letters, block, blocks):
    return stim.PauliString("IIII" * block + letters + "IIII" * (blocks - block - 1))


def encoded(pauli, blocks):
    physical = stim.PauliString(4 * blocks)
    for letter, operators in LOGICALS.items():
        for qubit in pauli.pauli_indices(letter):
            physical *= on_block(operators[qubit % 2], qubit // 2, blocks)
    return physical


def run_physically(simulator, program):
    """Returns the number of physical gates."""
    permutations, gates = permutations_in_the_manual(), 0
    for step in program:
        if step["op"] == "transversal_cx":
            control, target = step["blocks"]
            for i in range(4):
                simulator.cx(4 * control + i, 4 * target + i)
                gates += 1
        else:
            images = [f"{{0}}{i}" for i in permutations[tuple(step["rows"])]]
            xs, zs = ([stim.PauliString(image.format(p)) for image in images] for p in "XZ")
            pad = stim.PauliString(4)
            relabel = stim.Tableau.from_conjugated_generators(
                xs=[x * pad for x in xs], zs=[z * pad for z in zs]
            )
            simulator.do_tableau(relabel, range(4 * step["block"], 4 * step["block"] + 4))
    return gates


@pytest.mark.parametrize("length", [2, 10, 200])
@pytest.mark.parametrize(("topology", "k"), [("line", 2), ("line", 5), ("star", 4), ("ring", 6)])
def test_the_physical_circuit_is_the_logical_one(topology, k, length):
    n, cnots = 2 * k, random_cnots(2 * k, length)
    options = {"target": "phantom", "physical_qubits_per_block": 4, "output_format": "stim"}
    result = compiled(as_qasm(n, cnots), network(topology, k, 2), **options)
    logical = stim.Circuit(f"I {n - 1}\n" + "".join(f"CX {a} {b}\n" for a, b in cnots)).to_tableau()
    assert stim.Circuit(f"I {n - 1}\n{result['circuit']['source']}").to_tableau() == logical

    # Each logical qubit starts in a Bell pair with a bare one, so one state tests every input.
    paulis = [stim.PauliString(f"{p}{q}") * stim.PauliString(n) for q in range(n) for p in "XZ"]
    checks = [on_block(p * 4, b, k) + stim.PauliString(n) for b in range(k) for p in "XZ"]
    simulator = stim.TableauSimulator()
    simulator.set_state_from_stabilizers(checks + [encoded(p, k) + p for p in paulis])
    gates = run_physically(simulator, result["program"])
    for stabilizer in checks + [encoded(logical(p), k) + p for p in paulis]:
        assert simulator.peek_observable_expectation(stabilizer) == 1

    output = result["stats"]["output"]
    assert output["physical_cnots"] == gates == 4 * output["transversal_cnots"]
    assert output["transversal_cnots"] <= 3 * k * (k - 1)


def test_a_block_has_no_fewer_physical_qubits_than_logical_ones():
    options = {"target": "phantom", "physical_qubits_per_block": 2}
    problem = answer(as_qasm(6, [(0, 5)]), network("line", 2, 3), **options)
    assert "fewer than a block's 3 logical qubits" in problem["detail"]
