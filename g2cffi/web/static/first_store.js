// The work that the first released page stored: one job for each tab, and the latest for new tabs.

import { digest, newJob, withValues } from "./job.js";

const KEY = "g2cffi-job-1";
// That page kept only its remark on this.
const RAW = "Its sizes are those to saw, so nothing is to be taken off for banding.";
const STORES = /** @type {const} */ (["sessionStorage", "localStorage"]);

/** @param {Row} old the values of its form @returns {Answer[]} */
function answersOf(old) {
  const single = ["unit", "decimal", "encoding", "instance", "material"].map((name) => [
    name,
    old[name],
  ]);
  const tables = (String(old.table ?? "").match(/\d+/g) ?? []).map((number) => ["table", number]);
  const chosen = Object.keys(old)
    .filter((key) => key.startsWith("chosen "))
    .flatMap((key) =>
      String(old[key])
        .split("\n")
        .map((value) => [key.slice("chosen ".length), value]),
    );
  return [...single, ...tables, ...chosen]
    .filter(([, value]) => value)
    .map(([name, value]) => ({ name: String(name), value: String(value) }));
}

/** @param {any} old @param {string} key @returns {Job} */
function migrated({ parts = [], stock = [], rules = {}, source = null }, key) {
  const isRead = source && !source.error;
  const file = isRead ? key : "";
  const sizes = source?.notices?.includes(RAW) ? "raw" : "";
  /** @type {{line: number, text: string, reason: string, part: Row}[]} */
  const leftOut = source?.leftOut ?? [];
  const unticked = leftOut
    .filter(({ part }) => part.length)
    .map(({ part, reason }) => ({ ...part, use: false, why: reason }));
  return newJob({
    key,
    name: isRead ? source.name.replace(/\.\w+$/, "") : "",
    parts: [...parts, ...unticked].map((row) => withValues(row, row.length ? { file, sizes } : {})),
    stock: stock.map((/** @type {Row} */ row) => withValues(row, {})),
    rules: withValues({ unit: "mm", ...rules }, {}),
    leftOut: leftOut
      .filter(({ part }) => !part.length)
      .map(({ line, text, reason }) => ({ line: String(line), text, why: reason, file })),
    source: source && {
      id: key,
      name: source.name,
      data: source.data,
      as: "parts",
      answers: answersOf(source.answers ?? {}),
      headline: source.error ?? "",
      notices: (source.notices ?? []).map((/** @type {string} */ text) => ({ text, choices: [] })),
      columns: (source.columns ?? []).map((/** @type {any} */ column) => ({
        heading: column.heading,
        sample: column.sample ?? [],
        role: column.role ?? "",
      })),
    },
  });
}

/** This tab's first. Equal texts give one key, so that no job is taken over twice. */
export function firstJobs() {
  return STORES.flatMap((name) => {
    try {
      const text = window[name].getItem(KEY);
      return text ? [migrated(JSON.parse(text), `first-${digest(text)}`)] : [];
    } catch {
      return [];
    }
  });
}

/** Only what could be read is removed. */
export function forgetFirstJobs() {
  for (const name of STORES) {
    try {
      migrated(JSON.parse(window[name].getItem(KEY) ?? "{}"), "");
      window[name].removeItem(KEY);
    } catch {
      // It stays as it is.
    }
  }
}
