// How far the open job is: what is sawn and booked, what to print again, and its revisions.

import { button, byId, counted, html, items, localTime, onPress, show } from "./dom.js";
import { downloadOfPlan, downloadOfRack } from "./downloads.js";
import { bookAll, rackSpares, remakeByCode } from "./living.js";
import { rack, unbook } from "./rack.js";

/** @param {View} view */
export const bookingsOf = (view) => rack.bookings.filter(({ id }) => id === view.id);

/** @param {View} view */
function drawBookings(view) {
  const [latest, ...earlier] = bookingsOf(view);
  const count = bookingsOf(view).reduce((sum, one) => sum + (one.count ?? view.sheets), 0);
  byId("book").hidden = count >= view.sheets || !view.canBeBooked || !rack.stock.length;
  if (!latest) return show("booked");
  const isWhole = count >= view.sheets && !earlier.length;
  const words = isWhole
    ? `Booked as cut on ${localTime(latest.time)}.`
    : `Booked as cut: ${count} of ${view.sheets}. The latest was ${latest.what}, on ${localTime(latest.time)}.`;
  return show(
    "booked",
    html("span", {}, [words]),
    button("Labels for its offcuts", () => downloadOfRack("offcut-labels.pdf", { job: view.id })),
    isWhole ? button("Undo the booking", () => unbook(latest)) : "",
  );
}

/** @param {View} view */
function drawNews({ revision, news, toPrint, hasSpares }) {
  if (!news.length) return show("news");
  const only = { only: toPrint };
  const printing = [
    button("Paper for the new sheets", () => downloadOfPlan("plan.pdf", only)),
    button("Labels for the new sheets", () => downloadOfPlan("labels.pdf", only)),
  ];
  const spares =
    hasSpares && rack.isKept ? [button("Put the spare parts on the rack", rackSpares)] : [];
  return show(
    "news",
    html("b", {}, [`Revision ${revision}`]),
    html("ul", {}, items(news)),
    html("div", { class: "buttons" }, [...(toPrint ? printing : []), ...spares]),
  );
}

/** @param {View} view */
export function drawProgress(view) {
  drawBookings(view);
  drawNews(view);
  show("sawn", view.sawn ? `Sawn: ${view.sawn} of ${view.sheets}.` : "");
  byId("remaking").hidden = !view.canBeRevised;
  show("history-title", `History: ${counted(view.history.length, "revision")}`);
  show(
    "history",
    ...view.history.map(([title, ...lines]) =>
      html("li", {}, [title, html("ul", {}, items(lines))]),
    ),
  );
}

export function startProgress() {
  const code = /** @type {HTMLInputElement} */ (byId("remake-code"));
  onPress(byId("book"), bookAll);
  onPress(byId("remake"), async () => (await remakeByCode(code.value)) && (code.value = ""));
  // A scanner types the code, and then Enter.
  code.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    byId("remake").click();
  });
}
