// What a file or a pasted table does to the job. It replaces nothing unasked, and can be undone.

import { rowsWithUnit, rulesWithUnit } from "./columns.js";
import { newKey } from "./database.js";
import { counted, html } from "./dom.js";
import { undo } from "./history.js";
import {
  USUAL_KERF,
  basisOf,
  edit,
  isBlank,
  job,
  newJob,
  labelRules,
  switchTo,
  withTapesOf,
  withValues,
} from "./job.js";
import { askUser, complain, tell } from "./messages.js";
import { addToRack } from "./rack.js";
import { readWithHelp } from "./reading.js";
import { inUnit } from "./tables.js";

/** @typedef {import("./reading.js").Opened} Opened */

export const PASTED = "the pasted table";

/** @param {Row[]} rows */
const filled = (rows) => rows.filter((row) => !isBlank(row));

/** The job in another unit, with every length that it had. @param {Job} of @param {string} unit @returns {Job} */
function adopting(of, unit) {
  const former = String(of.rules.unit ?? "");
  if (!former) return { ...of, rules: inUnit(of.rules, unit) };
  const kerf = of.rules.kerf === USUAL_KERF[former] ? { kerf: USUAL_KERF[unit] } : {};
  const rules = { ...rulesWithUnit(of.rules, former), ...kerf, unit };
  return {
    ...of,
    rules,
    stock: rowsWithUnit(of.stock, "stock", former),
    tapes: rowsWithUnit(of.tapes, "tapes", former),
  };
}

/**
 * A job without parts takes the file's unit. In any other, the file's lengths carry theirs.
 * @param {Job} of @param {Draft} draft @param {Source} source @param {number} at where its rows go
 */
function withParts(of, draft, source, at) {
  const unit = String(draft.rules.unit);
  const isForeign = unit && unit !== of.rules.unit;
  const base = isForeign && !of.parts.length ? adopting(of, unit) : of;
  const tagged = (/** @type {Row[]} */ rows) => rows.map((row) => ({ ...row, file: source.id }));
  const rows = tagged(
    isForeign && of.parts.length ? rowsWithUnit(draft.parts, "parts", unit) : draft.parts,
  );
  const assumed =
    unit || !of.rules.unit
      ? []
      : [{ text: `It names no unit, so its numbers are taken as ${of.rules.unit}.`, choices: [] }];
  return {
    ...base,
    name: of.name || (source.name === PASTED ? "" : draft.name),
    parts: [...of.parts.slice(0, at), ...rows, ...of.parts.slice(at)],
    tapes: withTapesOf(rows, base.tapes),
    leftOut: [...of.leftOut, ...tagged(draft.leftOut)],
    source: { ...source, notices: [...assumed, ...source.notices] },
  };
}

/** @param {any} found @param {Source} source */
function wholeJob(found, source) {
  const made = newJob({
    ...found.draft,
    rules: withValues(found.draft.rules, labelRules()),
    source: found.planned ? null : source,
  });
  if (!found.planned) return made;
  // Its labels may be on the parts already.
  return {
    ...made,
    issued: [found.view.id],
    plan: { text: found.planned, view: found.view, basis: basisOf(made), viewBasis: "" },
  };
}

/** @param {Source} source @param {Draft} draft */
function addStock(source, draft) {
  const unit = String(draft.rules.unit);
  const base =
    unit && unit !== job.rules.unit && !filled(job.parts).length ? adopting(job, unit) : job;
  const rows =
    unit && unit !== base.rules.unit ? rowsWithUnit(draft.stock, "stock", unit) : draft.stock;
  switchTo({
    ...base,
    stock: [...filled(base.stock), ...rows],
    rules: withValues(base.rules, { supply: "" }),
  });
  const said = [
    `${counted(rows.length, "row")} of ${source.name} added to the stock.`,
    ...source.notices.map(({ text }) => `${text}.`),
  ];
  tell(said.join(" "), [...instead(source, "These are parts", "parts"), ["Undo this", undo]]);
}

/** Where the page has guessed what a file is. @param {Source} source @param {string} label @param {string} as @returns {[string, () => unknown][]} */
const instead = (source, label, as) =>
  source.as ? [] : [[label, () => (undo(), open({ ...source, as, answers: [] }))]];

/** Rows without an order get this one. @param {Row[]} rows @param {string} order */
const ownedBy = (rows, order) => rows.map((row) => ({ order, ...row }));

