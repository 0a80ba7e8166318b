// A search from its start to its plan, and the plan's files.

import { ask, download, listen } from "./api.js";
import { byId, say } from "./dom.js";
import { drawPlan } from "./plan.js";
import { job, note } from "./store.js";
import { grids } from "./tables.js";
import { progressWords } from "./words.js";

let running = "";
let isBusy = false;
let changes = 0;

/** @param {boolean} busy */
function setBusy(busy) {
  const hadFocus = document.activeElement === byId("stop");
  isBusy = busy;
  byId("solve").setAttribute("aria-disabled", String(busy));
  byId("stop").hidden = true;
  say("progress", busy ? "Reading the job." : "");
  if (hadFocus) byId("solve").focus();
}

/** @param {boolean} isStale */
function setStale(isStale) {
  byId("stale").hidden = !isStale;
  note("stale", isStale ? "yes" : "");
}

async function solve() {
  if (isBusy) return;
  setBusy(true);
  say("error", "");
  byId("verdict").textContent = "";
  byId("result").hidden = true;
  note("search", "");
  const changesBefore = changes;
  let terms = { measure: "", unit: "" };
  for await (const report of listen("searches", { ...job, source: null })) {
    if (report.search) {
      [running, terms] = [report.search, report];
      byId("stop").hidden = false;
    } else if (report.progress) {
      say("progress", `${Math.floor(report.progress.seconds)} s. ${progressWords({ ...terms, ...report.progress })}`);
    } else if (report.plan) {
      note("search", running);
      setStale(changes !== changesBefore);
      drawPlan(report.plan);
    } else if (report.error) {
      say("error", report.error[0].toUpperCase() + report.error.slice(1));
      grids[report.table]?.blame(report.row);
    }
  }
  setBusy(false);
}

/** @param {HTMLElement} control */
async function save(control) {
  if (control.getAttribute("aria-disabled") === "true") return;
  control.setAttribute("aria-disabled", "true");
  say("error", await download(note("search"), control.dataset.file ?? ""));
  control.removeAttribute("aria-disabled");
}

export async function startSolving() {
  byId("solve").addEventListener("click", solve);
  byId("stop").addEventListener("click", () => ask(`searches/${running}/stop`, {}));
  for (const control of byId("result").querySelectorAll("button")) {
    if (control.dataset.file) control.addEventListener("click", () => save(control));
  }
  document.addEventListener("job-changed", () => {
    changes++;
    setStale(true);
  });
  const { plan } = note("search") ? await ask(`searches/${note("search")}`) : { plan: null };
  if (plan && !isBusy) {
    say("progress", "");
    setStale(Boolean(note("stale")));
    drawPlan(plan);
  }
}
