// Planning the open job, with its progress and a way to stop.

import { ask } from "./calls.js";
import { note } from "./database.js";
import { byId, html, show } from "./dom.js";
import { basisOf, draftOf, edit, hasFreshPlan, job } from "./job.js";
import { fetchJob, putJob } from "./keeping.js";
import { askUser, dismiss, tell } from "./messages.js";
import { viewBasis } from "./plan.js";
import { rack } from "./rack.js";
import { showFailure } from "./slips.js";

const USUAL_SECONDS = 10;

const elapsed = /** @type {HTMLProgressElement} */ (byId("elapsed"));
/** @type {AbortController | null} */
let running = null;

/** A new plan may differ from the old one even for the same job, and so would its labels. */
export async function mayReplacePlan() {
  const id = job.plan?.view.id ?? "";
  const isBooked = rack.bookings.some((booking) => booking.id === id);
  if (!isBooked && !job.issued.includes(id)) return true;
  const words = [
    isBooked
      ? "This plan is booked as cut, and stays so until you undo that on the rack."
      : "Paper, labels or a file of this plan have been made.",
    "A new plan may place the parts otherwise, and then they will not match it.",
    hasFreshPlan() ? "The job has not changed, so you can print from this plan again." : "",
  ];
  /** @type {[string, boolean][]} */
  const choices = [
    ["Keep this plan", false],
    ["Plan afresh", true],
  ];
  return askUser("Replace the plan?", [html("p", {}, [words.join(" ")])], choices);
}

/** @param {AbortController | null} controller */
function setRunning(controller) {
  running = controller;
  byId("solve").ariaDisabled = controller ? "true" : null;
  if (!controller && document.activeElement === byId("stop")) byId("solve").focus();
  byId("stop").hidden = byId("running").hidden = !controller;
  byId("plan").classList.toggle("busy", Boolean(controller));
  elapsed.removeAttribute("value");
  show("progress", "Starting.");
}

/** @param {Draft} draft */
async function search(draft) {
  const controller = new AbortController();
  let started = 0;
  const onProgress = (/** @type {string} */ text) => {
    started ||= performance.now();
    elapsed.max = parseFloat(String(draft.rules.seconds).replace(",", ".")) || USUAL_SECONDS;
    elapsed.value = (performance.now() - started) / 1000;
    show("progress", text);
  };
  setRunning(controller);
  const answer = await ask("plan", { draft }, { onProgress, signal: controller.signal });
  setRunning(null);
  return answer;
}

/** The user has opened another job meanwhile. @param {string} key @param {Plan} plan */
async function keepElsewhere(key, plan) {
  const planned = await fetchJob(key);
  if (!planned) return;
  await putJob({ ...planned, plan });
  tell(`The plan for "${planned.name || "Unnamed job"}" is ready, under All jobs.`);
}

async function solve() {
  if (running || !(await mayReplacePlan())) return;
  const [key, draft, shown] = [job.key, draftOf(job), viewBasis()];
  dismiss();
  showFailure();
  const answer = await search(draft);
  if (answer.error) return showFailure(job.key === key ? answer : { error: answer.error });
  const { planned: text, view, choices } = answer;
  const plan = { text, view, choices, basis: basisOf(draft), viewBasis: shown };
  if (job.key !== key) return keepElsewhere(key, plan);
  edit({ plan });
  if (document.activeElement === byId("solve")) byId("plan").scrollIntoView({ block: "nearest" });
}

export function startSolving() {
  byId("solve").addEventListener("click", solve);
  byId("stop").addEventListener("click", () => running?.abort());
  if (note("searching"))
    tell(
      "A search was running when the page was reloaded, and has ended without a plan. The job is as it was.",
      [],
      "question",
    );
  note("searching", "");
  // By the time of pagehide, a search on the server has been broken off already.
  for (const kind of ["beforeunload", "pagehide"])
    addEventListener(kind, () => running && note("searching", "yes"));
}
