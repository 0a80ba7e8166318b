// What happens to a plan in the shop: sheets are sawn and booked, parts remade, a quote given.
// None of it is a step to undo, as each has happened for real.

import { ask } from "./calls.js";
import { counted, html } from "./dom.js";
import { aboutPlan, job, markIssued, setJob } from "./job.js";
import { fetchJob, putJob, save } from "./keeping.js";
import { askUser, complain, tell } from "./messages.js";
import { rack, rackHasChanged } from "./rack.js";

const OVERTAKEN = "the job was changed meanwhile, perhaps in another tab; look at it again";

let queue = Promise.resolve();

/** @param {string} name @param {object} request @returns {Promise<any>} */
async function change(name, request) {
  const { key, plan } = job;
  const answer = await ask(name, { ...aboutPlan(), ...request });
  const latest = job.key === key ? job : await fetchJob(key);
  if (plan && latest?.plan?.text === plan.text && !answer.error) {
    const { planned: text, view } = answer;
    const issued = [...new Set([...latest.issued, view.id])];
    const next = { ...latest, issued, plan: { ...latest.plan, text, view, choices: [] } };
    if (job.key === key) setJob(next);
    await (job.key === key ? save() : putJob(next));
  } else {
    answer.error ??= OVERTAKEN;
  }
  if (rack.isKept) await rackHasChanged();
  return answer;
}

/** One after the other, each on the plan that the one before has left. @param {string} name @param {object} request @returns {Promise<any>} */
function inTurn(name, request = {}) {
  const answer = queue.then(() => change(name, request));
  queue = answer;
  return answer;
}

/** Tells whether they are marked now. @param {string} sheets such as "4-6" */
export async function markSawn(sheets) {
  const { error } = await inTurn("sawn", { sheets });
  if (!error) return true;
  const why = html("p", {}, [`Nothing was marked or booked: ${error}.`]);
  /** @type {[string, boolean][]} */
  const choices = [["Mark it as sawn, without booking it", true]];
  if (!(await askUser("The rack does not agree", [why], choices))) return false;
  return !failed("It was not marked", await inTurn("sawn", { sheets, book: "none" }));
}

/** @param {string} what @param {{error?: string}} answer */
function failed(what, { error }) {
  if (error) askUser(what, [html("p", {}, [`The cause: ${error}.`])], []);
  return Boolean(error);
}

/** @param {string} sheets */
export const unmarkSawn = async (sheets) =>
  !failed("It stays marked as sawn", await inTurn("unsawn", { sheets }));

/** The books alone then say that its sheets are cut, so undoing the booking takes all back. */
export async function bookAll() {
  const [id, before] = [job.plan?.view.id ?? "", new Set(rack.stock.map((row) => row.id))];
  const answer = await ask("sawn", { ...aboutPlan(), book: "all" });
  await rackHasChanged();
  if (answer.error) return complain(`Nothing was booked: ${answer.error}.`);
  markIssued(id);
  const kept = rack.stock.filter((row) => !before.has(row.id));
  return tell(
    `Booked as cut. Its sheets are off the rack, and ${counted(kept.length, "offcut")} went onto it.`,
  );
}

/** Tells whether it was planned. @param {Kind} kind */
export async function askForRemake({ code, order, name, size }) {
  const count = html("input", { value: "1", inputmode: "numeric" });
  const problem = html("p", { class: "problem", role: "alert", hidden: "" });
  const content = [
    html("p", {}, [html("bdi", {}, [[order, name].filter(Boolean).join(": ")]), `, ${size}`]),
    html("div", { class: "fields" }, [html("label", {}, ["How many are spoilt", count])]),
    problem,
  ];
  const remake = async () => {
    const { error } = await inTurn("remake", { code, count: count.value });
    problem.textContent = error ? `Nothing was changed: ${error}.` : "";
    problem.hidden = !error;
    return error ? null : true;
  };
  const isPlanned = await askUser("Remake this part?", content, [["Plan it again", remake]]);
  if (isPlanned) tell(`${job.plan?.view.news.join(". ")}.`);
  return Boolean(isPlanned);
}

/** @param {string} typed or scanned */
export function remakeByCode(typed) {
  const code = typed.replace(/\s/g, "");
  const kinds = job.plan?.view.layouts.flatMap((layout) => layout.kinds) ?? [];
  const kind = kinds.find((one) => one.code === code);
  if (kind) return askForRemake(kind);
  complain(`No part of this job has the code "${code}". It stands under the bars of the label.`);
  return false;
}

export async function giveQuote() {
  const { error } = await inTurn("give_quote");
  if (error) complain(`The quote was not kept: ${error}.`);
  else tell("The quote is kept with the job, and stays as it is when prices change.");
}

export async function rackSpares() {
  const { error } = await inTurn("rack_spares");
  if (error) complain(`Nothing went onto the rack: ${error}.`);
  else tell("They are on the rack as offcuts, each with a number.");
}
