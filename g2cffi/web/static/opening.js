// The ways in which a job arrives: a file, a paste, the example, or afresh.

import { ask } from "./api.js";
import { byId, say, valuesOf } from "./dom.js";
import { example } from "./example.js";
import { drawReading } from "./reading.js";
import { changed, emptyJob, job, note } from "./store.js";
import { drawJob } from "./tables.js";

const RAW = "Its sizes are those to saw, so nothing is to be taken off for banding.";

let mostBytes = Infinity;
/** @type {Job | null} */
let former = null;

/** What is replaced can be brought back. @param {Partial<Job>} parts */
function replaceJob(parts) {
  if (job.parts.length > 1) former = { ...job };
  byId("undo").hidden = !former;
  Object.assign(job, parts);
  drawJob();
  drawReading();
  changed();
}

/** The first rows of a file that was refused, as columns to choose for. @param {string[][]} cells */
function unsettled([headings = [], ...rows]) {
  const count = Math.max(headings.length, ...rows.map((row) => row.length));
  return Array.from({ length: count }, (_, at) => (
    { heading: headings[at] ?? "", role: "", sample: rows.map((row) => row[at] ?? "") }));
}

/** @param {string} name @param {string} data @param {Values} answers @param {Column[]} chosen @returns {Promise<void>} */
async function read(name, data, answers = {}, chosen = []) {
  const found = await ask("read", { name, data, answers: { ...answers, columns: chosen } });
  const hasBattens = found.leftOut?.some((/** @type {LeftOut} */ entry) => entry.part.kind === "bar");
  if (hasBattens && answers.bar === undefined && job.stock.some((row) => row.kind === "bar")) {
    return read(name, data, { ...answers, bar: true }, chosen);
  }
  const source = { name, data, answers, columns: chosen, leftOut: [], notices: [] };
  if (found.error) {
    const { error, question, asks, choices, cells = [] } = found;
    job.source = { ...source, error, question, asks, choices, columns: chosen.length ? chosen : unsettled(cells) };
    drawReading();
    changed();
  } else {
    const columns = found.columns.map((/** @type {Column} */ column, /** @type {number} */ at) => (
      { ...column, changed: chosen[at]?.changed }));
    const unit = found.unit || job.rules.unit;
    const notices = [...found.notices, ...(found.raw ? [RAW] : [])];
    if (!found.unit) notices.push(`It names no unit, so its numbers are taken as ${unit}.`);
    if (unit !== job.rules.unit && job.stock.length > 1) notices.push(`The unit is now ${unit}: check the stock and the saw.`);
    replaceJob({
      parts: found.parts,
      stock: found.stock.length ? found.stock : job.stock,
      rules: { ...job.rules, ...found.rules, unit, ...(found.raw ? { band: "" } : {}) },
      source: { ...source, columns, leftOut: found.leftOut, notices },
    });
  }
  if (found.question || found.choices?.length || found.cells?.length || job.source?.notices.at(-1)?.startsWith("The unit is now")) {
    byId("reading").setAttribute("open", "");
  }
}

/** @param {Blob} file @param {string} name */
function open(file, name) {
  if (file.size > mostBytes) {
    say("read-error", `${name} is larger than the page's limit of ${mostBytes >> 20} MB.`);
    return;
  }
  const reader = new FileReader();
  reader.addEventListener("load", () => read(name, String(reader.result).split(",")[1] ?? ""));
  reader.addEventListener("error", () => say("read-error", `${name} cannot be opened.`));
  reader.readAsDataURL(new Blob([file]));
}

/** @param {Values} more answers, beside those of the form */
function readAgain(more) {
  if (!job.source?.data) {
    say("read-error", "The browser could not keep the file: open it again.");
    return;
  }
  const { name, data, columns } = job.source;
  const first = columns.filter((column) => column.line === columns[0].line);
  read(name, data, { ...job.source.answers, ...valuesOf("answers"), ...more }, first.some((column) => column.changed) ? first : []);
}

/** A paste that no field or table has taken. @param {ClipboardEvent} event */
function paste(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (event.defaultPrevented || !/[\r\n]/.test(text.trim())) return;
  event.preventDefault();
  open(new Blob([text]), "the pasted table");
}

function acceptFiles() {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  byId("choose").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.[0]) open(chooser.files[0], chooser.files[0].name);
    chooser.value = "";
  });
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", kind === "dragover");
      const file = event.dataTransfer.files[0];
      if (kind === "drop" && file) open(file, file.name);
    });
  }
}

export async function startOpening() {
  acceptFiles();
  document.addEventListener("paste", paste);
  byId("reread").addEventListener("click", () => readAgain({}));
  byId("choices").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    const key = `chosen ${target.name}`;
    readAgain({ [key]: `${job.source?.answers[key] ?? ""}\n${target.value}`.trim() });
  });
  byId("example").addEventListener("click", () => replaceJob(example()));
  byId("clear").addEventListener("click", () => replaceJob(emptyJob()));
  byId("undo").addEventListener("click", () => former && replaceJob(former));
  const start = await ask("start");
  mostBytes = start.mostBytes ?? Infinity;
  // Only once, or a reload would undo what has been typed since.
  if (start.file && note("opened") !== start.file.digest) {
    note("opened", start.file.digest);
    await read(start.file.name, start.file.data);
  }
}
