// Any form of architecture as one graph, for drawing. The server judges whether it is valid.

/**
 * @typedef {{name: string, qubits: number[]}} Partition
 * @typedef {{partitions: Partition[], links: number[][], columns?: number}} Network
 * @typedef {{topology: string, partitions?: number, rows?: number, columns?: number,
 *   qubits_per_partition?: number}} Named
 */

const MOST_PARTITIONS = 128;
const MOST_QUBITS = 4096;

/** @param {number} count */
export function range(count) {
  return Array.from({ length: count }, (_, i) => i);
}

/** @param {string} topology @param {number} count @param {number} columns */
function namedLinks(topology, count, columns) {
  const pairs = range(count).flatMap((a) =>
    range(count)
      .slice(a + 1)
      .map((b) => [a, b]),
  );
  return pairs.filter(([a, b]) => {
    if (topology === "complete") return true;
    if (topology === "star") return a === 0;
    if (topology === "grid") return b === a + columns || (b === a + 1 && b % columns !== 0);
    return b === a + 1 || (topology === "ring" && b - a === count - 1);
  });
}

/** @param {Named} named @returns {Network | null} */
function fromTopology({ topology, partitions = 0, rows = 0, columns = 0, qubits_per_partition }) {
  const count = topology === "grid" ? rows * columns : partitions;
  const each = qubits_per_partition ?? 11;
  if (!(count >= 1 && count <= MOST_PARTITIONS && each >= 1 && count * each <= MOST_QUBITS)) {
    return null;
  }
  return {
    partitions: range(count).map((p) => ({
      name: String(p),
      qubits: range(each).map((q) => p * each + q),
    })),
    links: namedLinks(topology, count, columns),
    columns: topology === "grid" ? columns : undefined,
  };
}

/** @param {Partition[]} partitions @param {unknown[][]} ends @returns {Network | null} */
function withLinks(partitions, ends) {
  /** @param {unknown} end */
  const index = (end) =>
    typeof end === "number" ? end : partitions.findIndex((p) => p.name === end);
  const links = ends.map((pair) => pair.map(index));
  const drawable = links.filter((link) => link.length === 2 && link.every((p) => p in partitions));
  const fits = partitions.length > 0 && partitions.length <= MOST_PARTITIONS;
  return fits ? { partitions, links: drawable } : null;
}

/**
 * Null for what is too large to draw, or is no architecture at all.
 * @param {any} json @returns {Network | null}
 */
export function networkOf(json) {
  try {
    if (json.topology) return fromTopology(json);
    if (json.server_qubits) {
      const servers = Object.entries(json.server_qubits).sort(([a], [b]) => Number(a) - Number(b));
      return withLinks(
        servers.map(([name, qubits]) => ({ name, qubits: [...qubits] })),
        Array.from(json.server_coupling, (pair) => pair.map(String)),
      );
    }
    return withLinks(
      Array.from(json.partitions, (p, i) => ({ name: String(p.name ?? i), qubits: [...p.qubits] })),
      Array.from(json.links ?? [], (link) => link.between),
    );
  } catch {
    return null;
  }
}

/** What a result alone tells of its network. @param {number[][]} links */
export function networkOfLinks(links) {
  const count = links.reduce((most, link) => Math.max(most, ...link), 0) + 1;
  return withLinks(
    range(count).map((p) => ({ name: String(p), qubits: [] })),
    links,
  );
}

/** A named topology in the general form, as a start for editing. @param {Named} named */
export function spellOut(named) {
  const network = fromTopology(named);
  if (!network) return JSON.stringify(named, null, 2);
  const bicycle = named.topology === "bicycle";
  const partitions = network.partitions.map(({ qubits }, p) => ({
    name: `qpu${p}`,
    qubits,
    rotations: bicycle && p > 0 ? false : undefined,
  }));
  const links = network.links.map((between) => ({
    between,
    ports: bicycle ? between.map((p) => [network.partitions[p].qubits[0]]) : undefined,
  }));
  /** @param {object[]} items */
  const lines = (items) =>
    items.map((item) => `    ${JSON.stringify(item).replace(/[:,]/g, "$& ")}`).join(",\n");
  return `{\n  "partitions": [\n${lines(partitions)}\n  ],\n  "links": [\n${lines(links)}\n  ]\n}`;
}
