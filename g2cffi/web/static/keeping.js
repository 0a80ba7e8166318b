// Keeps every change in the browser's store, and says so when it cannot.
//
// The store answers only later, so what is unsaved when the page closes goes into localStorage,
// which answers at once. The next page to open takes it from there.

import { allHeads, loadJob, newKey, note, removeJob, storeJob, tabs } from "./database.js";
import { button, byId, counted, show } from "./dom.js";
import { firstJobs, forgetFirstJobs } from "./first_store.js";
import { isBlank, job, onChange, setJob, switchTo, upgraded } from "./job.js";
import { tell } from "./messages.js";
import { askToKeep } from "./persistence.js";

/** @typedef {{job: Job, base?: string, writer: string}} Unsaved */

const RESCUE = "g2cffi-unsaved-";
const SAVE_AFTER_MS = 300;
const RETRY_AFTER_MS = 5000;

const writer = newKey();
/** By key: what this tab last read or wrote. @type {Map<string, {job: Job, revision?: string}>} */
const known = new Map();
/** @type {Map<string, Unsaved>} */
const unsaved = new Map();
let saving = Promise.resolve();
let timer = 0;

/** @param {Job} of */
function about({ parts, plan }) {
  const rows = counted(parts.filter((row) => !isBlank(row)).length, "row");
  if (!plan) return rows;
  const { verdict, sawn } = plan.view;
  return `${rows}; planned on ${verdict.split(". ")[0].toLowerCase()}${sawn ? `; ${sawn} sawn` : ""}`;
}

/** @param {Job} of @param {string} by */
const headOf = (of, by) => ({
  key: of.key,
  revision: newKey(),
  writer: by,
  changed: Date.now(),
  name: of.name,
  about: about(of),
});

/** @param {Job} of */
export const copyOf = (of) => ({
  ...of,
  key: newKey(),
  name: `${of.name || "Unnamed job"} (second version)`,
});

/** Tells whether all that is unsaved is now in localStorage. */
function rescue() {
  const whole = [...unsaved.values()];
  const lean = whole.map((one) => ({
    ...one,
    job: { ...one.job, source: one.job.source && { ...one.job.source, data: "" } },
  }));
  return [whole, lean].some((entries) => {
    try {
      if (entries.length) localStorage.setItem(RESCUE + writer, JSON.stringify(entries));
      else localStorage.removeItem(RESCUE + writer);
      return true;
    } catch {
      return false;
    }
  });
}

/** Another tab has changed the job too. Neither version is lost. @param {string} key */
function keepBoth(key) {
  const copy = copyOf(/** @type {Unsaved} */ (unsaved.get(key)).job);
  unsaved.delete(key);
  known.delete(key);
  unsaved.set(copy.key, { job: copy, writer });
  if (job.key === key) setJob(copy);
  tell(
    `This job was changed in another tab at the same time. Both are kept: yours is now "${copy.name}".`,
    [],
    "question",
  );
}

async function saveAll() {
  for (const [key, entry] of unsaved) {
    const head = headOf(entry.job, entry.writer);
    if (!(await storeJob(entry.job, head, entry.base))) {
      keepBoth(key);
      continue;
    }
    known.set(key, { job: entry.job, revision: head.revision });
    const latest = unsaved.get(key);
    if (latest === entry) unsaved.delete(key);
    else if (latest) latest.base = head.revision;
    tabs.postMessage({ job: key });
    askToKeep();
  }
}

function warnOfFullStore() {
  if (!byId("alarm").hidden) return;
  const save = button("Save as a file", () => byId("save").click());
  show(
    "alarm",
    "The browser cannot keep your latest changes: its store is full or switched off. Save the job as a file, or delete old jobs. ",
    save,
  );
}

export function save() {
  clearTimeout(timer);
  timer = 0;
  saving = saving.then(saveAll).then(
    () => {
      show("alarm");
      if (!unsaved.size) rescue();
    },
    () => {
      warnOfFullStore();
      timer ||= setTimeout(save, RETRY_AFTER_MS);
    },
  );
  return saving;
}

function noteChange() {
  note("open", job.key);
  if (known.get(job.key)?.job === job && !unsaved.has(job.key)) return;
  unsaved.set(job.key, { job, base: known.get(job.key)?.revision, writer });
  timer ||= setTimeout(save, SAVE_AFTER_MS);
}

/** An empty job is not stored until something is put into it. @param {Job} empty @param {(next: Job) => void} open */
export function begin(empty, open) {
  known.set(empty.key, { job: empty });
  open(empty);
}

/** @param {string} key @returns {Promise<Job | undefined>} */
export async function fetchJob(key) {
  const [stored, head] = await loadJob(key).catch(() => []);
  if (unsaved.has(key)) return unsaved.get(key)?.job;
  const found = stored && upgraded(stored);
  if (found) known.set(key, { job: found, revision: head?.revision });
  return found;
}

/** The latest first. */
export async function listJobs() {
  await save();
  const stored = (await allHeads().catch(() => [])).filter(({ key }) => !unsaved.has(key));
  return [
    ...[...unsaved.values()].map((one) => headOf(one.job, writer)),
    ...stored.sort((a, b) => b.changed - a.changed),
  ];
}

/** @param {string} key */
export async function deleteJob(key) {
  unsaved.delete(key);
  await saving;
  known.delete(key);
  await removeJob(key).catch(() => null);
  await save();
}

/** @param {Job} other than the one that is open */
export function putJob(other) {
  unsaved.set(other.key, { job: other, base: known.get(other.key)?.revision, writer });
  return save();
}

/** What pages that were closed too early have left. */
function takeRescued() {
  try {
    const names = Object.keys(localStorage).filter((name) => name.startsWith(RESCUE));
    for (const entry of names.flatMap((name) => JSON.parse(localStorage.getItem(name) ?? "[]"))) {
      const taken = unsaved.has(entry.job.key) ? { job: copyOf(entry.job), writer } : entry;
      unsaved.set(taken.job.key, taken);
    }
    for (const name of names) localStorage.removeItem(name);
    rescue();
  } catch {
    // Without localStorage nothing was left there.
  }
}

/** @param {MessageEvent} event */
async function followOtherTab({ data }) {
  if (data.job !== job.key || unsaved.has(job.key)) return;
  const latest = await fetchJob(job.key);
  if (latest?.key === job.key && latest !== job) switchTo(latest, "another tab");
}

/** Opens this tab's job, or else the latest. */
export async function startKeeping() {
  takeRescued();
  const earlier = firstJobs();
  for (const one of earlier)
    if (!(await fetchJob(one.key))) unsaved.set(one.key, { job: one, writer });
  const heads = await listJobs();
  if (!unsaved.size) forgetFirstJobs();
  const wanted = [earlier[0]?.key, note("open"), heads[0]?.key].find(Boolean);
  const opened = (wanted && (await fetchJob(wanted))) || job;
  if (!known.has(opened.key))
    known.set(opened.key, { job: opened, revision: unsaved.get(opened.key)?.base });
  setJob(opened);
  note("open", heads.length ? opened.key : "");
  onChange(noteChange);
  tabs.addEventListener("message", followOtherTab);
  document.addEventListener(
    "visibilitychange",
    () => document.hidden && unsaved.size && (rescue(), save()),
  );
  addEventListener("pagehide", rescue);
  addEventListener("beforeunload", (event) => unsaved.size && !rescue() && event.preventDefault());
}
