// The files of the job, of its plan and of the rack.

import { handBackup } from "./backup.js";
import { ask } from "./calls.js";
import { byId, capital, controls, onPress } from "./dom.js";
import { aboutPlan, draftOf, hasFreshPlan, job, markIssued } from "./job.js";
import { complain, dismiss, tell } from "./messages.js";
import { hand } from "./saving.js";
import { showFailure } from "./slips.js";

// These say nothing of where a part lies, so a new plan does not make them wrong.
const NOT_OF_THE_CUTS = /^(quote|to_buy|parts|stock|certificate)\./;

/** @param {string} name @param {string} savedAs @param {object} request */
async function make(name, savedAs, request) {
  const { label_format: format, label_size: size } = job.rules;
  tell(`Making ${savedAs}…`);
  const label_format = format === "roll" ? size || "100x50mm" : format;
  const answer = await ask("file", { name, label_format, ...request });
  dismiss();
  return answer;
}

/** Tells whether the file was made. @param {any} answer @param {string} savedAs @param {string[]} remarks */
function deliver(answer, savedAs, remarks = []) {
  if (answer.error) {
    complain(`${savedAs} was not made: ${answer.error}`);
    if (answer.slips) showFailure(answer);
    return false;
  }
  hand(savedAs, new Blob([Uint8Array.from(atob(answer.data), (letter) => letter.charCodeAt(0))]));
  const notices = [...remarks, ...answer.notices];
  if (notices.length) tell(notices.map((text) => `${capital(text)}.`).join(" "), [], "question");
  return true;
}

/** @param {string} name @param {string} owner */
function namedFor(name, owner = job.name) {
  const stem = owner
    .replace(/[^\p{L}\p{M}\p{N}()_-]+/gu, " ")
    .trim()
    .slice(0, 60);
  return !stem ? name : name.replace(/^job\.|^/, (start) => (start ? `${stem}.` : `${stem} `));
}

/** @param {string} name @param {{only?: string, order?: string}} choice some sheets, or one order */
export async function downloadOfPlan(name, choice = {}) {
  const { plan } = job;
  if (!plan) return;
  const savedAs = namedFor(name, choice.order ?? job.name);
  const isMade = deliver(await make(name, savedAs, { ...aboutPlan(), ...choice }), savedAs);
  if (isMade && !NOT_OF_THE_CUTS.test(name)) markIssued(plan.view.id);
}

/** A .g2job holds only what can be planned, and a plan only with the list that it is for. */
async function saveJob() {
  if (hasFreshPlan()) return downloadOfPlan("job.g2job");
  const [saved, savedAs] = [job, namedFor("job.g2job")];
  const isUnderWay = saved.plan?.view.isUnderWay;
  const answer = isUnderWay ? null : await make("job.g2job", savedAs, { draft: draftOf(saved) });
  if (answer && !answer.error) {
    const stale =
      "the job has changed since it was planned, so the file has no plan. The job as planned is under Other files";
    return deliver(answer, savedAs, saved.plan ? [stale] : []);
  }
  handBackup(namedFor("job.g2backup", saved.name), [saved]);
  const cause = isUnderWay ? "has changes that are not planned yet" : "is not finished";
  return tell(
    `The job ${cause}, so it is saved just as it stands, in a file that only this page opens.`,
    [],
    "question",
  );
}

/** @param {string} name @param {{booking?: string, job?: string}} whose offcuts are wanted */
export const downloadOfRack = async (name, whose = {}) =>
  deliver(await make(name, name, whose), name);

export function startDownloads() {
  onPress(byId("save"), saveJob);
  for (const one of controls("[data-file]"))
    onPress(one, () => downloadOfPlan(one.dataset.file ?? ""));
  for (const one of controls("[data-rack-file]"))
    onPress(one, () => downloadOfRack(one.dataset.rackFile ?? ""));
}
