// The view for the saw: one step at a time in large letters, numbered and worded as on the paper.

import { lastingNote } from "./database.js";
import { diagram, outlineOf, placeOf } from "./diagram.js";
import { byId, capital, html, onPress, show, svg } from "./dom.js";
import { hasFreshPlan, job } from "./job.js";
import { askForRemake, markSawn, unmarkSawn } from "./living.js";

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

/** The numbers of the first and the last sheet that are on the saw. */
function onTheSaw() {
  const { first, copies, book } = view.layouts[sheet];
  return [first + cycle * book, first + Math.min((cycle + 1) * book, copies) - 1];
}

/** @param {Layout} layout */
function drawMark({ noun, isSawn }) {
  const [first, last] = onTheSaw();
  const named = first === last ? `${noun} ${first}` : `${noun}s ${first}-${last}`;
  show("saw-mark", isSawn ? `${capital(named)}: sawn. Take that back` : `Mark ${named} as sawn`);
  byId("saw-mark").classList.toggle("sawn", isSawn);
}

/** @param {Layout} layout */
function titleOf(layout) {
  const [first, last] = onTheSaw();
  const boards = last - first + 1;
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
    html("bdi", {}, [kind.order ? `${kind.order}: ${kind.name}` : kind.name]),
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
  drawMark(layout);
  show("saw-where", current.where);
  const number = current.number
    ? [html("span", { class: "number" }, [String(current.number)]), " "]
    : [];
  show("saw-step", ...number, capital(current.words.join(", ")));
  byId("saw-gives").replaceChildren(...gives(layout, current));
  show("saw-next", nextInWords(layout));
  lastingNote(`saw-${view.id}`, `${onTheSaw()[0]} ${step}`);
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

function leave() {
  lastingNote(`saw-${view.id}`, "");
  dialog.close();
}

/** @param {number} by 1 or -1 */
function go(by) {
  if (view.layouts[sheet].steps[step + by]) {
    step += by;
    draw(false);
  } else if (goToCycle(by)) {
    draw(true);
  } else if (by > 0) {
    leave();
  }
}

/** Tells whether the plan has that sheet. @param {number} number @param {number} at a step */
function goToSheet(number, at = 0) {
  const found = view.layouts.findIndex(
    ({ first, copies }) => first <= number && number < first + copies,
  );
  if (found < 0) return false;
  const { first, book } = view.layouts[found];
  [sheet, cycle, step] = [found, Math.floor((number - first) / book), at];
  return true;
}

/** The first that is not sawn, from this layout on and then from the start. @param {number} from */
function nextToSaw(from) {
  const { layouts } = view;
  return [...layouts.slice(from), ...layouts].find(({ isSawn }) => !isSawn)?.first;
}

async function toggleSawn() {
  const [[first, last], { isSawn }] = [onTheSaw(), view.layouts[sheet]];
  if (!(await (isSawn ? unmarkSawn : markSawn)(`${first}-${last}`))) return;
  view = job.plan?.view ?? view;
  goToSheet(first);
  goToSheet((isSawn ? first : nextToSaw(sheet)) ?? first);
  draw(true);
}

/** @param {Event} event */
async function remakeTapped({ target }) {
  const row = target instanceof Element && target.closest("[data-row]")?.getAttribute("data-row");
  const kind = view.layouts[sheet].kinds.find((one) => String(one.row) === row);
  if (kind && view.canBeRevised && (await askForRemake(kind))) dialog.close();
}

/** Without the number of a sheet, it goes on where it was left. @param {View} shown @param {number} [number] */
export function openSaw(shown, number) {
  if (!shown.layouts.length) return;
  view = shown;
  const [left, at] = lastingNote(`saw-${view.id}`).split(" ").map(Number);
  if (!(number === undefined ? goToSheet(left, at) : goToSheet(number)))
    goToSheet(nextToSaw(0) ?? view.layouts[0].first);
  byId("saw-stale").hidden = hasFreshPlan();
  show("saw-stamp", view.stamp + (view.canBeRevised ? ". Tap a part that is spoilt." : ""));
  draw(true);
  dialog.showModal();
}

onPress(byId("saw-mark"), toggleSawn);
byId("saw-drawing").addEventListener("click", remakeTapped);
byId("saw-next").addEventListener("click", () => go(1));
byId("saw-back").addEventListener("click", () => go(-1));
byId("saw-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowRight" || key === "ArrowLeft") go(key === "ArrowRight" ? 1 : -1);
});
