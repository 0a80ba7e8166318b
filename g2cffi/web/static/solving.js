// Planning the open job, with its progress and a way to stop.

import { ask } from "./calls.js";
import { note } from "./database.js";
import { byId, html, show } from "./dom.js";
import { aboutPlan, basisOf, digest, edit, hasFreshPlan, isIssued, job } from "./job.js";
import { fetchJob, putJob } from "./keeping.js";
import { askUser, complain, dismiss, tell } from "./messages.js";
import { viewBasis } from "./plan.js";
import { bookingsOf } from "./progress.js";
import { rack } from "./rack.js";
import { showFailure } from "./slips.js";

const USUAL_SECONDS = 10;

const elapsed = /** @type {HTMLProgressElement} */ (byId("elapsed"));
/** @type {AbortController | null} */
let running = null;

/** @param {string} title @param {string[]} words @param {[string, string][]} choices */
const choose = (title, words, choices) =>
  askUser(title, [html("p", {}, [words.filter(Boolean).join(" ")])], choices);

/**
 * How to plan a job whose plan has gone out: "revise" changes few sheets, "afresh" all that are
 * not sawn, and "new" begins again with new numbers and codes. Null keeps the plan.
 * @param {boolean} mayRevise
 */
export async function howToPlan(mayRevise = true) {
  const view = job.plan?.view;
  if (!view || !(isIssued(job) || bookingsOf(view).length)) return "new";
  const canRevise = mayRevise && view.canBeRevised;
  const words = [
    view.sawn
      ? `${view.sawn} of its sheets are sawn${canRevise ? ", and those stay as they are" : ""}.`
      : "Paper, labels, a quote or a file of this plan have been made.",
    canRevise
      ? "A revision keeps every sheet that it can, and every part's code. Planning afresh may save stock, but then most sheets must be printed again."
      : "A new plan may place the parts otherwise, and then they will not match it.",
    hasFreshPlan() ? "The job has not changed, so you can print from this plan again." : "",
  ];
  /** @type {[string, string][]} */
  const choices = [
    ["Keep this plan", ""],
    ["Plan afresh", canRevise && view.isUnderWay ? "afresh" : "new"],
  ];
  if (canRevise) choices.splice(hasFreshPlan() ? 1 : 0, 0, ["Revise it", "revise"]);
  return (await choose("Replace the plan?", words, choices)) || null;
}

/** A plan for stock that has gone since is no better than a dearer one. */
const rackBasis = () => digest(job.rules.rack ? rack.stock : []);

/** A search that was stopped early may not have come as far as the one before. @param {View} found @param {Plan | null} former @param {string} basis */
async function isWanted(found, former, basis) {
  const isComparable = former?.basis === basis && former.stock === rackBasis();
  const rank = isComparable && former.view.rank;
  if (!rank || (found.rank[0] - rank[0] || found.rank[1] - rank[1]) <= 0) return true;
  const words = [`The plan that you have: ${former.view.verdict}`, `The new one: ${found.verdict}`];
  const choices = /** @type {[string, string][]} */ ([
    ["Keep the better plan", ""],
    ["Take the new one", "new"],
  ]);
  return Boolean(await choose("The new plan is worse", words, choices));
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

/** @param {string} name of the call @param {{draft: Draft}} request */
async function search(name, request) {
  const { draft } = request;
  const controller = new AbortController();
  let started = 0;
  const onProgress = (/** @type {string} */ text) => {
    started ||= performance.now();
    elapsed.max = parseFloat(String(draft.rules.seconds).replace(",", ".")) || USUAL_SECONDS;
    elapsed.value = (performance.now() - started) / 1000;
    show("progress", text);
  };
  setRunning(controller);
  const answer = await ask(name, request, { onProgress, signal: controller.signal });
  setRunning(null);
  return answer;
}

/** The user may have opened another job meanwhile, or marked a sheet. @param {Job} before @param {Plan} plan */
async function take(before, plan) {
  const latest = job.key === before.key ? job : await fetchJob(before.key);
  if (!latest) return;
  if (isIssued(latest) && latest.plan?.text !== before.plan?.text)
    return complain(
      "The job's plan was changed while this one was made, so that stays. Plan again.",
    );
  if (latest === job) return edit({ plan });
  await putJob({ ...latest, plan });
  tell(`The plan for "${latest.name || "Unnamed job"}" is ready, under All jobs.`);
}

async function solve() {
  const how = running ? null : await howToPlan();
  if (!how) return;
  const [before, request] = [job, { ...aboutPlan(), afresh: how === "afresh" }];
  const [basis, shown] = [basisOf(before), viewBasis()];
  dismiss();
  showFailure();
  const answer = await search(how === "new" ? "plan" : "revise", request);
  if (answer.error) return showFailure(job.key === before.key ? answer : { error: answer.error });
  const { planned: text, view, choices } = answer;
  if (how !== "revise" && !(await isWanted(view, before.plan, basis))) return;
  await take(before, { text, view, choices, basis, stock: rackBasis(), viewBasis: shown });
  if (how !== "new" && view.revision === before.plan?.view.revision)
    tell("No sheet has to change.");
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
