"""Holds a result of the daemon against what Qiskit and Stim make of its circuit."""

from collections import Counter

import pytest

from tests.support.circuits import read_input, read_output, steps_of
from tests.support.equivalence import equivalent
from tests.support.networks import Network

ROTATIONS = {"t", "tdg", "rz"}
SINGLES = {"h", "s", "sdg", "x", "y", "z"} | ROTATIONS
PAIRS = {"cx", "cz", "epr"}


def assert_fits(steps, network):
    crossing = {"epr"} if len(network.owner) > network.size else {"cx", "cz"}
    for step in steps:
        assert step.name in SINGLES | PAIRS | {"measure", "reset", "barrier"}
        if step.name in ROTATIONS:
            assert network.allows_rotation(step.qubits[0]), step
        elif step.name in PAIRS and network.link(step.qubits):
            assert step.name in crossing and frozenset(step.qubits) in network.crossings, step
        elif step.name in PAIRS:
            assert step.name != "epr" and frozenset(step.qubits) in network.coupled, step


def assert_counts(reported, circuit, steps, network):
    """For a circuit in the output's gates."""
    names = Counter(step.name for step in steps)
    loads = Counter(network.link(step.qubits) for step in steps if step.name in PAIRS)
    local = loads.pop(None, 0)
    counted = {
        "qubits": circuit.num_qubits,
        "gates": sum(names[name] for name in SINGLES | PAIRS),
        "nonlocal_gates": loads.total(),
        "local_two_qubit_gates": local,
        "single_qubit_gates": sum(names[name] for name in SINGLES),
        "rotations": sum(names[name] for name in ROTATIONS),
        "t_count": names["t"] + names["tdg"],
        "cost": pytest.approx(sum(network.costs.get(link, 1) * n for link, n in loads.items())),
    }
    if len(steps) == len(circuit.data):

        def crosses(instruction):
            qubits = [circuit.find_bit(q).index for q in instruction.qubits]
            return instruction.name != "barrier" and network.link(qubits) is not None

        counted |= {"depth": circuit.depth(), "nonlocal_depth": circuit.depth(crosses)}
    if len(network.owner) > network.size:
        counted["bell_pairs"] = names["epr"]
    assert {key: reported[key] for key in counted} == counted
    assert Counter({frozenset(e["between"]): e["count"] for e in reported["links"]}) == loads


def assert_schedule(schedule, steps, network):
    """Entries wait, directly or not, for just those that their qubits and bits lead back to."""
    behind, implied = {}, []  # sets of entries, as bit masks: by wire, and by entry
    for position, step in enumerate(steps):
        wires = [*step.qubits, *(~bit for bit in (*step.bits, *step.bits_read))]
        past = 0
        for wire in wires:
            past |= behind.get(wire, 0)
        if step.name in PAIRS and network.link(step.qubits):
            entry = schedule[len(implied)]
            assert entry["starts"] == position
            assert set(entry["qubits"]) == set(step.qubits)
            assert entry["link"] == [network.owner[q] for q in entry["qubits"]]
            assert entry["ends"] == (last_use(steps, position) if step.name == "epr" else position)
            assert entry["layer"] == max(
                (schedule[i]["layer"] + 1 for i in entry["after"]), default=0
            )
            waited = 0
            for earlier in entry["after"]:
                waited |= implied[earlier]
            assert waited == past
            past |= 1 << len(implied)
            implied.append(past)
        behind.update(dict.fromkeys(wires, past))
    assert len(implied) == len(schedule)


def last_use(steps, start):
    """The last operation on a pair's qubits before each takes part in another pair."""
    held, last = set(steps[start].qubits), start
    for position in range(start + 1, len(steps)):
        step = steps[position]
        if step.name == "epr":
            held -= set(step.qubits)
        elif step.name != "barrier" and held.intersection(step.qubits):
            last = position
        if not held:
            break
    return last


def confirm_shape(result, architecture):
    """Everything but equivalence. Returns the output as Qiskit reads it."""
    layout, output = result["layout"], read_output(result)
    network, steps = Network(architecture, layout.get("link_qubits", ())), steps_of(output)
    assert result["verified"] is True
    assert sorted(layout["initial"]) == sorted(layout["final"]) == list(range(network.size))
    assert [register.size for register in output.qregs] == [len(network.owner)]
    assert_fits(steps, network)
    assert_counts(result["stats"]["output"], output, steps, network)
    if "schedule" in result:
        assert_schedule(result["schedule"], steps, network)
    bound, count = result["stats"]["lower_bound"], nonlocal_gates(result)
    assert bound is None or bound <= count
    assert result["stats"]["optimal"] == (bound == count)
    return output


def confirm(result, source, architecture):
    """Returns the result of compiling OpenQASM, once all of it is confirmed."""
    original, output = read_input(source), confirm_shape(result, architecture)
    registers = [(register.name, register.size) for register in original.cregs]
    assert [(register.name, register.size) for register in output.cregs][
        : len(registers)
    ] == registers
    assert equivalent(original, output, result["layout"])
    return result


def compile_confirmed(daemon, source, architecture, **options):
    return confirm(daemon.compile(source, architecture, **options), source, architecture)


def nonlocal_gates(result, which="output"):
    return result["stats"][which]["nonlocal_gates"]
