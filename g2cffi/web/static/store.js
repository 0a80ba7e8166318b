// The job, which the browser keeps so that a reload loses no typing.

import { say } from "./dom.js";

const KEY = "g2cffi-job-1";

/** @returns {Job} */
export function emptyJob() {
  return { parts: [], stock: [], rules: {}, source: null };
}

/** A tab has its own copy, so that two tabs do not mix their jobs; a new one gets the latest. */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "{}");
  } catch {
    return {};
  }
}

/** @type {Job} */
export const job = { ...emptyJob(), ...stored() };

/** @param {Job} kept */
function tryToKeep(kept) {
  try {
    const text = JSON.stringify(kept);
    sessionStorage.setItem(KEY, text);
    localStorage.setItem(KEY, text);
    return true;
  } catch {
    return false;
  }
}

let timer = 0;

function keep() {
  timer = 0;
  if (!tryToKeep(job) && !tryToKeep({ ...job, source: job.source && { ...job.source, data: "" } })) {
    say("read-error", "The browser cannot keep this job, so a reload would lose it.");
  }
}

export function changed() {
  timer ||= setTimeout(keep, 300);
  document.dispatchEvent(new Event("job-changed"));
}

addEventListener("pagehide", () => timer && keep());

/** A small fact of this tab. @param {string} name @param {string} [value] to keep */
export function note(name, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(`g2cffi-${name}`, value);
    return sessionStorage.getItem(`g2cffi-${name}`) ?? "";
  } catch {
    return "";
  }
}
