// The job on the page: its two tables and its rules.

import { byId, fill, valuesOf } from "./dom.js";
import { Grid } from "./grid.js";
import { changed, job } from "./store.js";

const SIZES = [
  { key: "length", heading: "Length" },
  { key: "width", heading: "Width" },
];
const BOARD = [
  { key: "material", heading: "Material", wide: true },
  { key: "thickness", heading: "Thick" },
];
/** @type {[string, string][]} */
const KINDS = [["sheet", "Sheet"], ["bar", "Bar"]];
/** @type {[string, string][]} */
const GRAINS = [["", "Unset"], ["along", "Along"], ["across", "Across"], ["any", "Any"]];
const RARE = [
  ...["L1", "L2", "W1", "W2"].map((side) => ({ key: side.toLowerCase(), heading: `Edge ${side}` })),
  { key: "match", heading: "Grain match" },
  { key: "value", heading: "Value" },
].map((column) => ({ ...column, rare: true }));

const PARTS = [
  { key: "name", heading: "Name", wide: true },
  ...SIZES,
  { key: "quantity", heading: "Qty", hint: "1" },
  ...BOARD,
  { key: "grain", heading: "Grain", choices: GRAINS },
  { key: "kind", heading: "Cut from", choices: KINDS },
  ...RARE,
];
const STOCK = [
  ...SIZES,
  { key: "quantity", heading: "Qty", hint: "any" },
  { key: "cost", heading: "Cost" },
  ...BOARD.map((column) => ({ ...column, hint: "any" })),
  { key: "kind", heading: "Kind", choices: KINDS },
];

/** @type {Record<string, Grid>} */
export const grids = {
  parts: new Grid(byId("parts"), "parts", PARTS, () => job.parts),
  stock: new Grid(byId("stock"), "stock", STOCK, () => job.stock),
};
const moreColumns = /** @type {HTMLInputElement} */ (byId("more-columns"));

function takeRules() {
  job.rules = valuesOf("rules");
  byId("roll").hidden = job.rules.supply !== "roll";
  byId("stock").hidden = job.rules.supply === "roll";
}

export function drawJob() {
  fill("rules", job.rules);
  takeRules();
  grids.parts.first = 0;
  grids.parts.showsRare = moreColumns.checked = job.parts.some((row) => RARE.some(({ key }) => row[key]));
  grids.parts.draw();
  grids.stock.draw();
}

byId("rules").addEventListener("input", () => {
  takeRules();
  changed();
});
moreColumns.addEventListener("change", () => {
  grids.parts.showsRare = moreColumns.checked;
  grids.parts.draw();
});
