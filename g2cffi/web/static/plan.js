// The open job's plan: its verdict, its totals, its quote and its drawings.

import { ask } from "./calls.js";
import { diagram } from "./diagram.js";
import { afterPause, button, byId, counted, html, items, show, table } from "./dom.js";
import { downloadOfRack } from "./downloads.js";
import { digest, draftOf, hasFreshPlan, job, onChange, pricesOf, setJob } from "./job.js";
import { book, onRackChange, rack, unbook } from "./rack.js";
import { openSaw } from "./saw.js";
import { slipList } from "./slips.js";
import { grids } from "./tables.js";

const AT_A_TIME = 12; // drawings
// Raise it with any change to View: a stored plan's view is then made again before it is drawn.
const VIEW_VERSION = "3";

/** @type {View | undefined} */
let drawn;
let isFresh = true;

/** What a view depends on beside the plan. */
export const viewBasis = () =>
  `${VIEW_VERSION} ${digest([pricesOf(job), job.rules.rack && pricesOf(rack)])}`;

/** One that came from a file just now has no basis yet. */
const currentView = () =>
  [VIEW_VERSION, ""].includes(job.plan?.viewBasis.split(" ")[0] ?? "") ? job.plan?.view : undefined;

/** @param {Layout} layout */
function partList({ kinds, parts }) {
  const counts = new Map();
  for (const { row } of parts) counts.set(row, (counts.get(row) ?? 0) + 1);
  return html(
    "ul",
    {},
    kinds.map(({ row, key, name, size }) =>
      html("li", { "data-row": row }, [
        html("button", { type: "button" }, [
          html("b", {}, [key]),
          ` ${counts.get(row)} × `,
          html("bdi", {}, [name]),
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
function drawMore(view) {
  const from = byId("layouts").children.length;
  byId("layouts").append(
    ...view.layouts.slice(from, from + AT_A_TIME).map((layout, n) => {
      const title = html("h3", {}, [
        `${layout.title} `,
        html("span", { class: "quiet" }, [`${layout.facts}, yield ${layout.yield}`]),
      ]);
      const saw = button("Cut it", () => openSaw(view, from + n), `Cut it: ${layout.title}`);
      return html("article", { class: "layout" }, [
        html("div", { class: "top" }, [title, saw]),
        drawingOf(layout),
        partList(layout),
      ]);
    }),
  );
  const left = view.layouts.length - from - AT_A_TIME;
  show("more-layouts", left > 0 ? `Show more (${counted(left, "drawing")} left)` : "");
}

/** @param {View} view */
function drawTotals({ leftOut, toTake, yields, facts, price, quote }) {
  byId("left-out").hidden = !leftOut.length;
  show("left-out-list", ...items(leftOut));
  show("to-take", ...items(toTake));
  show(
    "facts",
    ...facts.flatMap(([name, text]) => [html("dt", {}, [name]), html("dd", {}, [text])]),
  );
  show("yield", `Yield: ${yields}`);
  show("price", price ? `Quote: ${price}` : "Quote: no prices yet");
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
  const booking = rack.bookings.find(({ id }) => id === view?.id);
  byId("book").hidden = Boolean(booking) || !view?.canBeBooked || !rack.stock.length;
  show(
    "booked",
    ...(booking
      ? [
          html("span", {}, [`Booked as cut on ${booking.time}.`]),
          button("Labels for its offcuts", () => downloadOfRack("offcut-labels.pdf", booking.id)),
          button("Undo the booking", () => unbook(booking)),
        ]
      : []),
  );
}

/** A new price changes the quote, and not the plan. */
async function renewView() {
  const [{ plan }, basis] = [job, viewBasis()];
  if (!plan || plan.viewBasis === basis) return;
  const answer = await ask("view", { planned: plan.text, draft: draftOf(job) });
  if (job.plan !== plan || viewBasis() !== basis) return;
  if (answer.error)
    show("price", `Quote: ${answer.slips ? "a price cannot be read: " : ""}${answer.error}`);
  else setJob({ ...job, plan: { ...plan, view: answer.view, viewBasis: basis } });
}

const catchUp = afterPause(() => (drawStanding(), renewView()), 200);

function draw() {
  const view = currentView();
  catchUp();
  if (view === drawn) return;
  const isSamePlan = view?.id === drawn?.id;
  drawn = view;
  byId("result").hidden = !view;
  drawStanding();
  if (view) drawTotals(view);
  if (isSamePlan) return;
  byId("verdict").textContent = view?.verdict ?? "";
  byId("layouts").replaceChildren();
  if (view) drawMore(view);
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
    if (rowOf(event) !== null) grids.parts.reveal(Number(rowOf(event)));
    light(rowOf(event));
  });
  byId("more-layouts").addEventListener("click", () => drawn && drawMore(drawn));
  byId("to-saw").addEventListener("click", () => drawn && openSaw(drawn));
  byId("book").addEventListener("click", book);
  onChange(draw);
  onRackChange(() => (drawStanding(), catchUp()));
  draw();
}
