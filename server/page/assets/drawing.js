// The compiled circuit, with its wires grouped by partition and its non-local gates marked.
import { range } from "./architecture.js";
import { html, svg } from "./dom.js";
import { shortened } from "./network.js";

/** @typedef {import("./api.js").Gate} Gate */
/** @typedef {import("./architecture.js").Partition} Partition */

const MOST_GATES = 3000;
const MOST_QUBITS = 64;
const [COLUMN, ROW, GAP, LEFT] = [24, 22, 6, 84];

/** @type {Record<string, string>} */
const STIM_NAMES = { S_DAG: "sdg", M: "measure", R: "reset", TICK: "barrier" };
/** @type {Record<string, string>} */
const LABELS = { sdg: "S†", tdg: "T†", rz: "Rz", measure: "M", reset: "|0⟩", mpp: "M" };
const NOT_GATES =
  /^(OPENQASM|include|gate|qreg|creg|qubit|bit|input|DETECTOR|OBSERVABLE_\w+|\w+_COORDS|MPAD|I)\b/;

/** The server writes one operation a line, on the one register. @param {string} line @returns {Gate[]} */
function qasmGates(line) {
  const [, test, name, operands] =
    line.match(
      /^(.*?)\b(h|sdg|s|x|y|z|tdg|t|rz|cx|cz|epr|measure|reset|barrier)(?:\(.*\))? +(\w+(?:\[\d+\])?(?:, ?\w+\[\d+\])*)(?: *->.*)?;/,
    ) ?? [];
  if (!name) return [];
  const qubits = Array.from(operands.matchAll(/\[(\d+)\]/g), (match) => Number(match[1]));
  return [{ name, qubits, if: test.startsWith("if") }];
}

/** @param {string} line @returns {Gate[]} */
function stimGates(line) {
  const [, word, targets] = line.match(/^(\w+)(?:\[.*\])?(?:\(.*\))?(.*)/) ?? [];
  if (!word) return [];
  const conditional = targets.includes("rec[");
  const qubits = Array.from(targets.replace(/rec\[.*?\]/g, "").match(/\d+/g) ?? [], Number);
  const name = STIM_NAMES[word] ?? word.toLowerCase().slice(conditional ? 1 : 0);
  return [{ name, qubits, if: conditional }];
}

/** @param {import("./api.js").Circuit} circuit */
function gatesOf({ format, source, gates }) {
  if (source === undefined) return gates;
  const lines = source.split("\n").filter((line) => !NOT_GATES.test(line));
  return lines.flatMap(format === "stim" ? stimGates : qasmGates).filter((g) => g.qubits.length);
}

/** @param {Gate} gate @param {number} x @param {number[]} ys @param {boolean} crosses */
function drawGate({ name, if: test }, x, ys, crosses) {
  const rotation = ["t", "tdg", "rz"].includes(name);
  const kinds = [
    "gate",
    name === "barrier" && name,
    crosses && "nonlocal",
    rotation && "rotation",
    test && "conditional",
  ];
  const group = svg("g", { class: kinds.filter(Boolean).join(" ") });
  const overhang = name === "barrier" ? ROW / 2 : 0;
  const [y1, y2] = [Math.min(...ys) - overhang, Math.max(...ys) + overhang];
  if (y1 < y2) group.append(svg("line", { x1: x, x2: x, y1, y2 }));
  ys.forEach((y, i) => {
    if (name === "cx" && i === 1) {
      group.append(svg("circle", { class: "target", cx: x, cy: y, r: 6.5 }));
      group.append(svg("path", { d: `M${x - 6.5} ${y}h13M${x} ${y - 6.5}v13` }));
    } else if (name === "cx" || name === "cz") {
      group.append(svg("circle", { cx: x, cy: y, r: 3.5 }));
    } else if (name === "epr") {
      group.append(svg("path", { class: "pair", d: `M${x} ${y - 6}l6 6l-6 6l-6-6z` }));
    } else if (name !== "barrier") {
      group.append(svg("rect", { x: x - 9, y: y - 8, width: 18, height: 16, rx: 3 }));
      group.append(svg("text", { x, y }, LABELS[name] ?? name.toUpperCase()));
    }
  });
  return group;
}

/** @param {Partition[]} partitions */
function wiresOf(partitions) {
  /** @type {Map<number, {row: number, y: number, partition: number}>} */
  const wires = new Map();
  partitions.forEach(({ qubits }, partition) => {
    for (const qubit of qubits) {
      wires.set(qubit, {
        row: wires.size,
        y: (wires.size + 0.5) * ROW + partition * GAP,
        partition,
      });
    }
  });
  return wires;
}

/** @param {Partition[]} partitions @param {ReturnType<wiresOf>} wires @param {number} width */
function drawWires(partitions, wires, width) {
  return partitions.map(({ name, qubits }) => {
    const ys = qubits.map((qubit) => wires.get(qubit)?.y ?? 0);
    return svg(
      "g",
      { class: "band" },
      svg("rect", { y: ys[0] - ROW / 2, width, height: ys.length * ROW, rx: 6 }),
      svg("text", { class: "name", x: 8, y: ys[0] }, shortened(name, 6)),
      ...ys.flatMap((y, i) => [
        svg("text", { class: "qubit", x: LEFT - 6, y }, `q${qubits[i]}`),
        svg("line", { x1: LEFT, x2: width - 6, y1: y, y2: y }),
      ]),
    );
  });
}

/**
 * Null when the circuit is too large, or is not in a format that lists gates.
 * @param {import("./api.js").Result} result @param {Partition[]} own Without the extra qubits.
 */
export function circuitView({ circuit, layout, stats }, own) {
  const { gates: length = 0, qubits: width = 0 } = stats.output;
  const gates = length <= MOST_GATES && width <= MOST_QUBITS && gatesOf(circuit);
  if (!gates) return null;
  const extra = layout.link_qubits ?? layout.ancillas ?? [];
  const partitions = own.map(({ name, qubits }, p) => ({
    name,
    qubits: [...qubits, ...(extra[p] ?? [])],
  }));
  const wires = wiresOf(partitions);

  const free = range(wires.size).fill(0); // the first empty column of each row
  let measured = 0; // a conditional gate comes after the measurements before it
  const drawn = gates.map((gate) => {
    const ends = gate.qubits.flatMap((qubit) => wires.get(qubit) ?? []);
    const rows = ends.map((wire) => wire.row);
    const [top, bottom] = [Math.min(...rows), Math.max(...rows) + 1];
    const column = Math.max(gate.if ? measured : 0, ...free.slice(top, bottom));
    free.fill(column + 1, top, bottom);
    if (gate.name === "measure" || gate.name === "mpp") measured = Math.max(measured, column + 1);
    const crosses =
      gate.name !== "barrier" && ends.some((end) => end.partition !== ends[0].partition);
    return drawGate(
      gate,
      LEFT + (column + 0.8) * COLUMN,
      ends.map((wire) => wire.y),
      crosses,
    );
  });

  const size = {
    width: LEFT + (Math.max(8, ...free) + 1) * COLUMN,
    height: wires.size * ROW + (partitions.length - 1) * GAP,
  };
  const label = `The compiled circuit, ${length} gates on ${width} qubits`;
  return html(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": "Circuit" },
    svg(
      "svg",
      { class: "circuit", role: "img", "aria-label": label, ...size },
      ...drawWires(partitions, wires, size.width),
      ...drawn,
    ),
  );
}
