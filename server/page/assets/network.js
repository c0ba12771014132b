// The network, with each link's load before and after.
import { counted, figure, html, svg } from "./dom.js";
import { place } from "./placement.js";

/** @typedef {import("./architecture.js").Network} Network */
/** @typedef {import("./placement.js").Point} Point */
/** @typedef {{between: number[], before: number, after: number}} Load */

const MOST_LABELS = 40;
const THICKEST = 22;
const LETTER_WIDTH = 7.5;
const COMPACT = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
});

/** @param {string} name @param {number} most */
export function shortened(name, most) {
  const letters = Array.from(name);
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

/** @param {import("./architecture.js").Partition} partition @param {Point} centre */
function drawPartition({ name, qubits }, { x, y }) {
  return svg(
    "g",
    { class: "partition", transform: `translate(${x} ${y})` },
    svg("title", {}, name),
    svg("rect", { x: -36, y: -22, width: 72, height: 44, rx: 10 }),
    svg("text", { class: "name", y: qubits.length ? -6 : 0 }, shortened(name, 8)),
    qubits.length > 0 && svg("text", { class: "size", y: 10 }, counted(qubits.length, "qubit")),
  );
}

/** @param {Point} a @param {Point} b @param {string} kind @param {number} width */
function drawLink(a, b, kind, width) {
  return svg("line", { class: kind, x1: a.x, y1: a.y, x2: b.x, y2: b.y, "stroke-width": width });
}

/** @param {Load} load @param {Point} a @param {Point} b @param {number} along From a to b. */
function drawLabel({ before, after }, a, b, along) {
  const level = Math.abs(a.y - b.y) < 0.2 * Math.abs(a.x - b.x);
  const [x, y] = [a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along - (level ? 21 : 0)];
  const [first, last] = [`${COMPACT.format(before)} → `, COMPACT.format(after)];
  const width = LETTER_WIDTH * (first + last).length + 4;
  return svg(
    "g",
    { class: "load" },
    !level && svg("rect", { x: x - width / 2, y: y - 9, width, height: 18, rx: 9 }),
    svg("text", { x, y }, first, svg("tspan", {}, last)),
  );
}

/** @param {Network} network @param {Load[]} loads @param {number} width */
function draw(network, loads, width) {
  const { centres, size } = place(network, width);
  const label = `${counted(centres.length, "partition")} and ${counted(network.links.length, "link")}`;
  const drawing = svg("svg", {
    class: "network",
    width: size.x,
    height: size.y + 6,
    role: "img",
    "aria-label": label,
    viewBox: `0 -6 ${size.x} ${size.y + 6}`,
  });
  for (const [a, b] of network.links) drawing.append(drawLink(centres[a], centres[b], "link", 1.5));

  const most = loads.reduce((top, load) => Math.max(top, load.before, load.after), 1);
  const scale = (loads.length > MOST_LABELS ? THICKEST / 4 : THICKEST) / most;
  for (const { between, before, after } of loads) {
    const [a, b] = between.map((p) => centres[p]);
    const name = between.map((p) => network.partitions[p].name).join(" – ");
    drawing.append(
      svg(
        "g",
        {},
        svg("title", {}, `${name}: ${figure(before)} before, ${figure(after)} after`),
        before > 0 && drawLink(a, b, "before", Math.max(2, before * scale)),
        after > 0 && drawLink(a, b, "after", Math.max(2, after * scale)),
      ),
    );
  }
  drawing.append(...network.partitions.map((partition, p) => drawPartition(partition, centres[p])));
  // Links of a dense network cross at their middles, so their labels sit off centre.
  const dense = !network.columns && loads.length > centres.length;
  for (const load of loads.length <= (dense ? 15 : MOST_LABELS) ? loads : []) {
    const [a, b] = load.between.map((p) => centres[p]);
    drawing.append(drawLabel(load, a, b, dense ? 0.38 : 0.5));
  }
  return drawing;
}

/** A drawing that follows the width of its place. @param {Network} network @param {Load[]} loads */
export function networkView(network, loads = []) {
  const frame = html("div", {
    class: "scroll",
    tabindex: 0,
    role: "group",
    "aria-label": "Network",
  });
  let drawnWidth = 0;
  new ResizeObserver(() => {
    if (frame.clientWidth === drawnWidth) return;
    drawnWidth = frame.clientWidth;
    requestAnimationFrame(() => frame.replaceChildren(draw(network, loads, drawnWidth)));
  }).observe(frame);
  return frame;
}
