// The open job's plan: its verdict, its totals, its quote and its drawings.

import { ask } from "./calls.js";
import { diagram } from "./diagram.js";
import { afterPause, button, byId, counted, html, items, onPress, show, table } from "./dom.js";
import { downloadOfPlan } from "./downloads.js";
import {
  aboutPlan,
  digest,
  hasFreshPlan,
  isIssued,
  job,
  onChange,
  pricesOf,
  setJob,
} from "./job.js";
import { askForRemake, giveQuote } from "./living.js";
import { tell } from "./messages.js";
import { bookingsOf, drawProgress } from "./progress.js";
import { onRackChange, rack } from "./rack.js";
import { openSaw } from "./saw.js";
import { slipList } from "./slips.js";
import { grids } from "./tables.js";

const AT_A_TIME = 12; // drawings
// Raise it with any change to View: a stored plan's view is then made again before it is drawn.
const VIEW_VERSION = "4";

/** @type {View | undefined} */
let drawn;
let isFresh = true;

/** @param {Row[]} rows @param {string} field */
const column = (rows, field) => rows.map((row) => row[field] ?? "");

/** What a view depends on beside the plan. @param {View} [view] */
export function viewBasis(view = job.plan?.view) {
  const own = [job.name, pricesOf(job), column(job.stock, "cost"), column(job.parts, "notes")];
  const ofRack = job.rules.rack && [pricesOf(rack), column(rack.stock, "cost")];
  const booked = view ? bookingsOf(view).map(({ number }) => number) : [];
  return `${VIEW_VERSION} ${digest([own, ofRack, booked])}`;
}

/** One that came from a file just now has no basis yet. */
export const currentView = () =>
  [VIEW_VERSION, ""].includes(job.plan?.viewBasis.split(" ")[0] ?? "") ? job.plan?.view : undefined;

/** @param {Layout} layout */
function partList({ kinds, parts }) {
  const counts = new Map();
  for (const { row } of parts) counts.set(row, (counts.get(row) ?? 0) + 1);
  return html(
    "ul",
    {},
    kinds.map(({ row, key, order, name, size }) =>
      html("li", { "data-row": row }, [
        html("button", { type: "button" }, [
          html("b", {}, [key]),
          ` ${counts.get(row)} × `,
          html("bdi", {}, [order ? `${order}: ${name}` : name]),
          `, ${size}`,
        ]),
      ]),
    ),
  );
}

/** A roll keeps its width, and scrolls. @param {Layout} layout */
function drawingOf(layout) {
  const screens = layout.noun === "roll" ? layout.width / layout.height / 2 : 1;
  if (screens <= 1) return diagram(layout);
  const drawing = diagram(layout, layout.width / screens);
  drawing.style.width = `${100 * screens}%`;
  return html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": layout.title }, [
    drawing,
  ]);
}

/** @param {View} view */
function drawMore(view, count = AT_A_TIME) {
  const from = byId("layouts").children.length;
  byId("layouts").append(
    ...view.layouts.slice(from, from + count).map((layout) => {
      const title = html("h3", {}, [
        `${layout.title}${layout.isSawn ? ", sawn" : ""} `,
        html("span", { class: "quiet" }, [`${layout.facts}, yield ${layout.yield}`]),
      ]);
      const saw = button("Cut it", () => openSaw(view, layout.first), `Cut it: ${layout.title}`);
      return html("article", { class: layout.isSawn ? "layout sawn" : "layout" }, [
        html("div", { class: "top" }, [title, saw]),
        drawingOf(layout),
        partList(layout),
      ]);
    }),
  );
  const left = view.layouts.length - from - count;
  show("more-layouts", left > 0 ? `Show more (${counted(left, "drawing")} left)` : "");
}

/** @param {string} price */
const drawPrice = (price) => show("price", price ? `Quote: ${price}` : "Quote: no prices yet");

