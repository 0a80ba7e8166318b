// The job that is open. Every change makes a new object, and is a step to undo.

import { newKey } from "./database.js";
import { remember } from "./history.js";

/** @type {Record<string, string>} */
export const USUAL_KERF = { mm: "3", cm: "0.3", m: "0.003", in: "1/8", ft: "1/96" };
const PRICES = ["price_cutting", "price_cut", "price_saw", "price_tape", "credit_offcuts"];
const NO_BEARING = [...PRICES, "seconds", "label_format", "label_size"];

/** @param {Partial<Job>} content @returns {Job} */
export function newJob(content = {}) {
  const rules = { unit: "mm", kerf: USUAL_KERF.mm, rack: true };
  const empty = {
    name: "",
    parts: [],
    stock: [],
    tapes: [],
    rules,
    leftOut: [],
    codes: [],
    source: null,
    plan: null,
    issued: [],
  };
  return { ...empty, ...content, key: content.key ?? newKey() };
}

export let job = newJob();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** Without a step to undo. @param {Job} next */
export function setJob(next) {
  // What has gone to the printer stays so, whatever is undone.
  const issued = next.key === job.key ? job.issued.filter((id) => !next.issued.includes(id)) : [];
  job = issued.length ? { ...next, issued: [...next.issued, ...issued] } : next;
  for (const listener of listeners) listener();
}

/** @param {Job} former @returns {Reversal} */
const backTo = (former) => async () => {
  const redo = backTo(job);
  setJob(former);
  location.hash = "job";
  return redo;
};

/** @param {Job} next @param {string} [subject] see `remember` */
export function switchTo(next, subject) {
  remember(backTo(job), subject);
  setJob(next);
}

/** @param {Partial<Job>} changes @param {string} [subject] */
export const edit = (changes, subject) => switchTo({ ...job, ...changes }, subject);

/** An empty job with this one's saw, tapes and the stock that can always be had. */
export function nextJob() {
  if (!job.rules.unit) return newJob();
  const rules = withValues(job.rules, {
    goal: "",
    rack: true,
    stock_in_order: false,
    counts_waste: false,
  });
  return newJob({
    rules,
    tapes: job.tapes,
    stock: job.stock.filter((row) => !row.quantity && !row.offcut),
  });
}

/** Only an unticked row says so. @param {Row} row @param {Row} values @returns {Row} */
export function withValues(row, values) {
  const entries = Object.entries({ ...row, ...values });
  return Object.fromEntries(
    entries.filter(([key, value]) => (key === "use" ? value === false : value)),
  );
}

/** @param {Row} row */
export const isBlank = (row) =>
  Object.keys(row).every((key) => !row[key] || ["kind", "grain", "file"].includes(key));

export const EDGES = ["l1", "l2", "w1", "w2"];
const NO_TAPE = /^(0|0[.,]0|no|none|n|n\/a|false|[-–—\s]*)$/i;

/** Each tape that the parts name gets a row, for its thickness. @param {Row[]} parts @param {Row[]} tapes */
export function withTapesOf(parts, tapes) {
  const keyOf = (/** @type {unknown} */ name) =>
    String(name)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, "");
  const names = parts.flatMap((row) => EDGES.map((edge) => String(row[edge] ?? "").trim()));
  const named = new Map(
    names.filter((name) => !NO_TAPE.test(name)).map((name) => [keyOf(name), { name }]),
  );
  for (const { name } of tapes) named.delete(keyOf(name));
  return named.size ? [...tapes.filter((row) => !isBlank(row)), ...named.values()] : tapes;
}

/** @param {Job} of @returns {Draft} */
export const draftOf = ({ name, parts, stock, tapes, rules, leftOut, codes, guesses = [] }) => ({
  guesses,
  name,
  parts,
  stock,
  tapes,
  rules,
  leftOut,
  codes,
});

/** Of 64 bits, to tell whether something has changed. @param {unknown} value */
export function digest(value) {
  const text = JSON.stringify(value);
  let [low, high] = [1, 2];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x9e3779b1) ^ (high >>> 15);
    high = Math.imul(high ^ low, 0x85ebca6b) ^ (low >>> 13);
  }
  return `${(low >>> 0).toString(36)}-${(high >>> 0).toString(36)}`;
}

/** @param {Row} row @param {string[]} ignored */
const sorted = (row, ignored = []) =>
  Object.keys(row)
    .filter((key) => row[key] !== "" && !ignored.includes(key))
    .sort()
    .map((key) => [key, row[key]]);

/** Of all that bears on a plan. @param {Draft} draft */
export function basisOf({ parts, stock, tapes, rules, leftOut }) {
  const rows = [parts, stock, leftOut].map((table) =>
    table.flatMap((row, at) => (isBlank(row) ? [] : [at, sorted(row)])),
  );
  const thick = tapes.filter((tape) => tape.thickness).map((tape) => sorted(tape, ["price"]));
  return digest([rows, thick, sorted(withValues(rules, {}), NO_BEARING)]);
}

/** What bears only on the quote. @param {{tapes: Row[], rules: Row}} of */
export const pricesOf = ({ tapes, rules }) => [
  PRICES.map((name) => rules[name] || ""),
  tapes.filter((tape) => tape.price),
];

export const hasFreshPlan = () => job.plan?.basis === basisOf(job);
