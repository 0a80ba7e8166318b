// A file's cells as they stand. Any column can be given any role, and any row or cell be changed.

import { button, html, select } from "./dom.js";

export const ROWS_SHOWN = 50;
const OF_ONE_COLUMN = ["length", "width", "thickness", "quantity", "name", "size"];
/** @type {[string, string][]} */
const STATES = [
  ["part", "A part"],
  ["out", "Left out"],
  ["headings", "Headings"],
];
/** @type {Record<string, string>} */
const OPTION_OF_STATE = { part: "take-line", out: "skip-line", headings: "headings" };

/**
 * `correct` reads the file again with more answers, in place of those that `drops` is true of.
 * @typedef {object} GridView
 * @property {Outline} outline
 * @property {Question[]} doubts
 * @property {(more: Answer[], drops?: (answer: Answer) => boolean) => void} correct
 */

/** A role that only one column can have changes places. @param {FileTable} table @param {FileColumn} column @param {string} role */
function withRole(table, column, role) {
  const former = table.columns.find((other) => other !== column && other.role === role);
  const answers = [{ name: "columns", value: `${column.name}=${role || "-"}` }];
  if (former && OF_ONE_COLUMN.includes(role))
    answers.unshift({ name: "columns", value: `${former.name}=${column.role || "-"}` });
  return answers;
}

/** @param {GridView} view @param {FileTable} table */
function tableTick({ outline, correct }, table) {
  const sized = outline.tables.filter(({ number }) => number);
  if (!table.number || sized.length < 2) return "";
  const tick = html("input", { type: "checkbox" });
  tick.checked = table.isUsed;
  tick.addEventListener("change", () => {
    const used = sized.filter((other) => (other === table ? tick.checked : other.isUsed));
    const answers = used.map(({ number, copies }) => ({
      name: "table",
      value: `${number}x${copies}`,
    }));
    if (used.length) correct(answers, ({ name }) => name === "table");
    else tick.checked = true;
  });
  return html("label", { class: "tick" }, [tick, `Table ${table.number}`]);
}

/** @param {GridView} view @param {FileTable} table */
function rolesRow(view, table) {
  const roles = view.outline.roles.map((role) => /** @type {[string, string]} */ ([role, role]));
  const choosers = table.columns.map((column) => {
    const label = `Take ${/^\d+$/.test(column.name) ? "column " : ""}${column.name} for`;
    const chooser = select([["", "not used"], ...roles], column.role, label);
    chooser.addEventListener("change", () => view.correct(withRole(table, column, chooser.value)));
    return html("td", { class: column.isSure ? "" : "doubted" }, [chooser]);
  });
  return html("tr", { class: "roles" }, [
    html("td", { colspan: 2 }, [tableTick(view, table)]),
    ...choosers,
  ]);
}

/** @param {GridView} view @param {FileRow} row */
function stateChooser({ correct }, row) {
  const line = String(row.line);
  /** @type {[string, string][]} */
  const states = row.is === "text" ? [["text", "Text"], STATES[0], STATES[2]] : STATES;
  const offered = states.filter(([state]) => state !== "out" || row.is !== "headings");
  const chooser = select(offered, row.is, `Line ${line} is`);
  chooser.title = row.why;
  chooser.addEventListener("change", () =>
    correct(
      [{ name: OPTION_OF_STATE[chooser.value], value: line }],
      ({ name, value }) => value === line && Object.values(OPTION_OF_STATE).includes(name),
    ),
  );
  return chooser;
}

/** @param {GridView} view @param {FileRow} row @param {number} column from 1 */
function cell({ doubts, correct }, row, column) {
  const input = html("input", { type: "text", "aria-label": `Line ${row.line}, column ${column}` });
  input.value = (row.cells[column - 1] ?? "").replace(/\s+/g, " ");
  input.addEventListener("change", () =>
    correct([{ name: "cell", value: `${row.line}:${column}=${input.value}` }]),
  );
  // Enter would also press the dialog's first button.
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    input.blur();
  });
  const isDoubted = doubts.some((doubt) => doubt.line === row.line && doubt.column === column);
  return html("td", { class: isDoubted ? "doubted" : "" }, [input]);
}

/** @param {GridView} view @param {FileRow} row @param {number} width */
function fileRow(view, row, width) {
  const isOneText = row.cells.length === 1 && width > 1;
  const cells = Array.from({ length: isOneText ? 1 : width }, (_, at) => cell(view, row, at + 1));
  if (isOneText) cells[0].colSpan = width;
  const isDoubted = view.doubts.some(({ line, column }) => line === row.line && !column);
  return html("tr", { class: row.is }, [
    html("th", { scope: "row", class: isDoubted ? "doubted" : "" }, [String(row.line)]),
    html("td", {}, [stateChooser(view, row)]),
    ...cells,
  ]);
}

/** Each table under its roles, also where it began before the first row shown. @param {GridView} view @param {FileRow[]} rows */
function tableRows(view, rows) {
  const { tables } = view.outline;
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const begun = tables.filter(({ line }) => line < rows[0].line).slice(-1);
  return [
    ...begun.map((table) => rolesRow(view, table)),
    ...rows.flatMap((row) => [
      ...tables.filter(({ line }) => line === row.line).map((table) => rolesRow(view, table)),
      fileRow(view, row, width),
    ]),
  ];
}

/** @param {GridView} view @param {number} first the place of the first row to show @param {(first: number) => void} turnTo */
export function fileGrid(view, first, turnTo) {
  const { rows } = view.outline;
  const shown = rows.slice(first, first + ROWS_SHOWN);
  if (!shown.length) return [];
  const frame = {
    class: "scrolls file-grid",
    tabindex: 0,
    role: "group",
    "aria-label": "The file",
  };
  const moves = [
    ...(first ? [button("Earlier lines", () => turnTo(Math.max(first - ROWS_SHOWN, 0)))] : []),
    ...(first + ROWS_SHOWN < rows.length
      ? [button("Later lines", () => turnTo(first + ROWS_SHOWN))]
      : []),
  ];
  return [
    html("div", frame, [html("table", {}, [html("tbody", {}, tableRows(view, shown))])]),
    html("div", { class: "buttons" }, moves),
  ];
}
