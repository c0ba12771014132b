// A result, as cards.
import { networkOfLinks, range } from "./architecture.js";
import { button, download, figure, html, table } from "./dom.js";
import { circuitView } from "./drawing.js";
import { networkView } from "./network.js";

/** @typedef {import("./api.js").Result} Result */
/** @typedef {import("./architecture.js").Network} Network */
/** @typedef {import("./dom.js").Child} Child */

const MOST_ROWS = 200;
const COUNTS = {
  bell_pairs: "Bell pairs",
  transversal_cnots: "Transversal CNOTs",
  pauli_measurements: "Pauli measurements",
  nonlocal_gates: "Non-local gates",
  local_two_qubit_gates: "Local two-qubit gates",
  single_qubit_gates: "Single-qubit gates",
  rotations: "Non-Clifford rotations",
  t_count: "T gates",
  depth: "Depth",
  nonlocal_depth: "Non-local depth",
  peak_link_qubits: "Peak link qubits",
};
/** @type {Record<string, string>} */
const EXTENSIONS = { qasm2: "qasm", qasm3: "qasm", stim: "stim" };

/** @param {string} id @param {Child[]} heading @param {...Child} content */
function card(id, [title, ...aside], ...content) {
  const head = html("div", { class: "heading" }, html("h2", {}, title), ...aside);
  return html("section", { id, class: "card" }, head, ...content);
}

