// The columns of the tables.

import { controls } from "./dom.js";

/** @type {GridColumn[]} */
const SIZES = [
  { key: "length", heading: "Length", holds: "length" },
  { key: "width", heading: "Width", holds: "length" },
];
/** @type {GridColumn} */
const MATERIAL = { key: "material", heading: "Material" };
/** @type {GridColumn} */
const THICKNESS = { key: "thickness", heading: "Thick", holds: "length" };
/** @type {[string, string][]} */
const KINDS = [
  ["sheet", "Sheet"],
  ["bar", "Bar"],
];
/** @type {[string, string][]} */
const YES_OR_NO = [
  ["", "Unset"],
  ["yes", "Yes"],
  ["no", "No"],
];

/** @type {GridColumn[]} */
const ALLOWANCES = [
  { key: "oversize", heading: "Oversize", holds: "length", group: "allowances" },
  { key: "premill", heading: "Pre-milling", holds: "length", group: "allowances" },
  { key: "tape_extra", heading: "Extra tape", holds: "length", group: "allowances" },
];

/** @type {Record<TableName, GridColumn[]>} */
export const COLUMNS = {
  parts: [
    { key: "name", heading: "Name", least: 9 },
    { key: "order", heading: "Order", group: "order" },
    ...SIZES,
    { key: "quantity", heading: "Qty", hint: "1", holds: "number" },
    ...["L1", "L2", "W1", "W2"].map((side) => ({
      key: side.toLowerCase(),
      heading: `Edge ${side}`,
      group: "banding",
    })),
    MATERIAL,
    THICKNESS,
    {
      key: "grain",
      heading: "Grain",
      choices: [
        ["", "Unset"],
        ["along", "Along"],
        ["across", "Across"],
        ["any", "Any"],
      ],
    },
    { key: "kind", heading: "Cut from", choices: KINDS },
    { key: "cabinet", heading: "Cabinet" },
    { key: "notes", heading: "Notes" },
    {
      key: "sizes",
      heading: "Size is",
      choices: [
        ["finished", "Finished"],
        ["raw", "To saw"],
      ],
      group: "banding",
    },
    { key: "band", heading: "Own tape thickness", holds: "length", group: "own tape" },
    { key: "match", heading: "Grain match", group: "rare" },
    { key: "value", heading: "Value", holds: "number", group: "rare" },
    { key: "stack", heading: "Stack", group: "rare" },
    { key: "least", heading: "Least", holds: "number", group: "range" },
    { key: "most", heading: "Most", holds: "number", group: "range" },
    ...ALLOWANCES,
  ],
  stock: [
    ...SIZES,
    { key: "quantity", heading: "Qty", hint: "any", holds: "number" },
    { key: "cost", heading: "Cost", holds: "number" },
    { ...MATERIAL, hint: "any" },
    { ...THICKNESS, hint: "any" },
    { key: "kind", heading: "Kind", choices: KINDS },
    { key: "kerf", heading: "Kerf", holds: "length", group: "own" },
    { key: "trim", heading: "Trim", holds: "length", group: "own" },
    { key: "grain", heading: "Grain", choices: YES_OR_NO, group: "own" },
    { key: "offcut", heading: "Offcut", hint: "no", group: "own" },
    { key: "defects", heading: "Defects", hint: "x y width height", least: 15, group: "own" },
    { key: "book", heading: "Book", holds: "number", group: "beam" },
    { key: "recut_trim", heading: "Recut trim", holds: "length", group: "beam" },
    { key: "head_trim", heading: "Head trim", holds: "length", group: "beam" },
    { key: "no_head_cuts", heading: "No head cuts", choices: YES_OR_NO, group: "beam" },
    ...ALLOWANCES.map((column) => ({ ...column, group: "own" })),
  ],
  tapes: [
    { key: "name", heading: "Tape", least: 12 },
    { key: "thickness", heading: "Thickness", holds: "length" },
    { key: "price", heading: "Price", holds: "number" },
  ],
};

/** Each bare number gets the unit, so that it keeps its meaning under another. @param {Row} row @param {string[]} keys @param {string} unit */
function marked(row, keys, unit) {
  // Commas part four lengths, unless colons do.
  const withColons = (/** @type {string} */ text) =>
    /^[^:;,]*(,[^:;,]*){3}$/.test(text) ? text.replaceAll(",", ":") : text;
  const mark = (/** @type {string} */ text) =>
    withColons(text).replace(/([\d¼-¾⅐-⅞])\s*(?=[:;x×*]|$)/gi, `$1 ${unit}`);
  return {
    ...row,
    ...Object.fromEntries(
      keys.filter((key) => row[key]).map((key) => [key, mark(String(row[key]))]),
    ),
  };
}

/** A / parts defects, unless a ; does or there is only one. @param {string} text @param {string} unit */
function markedDefects(text, unit) {
  const hasFractions = text.includes(";") || text.trim().split(/\s+/).length === 4;
  return text.replace(
    hasFractions ? /\d(?=\s+[\d;]|;|\s*$)/g : /\d(?=\s+[\d/]|\/|\s*$)/g,
    `$&${unit}`,
  );
}

/** @param {Row[]} rows @param {TableName} name @param {string} unit */
export function rowsWithUnit(rows, name, unit) {
  const keys = COLUMNS[name].filter(({ holds }) => holds === "length").map(({ key }) => key);
  return rows.map((row) =>
    marked(
      row.defects ? { ...row, defects: markedDefects(String(row.defects), unit) } : row,
      keys,
      unit,
    ),
  );
}

/** @param {Row} rules @param {string} unit */
export function rulesWithUnit(rules, unit) {
  const names = controls('[data-rule][data-holds="length"]').map(
    ({ dataset }) => dataset.rule ?? "",
  );
  return marked(rules, names, unit);
}
