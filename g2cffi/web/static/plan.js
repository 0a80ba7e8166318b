// A finished plan: its verdict, what to buy, and its drawings.

import { diagram } from "./diagram.js";
import { button, byId, html, list, say } from "./dom.js";
import { openSaw } from "./saw.js";
import { grids } from "./tables.js";
import { counted, verdictWords } from "./words.js";

const AT_A_TIME = 20; // drawings

/** @param {Plan} plan */
function toBuy({ layouts, unit }) {
  const counts = new Map();
  for (const { noun, size, material, copies } of layouts) {
    const key = JSON.stringify([noun, `of ${size} ${unit}${material && `, ${material}`}`]);
    counts.set(key, (counts.get(key) ?? 0) + copies);
  }
  return [...counts].map(([key, count]) => `${counted(count, JSON.parse(key)[0])} ${JSON.parse(key)[1]}`);
}

/** Numbered as on paper. @param {Layout[]} layouts */
function titled(layouts) {
  let first = 1;
  return layouts.map((layout) => {
    const { noun, copies, size, material } = layout;
    const numbers = copies > 1 ? `s ${first} to ${first + copies - 1}, all alike` : ` ${first}`;
    first += copies;
    return { layout, title: `${noun[0].toUpperCase()}${noun.slice(1)}${numbers}: ${size}${material && `, ${material}`}` };
  });
}

/** @param {Layout} layout */
function partList({ parts }) {
  const rows = new Map();
  for (const part of parts) rows.set(part.row, { ...part, count: (rows.get(part.row)?.count ?? 0) + 1 });
  return html("ul", {}, [...rows.values()].map(({ row, count, name, size }) => (
    html("li", { "data-row": row }, [html("button", { type: "button" }, [`${count} × `, html("bdi", {}, [name]), `, ${size}`])]))));
}

/** A roll keeps its width, and scrolls. @param {Layout} layout */
function drawingOf(layout) {
  const screens = layout.noun === "roll" ? layout.width / layout.height / 2 : 1;
  if (screens <= 1) return diagram(layout);
  const drawing = diagram(layout, layout.width / screens);
  drawing.style.width = `${100 * screens}%`;
  return html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "The roll" }, [drawing]);
}

/** @param {ReturnType<typeof titled>} all @param {string} unit */
function drawMore(all, unit) {
  const from = byId("layouts").children.length;
  byId("layouts").append(...all.slice(from, from + AT_A_TIME).map(({ layout, title }, n) => {
    const saw = button("At the saw", () => openSaw(all, from + n, unit), `At the saw: ${title}`);
    const top = html("div", { class: "top" }, [html("h3", {}, [title]), saw]);
    return html("article", { class: "layout" }, [top, drawingOf(layout), partList(layout)]);
  }));
  const left = all.length - from - AT_A_TIME;
  say("more-layouts", left > 0 ? `Show more (${counted(left, "drawing")} left)` : "");
}

/** @param {Plan} plan */
export function drawPlan(plan) {
  byId("verdict").textContent = verdictWords(plan);
  byId("verdict").className = plan.status === "optimal" ? "proved" : "";
  list("unplaced", plan.unplaced.map(({ row, name, count, reason }) => (
    `Not placed: ${count} of ${name || "the part"} in row ${row + 1} (${reason})`)));
  list("to-buy", toBuy(plan));
  list("notices", plan.notices);
  say("command", plan.command);
  byId("stock-file").hidden = !plan.hasStock;
  const all = titled(plan.layouts);
  byId("layouts").replaceChildren();
  byId("more-layouts").onclick = () => drawMore(all, plan.unit);
  drawMore(all, plan.unit);
  byId("result").hidden = false;
}

/** The row that an event is on. In a plan that is out of date, the numbers may be wrong. @param {Event} event */
function rowOf({ target }) {
  const found = target instanceof Element && byId("stale").hidden && target.closest("[data-row]");
  return found ? found.getAttribute("data-row") : null;
}

/** @param {string | null} row */
function light(row) {
  for (const lit of document.querySelectorAll("main .lit")) lit.classList.remove("lit");
  for (const one of document.querySelectorAll(`:is(#parts, #layouts) [data-row="${row}"]`)) one.classList.add("lit");
}

for (const place of [byId("parts"), byId("layouts")]) {
  for (const kind of ["pointerover", "focusin"]) place.addEventListener(kind, (event) => light(rowOf(event)));
}
byId("layouts").addEventListener("click", (event) => {
  const row = rowOf(event);
  if (row === null) return;
  const line = grids.parts.reveal(Number(row));
  light(row);
  // Beside the plan there is room for both; above it, scrolling would lose the drawing.
  if (getComputedStyle(byId("plan")).position === "sticky") line?.scrollIntoView({ block: "nearest" });
});