/** @param {View} view */
function drawTotals({ leftOut, toTake, yields, facts, price, quote, shares, given }) {
  byId("left-out").hidden = !leftOut.length;
  show("left-out-list", ...items(leftOut));
  show("to-take", ...items(toTake));
  show(
    "facts",
    ...facts.flatMap(([name, text]) => [html("dt", {}, [name]), html("dd", {}, [text])]),
  );
  show("yield", `Yield: ${yields}`);
  drawPrice(price);
  show("given", given && `${given}.`);
  show("give-quote", given ? "Give it again, at today's prices" : "Give this quote");
  show(
    "shares",
    ...shares.map(({ order, text }) =>
      html("li", {}, [
        html("div", {}, [text]),
        button(
          "Its quote (PDF)",
          () => downloadOfPlan("quote.pdf", { order }),
          `Quote for ${order}`,
        ),
      ]),
    ),
  );
  show(
    "quote-lines",
    table("The quote", ["Material", "Item", "Quantity", "Price", "Amount"], quote),
  );
}

/** What changes with the job and the rack, while the plan stays. */
function drawStanding() {
  const view = currentView();
  isFresh = !view || hasFreshPlan();
  byId("stale").hidden = isFresh;
  byId("verdict").className = view?.isWhole && isFresh ? "proved" : "";
  show("unplaced", ...slipList(view?.unplaced ?? [], isFresh));
  show("doubts", ...slipList(view?.doubts ?? [], isFresh));
  if (view) drawProgress(view);
}

/** A new price changes the quote, and not the plan. */
async function renewView() {
  const [{ plan }, basis] = [job, viewBasis()];
  if (!plan) return;
  if (plan.viewBasis === basis) return drawPrice(plan.view.price);
  const answer = await ask("view", aboutPlan());
  if (job.plan !== plan || viewBasis() !== basis) return;
  if (answer.error)
    show("price", `Quote: ${answer.slips ? "a price cannot be read: " : ""}${answer.error}`);
  else setJob({ ...job, plan: { ...plan, view: answer.view, viewBasis: basis } });
}

const catchUp = afterPause(() => (drawStanding(), renewView()), 200);

function draw() {
  const [view, former] = [currentView(), drawn];
  catchUp();
  if (view === former) return;
  drawn = view;
  byId("result").hidden = !view;
  drawStanding();
  if (view) drawTotals(view);
  if (view?.verdict !== byId("verdict").textContent)
    byId("verdict").textContent = view?.verdict ?? "";
  const isSameJob = view?.id === former?.id;
  if (isSameJob && view?.revision === former?.revision && view?.sawn === former?.sawn) return;
  const shown = isSameJob ? byId("layouts").children.length : 0;
  byId("layouts").replaceChildren();
  if (view) drawMore(view, Math.max(shown, AT_A_TIME));
}

/** Once a plan has gone out, a part that is tapped may be one that is spoilt. @param {Event} event */
function offerRemake({ target }) {
  const row = target instanceof Element && target.closest("[data-row]")?.getAttribute("data-row");
  const kind = drawn?.layouts.flatMap(({ kinds }) => kinds).find((one) => String(one.row) === row);
  if (kind && drawn?.canBeRevised && isIssued(job))
    tell(`${kind.name}, ${kind.size}, has the code ${kind.code}.`, [
      ["Remake it", () => askForRemake(kind)],
    ]);
}

/** The row that an event is on. In a plan that is out of date, the numbers may be wrong. @param {Event} event */
function rowOf({ target }) {
  const found = target instanceof Element && isFresh && target.closest("[data-row]");
  return found ? found.getAttribute("data-row") : null;
}

/** @param {string | null} row */
function light(row) {
  for (const lit of document.querySelectorAll("main .lit")) lit.classList.remove("lit");
  if (!drawn) return;
  for (const one of document.querySelectorAll(`:is(#parts, #layouts) [data-row="${row}"]`))
    one.classList.add("lit");
}

export function startPlan() {
  for (const place of [byId("parts"), byId("layouts")]) {
    for (const kind of ["pointerover", "focusin"])
      place.addEventListener(kind, (event) => light(rowOf(event)));
    place.addEventListener("pointerleave", () => light(null));
  }
  byId("layouts").addEventListener("click", (event) => {
    if (Number(rowOf(event) ?? -1) >= 0) grids.parts.reveal(Number(rowOf(event)));
    offerRemake(event);
    light(rowOf(event));
  });
  byId("more-layouts").addEventListener("click", () => drawn && drawMore(drawn));
  byId("to-saw").addEventListener("click", () => drawn && openSaw(drawn));
  onPress(byId("give-quote"), giveQuote);
  onChange(draw);
  onRackChange(() => (drawStanding(), catchUp()));
  draw();
}
