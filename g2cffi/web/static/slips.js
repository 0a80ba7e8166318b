// Errors and doubts, each with a button to its cell and buttons that mend it.

import { COLUMNS } from "./columns.js";
import { button, byId, capital, controls, counted, html, show } from "./dom.js";
import { edit, isBlank, job, onChange, withValues } from "./job.js";
import { grids } from "./tables.js";

const MOST_LISTED = 8;

/** @param {string} name @returns {name is TableName} */
const isTable = (name) => name in COLUMNS;

/** @param {string} field */
const ruleControl = (field) =>
  controls("[data-rule]").find(({ dataset }) => dataset.rule === field);

/** @param {Slip} slip */
export function placeOf({ table, row, field }) {
  if (!isTable(table)) {
    const words = [...(ruleControl(field)?.closest("label")?.childNodes ?? [])].filter(
      (node) => !(node instanceof HTMLSelectElement),
    );
    return words
      .map((node) => node.textContent)
      .join("")
      .trim();
  }
  const heading = COLUMNS[table].find(({ key }) => key === field)?.heading;
  return [capital(table), `row ${(row ?? 0) + 1}`, heading].filter(Boolean).join(", ");
}

/** @param {{table: string, row: number | null, field: string}} place */
function goTo({ table, row, field }) {
  location.hash = "job";
  if (table === "tapes" || field === "band") {
    grids.parts.groups.add("banding");
    byId("banding").hidden = false;
  }
  if (isTable(table)) return grids[table].focus(row ?? 0, field);
  ruleControl(field)?.closest("details")?.setAttribute("open", "");
  return ruleControl(field)?.focus();
}

/** Tells whether the job can be planned again at once; a new row is still to be filled in. @param {Fix} fix */
function apply({ table, rows, values }) {
  if (table === "rules") {
    edit({ rules: withValues(job.rules, values) });
  } else if (rows.length) {
    const chosen = new Set(rows);
    edit({
      [table]: job[table].map((row, at) => (chosen.has(at) ? withValues(row, values) : row)),
    });
  } else {
    const kept = job[table].filter((row) => !isBlank(row));
    edit({ [table]: [...kept, withValues({}, values)] });
    goTo({ table, row: kept.length, field: "length" });
    return false;
  }
  return true;
}

/** @param {Slip[]} slips @param {boolean} areCurrent whether their row numbers still hold */
export function slipList(slips, areCurrent = true) {
  const lines = slips.slice(0, MOST_LISTED).map((slip) => {
    const place = placeOf(slip);
    const link = areCurrent ? button(place, () => goTo(slip)) : html("span", {}, [place]);
    link.className = "place";
    const fixes = areCurrent
      ? slip.fixes.map((fix) => button(fix.label, () => apply(fix) && byId("solve").click()))
      : [];
    return html("li", {}, [
      ...(place ? [link, `: ${slip.text}. `] : [`${capital(slip.text)}. `]),
      ...fixes,
    ]);
  });
  if (slips.length > MOST_LISTED)
    lines.push(html("li", {}, [`And ${counted(slips.length - MOST_LISTED, "more row")}.`]));
  return lines.length ? [html("ul", { class: "slips" }, lines)] : [];
}

/** The failure that is shown, and the job as it was then. @type {{failure: Failure, of: Job} | null} */
let shown = null;

/** @param {Failure} [failure] */
function drawFailure(failure) {
  const slips = failure?.slips ?? [];
  shown = failure ? { failure, of: job } : null;
  show("error", ...(slips.length ? slipList(slips) : [capital(failure?.error ?? "")]));
  for (const grid of Object.values(grids)) grid.mark(slips);
  for (const control of controls("[data-rule]")) {
    control.ariaInvalid = slips.some(
      ({ table, field }) => table === "rules" && field === control.dataset.rule,
    )
      ? "true"
      : null;
  }
}

/** Without a failure, clears the last. @param {Failure} [failure] */
export function showFailure(failure) {
  const slips = failure?.slips ?? [];
  drawFailure(failure);
  // Where a button can mend it, that is the better place to be.
  if (slips.length && !slips[0].fixes.length) goTo(slips[0]);
  else if (failure) byId("error").scrollIntoView({ block: "nearest" });
}

/** @param {Job} of @param {Slip} slip */
const valueAt = (of, { table, row, field }) =>
  (isTable(table) ? of[table][row ?? 0] : of.rules)?.[field];

/** A slip goes once its cell has been changed. That of lacking stock goes when the stock has. */
function dropMended() {
  if (!shown) return;
  const { failure, of } = shown;
  const isSameShape = of.key === job.key && of.parts.length === job.parts.length;
  const stays = (/** @type {Slip} */ slip) =>
    valueAt(of, slip) === valueAt(job, slip) && (of.stock === job.stock || slip.field !== "kind");
  const slips = isSameShape ? (failure.slips ?? []).filter(stays) : [];
  if (slips.length !== failure.slips?.length)
    drawFailure(slips.length ? { ...failure, slips } : undefined);
}

onChange(dropMended);
