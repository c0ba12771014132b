"""Architectures as the API takes them, and what each allows, worked out from the contract."""

import itertools
import random


def shaped(topology, partitions, qubits_each):
    """A named topology. A grid takes (rows, columns) for `partitions`."""
    if topology == "grid":
        size = {"rows": partitions[0], "columns": partitions[1]}
    else:
        size = {"partitions": partitions}
    return {"topology": topology, **size, "qubits_per_partition": qubits_each}


def random_architecture(seed, qubits, partitions):
    """Unequal partitions of shuffled qubits, most of them sparse inside, with few ports."""
    rng = random.Random(f"architecture {seed}")
    order = rng.sample(range(qubits), qubits)
    cuts = [0, *sorted(rng.sample(range(1, qubits), partitions - 1)), qubits]
    parts = [{"qubits": order[start:end]} for start, end in itertools.pairwise(cuts)]
    for part in parts:
        own = part["qubits"]
        if len(own) > 2 and rng.random() < 0.7:
            part["coupling"] = [[own[i], rng.choice(own[:i])] for i in range(1, len(own))]
    pairs = {(rng.randrange(p), p) for p in [*range(1, partitions), partitions - 1]}
    links = [{"between": list(pair)} for pair in sorted(pairs)]
    for link in links:
        if rng.random() < 0.7:
            link["ports"] = [[rng.choice(parts[p]["qubits"])] for p in link["between"]]
    return {"partitions": parts, "links": links}


def spelled_out(architecture):
    if "topology" not in architecture:
        return architecture
    topology, size = architecture["topology"], architecture.get("qubits_per_partition", 11)
    columns = architecture.get("columns") or architecture["partitions"]
    count = columns * architecture.get("rows", 1)
    linked = {
        "line": lambda p, q: q == p + 1,
        "bicycle": lambda p, q: q == p + 1,
        "ring": lambda p, q: q - p in (1, count - 1),
        "star": lambda p, q: p == 0,
        "complete": lambda p, q: True,
        "grid": lambda p, q: q == p + columns or (q == p + 1 and q % columns),
    }[topology]
    parts = [{"qubits": list(range(p * size, (p + 1) * size))} for p in range(count)]
    links = [{"between": pq} for pq in itertools.combinations(range(count), 2) if linked(*pq)]
    if topology == "bicycle":
        for part in parts[1:]:
            part["rotations"] = False
        for link in links:
            link["ports"] = [[p * size] for p in link["between"]]
    return {"partitions": parts, "links": links}


class Network:
    """`link_qubits` lists each partition's, as the layout of a Bell-pair result does."""

    def __init__(self, architecture, link_qubits=()):
        architecture = spelled_out(architecture)
        self.partitions = parts = architecture["partitions"]
        self.owner = {q: p for p, part in enumerate(parts) for q in part["qubits"]}
        self.size = len(self.owner)
        self.costs = {}
        self.coupled, self.crossings = set(), set()
        ports = [set() for _ in parts]
        for part in parts:
            pairs = part.get("coupling", itertools.combinations(part["qubits"], 2))
            self.coupled.update(map(frozenset, pairs))
        for link in architecture["links"]:
            between = link["between"]
            self.costs[frozenset(between)] = link.get("cost", 1)
            sides = link.get("ports") or [parts[p]["qubits"] for p in between]
            for p, side in zip(between, sides, strict=True):
                ports[p].update(side)
            ends = [link_qubits[p] for p in between] if link_qubits else sides
            self.crossings.update(map(frozenset, itertools.product(*ends)))
        for p, own in enumerate(link_qubits):
            self.owner.update(dict.fromkeys(own, p))
            self.coupled.update(map(frozenset, itertools.product(own, [*own, *ports[p]])))

    def link(self, qubits):
        """The pair of partitions that a gate joins, or None."""
        ends = frozenset(self.owner[q] for q in qubits)
        return ends if len(ends) == 2 else None

    def allows_rotation(self, qubit):
        return self.partitions[self.owner[qubit]].get("rotations", True)
