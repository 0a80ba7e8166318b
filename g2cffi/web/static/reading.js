// How a file was understood: its columns, the rows left out, and any question about it.

import { button, byId, fill, html, list, say, select } from "./dom.js";
import { changed, job } from "./store.js";
import { grids } from "./tables.js";
import { counted } from "./words.js";

const ROLES = ["name", "length", "width", "thickness", "size", "quantity", "material", "section",
  "type", "grain", "rotation", "banding", "grain match", "profit", "unit", "enabled"];
const MOST_LISTED = 300;

/** @param {string} caption @param {string[]} headings @param {(Node | string)[][]} rows */
function table(caption, headings, rows) {
  return html("table", {}, [
    html("caption", {}, [caption]),
    html("thead", {}, [html("tr", {}, headings.map((text) => html("th", {}, [text])))]),
    html("tbody", {}, rows.map((cells) => html("tr", {}, cells.map((cell) => html("td", {}, [cell]))))),
  ]);
}

/** Only the first table's columns can be changed. @param {Column} column @param {number} at @param {boolean} isFixed */
function columnRow(column, at, isFixed) {
  const name = column.heading || `Column ${at + 1}`;
  const roles = [...new Set([...ROLES, column.role || "name"])];
  const choice = select([["", "not used"], ...roles.map((role) => /** @type {[string, string]} */ ([role, role]))],
    column.role ?? "", `Take ${name} for`);
  choice.addEventListener("change", () => Object.assign(column, { role: choice.value, changed: true }));
  return [name, isFixed ? column.role ?? "not used" : choice, column.sample?.join(" | ") ?? column.note ?? ""];
}

/** @param {Source} source @param {LeftOut} entry */
function useRow(source, entry) {
  source.leftOut.splice(source.leftOut.indexOf(entry), 1);
  job.parts.splice(-1, 0, entry.part);
  drawReading();
  grids.parts.draw();
  grids.parts.focus(job.parts.length - 2, 0);
  changed();
}

/** @param {Source} source */
function drawTables(source) {
  const { columns, leftOut } = source;
  const rows = columns.map((column, at) => columnRow(column, at, column.line !== columns[0].line));
  const headings = ["Column", "Taken for", source.error ? "First rows" : "Note"];
  byId("columns").hidden = !rows.length;
  byId("columns").replaceChildren(table("Columns", headings, rows));
  const left = leftOut.slice(0, MOST_LISTED).map((entry) => [
    String(entry.line), entry.part.name ? String(entry.part.name) : entry.text, entry.reason,
    button("Use it", () => useRow(source, entry), `Use it: line ${entry.line}`),
  ]);
  const caption = leftOut.length > MOST_LISTED ? `The first ${MOST_LISTED} rows left out` : "Rows left out";
  byId("left-out").replaceChildren(left.length ? table(caption, ["Line", "Row", "Why", "Change"], left) : "");
}

export function drawReading() {
  const { source } = job;
  byId("reading").hidden = !source;
  say("read-error", source?.error && !source.question ? source.error : "");
  if (!source) return;
  const leftOut = source.leftOut.length ? `${counted(source.leftOut.length, "row")} left out` : "no rows left out";
  const remarks = source.notices.length ? `, ${counted(source.notices.length, "remark")}` : "";
  say("reading-summary", source.error ? `${source.name} is not read yet` : `How ${source.name} was read: ${leftOut}${remarks}`);
  say("question", source.question ? `${source.question} (${source.error})` : "");
  byId("choices").replaceChildren(...(source.choices ?? []).map(({ label, name, value }) => (
    html("button", { type: "button", name, value }, [label]))));
  list("read-notices", source.notices);
  fill("answers", source.answers);
  for (const label of byId("answers").querySelectorAll("label")) {
    const option = label.dataset.asks ?? "";
    label.hidden = Boolean(source.question) && !source.asks?.includes(option) && !source.answers[option];
  }
  drawTables(source);
}
