// A job's JSON as parts, stock and rules with exact numbers. What is not listed here is refused.

import { InputError } from "./errors.js";
import { ONE, ZERO } from "./exact.js";
import {
  KINDS,
  amount,
  among,
  anything,
  each,
  flag,
  object,
  text,
  trims,
  whole,
} from "./fields.js";
import { materialOf } from "./materials.js";
import tables from "./tables.js";

/** @typedef {import("./exact.js").Ratio} Ratio */
/** @typedef {Record<string, any>} Row */
/** @typedef {{parts: Row[], stock: Row[], rules: Row, reading?: any, guesses?: any[]}} Job */

const IMPLIED_STAGES = 3;
// These need more than to be passed on: another measure of a plan, or an order of the materials.
const NOT_HONOURED = ["stock_in_order", "counts_waste", "max_open_stacks"];

export const RULES = tables.rules.filter(
  ({ name, kind, codes, in: where }) =>
    kind in KINDS && !NOT_HONOURED.includes(name) && (where === "rules" || codes.length),
);

/** @param {string} where */
const formOf = (where) =>
  Object.fromEntries(
    RULES.filter((rule) => rule.in === where).map(({ name, kind }) => [name, KINDS[kind]]),
  );

/** @param {string[]} names */
const passedOver = (...names) => Object.fromEntries(names.map((name) => [name, anything]));

const BOARD = {
  width: amount,
  height: amount,
  count: whole(0),
  material: text,
  thickness: amount,
  linear: flag,
  section: amount,
};
const PART = {
  ...BOARD,
  ...{ name: text, order: text, profit: amount, rotate: flag, turned: flag },
  ...{ edges: each(text, 4), band: amount, bands: each(amount, 4) },
  ...passedOver("cabinet", "notes", "is_raw", "saw_fields"),
};
const STOCK = {
  ...BOARD,
  ...{ cost: amount, offcut: flag, id: whole(0, Number.MAX_SAFE_INTEGER) },
  ...{ kerf: amount, trim: trims, grain: flag },
  ...passedOver("code", "supplier"),
};
const SETTINGS = {
  kind: among("bpp", "kp", "spp", "mkp"),
  unit: among("mm", "cm", "m", "in", "ft", ""),
  polish: flag,
  strip_axis: among("x", "y"),
  strip_limit: amount,
};

/** A first plan is simply made again. @type {import("./fields.js").Take<unknown>} */
function atMostOne(revisions, field) {
  if (each(anything)(revisions, field).length > 1)
    throw new InputError(field, "g2pack does not honour a job that is under way");
  return revisions;
}

const takeJob = object(
  {
    parts: each(object(PART, "width")),
    stock: each(object(STOCK, "width")),
    rules: object({ ...SETTINGS, ...formOf("rules") }),
    plant: object(formOf("plant")),
    g2job: whole(1, 1),
    revisions: atMostOne,
    guesses: each(each(anything, 4)),
    ...passedOver("name", "id", "first_id", "codes", "tapes", "reading", "plan"),
    ...passedOver("prices", "own_prices", "quoted"),
  },
  "parts",
  "stock",
);

/** @param {Row} row @param {string} field @returns {Row} */
function sized(row, field) {
  if (row.linear && row.height?.compare(ONE))
    throw new InputError(`${field}.height`, "what is linear has a height of 1");
  if (row.section && !row.linear)
    throw new InputError(`${field}.section`, "only what is linear has one");
  const board = { ...row, height: row.linear ? ONE : row.height };
  for (const side of ["width", "height"]) {
    const length = /** @type {Row} */ (board)[side];
    if (!length) throw new InputError(`${field}.${side}`, "it is missing");
    if (!length.above && row.count !== 0)
      throw new InputError(`${field}.${side}`, "it must be above 0");
  }
  return { ...board, area: row.width.times(board.height), key: materialOf(row) };
}

/** With `cut`, its size to saw. @param {Row} row @param {number} at @returns {Row} */
function partOf(row, at) {
  const part = sized(row, `parts[${at}]`);
  const edges = part.edges?.some(Boolean) ? part.edges : undefined;
  if (part.linear && (edges || part.turned))
    throw new InputError(`parts[${at}]`, "a linear part cannot be turned or banded");
  const [l1, l2, w1, w2] = [0, 1, 2, 3].map((side) =>
    edges?.[side] ? (part.bands?.[side] ?? part.band ?? ZERO) : ZERO,
  );
  const cut = [part.width.minus(w1).minus(w2), part.height.minus(l1).minus(l2)];
  if (part.count !== 0 && cut.some((side) => side.above <= 0n))
    throw new InputError(`parts[${at}].band`, "its banding leaves nothing to saw");
  return { count: 1, profit: part.area, ...part, edges, cut };
}

/** @param {Row} row @param {number} at @returns {Row} */
function stockOf(row, at) {
  const board = sized(row, `stock[${at}]`);
  return { cost: board.offcut ? ZERO : board.area, ...board };
}

/** @param {unknown} value */
const isStated = (value) =>
  [value].flat().some((one) => one && /** @type {Ratio} */ (one).above !== 0n);

/** @param {unknown} json @returns {Job} */
export function jobOf(json) {
  const { parts, stock, rules: given, plant = {}, reading, guesses } = takeJob(json, "");
  if (!stock.length) throw new InputError("stock", "there is none to cut from");
  const usual = { kind: "bpp", polish: true, strip_axis: "y", first_cut: "any" };
  const rules = { ...usual, kerf: ZERO, trim: [ZERO, ZERO, ZERO, ZERO], ...given, ...plant };
  if (RULES.some(({ name, binds }) => binds && isStated(plant[name])))
    rules.stages ??= IMPLIED_STAGES;
  if (rules.exact_stages && !rules.stages)
    throw new InputError("rules.exact_stages", "they need a limit on the stages");
  if (rules.kind === "spp" && stock.some((/** @type {Row} */ row) => row.linear))
    throw new InputError("stock", "a roll and bars cannot be in one plan");
  return { parts: parts.map(partOf), stock: stock.map(stockOf), rules, reading, guesses };
}
