// The form as a request body, and that as a curl command.
import { hasToken, Refusal } from "./api.js";
import { spellOut } from "./architecture.js";
import { byId } from "./dom.js";
import { circuitText } from "./editor.js";

/** @typedef {import("./architecture.js").Named} Named */

const LARGEST_INLINE = 20_000; // characters in a command that is still fit to paste
const form = byId("request", HTMLFormElement);
const topology = byId("topology", HTMLSelectElement);
const custom = byId("architecture", HTMLTextAreaElement);
const sizes = {
  partitions: byId("partitions", HTMLInputElement),
  rows: byId("rows", HTMLInputElement),
  columns: byId("columns", HTMLInputElement),
  qubits_per_partition: byId("qubits-each", HTMLInputElement),
};
const options = /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */ (
  form.querySelectorAll("[name]")
);

let lastTopology = topology.value;
let generated = ""; // the JSON that was last put in for editing

/** @param {string} name @param {string} field */
function takes(name, field) {
  if (name === "custom") return false;
  if (field === "qubits_per_partition") return true;
  return (field === "partitions") !== (name === "grid");
}

/** @param {string} name @returns {Named} */
function namedArchitecture(name) {
  const given = Object.entries(sizes).filter(([field]) => takes(name, field));
  return { topology: name, ...Object.fromEntries(given.map(([k, e]) => [k, Number(e.value)])) };
}

function showFields() {
  const edited = custom.value !== generated && custom.value.trim() !== "";
  if (topology.value === "custom" && lastTopology !== "custom" && !edited) {
    custom.value = generated = spellOut(namedArchitecture(lastTopology));
  }
  lastTopology = topology.value;
  custom.hidden = topology.value !== "custom";
  for (const [field, input] of Object.entries(sizes)) {
    input.parentElement?.toggleAttribute("hidden", !takes(topology.value, field));
  }
}

/** @param {Named | string} architecture A string is JSON. */
export function setArchitecture(architecture) {
  if (typeof architecture === "string") {
    topology.value = lastTopology = "custom";
    custom.value = architecture;
  } else {
    topology.value = architecture.topology;
    for (const [field, value] of Object.entries(architecture)) {
      if (field in sizes) sizes[/** @type {keyof sizes} */ (field)].value = String(value);
    }
  }
  showFields();
}

/** @param {Record<string, string>} values The others go back to their defaults. */
export function setOptions(values) {
  for (const field of options) field.value = values[field.name] ?? "";
}

export function architectureText() {
  if (topology.value === "custom") return custom.value.trim();
  return JSON.stringify(namedArchitecture(topology.value));
}

/** The user's JSON is sent as written, so that the server sees a duplicate field. */
function checkedJson(/** @type {string} */ text, /** @type {string} */ pointer) {
  try {
    JSON.parse(text);
    return text.trim();
  } catch (error) {
    const detail = `this is not JSON: ${/** @type {Error} */ (error).message}`;
    throw new Refusal({ code: "invalid_json", detail, pointer });
  }
}

/** What is not a number goes as text, for the server to explain. */
function chosenOptions() {
  const given = Array.from(options).filter((field) => field.value.trim() !== "");
  return Object.fromEntries(
    given.map(({ name, value, dataset }) => {
      const numeric = "number" in dataset && Number.isFinite(Number(value));
      return [name, numeric ? Number(value) : value.trim()];
    }),
  );
}

export function requestBody() {
  const text = circuitText();
  if (!text.trim()) {
    throw new Refusal({ detail: "paste a circuit, open a file or pick an example first" });
  }
  const chosen = chosenOptions();
  const fields = [
    `"circuit": ${/^\s*\{/.test(text) ? checkedJson(text, "/circuit") : JSON.stringify(text)}`,
  ];
  if (chosen.target !== "tree") {
    fields.push(`"architecture": ${checkedJson(architectureText(), "/architecture")}`);
  }
  fields.push(`"options": ${JSON.stringify(chosen)}`);
  return `{${fields.join(",\n ")}}`;
}

/** The token stays out of it, since commands get shared. @param {string} body */
export function curlCommand(body) {
  const url = new URL("v1/compile", document.baseURI).href.replaceAll("'", "%27");
  const lines = [`curl --fail-with-body '${url}'`, "-H 'Content-Type: application/json'"];
  if (hasToken()) lines.push('-H "Authorization: Bearer $QSEAM_TOKEN"');
  const inline = body.length <= LARGEST_INLINE;
  lines.push(inline ? `--data-binary @- <<'END'\n${body}\nEND` : "--data-binary @request.json");
  return lines.join(" \\\n  ");
}

topology.addEventListener("input", showFields);
topology.addEventListener("change", showFields);