/** A list's matched groups and stacks are its own, even where the job has some of those names. @param {Row[]} rows @param {string} name */
function apartFromJob(rows, name) {
  const keyOf = (/** @type {Row} */ row, /** @type {string} */ field) =>
    row[field] &&
    `${field} ${field === "match" ? (row.order ?? "") : ""} ${row[field]}`.toLowerCase();
  const fields = ["match", "stack"];
  const taken = new Set(job.parts.flatMap((row) => fields.map((field) => keyOf(row, field))));
  return rows.map((row) => {
    const shared = fields.filter((field) => row[field] && taken.has(keyOf(row, field)));
    return {
      ...row,
      ...Object.fromEntries(shared.map((f) => [f, `${row[f]} (${name}, ${job.parts.length + 1})`])),
    };
  });
}

/** The job that a list's rows go into, and those rows. @param {string} where @param {Draft} draft @returns {[Job, Row[]]} */
function placed(where, { name, parts }) {
  const own = filled(job.parts);
  if (where === "new") return [newJob(), parts];
  if (where === "replace") return [{ ...job, parts: [], leftOut: [] }, parts];
  if (where === "add") return [{ ...job, parts: own }, apartFromJob(parts, name)];
  const others = ownedBy(own, job.name || "First order");
  if (where === "order")
    return [{ ...job, parts: others }, apartFromJob(ownedBy(parts, name), name)];
  return [{ ...job, parts: others.filter((row) => row.order !== name) }, ownedBy(parts, name)];
}

/** @param {any} found @param {Source} source */
async function addParts(found, source) {
  const { name } = found.draft;
  /** @type {[string, string][]} */
  const choices = [
    ["Add to the parts", "add"],
    job.parts.some(({ order }) => order === name)
      ? [`Replace the order ${name}`, "same order"]
      : ["Add as another order", "order"],
    ["Replace the parts", "replace"],
    ["Start a new job", "new"],
  ];
  if (found.mayBeStock) choices.push(["It is a list of stock", "stock"]);
  const had = filled(job.parts).length;
  const about = html("p", {}, [
    `${found.headline}. This job has ${counted(had, "row")} of parts already.`,
  ]);
  const where = had
    ? await askUser(`What should be done with ${source.name}?`, [about], choices)
    : "replace";
  if (where === "stock") await open({ ...source, as: "stock", answers: [] });
  if (!where || where === "stock") return;
  const [base, parts] = placed(where, found.draft);
  switchTo(withParts(base, { ...found.draft, parts }, source, base.parts.length));
  tell(`${found.headline}.`, [
    ...(found.mayBeStock && !had ? instead(source, "This is stock", "stock") : []),
    ["Undo this", undo],
  ]);
}

/** `as` is "parts", "stock" or "rack" where the user has said which. @param {Omit<Opened, "id">} file */
export async function open(file) {
  const read = await readWithHelp({
    ...file,
    id: newKey(),
    as: file.as === "rack" ? "stock" : file.as,
  });
  if (!read) return;
  const { found, source } = read;
  if (file.as === "rack") return addToRack(found.draft, source);
  location.hash = "job";
  if (found.is === "stock") return addStock(source, found.draft);
  if (found.is === "parts") return addParts(found, source);
  switchTo(wholeJob(found, source));
  tell(`${source.name} is open as a job of its own.`);
}

/** Shows the job's last file for correcting. Its rows are replaced, and all others stay. */
export async function readAgain() {
  const { source: former, key } = job;
  if (!former?.data) return complain("The browser could not keep that file. Open it again.");
  const read = await readWithHelp({ ...former, as: "parts" }, true);
  if (!read || job.key !== key) return;
  const { found, source } = read;
  const others = (/** @type {Row[]} */ rows) => rows.filter((row) => row.file !== source.id);
  const at = Math.max(
    job.parts.findIndex((row) => row.file === source.id),
    0,
  );
  const order = job.parts[at]?.file === source.id && job.parts[at].order;
  const parts = order ? ownedBy(found.draft.parts, String(order)) : found.draft.parts;
  const base = { ...job, parts: others(job.parts), leftOut: others(job.leftOut) };
  edit(
    found.is === "job"
      ? { ...wholeJob(found, source), key }
      : withParts(base, { ...found.draft, parts }, source, at),
  );
  tell(`${found.headline}.`, [["Undo this", undo]]);
}
