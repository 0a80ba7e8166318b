// The open job on the page: its name, its tables and its rules.

import { lastingNote } from "./database.js";
import { byId, controls } from "./dom.js";
import { Grid } from "./grid.js";
import { EDGES, USUAL_KERF, edit, job, onChange, setJob, withTapesOf, withValues } from "./job.js";

/** @param {TableName} name */
const gridOf = (name) =>
  new Grid(byId(name), name, {
    rows: () => job[name],
    unit: () => String(job.rules.unit ?? ""),
    set: (rows, subject) => edit({ [name]: rows }, subject),
  });

export const grids = { parts: gridOf("parts"), stock: gridOf("stock"), tapes: gridOf("tapes") };

const nameField = /** @type {HTMLInputElement} */ (byId("name"));
let drawnKey = "";

/** @param {string} group */
const gridWith = (group) => (["own", "beam"].includes(group) ? grids.stock : grids.parts);

/** @param {HTMLInputElement} control */
function fillRule(control) {
  const value = job.rules[control.dataset.rule ?? ""];
  if (control.type === "checkbox") control.checked = Boolean(value);
  else if (control.type === "radio") control.checked = control.value === (value ?? "stock");
  else if (control.value !== (value ?? "")) control.value = String(value ?? "");
  if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
}

/** The numbers stay as typed, but the usual kerf follows the unit. @param {Row} rules @param {string} unit */
export function inUnit(rules, unit) {
  const isUsual = rules.kerf === USUAL_KERF[String(rules.unit)] && unit in USUAL_KERF;
  return withValues(rules, { unit, kerf: isUsual ? USUAL_KERF[unit] : rules.kerf });
}

/** @param {HTMLInputElement} control */
function takeRule(control) {
  const name = control.dataset.rule ?? "";
  const value = control.type === "checkbox" ? control.checked : control.value;
  const rules =
    name === "unit" ? inUnit(job.rules, control.value) : withValues(job.rules, { [name]: value });
  control.ariaInvalid = null;
  if (name.startsWith("label_")) lastingNote(name, control.value);
  edit({ rules }, control.type === "text" ? `rule ${name}` : "");
}

/** As a part of the step that typed the tape. @param {Event} event */
function listTapes({ target }) {
  if (!(target instanceof HTMLElement && EDGES.includes(target.dataset.key ?? ""))) return;
  const tapes = withTapesOf(job.parts, job.tapes);
  if (tapes !== job.tapes) setJob({ ...job, tapes });
}

function draw() {
  if (drawnKey !== job.key) for (const grid of Object.values(grids)) grid.groups.clear();
  drawnKey = job.key;
  if (nameField.value !== job.name) nameField.value = job.name;
  document.title = job.name ? `${job.name}: Cutting plans` : "Cutting plans";
  controls("[data-rule]").forEach(fillRule);
  if (job.tapes.length || job.rules.band) grids.parts.groups.add("banding");
  for (const box of controls("[data-group]"))
    box.checked = gridWith(box.dataset.group ?? "").shows(box.dataset.group ?? "");
  byId("banding").hidden = !grids.parts.groups.has("banding");
  byId("roll").hidden = job.rules.supply !== "roll";
  byId("boards").hidden = job.rules.supply === "roll";
  byId("label-size").hidden = job.rules.label_format !== "roll";
  for (const word of controls(".long-unit"))
    word.textContent = ["in", "ft"].includes(String(job.rules.unit)) ? "foot" : "metre";
  for (const grid of Object.values(grids)) grid.draw();
}

export function startTables() {
  nameField.addEventListener("input", () => edit({ name: nameField.value }, "name"));
  for (const control of controls("[data-rule]"))
    control.addEventListener("input", () => takeRule(control));
  for (const box of controls("[data-group]")) {
    box.addEventListener("input", () => {
      const grid = gridWith(box.dataset.group ?? "");
      grid.groups[box.checked ? "add" : "delete"](box.dataset.group ?? "");
      draw();
      // The order and the edges stand beside the sizes, and the other groups at the end.
      if (box.checked)
        grid.frame.scrollLeft = ["banding", "order"].includes(box.dataset.group ?? "")
          ? 0
          : grid.frame.scrollWidth;
    });
  }
  grids.parts.frame.addEventListener("change", listTapes);
  onChange(draw);
  draw();
}
