// Joins the form, the server and the views.
import * as api from "./api.js";
import { networkOf } from "./architecture.js";
import { byId, counted, download, html } from "./dom.js";
import { circuitName, readText, setCircuit } from "./editor.js";
import { examples } from "./examples.js";
import { networkView } from "./network.js";
import { clearProblem, showProblem } from "./problem.js";
import { recall, refreshJobs, remember } from "./recent.js";
import {
  architectureText,
  curlCommand,
  requestBody,
  setArchitecture,
  setOptions,
} from "./request.js";
import { resultView } from "./result.js";

const form = byId("request", HTMLFormElement);
const compileButton = byId("compile", HTMLButtonElement);
const cancelButton = byId("cancel", HTMLButtonElement);
const progress = byId("progress", HTMLProgressElement);
const status = byId("status", HTMLElement);
const preview = byId("preview", HTMLElement);
const result = byId("result", HTMLElement);
const asCurl = byId("as-curl", HTMLDetailsElement);
const curl = byId("curl", HTMLElement);
const token = byId("token", HTMLInputElement);
const picker = byId("example", HTMLSelectElement);
const file = byId("file", HTMLInputElement);

/** The job being followed; an older one that ends later is not shown.
 * @type {{id: Promise<string>} | null} */
let followed = null;
let previewed = "";

/** @param {string} text @returns {any} */
function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function showCurl() {
  try {
    if (asCurl.open) curl.textContent = curlCommand(requestBody());
  } catch (error) {
    curl.textContent = `# ${/** @type {Error} */ (error).message}`;
  }
}

function showEdits() {
  showCurl();
  if (architectureText() === previewed) return;
  previewed = architectureText();
  const network = networkOf(parsed(previewed));
  const qubits = network?.partitions.reduce((sum, p) => sum + p.qubits.length, 0) ?? 0;
  byId("preview-drawing", HTMLElement).replaceChildren(network ? networkView(network) : "");
  byId("preview-note", HTMLElement).textContent = network
    ? `${counted(qubits, "qubit")} in ${counted(network.partitions.length, "partition")}. Compile to see the load on each link.`
    : "This architecture is unfinished, or too large to draw.";
  preview.hidden = false;
}

/** @param {boolean} busy @param {string} message */
function showBusy(busy, message) {
  if (!busy && document.activeElement === cancelButton) compileButton.focus();
  compileButton.setAttribute("aria-disabled", String(busy));
  cancelButton.hidden = progress.hidden = !busy;
  progress.removeAttribute("value");
  result.classList.toggle("stale", busy);
  status.textContent = message;
}

/** @param {api.Job} job */
function showProgress({ status: state, progress: done }) {
  const running = state === "running" && done;
  if (running) progress.value = done.fraction;
  const stage = running ? done.stage : state;
  if (status.textContent !== `${stage}…`) status.textContent = `${stage}…`;
}

/** @param {string} id @param {api.Result} answer */
function showResult(id, answer) {
  const { name, architecture } = recall(id);
  const network = answer.stats.output.gates_per_level ? null : networkOf(parsed(architecture));
  result.replaceChildren(resultView(answer, name, network));
  result.hidden = false;
  preview.hidden = true;
  const { top } = result.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) result.scrollIntoView();
}

/** @param {Promise<string>} pendingId @param {boolean} fromForm */
async function follow(pendingId, fromForm) {
  const mine = (followed = { id: pendingId });
  clearProblem();
  showBusy(true, "sending…");
  try {
    const id = await pendingId;
    void refreshJobs(openJob);
    let last = "";
    for await (const job of api.watchJob(id)) {
      if (followed !== mine) return;
      last = job.status;
      if (api.isUnfinished(job)) showProgress(job);
    }
    const answer = last === "cancelled" ? null : await api.getResult(id);
    if (followed !== mine) return;
    if (answer) showResult(id, answer);
    showBusy(false, answer ? "Done." : "Cancelled.");
  } catch (error) {
    if (followed !== mine) return;
    showBusy(false, "");
    result.hidden = true;
    preview.hidden = false;
    showProblem(error, fromForm);
  }
  followed = null;
  void refreshJobs(openJob);
}

/** @param {string} id */
function openJob(id) {
  return follow(Promise.resolve(id), false);
}

async function submit() {
  const memo = { name: circuitName(), architecture: architectureText() };
  const { id } = await api.submitJob(requestBody());
  remember({ id, ...memo });
  return id;
}

/** @param {number} index */
function loadExample(index) {
  const example = examples[index];
  setCircuit(example.source(), example.file);
  setArchitecture(example.architecture);
  setOptions(example.options ?? {});
  clearProblem();
  result.hidden = true;
  preview.hidden = false;
  showEdits();
}

/** A JSON file that describes a machine goes to the architecture. @param {Iterable<File>} files */
async function loadFiles(files) {
  clearProblem();
  for (const one of files) {
    const text = await readText(one).catch(() => null);
    const json = text && parsed(text);
    if (text === null)
      showProblem(new api.Refusal({ detail: `${one.name} cannot be read` }), false);
    else if (json?.partitions || json?.topology || json?.server_qubits) setArchitecture(text);
    else setCircuit(text, one.name);
  }
  picker.value = "";
  showEdits();
}

/** @param {string} id @param {string[]} names */
function offer(id, names) {
  const select = byId(id, HTMLSelectElement);
  if (select.length === 1) select.append(...names.map((name) => html("option", {}, name)));
}

async function connect() {
  api.setToken(token.value);
  showCurl();
  void refreshJobs(openJob);
  try {
    const info = await api.getInfo();
    byId("version", HTMLElement).textContent = `Version ${info.version}`;
    offer("method", info.methods.slice(1));
    offer("output-format", info.output_formats);
    clearProblem();
  } catch (error) {
    showProblem(error, false);
  }
}

async function copyCurl() {
  getSelection()?.selectAllChildren(curl);
  try {
    await navigator.clipboard.writeText(curl.textContent ?? "");
    status.textContent = "Copied.";
  } catch {
    status.textContent = "Selected: press Ctrl+C to copy."; // plain HTTP has no clipboard
  }
}

function saveRequest() {
  try {
    download("request.json", requestBody());
  } catch (error) {
    showProblem(error, false);
  }
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop") void loadFiles(Array.from(event.dataTransfer.files));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!followed) void follow(submit(), true);
});
form.addEventListener("input", showEdits);
form.addEventListener("change", showEdits);
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});
cancelButton.addEventListener("click", () => {
  followed?.id.then(api.cancelJob).catch((error) => showProblem(error, false));
});
byId("circuit", HTMLElement).addEventListener("input", () => (picker.value = ""));
picker.addEventListener("change", () => picker.value && loadExample(Number(picker.value)));
byId("open", HTMLElement).addEventListener("click", () => file.click());
file.addEventListener("change", () =>
  loadFiles(Array.from(file.files ?? [])).then(() => (file.value = "")),
);
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, onDrag);
}
asCurl.addEventListener("toggle", showCurl);
byId("copy-curl", HTMLElement).addEventListener("click", copyCurl);
byId("save-request", HTMLElement).addEventListener("click", saveRequest);
byId("sign-in", HTMLElement).addEventListener("submit", (event) => event.preventDefault());
token.addEventListener("input", () => api.setToken(token.value));
token.addEventListener("change", connect);

picker.append(...examples.map(({ title }, i) => html("option", { value: i }, title)));
loadExample(0);
void connect();
