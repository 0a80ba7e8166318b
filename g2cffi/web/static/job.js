// The job that is open. Every change makes a new object, and is a step to undo.

import { lastingNote, newKey } from "./database.js";
import { remember } from "./history.js";

/** @type {Record<string, string>} */
export const USUAL_KERF = { mm: "3", cm: "0.3", m: "0.003", in: "1/8", ft: "1/96" };
const PRICES = ["price_cutting", "price_cut", "price_saw", "price_tape", "credit_offcuts"];
const NO_BEARING = [...PRICES, "seconds", "label_format", "label_size"];
const NO_BEARING_IN_ROWS = ["notes", "cost"];

/** The shop's, once the rack has told them. @type {Row} */
let shopRules = {};

/** @param {Row} rules */
export const setShopRules = (rules) => (shopRules = rules);

/** The paper in the printer is the same for every job. */
export const labelRules = () =>
  withValues(
    {},
    { label_format: lastingNote("label_format"), label_size: lastingNote("label_size") },
  );

/** A new job starts from these, and never from another job. @returns {Row} */
export function usualRules() {
  const unit = String(shopRules.unit ?? "mm");
  return withValues({ unit, kerf: USUAL_KERF[unit], ...shopRules, rack: true }, labelRules());
}

/** @param {Partial<Job>} content @returns {Job} */
export function newJob(content = {}) {
  const empty = {
    name: "",
    parts: [],
    stock: [],
    tapes: [],
    rules: usualRules(),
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

/** By key: the latest plan of which something has gone out. @type {Map<string, Job>} */
const lastIssued = new Map();

/** Whether paper, labels, a quote or a booking rest on its plan. @param {Job} of */
export const isIssued = ({ plan, issued }) =>
  Boolean(plan && (issued.includes(plan.view.id) || plan.view.isUnderWay));

/** Without a step to undo. @param {Job} next */
export function setJob(next) {
  job = next;
  if (isIssued(job)) lastIssued.set(job.key, job);
  for (const listener of listeners) listener();
}

/** Undo takes back what was typed, but never a plan that has gone out. @param {Job} former @returns {Reversal} */
const backTo = (former) => async () => {
  const redo = backTo(job);
  const { plan, issued } = lastIssued.get(former.key) ?? former;
  // Redo may lead to a plan that the user has put in its place.
  const isLater = former.plan && former.issued.includes(plan?.view.id ?? "") && !isIssued(former);
  setJob(isLater ? former : { ...former, plan, issued });
  location.hash = "job";
  return redo;
};

/** @param {string} id of the open job's plan */
export function markIssued(id) {
  if (job.plan?.view.id === id && !job.issued.includes(id))
    setJob({ ...job, issued: [...job.issued, id] });
}

/** @param {Job} next @param {string} [subject] see `remember` */
export function switchTo(next, subject) {
  remember(backTo(job), subject);
  setJob(next);
}

/** @param {Partial<Job>} changes @param {string} [subject] */
export const edit = (changes, subject) => switchTo({ ...job, ...changes }, subject);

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
export function draftOf(of) {
  const { name, parts, stock, tapes, rules, leftOut, codes, guesses = [], snapshot } = of;
  return { name, parts, stock, tapes, rules, leftOut, codes, guesses, snapshot };
}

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

/** Of all that bears on the cuts. @param {Draft} draft */
export function basisOf({ parts, stock, tapes, rules, leftOut }, ignored = NO_BEARING_IN_ROWS) {
  const rows = [parts, stock, leftOut].map((table) =>
    table.flatMap((row, at) => (isBlank(row) ? [] : [at, sorted(row, ignored)])),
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

/** What every call about the open job's plan carries. */
export const aboutPlan = () => ({
  planned: job.plan?.text,
  draft: draftOf(job),
  isFresh: hasFreshPlan(),
});

/** A job as it was stored. The first plans in this store counted notes and costs in their basis. @param {Job} stored */
export function upgraded(stored) {
  const { plan } = stored;
  if (!plan || plan.basis !== basisOf(stored, []) || plan.basis === basisOf(stored)) return stored;
  return { ...stored, plan: { ...plan, basis: basisOf(stored) } };
}
