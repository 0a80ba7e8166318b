// The view for the saw: one cut at a time, in large letters.

import { diagram, outlineOf, placeOf } from "./diagram.js";
import { byId, say, svg } from "./dom.js";

const ROLL_IN_VIEW = 2; // widths

const dialog = /** @type {HTMLDialogElement} */ (byId("saw"));
/** @type {{layout: Layout, title: string}[]} */
let layouts = [];
let unit = "";
let sheet = 0;
let step = 0;

/** @param {Layout} layout */
const spanOf = (layout) => (layout.noun === "roll" ? Math.min(layout.width, ROLL_IN_VIEW * layout.height) : layout.width);

/** Dims all but the piece on the saw, and draws the cut across it. @param {Layout} layout @param {Cut} cut */
function marks(layout, { piece, vertical, at }) {
  const whole = outlineOf(layout);
  const { x, y, width, height } = placeOf(layout, piece);
  const level = layout.height - at;
  const ends = vertical ? { x1: at, x2: at, y1: y, y2: y + height } : { x1: x, x2: x + width, y1: level, y2: level };
  return svg("g", { class: "marks" }, [
    svg("path", { class: "veil", d: `M0 0h${whole.width}v${whole.height}H0z M${x} ${y}h${width}v${height}H${x}z` }),
    svg("line", { class: "halo", ...ends }),
    svg("line", { class: "cut", ...ends }),
  ]);
}

/** @param {Layout} layout @param {Cut | undefined} cut */
function mark(layout, cut) {
  const drawing = byId("saw-drawing").querySelector("svg");
  if (!drawing || !cut) return;
  drawing.querySelector(".marks")?.remove();
  drawing.append(marks(layout, cut));
  drawing.querySelectorAll(".part").forEach((part, n) => part.classList.toggle("lit", cut.frees.includes(n)));
  const span = spanOf(layout);
  const middle = cut.vertical ? cut.at : cut.piece[0] + Math.min(cut.piece[2], span) / 2;
  const left = Math.max(Math.min(middle - span / 2, layout.width - span), 0);
  drawing.setAttribute("viewBox", `${left} 0 ${span} ${outlineOf(layout).height}`);
}

/** @param {Cut | undefined} cut */
function instruction(cut) {
  if (!cut) return "No cut is needed";
  if (cut.trims) return `Trim ${cut.measure} ${unit} off the ${cut.trims}`;
  return `Cut ${cut.measure} ${unit} from the ${cut.vertical ? "left" : "bottom"}`;
}

/** @param {boolean} isNewSheet */
function draw(isNewSheet) {
  const { layout, title } = layouts[sheet];
  const cut = layout.cuts[step];
  if (isNewSheet) byId("saw-drawing").replaceChildren(diagram(layout, spanOf(layout)));
  mark(layout, cut);
  const freed = cut?.frees.map((n) => `${layout.parts[n].name}, ${layout.parts[n].size}`) ?? [];
  say("saw-title", title);
  say("saw-step", instruction(cut));
  byId("saw-gives").textContent = freed.length ? `This gives ${freed.join(" and ")}` : "";
  say("saw-count", cut ? `Cut ${step + 1} of ${layout.cuts.length}` : "");
  const next = layouts[sheet + 1] ? `Next ${layouts[sheet + 1].layout.noun}` : "Done";
  say("saw-next", step + 1 < layout.cuts.length ? "Next cut" : next);
}

/** @param {number} by 1 or -1 */
function go(by) {
  const isNewSheet = !layouts[sheet].layout.cuts[step + by];
  if (isNewSheet && !layouts[sheet + by]) {
    if (by > 0) dialog.close();
    return;
  }
  if (isNewSheet) sheet += by;
  step = !isNewSheet ? step + by : by > 0 ? 0 : Math.max(layouts[sheet].layout.cuts.length - 1, 0);
  draw(isNewSheet);
}

/** @param {typeof layouts} all @param {number} first @param {string} itsUnit */
export function openSaw(all, first, itsUnit) {
  [layouts, sheet, step, unit] = [all, first, 0, itsUnit];
  draw(true);
  dialog.showModal();
}

byId("saw-next").addEventListener("click", () => go(1));
byId("saw-back").addEventListener("click", () => go(-1));
byId("saw-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowRight" || key === "ArrowLeft") go(key === "ArrowRight" ? 1 : -1);
});
