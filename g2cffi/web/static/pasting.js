// A block of cells from a spreadsheet. None is dropped or put into a column that it does not suit.

import { pasted } from "./clipboard.js";
import { COLUMNS } from "./columns.js";
import { counted, html, select, table } from "./dom.js";
import { undo } from "./history.js";
import { withValues } from "./job.js";
import { askUser, tell } from "./messages.js";

/** @typedef {import("./grid.js").Grid} Grid */

const MEASURE = /^[~≈+]?\s*[.,]?[\d¼-¾⅐-⅞][\d\s.,/¼-¾⅐-⅞'"′″:-]*(mm|cm|m|in|ft)?$/i;
const ONE_MEASURE = /^([\d.,]+|\d{1,2} \d{3}|\d+[ -]\d+\/\d+)\s*\D{0,4}$/;
const SEVERAL = /\d\s*[x×*,;| ]\s*\d/i;
const SAMPLES = 3;

/** What the cell becomes in that column; null if it does not suit it. @param {GridColumn} column @param {string} text */
function valueIn({ choices, holds }, text) {
  if (!text || !choices) return !text || !holds || MEASURE.test(text) ? text : null;
  return (
    choices.find((pair) => pair.some((word) => word.toLowerCase() === text.toLowerCase()))?.[0] ??
    null
  );
}

/** @param {string[][]} block @param {number} at */
const columnOf = (block, at) => block.map((cells) => cells[at] ?? "").filter(Boolean);

/** Numbers alone in a column for words are most likely meant for another. @param {GridColumn | undefined} column @param {string[]} texts */
function suits(column, texts) {
  if (!column || !texts.length) return !texts.length;
  const areNumbers = texts.every((text) => MEASURE.test(text));
  return (
    texts.every((text) => valueIn(column, text) !== null) && (Boolean(column.holds) || !areNumbers)
  );
}

/** For each column of the block, the first of the table's that suits it and is still free. @param {string[][]} texts @param {GridColumn[]} columns */
function likelyKeys(texts, columns) {
  const free = [...columns];
  return texts.map((own) => {
    const at = own.length ? free.findIndex((column) => suits(column, own)) : -1;
    return at < 0 ? "" : free.splice(at, 1)[0].key;
  });
}

/** @param {Grid} grid @param {string[][]} texts @param {string[]} keys @returns {Promise<string[] | null>} */
function askColumns(grid, texts, keys) {
  const columns = COLUMNS[grid.name];
  const choices = /** @type {[string, string][]} */ ([
    ["", "Leave it out"],
    ...columns.map(({ key, heading }) => [key, heading]),
  ]);
  const selects = keys.map((key, at) => select(choices, key, `Column ${at + 1} goes into`));
  const problem = html("p", { class: "problem", role: "alert", hidden: "" });
  const check = async () => {
    const chosen = selects.map(({ value }) => value);
    const unfit = columns.find(
      (column) =>
        column.choices &&
        chosen.includes(column.key) &&
        !suits(column, texts[chosen.indexOf(column.key)]),
    );
    const twice = columns.find(({ key }) => chosen.indexOf(key) !== chosen.lastIndexOf(key));
    problem.textContent = twice
      ? `${twice.heading} is chosen twice.`
      : unfit
        ? `${unfit.heading} takes only: ${unfit.choices?.map(([, words]) => words).join(", ")}.`
        : "";
    problem.hidden = !problem.textContent;
    return problem.hidden ? chosen : null;
  };
  const rows = texts.map((own, at) => [
    own.slice(0, SAMPLES).join(" | ") || "(empty)",
    selects[at],
  ]);
  return askUser(
    "Which column is what?",
    [table("The pasted columns", ["Pasted cells", "Go into"], rows), problem],
    [["Paste", check]],
  );
}

/** @param {Grid} grid @param {Row[]} former @param {number} first @param {string[][]} block @param {string[]} keys */
function put(grid, former, first, block, keys) {
  const rows = [...former];
  const columns = keys.map((key) => COLUMNS[grid.name].find((column) => column.key === key));
  block.forEach((cells, down) => {
    const values = columns.flatMap((column, at) =>
      column ? [[column.key, valueIn(column, cells[at] ?? "") ?? cells[at]]] : [],
    );
    rows[first + down] = withValues(rows[first + down] ?? {}, Object.fromEntries(values));
  });
  grid.table.set(rows);
  return columns.flatMap((column) => (column ? [column.heading] : []));
}

/** A table with headings, or lines of text, are for the reader of files. @param {string[][]} block */
function isForReader(block) {
  const [first, ...others] = block.filter((cells) => cells.some(Boolean));
  if (!others.length) return false;
  if (block.every((cells) => cells.length === 1))
    return others.every(([text]) => SEVERAL.test(text) && !ONE_MEASURE.test(text));
  return (
    !first.some((text) => MEASURE.test(text)) &&
    others.some((cells) => cells.some((text) => MEASURE.test(text)))
  );
}

/** @param {Grid} grid @param {number} first @param {string} key of the cell with the focus @param {ClipboardEvent} event */
export async function pasteInto(grid, first, key, event) {
  const { block } = pasted(event);
  if (block.flat().length < 2 || (grid.name !== "tapes" && isForReader(block))) return;
  const texts = Array.from(
    { length: block.reduce((most, cells) => Math.max(most, cells.length), 0) },
    (_, at) => columnOf(block, at),
  );
  const onward = grid.columns.slice(
    Math.max(
      grid.columns.findIndex((column) => column.key === key),
      0,
    ),
  );
  const fits =
    texts.every((own, at) => suits(onward[at], own)) || (texts.length === 1 && !onward[0].choices);
  const sized = texts.filter((own) => own.length && own.every((text) => MEASURE.test(text)));
  if (!fits && grid.name === "parts" && sized.length > 1) return; // a list, which the reader takes
  event.preventDefault();
  const former = grid.table.rows();

  /** @param {string[] | null} keys */
  const land = (keys) => {
    if (!keys) return;
    const headings = put(grid, former, first, block, keys);
    const landed = grid.table.rows();
    const again = async () => {
      const others = grid.table.rows() === landed && (await askColumns(grid, texts, keys));
      if (!others) return;
      await undo(); // so that the wrong paste is no step to come back to
      land(others);
    };
    if (grid.frame.closest("dialog")) return;
    tell(`Pasted ${counted(block.length, "row")} into ${headings.join(", ")}.`, [
      ["Choose other columns", again],
      ["Undo the paste", undo],
    ]);
  };
  land(
    fits
      ? texts.map((_, at) => onward[at]?.key ?? "")
      : await askColumns(grid, texts, likelyKeys(texts, COLUMNS[grid.name])),
  );
}
