// The plans from the least stock to the least time: a plot to pick from, and the same as a table.

import { ask } from "./calls.js";
import { button, byId, html, svg } from "./dom.js";
import { draftOf, edit, job, onChange } from "./job.js";
import { complain } from "./messages.js";
import { viewBasis } from "./plan.js";
import { howToPlan } from "./solving.js";

const HEADINGS = ["Plan", "Boards", "Area", "Stock", "Saw time", "Cycles", "Layouts", "Total"];
const [AREA, TIME] = [HEADINGS.indexOf("Area"), HEADINGS.indexOf("Saw time")];
const PLOT = { width: 420, height: 190, left: 100, right: 395, top: 22, bottom: 140 };

/** @type {Plan | null} */
let drawn = null;

/** @param {Choice} choice */
async function pick({ id, planned }) {
  const { plan } = job;
  if (!plan || plan.view.id === id || !(await howToPlan(false))) return;
  const answer = await ask("view", { planned, draft: draftOf(job) });
  if (answer.error) complain(answer.error);
  else if (job.plan === plan)
    edit({ plan: { ...plan, text: planned, view: answer.view, viewBasis: viewBasis() } });
}

/** The first value goes to `from` and the last to `to`. @param {number[]} values @param {number} from @param {number} to */
function spread(values, from, to) {
  const [first, last] = [values[0], values[values.length - 1]];
  return values.map((value) => from + ((to - from) * (value - first)) / (last - first || 1));
}

/** @param {Choice[]} choices @param {string} chosen */
function plot(choices, chosen) {
  const { width, height, left, right, top, bottom } = PLOT;
  const xs = spread(
    choices.map(({ stock }) => stock),
    left + 20,
    right,
  );
  const ys = spread(
    choices.map(({ seconds }) => seconds),
    top,
    bottom - 20,
  );
  const [first, last] = [choices[0].cells, choices[choices.length - 1].cells];
  /** @param {number} x @param {number} y @param {string} anchor @param {string} text */
  const label = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, [text]);
  const points = choices.map((choice, n) => {
    const point = svg("g", { class: choice.id === chosen ? "point chosen" : "point" }, [
      svg("circle", { cx: xs[n], cy: ys[n], r: 12 }),
      label(xs[n], ys[n], "middle", String(n + 1)),
    ]);
    point.addEventListener("click", () => pick(choice));
    return point;
  });
  // The table beneath it does the same by keyboard.
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" }, [
    svg("path", { class: "axes", d: `M${left} ${top - 14}V${bottom}H${right + 14}` }),
    svg("polyline", { class: "axes", points: xs.map((x, n) => `${x},${ys[n]}`).join(" ") }),
    label(left - 8, top, "end", first[TIME]),
    label(left - 8, bottom - 20, "end", last[TIME]),
    label(left, bottom + 14, "start", first[AREA]),
    label(right + 14, bottom + 14, "end", last[AREA]),
    label((left + right) / 2, bottom + 36, "middle", "More stock, less time"),
    ...points,
  ]);
}

/** @param {Choice[]} choices @param {string} chosen */
function listing(choices, chosen) {
  const shown = HEADINGS.map((_, n) => n).filter((n) => choices.some(({ cells }) => cells[n]));
  const rows = choices.map((choice) => {
    const take = button(choice.cells[0], () => pick(choice), `Take plan ${choice.cells[0]}`);
    take.ariaPressed = String(choice.id === chosen);
    return html(
      "tr",
      {},
      shown.map((n) => html("td", {}, [n ? choice.cells[n] : take])),
    );
  });
  const headings = html(
    "tr",
    {},
    shown.map((n) => html("th", { scope: "col" }, [HEADINGS[n]])),
  );
  return html("div", { class: "scrolls", role: "group", "aria-label": "Plans to choose from" }, [
    html("table", {}, [html("thead", {}, [headings]), html("tbody", {}, rows)]),
  ]);
}

function draw() {
  if (job.plan === drawn) return;
  drawn = job.plan;
  const [choices, chosen] = [drawn?.choices ?? [], drawn?.view.id ?? ""];
  const place = byId("choices");
  const hadFocus = place.contains(document.activeElement);
  const alone = html("p", { class: "quiet" }, ["No plan was found that trades stock for time."]);
  place.hidden = !choices.length;
  place.replaceChildren(
    ...(choices.length > 1 ? [plot(choices, chosen), listing(choices, chosen)] : [alone]),
  );
  const pressed = place.querySelector('[aria-pressed="true"]');
  if (hadFocus && pressed instanceof HTMLElement) pressed.focus();
}

export function startChoices() {
  onChange(draw);
  draw();
}
