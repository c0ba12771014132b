// Where a network's partitions go on the screen.
import { range } from "./architecture.js";

/** @typedef {import("./architecture.js").Network} Network */
/** @typedef {{x: number, y: number}} Point */

const NARROWEST_STEP = 135;
const WIDEST_STEP = 230;
const ROW_STEP = 100;
const MARGIN = { x: 44, y: 30 };

/** The number of links between every two partitions. @param {Network} network */
function hops({ partitions, links }) {
  const all = range(partitions.length);
  const d = all.map((a) => all.map((b) => (a === b ? 0 : all.length)));
  for (const [a, b] of links) if (a !== b) d[a][b] = d[b][a] = 1;
  for (const via of all) {
    for (const a of all) for (const b of all) d[a][b] = Math.min(d[a][b], d[a][via] + d[via][b]);
  }
  return d;
}

/** @param {number} count */
function circle(count) {
  return range(count).map((i) => {
    const angle = (2 * Math.PI * (i - 0.5)) / count;
    return { x: Math.sin(angle), y: -Math.cos(angle) };
  });
}

/** Stress majorization: distances on the screen come to follow hops. @param {number[][]} d */
function relaxed(d) {
  const degrees = d.map((row) => row.filter((length) => length === 1).length);
  const points = circle(d.length).map(({ x, y }, i) => ({
    x: x / (degrees[i] + 1),
    y: y / (degrees[i] + 1),
  }));
  for (let round = 0; round < 200; round++) {
    points.forEach((point, a) => {
      let [x, y, total] = [0, 0, 0];
      points.forEach((other, b) => {
        if (a === b) return;
        const stretch = d[a][b] / (Math.hypot(point.x - other.x, point.y - other.y) || 1);
        const weight = d[a][b] ** -2;
        x += weight * (other.x + stretch * (point.x - other.x));
        y += weight * (other.y + stretch * (point.y - other.y));
        total += weight;
      });
      Object.assign(point, { x: x / total, y: y / total });
    });
  }
  return points;
}

/** Cells of a lattice, or null unless the network is a grid or a path. A long path snakes.
 * @param {Network} network @param {number[][]} d @param {number} width */
function lattice({ columns }, d, width) {
  if (columns) return d.map((_, p) => ({ x: p % columns, y: Math.floor(p / columns) }));
  const order = d.find((row) => new Set(row).size === d.length && !row.includes(d.length));
  if (!order) return null;
  const across = Math.max(2, Math.floor((width - 2 * MARGIN.x) / NARROWEST_STEP) + 1);
  return order.map((place) => {
    const y = Math.floor(place / across);
    return { x: y % 2 ? across - 1 - (place % across) : place % across, y };
  });
}

/** Centres, in a drawing that may be wider than `width`. @param {Network} network @param {number} width */
export function place(network, width) {
  const d = hops(network);
  const cells = lattice(network, d, width);
  const dense = network.links.length > 1.5 * d.length;
  const ring = d.every((row, p) => row[(p + 1) % d.length] === 1);
  const points = cells ?? (dense || ring ? circle(d.length) : relaxed(d));
  const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [across, down] = [Math.max(...xs) - left, Math.max(...ys) - top];

  const room = Math.max(width - 2 * MARGIN.x, cells ? 110 * across : 90 * Math.sqrt(d.length));
  const inner = {
    x: Math.min(room, cells ? WIDEST_STEP * across : 240 * Math.sqrt(d.length)),
    y: cells ? ROW_STEP * down : 105 * Math.sqrt(d.length),
  };
  const size = { x: inner.x + 2 * MARGIN.x, y: inner.y + 2 * MARGIN.y };
  const centres = points.map(({ x, y }) => ({
    x: MARGIN.x + (inner.x * (x - left)) / (across || 1),
    y: MARGIN.y + (inner.y * (y - top)) / (down || 1),
  }));
  return { centres, size };
}
