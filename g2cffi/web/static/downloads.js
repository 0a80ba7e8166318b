// The files of the job, of its plan and of the rack.

import { ask } from "./calls.js";
import { byId, capital, controls } from "./dom.js";
import { draftOf, hasFreshPlan, job, setJob } from "./job.js";
import { complain, dismiss, tell } from "./messages.js";
import { showFailure } from "./slips.js";

const KEEP_LINK_MS = 60000;
// These say nothing of where a part lies, so a new plan does not make them wrong.
const NOT_OF_THE_CUTS = /^(quote|parts|stock|certificate)\./;

/** @param {string} name @param {string} data in base 64 */
function hand(name, data) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]),
  );
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_LINK_MS);
}

/** Tells whether the file was made. @param {string} name @param {string} savedAs @param {object} request @param {string[]} remarks */
async function download(name, savedAs, request, remarks = []) {
  const { label_format: format, label_size: size } = job.rules;
  tell(`Making ${savedAs}…`);
  const answer = await ask("file", {
    name,
    label_format: format === "roll" ? size || "100x50mm" : format,
    ...request,
  });
  dismiss();
  if (answer.error) {
    complain(`${savedAs} was not made: ${answer.error}`);
    if (answer.slips) showFailure(answer);
    return false;
  }
  hand(savedAs, answer.data);
  const notices = [...remarks, ...answer.notices];
  if (notices.length) tell(notices.map((text) => `${capital(text)}.`).join(" "), [], "question");
  return true;
}

/** @param {string} name */
function namedForJob(name) {
  const stem = job.name
    .replace(/[^\p{L}\p{M}\p{N}()_-]+/gu, " ")
    .trim()
    .slice(0, 60);
  return !stem ? name : name === "job.g2job" ? `${stem}.g2job` : `${stem} ${name}`;
}

/** @param {string} name */
async function downloadOfPlan(name) {
  const { plan, key } = job;
  if (
    !plan ||
    !(await download(name, namedForJob(name), { planned: plan.text, draft: draftOf(job) }))
  )
    return;
  if (job.key === key && !NOT_OF_THE_CUTS.test(name) && !job.issued.includes(plan.view.id)) {
    setJob({ ...job, issued: [...job.issued, plan.view.id] });
  }
}

function saveJob() {
  if (hasFreshPlan()) return downloadOfPlan("job.g2job");
  const remarks = job.plan
    ? [
        "the job has changed since it was planned, so the file has no plan. The job as planned is under Other files",
      ]
    : [];
  return download("job.g2job", namedForJob("job.g2job"), { draft: draftOf(job) }, remarks);
}

/** @param {string} name @param {string} [booking] whose offcuts are wanted */
export const downloadOfRack = (name, booking) => download(name, name, { booking });

export function startDownloads() {
  byId("save").addEventListener("click", saveJob);
  for (const one of controls("[data-file]"))
    one.addEventListener("click", () => downloadOfPlan(one.dataset.file ?? ""));
  for (const one of controls("[data-rack-file]"))
    one.addEventListener("click", () => downloadOfRack(one.dataset.rackFile ?? ""));
}
