// Which parts share sheets, which stock serves them, and under which rules.

import { InputError } from "./errors.js";

/** @typedef {import("./job.js").Row} Row */
/** @typedef {{name: string, gauge: string, linear: boolean}} Key */
/** @typedef {{key: Key, rows: number[], kerf: any, trim: any[], rotate: boolean}} Material */
/** A row of the library's stock. Without users it serves all. @typedef {{row: number, users: number[]}} Offer */

const SIDE = "[0-9]+(?:[.,][0-9]+)?";
const SECTION = new RegExp(`(?<![\\d/.,])${SIDE}(?: ?[x×*х] ?${SIDE})+(?![\\d/])`, "g");

/** @param {string} section such as 40x20 */
function sidesInOrder(section) {
  const sides = (section.match(new RegExp(SIDE, "g")) ?? []).map((side) => side.replace(",", "."));
  return [...sides.slice(0, 2).sort((a, b) => Number(a) - Number(b)), ...sides.slice(2)].join("x");
}

/** How a name was typed does not count, nor does the order of a section's sides. @param {string} name */
function nameKey(name) {
  const plain = name.normalize("NFKC").replace(/[\u200b\ufeff]/g, "");
  const folded = [...plain].map((letter) =>
    letter === "ı" ? letter : letter.toUpperCase().toLowerCase(),
  );
  return folded
    .join("")
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[ .,;]+$/, "")
    .replace(/^'/, "")
    .replace(SECTION, sidesInOrder);
}

/** @param {Row} board @returns {Key} */
export function materialOf({ material = "", thickness, section, linear = false }) {
  const gauge = [thickness, section].filter(Boolean).sort((a, b) => b.compare(a));
  return { name: nameKey(material), gauge: gauge.join(" "), linear };
}

/** @param {Key} own of stock @param {Key} wanted */
const serves = (own, wanted) =>
  own.linear === wanted.linear &&
  ["", wanted.name].includes(own.name) &&
  (!own.gauge || !wanted.gauge || own.gauge === wanted.gauge);

/** Rows that name the material count first, and among equals those with a thickness. @param {Row[]} serving @param {string} name */
function statedBy(serving, name) {
  const rank = (/** @type {Row} */ row) => (row.material ? 2 : 0) + (row.thickness ? 1 : 0);
  const stating = serving
    .filter((row) => row[name] !== undefined)
    .sort((a, b) => rank(b) - rank(a));
  const first = stating.filter((row) => rank(row) === rank(stating[0]));
  if (new Set(first.map((row) => String(row[name]))).size > 1)
    throw new InputError("stock", `rows of one material differ in their ${name}`);
  return first[0]?.[name];
}

/** @template T @param {T[]} values @param {(value: T) => string} keyOf */
function grouped(values, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const value of values)
    groups.get(keyOf(value))?.push(value) ?? groups.set(keyOf(value), [value]);
  return [...groups.values()];
}

/** In the order of the plan, which has bars last. @param {import("./job.js").Job} job @returns {Material[]} */
export function materialsOf({ parts, stock, rules }) {
  const wanted = [...parts.keys()].filter((row) => parts[row].count);
  const materials = grouped(wanted, (row) => JSON.stringify(parts[row].key)).map((rows) => {
    const { key } = parts[rows[0]];
    const serving = stock.filter((row) => serves(row.key, key));
    const [kerf = rules.kerf, trim = rules.trim, grain = !rules.rotate] = [
      "kerf",
      "trim",
      "grain",
    ].map((name) => statedBy(serving, name));
    return { key, rows, kerf, trim, rotate: !grain };
  });
  return materials.sort((a, b) => Number(a.key.linear) - Number(b.key.linear));
}

/**
 * Stock that names a material is real sheets, whose count its materials share. Other stock is a
 * size, with a count for each material.
 * @param {Row[]} stock @param {Material[]} materials @returns {Offer[]}
 */
export function offersOf(stock, materials) {
  if (!materials.length) return stock.map((_, row) => ({ row, users: [] }));
  const offers = stock.flatMap(({ key, count }, row) => {
    const users = [...materials.keys()].filter((user) => serves(key, materials[user].key));
    const supplies = grouped(users, (user) => {
      const { name, gauge } = materials[user].key;
      return key.name || !count ? "" : JSON.stringify([name, key.gauge ? "" : gauge]);
    });
    const isUsual =
      users.length === materials.length && (!count || supplies.length === users.length);
    return isUsual ? [{ row, users: [] }] : supplies.map((sharing) => ({ row, users: sharing }));
  });
  // The library needs some stock, so it gets a row that is of a material without parts.
  return offers.length ? offers : [{ row: 0, users: [materials.length] }];
}
