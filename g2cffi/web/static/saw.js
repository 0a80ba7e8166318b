// The view for the saw: one step at a time in large letters, numbered and worded as on the paper.

import { note } from "./database.js";
import { diagram, outlineOf, placeOf } from "./diagram.js";
import { byId, capital, html, show, svg } from "./dom.js";

const ROLL_IN_VIEW = 2; // widths
/** @type {Step} */
const NO_CUT = { where: "", words: ["No cut is needed"], piece: [0, 0, 0, 0], cuts: [] };

const dialog = /** @type {HTMLDialogElement} */ (byId("saw"));
/** @type {View} */
let view;
let sheet = 0;
let cycle = 0;
let step = 0;

/** @param {Layout} layout */
const spanOf = (layout) =>
  layout.noun === "roll" ? Math.min(layout.width, ROLL_IN_VIEW * layout.height) : layout.width;

/** The saw goes through a layout once for each book. @param {Layout} layout */
const cyclesOf = ({ copies, book }) => Math.ceil(copies / book);

/** @param {Layout} layout */
function titleOf(layout) {
  const boards = Math.min(layout.book, layout.copies - cycle * layout.book);
  const words = [
    cyclesOf(layout) > 1 ? `cycle ${cycle + 1} of ${cyclesOf(layout)}` : "",
    boards > 1 ? `a book of ${boards}` : "",
  ];
  return [layout.title, ...words.filter(Boolean)].join(", ");
}

/** @param {Layout} layout */
function nextInWords(layout) {
  if (step + 1 < layout.steps.length) return "Next cut";
  if (cycle + 1 < cyclesOf(layout)) return layout.book > 1 ? "Next book" : `Next ${layout.noun}`;
  return view.layouts[sheet + 1] ? `Next ${view.layouts[sheet + 1].noun}` : "Done";
}

/** Dims all but the piece on the saw, and draws the cuts across it. @param {Layout} layout @param {Step} step */
function marks(layout, { piece, vertical, cuts, across }) {
  const whole = outlineOf(layout);
  const { x, y, width, height } = placeOf(layout, piece);
  const ends = cuts.map((at) =>
    vertical
      ? { x1: at, x2: at, y1: y, y2: y + height }
      : { x1: x, x2: x + width, y1: layout.height - at, y2: layout.height - at },
  );
  if (across)
    ends.push({
      x1: across[0],
      y1: layout.height - across[1],
      x2: across[2],
      y2: layout.height - across[3],
    });
  return svg("g", { class: "marks" }, [
    svg("path", {
      class: "veil",
      d: `M0 0h${whole.width}v${whole.height}H0z M${x} ${y}h${width}v${height}H${x}z`,
    }),
    ...["halo", "cut"].flatMap((look) => ends.map((line) => svg("line", { class: look, ...line }))),
  ]);
}

/** Whether its middle is. @param {Box} box @param {Box} outer */
const isWithin = ([x, y, width, height], [left, bottom, across, up]) =>
  x + width / 2 > left &&
  x + width / 2 < left + across &&
  y + height / 2 > bottom &&
  y + height / 2 < bottom + up;

/** @param {Layout} layout @param {Step} current */
function mark(layout, current) {
  const drawing = /** @type {SVGSVGElement} */ (byId("saw-drawing").firstChild);
  const { strips, row } = current;
  drawing.querySelector(".marks")?.remove();
  if (current !== NO_CUT) drawing.append(marks(layout, current));
  drawing
    .querySelectorAll(".part")
    .forEach((part, n) =>
      part.classList.toggle(
        "lit",
        layout.parts[n].row === row && Boolean(strips && isWithin(layout.parts[n].box, strips)),
      ),
    );
  const span = spanOf(layout);
  const middle = strips ? strips[0] + Math.min(strips[2], span) / 2 : 0;
  const left = Math.max(Math.min(middle - span / 2, layout.width - span), 0);
  drawing.setAttribute("viewBox", `${left} 0 ${span} ${outlineOf(layout).height}`);
}

/** @param {Layout} layout @param {Step} current */
function gives({ kinds }, { row, number, isWaste }) {
  const kind = kinds.find((one) => one.row === row);
  if (!kind) return [number && !isWaste ? `Gives piece ${number}` : ""];
  return [
    "Gives ",
    html("b", {}, [kind.key]),
    " ",
    html("bdi", {}, [kind.name]),
    `, ${kind.size} `,
    html("small", {}, [kind.remark]),
  ];
}

/** @param {boolean} isNewSheet */
function draw(isNewSheet) {
  const layout = view.layouts[sheet];
  const current = layout.steps[step] ?? NO_CUT;
  if (isNewSheet) byId("saw-drawing").replaceChildren(diagram(layout, spanOf(layout)));
  mark(layout, current);
  show("saw-title", titleOf(layout));
  show("saw-facts", layout.facts);
  show("saw-where", current.where);
  const number = current.number
    ? [html("span", { class: "number" }, [String(current.number)]), " "]
    : [];
  show("saw-step", ...number, capital(current.words.join(", ")));
  byId("saw-gives").replaceChildren(...gives(layout, current));
  show("saw-next", nextInWords(layout));
  note("saw", `${view.id} ${sheet} ${step} ${cycle}`);
}

/** Tells whether there is one. @param {number} by 1 or -1 */
function goToCycle(by) {
  if (cycle + by >= 0 && cycle + by < cyclesOf(view.layouts[sheet])) {
    cycle += by;
  } else if (view.layouts[sheet + by]) {
    sheet += by;
    cycle = by > 0 ? 0 : cyclesOf(view.layouts[sheet]) - 1;
  } else {
    return false;
  }
  step = by > 0 ? 0 : Math.max(view.layouts[sheet].steps.length - 1, 0);
  return true;
}

/** @param {number} by 1 or -1 */
function go(by) {
  if (view.layouts[sheet].steps[step + by]) {
    step += by;
    draw(false);
  } else if (goToCycle(by)) {
    draw(true);
  } else if (by > 0) {
    note("saw", "");
    dialog.close();
  }
}

/** Without a sheet to start at, it goes on where it was left. @param {View} shown @param {number} [first] */
export function openSaw(shown, first) {
  if (!shown.layouts.length) return;
  const [id, ...place] = note("saw").split(" ");
  view = shown;
  [sheet, step, cycle = 0] =
    first === undefined && id === view.id ? place.map(Number) : [first ?? 0, 0];
  draw(true);
  dialog.showModal();
}

byId("saw-next").addEventListener("click", () => go(1));
byId("saw-back").addEventListener("click", () => go(-1));
byId("saw-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowRight" || key === "ArrowLeft") go(key === "ArrowRight" ? 1 : -1);
});