/** @param {string} kind @param {string} text */
const key = (kind, text) => html("span", { class: `key ${kind}` }, text);
/** @param {string} text */
const note = (text) => html("p", { class: "note" }, text);
/** @param {number} ms */
const duration = (ms) =>
  ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)}\u00a0ms` : `${(ms / 1000).toFixed(1)}\u00a0s`;

/** @param {string} kind @param {number} value @param {number} most */
function bar(kind, value, most) {
  const fill = html("span", { class: kind });
  fill.style.width = `${(100 * value) / (most || 1)}%`;
  return html("span", { class: "bar" }, fill);
}

/** @param {Result} result @param {string} name */
function downloads(result, name) {
  const { format, source } = result.circuit;
  const stem = name.replace(/\.\w+$/, "");
  const file = `${stem}.compiled.${EXTENSIONS[format] ?? "json"}`;
  const saveCircuit = () => download(file, source ?? JSON.stringify(result.circuit));
  const saveResult = () => download(`${stem}.result.json`, JSON.stringify(result));
  return html(
    "div",
    { class: "downloads" },
    format !== "none" && button("Download circuit", saveCircuit, { id: "save-circuit" }),
    button("JSON", saveResult, { id: "save-result", "aria-label": "Download the result as JSON" }),
  );
}

/** @param {Result} result @param {string} name */
function summaryCard(result, name) {
  const { routed, output, lower_bound: bound, optimal } = result.stats;
  const [before, after] = [routed.nonlocal_gates ?? 0, output.nonlocal_gates ?? 0];
  const unit = output.bell_pairs === undefined ? "non-local gate" : "Bell pair";
  const most = Math.max(before, after);
  /** @param {string} label @param {string} kind @param {number} value */
  const row = (label, kind, value) => [
    html("span", {}, label),
    bar(kind, value, most),
    html("b", { id: `count-${kind}` }, figure(value)),
  ];
  const saving =
    after < before ? `${Math.floor(100 - (100 * after) / before)}% fewer than routing · ` : "";
  return card(
    "summary",
    [
      html(
        "span",
        { class: "headline" },
        html("b", {}, figure(after)),
        ` ${unit}${after === 1 ? "" : "s"}`,
      ),
      html("span", { class: "badge good" }, "✓ Verified"),
      optimal && html("span", { class: "badge good" }, "Optimal"),
      result.truncated && html("span", { class: "badge caution" }, "Stopped at the time limit"),
      downloads(result, name),
    ],
    note(`${name} · ${saving}${result.method} · ${duration(result.timing_ms.total)}`),
    html(
      "div",
      { class: "bars" },
      ...row("Routed input", "before", before),
      ...row("Output", "after", after),
      ...(bound === null ? [] : row("Lower bound", "bound", bound)),
    ),
    bound === null && note("No lower bound is known for this circuit."),
    ...result.warnings.map((warning) => html("p", { class: "warning" }, warning)),
  );
}

/** @param {Result} result @param {Network | null} known */
function networkCard({ stats }, known) {
  const routed = new Map(stats.routed.links.map((link) => [String(link.between), link.count]));
  const loads = stats.output.links.map(({ between, count }) => ({
    between,
    before: routed.get(String(between)) ?? 0,
    after: count,
  }));
  if (!loads.length) return false;
  const network = known ?? networkOfLinks(loads.map((load) => load.between));
  const busiest = [...loads].sort((a, b) => b.after - a.after).slice(0, MOST_ROWS);
  const rows = busiest.map(({ between, before, after }) => [
    between.map((p) => network?.partitions[p].name ?? p).join(" – "),
    figure(before),
    figure(after),
  ]);
  const title = loads.length > MOST_ROWS ? `The ${MOST_ROWS} busiest links` : "As a table";
  return card(
    "loads",
    ["Load on each link", key("before", "routed input"), key("after", "output")],
    network ? networkView(network, loads) : note("This network is too large to draw."),
    html("details", {}, html("summary", {}, title), table(["Link", "Before", "After"], rows)),
  );
}

/** @param {Result} result @param {Network | null} network */
function circuitCard(result, network) {
  const size = result.layout.initial.length;
  const halves = [
    range(size).slice(0, Math.ceil(size / 2)),
    range(size).slice(Math.ceil(size / 2)),
  ];
  const partitions = result.stats.output.gates_per_level
    ? halves.filter((half) => half.length).map((qubits, i) => ({ name: `half ${i}`, qubits }))
    : network?.partitions;
  const view = circuitView(
    result,
    partitions ?? [{ name: "", qubits: range(result.stats.output.qubits ?? 0) }],
  );
  const marked = result.stats.output.bell_pairs === undefined ? "non-local" : "Bell pair";
  return card(
    "drawing",
    ["Compiled circuit", Boolean(view && partitions) && key("after", marked)],
    view ?? note("Only gate lists of up to 3,000 gates and 64 qubits are drawn."),
    Boolean(view && !partitions) &&
      note("This job was sent from elsewhere, so its partitions are not known here."),
  );
}

/** @param {Result} result */
function countsCard({ stats: { input, routed, output }, layout }) {
  const rows = Object.entries(COUNTS)
    .filter(([field]) => field in output)
    .map(([field, label]) => [
      label,
      ...[input, routed, output].map((counts) => figure(counts[field])),
    ]);
  const levels = (output.gates_per_level ?? []).map((count, level) => [
    `Gates at level ${level}`,
    ...[input.gates_per_level?.[level], undefined, count].map(figure),
  ]);
  const moved = [...layout.initial, ...layout.final].some(
    (q, i) => q !== i % layout.initial.length,
  );
  const places = layout.initial
    .slice(0, MOST_ROWS)
    .map((q, i) => [i, q, layout.final[i]].map(String));
  return card(
    "counts",
    ["Counts"],
    table(["", "Input", "Routed", "Output"], [...levels, ...rows]),
    moved &&
      html(
        "details",
        {},
        html("summary", {}, "Where the qubits went"),
        table(["Qubit", "Starts on", "Ends on"], places),
      ),
  );
}

/** @param {Result} result */
function candidatesCard({ candidates, method, stats }) {
  const ranked = [...candidates].sort((a, b) => a.nonlocal_gates - b.nonlocal_gates);
  const kept = ranked.find((candidate) => candidate.method === method);
  const rows = ranked.map((candidate) => [
    candidate === kept ? html("b", { class: "kept" }, `${method} ✓`) : candidate.method,
    figure(candidate.nonlocal_gates),
    duration(candidate.time_ms),
  ]);
  const unit = stats.output.bell_pairs === undefined ? "Non-local" : "Pairs";
  return (
    rows.length > 0 && card("candidates", ["Candidates"], table(["Method", unit, "Time"], rows))
  );
}

/** @param {Result} result @param {string} name @param {Network | null} network Null if not known. */
export function resultView(result, name, network) {
  return html(
    "div",
    { class: "cards" },
    summaryCard(result, name),
    networkCard(result, network),
    circuitCard(result, network),
    html("div", { class: "side-by-side" }, countsCard(result), candidatesCard(result)),
  );
}
